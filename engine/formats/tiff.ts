/** TIFF pictures and stacks: strips or tiles; 1 to 64 bits; plain, LZW, deflate, PackBits or fax compression. */
import { setImmediate } from 'node:timers/promises';
import { inflateSync } from 'node:zlib';
import type { IFD } from 'utif2';
import { DataError, NUMBER_TYPES, numbersFromBytes, type NumberArray, type NumberType } from './binary';
import { MAX_BINARY_BYTES, requireGrid } from './limits';
import { packColour, packedSample, type Raster } from './raster';
import { fileError, readBytes, type ReadOptions } from './source-file';
import { readDirectories, type Tags } from './tiff-directory';

const TAG = {
  kind: 254,
  width: 256,
  height: 257,
  bits: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  description: 270,
  stripOffsets: 273,
  samples: 277,
  rowsPerStrip: 278,
  stripBytes: 279,
  xResolution: 282,
  yResolution: 283,
  planar: 284,
  faxOptions: 292,
  predictor: 317,
  colourMap: 320,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileBytes: 325,
  sampleFormat: 339,
};
const COMPRESSION = { none: [1], fax: [2, 3, 4], lzwOrPackBits: [5, 32773], deflate: [8, 32946] };
const PHOTOMETRIC = { whiteIsZero: 0, blackIsZero: 1, rgb: 2, palette: 3 };

type Library = Pick<typeof import('utif2'), 'decodeImage'>;

const first = (tags: Tags, name: keyof typeof TAG, fallback = 0): number =>
  tags.get(TAG[name])?.[0] ?? fallback;

/** A strip or tile. */
interface Block {
  width: number;
  height: number;
  /** Samples a pixel in this block. */
  samples: number;
  bits: number;
}

function decompress(
  library: Library,
  tags: Tags,
  stored: Buffer,
  { width, height, samples, bits }: Block,
): Uint8Array {
  const compression = first(tags, 'compression', 1);
  const rowBytes = Math.ceil((width * samples * bits) / 8);
  const isFax = COMPRESSION.fax.includes(compression);
  if (COMPRESSION.none.includes(compression)) return stored;
  if (
    !isFax &&
    !COMPRESSION.deflate.includes(compression) &&
    !COMPRESSION.lzwOrPackBits.includes(compression)
  )
    throw new DataError(
      `uses ${compression === 6 || compression === 7 ? 'JPEG compression' : `compression ${compression}`}, which is not supported; save it with LZW or none`,
    );
  try {
    // A last strip may be stored at full height.
    if (COMPRESSION.deflate.includes(compression))
      return inflateSync(stored, {
        maxOutputLength:
          rowBytes * Math.max(height, Math.min(first(tags, 'rowsPerStrip'), first(tags, 'height'))),
      });
    // The library decodes the block as a picture of its own, of plain bytes, into a buffer of exactly that size.
    const picture = {
      t256: [isFax ? width : rowBytes],
      t257: [height],
      t258: [isFax ? 1 : 8],
      t259: [compression],
      t262: [0],
      t273: [0],
      t279: [stored.length],
      t266: [first(tags, 'fillOrder', 1)],
      t292: [first(tags, 'faxOptions')],
    } as unknown as IFD;
    library.decodeImage(Uint8Array.from(stored).buffer, picture);
    return picture.data;
  } catch {
    throw new DataError('has compressed pixels that are damaged or do not fit its size');
  }
}

function samplesOf(
  tags: Tags,
  bytes: Uint8Array,
  { width, height, samples, bits }: Block,
  bigEndian: boolean,
): NumberArray {
  const row = width * samples;
  if (bits < 8) {
    const rowBytes = Math.ceil((row * bits) / 8);
    if (bytes.length < rowBytes * height) throw new DataError('is truncated within its pixels');
    return new Uint8Array(row * height).map((_, at) =>
      packedSample(bytes, Math.floor(at / row) * rowBytes, at % row, bits),
    );
  }
  const type = `${['UInt', 'Int', 'Float'][first(tags, 'sampleFormat', 1) - 1] ?? 'UInt'}${bits}`;
  const predictor = first(tags, 'predictor', 1);
  if (!Object.hasOwn(NUMBER_TYPES, type) || predictor > 2 || (predictor === 2 && /Float|64/.test(type)))
    throw new DataError(`has pixels of the type ${type} with predictor ${predictor}, which is not supported`);
  const values = numbersFromBytes(bytes, type as NumberType, row * height, bigEndian);
  if (predictor === 2)
    for (let at = 0; at < values.length; at++) if (at % row >= samples) values[at] += values[at - samples];
  return values;
}

/** ImageJ's calibration. The resolution tags alone usually describe a printer. */
function spacingOf(tags: Tags): Raster['spacing'] {
  const description = Buffer.from(tags.get(TAG.description) ?? []).toString('latin1');
  const unit = /^unit=(.*)$/m.exec(description)?.[1] ?? '';
  const scale = /^(microns?|um|.?µm|\\u00B5m)$/i.test(unit) ? 1 : { nm: 1e-3, mm: 1e3 }[unit];
  const [dx, dy] = [TAG.xResolution, TAG.yResolution].map(
    (tag) => (tags.get(tag)?.[1] ?? 0) / (tags.get(tag)?.[0] ?? 0),
  );
  const dz = Number(/^spacing=(.*)$/m.exec(description)?.[1]) || dx;
  return scale && [dx, dy, dz].every((step) => step > 0 && step < Infinity)
    ? [scale * dx, scale * dy, scale * dz]
    : undefined;
}

