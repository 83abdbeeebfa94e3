/** A utility process that does the engine's work for the app, one task at a time. See main/lanes.ts. */
import { wrapMapReader } from '../../engine/formats/read-map';
import { outcomeOf } from '../ipc/wire';
import * as checks from './checks';
import * as library from './library';
import * as links from './links';
import { keepingLastMap } from './map-cache';
import * as measurement from './measurement';
import * as models from './models';
import * as preview from './preview';
import * as projects from './projects';
import * as results from './results';
import * as studies from './studies';

const TASKS = {
  ...models,
  ...preview,
  ...library,
  ...projects,
  ...results,
  ...measurement,
  ...studies,
  ...links,
  ...checks,
};
export type Tasks = typeof TASKS;

wrapMapReader((read) => keepingLastMap(read, (aside) => process.parentPort.postMessage(aside)));

process.parentPort.on('message', ({ data }: { data: { task: keyof Tasks; args: unknown[] } }) => {
  const task = TASKS[data.task] as (...args: unknown[]) => unknown;
  void outcomeOf(() => task(...data.args)).then((outcome) => process.parentPort.postMessage(outcome));
});
