import { ThreadPool } from '../../../compute/thread-pool';
import { absolute, atLeast, atMost, relative, type Check, once } from '../../../declaration/check';
import type { Vector3 } from '../../../declaration/outputs';
import { inner } from '../../../numerics/matrix';
import { seededRandom } from '../../../numerics/random';
import { maxNorm } from '../../../numerics/search';
import { simulate } from '../../../run/simulate';
import type { Crystal } from './crystal';
import { vectorDensityCdd } from './model';
import { NO_REACTIONS, twoLoops } from './presets';
import { schema, type Input } from './schema';
import { createCrystal } from './solver';
import { FRAMES, JUNCTIONS, PAPER_SYSTEM } from './systems';

const crystalOf = (input: Input): Crystal => createCrystal(schema.parse(input), new ThreadPool(1));
const loops = once(() => simulate(vectorDensityCdd, twoLoops([20, 48, 18], 0.6, 1.1, 16)));

function relativeChange(before: Float64Array, after: Float64Array): number {
  return maxNorm(before.map((value, at) => value - after[at])) / maxNorm(before);
}

/** The content, centroid and variance along x of the paper's system. */
function moments(crystal: Crystal): number[] {
  const { lattice, density } = crystal;
  const sums = [0, 0, 0];
  for (let node = 0; node < lattice.nodes; node++) {
    const [x] = lattice.position(lattice.siteOf(node));
    for (const power of [0, 1, 2])
      sums[power] += density[crystal.vectorAt(PAPER_SYSTEM - 1, node)] * x ** power;
  }
  return [sums[0], sums[1] / sums[0], sums[2] / sums[0] - (sums[1] / sums[0]) ** 2];
}

