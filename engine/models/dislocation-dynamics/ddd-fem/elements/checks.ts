import {
  absolute,
  atLeast,
  atMost,
  relative,
  type Check,
  type Comparison,
} from '../../../../declaration/check';
import type { Vector3 } from '../../../../declaration/outputs';
import { positionOf } from '../../../../fem/mesh';
import { STATE_LENGTH, STATE_STRESS } from '../../../../fem/mixed/layout';
import { maxNorm } from '../../../../numerics/search';
import { dot, minus, normalise } from '../../../../numerics/vector3';
import { simulate } from '../../../../run/simulate';
import { B, bimaterial, ISOTROPIC, withLoops } from '../cases';
import { NEWTONS_PER_METRE } from '../fronts';
import { analysisOf, forceAt, runAt, stressesOf } from '../measure';
import { dddFem } from '../model';
import { COPPER, type Input } from '../schema';
import { ACROSS_INTERFACE } from '../theory/checks';

const elements = { method: 'elements' } as const;
/** The cell of the theory. */
const CELL: Input['body'] = { shape: 'box', size: [80, 80, 80], periodic: 'sides' };

/** The largest difference between the two solvers in each component, over the theory's largest value of it. */
async function agreement(
  name: string,
  parameters: Input,
  points: Vector3[],
  components: string[],
): Promise<Comparison[]> {
  const theory = await runAt({ ...parameters, solver: { method: 'theory', forces: false } }, ...points);
  const meshed = await runAt(
    { ...parameters, solver: { ...elements, sectors: 28, outerRings: 4 } },
    ...points,
  );
  return components.map((component) => {
    const [exact, found] = [theory, meshed].map((run) => stressesOf(run, component));
    return atMost(
      `${name}: difference of σ${component} over its peak`,
      0.08,
      maxNorm(exact.map((value, at) => found[at] - value)) / maxNorm(exact),
    );
  });
}

/** Across the line, along x and along y, 10 b above the ring. */
const ABOVE_RING = [0, 20, 30, 35, 40, 45, 50, 60, 80].flatMap((radius): Vector3[] => [
  [radius, 0, 10],
  [0, radius, 10],
]);

async function cutRightThrough(): Promise<Comparison[]> {
  const [side, normal, direction]: [number, Vector3, Vector3] = [80, [1, 2, 9], [2, -1, 0]];
  const { mesh, states, displacements } = await analysisOf({
    dislocations: withLoops(5 * B, {
      normal,
      burgers: direction,
      outline: { shape: 'rectangle', size: [4 * side, 4 * side] },
    }),
    solver: { ...elements, tolerance: 1e-12 },
  });
  const stress = maxNorm(states.filter((_, at) => at % STATE_LENGTH >= STATE_STRESS));
  // From a corner below the cut to one above it. The change of that distance does not depend on rigid motion.
  const corners = Array.from({ length: mesh.nodes.length / 3 }, (_, node) => node).filter((node) =>
    positionOf(mesh.nodes, node).every((x) => Math.abs(x) === side / 2),
  );
  const [below, above] = [-1, 1].map((sign) => corners.filter((node) => sign * mesh.nodes[3 * node + 2] > 0));
  const pairs = below.flatMap((from) =>
    above.map((to) => {
      const [span, shift] = [mesh.nodes, displacements].map((table) =>
        minus(positionOf(table, to), positionOf(table, from)),
      );
      return { stretch: dot(normalise(span), shift), perStep: dot(normalise(span), normalise(direction)) };
    }),
  );
  const step =
    pairs.reduce((sum, { stretch, perStep }) => sum + stretch * perStep, 0) /
    pairs.reduce((sum, { perStep }) => sum + perStep ** 2, 0);
  return [
    atMost('Largest stress over C44 b / L', 1e-8, (stress * side) / (COPPER.c44 * B)),
    relative('Offset of the upper half, nm', B, step, 1e-8),
  ];
}

export const elementChecks: Check[] = [
  {
    id: 'ddd-fem.8',
    title: 'Finite elements: force on an isotropic prismatic ring',
    tier: 'quick',
    async run() {
      const dislocations = withLoops(5 * B, { burgers: [0, 0, 1] });
      const { scalars } = await runAt({
        dislocations,
        material: { elasticity: ISOTROPIC },
        solver: { ...elements, rings: 2 },
      });
      return [relative('Mean F/b, GPa', -0.7385, scalars.mean_force / NEWTONS_PER_METRE / B / 1000, 0.08)];
    },
  },
  {
    id: 'ddd-fem.9',
    title: 'Finite elements: force round a ring in copper',
    tier: 'full',
    async run() {
      const run = await runAt({ solver: { ...elements, rings: 4, outerRings: 2, sectors: 32 } });
      return [-0.62, -0.632, -0.778, -0.284].map((expected, at) => {
        const angle = [0, 30, 50, 90][at];
        return absolute(`F/b at ${angle}°, GPa`, expected, forceAt(run, angle), 0.05);
      });
    },
  },
  {
    id: 'ddd-fem.10',
    title: 'Finite elements against the theory, with r₀ = b',
    tier: 'full',
    async run() {
      const ring = { body: CELL, dislocations: { coreWidth: B } };
      const film = bimaterial(B);
      const alongInterface = ACROSS_INTERFACE.flatMap(([, , z]) =>
        [10, 20, 30, 40, 50, 60].map((x): Vector3 => [x, 0, z]),
      );
      return [
        ...(await agreement('Isotropic ring', { ...ring, material: { elasticity: ISOTROPIC } }, ABOVE_RING, [
          '11',
          '33',
          '12',
        ])),
        ...(await agreement('Copper ring', ring, ABOVE_RING, ['11', '33', '12'])),
        ...(await agreement('Both sides of the interface', film, alongInterface, ['11'])),
      ];
    },
  },
  {
    id: 'ddd-fem.11',
    title: 'Finite elements: an unloaded ring in copper shrinks',
    tier: 'full',
    async run() {
      const solver = { ...elements, outerRings: 3, steps: 3, drag: 1e-5 };
      const run = await simulate(dddFem, { dislocations: { coreWidth: B }, solver, output: { cells: 0 } });
      const [areas, times] = ['slipped_area_nm2', 'time_ps'].map((name) => run.column('history', name));
      const [along, across] = ['x_nm', 'y_nm'].map((name) => 40 * B - maxNorm(run.column('forces', name)));
      return [
        relative('(dA/dt)/A over the first step, 1/ps', -4.1, (areas[1] / areas[0] - 1) / times[1], 0.12),
        atLeast('Retreat along b over retreat across it', 1, along / across),
      ];
    },
  },
  {
    id: 'ddd-fem.12',
    title: 'Finite elements: a cut right through a free body',
    tier: 'quick',
    run: cutRightThrough,
  },
];
