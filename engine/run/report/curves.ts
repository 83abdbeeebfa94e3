/** A plot of a series or table as inline SVG. */
import type { Plot, SeriesOutput } from '../../declaration/outputs';
import { curvesOf, thinned } from '../../display/curves';
import { cssColour, labelColour } from '../../display/colour-maps';
import { finiteRange, niceRange, niceTicks, type Range } from '../../display/ticks';
import { sharedTitle, withUnit } from '../../display/titles';
import { formatNumber } from '../../format';
import { markup, type Markup } from './html';

const BOX = { width: 500, height: 320, left: 66, right: 484, top: 10, bottom: 274 };
const MAX_POINTS = 4000;

interface Scale {
  /** Not finite for a value that the scale cannot show. */
  place(value: number): number;
  ticks: { at: number; label: string }[];
}

/** An axis that nearly reaches zero is misread unless it does. */
function reachingZero([low, high]: Range): Range {
  if (low > 0 && 2 * low < high) return [0, high];
  return high < 0 && 2 * high > low ? [low, 0] : [low, high];
}

function scaleOf(values: number[], log: boolean | undefined, from: number, to: number): Scale {
  const transform = log ? Math.log10 : (value: number): number => value;
  const range = finiteRange(values.map(transform));
  const [low, high] = log ? [Math.floor(range[0]), Math.floor(range[1]) + 1] : niceRange(reachingZero(range));
  const along = (value: number): number =>
    Math.round(10 * (from + ((value - low) / (high - low)) * (to - from))) / 10;
  const ticks = niceTicks([low, high]).filter((tick) => !log || Number.isInteger(tick));
  return {
    place: (value) => along(transform(value)),
    ticks: ticks.map((tick) => ({ at: along(tick), label: log ? `1e${tick}` : formatNumber(tick, 8) })),
  };
}

export function legend(labels: string[]): Markup {
  const entries = labels.map(
    (label, index) =>
      markup`<span><i style="background:${cssColour(labelColour(index))}"></i>${label}</span>`,
  );
  return markup`<div class="legend">${entries}</div>`;
}

/** A table's rows have no order, so they are drawn as dots. */
export function curveFigure(
  { columns }: SeriesOutput,
  plot: Plot,
  rows: number[][],
  style: 'line' | 'dots',
): Markup | undefined {
  const [xColumn, ...yColumns] = [plot.x, ...plot.y].map((name) =>
    columns.findIndex((column) => column.name === name),
  );
  if (rows.length === 0 || yColumns.length === 0 || [xColumn, ...yColumns].includes(-1)) return undefined;
  const { width, height, left, right, top, bottom } = BOX;
  const drawn = curvesOf(plot, columns, rows);
  const valuesAlong = (axis: 'x' | 'y'): number[] =>
    drawn.flatMap((curve) => curve.rows.map((row) => row[curve[axis]]));
  const x = scaleOf(valuesAlong('x'), plot.logX, left, right);
  const y = scaleOf(valuesAlong('y'), plot.logY, bottom, top);

  const curves = drawn.map((curve, index) => {
    const placed = curve.rows.map((row) => [x.place(row[curve.x]), y.place(row[curve.y])]);
    const points = thinned(
      placed.filter((point) => point.every(Number.isFinite)),
      1,
      MAX_POINTS,
    );
    const dots = style === 'dots' || points.length === 1;
    const outline = points
      .map((point, at) => (dots ? `M${point.join()}h0` : `${at ? 'L' : 'M'}${point.join()}`))
      .join('');
    return markup`<path d="${outline}" fill="none" stroke="${cssColour(labelColour(index))}" stroke-width="${dots ? 5 : 1.8}" stroke-linecap="round" stroke-linejoin="round"/>`;
  });
  const plotted = yColumns.map((column) => columns[column]);
  return markup`<figure><figcaption>${plot.title}</figcaption>
<svg viewBox="0 0 ${width} ${height}" role="img" aria-label="${plot.title}">
${x.ticks.map(({ at, label }) => markup`<path d="M${at},${top}V${bottom}" stroke="#e6eaef"/><text x="${at}" y="${bottom + 17}" text-anchor="middle">${label}</text>`)}
${y.ticks.map(({ at, label }) => markup`<path d="M${left},${at}H${right}" stroke="#e6eaef"/><text x="${left - 7}" y="${at + 4}" text-anchor="end">${label}</text>`)}
<path d="M${left},${top}V${bottom}H${right}" fill="none" stroke="#8893a2"/>${curves}
<text x="${(left + right) / 2}" y="${height - 7}" text-anchor="middle">${withUnit(columns[xColumn])}</text>
<text transform="translate(12,${(top + bottom) / 2}) rotate(-90)" text-anchor="middle">${sharedTitle(plotted, plot.title)}</text>
</svg>${drawn.length > 1 && legend(drawn.map(({ label, y: column }) => withUnit({ ...columns[column], label })))}</figure>`;
}
