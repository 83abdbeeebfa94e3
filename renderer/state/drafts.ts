/** The set-ups being edited, each with its undo history. Every change is passed on to the project. */
import { create } from 'zustand';
import type { Draft, Setup } from '../../main/ipc/data';
import { attempt, useApp } from './app';
import { call } from './bridge';
import { historyOf, type History } from './history';

export const useDrafts = create<Record<string, History<Draft> | undefined>>(() => ({}));

export function currentDraft(setup: Setup): Draft {
  return useDrafts.getState()[setup.id]?.present ?? setup;
}

export function changeDraft(id: string, change: (history: History<Draft>) => History<Draft>): void {
  const setup = useApp.getState().project.setups.find((candidate) => candidate.id === id);
  if (!setup) return;
  const before = useDrafts.getState()[id] ?? historyOf<Draft>(setup);
  const after = change(before);
  if (after === before) return;
  useDrafts.setState({ [id]: after });
  const { parameters, notes } = after.present;
  attempt(() => call('setup:update', { id, parameters, notes }));
}
