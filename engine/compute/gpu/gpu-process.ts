/** The child process of node-gpu.ts. */
import { messageOf } from '../../errors';
import { answer } from './device';
import type { Reply, Request } from './remote';

/** A variable, because the addon is optional: neither the bundler nor the type checker may need it. */
const ADDON = 'webgpu';

async function install(): Promise<Reply | undefined> {
  try {
    const { create, globals } = await import(ADDON);
    Object.assign(globalThis, globals);
    Object.defineProperty(globalThis, 'navigator', { value: { gpu: create([]) } });
    return undefined;
  } catch (error) {
    return { error: `the optional package ${ADDON} cannot be loaded: ${messageOf(error).split('\n')[0]}` };
  }
}

const failure = install();
process.on('message', async (request: Request) => process.send?.((await failure) ?? (await answer(request))));
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
// Ctrl+C reaches this process too, but the run decides when to stop.
process.on('SIGINT', () => undefined);
