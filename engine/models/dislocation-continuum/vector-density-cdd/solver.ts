/** The run in time: relaxation and tension, or a prescribed motion. */
import { ThreadPool } from '../../../compute/thread-pool';
import type { Solver, SolverContext } from '../../../declaration/solver';
import { SolverError } from '../../../errors';
import { formatNumber } from '../../../format';
import { inner } from '../../../numerics/matrix';
import { solverOf, type Snapshot } from '../procedure';
import { consistencyErrors } from './consistency';
import { Crystal } from './crystal';
import { nodalValues, slipPlane, stressField } from './fields';
import { initialise } from './initial';
import { Lattice } from './lattice';
import { PAIRS } from './layout';
import { history, outputs, tension } from './outputs';
import type { Parameters } from './schema';

type Values = Snapshot['values'];
type Tension = Extract<Parameters['loading'], { kind: 'strain-rate' }>;

const EXHAUSTED = 0.1;
const STATE = ['density', 'reacted', 'slip'] as const;

export function poolFor({ threads }: SolverContext): ThreadPool {
  return new ThreadPool(Math.min(threads, PAIRS));
}

export function createCrystal(parameters: Parameters, pool: ThreadPool): Crystal {
  const crystal = new Crystal(pool, new Lattice(parameters.mesh.cells, parameters.mesh.size), parameters);
  initialise(crystal, parameters.initial);
  return crystal;
}

function move(crystal: Crystal, step: number, now: Values): void {
  now.iterations = crystal.transport(step);
  crystal.react(step);
  now.time_ns += 1e9 * step;
  now.time_steps++;
}

function prescribedStep(crystal: Crystal, { reactions }: Parameters, step: number, now: Values): void {
  if (reactions.crossSlipRate > 0) crystal.equilibrate(0);
  now.speed = 1e-6 * crystal.glide(crystal.measureDensity());
  move(crystal, step, now);
  now.driven_steps++;
}

/** The mean stress is zero until the dislocations have come to rest. Strains count from that state. */
function coupledStep(
  crystal: Crystal,
  { solver }: Parameters,
  loading: Tension,
  now: Values,
  context: SolverContext,
): void {
  const { young, mu, burgers, mobility } = crystal.constants;
  const measures = crystal.measureDensity();
  const mobile = inner(measures.means, crystal.schmidFactors().map(Math.abs));
  crystal.equilibrate(now.stress);
  const speed = crystal.glide(measures);
  now.speed = 1e-6 * speed;
  if (!Number.isFinite(speed))
    throw new SolverError(`The solution lost its stability at time step ${now.time_steps}.`);
  if (!now.loaded && (now.speed < loading.relaxedSpeed || now.time_steps >= loading.relaxationSteps)) {
    if (now.speed >= loading.relaxedSpeed)
      context.warn(
        `Dislocations still moved at ${formatNumber(now.speed, 3)} m/s when the relaxation ended, so the first part of the curve includes their motion.`,
      );
    Object.assign(now, { loaded: 1, relaxed_strain: crystal.plasticStrain(), relaxed_mobile: mobile });
  }
  if (mobile < EXHAUSTED * now.relaxed_mobile)
    context.warn(
      'Nine tenths of the dislocations on the stressed systems have annihilated. The flow from here on is within the error of the mesh, so the stress is a lower bound.',
    );
  // Dense, slow dislocations relax the stress in a time B/(μ b² ρ), which an explicit coupling must resolve.
  const relaxationTime = speed > 0 ? 1 / (mobility * mu * burgers * measures.densest) : Infinity;
  let step = Math.min((solver.courant * crystal.lattice.size) / speed, relaxationTime);
  if (now.loaded)
    step = Math.min(
      step,
      Math.min(solver.stressIncrement / young, loading.strain - now.strain) / loading.rate,
    );
  move(crystal, step, now);
  if (!now.loaded) return;
  now.driven_steps++;
  now.strain += loading.rate * step;
  now.plastic_strain = crystal.plasticStrain() - now.relaxed_strain;
  now.stress = young * (now.strain - now.plastic_strain);
}

