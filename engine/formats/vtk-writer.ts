/** VTK's XML image data (`.vti`) and unstructured grids (`.vtu`), and ParaView's time-series index (`.pvd`). */
import fs from 'node:fs';
import { CORNER_COUNT, type CellShape } from '../declaration/layers';
import type { Vector3 } from '../declaration/outputs';
import { escapeMarkup } from '../display/markup';
import { readAll, withFile, writeAll, writeAtomically } from '../project/atomic';

const BYTES = { UInt8: 1, Int32: 4, Float32: 4, Float64: 8 };
const ARRAYS = { Int32: Int32Array, Float32: Float32Array, Float64: Float64Array };
const CELL_TYPES: Record<CellShape, number> = {
  point: 1,
  line: 3,
  triangle: 5,
  quad: 9,
  tetrahedron: 10,
  hexahedron: 12,
};

type ArrayValues = Int32Array | Float32Array | Float64Array;

export interface CellArray {
  name: string;
  type: keyof typeof BYTES;
  components: number;
  componentNames?: readonly string[];
  unit?: string;
  /** Called when the array's turn comes, so that only one is in memory at a time. */
  values(): ArrayValues | Uint8Array;
}

const DATA_START = '<AppendedData encoding="raw">\n_';
const LENGTH_BYTES = 8;

function arrayElement(
  { name, type, components, componentNames = [], unit }: CellArray,
  offset: number,
): string {
  const names = componentNames
    .map((label, index) => ` ComponentName${index}="${escapeMarkup(label)}"`)
    .join('');
  const start = `<DataArray type="${type}" Name="${escapeMarkup(name)}" NumberOfComponents="${components}"${names} format="appended" offset="${offset}"`;
  if (!unit) return `${start}/>`;
  return `${start}><InformationKey name="UNITS_LABEL" location="vtkDataArray">${escapeMarkup(unit)}</InformationKey></DataArray>`;
}

/** Arrays that share an XML element, such as `CellData`. */
type Section = [element: string, arrays: (CellArray & { count: number })[]];

/** Uncompressed: deflating a field costs many times more than writing it, and saves little. */
function writeVtk(file: string, type: string, attributes: string, piece: string, sections: Section[]): void {
  const byteLength = (array: Section[1][number]): number =>
    array.count * array.components * BYTES[array.type];
  let offset = 0;
  const elements = sections.flatMap(([element, arrays]) => [
    `<${element}>`,
    ...arrays.map((array) => {
      const line = arrayElement(array, offset);
      offset += LENGTH_BYTES + byteLength(array);
      return line;
    }),
    `</${element}>`,
  ]);
  const header = [
    '<?xml version="1.0"?>',
    `<VTKFile type="${type}" version="1.0" byte_order="LittleEndian" header_type="UInt64">`,
    `<${type}${attributes}>`,
    `<Piece ${piece}>`,
    ...elements,
    '</Piece>',
    `</${type}>`,
    DATA_START,
  ];
  writeAtomically(file, (descriptor) => {
    writeAll(descriptor, header.join('\n'));
    for (const array of sections.flatMap(([, arrays]) => arrays)) {
      const values = array.values();
      if (values.byteLength !== byteLength(array))
        throw new Error(`The field ${array.name} has ${values.length} values, which does not fit its grid.`);
      writeAll(descriptor, BigUint64Array.of(BigInt(values.byteLength)));
      writeAll(descriptor, values);
    }
    writeAll(descriptor, '\n</AppendedData>\n</VTKFile>\n');
  });
}

const sized = (arrays: CellArray[], count: number): Section[1] =>
  arrays.map((array) => ({ ...array, count }));

