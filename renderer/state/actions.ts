/** What the user can do from more than one place: buttons, the native menu, and dropped files. */
import type { Notice } from '../../main/ipc/contract';
import type { Command, ProjectState } from '../../main/ipc/data';
import { announceSaved, attempt, attemptSlow, baseName, show, useApp } from './app';
import { bridge, call } from './bridge';
import { changeDraft, currentDraft, useDrafts } from './drafts';
import { record, redo, undo } from './history';
import { flushEvents, receive, useRuns } from './runs';

export function createSetup(model: string, preset?: string): void {
  attempt(async () => show({ kind: 'setup', id: await call('setup:create', { model, preset }) }));
}

export function startRun(setup: string, threads?: number): void {
  attemptSlow('Checking the set-up…', 'The run cannot start', async (signal) =>
    show({ kind: 'run', id: await call('run:start', { setup, threads }, signal) }),
  );
}

export function runExample(model: string): void {
  attempt(async () => startRun(await call('setup:create', { model })));
}

export function controlRun(id: string, action: 'pause' | 'resume' | 'stop'): void {
  attempt(() => call('run:control', { id, action }));
}

export function openProject(file?: string): void {
  attemptSlow('Opening the project…', 'The project cannot be opened', async (signal) => {
    const lines = await call('project:open', { file }, signal);
    if (lines?.length) useApp.setState({ problem: { title: 'Parts of the project are damaged', lines } });
  });
}

export function saveProject(as = false): void {
  attemptSlow('Saving the project…', 'The project was not saved', async (signal) =>
    announceSaved(await call('project:save', { as }, signal)),
  );
}

const reading = (files: string[]): [string, string] => {
  const names = files.map(baseName).join(', ');
  return [`Reading ${names}…`, `${names} cannot be used`];
};

/** Rewrites a set-up around the user's files, as one step that can be undone. */
export function adoptFiles(id: string, files: string[]): void {
  const setup = useApp.getState().project.setups.find((candidate) => candidate.id === id);
  if (!setup) return;
  attemptSlow(...reading(files), async (signal) => {
    const { model, parameters } = currentDraft(setup);
    const draft = await call('model:adopt', { model, parameters, files }, signal);
    changeDraft(id, (history) => record(history, draft));
  });
}

/** A project is opened. Materials and loads alone go into the set-up on show; anything else makes a new one. */
export function openFiles(files: string[]): void {
  if (files.length === 0) return;
  const projectFile = files.find((file) => /\.slipline$/i.test(file));
  if (projectFile) return openProject(projectFile);
  attemptSlow(...reading(files), async (signal) => {
    if (files.length > 3) throw new Error('Bring one microstructure at a time, with at most a material file and a load file.');
    const { screen, project, models } = useApp.getState();
    const setup = project.setups.find(({ id }) => screen.kind === 'setup' && id === screen.id);
    const model = models?.find(({ id, adoptsFiles }) => adoptsFiles && id === setup?.model)?.id;
    if (setup && model && (await call('input:supplementary', { files }, signal))) adoptFiles(setup.id, files);
    else show({ kind: 'setup', id: await call('setup:import', { files, model }, signal) });
  });
}

export function browseFiles(): void {
  attempt(async () => openFiles(await call('input:browse', undefined)));
}

function obey(command: Command): void {
  const { screen, project, busy } = useApp.getState();
  if (busy) return;
  const run = project.runs.find(({ id }) => screen.kind === 'run' && id === screen.id);
  const step = (direction: 'undo' | 'redo'): void => {
    if (screen.kind === 'setup') changeDraft(screen.id, direction === 'undo' ? undo : redo);
    else document.execCommand(direction);
  };
  const actions: Record<Command['type'], () => unknown> = {
    gallery: () => show({ kind: 'gallery' }),
    undo: () => step('undo'),
    redo: () => step('redo'),
    run: () => screen.kind === 'setup' && startRun(screen.id),
    pause: () => run && controlRun(run.id, run.phase === 'running' ? 'pause' : 'resume'),
    stop: () => run && controlRun(run.id, 'stop'),
    new: () => attempt(() => call('project:new', undefined)),
    open: () => openProject(),
    import: browseFiles,
    save: () => saveProject(),
    'save-as': () => saveProject(true),
    'open-files': () => 'files' in command && openFiles(command.files),
  };
  actions[command.type]();
}

function adoptProject(project: ProjectState): void {
  flushEvents();
  if (project.key !== useApp.getState().project.key) {
    useDrafts.setState({}, true);
    useRuns.setState({}, true);
    const [run, setup] = [project.runs.at(-1), project.setups.at(-1)];
    show(run ? { kind: 'run', id: run.id } : setup ? { kind: 'setup', id: setup.id } : { kind: 'gallery' });
  }
  useApp.setState({ project });
}

function hear(notice: Notice): void {
  if (notice.type === 'project') adoptProject(notice.project);
  else if (notice.type === 'preferences') useApp.setState({ preferences: notice.preferences });
  else if (notice.type === 'run') receive(notice.id, notice.event);
  else obey(notice.command);
}

export function connect(): void {
  bridge.listen(hear);
  attempt(async () => {
    const { project, ...settings } = await call('app:start', undefined);
    adoptProject(project);
    useApp.setState(settings);
    useApp.setState({ models: await call('model:list', undefined) });
  }, 'Slipline could not start');
}
