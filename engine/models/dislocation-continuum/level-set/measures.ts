/** What is read off the level function. */
import { contoursOf, segmentPoints } from '../../../numerics/contours';
import { firstNodeOf, spacingOf } from './box';
import type { Box } from './schema';

export interface Front {
  /** The ends of its segments, as a layer has them. */
  points: Float64Array;
  loops: number;
  length: number;
  /** Where u reaches the level. */
  area: number;
  /** |∇u| along it: the mean by length, and the least. Both are 0 if there is no front. */
  meanGradient: number;
  leastGradient: number;
}

export function frontOf(u: Float64Array, box: Box, level = 0): Front {
  const [[nx, ny], [dx, dy]] = [box.nodes, spacingOf(box)];
  const { segments, lines, area } = contoursOf(u, box.nodes, level, true);
  const at = (i: number, j: number): number => u[(i % nx) + nx * (j % ny)];
  let [length, gradients, least] = [0, 0, Infinity];
  for (let s = 0; s < segments.length; s += 4) {
    const piece = Math.hypot((segments[s + 2] - segments[s]) * dx, (segments[s + 3] - segments[s + 1]) * dy);
    const [i, j] = [0, 1].map((axis) => Math.floor((segments[s + axis] + segments[s + 2 + axis]) / 2));
    const [rising, falling] = [at(i + 1, j + 1) - at(i, j), at(i + 1, j) - at(i, j + 1)];
    const gradient = Math.hypot((rising + falling) / (2 * dx), (rising - falling) / (2 * dy));
    length += piece;
    gradients += piece * gradient;
    least = Math.min(least, gradient);
  }
  return {
    points: segmentPoints(segments, firstNodeOf(box), [dx, dy]),
    loops: lines.length,
    length,
    area: area * dx * dy,
    meanGradient: length > 0 ? gradients / length : 0,
    leastGradient: length > 0 ? least : 0,
  };
}

/** (T/Δt)/(δ/Δx) of §8.3. The paper could follow fronts while it stayed below 15. */
export function reliabilityRatio(steps: number, coreSize: number, box: Box): number {
  return (steps * Math.max(...spacingOf(box))) / coreSize;
}
