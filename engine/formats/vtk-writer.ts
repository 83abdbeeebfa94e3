/** VTK's XML image data (`.vti`) and ParaView's time-series index (`.pvd`). */
import type { Vector3 } from '../declaration/outputs';
import { escapeMarkup } from '../display/markup';
import { readAll, withFile, writeAll, writeAtomically } from '../project/atomic';

const BYTES = { Int32: 4, Float32: 4, Float64: 8 };

export interface CellArray {
  name: string;
  type: keyof typeof BYTES;
  components: number;
  componentNames?: readonly string[];
  unit?: string;
  /** Called when the array's turn comes, so that only one is in memory at a time. */
  values(): Int32Array | Float32Array | Float64Array;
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

/** Writes cell data, uncompressed: deflating a field costs many times more than writing it, and saves little. */
export function writeVti(file: string, grid: { size: Vector3; spacing: Vector3 }, arrays: CellArray[]): void {
  const [nx, ny, nz] = grid.size;
  const extent = `0 ${nx} 0 ${ny} 0 ${nz}`;
  const byteLength = ({ type, components }: CellArray): number => nx * ny * nz * components * BYTES[type];
  let offset = 0;
  const elements = arrays.map((array) => {
    const element = arrayElement(array, offset);
    offset += LENGTH_BYTES + byteLength(array);
    return element;
  });
  const header = [
    '<?xml version="1.0"?>',
    '<VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64">',
    `<ImageData WholeExtent="${extent}" Origin="0 0 0" Spacing="${grid.spacing.join(' ')}">`,
    `<Piece Extent="${extent}">`,
    '<CellData>',
    ...elements,
    '</CellData>',
    '</Piece>',
    '</ImageData>',
    DATA_START,
  ];
  writeAtomically(file, (descriptor) => {
    writeAll(descriptor, header.join('\n'));
    for (const array of arrays) {
      const values = array.values();
      if (values.byteLength !== byteLength(array))
        throw new Error(`The field ${array.name} has ${values.length} values, which does not fit its grid.`);
      writeAll(descriptor, BigUint64Array.of(BigInt(values.byteLength)));
      writeAll(descriptor, values);
    }
    writeAll(descriptor, '\n</AppendedData>\n</VTKFile>\n');
  });
}

/** Fills `target` with one array of a file from `writeVti`, reading nothing else. False if it is not there whole. */
export function readBackArray(file: string, name: string, target: ArrayBufferView): boolean {
  return withFile(file, 'r', (descriptor) => {
    const header = Buffer.alloc(2 ** 16);
    readAll(descriptor, header, 0);
    const end = header.indexOf(DATA_START);
    const lines = header.toString('utf8', 0, Math.max(end, 0)).split('\n');
    const element = lines.find((line) => line.includes(` Name="${escapeMarkup(name)}" `));
    const offset = / offset="(\d+)"/.exec(element ?? '')?.[1];
    if (offset === undefined) return false;
    const start = end + DATA_START.length + Number(offset);
    const length = new BigUint64Array(1);
    if (!readAll(descriptor, length, start) || Number(length[0]) !== target.byteLength) return false;
    return readAll(descriptor, target, start + LENGTH_BYTES);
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
