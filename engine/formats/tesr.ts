/** Neper's raster tessellation: cells, and optionally an orientation, for each voxel. */
import { dirname, isAbsolute, join } from 'node:path';
import type { Vector3 } from '../declaration/outputs';
import { UNINDEXED } from '../microstructure/microstructure';
import type { NumberArray, NumberType } from './binary';
import { MAX_BINARY_BYTES, requireGrid } from './limits';
import {
  addCells,
  orientationsFrom,
  readCells,
  readDescriptor,
  readPreamble,
  skipField,
  type Cells,
} from './neper';
import { readBytes, type ReadOptions } from './source-file';
import { plainGrid, type SourceMap } from './source-map';
import { readMixedBytes } from './text';
import { WordScanner } from './word-scanner';

const ID_TYPES: Record<string, NumberType> = { 8: 'UInt8', 16: 'UInt16', 32: 'UInt32' };

/** A field's values, which follow its encoding or lie in the file that it names. `type` is what plain `binary` means. */
async function readValues(
  words: WordScanner,
  map: SourceMap,
  field: string,
  count: number,
  type?: NumberType,
): Promise<NumberArray> {
  const encoding = words.word();
  const [, bits = '', big] = /^binary(8|16|32)?(_big)?$/.exec(encoding) ?? [];
  const binaryType = encoding.startsWith('binary') ? (type ?? ID_TYPES[bits]) : undefined;
  if (encoding !== 'ascii' && !binaryType) throw words.unexpected(encoding, 'ascii or a binary format');
  let source = words;
  if (words.peek() === '*file' && words.word()) {
    const name = words.word();
    if (isAbsolute(name) || name.split(/[\\/]/).includes('..'))
      throw words.error(`the data file ${name} must lie beside or below this file`);
    const path = join(dirname(words.path), name);
    source = new WordScanner(path, await readBytes(path, MAX_BINARY_BYTES));
    map.warnings.push(
      `Its data are in ${name}, which a project does not embed. Convert it to .vti to make one file of it.`,
    );
  } else if (binaryType) words.restOfLine();
  return binaryType ? source.binary(binaryType, count, Boolean(big), field) : source.numbers(count, field);
}

export async function readTesr(path: string, options: ReadOptions): Promise<SourceMap> {
  const words = new WordScanner(path, await readMixedBytes(path, options));
  const { swapped, dimension } = readPreamble(words, 'tesr');
  const [nx, ny, nz = 1] = words.numbers(dimension, 'the size');
  const voxels = requireGrid(path, [nx, ny, nz], words.line);
  const [dx, dy, dz = dx] = words.numbers(dimension, 'the voxel size');
  if (!(dx > 0 && dy > 0 && dz > 0)) throw words.error('the voxel size must be positive');
  const map = { ...plainGrid('tesr', [nx, ny, nz]), spacing: [dx, dy, dz] as Vector3 };
  skipField(words, 2);

  let cells: Cells = {};
  let cellOf: NumberArray | undefined;
  for (let field = words.word(); field !== '***end'; field = words.word()) {
    if (field === '**cell') cells = readCells(words, swapped);
    else if (field === '**data') cellOf = await readValues(words, map, field, voxels);
    else if (field === '**oridata') {
      const descriptor = readDescriptor(words, swapped);
      map.orientations = orientationsFrom(
        descriptor,
        await readValues(words, map, field, voxels * descriptor.width, 'Float64'),
      );
    } else if (field === '**oridef')
      map.phase = Int8Array.from(await readValues(words, map, field, voxels, 'UInt8'), (defined) =>
        defined ? 0 : UNINDEXED,
      );
    else throw words.unexpected(field, 'a field or ***end');
    options.signal?.throwIfAborted();
  }
  if (!cellOf && !map.orientations) throw words.error('has neither **data nor **oridata');
  addCells(words, map, cells, cellOf);
  return map;
}
