/** VTK XML image data, as DAMASK, ParaView and Slipline write it. */
import { z } from 'zod';
import type { Vector3 } from '../declaration/outputs';
import { DataError, type NumberArray } from './binary';
import { addCellArrays, type CellArray } from './cell-arrays';
import { MAX_PHASES, requireGrid } from './limits';
import { parseNumber } from './numbers';
import { fileError, type ReadOptions } from './source-file';
import { plainGrid, type SourceMap } from './source-map';
import { readMixedBytes } from './text';
import { readVtiNumbers, readVtiStrings } from './vti-data';
import { parseXml, type XmlElement } from './xml-tree';

/** The field-data string in which Slipline notes what VTK has no place for. Lengths are then in metres. */
export const VTI_NOTE = 'slipline';

const noteSchema = z.object({
  yDown: z.boolean(),
  phases: z
    .array(
      z.object({
        name: z.string(),
        symmetry: z.string(),
        lattice: z.enum(['fcc', 'bcc', 'hcp']).optional(),
        cOverA: z.number().optional(),
        latticeConstant: z.number().optional(),
      }),
    )
    .max(MAX_PHASES),
});
export type VtiNote = z.output<typeof noteSchema>;

const childrenOf = (element: XmlElement, name: string): XmlElement[] =>
  element.children.filter((child) => child.name === name);

function arraysIn(element: XmlElement, section: string): XmlElement[] {
  return childrenOf(element, section).flatMap(({ children }) => children);
}

function numbersIn(
  path: string,
  element: XmlElement,
  name: string,
  count: number,
  fallback?: string,
): number[] {
  const values = (element.attributes[name] ?? fallback ?? '').trim().split(/\s+/).map(parseNumber);
  if (values.length !== count || !values.every(Number.isFinite))
    throw fileError(path, `${name} of <${element.name}> must be ${count} numbers`, element.line);
  return values as number[];
}

async function located<T>(path: string, array: XmlElement, reading: Promise<T>): Promise<T> {
  try {
    return await reading;
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    throw fileError(
      path,
      `the array "${array.attributes.Name}" ${error.message}`,
      array.line + error.lineOffset,
    );
  }
}

async function readNote(path: string, root: XmlElement, image: XmlElement): Promise<VtiNote | undefined> {
  const array = arraysIn(image, 'FieldData').find(({ attributes }) => attributes.Name === VTI_NOTE);
  if (!array) return undefined;
  const [text] = await located(path, array, readVtiStrings(root, array));
  try {
    return noteSchema.parse(JSON.parse(text));
  } catch {
    throw fileError(path, `the field data "${VTI_NOTE}" are damaged`, array.line);
  }
}

interface Block {
  start: number[];
  size: Vector3;
}

/** Copies a piece's values to their place in the whole grid. */
function paste(
  whole: Float64Array,
  grid: Block,
  values: NumberArray,
  piece: Block,
  components: number,
): void {
  const [x, y, z] = piece.start.map((start, axis) => start - grid.start[axis]);
  const row = piece.size[0] * components;
  for (let k = 0, from = 0; k < piece.size[2]; k++)
    for (let j = 0; j < piece.size[1]; j++, from += row)
      whole.set(
        values.subarray(from, from + row),
        components * (x + grid.size[0] * (y + j + grid.size[1] * (z + k))),
      );
}

export async function readVti(path: string, options: ReadOptions = {}): Promise<SourceMap> {
  const root = parseXml(path, await readMixedBytes(path, options), 'AppendedData');
  const [image] = childrenOf(root, 'ImageData');
  if (root.name !== 'VTKFile' || !image)
    throw fileError(path, `holds ${root.attributes.type ?? root.name}, not VTK ImageData`, root.line);
  const pieces = childrenOf(image, 'Piece');
  if (pieces.length === 0) throw fileError(path, '<ImageData> has no <Piece>', image.line);

  // An extent counts points. Without cell data, each point is taken as a voxel.
  const section = arraysIn(pieces[0], 'CellData').length > 0 ? 'CellData' : 'PointData';
  const blockOf = (element: XmlElement, name: string): Block => {
    const extent = numbersIn(path, element, name, 6);
    const cells = [0, 2, 4].map((at) => extent[at + 1] - extent[at]);
    const size = cells.map((count) =>
      section === 'PointData' || count === 0 ? count + 1 : count,
    ) as Vector3;
    requireGrid(path, size, element.line);
    return { start: [extent[0], extent[2], extent[4]], size };
  };
  const grid = blockOf(image, 'WholeExtent');
  const map = plainGrid('vti', grid.size);

  const readArray = async (name: string, components: number): Promise<NumberArray> => {
    let whole: Float64Array | undefined;
    for (const piece of pieces) {
      const block = blockOf(piece, 'Extent');
      const inside = block.start.every(
        (start, axis) =>
          start >= grid.start[axis] && start + block.size[axis] <= grid.start[axis] + grid.size[axis],
      );
      if (!inside) throw fileError(path, 'the piece lies outside the whole extent', piece.line);
      const array = arraysIn(piece, section).find(({ attributes }) => attributes.Name === name);
      if (!array) throw fileError(path, `the piece lacks the array "${name}"`, piece.line);
      const count = block.size[0] * block.size[1] * block.size[2] * components;
      const values = await located(path, array, readVtiNumbers(root, array, count, options.signal));
      if (count === map.points * components) return values;
      whole ??= new Float64Array(map.points * components).fill(Infinity);
      paste(whole, grid, values, block, components);
    }
    if (!whole || whole.includes(Infinity))
      throw fileError(path, 'the pieces do not fill the whole extent', image.line);
    return whole;
  };
  const arrays = arraysIn(pieces[0], section).map(({ attributes }): CellArray => {
    const { Name: name = '', NumberOfComponents = '1', type = '' } = attributes;
    const components = Number(NumberOfComponents);
    return { name, components, integer: type.includes('Int'), read: () => readArray(name, components) };
  });

  const spacing = numbersIn(path, image, 'Spacing', 3, '1 1 1');
  // Along an axis of one layer, VTK allows a spacing of zero.
  const steps = spacing.map((step, axis) =>
    step === 0 && grid.size[axis] === 1 ? Math.max(...spacing) : step,
  );
  if (steps.some((step) => step <= 0)) throw fileError(path, 'Spacing must be positive', image.line);
  const direction = numbersIn(path, image, 'Direction', 9, '1 0 0 0 1 0 0 0 1');
  if (direction.some((value, index) => Math.abs(value - (index % 4 === 0 ? 1 : 0)) > 1e-9))
    map.warnings.push(
      "The grid's Direction is not the identity. It is ignored: x, y and z are the grid's own axes.",
    );
  if (section === 'PointData')
    map.warnings.push('The file has no cell data, so each point was taken as a voxel.');

  const note = await readNote(path, root, image);
  map.spacing = steps.map((step) => (note ? Number((1e6 * step).toPrecision(12)) : step)) as Vector3;
  map.unitStated = note !== undefined;
  map.yDown = note?.yDown ?? false;
  return addCellArrays(path, map, arrays, note?.phases);
}
