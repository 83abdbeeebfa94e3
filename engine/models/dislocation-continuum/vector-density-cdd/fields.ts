/** Nodal values as the grid's fields, and on a slip plane. */
import type { LayerData } from '../../../declaration/layers';
import { dot } from '../../../numerics/vector3';
import { TENSOR_INDICES } from '../../../loading/stages';
import type { Crystal } from './crystal';
import { OFFSETS, type Lattice, type Site } from './lattice';
import { FRAMES } from './systems';

/** A scalar field at every node. `applied` is the mean axial stress. */
export function nodalValues(crystal: Crystal, name: string, system: number, applied: number): Float32Array {
  const { lattice, density } = crystal;
  const values = new Float32Array(lattice.nodes);
  if (name === 'density' || name === 'system_density') {
    const systems = name === 'density' ? [...FRAMES.keys()] : [system];
    for (let node = 0; node < values.length; node++) {
      let sum = 0;
      for (const each of systems) {
        const at = crystal.vectorAt(each, node);
        sum += Math.sqrt(density[at] * density[at] + density[at + 2] * density[at + 2]);
      }
      values[node] = sum;
    }
    return values;
  }
  if (name !== 'slip') crystal.equilibrate(applied, name === 'resolved_stress_slip' ? 'slip' : 'density');
  const source = name === 'slip' ? crystal.slip : crystal.resolved;
  for (let node = 0; node < values.length; node++) values[node] = source[crystal.at(system, node)];
  return values;
}

/** The stress at the corner nodes, which are the ones that the grid shows. */
export function stressField(crystal: Crystal, applied: number): Float32Array {
  crystal.equilibrate(applied);
  const { stress, length, places } = crystal.elasticity;
  const count = crystal.lattice.nodes / 2;
  const values = new Float32Array(6 * count);
  TENSOR_INDICES.forEach(([i, j], component) => {
    const mean = applied * (crystal.axis[i] * crystal.axis[j]);
    const [upper, lower] = [(3 * i + j) * length, (3 * j + i) * length];
    for (let node = 0; node < count; node++)
      values[6 * node + component] = mean + (stress[upper + places[node]] + stress[lower + places[node]]) / 2;
  });
  return values;
}

/** The element faces that lie in a system's plane through the middle of the box, and the node of each point. */
export function slipPlane(lattice: Lattice, system: number): LayerData & { nodes: number[] } {
  const inPlane = (offset: Site): boolean =>
    Math.abs(dot(lattice.position(offset), FRAMES[system].m)) < 1e-6 * lattice.size;
  const middle = lattice.cells.map((count) => count + (count % 2));
  const pointOf = new Map<string, number>();
  const sites: Site[] = [];
  const nodes: number[] = [];
  for (let node = 0; node < lattice.nodes; node++) {
    const site = lattice.siteOf(node);
    if (!inPlane(site.map((index, axis) => index - middle[axis]) as Site)) continue;
    pointOf.set(site.join(), sites.push(site) - 1);
    nodes.push(node);
  }
  const rising = OFFSETS.filter((offset) => offset[2] === 1 && inPlane(offset));
  const cells = sites.flatMap((site, point) =>
    [1, -1].flatMap((sense) => {
      const others = rising.flatMap(
        (offset) => pointOf.get(site.map((index, axis) => index + sense * offset[axis]).join()) ?? [],
      );
      return others.length === 2 ? [point, ...others] : [];
    }),
  );
  return {
    points: Float32Array.from(sites.flatMap((site) => lattice.position(site))),
    cells: Int32Array.from(cells),
    nodes,
  };
}
