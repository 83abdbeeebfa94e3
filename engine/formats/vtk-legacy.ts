/** Legacy VTK files, ASCII or big-endian binary, that hold structured points or an evenly spaced rectilinear grid. */
import type { Vector3 } from '../declaration/outputs';
import type { NumberArray, NumberType } from './binary';
import { addCellArrays, type CellArray } from './cell-arrays';
import { requireGrid } from './limits';
import type { ReadOptions } from './source-file';
import { plainGrid, type SourceMap } from './source-map';
import { readMixedBytes } from './text';
import { WordScanner } from './word-scanner';

const TYPES = new Map<string, NumberType>(
  Object.entries({
    char: 'Int8',
    signed_char: 'Int8',
    unsigned_char: 'UInt8',
    short: 'Int16',
    unsigned_short: 'UInt16',
    int: 'Int32',
    unsigned_int: 'UInt32',
    long: 'Int64',
    unsigned_long: 'UInt64',
    vtktypeint64: 'Int64',
    vtktypeuint64: 'UInt64',
    vtkidtype: 'Int32',
    float: 'Float32',
    double: 'Float64',
  } as const),
);

/** Attributes that are written as `KEYWORD name type`, by their number of components. */
const FIXED_COMPONENTS = new Map(
  Object.entries({ vectors: 3, normals: 3, tensors: 9, tensors6: 6, global_ids: 1, pedigree_ids: 1 }),
);

class LegacyFile {
  dimensions?: Vector3;
  readonly spacing: Vector3 = [1, 1, 1];
  readonly sections = { cell_data: [] as CellArray[], point_data: [] as CellArray[] };
  private section: CellArray[] = [];
  private tuples = 0;

  constructor(
    private readonly words: WordScanner,
    private readonly isBinary: boolean,
  ) {}

  /** The line that announces the values has been read to its end. */
  private values(typeName: string, count: number, what: string): NumberArray {
    const type = TYPES.get(typeName.toLowerCase());
    if (!type) throw this.words.error(`${what} has the type "${typeName}", which is not supported`, -1);
    return this.isBinary ? this.words.binary(type, count, true, what) : this.words.numbers(count, what);
  }

  private lastWord(): string {
    return this.words.restOfLine() ?? '';
  }

  private addArray(name: string, type: string, components: number, tuples = this.tuples): void {
    const values = this.values(type, tuples * components, `the array "${name}"`);
    const read = (): Promise<NumberArray> => Promise.resolve(values);
    if (tuples === this.tuples)
      this.section.push({
        name: name.replaceAll('%20', ' '),
        components,
        integer: !/float|double/i.test(type),
        read,
      });
  }

  /** In binary, the two high bits of the first byte tell how many bytes hold a string's length. */
  private skipString(): void {
    const { words } = this;
    if (!this.isBinary) {
      if (words.restOfLine() === undefined) throw words.unexpected('', 'the end of the strings');
      return;
    }
    const [first] = words.binary('UInt8', 1, true, 'a string');
    const rest = [...words.binary('UInt8', [7, 3, 1, 0][first >> 6], true, 'a string')];
    words.binary(
      'UInt8',
      rest.reduce((length, byte) => 256 * length + byte, first & 63),
      true,
      'a string',
    );
  }

  private skipMetadata(): void {
    this.words.restOfLine();
    while (this.words.restOfLine());
  }

  private readField(): void {
    const { words } = this;
    words.word();
    for (let left = words.count('the number of arrays'); left > 0; left--) {
      let name = words.word();
      if (name.toUpperCase() === 'METADATA') {
        this.skipMetadata();
        name = words.word();
      }
      const [components, tuples] = [
        words.count('the number of components'),
        words.count('the number of tuples'),
      ];
      const type = this.lastWord();
      if (!type.includes('string')) this.addArray(name, type, components, tuples);
      else for (let index = 0; index < components * tuples; index++) this.skipString();
    }
  }

  private readCoordinates(axis: number): void {
    const count = this.words.count('the number of coordinates');
    const values = this.values(this.lastWord(), count, 'the list of coordinates');
    const step = (values[count - 1] - values[0]) / (count - 1);
    if (count < 2) return;
    if (values.some((value, index) => !(Math.abs(value - values[0] - index * step) <= 0.02 * Math.abs(step))))
      throw this.words.error(
        `the ${'xyz'[axis]} coordinates are not evenly spaced, as a grid of voxels needs`,
      );
    this.spacing[axis] = Number(step.toPrecision(7));
  }

