/** Pictures, multi-page files and series of files, segmented into phases or grains. */
import type { Vector3 } from '../declaration/outputs';
import type { FileGeometry } from '../microstructure/file-geometry';
import { segmentImage } from '../microstructure/segment';
import { requireGrid } from './limits';
import { readPng } from './png';
import { packColour, type Raster } from './raster';
import { fileError, readHead, type ReadOptions } from './source-file';
import { plainGrid, type SourceMap } from './source-map';
import { readTiff } from './tiff';

export async function readImages(
  { path, sections, image }: FileGeometry,
  { signal, onProgress }: ReadOptions,
): Promise<SourceMap> {
  const paths = [path, ...sections];
  const rasters: Raster[] = [];
  let format = '';
  for (const [index, file] of paths.entries()) {
    format = (await readHead(file)).toString('latin1', 1, 4) === 'PNG' ? 'png' : 'tiff';
    const pages = await (format === 'png' ? readPng : readTiff)(file, { signal });
    const [{ width, height }] = index === 0 ? pages : rasters;
    if (pages[0].width !== width || pages[0].height !== height)
      throw fileError(
        file,
        `has ${pages[0].width} × ${pages[0].height} pixels, but the first section has ${width} × ${height}`,
      );
    rasters.push(...pages);
    requireGrid(path, [width, height, rasters.length + paths.length - index - 1]);
    onProgress?.((index + 1) / paths.length);
  }
  const [{ width, height, spacing }] = rasters;
  const size: Vector3 = [width, height, rasters.length];
  const isColour = rasters.some((raster) => raster.isColour);
  const values = new Float64Array(width * height * rasters.length);
  rasters.forEach((raster, z) =>
    values.set(
      isColour && !raster.isColour
        ? raster.values.map((grey) => packColour(grey, grey, grey))
        : raster.values,
      z * width * height,
    ),
  );
  if (!values.every(Number.isFinite)) throw fileError(path, 'has pixels that are not numbers');
  const map = { ...plainGrid(format, size), spacing, unitStated: true, yDown: true };
  return { ...map, ...segmentImage(path, { size, values, isColour }, image) };
}
