/** Chooses the reader for a microstructure file, and joins the files that belong together. */
import { readdir } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { fileGeometry, MAP_EXTENSIONS, type FileGeometry } from '../microstructure/file-geometry';
import { readAng } from './ang';
import { readCtf } from './ctf';
import { assignMaterials, readDamaskMaterial } from './damask-material';
import { readEvpfft } from './evpfft';
import { requireGrid } from './limits';
import { fileError, readHead, type ReadOptions } from './source-file';
import type { SourceMap } from './source-map';
import { stackSections } from './stack';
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

const SECTION_EXTENSIONS = ['ang', 'ctf', 'cpr', 'h5oina', 'png', 'tif', 'tiff'];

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

/** The geometry of a file, or of a folder of serial sections, which are taken in the natural order of their names. */
export async function geometryOfPath(path: string): Promise<FileGeometry> {
  const names = await readdir(path).catch(() => undefined);
  if (!names) return fileGeometry(path);
  const sections = names.filter(
    (name) => !name.startsWith('.') && SECTION_EXTENSIONS.includes(extensionOf(name)),
  );
  if (new Set(sections.map(extensionOf)).size !== 1)
    throw fileError(
      path,
      `is a folder, and must then hold sections of one kind: .${SECTION_EXTENSIONS.join(', .')}`,
    );
  sections.sort(new Intl.Collator('en', { numeric: true }).compare);
  const [first, ...rest] = sections.map((name) => join(path, name));
  return fileGeometry(first, { sections: rest });
}

/** What the files of a geometry hold. */
export async function readMap(
  geometry: FileGeometry,
  { signal, onProgress }: ReadOptions = {},
): Promise<SourceMap> {
  const { path, sections, materialFile } = geometry;
  const paths = [path, ...sections];
  const maps: SourceMap[] = [];
  for (const [index, section] of paths.entries()) {
    const reader: Reader = READERS[await formatOf(section)];
    const options = {
      signal,
      onProgress: (fraction: number) => onProgress?.((index + fraction) / paths.length),
    };
    maps.push(await reader(section, options, geometry));
    if (index === 0 && sections.length > 0)
      requireGrid(path, [maps[0].size[0], maps[0].size[1], paths.length]);
  }
  const map = sections.length > 0 ? stackSections(paths, maps) : maps[0];
  return materialFile ? assignMaterials(path, map, await readDamaskMaterial(materialFile)) : map;
}
