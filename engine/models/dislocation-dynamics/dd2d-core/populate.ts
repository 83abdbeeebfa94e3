/** One realisation of a crystal: its random sources and obstacles, and what the user has placed. */
import { refuse } from '../../../errors';
import { formatNumber } from '../../../format';
import { normalDeviate, MAX_SEED, seededRandom } from '../../../numerics/random';
import {
  Hold,
  lineThrough,
  withStep,
  type Configuration,
  type Crystal,
  type Plane,
  type Region,
  type SlipStep,
  type Source,
} from './crystal';
import type { SharedParameters } from './schema';

const MAX_OBJECTS = 500_000;
const MAX_PLANES = 100_000;

/** Seeds are mixed, because the generator's sequences for 1, 2, 3 are multiples of each other. */
export function randomStream(seed: number, stream: number): () => number {
  let mixed = Math.imul(seed, 0x9e3779b1) + stream;
  for (const factor of [0x85ebca6b, 0xc2b2ae35]) mixed = Math.imul(mixed ^ (mixed >>> 15), factor);
  return seededRandom(1 + ((mixed >>> 0) % MAX_SEED));
}

/** Draws a slip system, then one of its planes, then a place on that. */
function drawPlace(systems: Plane[][], { floor }: Region, random: () => number): { plane: Plane; s: number } {
  const planes = systems[Math.floor(random() * systems.length)];
  const plane = planes[Math.floor(random() * planes.length)];
  if (plane.period) return { plane, s: random() * plane.period };
  const low = floor === undefined ? plane.low.s : (floor - plane.y) / plane.sin;
  return { plane, s: low + random() * (plane.high.s - low) };
}

function countOf(region: Region, density: number, key: string): number {
  const count = Math.round(density * region.area);
  if (count > MAX_OBJECTS)
    refuse(['defects', key], `would give ${count} in this body; the most is ${MAX_OBJECTS}`);
  return count;
}

function slipSystems(region: Region, extent: number, { material, defects }: SharedParameters): Plane[][] {
  const spacing = defects.planeSpacing * material.burgers * 1e-3;
  if (extent / spacing > MAX_PLANES)
    refuse(
      ['defects', 'planeSpacing'],
      `must be at least ${Math.ceil((defects.planeSpacing * extent) / spacing / MAX_PLANES)} in a body of this size`,
    );
  return material.slipAngles.map((angle) => {
    const planes = region.planes(angle, spacing);
    if (planes.length === 0)
      refuse(
        ['defects', 'planeSpacing'],
        `no slip plane at ${angle}° fits in the body at a spacing of ${formatNumber(spacing)} µm`,
      );
    return planes;
  });
}

/** Puts an object on the known plane that passes within `reach` of it, or else on a new one. */
function locate(
  { region, planes }: Crystal,
  { position, angle }: { position: number[]; angle: number },
  reach: number,
  path: (string | number)[],
): { plane: Plane; s: number } {
  const line = lineThrough(position, angle);
  const own =
    region.planeThrough(line) ??
    refuse(
      [...path, 'position'],
      `(${position.join(', ')}) is outside the crystal, or so near its surface that a dislocation there would leave it`,
    );
  for (const plane of planes) {
    if (plane.cos !== line.cos || plane.sin !== line.sin) continue;
    const [dx, dy] = [line.x - plane.x, line.y - plane.y];
    const s = dx * plane.cos + dy * plane.sin;
    if (Math.abs(dy * plane.cos - dx * plane.sin) < reach && s >= plane.low.s && s <= plane.high.s)
      return { plane, s };
  }
  planes.push(own);
  return { plane: own, s: 0 };
}

function initialConfiguration(crystal: Crystal, { placed }: SharedParameters, reach: number): Configuration {
  let steps: SlipStep[] = [];
  const dislocations = placed.dislocations.map((given, index) => {
    const path = ['placed', 'dislocations', index];
    if (given.strength === 0) refuse([...path, 'strength'], 'must not be zero');
    const { plane, s } = locate(crystal, given, reach, path);
    if (!plane.period) steps = withStep(steps, plane, plane.high, -given.strength);
    return { plane, s, strength: given.strength, hold: given.pinned ? Hold.Always : Hold.Free };
  });
  const seen = new Map<Plane, { net: number; places: Set<number> }>();
  dislocations.forEach(({ plane, s, strength }, index) => {
    const { net, places } = seen.get(plane) ?? { net: 0, places: new Set<number>() };
    if (places.has(s))
      refuse(['placed', 'dislocations', index, 'position'], 'another dislocation is already there');
    seen.set(plane, { net: net + strength, places: places.add(s) });
  });
  for (const [{ period, y }, { net }] of seen)
    if (period && net !== 0)
      refuse(
        ['placed', 'dislocations'],
        `the plane at the height ${y} never meets a surface, so its dislocations must come in opposite pairs`,
      );
  return {
    dislocations,
    steps,
    timers: new Float64Array(crystal.sources.length),
    turns: 0,
    nucleated: 0,
    exited: 0,
  };
}

/** `extent` is the body's largest dimension. */
export function populate(
  region: Region,
  extent: number,
  parameters: SharedParameters,
): { crystal: Crystal; initial: Configuration } {
  const { defects, placed, material } = parameters;
  const sourceCount = countOf(region, defects.sourceDensity, 'sourceDensity');
  const obstacleCount = countOf(region, defects.obstacleDensity, 'obstacleDensity');
  const systems = sourceCount + obstacleCount > 0 ? slipSystems(region, extent, parameters) : [];

  const random = randomStream(defects.seed, 0);
  const sources = Array.from({ length: sourceCount }, (): Source => {
    const { plane, s } = drawPlace(systems, region, random);
    let strength = 0;
    while (strength < 0.1 * defects.sourceStrength)
      strength = defects.sourceStrength + defects.sourceDeviation * normalDeviate(random);
    return { plane, s, strength };
  });

  const obstacleRandom = randomStream(defects.seed, 1);
  for (let count = 0; count < obstacleCount; count++) {
    const { plane, s } = drawPlace(systems, region, obstacleRandom);
    plane.obstacles.push(s);
  }
  const planes = systems.flat();
  for (const { obstacles } of planes) obstacles.sort((a, b) => a - b);

  const crystal = { region, planes, sources, obstacleStrength: defects.obstacleStrength };
  const reach = 0.5e-3 * material.burgers;
  placed.sources.forEach((given, index) =>
    sources.push({
      ...locate(crystal, given, reach, ['placed', 'sources', index]),
      strength: given.strength,
    }),
  );
  return { crystal, initial: initialConfiguration(crystal, parameters, reach) };
}
