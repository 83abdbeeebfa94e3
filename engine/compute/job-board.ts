/**
 * The shared memory through which a pool's threads divide one job. The owner posts a job of N chunks; every
 * thread, the owner too, then claims chunks until none is left. A thread that is slow to wake delays nobody.
 */

/** A WebAssembly export. `chunk` picks the piece of work and `thread` the scratch memory. */
export type Kernel = (chunk: number, thread: number, ...args: number[]) => void;

export interface Job {
  heap: number;
  kernel: number;
  chunks: number;
  args: readonly number[];
}

// The two counters that threads contend for sit on cache lines of their own.
const UNCLAIMED = 0;
const UNFINISHED = 16;
const HEAP = 32;
const KERNEL = 33;
const CHUNKS = 34;
const ARG_COUNT = 35;
const FAILED = 36;
const WORDS = 48;
const MAX_ARGS = 24;

/** Jobs follow each other within microseconds, so a thread polls this many times before it sleeps. */
const POLLS = 20_000;

export class JobBoard {
  private readonly words: Int32Array;
  private readonly args: Float64Array;

  constructor(readonly buffer = new SharedArrayBuffer(4 * WORDS + 8 * MAX_ARGS)) {
    this.words = new Int32Array(buffer, 0, WORDS);
    this.args = new Float64Array(buffer, 4 * WORDS, MAX_ARGS);
  }

  post({ heap, kernel, chunks, args }: Job): void {
    const { words } = this;
    words[HEAP] = heap;
    words[KERNEL] = kernel;
    words[CHUNKS] = chunks;
    words[ARG_COUNT] = args.length;
    words[FAILED] = 0;
    this.args.set(args);
    Atomics.store(words, UNFINISHED, chunks);
    Atomics.store(words, UNCLAIMED, chunks);
    Atomics.notify(words, UNCLAIMED);
  }

  /** Runs chunks until none is unclaimed. The job is read after each claim, when it can no longer change. */
  work(thread: number, find: (heap: number, kernel: number) => Kernel): void {
    const { words } = this;
    const args: number[] = [];
    for (let left = Atomics.load(words, UNCLAIMED); left > 0; left = Atomics.load(words, UNCLAIMED)) {
      if (Atomics.compareExchange(words, UNCLAIMED, left, left - 1) !== left) continue;
      args.length = words[ARG_COUNT];
      for (let index = 0; index < args.length; index++) args[index] = this.args[index];
      try {
        find(words[HEAP], words[KERNEL])(words[CHUNKS] - left, thread, ...args);
      } catch {
        Atomics.store(words, FAILED, 1);
      }
      if (Atomics.sub(words, UNFINISHED, 1) === 1) Atomics.notify(words, UNFINISHED);
    }
  }

  waitForJob(): void {
    for (let poll = 0; poll < POLLS; poll++) if (Atomics.load(this.words, UNCLAIMED) > 0) return;
    Atomics.wait(this.words, UNCLAIMED, 0);
  }

  /** The barrier at the end of a job. Returns whether every chunk ran without a trap. */
  waitUntilFinished(): boolean {
    for (let poll = 0, left; (left = Atomics.load(this.words, UNFINISHED)) > 0; poll++) {
      if (poll > POLLS) Atomics.wait(this.words, UNFINISHED, left);
    }
    return Atomics.load(this.words, FAILED) === 0;
  }
}
