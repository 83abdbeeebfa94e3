/** Tells a file's format by its first bytes and, where they do not decide, by its extension. */
import { extname } from 'node:path';
import { MAP_EXTENSIONS } from '../microstructure/file-geometry';
import { fileError, readHead } from './source-file';
import { numericSeparator } from './table';
import { decodeText } from './text';

export type Format =
  'ang' | 'ctf' | 'cpr' | 'hdf5' | 'vti' | 'vtk' | 'tesr' | 'tess' | 'evpfft' | 'table' | 'image' | 'curve';

const SIGNATURES: [RegExp, Format][] = [
  [/^[\s"]*Channel Text File/, 'ctf'],
  [/^\s*(<\?xml[^>]*>\s*)?<VTKFile/, 'vti'],
  [/^\s*#\s*vtk DataFile/i, 'vtk'],
  [/^\s*\*\*\*tesr/, 'tesr'],
  [/^\s*\*\*\*tess/, 'tess'],
  [/^#\s*(TEM_PIXperUM|x-star|MaterialName|GRID:)/m, 'ang'],
];

const BY_EXTENSION = new Map<string, Format>([
  ...(['ang', 'ctf', 'cpr', 'vti', 'vtk', 'tesr', 'tess'] as const).map((name): [string, Format] => [
    name,
    name,
  ]),
  ...['h5oina', 'h5', 'hdf5', 'oh5', 'dream3d'].map((name): [string, Format] => [name, 'hdf5']),
  ...['png', 'tif', 'tiff'].map((name): [string, Format] => [name, 'image']),
]);

export function extensionOf(path: string): string {
  return extname(path).slice(1).toLowerCase();
}

function tableFormat(head: string): Format {
  const lines = head.split('\n');
  const rows = lines.slice(0, 200).map((line) => (/^\s*#/.test(line) ? undefined : numericSeparator(line)));
  const first = rows.findIndex(Boolean);
  const title = lines.slice(0, first < 0 ? undefined : first).join('\n');
  const cells = rows[first]?.cells.filter(Boolean) ?? [];
  if (/(phi|φ|ϕ|euler)[ _]?[1₁]/i.test(title)) return 'table';
  if (/strain|stress|sigma|eps|dehnung|spannung|[σε]|pa\b/i.test(head) || cells.length === 2) return 'curve';
  return cells.length === 8 ? 'evpfft' : 'table';
}

export async function detectFormat(path: string): Promise<Format> {
  const bytes = await readHead(path);
  const extension = extensionOf(path);
  if (extension === 'crc') return 'cpr';
  const magic = bytes.toString('hex', 0, 4);
  if (magic === '89484446') return 'hdf5';
  if (/^(89504e47|49492[ab]00|4d4d002[ab])$/.test(magic)) return 'image';
  if (/^(504b0304|1f8b)/.test(magic))
    throw fileError(path, 'is a compressed archive or a spreadsheet. Unpack it, or save it as CSV');
  const head = decodeText(bytes);
  const format = SIGNATURES.find(([pattern]) => pattern.test(head))?.[1] ?? BY_EXTENSION.get(extension);
  if (format) return format;
  if (MAP_EXTENSIONS.includes(extension)) return tableFormat(head);
  throw fileError(path, `is not a known kind of file. Slipline reads .${MAP_EXTENSIONS.join(', .')}`);
}
