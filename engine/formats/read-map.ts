/** Chooses the reader for a microstructure file, and joins the files that belong together. */
import { extname } from 'node:path';
import { MAP_EXTENSIONS, type FileGeometry } from '../microstructure/file-geometry';
import { readAng } from './ang';
import { readCtf } from './ctf';
import { assignMaterials, readDamaskMaterial } from './damask-material';
import { readEvpfft } from './evpfft';
import { fileError, readHead, type ReadOptions } from './source-file';
import type { SourceMap } from './source-map';
import { decodeText } from './text';
import { readVti } from './vti';

type Reader = (path: string, options: ReadOptions, geometry: FileGeometry) => Promise<SourceMap>;

const READERS = {
  ang: readAng,
  ctf: readCtf,
  evpfft: readEvpfft,
  vti: readVti,
} satisfies Record<string, Reader>;
type Format = keyof typeof READERS;

export function extensionOf(path: string): string {
  return extname(path).slice(1).toLowerCase();
}

async function formatOf(path: string): Promise<Format> {
  const head = decodeText(await readHead(path));
  if (/^[\s"]*Channel Text File/.test(head)) return 'ctf';
  const extension = extensionOf(path);
  if (Object.hasOwn(READERS, extension)) return extension as Format;
  if (MAP_EXTENSIONS.includes(extension)) return 'evpfft';
  throw fileError(path, `is not a known kind of file. Slipline reads .${MAP_EXTENSIONS.join(', .')}`);
}

/** What the files of a geometry hold. */
export async function readMap(geometry: FileGeometry, options: ReadOptions = {}): Promise<SourceMap> {
  const { path, materialFile } = geometry;
  const reader: Reader = READERS[await formatOf(path)];
  const map = await reader(path, options, geometry);
  return materialFile ? assignMaterials(path, map, await readDamaskMaterial(materialFile)) : map;
}
