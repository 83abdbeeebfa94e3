/** Neper's tessellation: polygons or polyhedra, which are sampled at the centres of a grid of voxels. */
import type { Vector3 } from '../declaration/outputs';
import { rasterise, type Box, type ConvexCell, type Plane } from '../microstructure/rasterise';
import { dot, normalise } from '../numerics/vector3';
import { requireGrid } from './limits';
import { addCells, readCells, readPreamble, skipField, type Cells } from './neper';
import type { ReadOptions } from './source-file';
import { plainGrid, type SourceMap } from './source-map';
import { readMixedBytes } from './text';
import { WordScanner } from './word-scanner';

interface Face {
  vertices: Vector3[];
  edges: number[];
  plane: Plane;
}

class Topology {
  vertices: Vector3[] = [];
  faces: Face[] = [];
  polyhedra: Face[][] = [];
  /** Zero along an axis that is not periodic. */
  period = [0, 0, 0];

  constructor(private readonly words: WordScanner) {}

  private list<T>(what: string, readOne: () => T): T[] {
    const entries: T[] = [];
    for (let count = this.words.count(`the number of entries of ${what}`); entries.length < count;) {
      if (this.words.count(`an id of ${what}`) !== entries.length + 1)
        throw this.words.error(`entry ${entries.length + 1} of ${what} is missing`);
      entries.push(readOne());
    }
    return entries;
  }

  /** A count and that many ids, whose signs give a sense that is not needed here. */
  private ids(what: string): number[] {
    return [...this.words.numbers(this.words.count(`the number of ${what}`), `the list of ${what}`)].map(
      Math.abs,
    );
  }

  private lookUp<T>(table: T[], what: string): T[] {
    const entries = this.ids(what).map((id) => table[id - 1]);
    if (entries.length < 3 || entries.some((entry) => !entry))
      throw this.words.error(`names too few ${what}, or ones that do not exist`);
    return entries;
  }

  read(field: string): void {
    const { words } = this;
    if (field === '**vertex')
      this.vertices = this.list(field, () => [...words.numbers(4, 'a vertex')].slice(0, 3) as Vector3);
    else if (field === '**polyhedron')
      this.polyhedra = this.list(field, () => this.lookUp(this.faces, 'faces'));
    else if (field === '**face')
      this.faces = this.list(field, () => {
        const [vertices, edges] = [this.lookUp(this.vertices, 'vertices'), this.ids('edges')];
        const [offset, a, b, c] = words.numbers(9, 'a face');
        return { vertices, edges, plane: { normal: [a, b, c], offset } };
      });
    else if (field.startsWith('**periodic')) {
      words.expect('*general');
      const values = words.numbers(6, field);
      this.period = [0, 1, 2].map((axis) => values[axis] * values[3 + axis]);
      skipField(words, 2);
    } else if (/^\*\*\w/.test(field)) skipField(words, 2);
    else throw words.unexpected(field, 'a field or ***end');
  }
}

function polyhedronCell(faces: Face[]): ConvexCell {
  return { vertices: faces.flatMap(({ vertices }) => vertices), planes: faces.map(({ plane }) => plane) };
}

function polygonCell({ vertices }: Face): ConvexCell {
  const planes = vertices.map((start, index): Plane => {
    const end = vertices[(index + 1) % vertices.length];
    const normal = normalise([end[1] - start[1], start[0] - end[0], 0]);
    return { normal, offset: dot(normal, start) };
  });
  return { vertices, planes };
}

function boxOf({ vertices, period }: Topology): Box {
  const extreme = (axis: number, pick: (a: number, b: number) => number): number =>
    vertices.reduce((most, vertex) => pick(most, vertex[axis]), vertices[0][axis]);
  const origin = period.map((length, axis) => (length ? 0 : extreme(axis, Math.min))) as Vector3;
  const lengths = period.map((length, axis) => length || extreme(axis, Math.max) - origin[axis]) as Vector3;
  return { origin, lengths, periodic: period.map(Boolean) };
}

/** About ten voxels across a cell, within what runs in minutes. */
function defaultRaster({ lengths }: Box, cells: number, dimension: number): Vector3 {
  const voxels = Math.min(Math.max(cells * 10 ** dimension, 32 ** 3), 128 ** 3);
  const step =
    (lengths.slice(0, dimension).reduce((product, length) => product * length) / voxels) ** (1 / dimension);
  return lengths.map((length) => Math.max(Math.round(length / step), 1)) as Vector3;
}

export async function readTess(
  path: string,
  options: ReadOptions,
  { raster }: { raster?: Vector3 },
): Promise<SourceMap> {
  const words = new WordScanner(path, await readMixedBytes(path, options));
  const { swapped, dimension } = readPreamble(words, 'tess');
  skipField(words, 2);
  const topology = new Topology(words);
  let cells: Cells = {};
  for (let field = words.word(); field !== '***end'; field = words.word()) {
    if (field === '**cell') cells = readCells(words, swapped);
    else topology.read(field);
  }
  const shapes = dimension === 3 ? topology.polyhedra.map(polyhedronCell) : topology.faces.map(polygonCell);
  if (shapes.length === 0 || shapes.length !== cells.count)
    throw words.error(`announces ${cells.count ?? 0} cells but describes ${shapes.length}`);

  const box = boxOf(topology);
  const [nx, ny, nz] = raster ?? defaultRaster(box, shapes.length, dimension);
  const size: Vector3 = [nx, ny, dimension === 3 ? nz : 1];
  requireGrid(path, size);
  const map = plainGrid('tess', size);
  map.spacing = box.lengths.map((length, axis) =>
    axis < dimension ? length / size[axis] : box.lengths[0] / nx,
  ) as Vector3;
  if (!map.spacing.every((step) => step > 0 && step < Infinity))
    throw words.error('its vertices enclose no volume');
  addCells(
    words,
    map,
    cells,
    (await rasterise(shapes, box, size, options.signal)).map((cell) => cell + 1),
  );
  const lost = shapes.length - new Set(map.grainIds).add(-1).size + 1;
  map.warnings.push(
    `The tessellation of ${shapes.length} cells, ${topology.vertices.length} vertices and ${topology.faces.length} faces was sampled on ` +
      `${size.join(' × ')} voxels (geometry.raster)${lost > 0 ? `, which lost ${lost} small cells` : ''}.`,
  );
  return map;
}
