/** The solid: its outer shape and what fills it. Lengths are in nm, from its centre. */
import type { Vector3 } from '../../../declaration/outputs';
import { refuse } from '../../../errors';
import { formatNumber } from '../../../format';
import { scaled } from '../../../numerics/vector3';
import type { Box } from '../ddd-core/network';
import { materialOf, type Material } from './materials';
import type { Parameters } from './schema';

export interface Layer {
  bottom: number;
  top: number;
  material: number;
}

export interface Body {
  size: Vector3;
  /** The first is the crystal's. */
  materials: Material[];
  /** From the top down. The last is the crystal. */
  layers: Layer[];
}

export const boxOf = ({ size }: Body): Box => ({ low: scaled(size, -0.5), high: scaled(size, 0.5) });

export function bodyOf({ body, material }: Parameters): Body {
  const { size } = body;
  const materials = [material, ...material.layers].map((part) =>
    materialOf(part.elasticity, part.orientation),
  );
  let top = size[2] / 2;
  const layers = material.layers.map(({ thickness }, at) => ({
    top,
    bottom: (top -= thickness),
    material: at + 1,
  }));
  if (top < -0.4999 * size[2])
    refuse(
      ['material', 'layers'],
      `they are ${formatNumber(size[2] / 2 - top)} nm thick together, which must be less than the body’s height of ${size[2]} nm`,
    );
  return { size, materials, layers: [...layers, { top, bottom: -size[2] / 2, material: 0 }] };
}

/** The number of the material at a point, or −1 outside the solid. */
export function materialAt({ size, layers }: Body, point: Vector3): number {
  if (point.some((x, axis) => Math.abs(x) > size[axis] / 2)) return -1;
  return layers.find(({ bottom }) => point[2] >= bottom)?.material ?? -1;
}
