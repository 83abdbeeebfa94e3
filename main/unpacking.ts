/** Holds back a request until the files that it reads are unpacked. See engine/project/pending-files.ts. */
import { frameStem } from '../engine/run/frames';
import type { Channel, Request } from './ipc/contract';
import type { Handlers } from './ipc/serve';
import { workspace } from './session';

// By how a channel's name starts. A request that is in neither list waits for the whole project.
// prettier-ignore
const READ_SMALL_FILES = [
  'app:', 'check:', 'library:', 'project:', 'model:list', 'model:schema', 'model:validate', 'input:browse',
  'setup:preset', 'setup:update', 'run:setup', 'run:watch', 'run:rename', 'run:results', 'run:rows',
  'study:schema', 'study:offers', 'study:update', 'study:rename', 'export:file',
];
// prettier-ignore
const READ_IMPORTED_FILES = [
  'model:', 'microstructure:', 'measurement:', 'input:', 'setup:', 'run:start', 'study:read', 'study:check',
  'export:setup', 'export:microstructure',
];

/** How the names of the needed files start; undefined if none are needed. */
function neededBy(channel: Channel, request: unknown): string | undefined {
  if (READ_SMALL_FILES.some((start) => channel.startsWith(start))) return undefined;
  if (READ_IMPORTED_FILES.some((start) => channel.startsWith(start))) return 'data/';
  if (channel === 'run:field') {
    const { id, frame } = request as Request<'run:field'>;
    return `runs/${id}/${frameStem(frame)}`;
  }
  if (channel === 'run:control' && workspace().solvers.has((request as Request<'run:control'>).id))
    return undefined;
  return '';
}

function unlessAborted(work: Promise<void>, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal.addEventListener('abort', () => reject(new Error('Cancelled.')));
    work.then(resolve, reject);
  });
}

export function afterUnpacking(handlers: Handlers): Handlers {
  const held = Object.entries(handlers).map(([channel, handle]) => [
    channel,
    async (request: never, signal: AbortSignal) => {
      const prefix = workspace().isUnpacking ? neededBy(channel as Channel, request) : undefined;
      if (prefix !== undefined) await unlessAborted(workspace().unpacked(prefix), signal);
      return handle(request, signal);
    },
  ]);
  return Object.fromEntries(held) as Handlers;
}
