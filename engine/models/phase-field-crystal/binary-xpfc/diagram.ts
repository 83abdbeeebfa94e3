/** Coexistence from the lower convex hull of G(c), which allows each phase its own density. */
import { bisect } from '../../../numerics/search';
import { bulkState, type BulkState, type Thermodynamics } from './mode-expansion';
import type { Conditions, Phase } from './schema';

export type TieLine = [BulkState, BulkState];

/** Evenly spaced in ln(c/(1 − c)), from 0.001 to 0.999, since solubilities can be small. */
const COMPOSITIONS = Array.from({ length: 47 }, (_, index) => 1 / (1 + Math.exp(-0.3 * (index - 23))));

/** A phase along the compositions, followed from its own end until it ceases to exist. */
function branch(model: Thermodynamics, phase: Phase): BulkState[] {
  const states: BulkState[] = [];
  for (const composition of phase === 'beta' ? [...COMPOSITIONS].reverse() : COMPOSITIONS) {
    const state = bulkState(model, phase, composition, states.at(-1));
    if (!state && phase !== 'liquid') break;
    if (state) states.push(state);
  }
  return states;
}

function lowerHull(states: BulkState[]): BulkState[] {
  const slope = (a: BulkState, b: BulkState): number => (b.gibbs - a.gibbs) / (b.composition - a.composition);
  const hull: BulkState[] = [];
  for (const state of states.sort((a, b) => a.composition - b.composition || a.gibbs - b.gibbs)) {
    if (state.composition === hull.at(-1)?.composition) continue;
    while (
      hull.length > 1 &&
      slope(hull[hull.length - 2], hull[hull.length - 1]) >= slope(hull[hull.length - 1], state)
    )
      hull.pop();
    hull.push(state);
  }
  return hull;
}

/** The state of the same phase at which dG/dc has the given value, by the secant method in ln(c/(1 − c)). */
function withSlope(model: Thermodynamics, start: BulkState, slope: number): BulkState | undefined {
  const logit = ({ composition }: BulkState): number => Math.log(composition / (1 - composition));
  let [state, step] = [start, 0.01];
  for (let iteration = 0; iteration < 40; iteration++) {
    if (Math.abs(state.slope - slope) < 1e-10) return state;
    const next = bulkState(model, start.phase, 1 / (1 + Math.exp(-logit(state) - step)), state);
    const curvature = next && (next.slope - state.slope) / step;
    if (!next || !curvature || curvature <= 0) return undefined;
    [state, step] = [next, Math.max(-1, Math.min(1, (slope - next.slope) / curvature))];
  }
  return undefined;
}

/** Newton's method for a common tangent: the next slope is that of the chord between the last two points. */
function polish(model: Thermodynamics, tie: TieLine): TieLine | undefined {
  let [a, b]: (BulkState | undefined)[] = tie;
  for (let iteration = 0; iteration < 20 && a && b && a.composition < b.composition; iteration++) {
    const slope: number = (b.gibbs - a.gibbs) / (b.composition - a.composition);
    if (Math.abs(a.slope - slope) + Math.abs(b.slope - slope) < 1e-9) return [a, b];
    [a, b] = [withSlope(model, a, slope), withSlope(model, b, slope)];
  }
  return undefined;
}

/** The two-phase regions, in order of composition. One that is too narrow to polish is left out. */
export function tieLines(model: Thermodynamics): TieLine[] {
  const hull = lowerHull((['liquid', 'alpha', 'beta'] as const).flatMap((phase) => branch(model, phase)));
  return hull.slice(1).flatMap((state, index) => {
    const before = hull[index];
    const skipped = COMPOSITIONS.indexOf(state.composition) - COMPOSITIONS.indexOf(before.composition) > 1;
    const tie = (skipped || state.phase !== before.phase) && polish(model, [before, state]);
    return tie ? [tie] : [];
  });
}

export interface Eutectic {
  level: number;
  alpha: BulkState;
  liquid: BulkState;
}

/** Where the liquid touches the tangent of the two solids, from a level at which those coexist towards another. */
export function eutectic(
  model: Thermodynamics,
  axis: keyof Conditions,
  solids: TieLine,
  other: number,
): Eutectic | undefined {
  let found: Eutectic | undefined;
  const excess = (level: number): number => {
    const there = { ...model, conditions: { ...model.conditions, [axis]: level } };
    const [a, b] = solids.map((state) => bulkState(there, state.phase, state.composition, state));
    const tie = a && b && polish(there, [a, b]);
    const middle = tie && bulkState(there, 'liquid', (tie[0].composition + tie[1].composition) / 2);
    const liquid = tie && middle && withSlope(there, middle, tie[0].slope);
    if (!tie || !liquid) return -1;
    found = { level, alpha: tie[0], liquid };
    return liquid.gibbs - tie[0].gibbs - tie[0].slope * (liquid.composition - tie[0].composition);
  };
  if (excess(model.conditions[axis]) < 0 || excess(other) > 0) return undefined;
  const level = bisect(excess, model.conditions[axis], other, 25);
  return Math.abs(excess(level)) < 1e-7 ? found : undefined;
}

const PHASES: Phase[] = ['alpha', 'liquid', 'beta'];

/** Two rows a tie line: level, boundary, composition, density. Boundary 12 is phase 1 (α) beside phase 2 (liquid); β is 3. */
export function boundaryRows(level: number, ties: TieLine[]): number[][] {
  const number = ({ phase }: BulkState): number => PHASES.indexOf(phase) + 1;
  return ties.flatMap((tie) =>
    tie.map((state, end) => [
      level,
      10 * number(state) + number(tie[1 - end]),
      state.composition,
      state.unknowns[0],
    ]),
  );
}
