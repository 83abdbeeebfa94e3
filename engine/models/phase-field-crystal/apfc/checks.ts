import type { z } from 'zod';
import { ThreadPool } from '../../../compute/thread-pool';
import { absolute, atLeast, atMost, relative, type Check, type Comparison } from '../../../declaration/check';
import type { Vector3 } from '../../../declaration/outputs';
import { fittedExponent } from '../../../numerics/fit';
import { seededRandom } from '../../../numerics/random';
import { validate } from '../../../project/validation';
import { simulate, type Simulation } from '../../../run/simulate';
import { secondsPerStep } from '../timing';
import { apfc } from './model';
import { setUp } from './plan';
import { decayStudy, networks } from './presets';
import { schema } from './schema';
import { AmplitudeEvolution } from './solver';

type Input = z.input<typeof schema>;

export function amplitudeEvolution(input: Input): AmplitudeEvolution {
  return new AmplitudeEvolution(
    new ThreadPool(1),
    setUp(validate(schema, { ...input, output: { ...input.output, refinement: 1 } })),
  );
}

const run = (input: Input): Promise<Simulation> =>
  simulate(apfc, { ...input, output: { records: 1, ...input.output, refinement: 1 } });

const LATTICES = ['triangular', 'bcc'] as const;

async function bulk(): Promise<Comparison[]> {
  const comparisons: Comparison[] = [];
  // prettier-ignore
  const cases = [['triangular', 1 / 2, 0.1774597], ['bcc', 1 / 2, 0.122444], ['triangular', 1 / 3, 0.0877485], ['bcc', 1 / 3, 0.0697817]] as const;
  for (const [lattice, tau, expected] of cases) {
    const { scalars } = await run({
      geometry: { start: 'crystal', box: [4, 4], depth: 4, scale: 1.2 },
      material: { lattice, tau },
    });
    const measured = Math.sqrt(scalars.peak_order / (lattice === 'bcc' ? 12 : 6));
    comparisons.push(absolute(`φ₀, ${lattice}, τ = ${tau.toFixed(3)}`, expected, measured, 1e-6));
  }
  return comparisons;
}

async function variation(): Promise<Comparison[]> {
  return LATTICES.map((lattice) => {
    const evolution = amplitudeEvolution({
      geometry: { start: 'crystal', box: [32, 24], depth: 16 },
      material: { lattice },
      solver: { spacing: 4 },
    });
    const { grid, fields, parts } = evolution.amplitudes;
    const random = seededRandom(7);
    const [state, change] = [0, 1].map(() => fields.map(() => 0.4 * random() - 0.2));
    const energyAt = (size: number): number => {
      fields.set(state.map((value, at) => value + size * change[at]));
      return evolution.evaluate().free_energy;
    };
    const difference = (energyAt(1e-5) - energyAt(-1e-5)) / 2e-5;
    energyAt(0);
    const products = parts.map((_, index) => {
      const [a, b] = [grid.part(change, index), grid.part(evolution.variation, index)];
      return 2 * grid.mean((at) => a[at] * b[at]);
    });
    return relative(
      `slope of F, ${lattice}`,
      difference,
      products.reduce((a, b) => a + b),
      1e-7,
    );
  });
}

async function elasticity(): Promise<Comparison[]> {
  const STRAIN = 1e-3;
  return LATTICES.flatMap((lattice) => {
    const displaced = (gradient: Vector3): AmplitudeEvolution =>
      amplitudeEvolution({
        geometry: { start: 'crystal', box: [256, 8], depth: 8, gradient },
        material: { lattice },
        solver: { spacing: 4 },
      });
    const [perfect, stretched, sheared] = [
      displaced([0, 0, 0]),
      displaced([STRAIN, 0, 0]),
      displaced([0, STRAIN, 0]),
    ];
    const unit = (0.98 * perfect.amplitudes.bulkOrder) / perfect.amplitudes.parts.length;
    const modulus = (evolution: AmplitudeEvolution): number =>
      (4 * (evolution.evaluate().free_energy - perfect.evaluate().free_energy)) / STRAIN ** 2 / unit;
    return [
      relative(`C₁₁, ${lattice}`, lattice === 'bcc' ? 8 : 9, modulus(stretched), 0.01),
      relative(`C₄₄, ${lattice}`, lattice === 'bcc' ? 4 : 3, modulus(sheared), 0.01),
      relative(`ε_xx, ${lattice}`, STRAIN, stretched.field('strain')[0], 0.01),
      relative(`ε_xy, ${lattice}`, STRAIN / 2, sheared.field('strain')[5], 0.01),
    ];
  });
}

async function earlyLayers(): Promise<Comparison[]> {
  const evolution = amplitudeEvolution({ time: { step: 0.1 } });
  let rise = -Infinity;
  // Every step while the cores form, then every tenth.
  for (let done = 0, before = evolution.evaluate().free_energy; done < 1000;) {
    const steps = done < 50 ? 1 : 10;
    await evolution.advance(steps);
    const energy = evolution.evaluate().free_energy;
    [rise, before, done] = [Math.max(rise, energy - before), energy, done + steps];
  }
  const measured = evolution.measure(false);
  return [
    absolute('free energy', -1.679329e-3, measured.free_energy, 2e-8),
    atMost('largest rise of the free energy', 0, rise),
    absolute('mean A² over its bulk value', 0.9696, measured.mean_order, 5e-4),
    absolute('cores', 4, measured.dislocations, 0),
  ];
}

