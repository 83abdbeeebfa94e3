/** One picture, as the image readers give it. */

export interface Raster {
  width: number;
  height: number;
  /** Per pixel: the grey level, or in a colour picture the number 0xRRGGBB. */
  values: Float64Array;
  isColour: boolean;
  /** In micrometres, where the file is calibrated. */
  spacing?: [number, number, number];
}

export const packColour = (red: number, green: number, blue: number): number =>
  65536 * red + 256 * green + blue;

/** Sample `index` of a row that starts at byte `start`, for 1, 2 or 4 bits a sample. */
export function packedSample(bytes: ArrayLike<number>, start: number, index: number, bits: number): number {
  const bit = index * bits;
  return (bytes[start + (bit >> 3)] >> (8 - bits - (bit & 7))) & ((1 << bits) - 1);
}
