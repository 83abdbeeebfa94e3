/** Chooses the reader for a microstructure file, and joins the files that belong together. */
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { fileGeometry, type FileGeometry } from '../microstructure/file-geometry';
import { readAng } from './ang';
import { readCpr } from './cpr';
import { readCtf } from './ctf';
import { assignMaterials, readDamaskMaterial } from './damask-material';
import { detectFormat, extensionOf, type Format } from './detect';
import { readEulerTable } from './euler-table';
import { readEvpfft } from './evpfft';
import { readHdf5Map } from './hdf5-map';
import { readImages } from './image';
import { requireGrid } from './limits';
import { fileError, type ReadOptions } from './source-file';
import type { SourceMap } from './source-map';
import { stackSections } from './stack';
import { readTesr } from './tesr';
import { readTess } from './tess';
import { readVti } from './vti';
import { readLegacyVtk } from './vtk-legacy';

type Reader = (path: string, options: ReadOptions, geometry: FileGeometry) => Promise<SourceMap>;

const READERS: Record<Exclude<Format, 'image' | 'curve'>, Reader> = {
  ang: readAng,
  ctf: readCtf,
  cpr: readCpr,
  hdf5: readHdf5Map,
  vti: readVti,
  vtk: readLegacyVtk,
  tesr: readTesr,
  tess: readTess,
  evpfft: readEvpfft,
  table: readEulerTable,
};

/** Western words rarely have three accented letters in a row; other scripts read as Windows-1252 nearly always do. */
const GARBLED = /[\x80-\xff\u0152-\u0192\u2013-\u2122]{3}|Ã[\x80-\xbf]/;

const SECTION_EXTENSIONS = ['ang', 'ctf', 'cpr', 'h5oina', 'png', 'tif', 'tiff'];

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

async function readFiles(
  geometry: FileGeometry,
  { signal, onProgress }: ReadOptions = {},
): Promise<SourceMap> {
  const { path, sections, materialFile } = geometry;
  const paths = [path, ...sections];
  const maps: SourceMap[] = [];
  for (const [index, section] of paths.entries()) {
    const format = await detectFormat(section);
    if (format === 'image' && index === 0) return readImages(geometry, { signal, onProgress });
    if (format === 'image') throw fileError(section, 'is a picture, but the first section is not');
    if (format === 'curve')
      throw fileError(
        section,
        'has no Euler angles: it looks like a stress–strain curve, not a microstructure',
      );
    const options = {
      signal,
      onProgress: (fraction: number) => onProgress?.((index + fraction) / paths.length),
    };
    maps.push(await READERS[format](section, options, geometry));
    if (index === 0 && sections.length > 0)
      requireGrid(path, [maps[0].size[0], maps[0].size[1], paths.length]);
  }
  const map = sections.length > 0 ? stackSections(paths, maps) : maps[0];
  for (const { name } of map.phases.filter((phase) => GARBLED.test(phase.name)))
    map.warnings.push(
      `The phase name "${name}" looks like text in a code page other than Windows-1252. Save the file as UTF-8 to mend it; no number is affected.`,
    );
  return materialFile ? assignMaterials(path, map, await readDamaskMaterial(materialFile, { signal })) : map;
}

export type MapReader = typeof readFiles;
let reader: MapReader = readFiles;

/** Lets a process put its own step, such as a cache, around every reading of a map. */
export function wrapMapReader(wrap: (read: MapReader) => MapReader): void {
  reader = wrap(readFiles);
}

/** What the files of a geometry hold. */
export const readMap: MapReader = (geometry, options) => reader(geometry, options);
