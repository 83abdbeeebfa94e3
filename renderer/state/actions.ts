/** What the user can do from more than one place: buttons, the native menu, and dropped files. */
import type { LinkName } from '../../engine/declaration/links';
import type { Notice } from '../../main/ipc/contract';
import { isGoing, type Command, type ProjectState } from '../../main/ipc/data';
import { announceSaved, attempt, attemptSlow, baseName, show, useApp } from './app';
import { bridge, call } from './bridge';
import { changeDraft, replaceDraft, useDraft } from './drafts';
import { historyOf, redo, undo } from './history';
import { flushEvents, receive, useRuns } from './runs';
import { useStudies } from './studies';
import { forgetViews } from './views';

export function openPreset(model: string, preset?: string): void {
  attempt(async () => replaceDraft(await call('setup:preset', { model, preset })));
}

export function startRun(threads?: number): void {
  attemptSlow('Checking the set-up…', 'The run cannot start', async (signal) =>
    show({ kind: 'run', id: await call('run:start', { threads }, signal) }),
  );
}

export function runExample(model: string): void {
  attempt(async () => {
    replaceDraft(await call('setup:preset', { model }), { open: false });
    startRun();
  });
}

export function controlRun(id: string, action: 'pause' | 'resume' | 'stop'): void {
  attempt(() => call('run:control', { id, action }));
}

/** The assumptions come up at once, over the new set-up. */
export function linkRun(id: string, link: LinkName): void {
  attempt(async () => {
    const draft = await call('run:link', { id, link });
    replaceDraft(draft);
    useApp.setState({ problem: { title: 'The new set-up assumes this', lines: draft.notes } });
  }, 'The run cannot be linked');
}

export function openProject(file?: string): void {
  attemptSlow('Opening the project…', 'The project cannot be opened', (signal) =>
    call('project:open', { file }, signal),
  );
}

export function saveProject(as = false): void {
  attemptSlow(
    'Saving the project…',
    'The project was not saved',
    async () => announceSaved(await call('project:save', { as })),
    { cancellable: false },
  );
}

/** A project is opened. Other files go into the set-up, which keeps what they do not replace. */
export function openFiles(files: string[]): void {
  if (files.length === 0) return;
  const projectFile = files.find((file) => /\.slipline$/i.test(file));
  if (projectFile) return openProject(projectFile);
  const names = files.map(baseName).join(', ');
  attemptSlow(`Reading ${names}…`, `${names} cannot be used`, async (signal) => {
    if (files.length > 3)
      throw new Error('Bring one microstructure at a time, with at most a material file and a load file.');
    replaceDraft(await call('setup:import', { files, base: useDraft.getState().history?.present }, signal));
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
    if (screen.kind === 'setup') changeDraft(direction === 'undo' ? undo : redo);
    else document.execCommand(direction);
  };
  const actions: Record<Command['type'], () => unknown> = {
    gallery: () => show({ kind: 'gallery' }),
    manual: () => show({ kind: 'manual' }),
    verification: () => show({ kind: 'verification' }),
    undo: () => step('undo'),
    redo: () => step('redo'),
    run: () => screen.kind === 'setup' && startRun(),
    pause: () => run && controlRun(run.id, isGoing(run) ? 'pause' : 'resume'),
    stop: () => run && controlRun(run.id, 'stop'),
    new: () => attempt(() => call('project:new', undefined)),
    open: () => openProject(),
    import: browseFiles,
    save: () => saveProject(),
    'save-as': () => saveProject(true),
    tell: () => 'message' in command && useApp.setState({ toast: command.message }),
    'open-files': () => 'files' in command && openFiles(command.files),
  };
  actions[command.type]();
}

/** Damage to a frame or a checkpoint is found after the project has opened. */
function announceDamage({ key, damage: lines = [] }: ProjectState): void {
  const known = useApp.getState().project;
  if (lines.length > (known.key === key ? (known.damage?.length ?? 0) : 0))
    useApp.setState({ problem: { title: 'Parts of the project could not be read', lines } });
}

function adoptProject(project: ProjectState): void {
  flushEvents();
  if (project.key !== useApp.getState().project.key) {
    useDraft.setState({ history: project.setup && historyOf(project.setup) });
    useRuns.setState({}, true);
    useStudies.setState({}, true);
    forgetViews();
    const run = project.runs.at(-1);
    const study = project.studies.at(-1);
    if (run) show({ kind: 'run', id: run.id });
    else show(study ? { kind: 'study', id: study.id } : { kind: project.setup ? 'setup' : 'gallery' });
  }
  // A deleted run's id may be given to the next one.
  const deleted = useApp
    .getState()
    .project.runs.filter(({ id }) => !project.runs.some((run) => run.id === id));
  for (const { id } of deleted) useRuns.setState({ [id]: undefined });
  for (const id of Object.keys(useStudies.getState()))
    if (!project.studies.some((study) => study.id === id)) useStudies.setState({ [id]: undefined });
  announceDamage(project);
  useApp.setState({ project });
}

function hear(notice: Notice): void {
  if (notice.type === 'project') adoptProject(notice.project);
  else if (notice.type === 'preferences') useApp.setState({ preferences: notice.preferences });
  else if (notice.type === 'run') receive(notice.id, notice.event);
  else if (notice.type === 'study') useStudies.setState({ [notice.id]: notice.results });
  else if (notice.type === 'reading') useApp.setState({ reading: notice.fraction });
  else obey(notice.command);
}

/** A text box would take these keys before the menu does, and undo only its own text. */
function undoKeys(event: KeyboardEvent): void {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== 'z' && key !== 'y')) return;
  if (useApp.getState().screen.kind !== 'setup') return;
  event.preventDefault();
  obey({ type: key === 'y' || event.shiftKey ? 'redo' : 'undo' });
}

export function connect(): void {
  bridge.listen(hear);
  window.addEventListener('keydown', undoKeys);
  attempt(async () => {
    const { project, ...settings } = await call('app:start', undefined);
    adoptProject(project);
    useApp.setState(settings);
    useApp.setState({ models: await call('model:list', undefined) });
  }, 'Slipline could not start');
}
