import { requireMemory } from '../../../compute/machine';
import { ThreadPool } from '../../../compute/thread-pool';
import type { Plan } from '../../../declaration/model';
import { refuse } from '../../../errors';
import { formatNumber } from '../../../format';
import { joinedLines, within } from '../common';
import { solverOf } from '../procedure';
import { refinedBox, spacingOf } from './box';
import { convergenceStudy } from './convergence';
import { loadInitial } from './initial';
import { frontOf, reliabilityRatio } from './measures';
import { convergence, frontLayer, single, velocityField } from './outputs';
import { SlipPlane } from './plane';
import type { Parameters } from './schema';
import { domainOf, evolution } from './solver';
import { monotoneStep, stableStep, stepOf } from './stepping';

const MAX_NODES = 8192;
const MAX_STEPS = 1e9;
const RELIABLE_RATIO = 15;

function admitStep({ solver: { step }, box }: Parameters, speed: number): string[] {
  if (step.rule !== 'fixed') return [];
  const [stable, monotone] = [stableStep(box, speed), monotoneStep(box, speed)];
  if (step.size > stable)
    refuse(
      ['solver', 'step', 'size'],
      `${step.size} is unstable at the starting speed ${formatNumber(speed, 3)}; use a step above 0 and up to ${within(stable)}`,
    );
  return step.size > monotone
    ? [
        `The step is stable at the start, but above ${within(monotone)}, up to which the paper proves the scheme monotone.`,
      ]
    : [];
}

export async function plan(parameters: Parameters): Promise<Plan> {
  const { box, study, loading, kernel } = parameters;
  const halvings = study.kind === 'convergence' ? study.levels - 1 : 0;
  const finest = refinedBox(box, halvings);
  if (Math.max(...finest.nodes) > MAX_NODES)
    refuse(
      ['study', 'levels'],
      `the finest grid would have ${finest.nodes.join(' × ')} nodes; the most is ${MAX_NODES} a side`,
    );
  const nodes = finest.nodes[0] * finest.nodes[1];
  const memoryBytes = 140 * nodes;
  requireMemory(memoryBytes, 'This grid', ['box', 'nodes']);

  const startOn = await loadInitial(parameters.initial);
  const start = startOn(box);
  const front = frontOf(start, box);
  if (front.loops === 0)
    refuse(
      ['initial'],
      `${start[0] >= 0 ? 'every' : 'no'} node of the grid is slipped, so there is no dislocation line`,
    );
  const plane = new SlipPlane(parameters, box, new ThreadPool(1));
  plane.load(start);
  const warnings = admitStep(parameters, plane.speed);
  const step = stepOf(parameters, plane);
  const steps = Math.ceil(loading.time / step - 1e-6);
  if (steps > MAX_STEPS)
    refuse(
      ['loading', 'time'],
      `needs more than ${formatNumber(MAX_STEPS)} steps; the most is ${within(MAX_STEPS * step)}`,
    );

  const ratio = reliabilityRatio(steps, kernel.coreSize, box);
  if (ratio > RELIABLE_RATIO)
    warnings.push(
      `The reliability ratio reaches ${formatNumber(ratio, 3)}. Above ${RELIABLE_RATIO} the front may roughen, because short waves grow in the model itself. Use a shorter time or a larger core.`,
    );
  if (kernel.coreSize < Math.max(...spacingOf(box)))
    warnings.push('The core is smaller than a cell, so the speed of a line depends on the grid.');
  return {
    estimate: {
      memoryBytes,
      seconds:
        1e-8 *
        nodes *
        (steps * 2 ** halvings * (1 + 20 / (parameters.solver.reinitialiseEvery || Infinity)) +
          4 * Math.min(steps, parameters.output.rows)),
    },
    facts: [
      {
        label: 'At the start',
        value: `${front.loops} ${front.loops > 1 ? 'lines' : 'line'}, slipped area ${formatNumber(front.area, 4)}`,
      },
      {
        label: 'Steps',
        value: `${parameters.solver.step.rule === 'adaptive' ? 'about ' : ''}${steps} of ${formatNumber(step, 3)}`,
      },
      { label: 'Reliability ratio', value: formatNumber(ratio, 3) },
    ],
    warnings,
    outputs: study.kind === 'single' ? single : convergence,
    preview: () => ({
      dataset: {
        domain: domainOf(box),
        fields: [{ output: velocityField, values: new Float32Array(plane.velocity()) }],
        layers: [{ output: frontLayer, ...joinedLines([front.points], 'level', [0]) }],
      },
    }),
    start: async (context) =>
      solverOf(
        study.kind === 'single'
          ? evolution(parameters, start, context)
          : convergenceStudy(parameters, study.levels, startOn, context),
      ),
  };
}
