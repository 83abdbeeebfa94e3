/** Common tangent planes of the liquid and the solids of three components. Solid s is the one rich in component s. */
import { apply, inner, invert, matrixOf } from '../../../numerics/matrix';
import { quasiNewton, type Objective } from '../../../numerics/minimise';
import { brent } from '../../../numerics/search';
import { sum } from '../../../numerics/statistics';
import { richIn, weights, withBalance } from './alloy';
import type { ShellModel } from './shells';

/**
 * The liquid is ideal, so the plane that touches it at c has the height ω Σ c′_i ln(c_i/c_i⁰) over c′. A surface gives
 * the composition at which a solid comes closest to that plane, and how far above it: nothing if there is no such point.
 */
export type Surface = (liquid: number[]) => { solid: number[]; gap: number } | undefined;

export interface Tie {
  liquid: number[];
  solid: number[];
}

export const SOLIDS = [0, 1, 2];
/** A paraboloid is fitted to the points of the scan within this distance of the tangent points. */
const FIT_RADIUS = 0.06;

/** Minimises the gap over the amplitudes, q and the solid's composition together. */
export function directSurface(model: ShellModel, temperature: number, main: number): Surface {
  const { omega, interpolation } = model.alloy;
  const others = SOLIDS.filter((i) => i !== main);
  // The last two variables are ln(c_i/c_main), scaled to a curvature near 1.
  const scale = Math.sqrt(omega / 10);
  const compositionOf = (x: number[]): number[] => {
    const parts = [1, 1, 1];
    others.forEach((i, slot) => (parts[i] = Math.exp(x[model.count + 1 + slot] / scale)));
    const total = sum(parts);
    return parts.map((part) => part / total);
  };
  const crystal = model.guess(temperature, richIn(main, 1, 3));
  const byWeight = [0, 0, 0];
  return (liquid) => {
    const mixing = (c: number[]): number => omega * sum(c.map((own, i) => own * Math.log(own / liquid[i])));
    const gap: Objective = (x, gradient) => {
      const c = compositionOf(x);
      const value = model.excess(temperature, weights(interpolation, c), x, gradient, byWeight) + mixing(c);
      if (gradient)
        for (const index of [model.count + 1, model.count + 2]) {
          const [above, below] = [1e-5, -1e-5].map((shift) => {
            const near = compositionOf(x.map((own, at) => (at === index ? own + shift * scale : own)));
            return inner(byWeight, weights(interpolation, near)) + mixing(near);
          });
          gradient[index] = (above - below) / (2e-5 * scale);
        }
      return value;
    };
    const start = [...crystal, ...others.map((i) => scale * Math.log(Math.min(0.1, liquid[i] / 2)))];
    const { x, value } = quasiNewton(gap, start, scale);
    const solid = compositionOf(x);
    // On the bound of A₁ it is no crystal.
    return Math.abs(x[1]) > 0.01 && solid[main] === Math.max(...solid) ? { solid, gap: value } : undefined;
  };
}

/** The paraboloid that best fits the solid's energy at the points of the scan near `centres`. */
export function paraboloidSurface(
  model: ShellModel,
  energyAt: (c: number[]) => number,
  divisions: number,
  centres: number[][],
): Surface {
  const radius = Math.max(FIT_RADIUS, 2.3 / divisions);
  const points = scanPoints(divisions).filter(([x, y]) =>
    centres.some(([u, v]) => Math.hypot(x - u, y - v, x + y - u - v) <= Math.SQRT2 * radius),
  );
  const terms = points.map(([x, y]) => [1, x, y, (x * x) / 2, x * y, (y * y) / 2]);
  const energies = points.map(energyAt);
  const normal = matrixOf(6, (i, j) => sum(terms.map((row) => row[i] * row[j])));
  const [level, alongX, alongY, xx, xy, yy] = apply(
    invert(normal),
    normal.map((_, i) => sum(terms.map((row, point) => row[i] * energies[point]))),
  );
  const { omega, components } = model.alloy;
  const determinant = xx * yy - xy * xy;
  return (liquid) => {
    if (!(xx > 0 && determinant > 0)) return undefined;
    const mu = liquid.map((c, i) => omega * Math.log(c / components[i].reference));
    const [u, v] = [mu[0] - mu[2] - alongX, mu[1] - mu[2] - alongY];
    const [x, y] = [(yy * u - xy * v) / determinant, (xx * v - xy * u) / determinant];
    return { solid: [x, y, 1 - x - y], gap: level - mu[2] - (u * x + v * y) / 2 };
  };
}

