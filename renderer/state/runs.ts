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
const REDRAW_MS = 200;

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

export function flushEvents(): void {
  clearTimeout(timer);
  timer = undefined;
  if (waiting.size > 0) useRuns.setState(Object.fromEntries(waiting));
  waiting.clear();
}

/** Events are gathered and drawn together, and only once the last drawing is done, so views never queue up. */
export function receive(id: string, event: RunEvent): void {
  waiting.set(id, apply(waiting.get(id) ?? useRuns.getState()[id], event));
  timer ??= setTimeout(() => requestIdleCallback(flushEvents, { timeout: 4 * REDRAW_MS }), REDRAW_MS);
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
