/** Meshes of linear tetrahedra, pyramids, wedges and hexahedra, which are told apart by their 4, 5, 6 or 8 corners. */
import { SIDES } from '../mesh';

export interface MixedMesh {
  /** x, y and z of each node. */
  nodes: Float64Array;
  /** Where each element's corners start, and where the last ends. */
  starts: Uint32Array;
  /** The base comes first, anticlockwise as seen from the rest. */
  corners: Uint32Array;
  /** The material of each element. */
  labels: Int32Array;
}

/** By the number of corners. Each runs anticlockwise from outside. */
// prettier-ignore
const MIXED_SIDES: Record<number, number[][]> = {
  4: SIDES.tetrahedron,
  5: [[0, 3, 2, 1], [0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]],
  6: [[0, 2, 1], [3, 4, 5], [0, 1, 4, 3], [1, 2, 5, 4], [2, 0, 3, 5]],
  8: SIDES.hexahedron,
};

export interface Face {
  element: number;
  /** Anticlockwise from outside the element. */
  nodes: number[];
}

export function cornersOfElement({ starts, corners }: MixedMesh, element: number): number[] {
  const found = [];
  for (let at = starts[element]; at < starts[element + 1]; at++) found.push(corners[at]);
  return found;
}

export function facesOfElement(mesh: MixedMesh, element: number): Face[] {
  const corners = cornersOfElement(mesh, element);
  return MIXED_SIDES[corners.length].map((side) => ({
    element,
    nodes: side.map((corner) => corners[corner]),
  }));
}

export interface Faces {
  /** Faces that no other element has in the opposite sense. In a sound mesh they are its boundary. */
  open: Face[];
  /** Between two labels, each once, from the side of the higher. */
  interfaces: Face[];
}

/** Each face is filed under its lowest node, with the nodes after, opposite and before it. */
export function matchFaces(mesh: MixedMesh): Faces {
  const { starts, corners, labels, nodes } = mesh;
  const WORDS = 6;
  const filed = new Int32Array(WORDS * corners.length + WORDS);
  const first = new Int32Array(nodes.length / 3);
  const interfaces: Face[] = [];
  let top = WORDS;
  for (let element = 0; element < labels.length; element++) {
    const start = starts[element];
    const sides = MIXED_SIDES[starts[element + 1] - start];
    for (let index = 0; index < sides.length; index++) {
      const side = sides[index];
      let low = 0;
      for (let at = 1; at < side.length; at++)
        if (corners[start + side[at]] < corners[start + side[low]]) low = at;
      const node = corners[start + side[low]];
      const after = corners[start + side[(low + 1) % side.length]];
      const before = corners[start + side[(low + side.length - 1) % side.length]];
      const opposite = side.length === 4 ? corners[start + side[(low + 2) % 4]] : -1;
      let entry = first[node];
      while (
        entry &&
        !(filed[entry + 1] === before && filed[entry + 2] === opposite && filed[entry + 3] === after)
      )
        entry = filed[entry];
      if (entry) {
        const other = filed[entry + 4];
        if (labels[other] > labels[element]) interfaces.push(facesOfElement(mesh, other)[filed[entry + 5]]);
        else if (labels[other] < labels[element]) interfaces.push(facesOfElement(mesh, element)[index]);
        filed[entry + 1] = -1;
        continue;
      }
      filed[top] = first[node];
      filed[top + 1] = after;
      filed[top + 2] = opposite;
      filed[top + 3] = before;
      filed[top + 4] = element;
      filed[top + 5] = index;
      first[node] = top;
      top += WORDS;
    }
  }
  const open = [];
  for (let entry = WORDS; entry < top; entry += WORDS)
    if (filed[entry + 1] >= 0) open.push(facesOfElement(mesh, filed[entry + 4])[filed[entry + 5]]);
  return { open, interfaces };
}