/** The compositions of a scan, row by row of the second component. */
export function scanPoints(divisions: number): number[][] {
  return Array.from({ length: divisions + 1 }, (_, j) =>
    Array.from({ length: divisions + 1 - j }, (_, i) => withBalance([i / divisions, j / divisions])),
  ).flat();
}

/** The tie line whose liquid lies on a ray from the solid's corner. `share` divides the rest between the other two. */
export function tieLine(surface: Surface, main: number, share: number): Tie | undefined {
  const liquidAt = (t: number): number[] =>
    SOLIDS.map((i) => [1 - t, t * share, t * (1 - share)][(i - main + 3) % 3]);
  const gapAt = (t: number): number => surface(liquidAt(t))?.gap ?? 1;
  // From the far side, since a paraboloid means nothing near the corner.
  const trials = [0.999, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0.03, 1e-4];
  const frozen = trials.findIndex((t) => gapAt(t) < 0);
  if (frozen < 1) return undefined;
  const liquid = liquidAt(brent(gapAt, trials[frozen], trials[frozen - 1], 1e-8));
  const contact = surface(liquid);
  if (!contact || Math.abs(contact.gap) > 1e-7 || Math.min(...contact.solid) < 0) return undefined;
  return { liquid, solid: contact.solid };
}

/** The plane that touches all three solids, as the activities of a liquid, which need not add up to 1. */
function planeOfSolids(
  surfaces: Surface[],
  omega: number,
): { liquid: number[]; solids: number[][] } | undefined {
  let liquid = [1 / 3, 1 / 3, 1 / 3];
  for (let iteration = 0; iteration < 30; iteration++) {
    const contacts = surfaces.flatMap((surface) => surface(liquid) ?? []);
    if (contacts.length < 3) return undefined;
    // Newton's method: the derivative of a gap in ln c_i is −ω times the solid's c_i.
    const solids = contacts.map(({ solid }) => solid);
    const change = apply(
      invert(solids),
      contacts.map(({ gap }) => gap / omega),
    );
    const size = Math.max(...change.map(Math.abs));
    if (!Number.isFinite(size)) return undefined;
    if (size < 1e-7) return { liquid, solids };
    liquid = liquid.map((c, i) => c * Math.exp(change[i] / Math.max(1, size)));
  }
  return undefined;
}

export interface Eutectic {
  temperature: number;
  liquid: number[];
  solids: number[][];
}

/** Where the plane of the three solids also touches the liquid. `surfacesAt` gives the solids at a temperature. */
function findEutectic(
  model: ShellModel,
  surfacesAt: (temperature: number) => Surface[],
): Eutectic | undefined {
  const { omega, interpolation, components } = model.alloy;
  const meltingPoints = SOLIDS.map((main) => {
    const pure = richIn(main, 1, 3);
    const h = weights(interpolation, pure);
    const excess = (temperature: number): number =>
      model.excess(temperature, h, model.relax(temperature, pure).x);
    return brent(
      excess,
      0,
      2 * Math.max(...components[main].peaks.map(({ transition }) => transition)),
      1e-4,
    );
  });
  const planeAt = (temperature: number): ReturnType<typeof planeOfSolids> =>
    planeOfSolids(surfacesAt(temperature), omega);
  const surplus = (temperature: number): number => sum(planeAt(temperature)?.liquid ?? [2]) - 1;
  const step = Math.min(...meltingPoints) / 25;
  for (let below = 24; below >= 0 && step > 0; below--) {
    if (!(surplus(below * step) < 0)) continue;
    const temperature = brent(surplus, below * step, (below + 1) * step, 1e-7);
    const plane = Number.isNaN(temperature) ? undefined : planeAt(temperature);
    return plane && Math.abs(sum(plane.liquid) - 1) < 1e-3 ? { temperature, ...plane } : undefined;
  }
  return undefined;
}

/** The eutectic point of the energies themselves, or of paraboloids that are fitted around its solids. */
export function eutecticOf(model: ShellModel, paraboloidDivisions?: number): Eutectic | undefined {
  const direct = findEutectic(model, (temperature) =>
    SOLIDS.map((main) => directSurface(model, temperature, main)),
  );
  if (!direct || !paraboloidDivisions) return direct;
  return findEutectic(model, (temperature) =>
    direct.solids.map((centre) =>
      paraboloidSurface(model, (c) => model.relax(temperature, c).energy, paraboloidDivisions, [centre]),
    ),
  );
}
