/** Nodal values as the grid's fields, and on a slip plane. */
import type { LayerData } from '../../../declaration/layers';
import { dot } from '../../../numerics/vector3';
import { TENSOR_INDICES } from '../../../loading/stages';
import type { Crystal } from './crystal';
import { OFFSETS, type Lattice, type Site } from './lattice';
import { FRAMES } from './systems';

/** A scalar field at every node. `applied` is the mean axial stress. */
export function nodalValues(
  crystal: Crystal,
  name: string,
  system: number,
  applied: number,
): (node: number) => number {
  const magnitude = (of: number, node: number): number =>
    Math.hypot(crystal.density[crystal.vectorAt(of, node)], crystal.density[crystal.vectorAt(of, node) + 2]);
  if (name === 'density') return (node) => FRAMES.reduce((sum, _, of) => sum + magnitude(of, node), 0);
  if (name === 'system_density') return (node) => magnitude(system, node);
  if (name === 'slip') return (node) => crystal.slip[crystal.at(system, node)];
  crystal.equilibrate(applied, name === 'resolved_stress_slip' ? 'slip' : 'density');
  return (node) => crystal.resolved[crystal.at(system, node)];
}

/** The grid shows the corner nodes. */
export function gridField(crystal: Crystal, name: string, system: number, applied: number): Float32Array {
  const length = crystal.lattice.nodes / 2;
  if (name !== 'stress') {
    const value = nodalValues(crystal, name, system, applied);
    return Float32Array.from({ length }, (_, node) => value(node));
  }
  crystal.equilibrate(applied);
  const { elasticity, axis } = crystal;
  const [x, y, z] = axis;
  const mean = [x * x, y * y, z * z, y * z, x * z, x * y];
  return Float32Array.from({ length: 6 * length }, (_, at) => {
    const [i, j] = TENSOR_INDICES[at % 6];
    const entry = (index: number): number =>
      elasticity.stress[index * elasticity.length + elasticity.places[Math.floor(at / 6)]];
    return applied * mean[at % 6] + (entry(3 * i + j) + entry(3 * j + i)) / 2;
  });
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
