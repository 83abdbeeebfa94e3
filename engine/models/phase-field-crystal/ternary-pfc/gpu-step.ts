/** `AlloyStepper`'s step on the GPU. The inverse transforms carry only the changes, so rounding does not build up. */
import { at, tabulate, type FieldData, type Pass } from '../../../compute/gpu/program';
import { FIELD_AND_PART, forwardReal, inverseReal } from '../../../compute/gpu/real-fft';
import { gridMaximum, total } from '../../../compute/gpu/sums';
import type { StepProgram } from '../spectral/gpu-stepper';
import type { SpectralGrid } from '../spectral/grid';
import { correlation } from './alloy';
import { each, floorAndRescale, fluxes, potentials } from './gpu-points';
import type { Alloy } from './schema';
import { densityRate, filterAt, type AlloyStepper, type Scheme } from './stepper';

const lengthOfWave = ({ wavenumbers: [kx, ky, kz] }: SpectralGrid, x: number, y: number, z: number): number =>
  Math.hypot(kx[x], ky[y], kz[z]);

function tablesOf(
  { grid, solute, alloy, scheme }: AlloyStepper,
  temperature: number,
): Record<string, FieldData> {
  const { components } = alloy;
  return {
    kernels: tabulate({ size: grid.size, components: components.length }, (x, y, z, c) =>
      correlation(components[c], temperature, lengthOfWave(grid, x, y, z)),
    ),
    rates: tabulate(
      { size: grid.size, components: 1 },
      (x, y, z) => densityRate(alloy, scheme, lengthOfWave(grid, x, y, z) ** 2) / grid.points,
    ),
    // k², the filter, then k along each axis.
    waves: tabulate({ size: solute.size, components: 5 }, (x, y, z, c) => {
      const length = lengthOfWave(solute, x, y, z);
      if (c < 2) return c === 0 ? length ** 2 : filterAt(scheme, length);
      const index = [x, y, z][c - 2];
      return 2 * index === solute.size[c - 2] ? 0 : solute.wavenumbers[c - 2][index];
    }),
    kappas: tabulate({ size: [components.length, 1, 1], components: 1 }, (i) => components[i].kappa),
  };
}

/**
 * For a body: this wave's place `ox`, `oy`, `oz` in the spectrum of the grid of `mx`, `my`, `mz` points, and `held`,
 * which is 1 if both grids hold it. The Nyquist wave of a coarser axis is not shared.
 */
const OTHER_GRID = `let held = 1 + 0 * x;${['x', 'y', 'z']
  .map(
    (a) => `
      let o${a} = ${a};
      if (2 * ${a} > n${a} - 0.5) o${a} = ${a} - n${a};
      if (Math.abs(m${a} - n${a}) > 0.5 && 2 * Math.abs(o${a}) > Math.min(m${a}, n${a}) - 0.5) held = 0 * x;
      o${a} = remainder(o${a} + m${a} * held, m${a}) * held;`,
  )
  .join('')}`;

function otherGrid({ size: [mx, my, mz], points }: SpectralGrid): Record<string, number> {
  return { mx, my, mz, overOther: 1 / points };
}

/** C_i∗n and the concentrations on the density's grid, and from them the spectra of the potentials. */
function evaluatePotentials(grid: SpectralGrid, solute: SpectralGrid, alloy: Alloy, exact: boolean): Pass[] {
  const count = alloy.components.length;
  const { size } = grid;
  return [
    ...forwardReal('spectrum', 'density', size, 1),
    ...forwardReal('spectra', 'concentrations', solute.size, count),
    {
      output: 'local',
      shape: { size, components: 2 * (2 * count - 1) },
      fields: { spectrum: 'spectrum', spectra: 'spectra', kernels: 'kernels' },
      numbers: { count, scale: 1 / grid.points, ...otherGrid(solute) },
      body: `${FIELD_AND_PART}
        if (field < count - 0.5) return scale * ${at('kernels', 'field')} * ${at('spectrum', 'part')};
        ${OTHER_GRID}
        return held * overOther * spectra[oz + mz * (c - 2 * count)][oy][ox];`,
    },
    ...inverseReal('local', size, 2 * count - 1),
    potentials(alloy, size, exact),
    ...forwardReal('potentials', 'potentials', size, exact ? 2 * count : count),
  ];
}

