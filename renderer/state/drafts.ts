/** The set-up being edited, with its undo history. Every change is passed on to the project. */
import { create } from 'zustand';
import type { Draft } from '../../main/ipc/data';
import { attempt, show } from './app';
import { call } from './bridge';
import { historyOf, record, type History } from './history';

export const useDraft = create<{ history?: History<Draft> }>(() => ({}));

function commit(history: History<Draft>): void {
  useDraft.setState({ history });
  attempt(() => call('setup:update', history.present), 'The set-up could not be stored');
}

export function changeDraft(change: (history: History<Draft>) => History<Draft>): void {
  const { history } = useDraft.getState();
  const changed = history && change(history);
  if (changed && changed !== history) commit(changed);
}

/** Puts another set-up in the wizard, as one step that can be undone. */
export function replaceDraft(draft: Draft, { open = true } = {}): void {
  const { history } = useDraft.getState();
  commit(history ? record(history, draft) : historyOf(draft));
  if (open) show({ kind: 'setup' });
}
