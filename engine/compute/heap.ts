import { SolverError } from '../errors';
import { formatBytes } from '../format';

const PAGE = 65536;
const CACHE_LINE = 64;

/**
 * What one heap can hold: WebAssembly addresses 4 GiB. A larger run keeps what is local to a point in several
 * heaps, and copies only the fields that points exchange.
 */
export const HEAP_CAPACITY = 2 ** 32 - 2 * PAGE;

export function alignedSize(bytes: number): number {
  return Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;
}

/** A shared WebAssembly memory and the kernels that work on it. A view's `byteOffset` is its address. */
export class Heap {
  /** The first page holds the module's constants. */
  private top = PAGE;

  static createMemory(): WebAssembly.Memory {
    return new WebAssembly.Memory({ initial: 1, maximum: 65536, shared: true });
  }

  constructor(
    private readonly memory: WebAssembly.Memory,
    readonly threads: number,
    private readonly dispatch: (kernel: string, chunks: number, args: number[]) => void,
  ) {}

  /** Calls `kernel(chunk, thread, ...args)` for each chunk, on all threads, and returns when all are done. */
  run(kernel: string, chunks: number, ...args: number[]): void {
    if (chunks > 0) this.dispatch(kernel, chunks, args);
  }

  /** The address of new zeroed memory, aligned to a cache line. It lives as long as the heap. */
  allocate(bytes: number): number {
    const address = this.top;
    this.top += alignedSize(bytes);
    const missing = this.top - this.memory.buffer.byteLength;
    try {
      if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE));
    } catch {
      throw new SolverError(`Out of memory: could not allocate ${formatBytes(bytes)} more.`);
    }
    return address;
  }

  /** Returns a function that frees all that is allocated from now on. It may be called many times. */
  scope(): () => void {
    const mark = this.top;
    return () => {
      // V8 fills shared memory one element at a time, so the widest elements are the fastest.
      new Float64Array(this.memory.buffer, mark, (this.top - mark) / 8).fill(0);
      this.top = mark;
    };
  }

  /** A block for each thread: thread t's starts at `address + t * stride`. */
  allocatePerThread(bytes: number): { address: number; stride: number } {
    const stride = alignedSize(bytes);
    return { address: this.allocate(stride * this.threads), stride };
  }

  /** A new array of zeros, or a copy of the given values. */
  float64(content: number | ArrayLike<number>): Float64Array {
    const length = typeof content === 'number' ? content : content.length;
    const address = this.allocate(8 * length);
    const array = new Float64Array(this.memory.buffer, address, length);
    if (typeof content !== 'number') array.set(content);
    return array;
  }

  /** A table of counts and addresses for a kernel. */
  uint32(values: ArrayLike<number>): Uint32Array {
    const address = this.allocate(4 * values.length);
    const array = new Uint32Array(this.memory.buffer, address, values.length);
    array.set(values);
    return array;
  }

  /** All that is allocated so far. Views made earlier stay valid as the heap grows. */
  get buffer(): ArrayBufferLike {
    return this.memory.buffer;
  }
}
