/** Orientations for generated grains. */
import {
  DEGREE,
  fromAxisAngle,
  fromBungeDegrees,
  multiply,
  quaternionAt,
  type Quaternion,
} from '../crystal/orientation';
import type { Vector3 } from '../declaration/outputs';
import { readMap } from '../formats/read-map';
import { fileError, type ReadOptions } from '../formats/source-file';
import { cross, dot, normalise } from '../numerics/vector3';
import { fileGeometry } from './file-geometry';
import type { Texture } from './generator-schema';
import { normalDeviate } from '../numerics/random';
import { isSupported, structureOf } from './import';
import type { Phase } from './microstructure';

export interface TextureSampler {
  /** The phase in a place of the list, if the texture knows it. */
  phaseAt?(index: number): Phase | undefined;
  draw(phase: number, random: () => number): Quaternion;
  warnings?: string[];
}

/** Adds a normally distributed turn with the given root-mean-square angle. */
function scattered(ideal: Quaternion, degrees: number, random: () => number): Quaternion {
  const turn = [0, 0, 0].map(() => (normalDeviate(random) * degrees * DEGREE) / Math.sqrt(3)) as Vector3;
  return degrees === 0 ? ideal : multiply(fromAxisAngle(turn, Math.hypot(...turn)), ideal);
}

/** A rotation that takes the unit vector `from` to `to`. */
function aligning(from: Vector3, to: Vector3): Quaternion {
  const cosine = dot(from, to);
  if (cosine > 1 - 1e-14) return [1, 0, 0, 0];
  const axis = cross(from, cosine > -1 + 1e-14 ? to : Math.abs(from[0]) < 0.9 ? [1, 0, 0] : [0, 1, 0]);
  return fromAxisAngle(axis, Math.acos(Math.max(cosine, -1)));
}

async function measuredTexture(
  { path, frame }: Extract<Texture, { type: 'measured' }>,
  options: ReadOptions,
): Promise<TextureSampler> {
  const geometry = fileGeometry(path, { frame, spacing: [1, 1, 1] });
  const map = await readMap(geometry, options);
  if (!map.orientations) throw fileError(path, 'has no orientations to take a texture from');
  const { phases, phase, orientations, orientationIndex, quality, warnings } = structureOf(map, geometry);
  const weights = quality?.find(({ output }) => output.name === 'weight')?.values;
  const pools = phases.flatMap((entry, number) => {
    const points = new Int32Array(phase.length)
      .map((_, point) => point)
      .filter((point) => phase[point] === number && (!weights || weights[point] > 0));
    let total = 0;
    const cumulative = Float64Array.from(points, (point) => (total += weights?.[point] ?? 1));
    return isSupported(entry) && total > 0 ? [{ entry, points, cumulative, total }] : [];
  });
  if (pools.length === 0) throw fileError(path, 'has no indexed points of a cubic or hexagonal phase');
  const poolOf = (number: number): (typeof pools)[number] => pools[Math.min(number, pools.length - 1)];
  return {
    warnings,
    phaseAt: (index) => ({
      ...poolOf(index).entry,
      ...(index >= pools.length && { name: `Phase ${index + 1}` }),
    }),
    draw(number, random) {
      const { points, cumulative, total } = poolOf(number);
      const target = random() * total;
      let low = 0;
      for (let high = points.length - 1; low < high;) {
        const middle = (low + high) >> 1;
        if (cumulative[middle] < target) low = middle + 1;
        else high = middle;
      }
      return quaternionAt(orientations, orientationIndex[points[low]]);
    },
  };
}

export async function textureSampler(
  texture: Exclude<Texture, { type: 'random' }>,
  options: ReadOptions,
): Promise<TextureSampler> {
  if (texture.type === 'measured') return measuredTexture(texture, options);
  if (texture.type === 'component') {
    const ideal = fromBungeDegrees(texture.euler);
    return { draw: (_, random) => scattered(ideal, texture.scatter, random) };
  }
  const axis = normalise(texture.sampleDirection);
  const onAxis = aligning(normalise(texture.crystalDirection), axis);
  return {
    draw: (_, random) =>
      scattered(multiply(fromAxisAngle(axis, 2 * Math.PI * random()), onAxis), texture.scatter, random),
  };
}