export const checks: Check[] = [
  {
    id: 'vector-density-cdd.1',
    title: 'A wall moves and spreads as implicit Euler predicts',
    tier: 'quick',
    async run() {
      const crystal = crystalOf({
        mesh: { cells: [48, 2, 2] },
        initial: { kind: 'wall', deviation: 2 },
        loading: { kind: 'velocity' },
        solver: { tolerance: 1e-11 },
      });
      const before = moments(crystal);
      crystal.glide(crystal.measureDensity());
      for (let step = 0; step < 20; step++) crystal.transport(1.875e-9);
      const after = moments(crystal);
      return [
        relative('Content', before[0], after[0], 1e-4),
        relative('Shift of the centroid (µm)', 0.649519, after[1] - before[1], 1e-4),
        relative('Growth of the variance (µm²)', 0.0210938, after[2] - before[2], 1e-4),
      ];
    },
  },
  {
    id: 'vector-density-cdd.2',
    title: 'Two loops grow and merge',
    tier: 'full',
    async run() {
      const lengths = (await loops()).column('history', 'line_length');
      return [
        relative('Line length at step 4 (µm)', 10.37, lengths[4], 0.04),
        relative('Line length at step 16 (µm)', 14.36, lengths[16], 0.04),
      ];
    },
  },
  {
    id: 'vector-density-cdd.3',
    title: 'The consistency error grows with Algorithm 1 only',
    tier: 'full',
    async run() {
      const run = await loops();
      const [slip, density] = ['error_slip', 'error_density'].map((name) => run.column('history', name));
      return [
        atLeast('Algorithm 1 at step 16, against step 0', slip[0], slip[16]),
        atMost('Algorithm 2 at step 16, against step 0', density[0], density[16]),
        atLeast('Final ratio', 1.7, slip[16] / density[16]),
      ];
    },
  },
  {
    id: 'vector-density-cdd.4',
    title: 'The stress of a wave of slip',
    tier: 'quick',
    async run() {
      // prettier-ignore
      const waves: [Vector3, number][] = [[[1, 0, 0], -0.333], [[0, 1, 0], 0], [[1, 1, 1], -0.685]];
      return waves.flatMap(([indices, expected]) => {
        const crystal = crystalOf({
          mesh: { cells: [32, 32, 24] },
          material: { poissonRatio: 0.34 },
          initial: { kind: 'wave', indices },
        });
        const { resolved, slip, constants } = crystal;
        return (['slip', 'density'] as const).map((update, index) => {
          crystal.equilibrate(0, update);
          const ratio = inner(resolved, slip) / inner(slip, slip) / constants.mu;
          return absolute(`τ/μγ of (${indices.join(', ')}), Algorithm ${index + 1}`, expected, ratio, 0.03);
        });
      });
    },
  },
  {
    id: 'vector-density-cdd.5',
    title: 'The compatible part causes no stress',
    tier: 'quick',
    async run() {
      const { elasticity, heap, slip, density } = crystalOf({});
      elasticity.solve('density', slip, density);
      const before = elasticity.stress.slice();
      const random = seededRandom(1);
      const gauge = heap.float64(Array.from({ length: 3 * elasticity.length }, () => 1e-2 * random()));
      elasticity.solve('density', slip, density, elasticity.forward(gauge));
      return [absolute('Relative change of the stress', 0, relativeChange(before, elasticity.stress), 1e-6)];
    },
  },
  {
    id: 'vector-density-cdd.6',
    title: 'Uniform densities in tension',
    tier: 'quick',
    async run() {
      const input: Input = {
        mesh: { cells: [2, 2, 2] },
        initial: { kind: 'uniform' },
        reactions: NO_REACTIONS,
        loading: { kind: 'strain-rate', rate: 20, strain: 9e-5, steps: 5000 },
        output: { stepsPerRow: 20 },
      };
      const run = await simulate(vectorDensityCdd, input);
      const [strain, stress] = ['strain', 'stress'].map((name) => run.column('stress-strain', name)[0]);
      const crystal = crystalOf(input);
      crystal.equilibrate(20);
      const overstress = crystal.glide(crystal.measureDensity()) / crystal.constants.mobility;
      const active = FRAMES.filter((_, system) => crystal.velocity[crystal.vectorAt(system, 0) + 2] !== 0);
      return [
        relative('Elastic slope (GPa)', 189, stress / strain / 1e3, 0.005),
        relative('τ_p (MPa)', 3.5, 20 / Math.sqrt(6) - 3 - overstress, 0.005),
        relative('Flow stress (MPa)', 15.93, run.scalars.stress, 0.005),
        absolute('Active systems', 8, active.length, 0),
      ];
    },
  },
  {
    id: 'vector-density-cdd.7',
    title: 'Reactions conserve the Nye tensor',
    tier: 'quick',
    async run() {
      const crystal = crystalOf({ mesh: { cells: [4, 4, 4] }, initial: { kind: 'uniform' } });
      const random = seededRandom(2);
      for (const array of [crystal.density, crystal.resolved]) array.set(array.map(() => 2 * random() - 1));
      const nye = (): Float64Array => crystal.elasticity.tensorOf('density', crystal.density).slice();
      const [alpha, density] = [nye(), crystal.density.slice()];
      crystal.react(1e-6);
      return [
        absolute('Relative change of α', 0, relativeChange(alpha, nye()), 1e-12),
        atLeast('Relative change of the densities', 0.1, relativeChange(density, crystal.density)),
        ...Object.entries({ lomer: 2, hirth: 2, glissile: 4 }).map(([kind, count]) =>
          absolute(
            `Systems with ${count} ${kind} partners`,
            12,
            JUNCTIONS.filter((row) => row.filter((found) => found === kind).length === count).length,
            0,
          ),
        ),
      ];
    },
  },
  {
    id: 'vector-density-cdd.8',
    title: 'A bulk run stays bounded and consistent',
    tier: 'full',
    async run() {
      const run = await simulate(vectorDensityCdd, { loading: { kind: 'strain-rate', steps: 2000 } });
      const stresses = run.column('stress-strain', 'stress');
      const errors = run.column('history', 'error_density').slice(-stresses.length - 1);
      const { strain, plastic_strain: plastic } = run.scalars;
      return [
        atMost('Largest stress, against half the elastic one (MPa)', 189e3 * strain * 0.5, maxNorm(stresses)),
        atMost('Largest error of Algorithm 2 over its relaxed value', 2, Math.max(...errors) / errors[0]),
        atLeast('Plastic share of the strain', 0.5, plastic / strain),
      ];
    },
  },
];
