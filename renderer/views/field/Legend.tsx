/** The colour bar, list of labels or inverse-pole-figure key beside a field, as SVG. */
import { useId, useMemo, type ReactElement } from 'react';
import { colourStops, cssColour, labelColour } from '../../../engine/display/colour-maps';
import { ipfKey } from '../../../engine/display/inverse-pole-figure';
import { niceTicks } from '../../../engine/display/ticks';
import { formatNumber } from '../../../engine/format';
import { sum } from '../../../engine/numerics/statistics';
import { canvasOf } from './grid';
import type { LegendContent } from './painter';

const KEY_WIDTH = 84;
const MAX_NAME = 17;
const CHARACTER_WIDTH = 5.6;

const keyHeight = (symmetry: string): number => (ipfKey(symmetry, 4) ? 132 : 18);
const shortened = (name: string): string =>
  name.length > MAX_NAME ? `${name.slice(0, MAX_NAME - 1)}…` : name;

function legendWidth(legend: LegendContent): number {
  if (legend.kind === 'bar') return 112;
  return legend.kind === 'labels' && legend.names.length === 0 ? 0 : 136;
}

function ColourBar({
  title,
  subject,
  map,
  range,
  room,
}: LegendContent & { kind: 'bar'; room: number }): ReactElement {
  const id = useId();
  const stops = colourStops(map);
  const height = Math.max(Math.min(room - 50, 320), 40);
  const length = subject ? height + 12 : Math.max(room - 8, height);
  const [low, high] = range;
  const place = (value: number): number => height * (high > low ? (high - value) / (high - low) : 1);
  // The ends are always labelled, with enough digits to tell them apart.
  const digits = Math.min(7, 3 + Math.max(0, Math.ceil(Math.log10(Math.abs(high) / (high - low))) || 0));
  // An end that is zero but for rounding errors is shown as zero.
  const shown = (value: number): number => (Math.abs(value) < 1e-6 * (high - low) ? 0 : value);
  const inner = niceTicks(range).filter((value) => place(value) > 16 && place(value) < height - 16);
  return (
    <g transform={`translate(24 ${(room - height) / 2 + (subject ? 10 : -4)})`} data-testid="colour-bar">
      <linearGradient id={id} x1="0" y1="1" x2="0" y2="0">
        {stops.map((colour, index) => (
          <stop key={index} offset={index / (stops.length - 1)} stopColor={colour} />
        ))}
      </linearGradient>
      {subject && (
        <text x={-18} y={-12} fontWeight={600}>
          {shortened(subject)}
        </text>
      )}
      <rect width={13} height={height} fill={high > low ? `url(#${id})` : stops[0]} />
      {[...new Set([low, ...inner, high])].map((value) => (
        <g key={value} transform={`translate(13 ${place(value)})`}>
          <path d="M0 0h4" stroke="currentColor" />
          <text x={7} y={4}>
            {formatNumber(shown(value), digits)}
          </text>
        </g>
      ))}
      <text
        transform={`translate(-8 ${height / 2}) rotate(-90)`}
        textAnchor="middle"
        {...(CHARACTER_WIDTH * title.length > length && {
          textLength: length,
          lengthAdjust: 'spacingAndGlyphs',
        })}
      >
        {title}
      </text>
    </g>
  );
}

function Key({ symmetry, y }: { symmetry: string; y: number }): ReactElement {
  const key = useMemo(() => ipfKey(symmetry, 3 * KEY_WIDTH), [symmetry]);
  const picture = useMemo(() => key && canvasOf(key).toDataURL(), [key]);
  return (
    <g transform={`translate(0 ${y})`} fontSize={10.5}>
      <text opacity={0.75}>{key ? symmetry : `${symmetry}: grey`}</text>
      <g transform="translate(12 22)" textAnchor="middle">
        {key && <image href={picture} width={KEY_WIDTH} height={key.height / 3} />}
        {key?.corners.map(({ label, x, y: top }) => (
          <text key={label} x={x / 3} y={top > 0 ? top / 3 + 13 : -4}>
            {label}
          </text>
        ))}
      </g>
    </g>
  );
}

function Legend({ legend, height }: { legend: LegendContent; height: number }): ReactElement | null {
  if (legend.kind === 'bar') return <ColourBar {...legend} room={height} />;
  if (legendWidth(legend) === 0) return null;
  return (
    <g transform={`translate(6 ${legend.title ? 28 : 4})`}>
      <text fontWeight={600}>{legend.title}</text>
      {legend.kind === 'key' &&
        legend.symmetries.map((symmetry, index) => (
          <Key
            key={symmetry}
            symmetry={symmetry}
            y={22 + sum(legend.symmetries.slice(0, index).map(keyHeight))}
          />
        ))}
      {legend.kind === 'labels' &&
        legend.names.map((name, index) => (
          <g key={index} transform={`translate(0 ${12 + 20 * index})`}>
            <rect
              width={12}
              height={12}
              rx={2}
              fill={legend.colours?.[index] ?? cssColour(labelColour(index))}
            />
            <text x={18} y={10}>
              {shortened(name)}
            </text>
          </g>
        ))}
    </g>
  );
}

/** A colour bar stretches beyond its least height. */
function leastHeight(legend: LegendContent): number {
  if (legend.kind === 'bar') return 170;
  return (
    (legend.title ? 40 : 16) +
    (legend.kind === 'key' ? sum(legend.symmetries.map(keyHeight)) : 20 * legend.names.length)
  );
}

/** Legends one under another, in as many columns as they need. */
function columnsOf(legends: LegendContent[], height: number): LegendContent[][] {
  const columns: LegendContent[][] = [];
  const rooms: number[] = [];
  for (const legend of legends.filter(legendWidth)) {
    const fitting = rooms.findIndex((room) => room >= leastHeight(legend));
    const at = fitting < 0 ? columns.length : fitting;
    (columns[at] ??= []).push(legend);
    rooms[at] = (rooms[at] ?? height) - leastHeight(legend);
  }
  return columns;
}

const columnWidth = (column: LegendContent[]): number => Math.max(...column.map(legendWidth));

export function legendsWidth(legends: LegendContent[], height: number): number {
  return sum(columnsOf(legends, height).map(columnWidth));
}

export function Legends({ legends, height }: { legends: LegendContent[]; height: number }): ReactElement[] {
  const columns = columnsOf(legends, height);
  return columns.flatMap((column, across) => {
    const spare =
      (height - sum(column.map(leastHeight))) / column.filter(({ kind }) => kind === 'bar').length;
    const heights = column.map((legend) => leastHeight(legend) + (legend.kind === 'bar' ? spare : 0));
    const x = sum(columns.slice(0, across).map(columnWidth));
    return column.map((legend, down) => (
      <g key={`${across} ${down}`} transform={`translate(${x} ${sum(heights.slice(0, down))})`}>
        <Legend legend={legend} height={heights[down]} />
      </g>
    ));
  });
}
