import { ThreadPool } from '../../../compute/thread-pool';
import { absolute, atLeast, atMost, relative, type Check } from '../../../declaration/check';
import { seededRandom } from '../../../numerics/random';
import { maxNorm } from '../../../numerics/search';
import { simulate, type Simulation } from '../../../run/simulate';
import { Channel, type Move } from './channel';
import { tieLines } from './diagram';
import * as X from './layout';
import { bulkState, type Thermodynamics } from './mode-expansion';
import { binaryXpfc } from './model';
import { DILUTE, DRAG, PREMELTING, STABILITY, STRAINED, type Input } from './presets';
import { schema } from './schema';

const run = (parameters: Input): Promise<Simulation> => simulate(binaryXpfc, parameters);

/** A column of the history at the end of each stage. */
function atStageEnds(simulation: Simulation, name: string, rows = 15): number[] {
  return simulation.column('history', name).filter((_, row) => row > 0 && row % rows === 0);
}

function thermodynamics(parameters: Input): Thermodynamics {
  const { alloy, state, solver } = schema.parse(parameters);
  return { alloy, conditions: state, shells: solver.shells };
}

/** A channel with the given ρ_A and ρ_B at each (x, y). */
function channelOf(
  alloy: Input['alloy'],
  size: [number, number],
  spacing: number[],
  densities: (x: number, y: number) => number[],
): Channel {
  const channel = new Channel(
    new ThreadPool(1).createHeap('binary-alloy'),
    schema.parse({ alloy }).alloy,
    size,
    spacing,
  );
  for (let point = 0; point < size[0] * size[1]; point++)
    densities((point % size[0]) * spacing[0], Math.floor(point / size[0]) * spacing[1]).forEach(
      (value, species) => (channel.field(species)[channel.fft.indexOf(point)] = value),
    );
  return channel;
}

/** Both species' values of two adjacent fields, without padding. */
function valuesOf(channel: Channel, first: number): number[] {
  return Array.from(
    { length: 2 * channel.size[0] * channel.size[1] },
    (_, point) => channel.field(first, 2)[channel.fft.indexOf(point)],
  );
}

function moveOf(barostat: Input['barostat'], timeStep: number): Move {
  return { barostat: schema.parse({ barostat }).barostat, timeStep, volumeStep: 1e-3, longWaves: false };
}

async function eutecticLevel(
  parameters: Input,
  axis: 'temperature' | 'pressure',
  from: number,
  to: number,
): Promise<Record<string, number>> {
  return (await run({ ...parameters, task: { type: 'diagram', axis, from, to, levels: 2 } })).scalars;
}

