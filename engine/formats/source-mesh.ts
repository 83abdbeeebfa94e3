/** A finite-element mesh as a file numbers it, and its conversion to the engine's. */
import { compacted, invertedElements, type Mesh } from '../fem/mesh';
import { fileError } from './source-file';

export interface RawElement {
  id: number;
  shape: Mesh['shape'];
  /** The corners come first. */
  nodes: number[];
  grain: number;
}

export interface RawMesh {
  format: string;
  nodes: Map<number, number[]>;
  elements: RawElement[];
  faces: Map<string, number[]>;
  /** A quaternion for each grain's number. */
  orientations?: Map<number, number[]>;
  warnings: string[];
}

export interface SourceMesh {
  format: string;
  mesh: Mesh;
  /** The file's own nodes, which include those of faces and at the middle of edges. */
  nodeCount: number;
  /** A quaternion for each grain. */
  orientations?: Float64Array;
  /** Why it cannot be simulated. */
  defect?: string;
  warnings: string[];
}

export function convertMesh(
  path: string,
  { format, nodes, elements: listed, faces, orientations, warnings }: RawMesh,
): SourceMesh {
  if (listed.length === 0) throw fileError(path, 'has no tetrahedra or bricks. A volume mesh is needed');
  const { shape } = listed[0];
  if (listed.some((element) => element.shape !== shape))
    throw fileError(path, 'mixes tetrahedra and bricks, and one kind is needed');
  // Gmsh 2.2 repeats an element for each physical group that it is in.
  const seen = new Set<string>();
  const elements = listed.filter((element) => seen.size < seen.add(element.nodes.join()).size);
  if (elements.length < listed.length)
    warnings.push(`${listed.length - elements.length} elements are listed twice. The first entry counts.`);
  const corners = shape === 'tetrahedron' ? 4 : 8;
  if (elements.some((element) => element.nodes.length > corners))
    warnings.push('The elements are quadratic. Only their corners are used.');
  for (const [id, position] of nodes)
    if (!position.every(Number.isFinite))
      throw fileError(path, `node ${id} has a coordinate that is not a number`);

  const indexOf = new Map([...nodes.keys()].map((id, index) => [id, index]));
  const cells = elements.flatMap(({ id, nodes: own }) =>
    own.slice(0, corners).map((node) => {
      const index = indexOf.get(node);
      if (index === undefined)
        throw fileError(path, `element ${id} uses node ${node}, which the file does not have`);
      return index;
    }),
  );
  const grains = [...new Set(elements.map(({ grain }) => grain))].sort((a, b) => a - b);
  const grainOf = new Map(grains.map((id, index) => [id, index]));
  const mesh = compacted({
    shape,
    nodes: Float64Array.from([...nodes.values()].flat()),
    cells: Int32Array.from(cells),
    grain: Int32Array.from(elements, ({ grain }) => grainOf.get(grain) ?? 0),
    grainCount: grains.length,
    faces: new Map(
      [...faces].map(([name, ids]) => [
        name,
        Int32Array.from([...new Set(ids)].flatMap((id) => indexOf.get(id) ?? [])),
      ]),
    ),
  });
  const quaternions =
    orientations &&
    grains.flatMap((id) => {
      const quaternion = orientations.get(id) ?? [];
      const norm = Math.hypot(...quaternion);
      if (!(norm > 0 && norm < Infinity)) throw fileError(path, `has no valid orientation for grain ${id}`);
      return quaternion.map((value) => value / norm);
    });
  const inverted = invertedElements(mesh).map((element) => elements[element].id);
  const defect =
    inverted.length === 0
      ? undefined
      : `element ${inverted[0]} is inverted or flat${inverted.length > 1 ? `, as are ${inverted.length - 1} more` : ''}`;
  return {
    format,
    mesh,
    nodeCount: nodes.size,
    orientations: quaternions && Float64Array.from(quaternions),
    defect,
    warnings,
  };
}
