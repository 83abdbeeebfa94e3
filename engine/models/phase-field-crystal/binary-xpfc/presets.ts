import type { z } from 'zod';
import type { Preset } from '../../../declaration/model';
import type { schema } from './schema';

export type Input = z.input<typeof schema>;

/** Four atoms of α and five of β fit across it. */
const WIDE = { columns: 512, rows: 48, spacing: 4.625 / 48 };
const COLD = { temperature: 0.15, pressure: 0.01 };

/** α and β in the lengths that give the mean composition. */
function twoSolids(mean: number): NonNullable<Input['channel']>['slabs'] {
  return [
    { phase: 'alpha', composition: 0.05, share: 0.95 - mean },
    { phase: 'beta', composition: 0.95, share: mean - 0.05 },
  ];
}

/** A hold, then a ramp to each pressure and a hold there. */
function pressures(duration: number, ...targets: number[]): Input['task'] {
  return {
    type: 'dynamics',
    stages: [{ duration }, ...targets.flatMap((pressure) => [{ duration, pressure }, { duration }])],
  };
}

export const PREMELTING: Input = {
  channel: { ...WIDE, slabs: twoSolids(0.5) },
  state: COLD,
  task: pressures(300, 0.03, 0.01),
  output: { rows: 15 },
};

export const STABILITY: Input = {
  channel: { ...WIDE, slabs: twoSolids(0.3) },
  state: COLD,
  task: pressures(600, 0.0025, 0.04),
  output: { rows: 15 },
};

const HOST = (4 * Math.PI) / Math.sqrt(3);

export const STRAINED: Input = {
  channel: { columns: 256, rows: 96, spacing: 0.1, atomsAcross: 10, slabs: twoSolids(0.4) },
  alloy: { alpha: { peaks: [{ wavenumber: HOST }] }, beta: { peaks: [{ wavenumber: 1.1 * HOST }] } },
  state: { temperature: 0.13, pressure: 0.005 },
  task: pressures(600, 0.01),
  // The effect needs both lattices strained in both directions.
  barostat: { cell: 'isotropic' },
  output: { rows: 15 },
};

/** The alloy of the paper's figure 10. */
export const DILUTE = {
  alloy: {
    alpha: { peaks: [{ wavenumber: HOST, width: 0.6 }] },
    beta: { peaks: [{ wavenumber: 2 * Math.PI }] },
    wellDepth: 1,
    mobilityA: 1,
    mobilityB: 1,
  },
  state: { temperature: 0.1, pressure: 0.05 },
} satisfies Input;

export const DRAG: Input = {
  ...DILUTE,
  channel: {
    columns: 384,
    rows: 64,
    spacing: 0.125,
    atomsAcross: 8,
    liquidEnds: 0.05,
    slabs: [
      { composition: 0.05, share: 0.35 },
      { composition: 0.05, share: 0.65, angle: 12 },
    ],
  },
  task: { type: 'dynamics', stages: [{ duration: 100, longWaves: true }, { duration: 2000 }] },
  barostat: { mobility: 0.005 },
  solver: { step: 1 },
  output: { rows: 20 },
};

export const presets: Preset<Input>[] = [
  {
    name: 'premelting',
    title: 'Premelting under pressure',
    description: 'A liquid film between α and β narrows as the pressure is tripled, and returns.',
    parameters: PREMELTING,
  },
  {
    name: 'coexistence',
    title: 'Dynamics against the diagram',
    description: 'A slab of α and its liquid settle at the compositions and densities of the phase diagram.',
    parameters: {},
  },
  {
    name: 'isobaric-diagram',
    title: 'Temperature against composition',
    description: 'The eutectic diagram at a pressure of 0.01.',
    parameters: { task: { type: 'diagram' } },
  },
  {
    name: 'isothermal-diagram',
    title: 'Pressure against composition',
    description: 'The same alloy at a temperature of 0.15.',
    parameters: { state: COLD, task: { type: 'diagram', axis: 'pressure', from: 0.0005, to: 0.0125 } },
  },
  {
    name: 'reprecipitation',
    title: 'Melting and reprecipitation',
    description: 'β melts when the pressure falls below the eutectic one, and returns under compression.',
    parameters: STABILITY,
  },
  {
    name: 'strain-driven',
    title: 'A boundary moved by pressure',
    description: 'Compression shifts the boundary between two solids whose lattices differ by 10%.',
    parameters: STRAINED,
  },
  {
    name: 'solute-drag',
    title: 'Solute drag',
    description:
      'An unstrained grain consumes a strained one, and solute follows the boundary. The angle, strain and liquid ends are project choices.',
    parameters: DRAG,
  },
];