function capture(crystal: Crystal, now: Values): Snapshot {
  const { means } = crystal.measureDensity();
  const { nodes, nodeVolume } = crystal.lattice;
  const errors = consistencyErrors(crystal);
  const density = means.reduce((sum, mean) => sum + mean);
  const values: Values = {
    ...now,
    density,
    line_length: density * nodes * nodeVolume,
    error_slip: errors.slip,
    error_density: errors.density,
  };
  means.forEach((mean, system) => (values[`density_${system + 1}`] = mean));
  return { values, arrays: Object.fromEntries(STATE.map((name) => [name, crystal[name].slice()])) };
}

export function evolution(parameters: Parameters, context: SolverContext): Solver {
  const { loading, output } = parameters;
  const pool = poolFor(context);
  const crystal = createCrystal(parameters, pool);
  const coupled = loading.kind === 'strain-rate';
  const progress = (now: Values): number =>
    Math.max(now.driven_steps / loading.steps, coupled ? (now.strain / loading.strain) * (1 + 1e-12) : 0);
  const zeros = [
    'time_ns',
    'time_steps',
    'driven_steps',
    'speed',
    'iterations',
    'loaded',
    'strain',
    'stress',
    'plastic_strain',
  ];
  const initial = capture(crystal, Object.fromEntries(zeros.map((name) => [name, 0])));
  let crossedFrame = false;
  /** The snapshot whose state the crystal holds, and its scalar fields so far, which the grid and the layer share. */
  let held: Snapshot['arrays'] | undefined = initial.arrays;
  const known = new Map<string, Float32Array>();
  const load = ({ arrays }: Snapshot): Crystal => {
    if (arrays === held) return crystal;
    for (const name of STATE) crystal[name].set(arrays[name]);
    held = arrays;
    known.clear();
    return crystal;
  };
  const scalarField = (name: string, state: Snapshot): Float32Array => {
    load(state);
    const values = known.get(name) ?? nodalValues(crystal, name, output.system - 1, state.values.stress);
    known.set(name, values);
    return values;
  };
  const { cells } = crystal.lattice;
  const spacing = crystal.lattice.position([2, 2, 2]);
  const plane = slipPlane(crystal.lattice, output.system - 1);

  const solver = solverOf({
    steps: Math.ceil((loading.steps + (coupled ? loading.relaxationSteps : 0)) / output.stepsPerRow),
    initial,
    async advance(row, last) {
      load(last);
      held = undefined;
      known.clear();
      const now = { ...last.values };
      for (let step = 0; step < output.stepsPerRow && progress(now) < 1; step++) {
        await context.pausePoint();
        if (coupled) coupledStep(crystal, parameters, loading, now, context);
        else prescribedStep(crystal, parameters, 1e-9 * loading.step, now);
      }
      const next = capture(crystal, now);
      held = next.arrays;
      for (const { values } of row === 0 ? [last, next] : [next])
        for (const { name, columns } of values.loaded ? [tension, history] : [history])
          context.append(
            name,
            columns.map((column) => values[column.name]),
          );
      crossedFrame =
        Math.floor(progress(now) * output.fieldFrames) >
        Math.floor(progress(last.values) * output.fieldFrames);
      return next;
    },
    finished: ({ values }) => progress(values) >= 1,
    time: ({ values }) => values.time_ns,
    storesFields: () => crossedFrame,
    domain: () => ({
      kind: 'grid',
      size: cells,
      spacing,
      origin: crystal.lattice.position([-1, -1, -1]),
      lengthUnit: 'µm',
    }),
    field: (name, state) =>
      name === 'stress'
        ? stressField(load(state), state.values.stress)
        : scalarField(name, state).slice(0, crystal.lattice.nodes / 2),
    dispose: () => pool.dispose(),
  });
  return {
    ...solver,
    layer() {
      const state = { values: solver.scalars(), arrays: solver.save().arrays as Snapshot['arrays'] };
      const fields = outputs.fields
        .filter(({ kind }) => kind === 'scalar')
        .map(({ name }) => {
          const values = scalarField(name, state);
          return [name, new Float32Array(plane.nodes.map((node) => values[node]))];
        });
      return { points: plane.points, cells: plane.cells, fields: Object.fromEntries(fields) };
    },
  };
}
