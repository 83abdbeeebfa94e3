import type { z } from 'zod';
import {
  absolute,
  atLeast,
  atMost,
  once,
  relative,
  type Check,
  type Comparison,
} from '../../../declaration/check';
import { fittedExponent } from '../../../numerics/fit';
import { mean } from '../../../numerics/statistics';
import { lengthOf } from '../../../numerics/vector3';
import { simulate, type Simulation } from '../../../run/simulate';
import { elementRates, planeOf, ring, transportRows } from './loop';
import { dddMonopole } from './model';
import { pileUpTorques } from './pile-up';
import { AT_REST, COARSE_MESH, DENSE, paperWire, SPARSE } from './presets';
import { schema } from './schema';
import { setupOf } from './setup';

type Input = z.input<typeof schema>;

const [G, NU, B] = [48_000, 0.34, 0.2556];
const SEEDS = [1, 2, 3, 4, 5];
/** 528 bricks, a third of the paper's: the forty runs of the size effect then take minutes. */
const SWEEP_MESH = { core: 3, rings: 2, layers: 16 };

function loopRun(radius: number, monopoles: number, width: number, more: Input = {}): Promise<Simulation> {
  return simulate(dddMonopole, {
    geometry: { kind: 'infinite', radius, monopoles },
    material: { core: { kind: 'given', width } },
    loading: AT_REST,
    ...more,
  });
}

const sheared = (stress: number, duration: number, records: number): Input => ({
  loading: { kind: 'shear', stress, unit: 'MPa', duration },
  output: { records },
});

/** How far the torque is from the reciprocal theorem's, over what the plastic twist takes off it. */
function reciprocity(label: string, run: Simulation): Comparison[] {
  const [torque, reciprocal, plastic, open] = [
    'torque_MPa',
    'reciprocal_torque_MPa',
    'plastic_strain',
    'open_loops',
  ].map((name) => run.column('torsion', name));
  const misfits = torque.map(
    (value, row) => Math.abs(value - reciprocal[row]) / (((Math.PI / 16) * G * plastic[row]) / 100),
  );
  const exit = open.findIndex((count) => count > 0);
  const worst = (values: number[]): number => (values.length > 0 ? 100 * Math.max(...values) : NaN);
  return [
    atMost(`${label}, worst before a loop exits (%)`, 10, worst(misfits.slice(1, exit))),
    atMost(`${label}, worst after (%)`, 10, worst(exit > 0 ? misfits.slice(exit) : [])),
  ];
}

interface Strength {
  /** Of T/D³, over the realisations that reach the plastic strain. */
  mean: number;
  /** The same at the first loop. */
  first: number;
  description: string;
}

/** Runs are shared between checks. */
function strengths(series: typeof DENSE): (diameter: number) => Promise<Strength> {
  const found = series.diameters.map((diameter) =>
    once(async () => {
      const runs: Simulation['scalars'][] = [];
      for (const seed of SEEDS)
        runs.push((await simulate(dddMonopole, paperWire(series, diameter, seed, SWEEP_MESH))).scalars);
      const torques: (number | undefined)[] = runs.map((scalars) => scalars.flow_torque);
      const list = torques.map((torque) => torque?.toFixed(1) ?? 'not reached').join(', ');
      return {
        mean: mean(torques.filter((torque) => torque !== undefined)),
        first: mean(runs.map((scalars) => scalars.yield_torque)),
        description: `${diameter} nm (${list} MPa)`,
      };
    }),
  );
  return (diameter) => found[series.diameters.indexOf(diameter)]();
}

const [dense, sparse] = [DENSE, SPARSE].map(strengths);

async function strength(diameter: number, expected: number): Promise<Comparison> {
  const { mean, description } = await dense(diameter);
  return relative(`Mean T/D³ at ${description}`, expected, mean, 0.3);
}

