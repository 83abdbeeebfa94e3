/** Nested dissection by coordinates, and the structure of the Cholesky factor that it gives. */
import type { Pattern } from './pattern';

const LEAF_ROWS = 6;
const PANEL_COLUMNS = 24;

export interface Panel {
  width: number;
  /** Permuted and ascending. The first `width` are its own columns. */
  rows: Uint32Array;
  /** Panels of one height do not depend on each other. */
  height: number;
}

export interface Elimination {
  /** The original row at each place, and the place of each original row. */
  order: Uint32Array;
  place: Uint32Array;
  panels: Panel[];
  panelAt: Uint32Array;
  /** The size of the factor in 3 × 3 blocks, and the products of blocks that it takes. */
  blocks: number;
  products: number;
}

/** Groups of rows in the order of elimination. A row without a position is coupled to all, and comes last. */
function dissect({ starts, columns }: Pattern, positions: ArrayLike<number>): number[][] {
  const side = new Int32Array(starts.length - 1);
  const groups: number[][] = [];
  let stamp = 0;
  const touches = (row: number, mark: number): boolean => {
    for (let slot = starts[row]; slot < starts[row + 1]; slot++)
      if (side[columns[slot]] === mark) return true;
    return false;
  };
  const cutAcross = (rows: number[], axis: number): number[][][] => {
    const middle = Float64Array.from(rows, (row) => positions[3 * row + axis]).sort()[rows.length >> 1];
    const halves = [
      rows.filter((row) => positions[3 * row + axis] < middle),
      rows.filter((row) => positions[3 * row + axis] >= middle),
    ];
    if (4 * halves[0].length < rows.length) return [];
    stamp += 2;
    halves.forEach((half, index) => half.forEach((row) => (side[row] = stamp + index)));
    return [1, 0].map((index) => {
      const [separator, rest]: number[][] = [[], []];
      for (const row of halves[index]) (touches(row, stamp + 1 - index) ? separator : rest).push(row);
      return [separator, rest, halves[1 - index]];
    });
  };
  const split = (rows: number[]): void => {
    const cuts = rows.length > LEAF_ROWS ? [0, 1, 2].flatMap((axis) => cutAcross(rows, axis)) : [];
    const [separator, ...parts] = cuts.reduce(
      (best, cut) => (cut[0].length < best[0].length ? cut : best),
      [rows],
    );
    parts.forEach(split);
    groups.push(separator);
  };
  const all = Array.from(side.keys());
  split(all.filter((row) => !Number.isNaN(positions[3 * row])));
  return [...groups, all.filter((row) => Number.isNaN(positions[3 * row]))];
}

export function eliminate(pattern: Pattern, positions: ArrayLike<number>): Elimination {
  const groups = dissect(pattern, positions).flatMap((group) =>
    Array.from({ length: Math.ceil(group.length / PANEL_COLUMNS) }, (_, part) =>
      group.slice(part * PANEL_COLUMNS, (part + 1) * PANEL_COLUMNS),
    ),
  );
  const order = Uint32Array.from(groups.flat());
  const place = new Uint32Array(order.length);
  order.forEach((row, at) => (place[row] = at));
  const panelAt = Uint32Array.from(groups.flatMap((group, index) => group.map(() => index)));
  const children = groups.map((): Panel[] => []);
  const seenIn = new Int32Array(order.length).fill(-1);
  let [blocks, products] = [0, 0];
  const panels = groups.map((group, index): Panel => {
    const found: number[] = [];
    const add = (at: number): void =>
      void (at >= place[group[0]] && seenIn[at] !== index && ((seenIn[at] = index), found.push(at)));
    for (const row of group)
      for (let slot = pattern.starts[row]; slot < pattern.starts[row + 1]; slot++)
        add(place[pattern.columns[slot]]);
    for (const child of children[index]) child.rows.forEach(add);
    const height = children[index].reduce((most, child) => Math.max(most, child.height + 1), 0);
    const panel = { width: group.length, rows: Uint32Array.from(found).sort(), height };
    if (found.length > group.length) children[panelAt[panel.rows[group.length]]].push(panel);
    blocks += group.length * found.length;
    products += (group.length * found.length ** 2) / 2;
    return panel;
  });
  return { order, place, panels, panelAt, blocks, products };
}
