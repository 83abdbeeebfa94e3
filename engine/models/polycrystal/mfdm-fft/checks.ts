import type { z } from 'zod';
import { ThreadPool } from '../../../compute/thread-pool';
import { quaternionAt, rotate } from '../../../crystal/orientation';
import { directionVector, planeNormal } from '../../../crystal/slip-systems';
import {
  absolute,
  atLeast,
  atMost,
  once,
  relative,
  type Check,
  type Comparison,
} from '../../../declaration/check';
import type { Vector3 } from '../../../declaration/outputs';
import { buildMicrostructure } from '../../../microstructure/build';
import { RealFft } from '../../../numerics/fft/real-fft';
import { maxNorm } from '../../../numerics/search';
import { simulate, type Simulation } from '../../../run/simulate';
import * as M from './layout';
import { mfdmFft } from './model';
import { MONOTONIC, polycrystal } from './presets';
import { channel, schema, SHEAR, type Variant } from './schema';
import { Transport } from './transport';

type Input = z.input<typeof schema>;

const FORWARD: Input = { loading: { segments: [{ ...SHEAR, strain: 0.004, steps: 40 }] } };

function only(...chosen: Variant[]): Input {
  return {
    variants: {
      local: false,
      energetic: false,
      dissipative: false,
      combined: false,
      ...Object.fromEntries(chosen.map((name) => [name, true])),
    },
  };
}

const reversed = once(() => simulate(mfdmFft, {}));
const forward = once(() => simulate(mfdmFft, FORWARD));

const curve = (run: Simulation, variant: Variant): number[] =>
  run.column('variants', `stress_${variant}_MPa`);
const final = (run: Simulation, variant: Variant): number => curve(run, variant).at(-1) ?? NaN;

/** The default laminate's two elastic voxels at each end, and the channel between them. */
const inChannel = (profile: number[]): number[] => profile.slice(2, -2);
const inWalls = (profile: number[]): number[] => [...profile.slice(0, 2), ...profile.slice(-2)];
const backStress = (run: Simulation, variant: Variant): number[] =>
  run.column('profiles', `back_stress_${variant}_MPa`);

const SIZE: Vector3 = [8, 8, 1];
const SPACING = 0.5;

/** The grid's fields, with the given ones set from functions of the voxel's indices. */
function transportWith(
  defectModulus: number,
  fields: Record<number, (i: number, j: number) => number>,
): Transport {
  const fft = new RealFft(new ThreadPool(1).createHeap('mfdm'), SIZE);
  const transport = new Transport(fft, [SPACING, SPACING, SPACING], defectModulus);
  for (const [field, value] of Object.entries(fields))
    for (let voxel = 0; voxel < 64; voxel++)
      transport.slice(Number(field))[fft.indexOf(voxel)] = value(voxel % 8, voxel >> 3);
  return transport;
}

