/** The coarse points that a run keeps, so that a later run can rebuild any cycle from the nearest of them. */
import { isDeepStrictEqual } from 'node:util';
import { readArray, type SavedState, type SolverState } from '../../../declaration/solver';
import { causeOf, InputError, refuse } from '../../../errors';
import { fingerprint } from '../../../project/case-file';
import { readCheckpoint } from '../../../run/checkpoint';
import type { Coarse } from './integrator';
import { cyclicWatmus } from './model';
import type { Parameters } from './schema';

const PARTS = ['state', 'coefficients', 'start'] as const;
/** They are written with every checkpoint. */
const BUDGET_BYTES = 2 ** 26;
const FEWEST = 16;

/** Over the budget, the point whose neighbours are closest in proportion is dropped. */
export function withLandmark(landmarks: Coarse[], point: Coarse): Coarse[] {
  const all = [...landmarks, point];
  const bytes = PARTS.reduce((sum, part) => sum + point[part].byteLength, 0);
  if (all.length <= Math.max(FEWEST, Math.min(200, BUDGET_BYTES / bytes))) return all;
  const gaps = all.slice(1, -1).map((_, index) => (all[index + 2].number + 1) / (all[index].number + 1));
  return all.toSpliced(1 + gaps.indexOf(Math.min(...gaps)), 1);
}

export function arraysOf(points: Coarse[], prefix: string): SolverState['arrays'] {
  return Object.fromEntries(
    points.flatMap((point) => PARTS.map((part) => [`${prefix}_${part}_${point.number}`, point[part]])),
  );
}

export function readPoints(saved: SavedState, numbers: number[], prefix: string): Coarse[] {
  return numbers.map((number) => {
    const [state, coefficients, start] = PARTS.map((part) => readArray(saved, `${prefix}_${part}_${number}`));
    return { number, state, coefficients, start };
  });
}

/** What decides the response: everything but how far it goes and what is reported. */
function physicsOf({ cycle, integration, output, ...rest }: Parameters): unknown {
  return {
    ...rest,
    cycle: { ...cycle, count: 0 },
    integration: { ...integration, compare: false, earlierRun: undefined },
  };
}

/** The landmarks of `integration.earlierRun` that precede the last cycle, read when the solver starts. */
export async function earlierLandmarks(parameters: Parameters): Promise<() => Coarse[]> {
  const { earlierRun, compare } = parameters.integration;
  if (!earlierRun) return () => [];
  const at = ['integration', 'earlierRun'];
  if (compare) refuse(at, 'cannot be used with a comparison, which has to start from the first cycle');
  let checkpoint;
  try {
    checkpoint = readCheckpoint(earlierRun);
  } catch (error) {
    refuse(at, error instanceof InputError ? error.message.replace('cannot resume: ', '') : causeOf(error));
  }
  const { run, state } = checkpoint;
  const own = (await fingerprint(cyclicWatmus, parameters)) as Parameters;
  const plain = (value: Parameters): unknown => JSON.parse(JSON.stringify(physicsOf(value)));
  if (run.model !== cyclicWatmus.id || !isDeepStrictEqual(plain(run.parameters as Parameters), plain(own)))
    refuse(at, 'is of another set-up. Only the number of cycles and the output may differ');
  const { landmarks } = state.values as { landmarks: number[] };
  return () =>
    readPoints(
      state,
      landmarks.filter((number) => number < parameters.cycle.count),
      'landmark',
    );
}
