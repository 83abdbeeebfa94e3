/** The geometry of a voxel grid, as the map and the 3D view need it. */
import type { GridDomain, Vector3 } from '../../../engine/declaration/outputs';
import type { Picture } from '../../../engine/display/inverse-pole-figure';
import type { Axis } from '../../../engine/display/slices';

export const AXES: Axis[] = [0, 1, 2];
export const AXIS_NAMES = ['x', 'y', 'z'] as const;

export function voxelIndex([nx, ny]: Vector3, [x, y, z]: Vector3): number {
  return x + nx * (y + ny * z);
}

export function contains(size: Vector3, voxel: Vector3): boolean {
  return AXES.every((axis) => voxel[axis] >= 0 && voxel[axis] < size[axis]);
}

/** Where the centre of a cell lies along an axis. */
export function centreOf({ origin, spacing }: GridDomain, axis: Axis, cell: number): number {
  return (origin?.[axis] ?? 0) + (cell + 0.5) * spacing[axis];
}

export function dimensions(size: Vector3): number {
  return size.filter((count) => count > 1).length;
}

/** From voxel coordinates to lengths, by rows, with the mean deformation magnified (0 leaves it out). */
export function cellMatrix({ spacing, deformation }: GridDomain, magnification: number): Vector3[] {
  return AXES.map(
    (i) =>
      AXES.map((j) => {
        const identity = Number(i === j);
        return (identity + magnification * ((deformation?.[3 * i + j] ?? identity) - identity)) * spacing[j];
      }) as Vector3,
  );
}

export function canvasOf({ width, height, pixels }: Picture): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d')?.putImageData(new ImageData(pixels, width, height), 0, 0);
  return canvas;
}

export function axisName({ axes }: GridDomain, axis: number): string {
  return axes?.[axis] ?? AXIS_NAMES[axis];
}
