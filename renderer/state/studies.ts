/** The latest results of each study that has run or been looked at. */
import { create } from 'zustand';
import type { StudyResults } from '../../engine/studies/findings';
import { attempt, show } from './app';
import { call } from './bridge';
import { replaceDraft } from './drafts';

export const useStudies = create<Record<string, StudyResults | undefined>>(() => ({}));

const addStudy = async (name: string): Promise<void> =>
  show({ kind: 'study', id: await call('study:create', { name }) });

/** Of the present set-up. */
export function createStudy(name: string): void {
  attempt(() => addStudy(name), 'The set-up cannot be studied yet');
}

export function openReadyStudy(model: string, name: string): void {
  attempt(async () => {
    replaceDraft(await call('setup:preset', { model }), { open: false });
    await addStudy(name);
  });
}
