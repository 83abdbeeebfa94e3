/** What the window shows. The project belongs to the main process, which sends a copy after every change. */
import { create } from 'zustand';
import { messageOf } from '../../engine/errors';
import type { Written } from '../../engine/formats/write-map';
import type { ModelCard, Preferences, ProjectState } from '../../main/ipc/data';

export type Screen =
  | { kind: 'gallery' | 'setup' | 'links' }
  | { kind: 'run' | 'study'; id: string }
  | { kind: 'manual'; page?: string }
  | { kind: 'verification'; model?: string };

interface AppState {
  screen: Screen;
  project: ProjectState;
  preferences: Preferences;
  models?: ModelCard[];
  cores: number;
  toast?: string;
  problem?: { title: string; lines: string[] };
  /** The fraction of a map that has been read, while one is being read. */
  reading?: number;
  /** Work that the user waits for. */
  busy?: { label: string; cancel?(): void };
}

export const useApp = create<AppState>(() => ({
  screen: { kind: 'gallery' },
  project: { key: '', name: '', dirty: false, runs: [], studies: [], links: [] },
  preferences: { theme: 'system', backend: 'auto', recent: [] },
  cores: 1,
}));

export const show = (screen: Screen): void => useApp.setState({ screen });

export const baseName = (file: string): string => file.split(/[\\/]/).at(-1) ?? file;

export function announceSaved(file: string | undefined): void {
  if (file) useApp.setState({ toast: `Saved ${file}` });
}

/** What an export had to assume or leave out must not pass by in a toast. */
export function announceWritten(written: Written | undefined): void {
  if (!written) return;
  const { files, warnings } = written;
  const saved = files.length > 2 ? `${files[0]} and ${files.length - 1} more` : files.join(' and ');
  if (warnings.length === 0) announceSaved(saved);
  else useApp.setState({ problem: { title: 'Exported', lines: [`Saved ${saved}.`, ...warnings] } });
}

/** Does something that the user asked for, and tells them if it fails. */
export function attempt(work: () => Promise<unknown>, title = 'That did not work'): void {
  work().catch((error: unknown) =>
    useApp.setState({ problem: { title, lines: messageOf(error).split('\n') } }),
  );
}

/** Like `attempt`, for work that can take a while: the window says so and offers to cancel it. */
export function attemptSlow(
  label: string,
  title: string,
  work: (signal: AbortSignal) => Promise<unknown>,
  { cancellable = true } = {},
): void {
  const controller = new AbortController();
  const busy = { label, cancel: cancellable ? () => controller.abort() : undefined };
  useApp.setState({ busy });
  attempt(async () => {
    try {
      await work(controller.signal);
    } catch (error) {
      if (!controller.signal.aborted) throw error;
    } finally {
      if (useApp.getState().busy === busy) useApp.setState({ busy: undefined });
    }
  }, title);
}
