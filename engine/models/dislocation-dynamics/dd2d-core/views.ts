/** The stress map and the layers of defects. */
import type { Layer, LayerData, LayerOutput } from '../../../declaration/layers';
import type { Domain } from '../../../declaration/outputs';
import { positionsOf, type Crystal, type Dislocation } from './crystal';

/** A grid of nearly square cells between two corners. */
export function mapDomain(low: number[], high: number[], cells: number): Domain {
  const sides = [high[0] - low[0], high[1] - low[1]];
  const cell = Math.max(...sides) / cells;
  const [nx, ny] = sides.map((side) => Math.max(2, Math.round(side / cell)));
  return {
    kind: 'grid',
    size: [nx, ny, 1],
    spacing: [sides[0] / nx, sides[1] / ny, cell],
    origin: [low[0], low[1], -cell / 2],
    lengthUnit: 'µm',
  };
}

/** The cells whose centres pass a test, and x and y of those centres. */
export function cellsWithin(
  { size, spacing, origin = [0, 0, 0] }: Domain,
  contains: (x: number, y: number) => boolean,
): { cells: number[]; xy: Float64Array } {
  const [cells, xy]: number[][] = [[], []];
  for (let cell = 0; cell < size[0] * size[1]; cell++) {
    const x = origin[0] + ((cell % size[0]) + 0.5) * spacing[0];
    const y = origin[1] + (Math.floor(cell / size[0]) + 0.5) * spacing[1];
    if (!contains(x, y)) continue;
    cells.push(cell);
    xy.push(x, y);
  }
  return { cells, xy: Float64Array.from(xy) };
}

/** σxx, σyy and σxy of one point. */
export function components(stresses: Float64Array, point: number): [number, number, number] {
  const [mean, difference] = [stresses[3 * point], stresses[3 * point + 1]];
  return [mean - difference, mean + difference, stresses[3 * point + 2]];
}

/** The full tensor of plane strain in the given cells, and NaN in the others. */
export function tensorField(
  { size }: Domain,
  cells: number[],
  stresses: Float64Array,
  poissonRatio: number,
): Float32Array {
  const field = new Float32Array(6 * size[0] * size[1]).fill(NaN);
  cells.forEach((cell, point) => {
    const [xx, yy, xy] = components(stresses, point);
    field[6 * cell] = xx;
    field[6 * cell + 1] = yy;
    field[6 * cell + 2] = poissonRatio * (xx + yy);
    field[6 * cell + 3] = field[6 * cell + 4] = 0;
    field[6 * cell + 5] = xy;
  });
  return field;
}

/** x, y and z of each point, with x brought into the first period if there is one. */
export function layerPoints(xy: ArrayLike<number>, period?: number): Float64Array {
  const points = new Float64Array(1.5 * xy.length);
  for (let point = 0; 2 * point < xy.length; point++) {
    const x = xy[2 * point];
    points[3 * point] = period ? x - period * Math.floor(x / period) : x;
    points[3 * point + 1] = xy[2 * point + 1];
  }
  return points;
}

/** One of the layers of `defectLayers`, or nothing for another name. */
export function defectLayer(
  name: string,
  crystal: Crystal,
  dislocations: Dislocation[],
  shear?: Float64Array,
): LayerData | undefined {
  const { sources, planes, region } = crystal;
  const pointsOf = (objects: Parameters<typeof positionsOf>[0]): Float64Array =>
    layerPoints(positionsOf(objects), region.period);
  if (name === 'sources')
    return {
      points: pointsOf(sources),
      fields: { strength: Float32Array.from(sources, ({ strength }) => strength) },
    };
  if (name === 'obstacles')
    return {
      points: pointsOf(planes.flatMap((plane) => plane.obstacles.map((s) => ({ plane, s, strength: 0 })))),
    };
  if (name !== 'dislocations') return undefined;
  return {
    points: pointsOf(dislocations),
    fields: {
      sign: Int32Array.from(dislocations, ({ strength }) => +(strength < 0)),
      burgers: Float32Array.from(
        dislocations.flatMap(({ plane, strength }) => [strength * plane.cos, strength * plane.sin, 0]),
      ),
      shear: Float32Array.from(dislocations, (_, index) => shear?.[index] ?? NaN),
    },
  };
}

/** The defects before the run, for the wizard. */
export function previewLayers(
  outputs: LayerOutput[] = [],
  crystal: Crystal,
  dislocations: Dislocation[],
): Layer[] {
  return outputs.flatMap((output) => {
    const data = defectLayer(output.name, crystal, dislocations);
    return data ? [{ output, ...data }] : [];
  });
}