function stepDensity({ size }: SpectralGrid, count: number, exact: boolean): Pass[] {
  const symmetrised = (i: number): string =>
    ` - 0.5 * ${at('kernels', i)} * ${at('potentials', `c + ${2 * (count + i)}`)}`;
  return [
    {
      output: 'change',
      shape: { size, components: 2 },
      fields: { potentials: 'potentials', rates: 'rates', ...(exact && { kernels: 'kernels' }) },
      body: `return -${at('rates', 0)} * (${at('potentials', `c + ${2 * (count - 1)}`)}${each(exact ? count : 0, symmetrised, '')});`,
    },
    ...inverseReal('change', size, 1),
    {
      output: 'density',
      shape: { size, components: 1 },
      fields: { density: 'density', change: 'change' },
      body: `return ${at('density')} + ${at('change')};`,
    },
  ];
}

function stepConcentrations(
  grid: SpectralGrid,
  solute: SpectralGrid,
  alloy: Alloy,
  { step }: Scheme,
): Pass[] {
  const { size } = solute;
  const count = alloy.components.length;
  const [last, dimensions, scale] = [count - 1, grid.size[2] > 1 ? 3 : 2, 1 / solute.points];
  const divergence = (i: string | number): string =>
    each(
      dimensions,
      (axis) => `${at('waves', 2 + axis)} * ${at('slopes', `2 * (${i}) + ${2 * axis * last + 1} - part`)}`,
      ' + ',
    );
  return [
    {
      output: 'slopes',
      shape: { size, components: 2 * dimensions * last },
      fields: { potentials: 'potentials', spectra: 'spectra', waves: 'waves', kappas: 'kappas' },
      numbers: { last, scale, ...otherGrid(grid) },
      // Multiplying by ik takes each part from the other.
      body: `${FIELD_AND_PART}
        ${OTHER_GRID}
        const index = remainder(field, last);
        const own = 2 * index + 1 - part;
        const curved = kappas[0][0][index] * ${at('spectra', 'own')} - kappas[0][0][last] * ${at('spectra', '2 * last + 1 - part')};
        const mu = held * overOther * potentials[oz + mz * own][oy][ox] + scale * ${at('waves', 0)} * curved;
        return (2 * part - 1) * ${at('waves', '2 + quotient(field, last)')} * mu;`,
    },
    ...inverseReal('slopes', size, dimensions * last),
    ...fluxes(alloy, size, dimensions),
    ...gridMaximum('stiffness', 'stiffness', { size, components: 1 }),
    ...forwardReal('slopes', 'slopes', size, dimensions * last),
    {
      output: 'solute change',
      shape: { size, components: 2 * count },
      fields: { slopes: 'slopes', spectra: 'spectra', waves: 'waves', stiffness: 'stiffness' },
      numbers: { last, scale, timeStep: step },
      // The fluxes add up to zero, which gives the last.
      body: `${FIELD_AND_PART}
        let flow = 0 * x;
        if (field < last - 0.5) flow = ${divergence('field')};
        else flow = -(${each(last, divergence, ' + ')});
        const k2 = ${at('waves', 0)};
        const kept = ${at('waves', 1)};
        const rate = timeStep / (1 + timeStep * ${total('stiffness')} * k2 * k2);
        return scale * ((kept - 1) * ${at('spectra')} + kept * rate * (2 * part - 1) * flow);`,
    },
    ...inverseReal('solute change', size, count),
    floorAndRescale(count, size),
  ];
}

export function alloyProgram(stepper: AlloyStepper, temperature: number): StepProgram {
  const { grid, solute, alloy, scheme } = stepper;
  const exact = scheme.variation === 'exact';
  return {
    state: {
      density: { values: stepper.density },
      concentrations: { values: stepper.concentrations, grid: solute },
    },
    tables: tablesOf(stepper, temperature),
    step: [
      ...evaluatePotentials(grid, solute, alloy, exact),
      ...stepDensity(grid, alloy.components.length, exact),
      ...stepConcentrations(grid, solute, alloy, scheme),
    ],
  };
}
