import type { ElasticSolid } from '../mixed/solid';
import { matchFaces, type Faces } from '../mixed/mesh';
import { MeshError, type Cell } from './cell';
import type { Meshed } from './mesher';

/** Throws `MeshError` unless all Jacobians are positive, all inner faces match, and the elements fill the solid. */
export function validateMesh(
  { mesh, on, emptyVolume }: Meshed,
  cell: Cell,
  { inverted, volume }: Pick<ElasticSolid, 'inverted' | 'volume'>,
): Faces {
  if (inverted > 0) throw new MeshError(`${inverted} quadrature points have a Jacobian that is not positive`);
  const faces = matchFaces(mesh);
  const inner = faces.open.filter(
    ({ nodes }) =>
      !on[nodes[0]].some(
        (surface) =>
          (surface.curved || cell.faces.includes(surface)) &&
          nodes.every((node) => on[node].includes(surface)),
      ),
  );
  if (inner.length > 0) throw new MeshError(`${inner.length} faces inside the solid have no neighbour`);
  const excess = (volume + emptyVolume) / (8 * cell.half[0] * cell.half[1] * cell.half[2]) - 1;
  if (!(Math.abs(excess) < 1e-9))
    throw new MeshError(`the elements miss the volume by ${excess.toExponential(1)} of it`);
  return faces;
}
