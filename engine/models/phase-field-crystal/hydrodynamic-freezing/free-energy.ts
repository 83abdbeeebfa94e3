/** The two free energies, each split into a convex part that is implicit and the rest. */
import { laplacian, type Spectra } from './box';
import type { Parameters } from './schema';

export interface FreeEnergy {
  nonlocal: boolean;
  /** The linear term of the implicit μ′: α = 1 − ε, or 2jₑ. */
  linear: number;
  /** The wave number of the crystal. */
  waveNumber: number;
  /** ∂μ′/∂ρ′ around a density field, for the symbol λ of −Δ. */
  stiffness(meanDensity: number, lambda: number): number;
  /** J∗ρ, or for the local energy Δρ. */
  interaction(density: Float64Array, out: Float64Array): Float64Array;
  /** The part of F that depends on each cell's density alone, and the rest. */
  parts(density: Float64Array): { ideal: number; excess: number };
}

function sumOver(density: Float64Array, area: number, term: (rho: number, cell: number) => number): number {
  let sum = 0;
  for (let cell = 0; cell < density.length; cell++) sum += term(density[cell], cell);
  return area * sum;
}

/** F = h² Σ [φ⁴/12 + αφ²/2 + ½(Δρ)² + ρΔρ], with φ = ρ − 3/2. */
function phaseFieldCrystal({ box }: Spectra, undercooling: number): FreeEnergy {
  const alpha = 1 - undercooling;
  const curvature = new Float64Array(box.nx * box.ny);
  return {
    nonlocal: false,
    linear: alpha,
    waveNumber: 1,
    stiffness: (mean, lambda) => (mean - 1.5) ** 2 + alpha + lambda ** 2,
    interaction: (density, out) => laplacian(box, density, out),
    parts(density) {
      laplacian(box, density, curvature);
      return {
        ideal: sumOver(
          density,
          box.spacing ** 2,
          (rho) => (rho - 1.5) ** 4 / 12 + (alpha * (rho - 1.5) ** 2) / 2,
        ),
        excess: sumOver(
          density,
          box.spacing ** 2,
          (rho, cell) => curvature[cell] * (curvature[cell] / 2 + rho),
        ),
      };
    },
  };
}

/** F = h² Σ [ρ(ln ρ − 1) − ½ρ J∗ρ], with J = B[√2 exp(−π²r²/2ν²) − exp(−π²r²/4ν²)] at nearest-image distances. */
function densityFunctional(spectra: Spectra, width: number, amplitude: number): FreeEnergy {
  const { box, fft, rows } = spectra;
  const area = box.spacing ** 2;
  const samples = spectra.data.subarray(0, fft.fieldLength).fill(0);
  let repulsion = 0;
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < box.nx; i++) {
      const x =
        ((Math.PI / width) ** 2 * area * (Math.min(i, box.nx - i) ** 2 + Math.min(j, rows - j) ** 2)) / 4;
      const kernel = (samples[j * fft.pitch + i] =
        area * amplitude * (Math.SQRT2 * Math.exp(-2 * x) - Math.exp(-x)));
      repulsion += Math.max(-kernel, 0);
    }
  }
  fft.forward(samples);
  // J is even, so its spectrum is real; in a spectrum's layout each real part is two before its imaginary one.
  const symbol = samples.map((_, at) => samples[at & ~2] / (box.nx * rows));
  const convolved = new Float64Array(box.nx * box.ny);
  return {
    nonlocal: true,
    linear: 2 * repulsion,
    waveNumber: (Math.PI * Math.sqrt(Math.log(8))) / width,
    stiffness: (mean) => 1 / mean + 2 * repulsion,
    interaction: (density, out) => spectra.filter(density, symbol, out),
    parts(density) {
      spectra.filter(density, symbol, convolved);
      return {
        ideal: sumOver(density, area, (rho) => rho * (Math.log(rho) - 1)),
        excess: sumOver(density, area, (rho, cell) => (-rho * convolved[cell]) / 2),
      };
    },
  };
}

export function freeEnergyOf(energy: Parameters['energy'], spectra: Spectra): FreeEnergy {
  return energy.type === 'pfc'
    ? phaseFieldCrystal(spectra, energy.undercooling)
    : densityFunctional(spectra, energy.width, energy.amplitude);
}
