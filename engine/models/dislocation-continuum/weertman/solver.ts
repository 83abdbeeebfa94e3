/** The runs that show a core: one stress, or a sweep of stresses. */
import type { SolverContext } from '../../../declaration/solver';
import { gridDomain } from '../common';
import { rowsOf, type Procedure, type Snapshot } from '../procedure';
import { Core } from './core';
import { exactProfile, profileOf, sampled, summarise } from './measures';
import { sweep } from './outputs';
import { converge, coreWidth, judge, meanTailLength, problemOf, stressesOf, type Setup } from './setup';

/** Iterations in one step of a run at one stress. */
export const BATCH = 5;
const TAIL_POINTS = 32;

/** The profile runs on to 2L, along the tails. */
function snapshotOf(core: Core, values: Snapshot['values']): Snapshot {
  const { halfLength, potential, stress } = core.problem;
  const profile = profileOf(core);
  const tail = Array.from({ length: TAIL_POINTS }, (_, i) => halfLength * (1 + (i + 1) / TAIL_POINTS));
  const x = Float64Array.from([...tail.map((at) => -at).reverse(), ...core.x, ...tail]);
  const density = x.map((at) => -profile.gradient(at));
  // At the two end points the stencil reaches across the small step between the box and its tails.
  const inside = inBox(density);
  [inside[0], inside[inside.length - 1]] = [inside[1], inside[inside.length - 2]];
  return {
    values: { ...values, halfLength, limit_stress: Math.abs(potential.limits[stress < 0 ? 0 : 1]) },
    arrays: { x, slip: x.map(profile.slip), density },
  };
}

const inBox = (values: Float64Array): Float64Array => values.subarray(TAIL_POINTS, -TAIL_POINTS);

const views: Pick<Procedure, 'table' | 'domain' | 'field'> = {
  table(_, { arrays: { x, slip, density } }) {
    const inside = new Float64Array(x.length).fill(1, TAIL_POINTS, -TAIL_POINTS);
    return rowsOf(x, slip, density, inside);
  },
  domain({ values: { halfLength }, arrays }) {
    const points = inBox(arrays.x).length;
    return gridDomain([points], [-halfLength], [(2 * halfLength) / points], '');
  },
  field: (name, { arrays }) => Float32Array.from(inBox(arrays[name])),
};

function conclude(core: Core, setup: Setup, context: SolverContext): Snapshot['values'] {
  const scalars = summarise(core, exactProfile(setup, core.problem.stress));
  judge(core, scalars.core_width, context);
  return scalars;
}

export async function singleStress(setup: Setup, context: SolverContext): Promise<Procedure> {
  const [stress] = stressesOf(setup);
  const core = new Core(await problemOf(setup, stress, () => coreWidth(setup, stress, context)));
  const capture = (): Snapshot => {
    const { velocity, iterations, converged } = core;
    const results = converged ? conclude(core, setup, context) : {};
    const { values, arrays } = snapshotOf(core, { ...results, velocity, iterations, converged: +converged });
    return { values, arrays: { ...arrays, correction: core.correction.slice() } };
  };
  return {
    ...views,
    steps: Math.ceil(setup.solver.maxIterations / BATCH),
    initial: capture(),
    async advance(_, { values, arrays }) {
      core.correction.set(arrays.correction);
      Object.assign(core, { velocity: values.velocity, iterations: values.iterations });
      core.relax(BATCH);
      context.append('residuals', [core.iterations, core.change, core.velocity]);
      return capture();
    },
    finished: ({ values }) => values.converged === 1,
    time: ({ values }) => values.iterations * setup.solver.step,
    storesFields: (taken) => (taken & (taken - 1)) === 0,
  };
}

/** Each stress starts from the last solution, stretched as the tails have grown and fitted between the new wells. */
export async function stressSweep(setup: Setup, context: SolverContext): Promise<Procedure> {
  const stresses = stressesOf(setup);
  const first = await problemOf(setup, stresses[0], () => coreWidth(setup, stresses[0], context));
  const start = new Core(first);
  const warmCore = async (step: number, { values, arrays }: Snapshot): Promise<Core> => {
    const stretch = meanTailLength(setup, stresses[step]) / meanTailLength(setup, stresses[step - 1]);
    const core = new Core(
      await problemOf(setup, stresses[step], () => stretch * values.core_width),
      start.box,
    );
    const { left, right } = core.wells;
    const shape = inBox(arrays.slip).map(
      (slip) => right + ((slip - values.right) * (left - right)) / (values.left - values.right),
    );
    core.startFrom(sampled(shape, stretch * values.halfLength, core.reference.slip));
    return core;
  };
  return {
    ...views,
    steps: stresses.length,
    initial: snapshotOf(start, {}),
    async advance(step, last) {
      const core = await converge(step === 0 ? start : await warmCore(step, last), context);
      const { left, right } = core.wells;
      const values: Snapshot['values'] = {
        ...conclude(core, setup, context),
        left,
        right,
        stress: stresses[step],
      };
      context.append(
        sweep.name,
        sweep.columns.map(({ name }) => values[name]),
      );
      return snapshotOf(core, values);
    },
    storesFields: () => true,
  };
}
