/** The points of a sweep. */
import { refuse } from '../errors';
import { seededRandom } from '../numerics/random';
import { MAX_MEMBERS, type DesignOf, type Factor } from './design';

/** The value at a share of a factor's range. Twelve digits hide the noise of the arithmetic. */
function valueAt(factor: Factor, share: number, whole: boolean): unknown {
  if (factor.scale === 'list') return factor.values[Math.floor(share * factor.values.length)];
  const { from, to } = factor;
  const value = factor.scale === 'log' ? from * (to / from) ** share : from + share * (to - from);
  return whole ? Math.round(value) : Number(value.toPrecision(12));
}

function levelsOf(factor: Factor, whole: boolean): unknown[] {
  if (factor.scale === 'list') return factor.values;
  return Array.from({ length: factor.count }, (_, level) =>
    valueAt(factor, level / (factor.count - 1), whole),
  );
}

function shuffled(count: number, random: () => number): number[] {
  const order = Array.from({ length: count }, (_, index) => index);
  for (let last = count - 1; last > 0; last--) {
    const other = Math.floor(random() * (last + 1));
    [order[last], order[other]] = [order[other], order[last]];
  }
  return order;
}

/** One row of values for each point. `whole` says which factors take only whole numbers. */
export function samplePoints(design: DesignOf<'sweep'>, whole: boolean[]): unknown[][] {
  const { factors, sampling, samples, realisations } = design;
  const admit = (points: number): void => {
    if (points * realisations > MAX_MEMBERS)
      refuse(
        ['factors'],
        `the study would have ${points * realisations} members, and the limit is ${MAX_MEMBERS}`,
      );
  };
  const rowsOf = (columns: unknown[][]): unknown[][] => {
    admit(columns[0].length);
    return columns[0].map((_, row) => columns.map((values) => values[row]));
  };
  if (factors.length === 0) return [[]];
  if (sampling === 'latin-hypercube') {
    const random = seededRandom(design.seed);
    return rowsOf(
      factors.map((factor, index) =>
        shuffled(samples, random).map((stratum) =>
          valueAt(factor, (stratum + random()) / samples, whole[index]),
        ),
      ),
    );
  }
  const levels = factors.map((factor, index) => levelsOf(factor, whole[index]));
  if (sampling === 'together') {
    if (levels.some(({ length }) => length !== levels[0].length))
      refuse(
        ['sampling'],
        `factors in step need equally many values, not ${levels.map(({ length }) => length).join(', ')}`,
      );
    return rowsOf(levels);
  }
  // Rounding can make two levels of a whole number equal.
  const distinct = levels.map((values) => [...new Set(values)]);
  admit(distinct.reduce((count, { length }) => count * length, 1));
  return distinct.reduce<unknown[][]>(
    (rows, values) => rows.flatMap((row) => values.map((value) => [...row, value])),
    [[]],
  );
}
