import { ThreadPool } from '../../../compute/thread-pool';
import { absolute, atLeast, atMost, relative, type Check, once } from '../../../declaration/check';
import { completed } from '../../../declaration/work';
import { Hierarchy } from '../../../fem/hierarchy';
import { brickMesh, positionOf, toTetrahedra } from '../../../fem/mesh';
import { inner } from '../../../numerics/matrix';
import { seededRandom } from '../../../numerics/random';
import { maxNorm } from '../../../numerics/search';
import { simulate } from '../../../run/simulate';
import { boundaryOf } from '../cpfe-core/boundary';
import { coreChecks } from '../cpfe-core/checks';
import { inTetrahedra, loadSpecimen } from '../cpfe-core/specimen';
import { holdersOf, uniformMidpoints } from './enrichment';
import { errorsOf } from './errors';
import { nyeTensors } from './gnd';
import { waveletCpfe } from './model';
import { BICRYSTAL, INCLUSION } from './presets';
import { schema, type Input } from './schema';
import { historyOf, Simulation, type Course, type State } from './simulation';
import { groundOf } from './solver';
import { Wavelets } from './wavelets';

export interface Rig {
  hierarchy: Hierarchy;
  simulation: Simulation;
  run(course: Course): State;
}

/** Loadings that share one hierarchy, so that their leaves can be compared. */
async function rigOf(input: Input): Promise<Rig> {
  const parameters = schema.parse(input);
  const specimen = inTetrahedra(await loadSpecimen(parameters.geometry, parameters.materials));
  const ground = groundOf(
    specimen,
    boundaryOf(specimen.mesh, parameters.conditions),
    parameters.enrichment.basis,
  );
  const simulation = new Simulation(new ThreadPool(1).createHeap('cpfe'), ground, specimen, parameters);
  const run = (course: Course): State =>
    historyOf(parameters)
      .times.slice(1)
      .reduce(
        (state, _, index) => completed(simulation.increment(course, index, state)),
        simulation.initialState(course),
      );
  return { hierarchy: ground.hierarchy, simulation, run };
}

export interface Result {
  unknowns: number;
  error: number;
  seconds: number;
  /** The share of added nodes within 0.25 µm of the grain boundary. */
  nearBoundary: number;
}

/** The bicrystal at each coarser uniform scale and each tolerance, against the finest scale. Times are CPU times. */
export async function study(
  input: Input,
  scales: number,
  tolerances: number[],
): Promise<Record<'uniform' | 'adaptive', Result[]>> {
  const { hierarchy, run } = await rigOf({
    ...BICRYSTAL,
    ...input,
    enrichment: { ...input.enrichment, scales },
  });
  const reference = run({ scale: scales });
  const measure = (course: Course): Result => {
    const start = process.cpuUsage();
    const state = run(course);
    const seconds = process.cpuUsage(start).user / 1e6;
    const near = state.midpoints.filter((node) => Math.abs(hierarchy.nodes[3 * node + 2] - 1) <= 0.25);
    const unknowns = hierarchy.mesh.nodes.length + 3 * state.midpoints.length;
    return {
      unknowns,
      error: errorsOf(hierarchy, state, reference).stress,
      seconds,
      nearBoundary: near.length / state.midpoints.length,
    };
  };
  return {
    uniform: Array.from({ length: scales }, (_, scale) => measure({ scale })),
    adaptive: tolerances.map((tolerance) => measure({ scale: 0, tolerance })),
  };
}

const elastic = once(() =>
  study(
    {
      history: [{ factor: 0.01, steps: 1 }],
      solver: { fBar: false },
      enrichment: { schedule: 'iterate', creepAware: false, mostUnknowns: 24_990 },
    },
    3,
    [1e-5],
  ),
);
export const plastic = once(() => study({ solver: { tolerance: 1e-4 } }, 3, [5e-4, 3e-4, 1.7e-4, 1.1e-4]));

