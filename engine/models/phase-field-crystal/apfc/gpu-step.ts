import { fft } from '../../../compute/gpu/fft';
import { at, tabulate, type Pass, type Shape } from '../../../compute/gpu/program';
import type { StepProgram } from '../spectral/gpu-stepper';
import type { SpectralGrid } from '../spectral/grid';
import type { Stepper } from '../spectral/stepper';
import type { AmplitudeModel } from './free-energy';

/**
 * The products of amplitudes in ∂f_s/∂η_j*, for each j. Amplitudes count from 1, and a minus sign is a conjugate.
 * A pair has the coefficient −2τ and a triple 6v, as in spectral/forces.as.ts.
 */
// prettier-ignore
const COUPLINGS = {
  triangular: [[[-2, -3]], [[-3, -1]], [[-1, -2]]],
  bcc: [
    [[2, 4], [3, -6], [3, 4, 5], [2, -5, -6]],
    [[3, 5], [1, -4], [1, 5, 6], [3, -6, -4]],
    [[1, 6], [2, -5], [2, 6, 4], [1, -4, -5]],
    [[1, -2], [-5, -6], [1, -3, -5], [3, -2, -6]],
    [[2, -3], [-6, -4], [2, -1, -6], [1, -3, -4]],
    [[3, -1], [-4, -5], [3, -2, -4], [2, -1, -5]],
  ],
};

/** Source text for the real and imaginary parts of a product. */
function productOf(factors: number[]): string[] {
  return factors
    .map((j) => [`re${Math.abs(j)}`, j > 0 ? `im${j}` : `(0 - im${-j})`])
    .reduce(([a, b], [c, d]) => [`(${a} * ${c} - ${b} * ${d})`, `(${a} * ${d} + ${b} * ${c})`]);
}

/** −Δt G_j, where G_j = 3v(A² − |η_j|²)η_j + ∂f_s/∂η_j* and A² = 2Σ|η|². */
function forcesBody(couplings: number[][][]): string {
  const loads = couplings.map(
    (_, j) => `
      const re${j + 1} = ${at('eta', 2 * j)};
      const im${j + 1} = ${at('eta', 2 * j + 1)};
      const norm${j + 1} = re${j + 1} * re${j + 1} + im${j + 1} * im${j + 1};`,
  );
  const cases = couplings.flatMap((products, j) =>
    ['re', 'im'].map((name, part) => {
      const terms = products.map(
        (each) => `${each.length === 2 ? 'pair' : 'triple'} * ${productOf(each)[part]}`,
      );
      const own = `own * (total - norm${j + 1}) * ${name}${j + 1}`;
      return `if (c < ${2 * j + part}.5) return ${[own, ...terms].join(' + ')};`;
    }),
  );
  const total = `const total = 2 * (${couplings.map((_, j) => `norm${j + 1}`).join(' + ')});`;
  return [...loads, total, ...cases, 'return 0;'].join('\n');
}

/** Equation 3.8 as a change, so that the transforms round only that: with g = η − Δt G, η ← g − F⁻¹[Δt L ĝ/(1 + Δt L)]. */
export function amplitudeProgram(
  { size, points, wavenumbers: [kx, ky, kz] }: SpectralGrid,
  { model, timeStep, momentum }: { model: AmplitudeModel; timeStep: number; momentum: number },
  { fields, history }: Stepper,
): StepProgram {
  const { lattice, b0, bx, tau, v } = model;
  const [waves] = lattice.shells;
  const shape: Shape = { size, components: 2 * waves.length };
  const pass = (output: string, fields: Pass['fields'], body: string, numbers?: Pass['numbers']): Pass => ({
    output,
    shape,
    fields,
    body,
    numbers,
  });
  const sum = (output: string, a: string, b: string): Pass =>
    pass(output, { a, b }, `return ${at('a')} + ${at('b')};`);
  const factors = tabulate({ size, components: waves.length }, (x, y, z, j) => {
    const [qx, qy, qz] = waves[j];
    const linear = b0 + bx * (1 - (qx + kx[x]) ** 2 - (qy + ky[y]) ** 2 - (qz + kz[z]) ** 2) ** 2;
    return (-timeStep * linear) / (1 + timeStep * linear) / points;
  });
  const extrapolation = [
    pass('work', { eta: 'eta', old: 'previous' }, `return momentum * (${at('eta')} - ${at('old')});`, {
      momentum,
    }),
    pass('previous', { eta: 'eta' }, `return ${at('eta')};`),
    sum('eta', 'eta', 'work'),
  ];
  return {
    state: { eta: { values: fields }, ...(history && { previous: { values: history } }) },
    tables: { factors },
    step: [
      ...(history ? extrapolation : []),
      pass('forces', { eta: 'eta' }, forcesBody(COUPLINGS[lattice.name === 'bcc' ? 'bcc' : 'triangular']), {
        own: -3 * v * timeStep,
        pair: 2 * tau * timeStep,
        triple: -6 * v * timeStep,
      }),
      sum('work', 'eta', 'forces'),
      ...fft('work', shape, 'forward'),
      pass(
        'work',
        { work: 'work', factors: 'factors' },
        `const j = quotient(c, 2); return ${at('factors', 'j')} * ${at('work')};`,
      ),
      ...fft('work', shape, 'inverse'),
      sum('work', 'work', 'forces'),
      sum('eta', 'eta', 'work'),
    ],
  };
}
