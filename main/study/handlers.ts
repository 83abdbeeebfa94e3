/** What the main process does for the requests about studies. */
import { ask, chooseFiles, fileName } from '../dialogs';
import type { Channel } from '../ipc/contract';
import type { Handlers } from '../ipc/serve';
import { files, heavy, quick } from '../lanes';
import { workspace } from '../session';
import type { Studies } from './studies';

const folder = (): string => workspace().folder;
const studies = (): Studies => workspace().studies;

export const studyHandlers: Pick<Handlers, Extract<Channel, `study:${string}`>> = {
  'study:schema': () => quick.run('designJsonSchema', []),
  'study:offers': ({ model }) => quick.run('studyOffers', [model]),
  'study:create': async ({ name }) =>
    studies().add(await quick.run('createStudy', [folder(), workspace().requireSetup(), name])),
  'study:read': ({ id }) => quick.run('studyContents', [folder(), id]),
  'study:check': (draft, signal) => heavy.run('checkStudy', [draft], signal),
  'study:update': ({ id, draft }) => studies().update(id, draft),
  'study:control': ({ id, action }) =>
    action === 'stop' ? studies().hosts.get(id)?.stop() : studies().start(id, action === 'retry'),
  'study:rename': ({ id, name }) => studies().rename(id, name),
  async 'study:remove'({ id }) {
    const question = `Delete “${studies().entry(id).name}”?`;
    if (await ask(question, 'Its members and results are removed from the project.', ['Delete']))
      await studies().remove(id);
  },
  'study:setup': ({ id, member }) => quick.run('studySetup', [folder(), id, member]),
  async 'study:member'({ id, member }) {
    const name = `${studies().entry(id).name.slice(0, 150)} · member ${member}`;
    return workspace().addRun(await quick.run('memberAsRun', [folder(), id, member, name]));
  },
  async 'study:export'({ id }, signal) {
    const [parent] = await chooseFiles('Export into', [], ['openDirectory', 'createDirectory']);
    return (
      parent && files.run('exportStudy', [folder(), id, parent, fileName(studies().entry(id).name)], signal)
    );
  },
  async 'study:import'() {
    const [source] = await chooseFiles('A study’s folder', [], ['openDirectory']);
    await workspace().ready;
    return source && studies().add(await quick.run('importStudy', [folder(), source]));
  },
};
