/** The longest stable time step of each scheme. */
import { greatestSpeed, type Material } from './wall';

export interface Discretisation {
  scheme: 'rk4' | 'imex' | 'finite-difference';
  degree: number;
}

/** How far RK4's region of stability reaches along the negative real axis. */
const RK4_REACH = 2.785;
const radii = new Map<number, number>();

/**
 * The spectral radius of M⁻¹D for κ = h = 1, by power iteration on a ring of two elements, which holds the longest
 * and the shortest wave.
 */
function diffusionRadius(degree: number): number {
  const known = radii.get(degree);
  if (known) return known;
  const modes = Array.from({ length: degree + 1 }, (_, k) => k);
  const parity = (k: number): number => (k % 2 ? -1 : 1);
  const endSlope = (k: number): number => (k * (k + 1)) / 2;
  const total = (term: (k: number) => number): number => modes.reduce((sum, k) => sum + term(k), 0);
  let ring = [0, 1].map((e) => modes.map((k) => Math.sin(1 + 3 * k + 7 * e)));
  let radius = 0;
  for (let iteration = 0; iteration < 200; iteration++) {
    const jumps = ring.map((a, e) => total((k) => parity(k) * a[k] - ring[1 - e][k]));
    const fluxes = ring.map(
      (a, e) => 2 * degree ** 2 * jumps[e] + total((k) => endSlope(k) * (ring[1 - e][k] - parity(k) * a[k])),
    );
    const image = ring.map((a, e) =>
      modes.map((k) => {
        const inside = total((j) => ((j + k) % 2 ? 0 : 4 * endSlope(Math.min(j, k)) * a[j]));
        const ends =
          parity(k) * (fluxes[e] - endSlope(k) * jumps[e]) - (fluxes[1 - e] - endSlope(k) * jumps[1 - e]);
        return (2 * k + 1) * (inside + ends);
      }),
    );
    radius = Math.hypot(...image.flat());
    ring = image.map((a) => a.map((value) => value / radius));
  }
  radii.set(degree, radius);
  return radius;
}

/** For elements of width `size` and |α| up to `density`. The rates of transport, relaxation and diffusion add up. */
export function stepLimit(
  { scheme, degree }: Discretisation,
  material: Material,
  size: number,
  density: number,
): number {
  const diffusion = (material.coreModulus * density) / (material.drag * size ** 2);
  const relaxation = density / material.drag;
  const transport = greatestSpeed(material) / size;
  if (scheme === 'finite-difference') return 1 / (2 * diffusion + transport + relaxation);
  const explicit = transport * Math.max(2 * degree + 1, degree ** 2) + relaxation;
  return 1 / (scheme === 'imex' ? explicit : explicit + (diffusionRadius(degree) * diffusion) / RK4_REACH);
}
