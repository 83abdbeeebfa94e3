/** The twelve slip systems in the mesh's axes [110], [1̄10], [001], and how they meet. */
import { junctionOf, type Junction } from '../../../crystal/junctions';
import { parallel, slipSystems } from '../../../crystal/slip-systems';
import type { Vector3 } from '../../../declaration/outputs';
import { cross, dot, normalise } from '../../../numerics/vector3';

export function toMeshAxes([h, k, l]: Vector3): Vector3 {
  return [(h + k) * Math.SQRT1_2, (k - h) * Math.SQRT1_2, l];
}

const CRYSTAL = slipSystems('fcc-octahedral');

/** A density has the components (ρ₁, ρ₂) along s and e₂ = m × s. */
export const FRAMES = CRYSTAL.map(({ normal, direction, planeIndices, directionIndices }) => {
  const m = toMeshAxes(normal);
  const s = toMeshAxes(direction).map((value) => -value) as Vector3;
  const name = `(${planeIndices.join(' ')})[${directionIndices.map((index) => -index + 0).join(' ')}]`;
  return { m, s, e2: cross(m, s), name };
});

/** The paper's single system, (111)[1̄10], counted from 1. */
export const PAPER_SYSTEM = 1 + FRAMES.findIndex(({ m, s }) => m[0] > 0.8 && m[2] > 0 && s[1] > 0.99);

export const JUNCTIONS = CRYSTAL.map((a) => CRYSTAL.map((b) => junctionOf(a, b)));

function pairsOf(junction: Junction): number[][] {
  return JUNCTIONS.flatMap((row, k) =>
    row.flatMap((kind, j) => (j > k && kind === junction ? [[k, j]] : [])),
  );
}

function reaction(systems: number[], sign: number, productSign: number): number[] {
  const line = normalise(cross(FRAMES[systems[0]].m, FRAMES[systems[1]].m));
  const inFrames = systems.flatMap((system) => [dot(line, FRAMES[system].s), dot(line, FRAMES[system].e2)]);
  return [...systems, ...inFrames, sign, productSign];
}

/** The collinear pairs, then the glissile ones, as in layout.ts. The sign S makes bᵏ + S bʲ the product. */
export function reactionTable(): number[] {
  const signOf = (k: number, j: number): number => -Math.sign(dot(FRAMES[k].s, FRAMES[j].s));
  const glissile = pairsOf('glissile').flatMap(([k, j]) => {
    const sign = signOf(k, j);
    const burgers = FRAMES[k].s.map((value, axis) => value + sign * FRAMES[j].s[axis]) as Vector3;
    const product = FRAMES.findIndex(
      ({ m, s }) => parallel(s, burgers) && (parallel(m, FRAMES[k].m) || parallel(m, FRAMES[j].m)),
    );
    return reaction([k, j, product], sign, Math.sign(dot(burgers, FRAMES[product].s)));
  });
  return [...pairsOf('collinear').flatMap(([k, j]) => reaction([k, j, j], signOf(k, j), 0)), ...glissile];
}

/** A table with `entries(system)` for each system, laid out as [pair][entry][lane]. */
export function inLanes(entries: (system: number) => number[]): number[] {
  return [0, 2, 4, 6, 8, 10].flatMap((first) => {
    const second = entries(first + 1);
    return entries(first).flatMap((value, index) => [value, second[index]]);
  });
}
