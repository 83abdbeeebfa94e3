/** The passes of alloy.as.ts for the GPU. `atoms` holds ρ_A and ρ_B over `scale`, which alone follows the barostat. */
import { at, type Pass } from '../../../compute/gpu/program';
import { FIELD_AND_PART, forwardReal, inverseReal } from '../../../compute/gpu/real-fft';
import type { Vector3 } from '../../../declaration/outputs';
import { enthalpyAt } from './correlation';
import type { Alloy } from './schema';

export interface Cell {
  size: Vector3;
  spacing: number[];
  scale: number;
  temperature: number;
}

/** For a body: n at a point, and a part of n̂ over the number of points. */
const DENSITY = `const n = scale * (${at('atoms', 0)} + ${at('atoms', 1)}) - 1;`;
const DENSITY_WAVE = `
  let wave = scale * (${at('spectra', 'part')} + ${at('spectra', 'part + 2')}) / (nx * ny);
  if (x + y + part < 0.5) wave -= 1;`;

/** k², χ̂, Ĉ_A and Ĉ_B. They change with the cell, so the device takes the exponentials. */
function buildKernels(alloy: Alloy, { size, spacing, temperature }: Cell): Pass {
  const numbers: Record<string, number> = {
    unitX: (2 * Math.PI) / (size[0] * spacing[0]),
    unitY: (2 * Math.PI) / (size[1] * spacing[1]),
    smoothing: -0.5 / alloy.smoothing,
    wellWidth: -0.5 / alloy.wellWidth ** 2,
    wellDepth: alloy.wellDepth / temperature,
  };
  const [alpha, beta] = (['alpha', 'beta'] as const).map((solid) => {
    numbers[solid] = Math.exp(-temperature / alloy[solid].meltingScale);
    const envelope = alloy[solid].peaks.reduce((lower, { wavenumber, width }, index) => {
      const [place, sharpness] = [`${solid}Place${index}`, `${solid}Sharpness${index}`];
      Object.assign(numbers, { [place]: wavenumber, [sharpness]: -0.5 / width ** 2 });
      return `Math.max(${lower}, ${sharpness} * (k - ${place}) * (k - ${place}))`;
    }, '-60.5');
    return `${solid} * Math.exp(${envelope}) - wellDepth * Math.exp(Math.max(wellWidth * k2, -60.5))`;
  });
  return {
    output: 'waves',
    shape: { size, components: 4 },
    fields: {},
    numbers,
    body: `
      const kx = unitX * Math.min(x, nx - x);
      const ky = unitY * Math.min(y, ny - y);
      const k2 = kx * kx + ky * ky;
      const k = Math.sqrt(k2);
      if (c < 0.5) return k2;
      if (c < 1.5) return Math.exp(Math.max(smoothing * k2, -60.5));
      if (c < 2.5) return ${alpha};
      return ${beta};`,
  };
}

/** Leaves χ∗(1 + n), χ∗ρ_B, C_A∗n and C_B∗n in `first`, and ∇²c and Σ Cᵢ∗(ξᵢn) in `second`. */
function convolutions({ size, scale }: Cell): Pass[] {
  return [
    ...forwardReal('spectra', 'atoms', size, 2),
    {
      output: 'first',
      shape: { size, components: 8 },
      fields: { spectra: 'spectra', waves: 'waves' },
      numbers: { scale },
      body: `${FIELD_AND_PART}${DENSITY_WAVE}
        if (field > 1.5) return ${at('waves', 'field')} * wave;
        return ${at('waves', 1)} * scale * ((1 - field) * ${at('spectra', 'part')} + ${at('spectra', 'part + 2')}) / (nx * ny);`,
    },
    ...inverseReal('first', size, 4),
    {
      output: 'second',
      shape: { size, components: 2 },
      fields: { atoms: 'atoms', first: 'first' },
      numbers: { scale },
      body: `${DENSITY}
        const share = ${at('first', 1)} / ${at('first', 0)};
        if (c < 0.5) return share;
        return share * share * (3 - 2 * share) * n;`,
    },
    ...forwardReal('second', 'second', size, 2),
    {
      output: 'second',
      shape: { size, components: 4 },
      fields: { second: 'second', spectra: 'spectra', waves: 'waves' },
      numbers: { scale },
      body: `${FIELD_AND_PART}${DENSITY_WAVE}
        const own = ${at('second')} / (nx * ny);
        if (field < 0.5) return -${at('waves', 0)} * own;
        return ${at('waves', 2)} * (wave - own) + ${at('waves', 3)} * own;`,
    },
    ...inverseReal('second', size, 2),
  ];
}

