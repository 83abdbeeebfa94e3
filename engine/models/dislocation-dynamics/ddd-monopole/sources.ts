/** Loop sources (15), on the twelve slip systems of a face-centred cubic wire. */
import { rotate, type Quaternion } from '../../../crystal/orientation';
import { slipSystems } from '../../../crystal/slip-systems';
import type { Vector3 } from '../../../declaration/outputs';
import { seededRandom } from '../../../numerics/random';
import { mean } from '../../../numerics/statistics';
import { distance, scaled } from '../../../numerics/vector3';
import { sectionThrough, type Body } from './body';
import type { Loop, Plane } from './loop';

/** In radii of a new loop, which must not touch an old one. */
const LEAST_CLEARANCE = 1.1;

export const SYSTEMS = slipSystems('fcc-octahedral');
export const SYSTEM_NAMES = SYSTEMS.map(
  ({ planeIndices, directionIndices }) => `(${planeIndices.join(' ')})[${directionIndices.join(' ')}]`,
);

export interface Source {
  position: Vector3;
  system: number;
  plane: Plane;
  /** A loop takes this or its opposite, whichever the stress expands. */
  burgers: Vector3;
}

export interface Placement {
  count: number;
  /** How far the centres keep from the surface and the ends. */
  exclusion: number;
  /** At that distance from the surface, or anywhere within it. */
  placement: 'shell' | 'volume';
  seed: number;
}

export function placeSources(
  body: Body,
  { count, exclusion, placement, seed }: Placement,
  orientation: Quaternion,
  burgersLength: number,
): Source[] {
  // Streams of neighbouring seeds are multiples of each other, so the seed is scrambled by a first draw.
  const random = seededRandom(1 + Math.floor(2e9 * ((1e4 * seededRandom(seed)() ** 2) % 1)));
  const [radius, , length] = body.box.high;
  return Array.from({ length: count }, () => {
    const [turn, height, spread, system] = [
      2 * Math.PI * random(),
      random(),
      random(),
      Math.floor(SYSTEMS.length * random()),
    ];
    const apart = (radius - exclusion) * (placement === 'shell' ? 1 : Math.sqrt(spread));
    const position: Vector3 = [
      apart * Math.cos(turn),
      apart * Math.sin(turn),
      exclusion + height * (length - 2 * exclusion),
    ];
    const [normal, direction] = [SYSTEMS[system].normal, SYSTEMS[system].direction].map((vector) =>
      rotate(orientation, vector),
    );
    return {
      position,
      system,
      plane: sectionThrough(body, position, normal, direction),
      burgers: scaled(direction, burgersLength),
    };
  });
}

/**
 * A source waits until its own loops are `clearance` away on average, and clear of where the new one will be. Asking the
 * clearance of every monopole would let one line that rests near the source silence it for good, whatever the stress.
 */
export function readySources(sources: Source[], loops: Loop[], radius: number, clearance: number): number[] {
  const isNear = ({ source, positions }: Loop): boolean => {
    const distances = positions.map((x) => distance(x, sources[source].position));
    return mean(distances) < clearance || Math.min(...distances) < LEAST_CLEARANCE * radius;
  };
  const blocked = new Set(loops.filter(isNear).map(({ source }) => source));
  return Array.from(sources.keys()).filter((source) => !blocked.has(source));
}
