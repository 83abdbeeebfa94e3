/** The paper's error (24), ∫‖−∇×βᵖ − α‖ / ∫‖α‖, at the centroids of the elements. */
import type { Crystal } from './crystal';
import type { Update } from './elasticity';
import { offsetIndex, OFFSETS } from './lattice';

/** βᵖ is `sign` times the nodal tensor, plus gradients and constants, which have no curl. */
function mismatch(
  { lattice, neighbours, elasticity }: Crystal,
  tensor: Float64Array,
  sign: number,
  alpha: Float64Array,
): number {
  const { places, length } = elasticity;
  const corners = new Uint32Array(5);
  let [error, norm] = [0, 0];
  for (const { volume, values, gradients, sites } of lattice.points('centroid')) {
    const offsets = sites.map(offsetIndex);
    const slopes = Float64Array.from(gradients.flat(), (slope) => sign * slope);
    for (let node = 0; node < lattice.nodes; node++) {
      for (let a = 0; a < offsets.length; a++)
        corners[a] = places[neighbours[node * OFFSETS.length + offsets[a]]];
      let [gaps, squares] = [0, 0];
      for (let entry = 0; entry < 9; entry++) {
        const next = (entry + 3) % 9,
          last = (entry + 6) % 9;
        const nextAxis = (next / 3) | 0,
          lastAxis = (last / 3) | 0;
        let curl = 0,
          value = 0;
        for (let a = 0; a < offsets.length; a++) {
          curl +=
            slopes[3 * a + nextAxis] * tensor[last * length + corners[a]] -
            slopes[3 * a + lastAxis] * tensor[next * length + corners[a]];
          value += values[a] * alpha[entry * length + corners[a]];
        }
        gaps += (curl + value) ** 2;
        squares += value ** 2;
      }
      error += volume * Math.sqrt(gaps);
      norm += volume * Math.sqrt(squares);
    }
  }
  return norm > 0 ? error / norm : 0;
}

/** The error of each algorithm, for the same densities and slips. */
export function consistencyErrors(crystal: Crystal): Record<Update, number> {
  const { elasticity, slip, density } = crystal;
  elasticity.solve('density', slip, density);
  const chi = elasticity.incompatiblePart().slice();
  const alpha = elasticity.tensorOf('density', density);
  return {
    slip: mismatch(crystal, elasticity.tensorOf('slip', slip), 1, alpha),
    density: mismatch(crystal, chi, -1, alpha),
  };
}