export const checks: Check[] = [
  {
    id: 'binary-xpfc.1',
    title: 'The chemical potentials and the pressure are derivatives of the energy',
    tier: 'quick',
    async run() {
      const random = seededRandom(1);
      const [base, direction] = [0, 1].map(() => Array.from({ length: 2 * 192 }, () => random() - 0.5));
      const at = (shift: number): Channel => {
        let point = 0;
        const value = (index: number): number => 0.55 + 0.4 * base[index] + shift * direction[index];
        const channel = channelOf({ enthalpy: 1, smoothing: 3 }, [16, 12], [0.2, 0.25], () => [
          value(point),
          value(192 + point++),
        ]);
        channel.evaluate(0.2);
        return channel;
      };
      const channel = at(0);
      channel.fft.inverse(channel.field(X.FORCES, 2));
      const meanWith = (weights: number[]): number =>
        valuesOf(channel, X.FORCES).reduce((sum, mu, i) => sum + (0.2 * mu * weights[i]) / 192 ** 2, 0);
      return [
        relative('⟨Σ μ δρ⟩', (at(1e-4).energy - at(-1e-4).energy) / 2e-4, meanWith(direction), 1e-6),
        relative(
          'Pressure, against ⟨Σ μρ − f⟩',
          meanWith(valuesOf(channel, X.RHO_A)) - channel.energy,
          channel.pressure,
          1e-6,
        ),
      ];
    },
  },
  {
    id: 'binary-xpfc.2',
    title: 'The barostat compresses a liquid along its equation of state',
    tier: 'quick',
    async run() {
      const liquid = await run({
        channel: { columns: 4, rows: 4, spacing: 0.0818, slabs: [{ phase: 'liquid', composition: 0.5 }] },
        state: { temperature: 0.15 },
        task: { type: 'dynamics', stages: [{ duration: 100, pressure: 0.03 }, { duration: 100 }] },
        barostat: { cell: 'isotropic' },
        solver: { shells: 1 },
      });
      return [
        absolute('Final density', 0.209525, liquid.scalars.density_1, 1e-5),
        absolute('Initial density', 0.067617, liquid.column('history', 'density_1')[0], 1e-5),
        absolute('Final spacing', 0.076852, 0.0818 * Math.sqrt(liquid.scalars.volume), 1e-5),
      ];
    },
  },
  {
    id: 'binary-xpfc.3',
    title: 'A move of the barostat keeps the atoms of every point',
    tier: 'quick',
    async run() {
      const largestChange = (form: 'multiplicative' | 'additive'): number => {
        const still = { mobilityA: 1e-30, mobilityB: 1e-30 };
        const channel = channelOf(still, [32, 4], [0.5, 0.5], (x) => (x < 8 ? [1.1, 0.1] : [0.65, 0.35]));
        const atoms = (): number[] =>
          valuesOf(channel, X.RHO_A).map((rho) => rho * channel.spacing[0] * channel.spacing[1]);
        const before = atoms();
        channel.evaluate(0.2);
        channel.advance(0.2, moveOf({ form }, 0.5));
        return maxNorm(atoms().map((value, i) => value / before[i] - 1));
      };
      return [
        absolute('Multiplicative', 0, largestChange('multiplicative'), 1e-12),
        atLeast('Additive', 1e-4, largestChange('additive')),
      ];
    },
  },
  {
    id: 'binary-xpfc.4',
    title: 'The two decay rates of a wave in the liquid',
    tier: 'quick',
    async run() {
      const channel = channelOf({ mobilityB: 2 }, [16, 2], [1, 1], (x) => [
        0.735 + 1e-5 * Math.cos((Math.PI * x) / 8),
        0.315,
      ]);
      const amplitudes: number[] = [];
      for (let step = 0; step <= 3000; step++) {
        channel.evaluate(0.3);
        if (step % 1000 === 0) amplitudes.push(channel.field(X.SPECTRA)[1]);
        channel.advance(0, moveOf({ cell: 'fixed' }, 0.002));
      }
      // Prony's method: four equally spaced values of a sum of two exponentials give both factors.
      const [a, b, c, d] = amplitudes;
      const [sum, product] = [(a * d - b * c) / (a * c - b * b), (b * d - c * c) / (a * c - b * b)];
      const rate = (sign: number): number =>
        -Math.log((sum + sign * Math.sqrt(sum * sum - 4 * product)) / 2) / 2;
      return [relative('Fast', 0.95555, rate(-1), 0.01), relative('Slow', 0.0092424, rate(1), 0.01)];
    },
  },
  {
    id: 'binary-xpfc.5',
    title: 'α and its liquid at τ = 0.2',
    tier: 'quick',
    run: async () =>
      [
        [12, 0.0644, 0.3568, 0.1831, 0.0505],
        [1, 0.0533, 0.2052, 0.1909, 0.0505],
      ].flatMap(([shells, ...expected]) => {
        const [[solid, liquid]] = tieLines(thermodynamics({ solver: { shells } }));
        const measured = [solid.composition, liquid.composition, solid.unknowns[0], liquid.unknowns[0]];
        return ['c of α', 'c of the liquid', 'n of α', 'n of the liquid'].map((label, i) =>
          absolute(`${label}, ${shells} shells`, expected[i], measured[i], 1e-3),
        );
      }),
  },
  {
    id: 'binary-xpfc.6',
    title: 'The eutectic',
    tier: 'quick',
    async run() {
      const isobaric = await eutecticLevel({}, 'temperature', 0.16, 0.19);
      const pressure = async (shells: number): Promise<number> =>
        (await eutecticLevel({ state: { temperature: 0.15 }, solver: { shells } }, 'pressure', 0.002, 0.012))
          .eutectic_level;
      return [
        relative('Temperature', 0.17585, isobaric.eutectic_level, 5e-3),
        relative('Solubility in α', 0.07, isobaric.eutectic_solubility, 0.02),
        relative('Pressure at τ = 0.15', 0.0031, await pressure(12), 0.02),
        relative('The same with one shell', 0.00849, await pressure(1), 0.02),
      ];
    },
  },
  {
    id: 'binary-xpfc.7',
    title: 'The dynamics meets the diagram',
    tier: 'quick',
    async run() {
      const { scalars, column } = await run({});
      const expected = { composition_1: 0.065, composition_2: 0.354, density_1: 0.1835, density_2: 0.052 };
      return [
        ...Object.entries(expected).map(([name, value]) => absolute(name, value, scalars[name], 5e-3)),
        absolute('Pressure', 0.01, scalars.pressure, 1e-6),
        ...['atoms_a', 'atoms_b'].map((name) =>
          relative(name, column('history', name)[0], scalars[name], 1e-11),
        ),
      ];
    },
  },
  {
    id: 'binary-xpfc.8',
    title: 'Premelting follows the pressure',
    tier: 'full',
    async run() {
      const cycle = await run(PREMELTING);
      const [ratio, film] = ['amplitude_ratio', 'liquid_width'].map((name) => atStageEnds(cycle, name));
      return [
        atMost('Least over greatest amplitude at 0.01', 0.1, ratio[0]),
        atLeast('At 0.03', 0.18, ratio[2]),
        atMost('At 0.01 again', 0.1, ratio[4]),
        absolute('Film at 0.03 over that at 0.01', 0.5, film[2] / film[0], 0.15),
      ];
    },
  },
  {
    id: 'binary-xpfc.9',
    title: 'The strain measures of a stretched crystal',
    tier: 'quick',
    async run() {
      const crystal = (x: number, y: number): number =>
        1.2 +
        0.5 *
          (Math.cos(2 * Math.PI * x) +
            2 * Math.cos(Math.PI * x) * Math.cos((Math.sqrt(3) * Math.PI * y) / 1.02));
      const channel = channelOf({}, [16, 16], [2 / 16, (2 * 1.02) / Math.sqrt(3) / 16], (x, y) => [
        crystal(x, y),
        1e-9,
      ]);
      channel.evaluate(0.15);
      const [alongX, alongY] = channel.strainMeasures();
      return [absolute('εx', 0.049075, alongX, 1e-5), absolute('εy', 0.141508, alongY, 1e-5)];
    },
  },
  {
    id: 'binary-xpfc.10',
    title: 'The alloy with a well at k = 0',
    tier: 'quick',
    async run() {
      const [solid, liquid] = (['alpha', 'liquid'] as const).map(
        (phase) => bulkState(thermodynamics(DILUTE), phase, 0.05)?.unknowns ?? [],
      );
      return [
        relative('Density of the solid', 0.05957, solid[0], 5e-3),
        relative('Its wave number', 7.2533, solid[1], 5e-3),
        relative('Density of the liquid', 0.04459, liquid[0], 5e-3),
        relative(
          'Eutectic temperature',
          0.1179,
          (await eutecticLevel(DILUTE, 'temperature', 0.1, 0.13)).eutectic_level,
          5e-3,
        ),
      ];
    },
  },
  {
    id: 'binary-xpfc.11',
    title: 'Reprecipitation, a boundary moved by pressure, and solute drag',
    tier: 'full',
    async run() {
      const [beta, strained] = [
        atStageEnds(await run(STABILITY), 'share_2'),
        atStageEnds(await run(STRAINED), 'share_2'),
      ];
      const drag = await run(DRAG);
      const [boundary, solute] = ['boundary_position', 'solute_position'].map((name) =>
        atStageEnds(drag, name, 10),
      );
      return [
        atLeast('Share of β at 0.01', 0.1, beta[0]),
        atMost('At 0.0025', 0.01, beta[2]),
        atLeast('At 0.04', 0.1, beta[4]),
        atMost('Change of the share of β under compression', -0.002, strained[2] - strained[0]),
        atLeast('Advance of the unstrained grain, over the length', 0.02, boundary[3] - boundary[1]),
        relative(
          'Travel of the solute peak in the second half',
          boundary[3] - boundary[2],
          solute[3] - solute[2],
          0.1,
        ),
        // The peak is sought within 0.104 of the boundary, so a slope without a peak would put it there.
        absolute('Its distance from the boundary, over the length', 0, boundary[3] - solute[3], 0.08),
      ];
    },
  },
];
