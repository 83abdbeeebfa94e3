/** What is known of each run: gathered from its events while it is active, and read from its folder otherwise. */
import { create } from 'zustand';
import type { RunEvent, Scalars } from '../../engine/run/events';
import type { RunResults } from '../../engine/run/results';
import { call } from './bridge';

export interface RunData extends Pick<RunResults, 'outputs' | 'facts' | 'frames'> {
  /** The rows of each series. */
  rows: Record<string, number[][] | undefined>;
  scalars: Scalars;
  step: number;
  steps: number;
  seconds: number;
  secondsLeft?: number;
  threads: number;
  warnings: string[];
  /** Why it failed. */
  message?: string;
  live?: Extract<RunEvent, { type: 'field' }>;
}

/** The run has something to draw in space. */
export const hasFrames = ({ outputs }: RunData): boolean =>
  outputs.fields.length > 0 || Boolean(outputs.layers?.length);

export const useRuns = create<Record<string, RunData | undefined>>(() => ({}));

const AT_START = { frames: [], rows: {}, scalars: {}, step: 0, steps: 0, seconds: 0, warnings: [] };
/** Drawing competes with the solver, so it gets this share of the time, within these limits on the wait. */
const DRAWING_SHARE = 0.08;
const [SHORTEST_WAIT_MS, LONGEST_WAIT_MS] = [200, 2000];

function apply(run: RunData | undefined, event: RunEvent): RunData | undefined {
  if (event.type === 'started')
    return { ...AT_START, outputs: event.outputs, facts: event.facts, threads: event.threads };
  if (!run) return undefined;
  switch (event.type) {
    case 'progress':
      return { ...run, ...event };
    case 'rows':
      return {
        ...run,
        rows: { ...run.rows, [event.series]: (run.rows[event.series] ?? []).concat(event.rows) },
      };
    case 'warning':
      return { ...run, warnings: [...run.warnings, event.message] };
    case 'frame':
      return { ...run, frames: [...run.frames, event.frame] };
    case 'field':
      return { ...run, live: event, step: Math.max(run.step, event.step) };
    case 'finished':
      return { ...run, ...event.summary };
    default:
      return run;
  }
}

const waiting = new Map<string, RunData | undefined>();
let timer: ReturnType<typeof setTimeout> | undefined;
let waitMs = SHORTEST_WAIT_MS;

export function flushEvents(): void {
  clearTimeout(timer);
  timer = undefined;
  if (waiting.size > 0) useRuns.setState(Object.fromEntries(waiting));
  waiting.clear();
}

/** A drawing has ended when the page is next idle. */
function draw(): void {
  const start = performance.now();
  flushEvents();
  requestAnimationFrame(() =>
    requestIdleCallback(() => {
      const earned = (performance.now() - start) / DRAWING_SHARE;
      waitMs = Math.min(Math.max(earned, SHORTEST_WAIT_MS), LONGEST_WAIT_MS);
    }),
  );
}

/** Events are gathered and drawn together, and only once the last drawing is done, so views never queue up. */
export function receive(id: string, event: RunEvent): void {
  waiting.set(id, apply(waiting.get(id) ?? useRuns.getState()[id], event));
  if (event.type === 'started') waitMs = SHORTEST_WAIT_MS;
  timer ??= setTimeout(() => requestIdleCallback(draw, { timeout: 4 * SHORTEST_WAIT_MS }), waitMs);
}

export async function loadRun(id: string, signal: AbortSignal): Promise<void> {
  const { summary, ...results } = await call('run:results', { id }, signal);
  const series = results.outputs.series.map(
    async ({ name }) => [name, await call('run:rows', { id, name }, signal)] as const,
  );
  const rows = Object.fromEntries(await Promise.all(series));
  // A run that was resumed meanwhile is already ahead of what was read.
  if (!signal.aborted) useRuns.setState({ [id]: { ...results, ...summary, rows } });
}
