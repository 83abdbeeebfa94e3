/** Which entries of a sparse matrix exist, by compressed rows. */
export interface Pattern {
  starts: Uint32Array;
  columns: Uint32Array;
}

/** A sparse matrix of single numbers. */
export interface Weights extends Pattern {
  weights: Float64Array;
}

/** `sources` tells, for each entry, its slot in the original. */
export function transposed(
  { starts, columns }: Pattern,
  columnCount: number,
): Pattern & { sources: Uint32Array } {
  const next = new Uint32Array(columnCount + 1);
  for (let slot = 0; slot < columns.length; slot++) next[columns[slot] + 1]++;
  for (let column = 0; column < columnCount; column++) next[column + 1] += next[column];
  const result = {
    starts: next.slice(),
    columns: new Uint32Array(columns.length),
    sources: new Uint32Array(columns.length),
  };
  for (let row = 0; row + 1 < starts.length; row++)
    for (let slot = starts[row]; slot < starts[row + 1]; slot++) {
      result.sources[next[columns[slot]]] = slot;
      result.columns[next[columns[slot]]++] = row;
    }
  return result;
}

/** The pattern of A B, with each row in ascending order. */
export function productPattern(a: Pattern, b: Pattern, columnCount: number): Pattern {
  const starts = new Uint32Array(a.starts.length);
  const seenIn = new Int32Array(columnCount).fill(-1);
  let columns = new Uint32Array(a.columns.length + columnCount);
  for (let row = 0, count = 0; row + 1 < starts.length; starts[++row] = count) {
    if (count + columnCount > columns.length) {
      const larger = new Uint32Array(2 * columns.length);
      larger.set(columns);
      columns = larger;
    }
    for (let i = a.starts[row]; i < a.starts[row + 1]; i++)
      for (let j = b.starts[a.columns[i]], end = b.starts[a.columns[i] + 1]; j < end; j++)
        if (seenIn[b.columns[j]] !== row) seenIn[(columns[count++] = b.columns[j])] = row;
    columns.subarray(starts[row], count).sort();
  }
  return { starts, columns: columns.slice(0, starts[starts.length - 1]) };
}

/** Greedy groups of rows, none of which touches another in its group. */
export function colours({ starts, columns }: Pattern): number[][] {
  const colourOf = new Int32Array(starts.length - 1).fill(-1);
  const groups: number[][] = [];
  const takenAt: number[] = [];
  for (let row = 0; row < colourOf.length; row++) {
    for (let slot = starts[row]; slot < starts[row + 1]; slot++)
      if (colourOf[columns[slot]] >= 0) takenAt[colourOf[columns[slot]]] = row;
    let colour = 0;
    while (takenAt[colour] === row) colour++;
    (groups[(colourOf[row] = colour)] ??= []).push(row);
  }
  return groups;
}
