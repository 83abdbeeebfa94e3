/** Entry point of a pool's thread: it runs chunks of kernels until the pool ends it. */
import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { JobBoard, type Kernel } from './job-board';
import { instantiate, type Binding } from './kernel-module';

const { buffer, threads, thread } = workerData as {
  buffer: SharedArrayBuffer;
  threads: number;
  thread: number;
};
const board = new JobBoard(threads, buffer);
const heaps: Kernel[][] = [];

function findKernel(heap: number, kernel: number): Kernel {
  // A heap is always sent before its first job is posted, so it is waiting in the port.
  while (heaps.length <= heap) {
    const received = parentPort && receiveMessageOnPort(parentPort);
    if (!received) throw new Error(`heap ${heap} was never sent`);
    heaps.push(instantiate(received.message as Binding));
  }
  return heaps[heap][kernel];
}

for (;;) {
  board.waitForJob(thread);
  board.work(thread, findKernel);
}