function decodePage(library: Library, bytes: Buffer, tags: Tags, bigEndian: boolean): Raster {
  const [width, height, bits, samples] = [
    first(tags, 'width'),
    first(tags, 'height'),
    first(tags, 'bits', 1),
    first(tags, 'samples', 1),
  ];
  const photometric = first(tags, 'photometric', PHOTOMETRIC.blackIsZero);
  if (
    photometric > PHOTOMETRIC.palette ||
    samples > 8 ||
    samples < (photometric === PHOTOMETRIC.rgb ? 3 : 1) ||
    ![1, 2, 4, 8, 16, 32, 64].includes(bits)
  )
    throw new DataError(
      `has ${samples} samples of ${bits} bits in colour space ${photometric}; only grey, RGB and palette pictures are supported`,
    );
  const tiled = tags.has(TAG.tileWidth);
  const blockWidth = tiled ? first(tags, 'tileWidth') : width;
  const blockHeight = tiled
    ? first(tags, 'tileHeight')
    : Math.min(first(tags, 'rowsPerStrip', height), height);
  if (!(blockWidth * blockHeight > 0 && blockWidth * blockHeight <= Math.max(4 * width * height, 2 ** 22)))
    throw new DataError('has strips or tiles of an impossible size');
  const [offsets, lengths] = (
    tiled ? [TAG.tileOffsets, TAG.tileBytes] : [TAG.stripOffsets, TAG.stripBytes]
  ).map((tag) => tags.get(tag) ?? []);
  const channels = photometric === PHOTOMETRIC.rgb ? 3 : 1;
  const planar = first(tags, 'planar') === 2;

  const values = new Float64Array(width * height);
  let index = 0;
  for (let plane = 0; plane < (planar ? channels : 1); plane++) {
    for (let top = 0; top < height; top += blockHeight) {
      for (let left = 0; left < width; left += blockWidth, index++) {
        if (!(offsets[index] + lengths[index] <= bytes.length))
          throw new DataError(`is truncated: ${tiled ? 'tile' : 'strip'} ${index + 1} is missing`);
        const rows = Math.min(blockHeight, height - top);
        const block = {
          width: blockWidth,
          height: tiled ? blockHeight : rows,
          samples: planar ? 1 : samples,
          bits,
        };
        const stored = bytes.subarray(offsets[index], offsets[index] + lengths[index]);
        const data = samplesOf(tags, decompress(library, tags, stored, block), block, bigEndian);
        for (let y = 0; y < rows; y++)
          for (let x = 0; x < Math.min(blockWidth, width - left); x++)
            for (let c = 0; c < (planar ? 1 : channels); c++) {
              const sample = data[block.samples * (x + blockWidth * y) + c];
              values[left + x + width * (top + y)] +=
                channels === 1 ? sample : (sample >>> (bits - 8)) << (8 * (2 - plane - c));
            }
      }
    }
  }

  // A palette is often only a way to show labels, but equal colours then mean equal labels too.
  const map = photometric === PHOTOMETRIC.palette ? tags.get(TAG.colourMap) : undefined;
  const colours = (map?.length ?? 0) / 3;
  if (map)
    values.forEach(
      (entry, pixel) =>
        (values[pixel] = packColour(
          map[entry] >> 8,
          map[colours + entry] >> 8,
          map[2 * colours + entry] >> 8,
        )),
    );
  if (photometric === PHOTOMETRIC.whiteIsZero && bits <= 16)
    values.forEach((value, pixel) => (values[pixel] = 2 ** bits - 1 - value));
  return { width, height, values, isColour: channels === 3 || map !== undefined, spacing: spacingOf(tags) };
}

export async function readTiff(path: string, options: ReadOptions): Promise<Raster[]> {
  const bytes = await readBytes(path, MAX_BINARY_BYTES, options);
  const { default: library } = await import('utif2');
  try {
    const { pages, bigEndian } = readDirectories(bytes, Object.values(TAG));
    if (pages.length === 0) throw new DataError('holds no picture');
    const [width, height] = [first(pages[0], 'width'), first(pages[0], 'height')];
    // Microscopes append thumbnails, which are not sections.
    const sections = pages.filter(
      (tags, index) =>
        index === 0 ||
        (first(tags, 'kind') % 2 === 0 && first(tags, 'width') === width && first(tags, 'height') === height),
    );
    requireGrid(path, [width, height, sections.length]);
    const rasters: Raster[] = [];
    for (const tags of sections) {
      await setImmediate();
      options.signal?.throwIfAborted();
      rasters.push(decodePage(library, bytes, tags, bigEndian));
    }
    return rasters;
  } catch (error) {
    throw error instanceof DataError ? fileError(path, error.message) : error;
  }
}
