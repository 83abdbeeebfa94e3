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

/** Rows up to this length are sorted by insertion, which costs less than a call of `sort`. */
const SHORT_ROW = 32;

function sortRow(columns: Uint32Array, first: number, end: number): void {
  if (end - first > SHORT_ROW) columns.subarray(first, end).sort();
  else
    for (let next = first + 1; next < end; next++) {
      const column = columns[next];
      let at = next;
      for (; at > first && columns[at - 1] > column; at--) columns[at] = columns[at - 1];
      columns[at] = column;
    }
}

/** The pattern of A B, with each row in ascending order. */
export function productPattern(a: Pattern, b: Pattern, columnCount: number): Pattern {
  const { starts: aStarts, columns: aColumns } = a;
  const { starts: bStarts, columns: bColumns } = b;
  const starts = new Uint32Array(aStarts.length);
  const seenIn = new Int32Array(columnCount).fill(-1);
  let columns = new Uint32Array(aColumns.length + columnCount + 1);
  for (let row = 0, count = 0; row + 1 < starts.length; starts[++row] = count) {
    if (count + columnCount >= columns.length) {
      const larger = new Uint32Array(2 * columns.length);
      larger.set(columns);
      columns = larger;
    }
    for (let i = aStarts[row], last = aStarts[row + 1]; i < last; i++)
      for (let j = bStarts[aColumns[i]], end = bStarts[aColumns[i] + 1]; j < end; j++) {
        // A column that is there already is stored and then overwritten, because a branch could not be predicted.
        const column = (columns[count] = bColumns[j]);
        count += +(seenIn[column] !== row);
        seenIn[column] = row;
      }
    sortRow(columns, starts[row], count);
  }
  return { starts, columns: columns.slice(0, starts[starts.length - 1]) };
}

/** Each entry becomes a block of `height` × `width` entries. */
export function widened({ starts, columns }: Pattern, height: number, width: number): Pattern {
  const result = {
    starts: new Uint32Array(height * (starts.length - 1) + 1),
    columns: new Uint32Array(height * width * columns.length),
  };
  for (let row = 0, count = 0; row + 1 < result.starts.length; result.starts[++row] = count)
    for (let own = Math.floor(row / height), slot = starts[own]; slot < starts[own + 1]; slot++)
      for (let part = 0; part < width; part++) result.columns[count++] = width * columns[slot] + part;
  return result;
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
