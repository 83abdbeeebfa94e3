/** Samples convex or nearly convex cells at the centres of voxels. */
import { setImmediate } from 'node:timers/promises';
import type { Vector3 } from '../declaration/outputs';
import { dot } from '../numerics/vector3';
import { voxelCount } from './microstructure';

/** The points with normal · x = offset. The unit normal may point either way. */
export interface Plane {
  normal: Vector3;
  offset: number;
}

export interface ConvexCell {
  vertices: Vector3[];
  planes: Plane[];
}

export interface Box {
  origin: Vector3;
  lengths: Vector3;
  periodic: boolean[];
}

/** The planes turned outwards, each with how far the cell's own vertices stick out of it. */
function outwardPlanes({ vertices, planes }: ConvexCell): (Plane & { slack: number })[] {
  return planes.map((plane) => {
    const heights = vertices.map((vertex) => dot(plane.normal, vertex) - plane.offset);
    const sign = heights.reduce((sum, height) => sum + height) > 0 ? -1 : 1;
    const slack = heights.reduce((most, height) => Math.max(most, sign * height), 0);
    return { normal: plane.normal.map((c) => sign * c) as Vector3, offset: sign * plane.offset, slack };
  });
}

/**
 * The cell of each voxel, or −1 outside all cells. Regularised cells have warped faces, so a cell reaches as far as
 * its vertices do, and a voxel that several reach goes to the one that it lies deepest in.
 */
export async function rasterise(
  cells: ConvexCell[],
  { origin, lengths, periodic }: Box,
  size: Vector3,
  signal?: AbortSignal,
): Promise<Int32Array> {
  const cellOf = new Int32Array(voxelCount(size)).fill(-1);
  const heightOf = new Float32Array(cellOf.length).fill(Infinity);
  const rounding = 1e-9 * Math.max(...lengths);
  for (const [index, cell] of cells.entries()) {
    if (index % 64 === 0) await setImmediate();
    signal?.throwIfAborted();
    const planes = outwardPlanes(cell);
    const [xs, ys, zs] = size.map((count, axis) => {
      const step = lengths[axis] / count;
      const reach = cell.vertices.map((vertex) => (step ? (vertex[axis] - origin[axis]) / step : 0));
      const margin = periodic[axis] ? count : 0;
      const first = Math.max(Math.floor(Math.min(...reach)), -margin);
      const last = Math.min(Math.floor(Math.max(...reach)), count - 1 + margin);
      return Array.from({ length: last - first + 1 }, (_, k) => ({
        at: origin[axis] + (first + k + 0.5) * step,
        layer: (first + k + count) % count,
      }));
    });
    for (const z of zs) {
      for (const y of ys) {
        for (const x of xs) {
          let height = -Infinity;
          for (const { normal, offset, slack } of planes) {
            const above = normal[0] * x.at + normal[1] * y.at + normal[2] * z.at - offset;
            height = above > slack + rounding ? Infinity : Math.max(height, above);
            if (height === Infinity) break;
          }
          const voxel = x.layer + size[0] * (y.layer + size[1] * z.layer);
          if (!(height < heightOf[voxel])) continue;
          heightOf[voxel] = height;
          cellOf[voxel] = index;
        }
      }
    }
  }
  return cellOf;
}
