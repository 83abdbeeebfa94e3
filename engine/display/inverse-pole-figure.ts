/** Inverse-pole-figure colours: which crystal direction lies along a sample direction. */
import { inverse, rotate, type Quaternion } from '../crystal/orientation';
import type { Vector3 } from '../declaration/outputs';
import type { Colour } from './colour-maps';

const UNKNOWN_SYMMETRY_COLOUR: Colour = [150, 150, 150];

const SECTOR = Math.PI / 6;

/** The direction, moved into the standard triangle, as a sum of unit vectors to the red, green and blue corners. */
function cornerWeights([x, y, z]: Vector3, symmetry: string): Vector3 | undefined {
  if (symmetry === 'cubic') {
    const [a, b, c] = [Math.abs(x), Math.abs(y), Math.abs(z)];
    const low = Math.min(a, b, c);
    const high = Math.max(a, b, c);
    const middle = a + b + c - low - high;
    return [high - middle, Math.SQRT2 * (middle - low), Math.sqrt(3) * low];
  }
  if (symmetry !== 'hexagonal') return undefined;
  const turn = Math.abs(Math.atan2(y, x)) % (2 * SECTOR);
  const azimuth = Math.min(turn, 2 * SECTOR - turn);
  const radius = Math.hypot(x, y) / Math.sin(SECTOR);
  return [Math.abs(z), radius * Math.sin(SECTOR - azimuth), radius * Math.sin(azimuth)];
}

/** The colour of a crystal direction; grey unless `symmetry` is cubic or hexagonal. */
export function directionColour(direction: Vector3, symmetry: string): Colour {
  const weights = cornerWeights(direction, symmetry);
  if (!weights) return UNKNOWN_SYMMETRY_COLOUR;
  const largest = Math.max(...weights);
  return weights.map((weight) => Math.round(255 * Math.sqrt(Math.max(weight, 0) / largest))) as Colour;
}

export function ipfColour(orientation: Quaternion, sampleDirection: Vector3, symmetry: string): Colour {
  return directionColour(rotate(inverse(orientation), sampleDirection), symmetry);
}

/** Pixels by rows from the top, as red, green, blue and opacity. */
export interface Picture {
  width: number;
  height: number;
  pixels: Uint8ClampedArray<ArrayBuffer>;
}

export interface IpfKey extends Picture {
  /** In pixels from the top left: the red, green and blue corner. */
  corners: { label: string; x: number; y: number }[];
}

/** The coloured standard triangle in stereographic projection, for cubic and hexagonal crystals. */
export function ipfKey(symmetry: string, width = 160): IpfKey | undefined {
  const cubic = symmetry === 'cubic';
  if (!cubic && symmetry !== 'hexagonal') return undefined;
  const scale = width / (cubic ? Math.SQRT2 - 1 : 1);
  const [topX, topY] = cubic ? [(Math.sqrt(3) - 1) / 2, (Math.sqrt(3) - 1) / 2] : [Math.cos(SECTOR), 0.5];
  const height = Math.ceil(topY * scale);
  const pixels = new Uint8ClampedArray(4 * width * height);
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const u = (column + 0.5) / scale;
      const v = (height - row - 0.5) / scale;
      const direction: Vector3 = [2 * u, 2 * v, 1 - u * u - v * v];
      const inside = cubic
        ? v <= u && direction[0] <= direction[2]
        : v <= u * Math.tan(SECTOR) && direction[2] >= 0;
      if (inside) pixels.set([...directionColour(direction, symmetry), 255], 4 * (row * width + column));
    }
  }
  const labels = cubic ? ['001', '101', '111'] : ['0001', '2 −1 −1 0', '1 0 −1 0'];
  const corners = [
    { label: labels[0], x: 0, y: height },
    { label: labels[1], x: width, y: height },
    { label: labels[2], x: topX * scale, y: 0 },
  ];
  return { width, height, pixels, corners };
}
