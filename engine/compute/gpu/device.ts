/** Runs jobs with gpu.js. It lives in the app's hidden window, or in a child process of the command line. */
import { Input, type IKernelRunShortcut, type KernelVariable } from 'gpu.js';
import { messageOf } from '../../errors';
import { findAdapter, type Adapter } from './adapters';
import { fft, fftTables, LONGEST_AXIS } from './fft';
import { at, GpuError, lengthOf, tabulate, type Job, type Pass, type Shape } from './program';
import type { Reply, Request } from './remote';

/** A field is the output of the kernel that last wrote it. */
interface Field {
  shape: Shape;
  kernel: IKernelRunShortcut;
  handle: { toArray(): Float32Array[][] | Promise<Float32Array[][]> };
}

// Whole numbers are held as floats, and a shader's division may be an ulp short. The half keeps the floor right.
const FUNCTIONS = [
  'function quotient(a, b) { return Math.floor((a + 0.5) / b); }',
  'function remainder(a, b) { return a - b * Math.floor((a + 0.5) / b); }',
];

const extentOf = ({ size: [nx, ny, nz], components }: Shape): [number, number, number] => [
  nx,
  ny,
  nz * components,
];

function sourceOf({ shape, fields, numbers = {}, body }: Pass): string {
  const [nx, ny, nz] = shape.size;
  return `function (${[...Object.keys(fields), ...Object.keys(numbers)].join(', ')}) {
    const nx = Math.floor(${nx}.5);
    const ny = Math.floor(${ny}.5);
    const nz = Math.floor(${nz}.5);
    const x = Math.floor(this.thread.x + 0.5);
    const y = Math.floor(this.thread.y + 0.5);
    const c = Math.floor((this.thread.z + 0.5) / nz);
    const z = this.thread.z - c * nz;
    ${body}
  }`;
}

class Device {
  private readonly fields = new Map<string, Field>();
  /** Copies of each kernel. A kernel has one output, so a copy is reused once no field holds that. */
  private readonly kernels = new Map<string, IKernelRunShortcut[]>();

  constructor(readonly adapter: Adapter) {}

  run({ write = {}, passes = [], times = 1, read = [] }: Job): Promise<Record<string, Float32Array>> {
    return this.adapter.guard(async () => {
      for (const [output, { shape, values }] of Object.entries(write)) {
        const copy: Pass = { output, shape, fields: { source: '' }, body: `return ${at('source')};` };
        await this.call(copy, this.copiesOf(copy, []), [new Input(values as never, extentOf(shape))]);
      }
      const copies = new Map<Pass, IKernelRunShortcut[]>();
      for (let time = 0; time < times; time++) for (const pass of passes) await this.apply(pass, copies);
      if (read.length === 0) await this.finish();
      const results: Record<string, Float32Array> = {};
      for (const name of read) results[name] = await this.read(name);
      return results;
    });
  }

  private field(name: string): Field {
    const field = this.fields.get(name);
    if (!field) throw new GpuError(`the field ${name} is read before it is written`);
    return field;
  }

  /** A kernel is compiled for the shapes of its inputs. */
  private copiesOf(pass: Pass, inputs: Field[]): IKernelRunShortcut[] {
    const key = JSON.stringify([sourceOf(pass), pass.shape, inputs.map(({ shape }) => shape)]);
    const copies = this.kernels.get(key) ?? [];
    this.kernels.set(key, copies);
    return copies;
  }

  private apply(pass: Pass, known = new Map<Pass, IKernelRunShortcut[]>()): Promise<void> {
    const inputs = Object.values(pass.fields).map((name) => this.field(name));
    const copies = known.get(pass) ?? this.copiesOf(pass, inputs);
    known.set(pass, copies);
    return this.call(pass, copies, [
      ...inputs.map(({ handle }) => handle),
      ...Object.values(pass.numbers ?? {}),
    ]);
  }

  private async call(pass: Pass, copies: IKernelRunShortcut[], values: unknown[]): Promise<void> {
    const held = [...this.fields.values()].map(({ kernel }) => kernel);
    let kernel = copies.find((copy) => !held.includes(copy));
    if (!kernel) copies.push((kernel = this.compile(pass)));
    const handle = (await kernel(...(values as KernelVariable[]))) as unknown as Field['handle'];
    this.fields.set(pass.output, { shape: pass.shape, kernel, handle });
  }

  private compile(pass: Pass): IKernelRunShortcut {
    const types = { argumentTypes: { a: 'Number', b: 'Number' }, returnType: 'Number' };
    const settings = {
      output: extentOf(pass.shape),
      pipeline: true,
      precision: 'single',
      tactic: 'precision',
      returnType: 'Number',
      loopMaxIterations: LONGEST_AXIS,
      functions: FUNCTIONS.map((source) => ({ source, settings: types })),
      // Otherwise a kernel that fails to build would quietly run as JavaScript.
      onRequestFallback(): never {
        throw new GpuError('the device cannot run a kernel');
      },
    };
    // gpu.js takes source text, though its types do not say so.
    return this.adapter.gpu.createKernel(sourceOf(pass) as never, settings as never) as IKernelRunShortcut;
  }

  private async read(name: string): Promise<Float32Array> {
    const { shape, handle } = this.field(name);
    const values = new Float32Array(lengthOf(shape));
    (await handle.toArray()).flat().forEach((row, index) => values.set(row, index * shape.size[0]));
    return values;
  }

  /** Reading one number waits for all the work that was queued before it. */
  private async finish(): Promise<void> {
    await this.apply({
      output: 'fence',
      shape: { size: [1, 1, 1], components: 1 },
      fields: {},
      body: 'return x;',
    });
    await this.read('fence');
  }
}

/** Drivers differ, so a device must transform an impulse to single precision before it is trusted. */
async function prove(device: Device): Promise<void> {
  const shape: Shape = { size: [8, 3, 5], components: 2 };
  const impulse = tabulate(shape, (x, y, z, c) => Number(x === 1 && y === 1 && z === 1 && c === 0));
  const exact = tabulate(shape, (x, y, z, c) => Math.cos(Math.PI * (2 * (x / 8 + y / 3 + z / 5) + c / 2)));
  const { proof } = await device.run({
    write: { ...fftTables(shape.size), proof: impulse },
    passes: fft('proof', shape, 'forward'),
    read: ['proof'],
  });
  if (!proof.every((value, index) => Math.abs(value - exact.values[index]) < 1e-5))
    throw new GpuError(`${device.adapter.info.name} gave a wrong answer to a test transform`);
}

let device: Device | undefined;

/** Requests come one at a time. */
export async function answer(request: Request): Promise<Reply> {
  try {
    if (!device) await prove((device = new Device(await findAdapter())));
    return request === 'open' ? { info: device.adapter.info } : { fields: await device.run(request) };
  } catch (error) {
    // A compiler's message goes on with the whole shader.
    return { error: messageOf(error).split('\n').slice(0, 2).join(' ') };
  }
}