  sizeOf(section: keyof LegacyFile['sections']): Vector3 {
    if (!this.dimensions) throw this.words.error('DIMENSIONS is missing');
    return this.dimensions.map((count) =>
      section === 'cell_data' ? Math.max(count - 1, 1) : count,
    ) as Vector3;
  }

  read(word: string): void {
    const { words } = this;
    const keyword = word.toLowerCase();
    const fixed = FIXED_COMPONENTS.get(keyword);
    if (fixed) return this.addArray(words.word(), this.lastWord(), fixed);
    const colourType = this.isBinary ? 'unsigned_char' : 'float';
    switch (keyword) {
      case 'dimensions':
        this.dimensions = [...words.numbers(3, word)] as Vector3;
        return void requireGrid(words.path, this.sizeOf('cell_data'), words.line);
      case 'spacing':
      case 'aspect_ratio':
        return void Object.assign(this.spacing, words.numbers(3, word));
      case 'origin':
        return void words.numbers(3, word);
      case 'x_coordinates':
      case 'y_coordinates':
      case 'z_coordinates':
        return this.readCoordinates('xyz'.indexOf(keyword[0]));
      case 'cell_data':
      case 'point_data': {
        this.section = this.sections[keyword];
        this.tuples = words.count('the number of values');
        const needed = this.sizeOf(keyword).reduce((product, count) => product * count);
        if (this.tuples !== needed)
          throw words.error(`${word} announces ${this.tuples} values, but the grid has ${needed}`);
        return;
      }
      case 'scalars': {
        const [name, type, components = '1'] = this.lastWord().split(/\s+/);
        if (!type || !/^[1-9]$/.test(components))
          throw words.error('SCALARS needs a name, a type and up to 9 components', -1);
        if (words.peek().toUpperCase() === 'LOOKUP_TABLE' && words.word()) words.restOfLine();
        return this.addArray(name, type, Number(components));
      }
      case 'color_scalars':
      case 'lookup_table': {
        words.word();
        const count = words.count('a count') * (keyword === 'lookup_table' ? 4 : this.tuples);
        words.restOfLine();
        return void this.values(colourType, count, word);
      }
      case 'texture_coordinates': {
        const [name, components] = [words.word(), words.count('the number of components')];
        return this.addArray(name, this.lastWord(), components);
      }
      case 'field':
        return this.readField();
      case 'metadata':
        return this.skipMetadata();
      default:
        throw words.unexpected(word, 'a VTK keyword');
    }
  }
}

export async function readLegacyVtk(path: string, options: ReadOptions): Promise<SourceMap> {
  const words = new WordScanner(path, await readMixedBytes(path, options));
  if (!/^#\s*vtk/i.test(`${words.word()} ${words.restOfLine()}`))
    throw words.error('does not start with "# vtk DataFile"', -1);
  words.restOfLine();
  const encoding = words.word();
  if (!/^(ascii|binary)$/i.test(encoding)) throw words.unexpected(encoding, 'ASCII or BINARY');
  words.expect('DATASET');
  const kind = words.word();
  if (!/^(structured_points|rectilinear_grid)$/i.test(kind))
    throw words.unexpected(kind, 'STRUCTURED_POINTS or RECTILINEAR_GRID');

  const file = new LegacyFile(words, /binary/i.test(encoding));
  for (let word = words.word(); word; word = words.word()) file.read(word);
  const section = file.sections.cell_data.length > 0 ? 'cell_data' : 'point_data';
  if (file.sections[section].length === 0) throw words.unexpected('', 'any data');
  const map = plainGrid('vtk', file.sizeOf(section));
  // An axis without extent has no step of its own.
  const steps = file.spacing.filter((_, axis) => file.dimensions?.[axis] !== 1);
  if (!steps.every((step) => step > 0)) throw words.error('the spacing must be positive');
  map.spacing = file.spacing.map((step, axis) =>
    file.dimensions?.[axis] === 1 ? (steps[0] ?? 1) : step,
  ) as Vector3;
  if (section === 'point_data')
    map.warnings.push('The file has no cell data, so each point was taken as a voxel.');
  return addCellArrays(path, map, file.sections[section]);
}
