/** The device of the command line, tests and benchmarks: WebGPU in a child process. */
import { fork } from 'node:child_process';
import { builtFile } from '../kernel-module';
import { GpuError, type Gpu } from './program';
import { connect, type Reply } from './remote';

export function openNodeGpu(): Promise<Gpu> {
  // The WebGPU addon does not work inside Electron, where a fork would also start a second app.
  if (process.versions.electron)
    return Promise.reject(new GpuError('the installed app reaches the device only through its window'));
  // Drivers print their own diagnostics, which must not mix with the command's output.
  const child = fork(builtFile('gpu-process.js'), {
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    execArgv: [],
  });
  return connect({
    send: (request) => child.send(request),
    listen(listener) {
      child.on('message', (reply) => listener(reply as Reply));
      child.on('error', ({ message }) => listener({ error: `the device's process failed: ${message}` }));
      child.on('exit', (code, signal) =>
        listener({ error: `the device's process ended (${signal ?? code})` }),
      );
    },
    close: () => void child.kill('SIGKILL'),
  });
}
