import type { Plot, Quantity } from '../declaration/outputs';
import { formatNumber } from '../format';

export interface Curve {
  label: string;
  rows: number[][];
  /** Places in a row. */
  x: number;
  y: number;
}

/** The curves that a plot draws from some rows. Columns that the rows lack are left out. */
export function curvesOf(plot: Plot, columns: Quantity[], rows: number[][]): Curve[] {
  const place = (name: string | undefined): number => columns.findIndex((column) => column.name === name);
  const [x, by] = [place(plot.x), place(plot.by)];
  const origin = plot.fromOrigin && !plot.logX && !plot.logY ? [columns.map(() => 0)] : [];
  const values = by < 0 ? [undefined] : [...new Set(rows.map((row) => row[by]))];
  const ys = x < 0 ? [] : plot.y.map(place).filter((y) => y >= 0);
  return values.flatMap((value) => {
    const own = origin.concat(value === undefined ? rows : rows.filter((row) => row[by] === value));
    const labelOf = (y: number): string => {
      if (value === undefined) return columns[y].label;
      const name = plot.names?.[value];
      if (name) return ys.length > 1 ? `${columns[y].label}: ${name}` : name;
      return `${ys.length > 1 ? columns[y].label : columns[by].label}: ${formatNumber(value)}`;
    };
    return ys.map((y) => ({ label: labelOf(y), rows: own, x, y }));
  });
}

/** Keeps the lowest and the highest row of each stretch, so that a long series keeps its peaks. */
export function thinned(rows: number[][], column: number, limit: number): number[][] {
  if (rows.length <= limit) return rows;
  const stretch = Math.ceil((2 * rows.length) / limit);
  const kept = new Set([0]);
  for (let start = 0; start < rows.length; start += stretch) {
    let [low, high] = [start, start];
    for (let row = start; row < Math.min(start + stretch, rows.length); row++) {
      if (rows[row][column] < rows[low][column]) low = row;
      if (rows[row][column] > rows[high][column]) high = row;
    }
    kept.add(Math.min(low, high)).add(Math.max(low, high));
  }
  return [...kept.add(rows.length - 1)].map((row) => rows[row]);
}
