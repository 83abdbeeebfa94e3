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
