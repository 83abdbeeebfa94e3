/** The mesh as layers of the 3D view. */
import { vonMises } from '../../../../crystal/tensor';
import type { LayerData } from '../../../../declaration/layers';
import { positionOf } from '../../../../fem/mesh';
import { cornersOfElement, type Face } from '../../../../fem/mixed/mesh';
import { lengthOf } from '../../../../numerics/vector3';
import type { Analysis } from './analysis';
import type { Problem } from './problem';

/** A point of a layer, which stands for a node as one element sees it. */
interface Corner {
  node: number;
  element: number;
  /** Of the cut, for a slipped face. */
  cut: number;
}

/** Triangles whose corners are shared wherever `keyOf` is the same. */
function trianglesOf(
  { mesh }: Analysis,
  groups: Face[][],
  keyOf: (corner: Corner) => string,
): LayerData & { corners: Corner[] } {
  const numbers = new Map<string, number>();
  const [corners, cells]: [Corner[], number[]] = [[], []];
  groups.forEach((faces, cut) => {
    for (const { element, nodes } of faces) {
      const [a, b, c, d] = nodes.map((node) => {
        const key = keyOf({ node, element, cut });
        if (!numbers.has(key)) numbers.set(key, corners.push({ node, element, cut }) - 1);
        return numbers.get(key) as number;
      });
      cells.push(a, b, c, ...(d === undefined ? [] : [a, c, d]));
    }
  });
  return {
    corners,
    cells: Int32Array.from(cells),
    points: Float32Array.from(corners.flatMap(({ node }) => positionOf(mesh.nodes, node))),
  };
}

const stressesAt = ({ sampler, mesh }: Analysis, corners: Corner[]): Float32Array =>
  Float32Array.from(corners, ({ node, element }) => vonMises(sampler.atNode(node, mesh.labels[element])));

function slippedLayer({ systems }: Problem, analysis: Analysis): LayerData {
  const { corners, ...layer } = trianglesOf(analysis, analysis.slipped, ({ node, cut }) => `${cut} ${node}`);
  const slip = Float32Array.from(
    corners,
    ({ node, cut }) =>
      (analysis.shares[cut].get(node) ?? 0) * lengthOf(systems[analysis.cuts.cuts[cut].region].burgers),
  );
  return { ...layer, fields: { slip, von_mises: stressesAt(analysis, corners) } };
}

/** The outer surface and the voids. Nodes on a step appear twice, once for each side. */
function surfaceLayer(analysis: Analysis): LayerData {
  const { mesh, offsets, displacements } = analysis;
  const offsetOf = ({ node, element }: Corner): number[] =>
    positionOf(offsets, mesh.starts[element] + cornersOfElement(mesh, element).indexOf(node));
  const { corners, ...layer } = trianglesOf(
    analysis,
    [analysis.faces.open],
    (corner) => `${corner.node} ${mesh.labels[corner.element]} ${offsetOf(corner).join()}`,
  );
  const displacement = corners.flatMap((corner) =>
    offsetOf(corner).map((part, axis) => part + displacements[3 * corner.node + axis]),
  );
  return {
    ...layer,
    fields: {
      von_mises: stressesAt(analysis, corners),
      material: Int32Array.from(analysis.faces.open, ({ element }) => mesh.labels[element]),
      displacement: Float32Array.from(displacement),
    },
  };
}

function edgeLayer(
  { mesh }: Analysis,
  faces: Face[],
  wanted: (from: number, to: number) => boolean = () => true,
): LayerData {
  const count = mesh.nodes.length / 3;
  const edges = new Set<number>();
  for (const { nodes } of faces)
    nodes.forEach((from, at) => {
      const to = nodes[(at + 1) % nodes.length];
      if (wanted(from, to)) edges.add(Math.min(from, to) * count + Math.max(from, to));
    });
  return {
    points: Float32Array.from(
      [...edges].flatMap((edge) => [
        ...positionOf(mesh.nodes, Math.floor(edge / count)),
        ...positionOf(mesh.nodes, edge % count),
      ]),
    ),
  };
}

/** Where grain boundaries meet each other or the surface. */
function grainEdges({ interfaces, cell }: Problem, analysis: Analysis): LayerData {
  const { on, faces } = analysis;
  const walls = new Set([...interfaces, ...cell.faces]);
  return edgeLayer(
    analysis,
    faces.interfaces,
    (from, to) => on[from].filter((surface) => walls.has(surface) && on[to].includes(surface)).length > 1,
  );
}

export function meshLayer(name: string, problem: Problem, analysis: Analysis): LayerData {
  if (name === 'slipped') return slippedLayer(problem, analysis);
  if (name === 'surface') return surfaceLayer(analysis);
  return name === 'mesh' ? edgeLayer(analysis, analysis.slipped.flat()) : grainEdges(problem, analysis);
}
