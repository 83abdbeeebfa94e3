/** Charts of the columns of a series or table. */
import type { Data } from 'plotly.js';
import type { Plot, Quantity, SeriesOutput } from '../../../engine/declaration/outputs';
import { curvesOf, thinned } from '../../../engine/display/curves';
import { sharedTitle } from '../../../engine/display/titles';
import type { Cell } from '../../../engine/formats/csv-writer';
import { plain, titled, type Chart } from './Plot';

export interface Rows {
  /** Tells its curves from those of other runs. */
  name?: string;
  columns: Quantity[];
  rows: number[][];
}

const MAX_POINTS = 4000;

export function trace(
  name: string,
  rows: number[][],
  x: number,
  y: number,
  mode: 'lines' | 'markers' = 'lines',
): Data {
  const shown = thinned(rows, y, mode === 'lines' ? MAX_POINTS : 4 * MAX_POINTS);
  return {
    type: 'scatter',
    mode: shown.length === 1 ? 'markers' : mode,
    name: plain(name),
    x: shown.map((row) => row[x]),
    y: shown.map((row) => row[y]),
    line: { width: 2 },
    marker: { size: 5 },
    hoverlabel: { namelength: -1 },
  };
}

/** The first of `sources` names the axes. Others add their curves where they have the same columns. */
export function seriesChart(plot: Plot, sources: Rows[], mode?: 'lines' | 'markers'): Chart {
  const named = (names: string[]): Quantity[] =>
    sources[0].columns.filter(({ name }) => names.includes(name));
  const data = sources.flatMap(({ name, columns, rows }) => {
    const curves = curvesOf(plot, columns, rows);
    // The axis names what all curves share, so the legend keeps only what follows the comma.
    const stem = `${curves.at(0)?.label.split(', ')[0]}, `;
    const shared = curves.length > 1 && curves.every(({ label }) => label.startsWith(stem)) ? stem.length : 0;
    const titleOf = (label: string): string =>
      !name ? label : curves.length > 1 ? `${label}, ${name}` : name;
    return curves.map((curve) =>
      trace(titleOf(curve.label.slice(shared)), curve.rows, curve.x, curve.y, mode),
    );
  });
  // Without rows Plotly would make up a range.
  const showticklabels = sources.some(({ rows }) => rows.length > 0);
  return {
    data,
    layout: {
      // The user's zoom survives new rows, but not a change of columns.
      uirevision: JSON.stringify(plot),
      xaxis: { ...titled(sharedTitle(named([plot.x]))), type: plot.logX ? 'log' : 'linear', showticklabels },
      yaxis: {
        ...titled(sharedTitle(named(plot.y), plot.title)),
        type: plot.logY ? 'log' : 'linear',
        showticklabels,
        ...(plot.logY && { minexponent: 1, minorloglabels: 'none' }),
      },
    },
  };
}

/** The declared plots, or else the last column against the first. */
export function plotsOf({ label, columns, plots }: SeriesOutput): Plot[] {
  return plots.length > 0
    ? plots
    : [{ title: label, x: columns[0].name, y: [columns[columns.length - 1].name] }];
}

/** The rows under their columns' names, as in the run's own CSV file. */
export function tableOf({ columns }: SeriesOutput, rows: number[][]): Cell[][] {
  return [columns.map(({ name }) => name), ...rows];
}