/** The tolerance on the strength is that of the comparison with the paper. */
async function againstPileUps(diameter: number): Promise<Comparison[]> {
  const found = await dense(diameter);
  const estimates = SEEDS.map((seed) =>
    pileUpTorques(setupOf(schema.parse(paperWire(DENSE, diameter, seed, SWEEP_MESH))), DENSE.plasticStrain),
  );
  return [
    relative(
      `${diameter} nm, at the first loop (MPa)`,
      mean(estimates.map((each) => each.first)),
      found.first,
      0.02,
    ),
    relative(`${diameter} nm, at 0.2% (MPa)`, mean(estimates.map(({ flow }) => flow)), found.mean, 0.3),
  ];
}

async function exponent(
  strengthOf: typeof dense,
  diameters: number[],
  expected: number,
): Promise<Comparison> {
  const found: Strength[] = [];
  for (const diameter of diameters) found.push(await strengthOf(diameter));
  const label = `Exponent over ${found.map(({ description }) => description).join(', ')}`;
  return absolute(
    label,
    expected,
    fittedExponent(
      diameters,
      found.map(({ mean }) => mean),
    ),
    0.25,
  );
}

export const checks: Check[] = [
  {
    id: 'ddd-monopole.1',
    title: 'The self-stress of a resolved shear ring, by both forms of the force',
    tier: 'quick',
    async run() {
      const comparisons: Comparison[] = [];
      for (const selfForce of ['energy', 'stress'] as const) {
        const stresses = (await loopRun(150 * B, 1096, 2, { solver: { selfForce } })).column(
          'ring',
          'self_stress_MPa',
        );
        comparisons.push(
          relative(`Mean, from the ${selfForce} (MPa)`, 143.44, mean(stresses), 0.002),
          relative(`Edge, from the ${selfForce} (MPa)`, 104.41, stresses[0], 0.002),
          relative(`Screw, from the ${selfForce} (MPa)`, 182.46, stresses[1096 / 4], 0.002),
        );
      }
      return comparisons;
    },
  },
  {
    id: 'ddd-monopole.2',
    title: 'The mean self-stress against the radius',
    tier: 'quick',
    run: () =>
      Promise.all(
        [50, 100, 200].map(async (radius) => {
          const { scalars } = await loopRun(radius * B, Math.round((2 * Math.PI * radius) / 0.86), 2);
          return relative(
            `r = ${radius} b (MPa)`,
            (G * (2 - NU) * (Math.log(radius / 2) + 0.162)) / (8 * Math.PI * (1 - NU) * radius),
            scalars.self_stress,
            0.005,
          );
        }),
      ),
  },
  {
    id: 'ddd-monopole.3',
    title: 'A ring of ten monopoles',
    tier: 'quick',
    run: async () => [
      relative(
        '(13) alone, ε = 2b (MPa)',
        196.4,
        (await loopRun(15, 10, 2, { solver: { selfForce: 'stress' } })).scalars.self_stress,
        0.01,
      ),
      relative(
        'From the energy, ε = 4.82b (MPa)',
        289.6,
        (await loopRun(15, 10, 4.82)).scalars.self_stress,
        0.01,
      ),
    ],
  },
  {
    id: 'ddd-monopole.4',
    title: 'The stretch of ten monopoles under v = x',
    tier: 'quick',
    run() {
      const loop = ring(planeOf([0, 0, 0], [0, 0, 1], [1, 0, 0]), [0, 0, 0], 15, 10, [B, 0, 0]);
      const stretch = (corrected: boolean): number =>
        lengthOf(elementRates(transportRows(loop, corrected), loop.positions)[0]) /
        lengthOf(loop.elements[0]);
      return Promise.resolve([
        absolute('Uncorrected', 0.888, stretch(false), 0.002),
        absolute('Corrected', 1, stretch(true), 0.002),
      ]);
    },
  },
  {
    id: 'ddd-monopole.5',
    title: 'The growth of a resolved loop',
    tier: 'quick',
    async run() {
      const run = await loopRun(15, 160, 2, sheared(434.3, 1.8, 2));
      const [areas, along, across] = ['area_ratio', 'along_b', 'across_b'].map((name) =>
        run.column('growth', name),
      );
      return [
        relative('Area ratio at 0.9 ps', 1.58, areas[1], 0.03),
        relative('Area ratio at 1.8 ps', 2.5, areas[2], 0.03),
        atLeast('Extent along b over that across', 1.01, along[2] / across[2]),
      ];
    },
  },
  {
    id: 'ddd-monopole.6',
    title: 'The growth of a loop of ten monopoles',
    tier: 'quick',
    async run() {
      const ratioAt = async (stress: number): Promise<number> =>
        (await loopRun(15, 10, 4.82, sheared(stress, 3.6, 12))).scalars.area_ratio;
      return [
        relative('Area ratio at 3.6 ps', 3.87, await ratioAt(434.3), 0.05),
        atMost('The same at 232 MPa', 0.99, await ratioAt(232)),
      ];
    },
  },
  {
    id: 'ddd-monopole.7',
    title: 'The image stress on a loop in a free cube',
    tier: 'full',
    async run() {
      const { scalars } = await simulate(dddMonopole, {
        geometry: {
          kind: 'cube',
          side: 10_000 * Math.SQRT2 * B,
          radius: 4000 * Math.SQRT2 * B,
          monopoles: 30,
          mesh: { divisions: 16 },
        },
        material: { core: { kind: 'given', width: 100 } },
        loading: AT_REST,
      });
      return Object.entries({ centre: 2.9, edge: 4.92, screw: 3.06 }).map(([place, stress]) =>
        relative(`At the ${place} (MPa)`, stress, scalars[`image_stress_${place}`], 0.05),
      );
    },
  },
  {
    id: 'ddd-monopole.8',
    title: 'The torque of a wire without sources',
    tier: 'quick',
    async run() {
      const run = await simulate(dddMonopole, {
        geometry: { kind: 'wire', sources: { density: 0 }, mesh: COARSE_MESH },
        loading: { kind: 'torsion', maxStrain: 1 },
      });
      return [
        relative(
          'T/D³ at 1% (MPa)',
          (Math.PI / 16) * G * 0.01,
          run.column('torsion', 'torque_MPa').at(-1) ?? NaN,
          0.005,
        ),
      ];
    },
  },
  {
    id: 'ddd-monopole.9',
    title: 'The torque obeys the reciprocal theorem',
    tier: 'quick',
    run: async () =>
      reciprocity(
        '150 nm',
        await simulate(dddMonopole, {
          solver: { imageInterval: 10 },
          loading: { kind: 'torsion', plasticStrain: 0.05 },
        }),
      ),
  },
  {
    id: 'ddd-monopole.10',
    title: 'The strength of the thinnest and the thickest wire, on 528 bricks',
    tier: 'full',
    run: async () => [await strength(150, 250), await strength(1000, 60)],
  },
  {
    id: 'ddd-monopole.11',
    title: 'The size exponents at 6 × 10¹³ /m², on 528 bricks',
    tier: 'full',
    async run() {
      const [thin, thick] = [
        await exponent(dense, [150, 250, 500], -0.912),
        await exponent(dense, [500, 1000], -0.332),
      ];
      return [thin, thick, atLeast('The second less the first', 0, thick.measured - thin.measured)];
    },
  },
  {
    id: 'ddd-monopole.12',
    title: 'The size exponents at 10¹¹ /m², on 528 bricks',
    tier: 'full',
    run: async () => [
      await exponent(sparse, [1000, 3000, 5000], -0.247),
      await exponent(sparse, [5000, 10_000], 0.016),
    ],
  },
  {
    id: 'ddd-monopole.13',
    title: 'The thin wires against pile-ups worked by hand, from the same sources',
    tier: 'full',
    run: async () => [
      ...(await againstPileUps(150)),
      ...(await againstPileUps(250)),
      ...(await againstPileUps(500)),
    ],
  },
];
