/** Rectangles of a periodic grid. */
import type { Vector3 } from '../../../declaration/outputs';
import type { Pair } from './convolution';

/** `first` may be negative, and the rectangle may run past the end of the grid. */
export interface Rectangle {
  first: Pair;
  size: Pair;
}

export interface WindowShape {
  centre: Pair;
  size: Pair;
}

/** The grid points in a window. It spans an axis if it would leave no room there for a `margin` on both sides. */
export function rectangleOf(
  window: WindowShape,
  grid: Vector3,
  box: Vector3,
  margin: Pair = [0, 0],
): Rectangle {
  const [x, y] = [0, 1].map((axis) => {
    const spacing = box[axis] / grid[axis];
    const first = Math.ceil((window.centre[axis] - window.size[axis] / 2) / spacing - 1e-9);
    const last = Math.floor((window.centre[axis] + window.size[axis] / 2) / spacing + 1e-9);
    const count = Math.max(1, last - first + 1);
    return count + 2 * margin[axis] >= grid[axis] ? [0, grid[axis]] : [first, count];
  });
  return { first: [x[0], y[0]], size: [x[1], y[1]] };
}

export function grown({ first, size }: Rectangle, [x, y]: Pair): Rectangle {
  return { first: [first[0] - x, first[1] - y], size: [size[0] + 2 * x, size[1] + 2 * y] };
}