let relaxed: Promise<Simulation> | undefined;
const relaxedLayers = (): Promise<Simulation> => (relaxed ??= run({}));

function middlePlane(
  { scalars }: Simulation,
  energy: number,
  tolerance: number,
  parallel: number,
  normal: number,
): Comparison[] {
  return [
    absolute('free energy', energy, scalars.free_energy, tolerance),
    relative('middle strain along the layers', parallel, scalars.middle_strain_parallel, 0.001),
    relative('middle strain across the layers', normal, scalars.middle_strain_normal, 0.02),
  ];
}

async function melting(): Promise<Comparison[]> {
  const { scalars, warnings } = await run({ material: { tau: 1 / 3 }, time: { end: 12_000, step: 2 } });
  const warned = warnings.filter((warning) => warning.includes('will melt')).length;
  return [atMost('peak of A²', 1e-6, scalars.peak_order), atLeast('warnings of melting', 1, warned)];
}

async function farField(): Promise<Comparison[]> {
  const { scalars } = await run(decayStudy('triangular', 640, 768, 1000));
  return [
    absolute('exponent of ε_xx', -1, scalars.decay_exponent, 0.15),
    absolute('exponent of the gap to elasticity', -2, scalars.gap_decay_exponent, 0.3),
  ];
}

async function bccSlab(): Promise<Comparison[]> {
  const slab = await run({
    geometry: { start: 'layers', side: 60 * Math.PI, slab: true },
    material: { lattice: 'bcc' },
    time: { end: 1000 },
    solver: { points: [64, 1, 64] },
  });
  return middlePlane(slab, -2.602121e-3, 5e-8, 0.04714, -0.0205);
}

async function bccNetworks(): Promise<Comparison[]> {
  const evolution = amplitudeEvolution(networks(48, 300));
  await evolution.advance(300);
  const measured = evolution.measure(false);
  const lines = [0, 1].flatMap((axis) =>
    ['lower', 'upper'].map((side, half) => {
      const found = evolution
        .piercings(axis, 0)
        .filter(({ position }) => Math.floor(position[2] / (30 * Math.PI)) === half);
      return absolute(`lines along ${'xy'[axis]} in the ${side} interface`, 2, found.length, 0);
    }),
  );
  return [
    absolute('free energy', -2.35632e-3, measured.free_energy, 2e-7),
    absolute('defect fraction', 0.035, measured.defect_fraction, 0.004),
    ...lines,
  ];
}

/** The exponent p of time ∝ pointsᵖ, from 256² to 1024². */
export async function costExponent(): Promise<number> {
  const sides = [256, 512, 1024];
  const seconds: number[] = [];
  for (const side of sides)
    seconds.push(await secondsPerStep(amplitudeEvolution({ solver: { points: [side, side, 1] } })));
  return fittedExponent(
    sides.map((side) => side * side),
    seconds,
  );
}

export const checks: Check[] = [
  { id: 'apfc.1', title: 'Amplitudes of the perfect crystals', tier: 'quick', run: bulk },
  { id: 'apfc.2', title: 'The forces are the variation of the energy', tier: 'quick', run: variation },
  { id: 'apfc.3', title: 'Elastic constants, and the sign of the strain', tier: 'quick', run: elasticity },
  { id: 'apfc.4', title: 'Four cores form in the layers', tier: 'quick', run: earlyLayers },
  {
    id: 'apfc.5',
    title: 'The relaxed layers',
    tier: 'quick',
    run: async () => middlePlane(await relaxedLayers(), -1.691796e-3, 2e-8, 0.028868, -0.00938),
  },
  {
    id: 'apfc.6',
    title: 'The strain away from the cores follows elasticity',
    tier: 'quick',
    run: async () => [atMost('relative gap', 0.1, (await relaxedLayers()).scalars.elasticity_gap)],
  },
  { id: 'apfc.7', title: "The paper's τ melts the triangular crystal", tier: 'full', run: melting },
  { id: 'apfc.8', title: 'Far-field decay in the triangular lattice', tier: 'full', run: farField },
  { id: 'apfc.9', title: 'A BCC slab', tier: 'quick', run: bccSlab },
  { id: 'apfc.10', title: 'BCC misfit networks', tier: 'full', run: bccNetworks },
  {
    id: 'apfc.11',
    title: 'Far-field decay in BCC',
    tier: 'full',
    run: async () => [
      absolute(
        'exponent of the shear',
        -1,
        (await run(decayStudy('bcc', 640, 512, 1000))).scalars.decay_exponent,
        0.2,
      ),
    ],
  },
  {
    id: 'apfc.12',
    title: 'Cost against grid size',
    tier: 'full',
    run: async () => [atMost('exponent', 1.3, await costExponent())],
  },
];
