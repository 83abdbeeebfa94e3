/** HDF5 through h5wasm, which is loaded on first use and reads only the parts of a file that are asked for. */
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type * as H5 from 'h5wasm';
import { builtFile } from '../compute/kernel-module';
import { InputError, messageOf } from '../errors';
import { withoutBigInts, type NumberArray } from './binary';
import { MAX_POINTS } from './limits';
import { fileError, type ReadOptions } from './source-file';

let loading: Promise<typeof H5> | undefined;

export function loadHdf5(): Promise<typeof H5> {
  const load = async (): Promise<typeof H5> => {
    const bundle = builtFile('hdf5/h5wasm.js');
    const library = createRequire(bundle)(bundle) as typeof H5;
    const module = await library.ready;
    module.activate_throwing_error_handler();
    module.insert_plugin_search_path(`${dirname(bundle)}/plugins`, 0);
    return library;
  };
  return (loading ??= load());
}

/** Values to read between two looks at the cancel signal. */
const SLAB = 2 ** 21;
const MAX_HEADER_VALUES = 1000;

/** A group or a dataset. Names match without regard to case and surrounding spaces. Links to other files are not followed. */
export class Hdf5Node {
  constructor(
    private readonly path: string,
    private readonly entity: H5.Group | H5.Dataset,
    private readonly signal?: AbortSignal,
  ) {}

  get name(): string {
    return this.entity.path.slice(this.entity.path.lastIndexOf('/') + 1).trim();
  }

  /** Empty for a group. */
  get shape(): number[] {
    return ('shape' in this.entity && this.entity.shape) || [];
  }

  get length(): number {
    return 'shape' in this.entity ? this.shape.reduce((product, count) => product * count, 1) : 0;
  }

  error(message: string): InputError {
    return fileError(this.path, `${this.entity.path} ${message}`);
  }

  children(): Hdf5Node[] {
    const { entity } = this;
    if (!('keys' in entity)) return [];
    return entity.keys().flatMap((key) => {
      const child = entity.get(key);
      return child && ('keys' in child || 'shape' in child)
        ? [new Hdf5Node(this.path, child, this.signal)]
        : [];
    });
  }

  find(...names: string[]): Hdf5Node | undefined {
    if (names.length === 0) return this;
    const wanted = names[0].toLowerCase();
    return this.children()
      .find(({ name }) => name.toLowerCase() === wanted)
      ?.find(...names.slice(1));
  }

  get(...names: string[]): Hdf5Node {
    const node = this.find(...names);
    if (!node) throw this.error(`lacks ${names.join('/')}`);
    return node;
  }

  /** The few values of a header entry or, with a name, of an attribute. */
  values(attribute?: string): unknown[] {
    const { entity } = this;
    if (attribute === undefined && this.length > MAX_HEADER_VALUES)
      throw this.error('is too large for a header entry');
    const holder = attribute === undefined ? entity : entity.attrs[attribute];
    const value = holder && 'json_value' in holder ? holder.json_value : [];
    return [value].flat(2);
  }

  number(name: string): number | undefined {
    const value = Number(this.find(name)?.values()[0]);
    return Number.isFinite(value) ? value : undefined;
  }

  text(name: string): string | undefined {
    const [value] = this.find(name)?.values() ?? [];
    return typeof value === 'string' ? value.trim() : undefined;
  }

  /** The size is checked before anything is decompressed. */
  async numbers(count: number): Promise<NumberArray> {
    const { entity, length, shape } = this;
    if (length !== count) throw this.error(`has ${length} values, but ${count} are needed`);
    if (!('slice' in entity) || count > 4 * MAX_POINTS)
      throw this.error('is not an array within the limit of size');
    const row = count / (shape[0] ?? 1);
    const rows = Math.ceil(SLAB / row);
    let whole: NumberArray | undefined;
    for (let start = 0; start * row < count; start += rows) {
      await setImmediate();
      this.signal?.throwIfAborted();
      const slab = shape.length > 0 ? entity.slice([[start, Math.min(start + rows, shape[0])]]) : undefined;
      if (!ArrayBuffer.isView(slab)) throw this.error('does not hold numbers');
      const values = withoutBigInts(slab as NumberArray);
      whole ??= new (values.constructor as new (length: number) => NumberArray)(count);
      whole.set(values, start * row);
    }
    return whole ?? new Float64Array(0);
  }
}

/** The library reports a stack of causes, of which the last is the root. */
function rootCause(error: unknown): string {
  const message = messageOf(error);
  const causes = [...message.matchAll(/\(\): (.*)/g)].map(([, cause]) => cause);
  return causes.find((cause) => /filter|truncated/.test(cause)) ?? causes.at(-1) ?? message;
}

export async function withHdf5<T>(
  path: string,
  { signal, onProgress }: ReadOptions,
  use: (root: Hdf5Node) => Promise<T>,
): Promise<T> {
  const library = await loadHdf5();
  let file: H5.File | undefined;
  try {
    file = new library.File(path, 'r');
    const result = await use(new Hdf5Node(path, file, signal));
    onProgress?.(1);
    return result;
  } catch (error) {
    if (error instanceof InputError || signal?.aborted) throw error;
    throw fileError(path, `cannot be read as HDF5: ${rootCause(error)}`);
  } finally {
    file?.close();
  }
}
