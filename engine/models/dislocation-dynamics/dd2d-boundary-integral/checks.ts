import { ThreadPool } from '../../../compute/thread-pool';
import { absolute, atLeast, atMost, relative, type Check, type Comparison } from '../../../declaration/check';
import { simulate, type Simulation } from '../../../run/simulate';
import { resolvedShear } from '../dd2d-core/crystal';
import { populate } from '../dd2d-core/populate';
import { advance, rulesOf } from '../dd2d-core/rules';
import { dislocationSources } from './body';
import { dd2dBoundaryIntegral as model } from './model';
import { Multipole } from './multipole';
import { polygonOf } from './polygon';
import { DIPOLE } from './presets';
import { regionOf } from './region';
import { schema, type Input } from './schema';
import { observedOrder } from './tasks';

const BENT = { kind: 'bar', load: 'bending' } as const;

const still = (input: Input): Promise<Simulation> =>
  simulate(model, { defects: { sourceDensity: 0 }, loading: { stress: 0 }, output: { rows: 1 }, ...input });

const pinned = (...rows: number[][]): NonNullable<Input['placed']> => ({
  dislocations: rows.map(([x, y, angle, strength]) => ({ position: [x, y], angle, strength, pinned: true })),
});

const THREE = pinned([1.2, 0.5, 60, 1], [-0.7, 4.9, 0, -1], [-0.3, -2, 120, 1]);

/** The gauges of `DIPOLE` by the reciprocal theorem. */
const ELASTIC_STRAIN = (40 * (1 - 0.33 ** 2)) / 70_000;
const SLIP = 0.25e-3 * 2.5 * 0.5 * Math.sqrt(0.75);
const EXACT = { strain: ELASTIC_STRAIN + SLIP / 48, rotation: 3 * ELASTIC_STRAIN + (3 / 32) * SLIP * 0.625 };

/** The sums and the rules alone, without the image field. */
function infiniteMedium(): Comparison[] {
  const parameters = schema.parse({
    defects: { sourceDensity: 0, nucleationTime: 0 },
    placed: {
      ...pinned([0, 0, 0, 1], [0.1, 0, 0, 1]),
      sources: [{ position: [0, 3], angle: 0, strength: 50 }],
    },
  });
  const polygon = polygonOf(parameters.specimen);
  const rules = rulesOf(parameters, { merging: true, subSteps: false });
  const { crystal, initial } = populate(regionOf(polygon, rules.captureDistance), polygon.size, parameters);
  const multipole = new Multipole(new ThreadPool(1).createHeap('boundary-integral'), 1e-8);
  const stresses = multipole.stressAt(
    [dislocationSources(multipole, initial.dislocations, rules)],
    Float64Array.of(0, 0, 0.1, 0),
  );
  const [left, right] = initial.dislocations.map(({ plane }, index) => resolvedShear(plane, stresses, index));
  const [behind, ahead] = advance(crystal, initial, Float64Array.of(0, 0, 50), rules).dislocations.slice(2);
  return [
    relative('f/b on the right one, MPa', 15.62794, right, 1e-4),
    relative('f/b on the left one, MPa', -15.62794, left, 1e-4),
    relative('Width of a new dipole, nm', 31.256, 1000 * (ahead.s - behind.s), 1e-4),
  ];
}

const bendings = new Map<string, Promise<Simulation>>();

/** The paper's bar in bending, to twice the reference moment unless changed. A point of its curve falls on every 0.05 of that. */
function bending(seed: number, changes: Input = {}): Promise<Simulation> {
  const input = { specimen: BENT, defects: { seed }, output: { rows: 40 }, ...changes };
  const key = JSON.stringify(input);
  const run = bendings.get(key) ?? simulate(model, input);
  bendings.set(key, run);
  return run;
}

async function meanOver(seeds: number, measure: (seed: number) => Promise<number>): Promise<number> {
  let sum = 0;
  for (let seed = 1; seed <= seeds; seed++) sum += await measure(seed);
  return sum / seeds;
}

const rotation = async (seed: number, changes?: Input): Promise<number> =>
  (await bending(seed, changes)).scalars.rotation;

