import type { Plan } from '../../../declaration/model';
import { refuse } from '../../../errors';
import { formatNumber } from '../../../format';
import { leadingRate, ratesOf, timeBound } from './crystal';
import { RUN_LENGTH } from './layout';
import { declareOutputs } from './outputs';
import type { Parameters } from './schema';
import { StochasticSolver } from './solver';

const SECONDS_PER_EVENT = 4e-7;
const MAX_EVENTS = 1e12;

/** Δε* is smallest while the crystal is elastic, when r is the loading rate. */
function eventsOf(parameters: Parameters): number {
  const { loading, solver } = parameters;
  const rate = ratesOf(loading).reduce((sum, each) => sum + Math.abs(each), 0);
  const size = Math.min(
    solver.fluctuation,
    rate / (rate + solver.nullRate),
    solver.boundVelocity ? rate * timeBound(parameters, solver.boundVelocity) : 1,
  );
  return ((3 * solver.runs * rate) / leadingRate(loading) / size + 12 / solver.strainStep) * loading.strain;
}

export async function plan(parameters: Parameters): Promise<Plan> {
  const { loading, solver } = parameters;
  const { control } = loading;
  if (control.kind === 'uniaxial' && control.axis.every((index) => index === 0))
    refuse(['loading', 'control', 'axis'], 'must not be zero');
  if (control.kind === 'tensor') {
    if (leadingRate(loading) < 1e-12)
      refuse(['loading', 'control', 'normal'], 'needs a rate of at least 1e-12/s in some component');
    if (solver.mode !== 'quantum') refuse(['solver', 'mode'], 'must be quantum under a strain-rate tensor');
  }
  const events = eventsOf(parameters);
  if (events > MAX_EVENTS)
    refuse(
      ['solver', 'fluctuation'],
      `with its limits gives about ${formatNumber(events, 2)} events, and the most is ${formatNumber(MAX_EVENTS)}`,
    );
  const outputs = declareOutputs(solver.eulerLimit);
  return {
    estimate: { memoryBytes: 24 * RUN_LENGTH * solver.runs, seconds: SECONDS_PER_EVENT * events },
    facts: [
      {
        label: 'Ensemble',
        value: `${solver.runs} runs`,
      },
      { label: 'Events and steps', value: `about ${formatNumber(events, 2)}` },
    ],
    warnings: [],
    outputs,
    start: async (context) => new StochasticSolver(parameters, outputs, context),
  };
}
