import { ThreadPool } from '../../../compute/thread-pool';
import { absolute, atLeast, atMost, relative, type Check, type Comparison } from '../../../declaration/check';
import { interpolate, maxNorm } from '../../../numerics/search';
import { simulate, type Simulation } from '../../../run/simulate';
import { Spectra } from './box';
import { coexistence } from './coexistence';
import { freeEnergyOf } from './free-energy';
import { hydrodynamicFreezing } from './model';
import { cdftFreezing, refinement, shearedCrystal, type Input } from './presets';

const run = (parameters: Input, ...fields: string[]): Promise<Simulation> =>
  simulate(hydrodynamicFreezing, parameters, { fields });
const history = (simulation: Simulation, name: string): number[] => simulation.column('history', name);
const valueAt = (simulation: Simulation, name: string, time: number): number =>
  interpolate(history(simulation, 'time'), history(simulation, name), time);

/** A tumbling crystal gains and loses a few atoms with each sixth of a turn, which takes about 1200 in fast shear. */
function meanAtoms(simulation: Simulation, from: number, to: number): number {
  const times = history(simulation, 'time');
  const atoms = history(simulation, 'atoms').filter((_, row) => times[row] > from && times[row] <= to);
  return atoms.reduce((a, b) => a + b) / atoms.length;
}

/** ln(g)/s of a small wave, over the last fifth of a run that outlasts the fast mode. */
async function growthRate(parameters: Input, step: number, endTime: number): Promise<number> {
  const wave = await run({ ...parameters, solver: { step, endTime, tolerance: 1e-13 }, output: { rows: 5 } });
  const [before, after] = history(wave, 'density_deviation').slice(-2);
  return Math.log(after / before) / (endTime / 5);
}

function cauchyErrors(study: Simulation, density: number[], u: number[]): Comparison[] {
  return Object.entries({ density, u }).flatMap(([name, expected]) =>
    expected.map((value, index) =>
      relative(
        `Error of ${name}, ${16 * 2 ** index}² against the next`,
        value,
        study.column('refinement', `error_${name}`)[index],
        5e-3,
      ),
    ),
  );
}

const PFC_ERRORS = { density: [2.2543e-2, 1.0866e-2, 3.2041e-3], u: [9.686e-3, 2.4768e-3, 6.212e-4] };
let pfcStudy: Promise<Simulation> | undefined;
const quickStudy = (): Promise<Simulation> => (pfcStudy ??= run(refinement('pfc', [16, 32, 64])));

function risesAndFalls(label: string, values: number[]): Comparison {
  // The noise relaxes at once, so the burst of freezing is looked for after the first tenth.
  const later = values.slice(values.length / 10);
  const peak = later.indexOf(Math.max(...later));
  return atLeast(
    `${label}: peak of the kinetic energy over its lows on both sides`,
    2,
    later[peak] / Math.max(Math.min(...later.slice(0, peak + 1)), Math.min(...later.slice(peak))),
  );
}