export const checks: Check[] = [
  {
    id: 'dd2d-boundary-integral.1',
    title: 'Like dislocations repel, and a new dipole has its width',
    tier: 'quick',
    run: async () => infiniteMedium(),
  },
  {
    id: 'dd2d-boundary-integral.2',
    title: 'Elastic bending',
    tier: 'quick',
    run: async () => [
      relative(
        'Rotation',
        2.674255e-3,
        (await still({ specimen: BENT, loading: { stress: 70.025 } })).scalars.rotation,
        1e-5,
      ),
    ],
  },
  {
    id: 'dd2d-boundary-integral.3',
    title: 'Three dislocations in a free bar',
    tier: 'quick',
    async run() {
      const { column } = await still({ placed: { ...THREE, probes: [{ position: [0, 0] }] } });
      return [
        ...[0.050724, -0.352238, 0.158907].map((force, index) =>
          absolute(
            `f/|b| on dislocation ${index + 1}, MPa`,
            force,
            column('dislocations', 'force_MPa')[index],
            1e-5,
          ),
        ),
        ...(['11', '22', '12'] as const).map((part, index) =>
          absolute(
            `Stress ${part} at the origin, MPa`,
            [-0.434404, -0.376034, -0.702036][index],
            column('probes', `stress_${part}_MPa`)[0],
            1e-5,
          ),
        ),
      ];
    },
  },
  {
    id: 'dd2d-boundary-integral.4',
    title: 'A dislocation 10 nm from the surface, and one in a pentagon',
    tier: 'quick',
    async run() {
      const near = await still({ placed: pinned([1.99, 1, 60, 1]) });
      const corners = [
        [-2, -2],
        [2, -2],
        [2.5, 1],
        [0, 2.5],
        [-2.5, 1],
      ].map(([x, y]) => ({ position: [x, y] as [number, number] }));
      const pentagon = await still({
        specimen: { kind: 'polygon', corners },
        placed: pinned([0.8, 0.6, 60, 1]),
      });
      return [
        relative('f/b near the surface, MPa', 39.06143, near.column('dislocations', 'force_MPa')[0], 1e-4),
        atMost('Boundary points', 2999, near.scalars.boundary_points),
        relative('f/b in the pentagon, MPa', 0.33803, pentagon.column('dislocations', 'force_MPa')[0], 1e-4),
      ];
    },
  },
  {
    id: 'dd2d-boundary-integral.5',
    title: 'Strain and rotation from the boundary’s displacement, with a dipole',
    tier: 'quick',
    run: async () => [
      relative('Strain', 5.148382e-4, (await still(DIPOLE)).scalars.strain, 1e-5),
      relative('Rotation', 1.543457e-3, (await still({ ...DIPOLE, specimen: BENT })).scalars.rotation, 1e-5),
    ],
  },
  {
    id: 'dd2d-boundary-integral.6',
    title: 'The order of convergence as all panels are halved',
    tier: 'full',
    async run() {
      const orderOf = async (specimen: Input['specimen'], exact: number): Promise<number> => {
        const solver = { divisions: 4, tolerance: 1e-13, sumTolerance: 1e-15 };
        const { column } = await still({
          ...DIPOLE,
          specimen,
          solver,
          task: { kind: 'convergence', levels: 6 },
        });
        return observedOrder(
          column('convergence', 'divisions'),
          column('convergence', 'gauge').map((gauge) => Math.abs(gauge / exact - 1)),
        );
      };
      return [
        atLeast('Order of the strain', 6, await orderOf({ kind: 'bar' }, EXACT.strain)),
        atLeast('Order of the rotation', 6, await orderOf(BENT, EXACT.rotation)),
      ];
    },
  },
  {
    id: 'dd2d-boundary-integral.7',
    title: 'GMRES, without a preconditioner, takes as many iterations on any mesh',
    tier: 'full',
    async run() {
      // This task starts every solution cold.
      const { column } = await still({
        placed: THREE,
        solver: { divisions: 10 },
        task: { kind: 'convergence', levels: 9 },
      });
      const [counts, points] = ['iterations', 'boundary_points'].map((name) => column('convergence', name));
      const mean = counts.reduce((sum, count) => sum + count) / counts.length;
      return counts.flatMap((count, level) => [
        atMost(`Iterations with ${points[level]} points`, 40, count),
        absolute(`With ${points[level]} points, against their mean`, mean, count, 5),
      ]);
    },
  },
  {
    id: 'dd2d-boundary-integral.8',
    title: 'The sums take linear time from 4000 to 256 000 points',
    tier: 'full',
    async run() {
      const { scalars, column } = await still({ task: { kind: 'timing', first: 4000, levels: 7 } });
      return ['dislocation', 'boundary'].flatMap((sum) => [
        atMost(`Exponent of the ${sum} sum’s time`, 1.15, scalars[`${sum}_exponent`]),
        atMost(`Largest error of the ${sum} sum`, 1e-7, Math.max(...column('timing', `${sum}_error`))),
      ]);
    },
  },
  {
    id: 'dd2d-boundary-integral.9',
    title: 'Bending to twice the reference moment, as the mean of five realisations',
    tier: 'full',
    run: async () => [
      absolute('Rotation', 1.5e-2, await meanOver(5, rotation), 0.5e-2),
      absolute(
        'Density, µm⁻²',
        10.5,
        await meanOver(5, async (seed) => (await bending(seed)).scalars.density),
        7.5,
      ),
    ],
  },
  {
    id: 'dd2d-boundary-integral.10',
    title: 'The effects of the loading rate, the cut-off speed and the time step',
    tier: 'full',
    async run() {
      const usual = await rotation(1);
      return [
        atLeast('Rotation at 375/s', usual, await rotation(1, { loading: { rate: 375 } })),
        atMost('Rotation at 625/s', usual, await rotation(1, { loading: { rate: 625 } })),
        atLeast(
          'Rotation with a cut-off of 80 m/s',
          usual,
          await rotation(1, { glide: { maxSpeed: 80, timeStep: 0.125 } }),
        ),
        relative(
          'Rotation with a quarter of the step',
          usual,
          await rotation(1, { glide: { timeStep: 0.125 } }),
          0.15,
        ),
      ];
    },
  },
  {
    id: 'dd2d-boundary-integral.11',
    title: 'The larger bar is softer, as the mean of three realisations',
    tier: 'full',
    async run() {
      const small = await meanOver(
        3,
        async (seed) => (await bending(seed)).column('response', 'rotation')[33],
      );
      const large = await meanOver(3, (seed) =>
        rotation(seed, { specimen: { ...BENT, width: 8, length: 24 }, loading: { stress: 85 } }),
      );
      return [atLeast('Rotation of the 8 × 24 µm bar at 1.7 times the reference moment', small, large)];
    },
  },
];
