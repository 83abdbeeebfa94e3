/** The checks that have been run since the app started. They go on while another screen is shown. */
import { create } from 'zustand';
import { messageOf } from '../../engine/errors';
import type { CheckResult } from '../../engine/run/verify';
import { call } from './bridge';

export type Finding = Pick<CheckResult, 'pass' | 'comparisons' | 'error'>;

interface ChecksState {
  /** By check id, which models with a common core share. */
  findings: Record<string, Finding | undefined>;
  running?: { id: string; stop(): void };
}

export const useChecks = create<ChecksState>(() => ({ findings: {} }));

function record(id: string, finding: Finding | undefined): void {
  useChecks.setState(({ findings }) => ({ findings: { ...findings, [id]: finding } }));
}

export async function runChecks(model: string, ids: string[]): Promise<void> {
  const controller = new AbortController();
  for (const id of ids) record(id, undefined);
  for (const id of ids) {
    useChecks.setState({ running: { id, stop: () => controller.abort() } });
    const finding = await call('check:run', { model, id }, controller.signal).catch(
      (error: unknown): Finding => ({ pass: false, comparisons: [], error: messageOf(error) }),
    );
    if (controller.signal.aborted) break;
    record(id, finding);
  }
  useChecks.setState({ running: undefined });
}
