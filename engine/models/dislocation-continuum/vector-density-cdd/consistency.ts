/** The paper's error (24), ∫‖−∇×βᵖ − α‖ / ∫‖α‖, at the centroids of the elements. */
import type { Crystal } from './crystal';
import type { Update } from './elasticity';
import { offsetIndex } from './lattice';
import { CHUNK } from './layout';

/** βᵖ is `sign` times the nodal tensor, plus gradients and constants, which have no curl. */
function mismatch(
  { heap, lattice, neighbours, elasticity }: Crystal,
  tensor: Float64Array,
  sign: number,
  alpha: Float64Array,
): number {
  const release = heap.scope();
  const chunks = Math.ceil(lattice.nodes / CHUNK);
  const partials = heap.float64(4 * chunks);
  let [error, norm] = [0, 0];
  for (const { volume, values, gradients, sites } of lattice.points('centroid')) {
    const corners = heap.float64(
      sites.flatMap((site, a) => [
        offsetIndex(site),
        values[a],
        ...gradients[a].map((slope) => sign * slope),
      ]),
    );
    // prettier-ignore
    heap.run(
      'mismatch', chunks, lattice.nodes, neighbours.byteOffset, elasticity.places.byteOffset, corners.byteOffset,
      sites.length, tensor.byteOffset, alpha.byteOffset, 8 * elasticity.length, partials.byteOffset,
    );
    for (let at = 0; at < partials.length; at += 4) {
      error += volume * (partials[at] + partials[at + 1]);
      norm += volume * (partials[at + 2] + partials[at + 3]);
    }
  }
  release();
  return norm > 0 ? error / norm : 0;
}

/** The error of each algorithm, for the same densities and slips. */
export function consistencyErrors(crystal: Crystal): Record<Update, number> {
  const { elasticity, slip, density } = crystal;
  const chi = elasticity.incompatiblePart(slip, density);
  // The two buffers take turns: α goes where the stress was, and then the slip's tensor where χ was.
  const alpha = elasticity.tensorOf('density', density, elasticity.stress);
  const byDensity = mismatch(crystal, chi, -1, alpha);
  return { slip: mismatch(crystal, elasticity.tensorOf('slip', slip, chi), 1, alpha), density: byDensity };
}
