/** Tractions and supports. */
import type { Vector3 } from '../../../../declaration/outputs';
import { positionOf } from '../../../../fem/mesh';
import type { Meshed } from '../../../../fem/meshing/mesher';
import { STATE_GRADIENT, STATE_LENGTH } from '../../../../fem/mixed/layout';
import type { Face } from '../../../../fem/mixed/mesh';
import type { Equilibrium } from '../../../../fem/mixed/solid';
import { ALL_AXES, floating, periodic, unsupported, type Supports } from '../../../../fem/mixed/supports';
import { tractionOf } from '../../ddd-core/stress-field';
import type { Problem } from './problem';
import { areaVector } from './slipped-faces';

/** A face of the outer surface, and the force on each of its nodes. */
export interface LoadedFace extends Face {
  force: Vector3;
}

export function loadedFaces(
  { parameters: { loading }, body }: Problem,
  { mesh, on }: Meshed,
  boundary: Face[],
): LoadedFace[] {
  if (loading.kind !== 'stress') return [];
  return boundary
    .filter(({ nodes }) => !body.inclusions.some(({ surface }) => on[nodes[0]].includes(surface)))
    .map((face) => {
      const area = areaVector(face.nodes.map((node) => positionOf(mesh.nodes, node)));
      return {
        ...face,
        force: tractionOf(loading.stress, 0, area).map((part) => part / face.nodes.length) as Vector3,
      };
    });
}

export function nodalLoads(faces: LoadedFace[], nodeCount: number): Float64Array {
  const loads = new Float64Array(3 * nodeCount);
  for (const { nodes, force } of faces)
    for (const node of nodes) force.forEach((part, axis) => (loads[3 * node + axis] += part));
  return loads;
}

export function supportsOf(
  { parameters: { loading }, body, cell }: Problem,
  { mesh: { nodes } }: Meshed,
): Supports {
  if (body.periodic[0]) return periodic(nodes, cell);
  if (loading.kind === 'stress') return floating(nodes);
  const supports = unsupported(nodes);
  for (let node = 0; 3 * node < nodes.length; node++) {
    const z = nodes[3 * node + 2];
    if (z === -cell.half[2]) supports.fixed[node] = ALL_AXES;
    if (z !== cell.half[2]) continue;
    supports.fixed[node] = 4;
    supports.prescribed[3 * node + 2] = loading.strain * body.size[2];
  }
  return supports;
}

/**
 * Adds −∫ t_k u_k,i N dS to the configurational forces: the work of the loads when a node slides along a loaded face.
 * On periodic faces it cancels between twins.
 */
export function addWorkOfLoads(
  { cell }: Problem,
  { mesh }: Meshed,
  faces: LoadedFace[],
  { states, configurationalForces }: Equilibrium,
): void {
  for (const { element, nodes, force } of faces) {
    const [first, ...others] = nodes.map((node) => positionOf(mesh.nodes, node));
    if (cell.seamsOf(first).some((axis) => others.every((other) => other[axis] === first[axis]))) continue;
    const gradient = STATE_LENGTH * element + STATE_GRADIENT;
    for (const node of nodes)
      for (let i = 0; i < 3; i++)
        for (let k = 0; k < 3; k++)
          configurationalForces[3 * node + i] -= force[k] * states[gradient + 3 * k + i];
  }
}