export const checks: Check[] = [
  {
    id: 'hydrodynamic-freezing.1',
    title: 'Growth of one wave in the phase-field crystal',
    tier: 'quick',
    async run() {
      const wave: Input = { box: { cells: 64 }, initial: { type: 'wave' } };
      return [
        relative('s = 0.01', 8.7711e-3, await growthRate(wave, 0.01, 12), 2e-3),
        relative('s = 0.5', 4.7699e-3, await growthRate(wave, 0.5, 40), 2e-3),
      ];
    },
  },
  {
    id: 'hydrodynamic-freezing.2',
    title: 'Growth of one wave in the density functional',
    tier: 'quick',
    async run() {
      const wave = (amplitude: number): Input => ({
        box: { cells: 64, width: 17 },
        initial: { type: 'wave', density: 0.33 },
        energy: { type: 'cdft', amplitude },
      });
      const spectra = new Spectra(new ThreadPool(1).createHeap('freezing'), {
        nx: 64,
        ny: 64,
        spacing: 17 / 64,
        walls: false,
      });
      return [
        relative('B = 1', -0.10987, await growthRate(wave(1), 0.02, 2), 2e-3),
        relative('B = 3.75', 0.014805, await growthRate(wave(3.75), 0.02, 2), 2e-3),
        relative(
          'jₑ for B = 1',
          2.5129,
          freeEnergyOf({ type: 'cdft', width: 2.362, amplitude: 1 }, spectra).linear / 2,
          2e-3,
        ),
      ];
    },
  },
  {
    id: 'hydrodynamic-freezing.3',
    title: 'A shear wave is carried downstream as it decays',
    tier: 'quick',
    async run() {
      const initial = {
        type: 'wave',
        density: 1,
        wavesX: 1,
        wavesY: 0,
        amplitude: 0,
        shear: 1e-6,
        drift: 0.5,
      } as const;
      const { fields } = await run(
        {
          initial,
          energy: { type: 'pfc', undercooling: -0.5 },
          solver: { step: 0.05, endTime: 10, tolerance: 1e-15 },
        },
        'velocity',
      );
      const [cosine, sine] = [fields.velocity[1], fields.velocity[3 * 8 + 1]];
      return [
        relative('Amplitude', 0.464775e-6, Math.hypot(cosine, sine), 1e-4),
        relative('Phase', 0.977322, Math.atan2(sine, cosine), 1e-4),
      ];
    },
  },
  {
    id: 'hydrodynamic-freezing.4',
    title: 'Second order for the phase-field crystal, to 64²',
    tier: 'quick',
    run: async () =>
      cauchyErrors(await quickStudy(), PFC_ERRORS.density.slice(0, 2), PFC_ERRORS.u.slice(0, 2)),
  },
  {
    id: 'hydrodynamic-freezing.4-fine',
    title: 'The same to 128²',
    tier: 'full',
    run: async () =>
      cauchyErrors(await run(refinement('pfc', [16, 32, 64, 128])), PFC_ERRORS.density, PFC_ERRORS.u),
  },
  {
    id: 'hydrodynamic-freezing.5',
    title: 'Second order for the density functional',
    tier: 'quick',
    run: async () =>
      cauchyErrors(await run(refinement('cdft', [16, 32, 64])), [0.12195, 0.026649], [0.04355, 0.011133]),
  },
  {
    id: 'hydrodynamic-freezing.6',
    title: 'Energies of the convergence test on 64²',
    tier: 'quick',
    async run() {
      const study = await quickStudy();
      return [
        absolute('Final free energy', 6.878601, study.scalars.free_energy, 1e-5),
        absolute(
          'Initial free energy',
          6.995633,
          history(study, 'free_energy')[history(study, 'cells').indexOf(64)],
          1e-5,
        ),
        absolute('Final kinetic energy', 0.015307, study.scalars.kinetic_energy, 1e-5),
      ];
    },
  },
  {
    id: 'hydrodynamic-freezing.7',
    title: 'The energy falls and mass is kept for any step',
    tier: 'quick',
    async run() {
      const comparisons: Comparison[] = [];
      for (const [step, expected] of [
        [0.01, 6.995817],
        [1, 6.850851],
        [10, 6.83943],
        [100, 6.839764],
      ]) {
        const steps = await run({
          initial: { type: 'smooth' },
          solver: { step, endTime: 20 * step, tolerance: 1e-11 },
        });
        const [energy, mass] = [history(steps, 'total_energy'), history(steps, 'mass')];
        comparisons.push(
          absolute(`Final energy, s = ${step}`, expected, energy[20], 1e-5),
          atMost(
            'Largest change of the energy in a step',
            0,
            Math.max(...energy.slice(1).map((value, index) => value - energy[index])),
          ),
          relative('Mass', mass[0], mass[20], 1e-9),
        );
      }
      return comparisons;
    },
  },
  {
    id: 'hydrodynamic-freezing.8',
    title: 'Multigrid cycles do not grow with the grid',
    tier: 'quick',
    async run() {
      const cycles = async (cells: number): Promise<number> => {
        const solver = { step: 0.1, endTime: 0.1, tolerance: 1e-10, method: { type: 'multigrid' as const } };
        return (await run({ ...cdftFreezing(cells, 0.1), solver })).column('convergence', 'iterations')[0];
      };
      const [coarse, fine] = [await cycles(64), await cycles(128)];
      return [
        atMost('Cycles on 128²', 20, fine),
        atMost('Cycles on 64²', 20, coarse),
        atMost('Their difference', 3, Math.abs(fine - coarse)),
      ];
    },
  },
  {
    id: 'hydrodynamic-freezing.9',
    title: 'Coexistence in the one-mode approximation',
    tier: 'quick',
    run: async () => [
      absolute('Liquid', 0.72958, coexistence(0.4).liquid, 3e-5),
      absolute('Solid', 0.90073, coexistence(0.4).solid, 3e-5),
    ],
  },
  {
    id: 'hydrodynamic-freezing.10',
    title: 'Both liquids freeze',
    tier: 'full',
    async run() {
      const [pfc, cdft] = [await run({}), await run(cdftFreezing(64, 800))];
      return [
        atLeast(
          'Phase-field crystal: range of the density',
          0.4,
          pfc.scalars.highest_density - pfc.scalars.lowest_density,
        ),
        risesAndFalls('Phase-field crystal', history(pfc, 'kinetic_energy')),
        atLeast('Density functional: highest density', 8, cdft.scalars.highest_density),
        atMost('Density functional: lowest density', 0.01, cdft.scalars.lowest_density),
        atLeast('It stays positive', Number.MIN_VALUE, cdft.scalars.lowest_density),
        risesAndFalls('Density functional', history(cdft, 'kinetic_energy')),
      ];
    },
  },
  {
    id: 'hydrodynamic-freezing.11',
    title: 'Couette flow between moving walls',
    tier: 'quick',
    async run() {
      const box = {
        cells: 16,
        width: 16,
        walls: { type: 'walls' as const, topSpeed: 0.1, bottomSpeed: -0.1 },
      };
      const liquid: Input = {
        box,
        initial: { type: 'noise', density: 1, noise: 0 },
        energy: { type: 'pfc', undercooling: -0.5 },
      };
      const { fields } = await run(
        { ...liquid, solver: { step: 0.2, endTime: 100, tolerance: 1e-11 } },
        'velocity',
      );
      const errors = Array.from(
        { length: 256 },
        (_, cell) => fields.velocity[3 * cell] - (0.2 * ((cell >> 4) + 0.5)) / 16 + 0.1,
      );
      return [absolute('Largest departure from the straight profile', 0, maxNorm(errors), 1e-6)];
    },
  },
  {
    id: 'hydrodynamic-freezing.12',
    title: 'A small crystal tumbles in shear',
    tier: 'full',
    async run() {
      const shear = await run(shearedCrystal(64, 5, 0.1, 150, 450));
      return [
        relative(
          'Rate of turning',
          -8.5e-4,
          (valueAt(shear, 'angle', 450) - valueAt(shear, 'angle', 250)) / 200,
          0.1,
        ),
        atLeast('Atoms at the end', 7, shear.scalars.atoms),
      ];
    },
  },
  {
    id: 'hydrodynamic-freezing.13',
    title: "The paper's crystal in slow and fast shear, with five times its step and a shorter anneal",
    tier: 'full',
    async run() {
      const fast = await run(shearedCrystal(256, 13, 0.5, 200, 14_200));
      const slow = await run(shearedCrystal(256, 13, 0.1, 200, 1700));
      const annealed = valueAt(slow, 'atoms', 200);
      return [
        relative(
          'Slow shear: atoms at the end, against those after annealing',
          annealed,
          slow.scalars.atoms,
          0.05,
        ),
        atMost('Slow shear: angle turned, rad', -0.05, slow.scalars.angle),
        atMost('Fast shear: atoms at the end', 0.95 * annealed, fast.scalars.atoms),
        atLeast('Fast shear: a crystal remains', 7, fast.scalars.atoms),
        relative(
          'Fast shear: mean atoms over the last 2000, against the 2000 before',
          meanAtoms(fast, 10_200, 12_200),
          meanAtoms(fast, 12_200, 14_200),
          0.05,
        ),
      ];
    },
  },
];