/** Of the least-squares line through log error against log unknowns. */
function slopeOf(results: Result[]): number {
  const centred = (values: number[]): number[] =>
    values.map((value) => value - values.reduce((sum, each) => sum + each) / values.length);
  const [x, y] = (['unknowns', 'error'] as const).map((name) =>
    centred(results.map((result) => Math.log(result[name]))),
  );
  return inner(x, y) / inner(x, x);
}

function irregularHierarchy(): Hierarchy {
  const mesh = toTetrahedra(brickMesh([2, 2, 2], [1, 1, 1], () => 0));
  const random = seededRandom(5);
  return new Hierarchy({ ...mesh, nodes: mesh.nodes.map((x) => x + 0.3 * (random() - 0.5)) });
}

const relativeGap = (a: Float64Array, b: Float64Array): number =>
  maxNorm(a.map((value, at) => value - b[at])) / maxNorm(b);

export const checks: Check[] = [
  ...coreChecks,
  {
    id: 'wavelet-cpfe.1',
    title: 'Sizes of the nested meshes',
    tier: 'quick',
    async run() {
      const [bicrystal, inclusion] = [(await rigOf(BICRYSTAL)).hierarchy, (await rigOf(INCLUSION)).hierarchy];
      return [
        ...[205, 1209, 8177, 59873].map((nodes, scale) =>
          absolute(
            `Bicrystal nodes, scale ${scale}`,
            nodes,
            205 + uniformMidpoints(bicrystal, scale).size,
            0,
          ),
        ),
        absolute('Inclusion nodes, scale 4', 117649, 64 + uniformMidpoints(inclusion, 4).size, 0),
        absolute(
          'Inclusion elements, scale 4',
          663552,
          inclusion.scales.filter((scale) => scale === 4).length,
          0,
        ),
      ];
    },
  },
  {
    id: 'wavelet-cpfe.2',
    title: 'The lifted wavelets',
    tier: 'quick',
    async run() {
      const hierarchy = irregularHierarchy();
      const midpoints = [...uniformMidpoints(hierarchy, 2)];
      const wavelets = new Wavelets(hierarchy, midpoints);
      const weights = new Float64Array(3 * hierarchy.nodeCount);
      hierarchy.scales.forEach((scale, element) => {
        const volume = scale === 2 ? hierarchy.gradientsOf(element, new Float64Array(12)) : 0;
        for (const node of hierarchy.corners.slice(4 * element, 4 * element + 4))
          weights[3 * node] += volume / 4;
      });
      const integrals = midpoints.map((node) =>
        inner(weights, wavelets.inverse(weights.map((_, at) => +(at === 3 * node)))),
      );
      const field = weights.map(seededRandom(1));
      const linear = wavelets.forward(
        weights.map((_, at) => inner([1, at % 3, -2], positionOf(hierarchy.nodes, Math.floor(at / 3)))),
      );
      // Along an edge inside a uniform mesh, ∫φ/∫N is 2⁻ᵈ in d dimensions, so its cube root is the 1D value.
      const uniform = new Hierarchy(toTetrahedra(brickMesh([2, 2, 2], [1, 1, 1], () => 0)));
      const regular = new Wavelets(uniform, uniformMidpoints(uniform, 1));
      const around = uniform.ends.flatMap((end, at) => (end === 13 ? [regular.lifting(at >> 1, 13)] : []));
      return [
        absolute('Largest ∫ψ', 0, maxNorm(integrals), 1e-12),
        absolute(
          'Error of a round trip',
          0,
          relativeGap(wavelets.inverse(wavelets.forward(field.slice())), field),
          1e-12,
        ),
        absolute(
          'Largest detail of a linear field',
          0,
          maxNorm(linear.subarray(hierarchy.mesh.nodes.length)),
          1e-12,
        ),
        absolute(
          'Lifting weight of a uniform mesh, for each dimension',
          0.5,
          Math.cbrt(around.reduce((sum, weight) => sum + weight) / around.length),
          1e-12,
        ),
      ];
    },
  },
  {
    id: 'wavelet-cpfe.3',
    title: 'All hierarchical functions against standard elements',
    tier: 'quick',
    async run() {
      const stresses: Float64Array[] = [];
      for (const basis of ['hierarchical', 'nodal'] as const) {
        const rig = await rigOf({
          ...BICRYSTAL,
          history: [{ steps: 3 }],
          enrichment: { basis },
          solver: { fBar: false, tolerance: 1e-7 },
        });
        stresses.push(rig.run({ scale: 1 }).stresses);
      }
      return [absolute('Relative difference of the stress', 0, relativeGap(stresses[0], stresses[1]), 1e-5)];
    },
  },
  {
    id: 'wavelet-cpfe.4',
    title: 'A single crystal needs no enrichment, and does not notice it',
    tier: 'quick',
    async run() {
      const input: Input = {
        geometry: { source: 'bricks', grains: [1, 1, 1], divisions: 2, orientations: [[0, 90, 0]] },
        solver: { tolerance: 1e-10 },
        enrichment: { schedule: 'iterate' },
      };
      const { simulation, hierarchy, run } = await rigOf(input);
      const adapted = run({ scale: 0, tolerance: 1e-6 });
      let state = simulation.initialState({ scale: 0 });
      for (let index = 0; index < 10; index++) {
        if (index === 8) {
          simulation.load(state, uniformMidpoints(hierarchy, 1));
          const { body, enrichment } = simulation;
          state = {
            ...state,
            midpoints: Float64Array.from(enrichment.midpoints),
            leaves: Float64Array.from(enrichment.leaves),
            points: body.points.state.slice(),
          };
        }
        state = completed(simulation.increment({ scale: 0 }, index, state));
      }
      const holders = holdersOf(hierarchy, adapted.leaves, state.leaves);
      const expected = state.stresses.map(
        (_, at) => adapted.stresses[6 * holders[Math.floor(at / 6)] + (at % 6)],
      );
      return [
        absolute('Functions added', 0, adapted.midpoints.length, 0),
        absolute('Children of each element', 8, state.leaves.length / adapted.leaves.length, 0),
        absolute(
          'Relative change of the stress by subdivision',
          0,
          relativeGap(state.stresses, expected),
          1e-8,
        ),
      ];
    },
  },
  {
    id: 'wavelet-cpfe.5',
    title: 'The bicrystal on its starting mesh',
    tier: 'quick',
    async run() {
      const { column } = await simulate(waveletCpfe, {
        ...BICRYSTAL,
        enrichment: { mode: 'uniform', scales: 0 },
      });
      const { simulation, run, hierarchy } = await rigOf(BICRYSTAL);
      const { stresses, leaves } = run({ scale: 0 });
      const mean = (grain: number): number =>
        simulation.body.points.means(stresses, (point) => hierarchy.mesh.grain[leaves[point]] === grain)
          .stress[1];
      return [
        relative('Force over area at 50 s (MPa)', 745.6, column('load', 'nominal_stress')[4], 0.005),
        relative('Force over area at 100 s (MPa)', 941.6, column('load', 'nominal_stress')[9], 0.005),
        relative('σ22 of the lower grain (MPa)', 616.8, mean(0), 0.005),
        relative('σ22 of the upper grain (MPa)', 1284, mean(1), 0.005),
      ];
    },
  },
  {
    id: 'wavelet-cpfe.6',
    title: 'F-bar smooths the pressure',
    tier: 'quick',
    run: () =>
      Promise.all(
        [false, true].map(async (fBar) => {
          const { run, hierarchy } = await rigOf({ ...BICRYSTAL, solver: { fBar } });
          const { stresses, leaves } = run({ scale: 0 });
          // Each element of the lower grain counts once.
          const weights = leaves.map((leaf) => (hierarchy.mesh.grain[leaf] === 0 ? 2 / leaves.length : 0));
          const pressures = weights.map(
            (_, point) => (stresses[6 * point] + stresses[6 * point + 1] + stresses[6 * point + 2]) / 3,
          );
          const deviation = Math.sqrt(
            inner(
              weights,
              pressures.map((pressure) => (pressure - inner(weights, pressures)) ** 2),
            ),
          );
          return relative(
            `Deviation of the pressure, F-bar ${fBar ? 'on' : 'off'} (MPa)`,
            fBar ? 27.4 : 44.1,
            deviation,
            0.15,
          );
        }),
      ),
  },
  {
    id: 'wavelet-cpfe.7',
    title: 'Elastic errors of uniform meshes',
    tier: 'full',
    run: async () =>
      (await elastic()).uniform.map(({ unknowns, error }, scale) =>
        relative(`e_σ at ${unknowns} unknowns (%)`, [5.19e-2, 1.94e-2, 5.4e-3][scale], error, 0.2),
      ),
  },
  {
    id: 'wavelet-cpfe.8',
    title: 'Elastic error of the adaptive mesh',
    tier: 'full',
    async run() {
      const [{ unknowns, error, nearBoundary }] = (await elastic()).adaptive;
      return [
        atMost('Unknowns', 25_000, unknowns),
        atMost('e_σ (%)', 2.7e-3, error),
        atLeast('Share of added nodes near the boundary', 0.7, nearBoundary),
      ];
    },
  },
  {
    id: 'wavelet-cpfe.9',
    title: 'Adaptive errors fall faster in plastic flow',
    tier: 'full',
    async run() {
      const { uniform, adaptive } = await plastic();
      return [
        atMost(
          'Adaptive slope, against the uniform one less 0.2',
          slopeOf(uniform) - 0.2,
          slopeOf([uniform[0], ...adaptive]),
        ),
      ];
    },
  },
  {
    id: 'wavelet-cpfe.10',
    title: 'Adaptive against uniform at equal unknowns',
    tier: 'full',
    async run() {
      const { uniform, adaptive } = await plastic();
      const within = adaptive.filter(({ unknowns }) => unknowns <= uniform[2].unknowns);
      const { unknowns, error } = within[within.length - 1];
      return [
        atLeast(`Uniform error over that with ${unknowns} adaptive unknowns`, 1.8, uniform[2].error / error),
      ];
    },
  },
  {
    id: 'wavelet-cpfe.11',
    title: 'The creep-aware estimate enriches under a held load',
    tier: 'full',
    async run() {
      const added = async (creepAware: boolean): Promise<number> => {
        const unknowns = (await simulate(waveletCpfe, { ...INCLUSION, enrichment: { creepAware } })).column(
          'load',
          'unknowns',
        );
        return (unknowns[9] - unknowns[6]) / 3;
      };
      return [
        atLeast(
          'Functions added in the hold, against the plain estimate’s and one more',
          (await added(false)) + 1,
          await added(true),
        ),
      ];
    },
  },
  {
    id: 'wavelet-cpfe.12',
    title: 'Nye’s tensor of a uniform slip gradient',
    tier: 'quick',
    async run() {
      const hierarchy = irregularHierarchy();
      const [m, n, k] = [[0.6, 0.8, 0], [0, 0, 1], 0.03] as const;
      const leaves = Array.from(hierarchy.mesh.grain.keys());
      const plastic = leaves.map((leaf) => {
        const x = hierarchy.corners
          .slice(4 * leaf, 4 * leaf + 4)
          .reduce((sum, node) => sum + inner(m, positionOf(hierarchy.nodes, node)) / 4, 0);
        return m.flatMap((along, i) => n.map((normal, j) => +(i === j) + k * x * along * normal));
      });
      return [
        absolute(
          'Largest relative error of its norm',
          0,
          maxNorm(nyeTensors(hierarchy, leaves, plastic).map((nye) => Math.hypot(...nye.flat()) / k - 1)),
          1e-6,
        ),
      ];
    },
  },
];
