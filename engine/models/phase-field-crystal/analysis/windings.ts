/** Finds dislocations in amplitudes, as vortices of their phases. No phase is ever unwrapped. */
import type { Vector3 } from '../../../declaration/outputs';
import type { Lattice } from '../lattices';
import type { SpectralGrid } from '../spectral/grid';
import { mergeCores, type Dislocation } from './dislocations';

/** How often the polygon through the complex values re[c] + i im[c], for c in `corners`, goes around zero. */
export function winding(re: Float64Array, im: Float64Array, corners: number[]): number {
  let turns = 0;
  for (let side = 0, from = corners[corners.length - 1]; side < corners.length; from = corners[side++]) {
    const to = corners[side];
    if (im[from] > 0 === im[to] > 0) continue;
    const cross = re[from] * im[to] - im[from] * re[to];
    if (im[to] > 0 ? cross > 0 : cross < 0) turns += Math.sign(cross);
  }
  return turns;
}

/** The share of a Burgers vector that one vortex stands for: q_j·b = −2π s_j, solved by least squares. */
export function vortexBurgers({ shells: [waves], dimensions }: Lattice, j: number, turns: number): Vector3 {
  return waves[j].map((value) => (-2 * Math.PI * turns * value * dimensions) / waves.length + 0) as Vector3;
}

/** Joins the vortices of different amplitudes that belong to one core. */
export function coresOf(
  vortices: Dislocation[],
  lattice: Lattice,
  box: Vector3,
  spacing: number,
): Dislocation[] {
  const reach = Math.max(lattice.constant, 1.5 * spacing);
  return mergeCores(vortices, box, reach, 0.75 * lattice.constant);
}

/**
 * The dislocations through grid plane `layer` normal to `axis`, with the line direction along that axis.
 * Vortices where Σ|η_j|² stays below `floor` lie in the liquid, and are ignored.
 */
export function piercings(
  grid: SpectralGrid,
  fields: Float64Array,
  lattice: Lattice,
  { axis, layer, floor }: { axis: number; layer: number; floor: number },
): Dislocation[] {
  const { size, spacing } = grid;
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  const strides = [1, grid.pitch, grid.pitch * size[1]];
  const parts = Array.from({ length: 2 * lattice.shells[0].length }, (_, index) => grid.part(fields, index));
  const solid = (at: number): boolean => parts.reduce((sum, part) => sum + part[at] ** 2, 0) > floor;
  const vortices: Dislocation[] = [];
  const corners = [0, 0, 0, 0];
  for (let b = 0; b < size[v]; b++)
    for (let a = 0; a < size[u]; a++) {
      const right = (((a + 1) % size[u]) - a) * strides[u];
      corners[0] = layer * strides[axis] + a * strides[u] + b * strides[v];
      corners[1] = corners[0] + right;
      corners[3] = corners[0] + (((b + 1) % size[v]) - b) * strides[v];
      corners[2] = corners[3] + right;
      for (let j = 0; 2 * j < parts.length; j++) {
        const turns = winding(parts[2 * j], parts[2 * j + 1], corners);
        if (turns === 0 || !corners.some(solid)) continue;
        const position: Vector3 = [0, 0, 0];
        position[axis] = layer * spacing[axis];
        position[u] = (a + 0.5) * spacing[u];
        position[v] = (b + 0.5) * spacing[v];
        vortices.push({ position, burgers: vortexBurgers(lattice, j, turns) });
      }
    }
  return coresOf(vortices, lattice, grid.box, Math.max(spacing[u], spacing[v]));
}