export const checks: Check[] = [
  {
    id: 'mfdm-fft.1',
    title: "The channel's slip system lies along the shear",
    tier: 'quick',
    async run() {
      const orientation = quaternionAt(
        (await buildMicrostructure(schema.parse({}).geometry)).orientations,
        1,
      );
      const [b, n] = [directionVector([1, 0, -1]), planeNormal([1, 1, 1])].map((vector) =>
        rotate(orientation, vector),
      );
      const errors = b.flatMap((bi, i) => n.map((nj, j) => Math.abs(bi * nj) - (i === 0 && j === 2 ? 1 : 0)));
      return [absolute('Largest departure of b⊗n from ±e1⊗e3', 0, maxNorm(errors), 1e-4)];
    },
  },
  {
    id: 'mfdm-fft.2',
    title: 'The back stress of one Fourier mode',
    tier: 'quick',
    async run() {
      const [modulus, q1, q2] = [3, Math.PI / 2, Math.PI / 4];
      const mode = (i: number, j: number): number => Math.sin(q1 * i + q2 * j);
      const transport = transportWith(modulus, { [M.SLIP_FLOW]: mode });
      transport.advance();
      const error = (component: number, symbol: number): number =>
        maxNorm(
          transport
            .byVoxel(M.BACK_STRESS + component)
            .map((value, voxel) => value - ((modulus * symbol) / SPACING ** 2) * mode(voxel % 8, voxel >> 3)),
        );
      return [
        absolute('Error of B11', 0, error(0, 2 * (1 - Math.cos(q2))), 1e-10),
        absolute('Error of B12', 0, error(1, -Math.sin(q1) * Math.sin(q2)), 1e-10),
      ];
    },
  },
  {
    id: 'mfdm-fft.3',
    title: 'Filtered transport of one mode at a Courant number of 0.25',
    tier: 'quick',
    async run() {
      const wave = (_: number, j: number): number => Math.cos((Math.PI * j) / 4);
      // For α11 moving along e2, the only flux is (α × v)13 = α11 v2.
      const transport = transportWith(0, {
        [M.NYE]: wave,
        [M.FLUX + 2]: (i, j) => 0.25 * SPACING * wave(i, j),
      });
      transport.advance();
      const nye = transport.byVoxel(M.NYE);
      return [
        relative('Amplitude factor', 0.990286, Math.hypot(...nye) / Math.sqrt(32), 1e-6),
        atLeast('A quarter wave downstream, it has moved with v', 0.1, nye[2 * 8]),
      ];
    },
  },
  {
    id: 'mfdm-fft.4',
    title: 'The local model in reversed shear',
    tier: 'quick',
    async run() {
      const larger = await simulate(mfdmFft, { ...FORWARD, ...only('local'), geometry: channel(32, 4, 25) });
      return [
        relative('At +0.2%, MPa', 15.255, final(await forward(), 'local'), 3e-3),
        relative('At −0.2%, MPa', -15.91, final(await reversed(), 'local'), 3e-3),
        relative('At +0.2% in a cell 100 times larger, MPa', 15.255, final(larger, 'local'), 3e-3),
      ];
    },
  },
  {
    id: 'mfdm-fft.5',
    title: 'Back stress in the channel and the elastic layer',
    tier: 'quick',
    async run() {
      const run = await forward();
      return (
        [
          ['energetic', 7.96],
          ['combined', 7.62],
        ] as const
      ).flatMap(([variant, wall]) => [
        relative(
          `Peak in the channel, ${variant}, MPa`,
          6.2,
          Math.max(...inChannel(backStress(run, variant))),
          0.05,
        ),
        relative(
          `Peak in the elastic layer, ${variant}, MPa`,
          -wall,
          Math.min(...inWalls(backStress(run, variant))),
          0.05,
        ),
      ]);
    },
  },
  {
    id: 'mfdm-fft.6',
    title: 'The three non-local models in reversed shear',
    tier: 'quick',
    async run() {
      const run = await reversed();
      const expected = [
        ['energetic', 15.44, -16.09, 5e-3],
        ['dissipative', 17.24, -19.06, 0.02],
        ['combined', 17.83, -19.74, 0.02],
      ] as const;
      return expected.flatMap(([variant, there, back, tolerance]) => [
        relative(`${variant} at +0.2%, MPa`, there, curve(run, variant)[39], tolerance),
        relative(`${variant} at −0.2%, MPa`, back, final(run, variant), tolerance),
      ]);
    },
  },
  {
    id: 'mfdm-fft.7',
    title: 'Pile-ups of screw dislocations, and their reversal',
    tier: 'quick',
    async run() {
      const [there, back] = [await forward(), await reversed()].map((run) =>
        run.column('profiles', 'nye_11_energetic'),
      );
      const peak = maxNorm(there);
      const at = there.findIndex((value) => Math.abs(value) === peak);
      return [
        relative('Peak α11/b, 1/m²', 1.79e14, peak, 0.15),
        absolute(
          'Departure from antisymmetry, over the peak',
          0,
          maxNorm(there.map((value, i) => value + there[31 - i])) / peak,
          1e-3,
        ),
        atMost('α11 there after reversal, over the peak', -0.5, back[at] / there[at]),
        relative(
          'Peak back stress at −0.2%, MPa',
          -6.7,
          Math.min(...inChannel(backStress(await reversed(), 'energetic'))),
          0.05,
        ),
      ];
    },
  },
  {
    id: 'mfdm-fft.8',
    title: 'A channel ten times wider is weaker',
    tier: 'quick',
    async run() {
      const strengthAt = async (period: number): Promise<number> =>
        (await simulate(mfdmFft, { ...FORWARD, ...only('dissipative'), geometry: channel(32, 4, period) }))
          .scalars.peak_stress_dissipative;
      const [wide, narrow] = [await strengthAt(2.5), await strengthAt(0.25)];
      return [
        relative('At 2.5 µm, MPa', 15.58, wide, 0.01),
        relative('At 0.25 µm, MPa', 17.24, narrow, 0.01),
      ];
    },
  },
  {
    id: 'mfdm-fft.9',
    title: 'Monotonic shear to 1%',
    tier: 'full',
    async run() {
      const cases: [Variant, number, number, number?][] = [
        ['local', 0, 36.23],
        ['energetic', 0.25, 36.58],
        ['energetic', 0.5, 37.76, 0.004],
        ['dissipative', 0, 38.8],
        ['combined', 0.469, 41.23],
      ];
      const comparisons: Comparison[] = [];
      for (const [variant, defectLength, expected, timeStep] of cases) {
        const run = await simulate(mfdmFft, {
          ...MONOTONIC,
          ...only(variant),
          crystal: { defectLength },
          solver: { timeStep },
        });
        comparisons.push(
          relative(`${variant}, defect length ${defectLength}, MPa`, expected, final(run, variant), 0.015),
        );
      }
      const gaps = comparisons.slice(1).map(({ measured }, index) => measured - comparisons[index].measured);
      return [...comparisons, atLeast('Smallest rise from one to the next, MPa', 0, Math.min(...gaps))];
    },
  },
  {
    id: 'mfdm-fft.10',
    title: 'Tension and compression of 27 grains',
    tier: 'full',
    async run() {
      const run = await simulate(mfdmFft, polycrystal(16));
      const expected = [
        ['local', 6.53, -8.06],
        ['energetic', 6.78, -8.29],
        ['dissipative', 8.6, -10.76],
        ['combined', 8.85, -10.96],
      ] as const;
      return expected.flatMap(([variant, there, back]) => [
        relative(`${variant} at +0.2%, MPa`, there, curve(run, variant)[19], 0.02),
        relative(`${variant} at −0.08%, MPa`, back, final(run, variant), 0.02),
      ]);
    },
  },
];
