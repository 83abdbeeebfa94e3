/** What part of the plane a sketch shows, and its axes. */
import type { ReactElement } from 'react';
import { finiteRange, niceTicks, roundLength } from '../../../engine/display/ticks';
import { withUnit } from '../../../engine/display/titles';
import { formatNumber } from '../../../engine/format';
import type { Size } from '../../components/hooks';
import { outlineOf, tidy, type Snap } from './handles';
import type { Box, Drawing, Point } from './shapes';

export const MARGIN = { left: 54, right: 12, top: 12, bottom: 38 };

export interface Viewport extends Size {
  /** Pixels for a unit of length. */
  scale: number;
  toScreen(point: Point): Point;
  toPlane(pixel: Point): Point;
  snap: Snap;
}

/** The box with a little room, or else the shapes with room to grow. */
export function boundsOf({ box, shapes }: Drawing): Box {
  const points = box
    ? [box.low, box.high]
    : shapes.flatMap((shape) => {
        const outline = outlineOf(shape, tidy, 0);
        return outline ? [...outline.corners, ...outline.handles.map(({ at }) => at)] : [];
      });
  const [[left, right], [bottom, top]] = [0, 1].map((axis) =>
    finiteRange(points.map((point) => point[axis])),
  );
  const room = (box ? 0.03 : 0.2) * Math.max(right - left, top - bottom) || 1;
  return { low: [left - room, bottom - room], high: [right + room, top + room] };
}

export function viewportOf({ low, high }: Box, { width, height }: Size): Viewport {
  const across = Math.max(width - MARGIN.left - MARGIN.right, 1);
  const up = Math.max(height - MARGIN.top - MARGIN.bottom, 1);
  const scale = Math.min(across / (high[0] - low[0]), up / (high[1] - low[1]));
  const x0 = MARGIN.left + across / 2 - (scale * (low[0] + high[0])) / 2;
  const y0 = MARGIN.top + up / 2 + (scale * (low[1] + high[1])) / 2;
  const step = roundLength(4 / scale);
  return {
    ...{ width, height, scale },
    toScreen: ([x, y]) => [x0 + scale * x, y0 - scale * y],
    toPlane: ([x, y]) => [(x - x0) / scale, (y0 - y) / scale],
    snap: (length) => tidy(Math.round(length / step) * step),
  };
}

export function Axes({ view, box }: { view: Viewport; box?: Box }): ReactElement {
  const [left, right, top, bottom] = [
    MARGIN.left,
    view.width - MARGIN.right,
    MARGIN.top,
    view.height - MARGIN.bottom,
  ];
  const [low, high] = [view.toPlane([left, bottom]), view.toPlane([right, top])];
  const ticks = (axis: number, pixels: number): { at: number; text: string }[] =>
    niceTicks([low[axis], high[axis]], Math.max(pixels / 70, 2)).map((tick) => ({
      at: view.toScreen([tick, tick])[axis],
      text: formatNumber(tick, 7),
    }));
  const [xs, ys] = [ticks(0, right - left), ticks(1, bottom - top)];
  const title = (label: string): string => withUnit({ label, unit: box?.unit ?? '' });
  return (
    <g fill="currentColor" textAnchor="middle">
      <path
        d={[
          ...xs.map(({ at }) => `M${at} ${top}V${bottom}`),
          ...ys.map(({ at }) => `M${left} ${at}H${right}`),
        ].join('')}
        stroke="currentColor"
        opacity={0.1}
      />
      {xs.map(({ at, text }) => (
        <text key={text} x={at} y={bottom + 15}>
          {text}
        </text>
      ))}
      {ys.map(({ at, text }) => (
        <text key={text} x={left - 6} y={at + 4} textAnchor="end">
          {text}
        </text>
      ))}
      <text x={(left + right) / 2} y={bottom + 32}>
        {title('x')}
      </text>
      <text transform={`translate(14 ${(top + bottom) / 2}) rotate(-90)`}>{title('y')}</text>
    </g>
  );
}
