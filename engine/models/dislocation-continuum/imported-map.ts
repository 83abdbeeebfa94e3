/** A user's map of values on a plane: a table of numbers, or a picture. */
import path from 'node:path';
import { readNumberTable } from '../../formats/number-table';
import { readPng } from '../../formats/png';
import { fileError, readHead } from '../../formats/source-file';
import { readTiff } from '../../formats/tiff';
import { PICTURE_EXTENSIONS } from './common';

const brightness = (colour: number): number =>
  0.299 * (colour >> 16) + 0.587 * ((colour >> 8) & 255) + 0.114 * (colour & 255);

/**
 * Rows in the order of increasing y: a table's from its first line on, and a picture's from the bottom up. A picture
 * runs from 0 at its darkest to 1 at its brightest.
 */
export async function readMap(file: string): Promise<number[][]> {
  if (!PICTURE_EXTENSIONS.includes(path.extname(file).slice(1).toLowerCase()))
    return (await readNumberTable(file)).rows;
  const isPng = (await readHead(file)).toString('latin1', 1, 4) === 'PNG';
  const pages = await (isPng ? readPng : readTiff)(file, {});
  if (pages.length > 1) throw fileError(file, `has ${pages.length} pages, but one picture is needed`);
  const [{ width, height, values, isColour }] = pages;
  const levels = isColour ? values.map(brightness) : values;
  const low = levels.reduce((least, level) => Math.min(least, level));
  const high = levels.reduce((most, level) => Math.max(most, level));
  if (!Number.isFinite(high - low)) throw fileError(file, 'has pixels that are not numbers');
  if (high === low) throw fileError(file, 'is of one shade throughout');
  return Array.from({ length: height }, (_, row) =>
    Array.from(
      levels.subarray((height - 1 - row) * width, (height - row) * width),
      (level) => (level - low) / (high - low),
    ),
  );
}
