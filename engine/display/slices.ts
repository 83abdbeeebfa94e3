/** Smaller datasets cut from a grid's. */
import { COMPONENT_COUNT, type Dataset, type GridDomain, type Vector3 } from '../declaration/outputs';

export type Axis = 0 | 1 | 2;

/** The axes that run across and along the picture of a slice normal to x, y or z. */
export const SLICE_AXES: [Axis, Axis][] = [
  [1, 2],
  [0, 2],
  [0, 1],
];

/** Picks the cells `start + stride · index` that make up `domain`. */
function sample(dataset: Dataset, domain: GridDomain, start: Vector3, stride: number): Dataset {
  const [nx, ny] = dataset.domain.size;
  const [mx, my, mz] = domain.size;
  const fields = dataset.fields.map(({ output, values }) => {
    const components = COMPONENT_COUNT[output.kind];
    const length = mx * my * mz * components;
    const picked = values instanceof Int32Array ? new Int32Array(length) : new Float32Array(length);
    let to = 0;
    for (let z = 0; z < mz; z++) {
      for (let y = 0; y < my; y++) {
        const row = start[0] + nx * (start[1] + stride * y + ny * (start[2] + stride * z));
        for (let x = 0; x < mx; x++)
          for (let c = 0; c < components; c++) picked[to++] = values[(row + stride * x) * components + c];
      }
    }
    return { output, values: picked };
  });
  return { domain, fields };
}

/** One layer of cells. Its values run along the first of `SLICE_AXES[normal]`, then along the second. */
export function slice(dataset: Dataset, normal: Axis, layer: number): Dataset {
  const size: Vector3 = [...dataset.domain.size];
  const start: Vector3 = [0, 0, 0];
  start[normal] = Math.max(0, Math.min(size[normal] - 1, layer));
  size[normal] = 1;
  return sample(dataset, { ...dataset.domain, size }, start, 1);
}

export function isSolid({ size, solid }: GridDomain): boolean {
  return solid ?? size.every((count) => count > 1);
}

/** The normal of the slice with the most cells; z where they tie. */
export function widestNormal({ size }: GridDomain): Axis {
  return size.lastIndexOf(Math.min(...size)) as Axis;
}

/** Keeps every `stride`th cell along each axis, so that at most `maxCells` remain over the same extent. */
export function decimate(dataset: Dataset, maxCells: number): { dataset: Dataset; stride: number } {
  const { domain } = dataset;
  const sizeAt = (step: number): Vector3 => domain.size.map((count) => Math.ceil(count / step)) as Vector3;
  let stride = 1;
  while (sizeAt(stride).reduce((product, count) => product * count) > Math.max(maxCells, 1)) stride++;
  if (stride === 1) return { dataset, stride };
  const size = sizeAt(stride);
  const spacing = domain.spacing.map((length, axis) => (length * domain.size[axis]) / size[axis]) as Vector3;
  return { dataset: sample(dataset, { ...domain, size, spacing }, [0, 0, 0], stride), stride };
}
