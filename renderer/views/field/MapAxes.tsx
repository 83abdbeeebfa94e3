import type { ReactElement } from 'react';
import type { GridDomain } from '../../../engine/declaration/outputs';
import { niceTicks } from '../../../engine/display/ticks';
import { formatNumber } from '../../../engine/format';

/** Room to the left of the map, for the ticks and the title. */
export const AXIS_GUTTER = 46;

interface Props {
  domain: GridDomain;
  /** From cell coordinates. */
  toScreen: DOMMatrix;
  /** The lower right corner of the area in which the map can be seen. */
  limit: { x: number; y: number };
}

/** Ticks and titles of a map whose axes are parameters rather than lengths. */
export function MapAxes({ domain, toScreen, limit }: Props): ReactElement {
  const { size, spacing, origin = [0, 0, 0], axes = [] } = domain;
  const [low, high] = [0, 1].map((end) => toScreen.transformPoint({ x: end * size[0], y: end * size[1] }));
  const [left, right] = [Math.max(low.x, AXIS_GUTTER), Math.min(high.x, limit.x)];
  const [top, bottom] = [Math.max(high.y, 0), Math.min(low.y, limit.y)];
  const ticks = (axis: 0 | 1, from: number, to: number): [string, number][] => {
    const [start, end] = axis === 0 ? [low.x, high.x] : [low.y, high.y];
    const perPixel = (size[axis] * spacing[axis]) / (end - start);
    const valueAt = (pixel: number): number => origin[axis] + (pixel - start) * perPixel;
    return niceTicks([valueAt(from), valueAt(to)]).map((value) => [
      formatNumber(value),
      start + (value - origin[axis]) / perPixel,
    ]);
  };
  return (
    <g>
      {ticks(0, left, right).map(([text, x]) => (
        <g key={text}>
          <rect x={x - 0.5} y={bottom} width={1} height={5} />
          <text x={x} y={bottom + 18} textAnchor="middle">
            {text}
          </text>
        </g>
      ))}
      {ticks(1, bottom, top).map(([text, y]) => (
        <g key={text}>
          <rect x={left - 5} y={y - 0.5} width={5} height={1} />
          <text x={left - 8} y={y + 4} textAnchor="end">
            {text}
          </text>
        </g>
      ))}
      <text x={(left + right) / 2} y={bottom + 37} textAnchor="middle">
        {axes[0]}
      </text>
      <text transform={`translate(${left - 35},${(top + bottom) / 2}) rotate(-90)`} textAnchor="middle">
        {axes[1]}
      </text>
    </g>
  );
}
