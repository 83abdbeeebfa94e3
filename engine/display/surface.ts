/** What is drawn of a layer's cells: the cells themselves, or the outer faces of solid ones. */
import { CORNER_COUNT, type CellShape } from '../declaration/layers';

export interface Pieces {
  /** Corners of each piece: 1 for points, 2 for lines, 3 or 4 for faces. */
  size: number;
  corners: Int32Array;
  /** The cell of each piece, where they are not one and the same. */
  owners?: Int32Array;
}

const FACES: Partial<Record<CellShape, number[][]>> = {
  tetrahedron: [
    [0, 2, 1],
    [0, 1, 3],
    [1, 2, 3],
    [2, 0, 3],
  ],
  hexahedron: [
    [0, 3, 2, 1],
    [4, 5, 6, 7],
    [0, 1, 5, 4],
    [1, 2, 6, 5],
    [2, 3, 7, 6],
    [3, 0, 4, 7],
  ],
};

const known = new WeakMap<Int32Array, Pieces>();

/** A face is outer if no other cell has it. Faces are filed under their lowest point, so that few are compared. */
function outerFaces(cells: Int32Array, cellSize: number, faces: number[][]): Pieces {
  const size = faces[0].length;
  const count = (cells.length / cellSize) * faces.length;
  const cornersOf = (face: number): number[] =>
    faces[face % faces.length].map((corner) => cells[cellSize * Math.floor(face / faces.length) + corner]);
  const latest = new Int32Array(cells.reduce((most, point) => Math.max(most, point + 1), 0)).fill(-1);
  const previous = new Int32Array(count);
  const sums = new Float64Array(count);
  const shared = new Uint8Array(count);
  for (let face = 0; face < count; face++) {
    const own = cornersOf(face);
    const lowest = Math.min(...own);
    sums[face] = own.reduce((sum, point) => sum + point);
    for (let other = latest[lowest]; other >= 0; other = previous[other])
      if (sums[other] === sums[face] && cornersOf(other).every((point) => own.includes(point)))
        shared[face] = shared[other] = 1;
    previous[face] = latest[lowest];
    latest[lowest] = face;
  }
  const outer = new Int32Array(count).map((_, face) => face).filter((face) => !shared[face]);
  const corners = new Int32Array(size * outer.length);
  outer.forEach((face, at) => corners.set(cornersOf(face), size * at));
  return { size, corners, owners: outer.map((face) => Math.floor(face / faces.length)) };
}

export function surfaceOf(shape: CellShape, cells: Int32Array): Pieces {
  const faces = FACES[shape];
  if (!faces) return { size: CORNER_COUNT[shape], corners: cells };
  const surface = known.get(cells) ?? outerFaces(cells, CORNER_COUNT[shape], faces);
  known.set(cells, surface);
  return surface;
}
