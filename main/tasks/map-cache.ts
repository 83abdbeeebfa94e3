/** Keeps the last map that this process read, because the wizard plans and previews its file after every edit. */
import fs from 'node:fs';
import path from 'node:path';
import type { MapReader } from '../../engine/formats/read-map';
import type { SourceMap } from '../../engine/formats/source-map';
import type { FileGeometry } from '../../engine/microstructure/file-geometry';
import { digestOf, withCompanions } from '../../engine/project/case-file';

/** What a task tells its lane before it ends. */
export type Aside =
  /** The fraction of a file that has been read; `null` once it has. */
  | { reading: number | null }
  /** How long the map that is kept took to read. */
  | { keptMs: number };

const digests = new Map<string, string>();

/** By contents, so that the project's copy of a file counts as the file. */
async function identify(file: string): Promise<string> {
  const stamp = withCompanions(file)
    .map((part) => {
      const { size, mtimeMs, ctimeMs } = fs.statSync(part);
      return [part, size, mtimeMs, ctimeMs];
    })
    .join();
  const digest = digests.get(stamp) ?? (await digestOf(file));
  digests.set(stamp, digest);
  return digest + path.extname(file);
}

/** The steps and the frames are applied after reading. */
async function keyOf(geometry: FileGeometry): Promise<string> {
  const {
    path: first,
    sections,
    materialFile,
    operations,
    frame,
    hexagonalAxis,
    seed,
    ...choices
  } = geometry;
  const files: string[] = [];
  for (const file of [first, ...sections]) files.push(await identify(file));
  return JSON.stringify([
    files,
    materialFile && (await identify(materialFile)),
    Object.entries(choices).sort(),
  ]);
}

export function keepingLastMap(read: MapReader, tell: (aside: Aside) => void): MapReader {
  let last: { key: string; map: SourceMap } | undefined;
  return async (geometry, options = {}) => {
    // A file that cannot be opened is left to the reader, which names the cause.
    const key = await keyOf(geometry).catch(() => undefined);
    if (!key) return read(geometry, options);
    if (last?.key !== key) {
      last = undefined;
      tell({ keptMs: 0 });
      const start = performance.now();
      let percent = -1;
      const onProgress = (fraction: number): void => {
        options.onProgress?.(fraction);
        if (Math.floor(100 * fraction) === percent) return;
        percent = Math.floor(100 * fraction);
        tell({ reading: fraction });
      };
      onProgress(0);
      last = {
        key,
        map: await read(geometry, { ...options, onProgress }).finally(() => tell({ reading: null })),
      };
      tell({ keptMs: performance.now() - start });
    }
    // Whoever gets a map changes its arrays.
    return structuredClone(last.map);
  };
}