/** Writes the arrays as cell data. */
export function writeVti(
  file: string,
  { size: [nx, ny, nz], spacing, origin = [0, 0, 0] }: { size: Vector3; spacing: Vector3; origin?: Vector3 },
  arrays: CellArray[],
): void {
  const extent = `0 ${nx} 0 ${ny} 0 ${nz}`;
  const attributes = ` WholeExtent="${extent}" Origin="${origin.join(' ')}" Spacing="${spacing.join(' ')}"`;
  writeVtk(file, 'ImageData', attributes, `Extent="${extent}"`, [['CellData', sized(arrays, nx * ny * nz)]]);
}

/** Writes an unstructured grid whose cells all have one shape. */
export function writeVtu(
  file: string,
  { shape, points, cells }: { shape: CellShape; points: Float32Array | Float64Array; cells: Int32Array },
  pointData: CellArray[],
  cellData: CellArray[],
): void {
  const corners = CORNER_COUNT[shape];
  const [pointCount, count] = [points.length / 3, cells.length / corners];
  const type = points instanceof Float64Array ? 'Float64' : 'Float32';
  const list = (name: string, values: Int32Array | Uint8Array): Section[1][number] => ({
    name,
    type: values instanceof Int32Array ? 'Int32' : 'UInt8',
    components: 1,
    count: values.length,
    values: () => values,
  });
  writeVtk(file, 'UnstructuredGrid', '', `NumberOfPoints="${pointCount}" NumberOfCells="${count}"`, [
    ['Points', [{ name: 'Points', type, components: 3, count: pointCount, values: () => points }]],
    [
      'Cells',
      [
        list('connectivity', cells),
        list(
          'offsets',
          new Int32Array(count).map((_, cell) => corners * (cell + 1)),
        ),
        list('types', new Uint8Array(count).fill(CELL_TYPES[shape])),
      ],
    ],
    ['PointData', sized(pointData, pointCount)],
    ['CellData', sized(cellData, count)],
  ]);
}

/** One array of a file that was written here, reading nothing else. Undefined if it is not there whole. `part` asks for one of
 * several equal parts. */
export function readBackArray(
  file: string,
  element: string,
  name: string,
  part = { index: 0, of: 1 },
): ArrayValues | undefined {
  return withFile(file, 'r', (descriptor) => {
    const header = Buffer.alloc(2 ** 16);
    readAll(descriptor, header, 0);
    const end = header.indexOf(DATA_START);
    const lines = header.toString('utf8', 0, Math.max(end, 0)).split('\n');
    const line = lines
      .slice(lines.indexOf(`<${element}>`), lines.indexOf(`</${element}>`))
      .find((text) => text.includes(` Name="${escapeMarkup(name)}" `));
    const [, type, offset] = /type="(Int32|Float32|Float64)".* offset="(\d+)"/.exec(line ?? '') ?? [];
    if (!type) return undefined;
    const start = end + DATA_START.length + Number(offset) + LENGTH_BYTES;
    const length = new BigUint64Array(1);
    if (!readAll(descriptor, length, start - LENGTH_BYTES)) return undefined;
    const Values = ARRAYS[type as keyof typeof ARRAYS];
    const bytes = Number(length[0]) / part.of;
    if (bytes % Values.BYTES_PER_ELEMENT || start + part.of * bytes > fs.fstatSync(descriptor).size)
      return undefined;
    const values = new Values(bytes / Values.BYTES_PER_ELEMENT);
    return readAll(descriptor, values, start + part.index * bytes) ? values : undefined;
  });
}

/** `entries` name their files relative to `file`. */
export function writePvd(file: string, entries: { time: number; file: string }[]): void {
  const lines = [
    '<?xml version="1.0"?>',
    '<VTKFile type="Collection" version="0.1" byte_order="LittleEndian">',
    '<Collection>',
    ...entries.map(
      (entry) => `<DataSet timestep="${entry.time}" part="0" file="${escapeMarkup(entry.file)}"/>`,
    ),
    '</Collection>',
    '</VTKFile>\n',
  ];
  writeAtomically(file, lines.join('\n'));
}
