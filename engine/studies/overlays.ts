/** The members' own plots, drawn over each other, with a scatter band for each group of realisations. */
import type { Outputs, Plot, SeriesOutput } from '../declaration/outputs';
import { curvesOf, thinned } from '../display/curves';
import { interpolate } from '../numerics/search';
import { deviation, mean } from '../numerics/statistics';
import type { StudyChart, Trace } from './findings';
import type { Member, MemberResults } from './method';

/** Members that differ only in their seeds. */
export interface Group {
  name: string;
  members: Member[];
}

interface Line {
  x: number[];
  y: number[];
}

const MAX_CHARTS = 10;
/** More would be neither readable nor quick to draw. Bands use every member. */
const MAX_LINES = 60;
const MAX_POINTS = 600;

const withRows = ({ series, tables }: Outputs): SeriesOutput[] => [...series, ...tables];

const known = new WeakMap<MemberResults, Map<string, Line[]>>();

function linesOf({ results }: Member, series: string, plot: Plot): Line[] {
  const output = results && withRows(results.outputs).find(({ name }) => name === series);
  if (!results || !output) return [];
  const cache = known.get(results) ?? new Map<string, Line[]>();
  const key = JSON.stringify([series, plot]);
  const lines =
    cache.get(key) ??
    curvesOf(plot, output.columns, results.rows(series)).map(({ rows, x, y }) => {
      const kept = thinned(rows, y, MAX_POINTS);
      return { x: kept.map((row) => row[x]), y: kept.map((row) => row[y]) };
    });
  known.set(results, cache.set(key, lines));
  return lines.filter(({ x }) => x.length > 0);
}

/** The lines' values at common abscissae: those of the first line, as far as all reach. A loop is matched row by row. */
function aligned(lines: Line[]): { x: number[]; ys: number[][] } | undefined {
  const [first] = lines;
  const sense = Math.sign(first.x[first.x.length - 1] - first.x[0]);
  const along = lines.map(({ x }) => x.map((value) => sense * value));
  if (along.every((x) => x.length > 1 && x.every((value, row) => row === 0 || value > x[row - 1]))) {
    const x = along[0].filter((value) =>
      along.every((own) => value >= own[0] && value <= own[own.length - 1] * (1 + 1e-9)),
    );
    return {
      x: x.map((value) => sense * value),
      ys: x.map((value) => lines.map(({ y }, line) => interpolate(along[line], y, value))),
    };
  }
  const scale = Math.max(...first.x.map(Math.abs));
  const same = ({ x }: Line): boolean =>
    x.length === first.x.length && x.every((value, row) => Math.abs(value - first.x[row]) <= 1e-3 * scale);
  return lines.every(same)
    ? { x: first.x, ys: first.x.map((_, row) => lines.map(({ y }) => y[row])) }
    : undefined;
}

/** The mean, within one standard deviation. */
export function scatterBand(lines: Line[]): Pick<Trace, 'x' | 'y' | 'low' | 'high'> | undefined {
  const common = lines.length > 1 ? aligned(lines) : undefined;
  if (!common) return undefined;
  const edge = (side: number): number[] => common.ys.map((values) => mean(values) + side * deviation(values));
  return { x: common.x, y: edge(0), low: edge(-1), high: edge(1) };
}

function overlay(groups: Group[], series: SeriesOutput, plot: Plot): StudyChart[] {
  const [x, y] = [plot.x, plot.y[0]].map((name) => series.columns.find((column) => column.name === name));
  const shown = groups.slice(0, MAX_LINES);
  const traces = shown.flatMap(({ name, members }, colour): Trace[] => {
    const lines = members.flatMap((member) => linesOf(member, series.name, plot));
    const band = plot.by ? undefined : scatterBand(lines);
    const own = lines
      .slice(0, Math.ceil(MAX_LINES / shown.length))
      .map((line, index): Trace => ({ name, colour, style: band || index > 0 ? 'faint' : 'line', ...line }));
    return band ? [...own, { name: `${name}, mean ± 1 s.d.`, colour, style: 'band', ...band }] : own;
  });
  const title = `${plot.title}${groups.length > shown.length ? ` (first ${MAX_LINES} points)` : ''}`;
  return x && y && traces.length > 0 ? [{ title, x, y, logX: plot.logX, logY: plot.logY, traces }] : [];
}

/** A plot of several columns gives a chart for each of its first two. */
export function overlays(groups: Group[]): StudyChart[] {
  const outputs = groups.flatMap(({ members }) => members).find(({ results }) => results)?.results?.outputs;
  return (outputs ? withRows(outputs) : [])
    .flatMap((series) =>
      series.plots.flatMap((plot) =>
        plot.y.slice(0, 2).map((name) => {
          const label = series.columns.find((column) => column.name === name)?.label;
          return {
            series,
            plot: {
              ...plot,
              y: [name],
              title: `${series.label}: ${plot.y.length > 1 && label !== plot.title ? `${plot.title}, ${label}` : plot.title}`,
            },
          };
        }),
      ),
    )
    .slice(0, MAX_CHARTS)
    .flatMap(({ series, plot }) => overlay(groups, series, plot));
}
