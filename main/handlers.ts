/** What the main process does for each request of the contract. */
import { defaultThreadCount } from '../engine/compute/machine';
import { writeAtomically } from '../engine/project/atomic';
import { ask, chooseFiles, chooseTarget, fileName } from './dialogs';
import { findDevice } from './gpu/window';
import type { Handlers } from './ipc/serve';
import { files, heavy, quick, verifying } from './lanes';
import { preferences, setPreferences, userPath } from './preferences';
import { newProject, openProject, saveProject, workspace } from './session';
import { studyHandlers } from './study/handlers';
import { releaseCommands } from './window';

const folder = (): string => workspace().folder;

/** Asks where to write a file, writes it, and gives its path. */
async function exportAs(
  name: string,
  extension: string,
  write: (file: string) => void | Promise<void>,
): Promise<string | undefined> {
  const file = await chooseTarget('Export', fileName(name), extension);
  if (file) await write(file);
  return file;
}

export const handlers: Handlers = {
  'app:start'() {
    setImmediate(releaseCommands);
    return { project: workspace().state(), preferences, cores: defaultThreadCount() };
  },
  'app:theme': (theme) => setPreferences({ theme }),
  'app:backend': (backend) => setPreferences({ backend }),
  'app:device': findDevice,

  'model:list': () => quick.run('listModels', []),
  'model:schema': ({ model }) => quick.run('modelSchema', [model]),
  'model:validate': ({ model, parameters }) => quick.run('check', [model, parameters, false]),
  'model:plan': ({ model, parameters }, signal) => heavy.run('check', [model, parameters, true], signal),
  'model:preview': ({ model, parameters }, signal) => heavy.run('previewPlan', [model, parameters], signal),
  'microstructure:preview': ({ geometry }, signal) => heavy.run('previewMicrostructure', [geometry], signal),

  'check:list': ({ model }) => quick.run('listChecks', [model]),
  'check:run': ({ model, id }, signal) => verifying.run('verify', [model, id], signal),

  'library:list': () => quick.run('listMaterials', [userPath('materials')]),
  'library:save': ({ material }) => quick.run('saveMaterial', [userPath('materials'), material]),
  'library:remove': ({ id }) => quick.run('removeMaterial', [userPath('materials'), id]),

  'project:new': newProject,
  'project:open': ({ file }, signal) => openProject(file, signal),
  'project:save': ({ as }) => saveProject(as),

  async 'input:choose'({ title, extensions, copy }, signal) {
    const [file] = await chooseFiles(title, extensions);
    return file && copy ? files.run('importFile', [folder(), file], signal) : file;
  },
  'input:browse': () =>
    chooseFiles('Import a map, a microstructure or a case', [], ['openFile', 'multiSelections']),

  'setup:preset': ({ model, preset }) => quick.run('presetDraft', [model, preset]),
  async 'setup:import'({ files: paths, base }, signal) {
    await workspace().ready;
    return heavy.run('importDraft', [folder(), paths, base], signal);
  },
  'setup:update': (draft) => workspace().setSetup(draft),

  'run:start': ({ threads }, signal) => workspace().startRun(threads, signal),
  'run:follow': ({ id, value }, signal) => workspace().followUp(id, value, signal),
  'run:setup': ({ id }) => quick.run('runDraft', [folder(), id]),
  'run:control'({ id, action }) {
    const solver = workspace().solvers.get(id);
    if (!solver)
      return action === 'resume' && workspace().run(id).phase !== 'completed' && workspace().launch(id);
    return action === 'stop' ? solver.stop() : solver.send({ type: action });
  },
  'run:watch': ({ id, field }) => workspace().solvers.get(id)?.send({ type: 'watch', field }),
  'run:rename': ({ id, name }) => workspace().renameRun(id, name),
  async 'run:remove'({ id }) {
    const question = `Delete “${workspace().run(id).name}”?`;
    if (await ask(question, 'Its results are removed from the project.', ['Delete']))
      await workspace().removeRun(id);
  },
  'run:link': ({ id, link }) => workspace().linkRun(id, link),
  'run:results': ({ id }) => quick.run('runResults', [folder(), id]),
  'run:rows': ({ id, name }) => quick.run('runRows', [folder(), id, name]),
  'run:field': ({ id, frame, field, measure }, signal) =>
    heavy.run('runField', [folder(), id, frame, field, measure], signal),

  ...studyHandlers,

  'measurement:read': ({ file, choices }, signal) => files.run('readMeasurement', [file, choices], signal),
  'measurement:keep': (curves) => workspace().setMeasurements(curves),

  async 'export:orientations'({ id, format }, signal) {
    const file = await chooseTarget('Export', fileName(workspace().run(id).name), format);
    return file ? files.run('exportOrientations', [folder(), id, file], signal) : undefined;
  },
  async 'export:microstructure'({ geometry, materials, format }, signal) {
    const file = await chooseTarget('Export', 'microstructure', format);
    return file ? heavy.run('exportMicrostructure', [geometry, materials, file], signal) : undefined;
  },
  async 'export:run'({ id, what }, signal) {
    const { name } = workspace().run(id);
    if (what === 'report')
      return exportAs(name, 'html', (file) => files.run('exportReport', [folder(), id, file], signal));
    const [parent] = await chooseFiles('Export into', [], ['openDirectory', 'createDirectory']);
    return parent && files.run('exportRun', [folder(), id, parent, fileName(name)], signal);
  },
  'export:setup': () =>
    exportAs('case', 'json', (file) => files.run('exportCase', [workspace().requireSetup(), file])),
  'export:file': ({ name, format, bytes }) => exportAs(name, format, (file) => writeAtomically(file, bytes)),
};
