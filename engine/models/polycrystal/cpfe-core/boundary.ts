/** A case's supports and loads on its mesh. */
import { InputError, type Issue } from '../../../errors';
import { cornerAreas, faceNodes, looseness, surfaceSides } from '../../../fem/conditions';
import { boundsOf, type Mesh } from '../../../fem/mesh';
import type { Loads } from './body';
import type { Conditions } from './schema';

/** Forces are in µN, which is MPa µm². */
export const MICRONEWTONS_PER_MILLINEWTON = 1000;

/** One component on one face. */
export interface Condition {
  nodes: Int32Array;
  axis: number;
  prescribed: boolean;
  /** A displacement or a traction, when the load factor is 1. */
  value: number;
  /** For a load: the face's sides, and its area. */
  sides: number[][];
  area: number;
}

export interface Boundary {
  /** The loads, then the supports. */
  conditions: Condition[];
  /** On the mesh's own nodes. */
  loads: Loads;
}

function refuse(path: Issue['path'], message: string): never {
  throw new InputError([{ path: ['conditions', ...path], message }]);
}

function nodesOf(mesh: Mesh, name: string, path: Issue['path']): Int32Array {
  const nodes = faceNodes(mesh, name.trim());
  const named = [...mesh.faces.keys()].filter((known) => !/^([xyz][01])+$/.test(known)).slice(0, 12);
  if (!nodes)
    refuse(
      [...path, 'face'],
      `is not a face of this mesh. It has ${['x0', 'x1', 'y0', 'y1', 'z0', 'z1', ...named].join(', ')}`,
    );
  if (nodes.length === 0) refuse([...path, 'face'], 'has no node of this mesh');
  return nodes;
}

/** Throws `InputError` for an unknown face, for conditions that contradict each other, and for a body that is not held. */
export function boundaryOf(mesh: Mesh, { supports, loads }: Conditions): Boundary {
  const { low, high } = boundsOf(mesh);
  const driven = loads.map(({ face, direction, kind, value }, index): Condition => {
    const nodes = nodesOf(mesh, face, ['loads', index]);
    const axis = 'xyz'.indexOf(direction);
    const sides = surfaceSides(mesh, nodes);
    const area = sides.flatMap((side) => cornerAreas(mesh.nodes, side)).reduce((sum, part) => sum + part, 0);
    const prescribed = kind === 'displacement' || kind === 'strain';
    if (!prescribed && area === 0)
      refuse(['loads', index, 'face'], 'has no area on the surface to carry a force');
    const scale = {
      displacement: 1,
      strain: high[axis] - low[axis],
      traction: 1,
      force: MICRONEWTONS_PER_MILLINEWTON / area,
    }[kind];
    return { nodes, axis, prescribed, value: scale * value, sides, area };
  });
  const held = supports.flatMap(({ face, directions }, index) =>
    [...directions].map((direction): Condition => ({
      nodes: nodesOf(mesh, face, ['supports', index]),
      axis: 'xyz'.indexOf(direction),
      prescribed: true,
      value: 0,
      sides: [],
      area: 0,
    })),
  );
  const fixed = new Uint8Array(mesh.nodes.length / 3);
  const [displacements, forces] = [new Float64Array(mesh.nodes.length), new Float64Array(mesh.nodes.length)];
  for (const condition of [...held, ...driven]) {
    const { nodes, axis, prescribed, value, sides } = condition;
    if (!prescribed)
      for (const side of sides)
        cornerAreas(mesh.nodes, side).forEach(
          (area, corner) => (forces[3 * side[corner] + axis] += value * area),
        );
    else
      for (const node of nodes) {
        if ((fixed[node] >> axis) & 1 && displacements[3 * node + axis] !== value)
          refuse(
            ['loads', driven.indexOf(condition), 'face'],
            `shares nodes with a face whose displacement along ${'xyz'[axis]} is prescribed differently`,
          );
        fixed[node] |= 1 << axis;
        displacements[3 * node + axis] = value;
      }
  }
  const fault = looseness(mesh, fixed);
  if (fault) refuse(['supports'], `do not hold the specimen: ${fault}`);
  return { conditions: [...driven, ...held], loads: { fixed, displacements, forces } };
}
