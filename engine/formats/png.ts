/** PNG pictures of any depth and colour type. Transparency is ignored. */
import { inflateSync } from 'node:zlib';
import { messageOf } from '../errors';
import { MAX_BINARY_BYTES, requireGrid } from './limits';
import { packColour, packedSample, type Raster } from './raster';
import { fileError, readBytes, type ReadOptions } from './source-file';

/** The decoder inflates without a limit, so the size is checked against the header first. */
function requireHonestSize(path: string, bytes: Buffer): void {
  if (bytes.length < 33 || bytes.toString('latin1', 12, 16) !== 'IHDR')
    throw fileError(path, 'is not a PNG file');
  const [width, height] = [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  requireGrid(path, [width, height, 1]);
  const parts: Buffer[] = [];
  for (let at = 8, type = ''; type !== 'IEND'; at += 12 + bytes.readUInt32BE(at)) {
    if (at + 12 > bytes.length) throw fileError(path, 'is truncated: it ends before its last chunk');
    type = bytes.toString('latin1', at + 4, at + 8);
    if (type === 'IDAT') parts.push(bytes.subarray(at + 8, at + 8 + bytes.readUInt32BE(at)));
  }
  const bitsPerPixel = bytes[24] * ([1, 0, 3, 1, 2, 0, 4][bytes[25]] ?? 0);
  const row = Math.ceil((width * bitsPerPixel) / 8) + 1;
  try {
    // Interlacing adds filter bytes and padding.
    if (
      inflateSync(Buffer.concat(parts), { maxOutputLength: height * (row + 4) + 64 }).length >=
      height * row
    )
      return;
  } catch {
    // Reported below.
  }
  throw fileError(path, `its compressed pixels are damaged or do not fit its size of ${width} × ${height}`);
}

/** Without the profiles and texts, which are compressed too and are not needed. */
function essentialChunks(bytes: Buffer): Buffer {
  const kept = [bytes.subarray(0, 8)];
  for (let at = 8, type = ''; type !== 'IEND'; at += 12 + bytes.readUInt32BE(at)) {
    type = bytes.toString('latin1', at + 4, at + 8);
    if (/^[A-Z]/.test(type)) kept.push(bytes.subarray(at, at + 12 + bytes.readUInt32BE(at)));
  }
  return Buffer.concat(kept);
}

export async function readPng(path: string, options: ReadOptions): Promise<Raster[]> {
  const bytes = await readBytes(path, MAX_BINARY_BYTES, options);
  requireHonestSize(path, bytes);
  if (bytes[24] < 8 && bytes[28] === 1)
    throw fileError(path, 'is interlaced with fewer than 8 bits a pixel; save it without interlacing');
  const { decode } = await import('fast-png');
  let picture: ReturnType<typeof decode>;
  try {
    picture = decode(Uint8Array.from(essentialChunks(bytes)), { checkCrc: true });
  } catch (error) {
    throw fileError(path, `is a damaged PNG file: ${messageOf(error)}`);
  }
  const { width, height, data, depth, channels } = picture;
  const palette = bytes[25] === 3 ? picture.palette : undefined;
  const rowBytes = Math.ceil((width * depth) / 8);
  const shift = depth - 8;
  const values = new Float64Array(width * height).map((_, pixel) => {
    const at = channels * pixel;
    if (channels >= 3) return packColour(data[at] >> shift, data[at + 1] >> shift, data[at + 2] >> shift);
    const sample =
      depth < 8 ? packedSample(data, Math.floor(pixel / width) * rowBytes, pixel % width, depth) : data[at];
    if (!palette) return sample;
    if (!palette[sample]) throw fileError(path, `pixel ${pixel} is outside the palette`);
    return packColour(palette[sample][0], palette[sample][1], palette[sample][2]);
  });
  return [{ width, height, values, isColour: channels >= 3 || palette !== undefined }];
}
