/** What the family's models draw over their fields, and their previews in the wizard. */
import type { LayerData, LayerOutput } from '../../declaration/layers';
import type { Preview } from '../../declaration/model';
import type { Vector3 } from '../../declaration/outputs';
import type { Dislocation } from './analysis/dislocations';
import type { GrainMap } from './grains';
import { DEGREE, wrap } from './lattices';
import { DENSITY, ORIENTATION } from './outputs';
import type { Rectangle, WindowShape } from './spectral/window';

export function dislocationLayer(unit = ''): LayerOutput {
  return {
    name: 'cores',
    label: 'Dislocations',
    shape: 'point',
    glyph: 'dislocation',
    colour: [200, 0, 90],
    direction: 'burgers',
    fields: [{ name: 'burgers', label: 'Burgers vector', unit, kind: 'vector' }],
  };
}

export function dislocationData(dislocations: Dislocation[], scale = 1): LayerData {
  const flat = (key: keyof Dislocation): Float32Array =>
    Float32Array.from(
      dislocations.flatMap((each) => each[key]),
      (value) => scale * value,
    );
  return { points: flat('position'), fields: { burgers: flat('burgers') } };
}

export const WINDOWS: LayerOutput = { name: 'windows', label: 'Windows', shape: 'line', fields: [] };
export const BUFFERS: LayerOutput = {
  name: 'buffers',
  label: 'Buffers',
  shape: 'line',
  fields: [],
  hidden: true,
};

/** The sides of rectangles of a periodic grid, cut where they cross the edge of the box. */
export function outlineData(rectangles: Rectangle[], grid: Vector3, box: Vector3): LayerData {
  const points: number[] = [];
  for (const { first, size } of rectangles)
    for (const along of [0, 1]) {
      const across = 1 - along;
      if (size[across] >= grid[across]) continue;
      const start = wrap(first[along], grid[along]);
      const end = start + size[along];
      const pieces = end > grid[along] ? [start, grid[along], 0, end - grid[along]] : [start, end];
      for (const side of [first[across], first[across] + size[across]])
        for (const place of pieces) {
          const point = [0, 0, 0];
          point[along] = ((place - 0.5) * box[along]) / grid[along];
          point[across] = ((wrap(side, grid[across]) - 0.5) * box[across]) / grid[across];
          points.push(...point);
        }
    }
  return { points: Float32Array.from(points) };
}

/** The density in one patch of a box that is too large to show it everywhere. */
export const ZOOM: LayerOutput = {
  name: 'zoom',
  label: 'Atoms',
  shape: 'quad',
  colourBy: DENSITY.name,
  fields: [{ ...DENSITY, on: 'points' }],
};

const ZOOM_SPACING = 0.8;

export function zoomSamples({ centre, size }: WindowShape): [number[], number[]] {
  const along = (axis: number): number[] =>
    Array.from(
      { length: Math.ceil(size[axis] / ZOOM_SPACING) + 1 },
      (_, i) => centre[axis] - size[axis] / 2 + i * ZOOM_SPACING,
    );
  return [along(0), along(1)];
}

export function zoomData(
  [xs, ys]: number[][],
  density: (i: number, j: number) => number,
  z = 0,
  scale = 1,
): LayerData {
  const [points, cells, values]: number[][] = [[], [], []];
  ys.forEach((y, j) =>
    xs.forEach((x, i) => {
      const own = values.push(density(i, j)) - 1;
      points.push(scale * x, scale * y, scale * z);
      if (i > 0 && j > 0) cells.push(own - xs.length - 1, own - xs.length, own, own - 1);
    }),
  );
  return {
    points: Float32Array.from(points),
    cells: Int32Array.from(cells),
    fields: { density: Float32Array.from(values) },
  };
}

const PREVIEW_POINTS = 240;

/** Any value of the initial state, on a small grid in the plane z = `depth`. */
export function planePreview(
  box: Vector3,
  output: typeof DENSITY,
  value: (point: Vector3) => number,
  depth = 0,
): Preview {
  const [nx, ny] = box.map((length) =>
    Math.max(8, Math.round((PREVIEW_POINTS * length) / Math.max(box[0], box[1]))),
  );
  const [dx, dy] = [box[0] / nx, box[1] / ny];
  const values = Float32Array.from({ length: nx * ny }, (_, index) =>
    value([((index % nx) + 0.5) * dx, (Math.floor(index / nx) + 0.5) * dy, depth]),
  );
  return {
    dataset: {
      domain: { kind: 'grid', size: [nx, ny, 1], spacing: [dx, dy, dx], lengthUnit: '' },
      fields: [{ output, values }],
    },
  };
}

/** The rotation of each initial grain. `matrix` is that of whatever lies between them: NaN for liquid. */
export function grainPreview(map: GrainMap, box = map.box, matrix = NaN): Preview {
  const rotation = (point: Vector3): number => {
    const grain = map.grainAt(point);
    return grain < 0 ? matrix : map.grains[grain].angle / DEGREE;
  };
  return planePreview(box, ORIENTATION, rotation, map.grains[0].centre[2]);
}

export function withOutlines(
  { dataset }: Preview,
  rectangles: Rectangle[],
  grid: Vector3,
  box: Vector3,
): Preview {
  return {
    dataset: dataset && { ...dataset, layers: [{ output: WINDOWS, ...outlineData(rectangles, grid, box) }] },
  };
}
