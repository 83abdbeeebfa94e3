import { fft } from '../../../compute/gpu/fft';
import { at, tabulate, type Shape } from '../../../compute/gpu/program';
import { stepFactors, type DensityModel } from '../density-model';
import type { StepProgram } from '../spectral/gpu-stepper';
import type { SpectralGrid } from '../spectral/grid';

/**
 * The step ψ̂ ← R ψ̂ + S n̂ as a change of u = ψ − Ψ₀, so that the transforms round only the change. R and S are real
 * and even, so one complex transform carries both fields: the change is the real part of F⁻¹[(R − 1 − iS) F(u + in)].
 */
export function densityProgram(
  grid: SpectralGrid,
  model: DensityModel,
  timeStep: number,
  psi: Float64Array,
): StepProgram {
  const { size, points, wavenumbers } = grid;
  const { meanDensity: mean, delta } = model;
  const [kx, ky, kz] = wavenumbers;
  const complex: Shape = { size, components: 2 };
  const factors = tabulate(complex, (x, y, z, c) => {
    const [r, s] = stepFactors(model, timeStep, kx[x] ** 2 + ky[y] ** 2 + kz[z] ** 2);
    return (c === 0 ? r - 1 : s) / points;
  });
  return {
    state: { ripple: { values: psi, offset: mean } },
    tables: { factors },
    step: [
      {
        output: 'work',
        shape: complex,
        fields: { ripple: 'ripple' },
        // n(Ψ₀ + u) − n(Ψ₀), in powers of u.
        numbers: { linear: mean * (mean - delta), quadratic: mean - delta / 2 },
        body: `
          const u = ${at('ripple', 0)};
          if (c < 0.5) return u;
          return u * (linear + u * (quadratic + u / 3));`,
      },
      ...fft('work', complex, 'forward'),
      {
        output: 'work',
        shape: complex,
        fields: { work: 'work', factors: 'factors' },
        body: `return ${at('factors', 0)} * ${at('work')} + (1 - 2 * c) * ${at('factors', 1)} * ${at('work', '1 - c')};`,
      },
      ...fft('work', complex, 'inverse'),
      {
        output: 'ripple',
        shape: { size, components: 1 },
        fields: { ripple: 'ripple', work: 'work' },
        body: `return ${at('ripple')} + ${at('work')};`,
      },
    ],
  };
}
