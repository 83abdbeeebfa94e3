import fs from 'node:fs';
import { Worker } from 'node:worker_threads';
import { Heap } from './heap';
import { JobBoard, type Job, type Kernel } from './job-board';
import { builtFile, instantiate, kernelNames, loadKernelModule } from './kernel-module';

/**
 * The threads of one run. The calling thread is one of them. Work is cut into chunks whose bounds never depend on
 * the thread count, and each chunk writes its own partial sums, so results are the same to the last bit on any
 * number of threads.
 */
export class ThreadPool {
  private readonly board: JobBoard;
  private readonly workers: Worker[];
  private readonly heaps: Kernel[][] = [];
  private failure: Error | undefined;

  constructor(readonly threads: number) {
    this.board = new JobBoard(threads);
    this.workers = Array.from({ length: threads - 1 }, (_, index) => {
      // Passed as text because a worker cannot start from a path inside a packaged app's archive.
      const source = fs.readFileSync(builtFile('pool-worker.js'), 'utf8');
      const workerData = { buffer: this.board.buffer, threads, thread: index + 1 };
      const worker = new Worker(source, { eval: true, execArgv: [], workerData });
      worker.on('error', (error) => (this.failure = error));
      worker.unref();
      return worker;
    });
  }

  /** A new shared memory, on which every thread can run the kernels of the module `NAME.module.as.ts`. */
  createHeap(moduleName: string): Heap {
    const module = loadKernelModule(moduleName);
    const memory = Heap.createMemory();
    for (const worker of this.workers) worker.postMessage({ module, memory });
    const heap = this.heaps.push(instantiate({ module, memory })) - 1;
    const names = kernelNames(module);
    return new Heap(memory, this.threads, (name, chunks, args) => {
      const kernel = names.indexOf(name);
      if (kernel < 0) throw new Error(`${moduleName} has no kernel ${name}`);
      if (!this.run({ heap, kernel, chunks, args }))
        throw new Error(`kernel ${name} of ${moduleName} trapped`);
    });
  }

  async dispose(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }

  private run(job: Job): boolean {
    if (this.failure) throw this.failure;
    if (this.workers.length === 0 || job.chunks === 1) {
      const kernel = this.heaps[job.heap][job.kernel];
      for (let chunk = 0; chunk < job.chunks; chunk++) kernel(chunk, 0, ...job.args);
      return true;
    }
    this.board.post(job);
    this.board.work(0, (heap, kernel) => this.heaps[heap][kernel]);
    return this.board.waitUntilFinished();
  }
}