/** F_n and the two terms that χ smooths; then f/τ, (1 + n) F_n, and 1 where c has left (0, 1). */
function forces(alloy: Alloy, { size, scale, temperature }: Cell): Pass {
  const { cubic, quartic, mixing, reference, gradient } = alloy;
  return {
    output: 'forces',
    shape: { size, components: 6 },
    fields: { atoms: 'atoms', first: 'first', second: 'second', penalties: 'penalties' },
    numbers: {
      scale,
      cubic,
      quartic,
      mixing,
      reference,
      gradient,
      heat: mixing * enthalpyAt(alloy, temperature),
    },
    body: `${DENSITY}
      const rho = 1 + n;
      const mean = ${at('first', 0)};
      const share = ${at('first', 1)} / mean;
      const rest = 1 - share;
      if (c > 4.5) {
        if (share > 0 * x && rest > 0 * x) return 0 * x;
        return 1 + 0 * x;
      }
      const logB = Math.log(share / reference);
      const logA = Math.log(rest / (1 - reference));
      const entropy = mixing * (share * logB + rest * logA);
      const gap = ${at('first', 3)} - ${at('first', 2)};
      const mixed = ${at('first', 2)} + share * share * (3 - 2 * share) * gap;
      const curvature = gradient * ${at('second', 0)};
      const enthalpy = heat * (share - reference);
      const ripple = rho - mean;
      const penalty = penalties[0][0][x] * ripple;
      const byDensity = n * (1 + n * (quartic * n / 3 - 0.5 * cubic)) + entropy - 0.5 * (mixed + ${at('second', 1)});
      const perDensity = (enthalpy + mixing * rho * (logB - logA) - curvature - 3 * n * share * rest * gap) / mean;
      if (c < 0.5) return byDensity + penalty;
      if (c < 1.5) return penalty + share * perDensity;
      if (c < 2.5) return perDensity;
      if (c > 3.5) return rho * byDensity + penalty * ripple;
      const quadratic = enthalpy * (share - reference) - n * mixed - share * curvature + penalty * ripple;
      return n * n * (0.5 + n * (quartic * n / 12 - cubic / 6)) + rho * entropy + 0.5 * quadratic;`,
  };
}

/** Ends with `sums`: the last three of `forces`, added across the channel, for the CPU to add along it. */
export function evaluation(alloy: Alloy, cell: Cell): Pass[] {
  const [columns, rows] = cell.size;
  return [
    buildKernels(alloy, cell),
    ...convolutions(cell),
    forces(alloy, cell),
    {
      output: 'sums',
      shape: { size: [columns, 1, 1], components: 3 },
      fields: { forces: 'forces' },
      numbers: { rows },
      body: 'let sum = 0 * x; for (let j = 0; j < rows; j++) { sum += forces[c + 3][j][x]; } return sum;',
    },
  ];
}

/** After `evaluation`: the semi-implicit step of both species. */
export function diffusion(
  alloy: Alloy,
  { size, scale, temperature }: Cell,
  step: number,
  longWaves: boolean,
): Pass[] {
  const [rateA, rateB] = [alloy.mobilityA, alloy.mobilityB].map((mobility) => step * temperature * mobility);
  return [
    ...forwardReal('change', 'forces', size, 3),
    {
      output: 'change',
      shape: { size, components: 4 },
      fields: { forces: 'change', waves: 'waves' },
      numbers: { rateA, rateB, longWaves: Number(longWaves), scale },
      // e_i(μ̂_i + aΔn̂), arranged so that no large terms cancel where the e_i are large.
      body: `${FIELD_AND_PART}
        if (x + y < 0.5) return 0 * x;
        const symbol = ${at('waves', 'longWaves')};
        const apart = ${at('waves', 1)} * ${at('forces', 'part + 4')};
        const muA = ${at('forces', 'part')} - ${at('waves', 1)} * ${at('forces', 'part + 2')};
        const stiff = symbol * (2 - Math.min(${at('waves', 2)}, ${at('waves', 3)}));
        const factor = -symbol / ((1 + stiff * (rateA + rateB)) * scale * nx * ny);
        if (field < 0.5) return factor * rateA * (muA - stiff * rateB * apart);
        return factor * rateB * (muA + (1 + stiff * rateA) * apart);`,
    },
    ...inverseReal('change', size, 2),
    {
      output: 'atoms',
      shape: { size, components: 2 },
      fields: { atoms: 'atoms', change: 'change' },
      body: `return ${at('atoms')} + ${at('change')};`,
    },
  ];
}
