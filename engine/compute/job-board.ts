/**
 * The shared memory through which a pool's threads divide one job. The owner posts a job of N chunks, as one run of
 * neighbouring chunks for each thread, so that a thread streams through memory of its own and finds it in its cache in
 * the next job. A thread that ends its share helps with the others', so one that is slow to wake delays nobody.
 */

/** A WebAssembly export. `chunk` picks the piece of work and `thread` the scratch memory. */
export type Kernel = (chunk: number, thread: number, ...args: number[]) => void;

type FindKernel = (heap: number, kernel: number) => Kernel;

export interface Job {
  heap: number;
  kernel: number;
  chunks: number;
  args: readonly number[];
}

// The counters that threads contend for lie two cache lines apart, since processors fetch lines in pairs.
const APART = 32;
const UNFINISHED = 0;
const HEAP = APART;
const KERNEL = APART + 1;
const CHUNKS = APART + 2;
const ARG_COUNT = APART + 3;
const FAILED = APART + 4;
const MAX_ARGS = 24;

/** The word that counts the unclaimed chunks of a thread's share. */
const unclaimed = (share: number): number => APART * (2 + share);

/** Jobs follow each other within microseconds, so a thread polls this many times before it sleeps. */
const POLLS = 20_000;

export class JobBoard {
  private readonly words: Int32Array;
  private readonly args: Float64Array;

  constructor(
    private readonly threads: number,
    readonly buffer = new SharedArrayBuffer(4 * unclaimed(threads) + 8 * MAX_ARGS),
  ) {
    this.words = new Int32Array(buffer, 0, unclaimed(threads));
    this.args = new Float64Array(buffer, this.words.byteLength, MAX_ARGS);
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
    for (let share = 0; share < this.threads; share++) {
      Atomics.store(
        words,
        unclaimed(share),
        this.firstChunk(share + 1, chunks) - this.firstChunk(share, chunks),
      );
      if (share > 0) Atomics.notify(words, unclaimed(share));
    }
  }

  /** Runs chunks until none is unclaimed, starting with the thread's own share. */
  work(thread: number, find: FindKernel): void {
    for (let turn = 0; turn < this.threads; turn++) this.workOn((thread + turn) % this.threads, thread, find);
  }

  waitForJob(thread: number): void {
    const own = unclaimed(thread);
    for (let poll = 0; poll < POLLS; poll++) if (Atomics.load(this.words, own) > 0) return;
    Atomics.wait(this.words, own, 0);
  }

  /** The barrier at the end of a job. Returns whether every chunk ran without a trap. */
  waitUntilFinished(): boolean {
    for (let poll = 0, left; (left = Atomics.load(this.words, UNFINISHED)) > 0; poll++) {
      if (poll > POLLS) Atomics.wait(this.words, UNFINISHED, left);
    }
    return Atomics.load(this.words, FAILED) === 0;
  }

  private firstChunk(share: number, chunks: number): number {
    return Math.ceil((share * chunks) / this.threads);
  }

  /** The job is read after each claim, when it can no longer change. */
  private workOn(share: number, thread: number, find: FindKernel): void {
    const { words } = this;
    const counter = unclaimed(share);
    const args: number[] = [];
    for (let left = Atomics.load(words, counter); left > 0; left = Atomics.load(words, counter)) {
      if (Atomics.compareExchange(words, counter, left, left - 1) !== left) continue;
      args.length = words[ARG_COUNT];
      for (let index = 0; index < args.length; index++) args[index] = this.args[index];
      try {
        find(words[HEAP], words[KERNEL])(this.firstChunk(share + 1, words[CHUNKS]) - left, thread, ...args);
      } catch {
        Atomics.store(words, FAILED, 1);
      }
      if (Atomics.sub(words, UNFINISHED, 1) === 1) Atomics.notify(words, UNFINISHED);
    }
  }
}
