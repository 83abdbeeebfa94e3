import type { Plan, Preview } from '../../../declaration/model';
import { InputError, refuse } from '../../../errors';
import { formatNumber } from '../../../format';
import { scheduleOf } from '../evolution';
import { grainPreview, withOutlines } from '../layers';
import * as planning from '../planning';
import { convolutionSeconds } from '../spectral/convolution';
import { FILTER_REACH } from './demodulation';
import { declareOutputs, declareStudyOutputs, type StudyKind } from './outputs';
import type { Parameters } from './schema';
import { setUp, type HybridSetup } from './setup';
import { HybridEvolution } from './solver';
import { casesOf, StudySolver } from './study';

const pointsOf = (size: number[]): number => size[0] * size[1];

/** The fine points of the windows, each with a margin along the axes that it does not span. */
export function windowPoints({ windows, fineSize }: HybridSetup, margin: number[]): number {
  const grown = windows.map(({ size }) =>
    size.map((count, axis) => (count === fineSize[axis] ? count : count + 2 * margin[axis])),
  );
  return grown.reduce((sum, size) => sum + pointsOf(size), 0);
}

function costOf(setup: HybridSetup): { heapBytes: number; secondsPerStep: number } {
  const { box, fineSize, coarseSize, fieldSize, buffer, kernel, coupling } = setup;
  const buffered = windowPoints(setup, buffer);
  const filtered =
    coupling === 'two-way'
      ? windowPoints(
          setup,
          FILTER_REACH.map((reach, axis) => (reach * fineSize[axis]) / box[axis]),
        )
      : 0;
  const whole = setup.features.pfc ? pointsOf(fineSize) : 0;
  return {
    heapBytes:
      8 * (8 * whole + 16 * pointsOf(coarseSize) + 16 * buffered + 6 * filtered + 4 * pointsOf(fieldSize)),
    secondsPerStep:
      2e-5 +
      8e-9 * whole +
      5e-8 * pointsOf(coarseSize) +
      (1.3 * convolutionSeconds(kernel) + 1e-8) * buffered +
      7e-8 * filtered,
  };
}

function planStudy(
  parameters: Parameters,
  kind: StudyKind,
  base: HybridSetup,
): Pick<Plan, 'estimate' | 'outputs' | 'start'> {
  const cases = casesOf(parameters).map(({ value, parameters: varied }) => {
    try {
      return { value, setup: setUp(varied) };
    } catch (error) {
      if (error instanceof InputError) refuse(['study'], `at ${formatNumber(value, 4)}, ${error.message}`);
      throw error;
    }
  });
  if (
    kind === 'fine-grid' &&
    cases.some(({ setup }) => setup.fineSize.some((count, axis) => count > base.fineSize[axis]))
  )
    refuse(['study', 'values'], 'must not be finer than the fine grid of the set-up, which is the reference');
  const points = Math.max(
    ...[base, ...cases.map(({ setup }) => setup)].map(({ fineSize }) => pointsOf(fineSize)),
  );
  const memoryBytes = planning.admitMemory(costOf(base).heapBytes + 64 * points, 64 * points, ['study']);
  const { steps, batchSteps } = scheduleOf(
    parameters.time,
    parameters.output,
    costOf(base).secondsPerStep + 8e-9 * points,
  );
  const seconds = cases.reduce(
    (sum, { setup }) => sum + steps * (costOf(setup).secondsPerStep + 8e-9 * points),
    0,
  );
  return {
    estimate: { memoryBytes, seconds },
    outputs: declareStudyOutputs(kind),
    start: async (context) => new StudySolver({ kind, base, cases, steps, batchSteps }, context),
  };
}

export async function plan(parameters: Parameters): Promise<Plan> {
  const warnings: string[] = [];
  const setup = setUp(parameters, warnings);
  const { box, fineSize, coarseSize, fieldSize, windows, model } = setup;
  const facts = [
    planning.boxFact(box, model.lattice),
    ...planning.gridFacts(box, coarseSize, 2, 'Coarse grid'),
  ];
  if (windows.length > 0) {
    const share = formatNumber((100 * windowPoints(setup, setup.buffer)) / pointsOf(fineSize), 3);
    facts.push(...planning.gridFacts(box, fineSize, 2, 'Fine grid'));
    facts.push({
      label: 'Windows',
      value: `${windows.length}, which with their buffers cover ${share}% of the box`,
    });
  }
  const preview = (): Preview => withOutlines(grainPreview(setup.map), windows, fineSize, box);
  if (parameters.study.kind !== 'none')
    return { facts, warnings, preview, ...planStudy(parameters, parameters.study.kind, setup) };

  const { heapBytes, secondsPerStep } = costOf(setup);
  const memoryBytes = planning.admitMemory(heapBytes, heapBytes / 2 + 40 * pointsOf(fieldSize), ['geometry']);
  const schedule = scheduleOf(parameters.time, parameters.output, secondsPerStep);
  const outputs = declareOutputs(setup.features);
  const frames = 4e-7 * pointsOf(fieldSize) * (parameters.output.fieldFrames + 1);
  return {
    estimate: {
      memoryBytes,
      seconds: schedule.steps * secondsPerStep * (1 + 10 / schedule.recordSteps) + frames,
    },
    facts: [...facts, { label: 'Time steps', value: String(schedule.steps) }],
    warnings,
    outputs,
    preview,
    start: planning.starter((pool) => new HybridEvolution(pool, setup), schedule, outputs),
  };
}
