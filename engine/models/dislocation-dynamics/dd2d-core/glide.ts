/** The glide of one plane's dislocations through a time step: drag with a cut-off, obstacles, annihilation and exit. */
import { Hold, type Dislocation, type Elastic, type Plane } from './crystal';

export interface Rules extends Elastic {
  timeStep: number;
  /** b/B: speed per resolved stress, for a dislocation of strength 1. */
  mobility: number;
  maxSpeed: number;
  nucleationTime: number;
  obstacleStrength: number;
  captureDistance: number;
  /** Whether any two dislocations within the capture distance combine. Otherwise only opposite ones on one plane do. */
  merging: boolean;
  /** Whether the stresses between dislocations of one plane are followed within a step. */
  subSteps: boolean;
}

/** A dislocation during a step, with the resolved shear stress on it. */
export interface Glider extends Dislocation {
  shear: number;
  /** The part of that stress which comes from off its plane. It is known only during sub-steps. */
  outer: number;
}

/** All are made here, so that the engine sees one shape of object. */
export function gliderOf(
  plane: Plane,
  s: number,
  strength: number,
  hold: Hold,
  shear: number,
  outer = NaN,
): Glider {
  return { plane, s, strength, hold, shear, outer };
}

/** Sub-steps are at most a quarter of the step, and are halved until no pile-up overshoots. */
const LONGEST_SUB_STEP = 1 / 4;
const SHORTEST_SUB_STEP = 2 ** -14;

/** The first obstacle after `from`, up to and including `to`. */
function obstacleBetween({ obstacles, period }: Plane, from: number, to: number): number | undefined {
  const sense = Math.sign(to - from);
  let found: number | undefined;
  for (const place of obstacles) {
    // On a ring, the next image ahead. The allowance keeps a dislocation from meeting the obstacle that it is at.
    const s = period ? place + sense * period * Math.ceil((sense * (from - place)) / period + 1e-12) : place;
    if (sense * (s - from) > 0 && sense * ((found ?? to) - s) >= 0) found = s;
  }
  return found;
}

function isHeld({ plane, s, strength, hold, shear }: Glider, rules: Rules): boolean {
  if (hold === Hold.Always || (hold === Hold.AtObstacle && Math.abs(shear) <= rules.obstacleStrength))
    return true;
  const end = strength * shear > 0 ? plane.high : plane.low;
  return end.blocked && s === end.s;
}

/** A copy that has moved by `distance`, or as far as the first obstacle or blocked end. */
function moved(glider: Glider, distance: number): Glider {
  if (distance === 0) return glider;
  const { plane, strength, shear, outer } = glider;
  let s = glider.s + distance;
  if (plane.low.blocked) s = Math.max(s, plane.low.s);
  if (plane.high.blocked) s = Math.min(s, plane.high.s);
  const obstacle = obstacleBetween(plane, glider.s, s);
  return gliderOf(
    plane,
    obstacle ?? s,
    strength,
    obstacle === undefined ? Hold.Free : Hold.AtObstacle,
    shear,
    outer,
  );
}

/** Combines opposite neighbours that have met or passed each other. `row` is in their order before the move. */
function annihilated(row: Glider[], rules: Rules): Glider[] {
  const kept: Glider[] = [];
  for (const next of row) {
    const last = kept.at(-1);
    const meets = last && last.strength * next.strength < 0 && next.s - last.s < rules.captureDistance;
    if (!meets || (last.hold === Hold.Always && next.hold === Hold.Always)) {
      kept.push(next);
      continue;
    }
    kept.pop();
    const strength = last.strength + next.strength;
    const { plane, s, hold, shear, outer } = strength * last.strength > 0 ? last : next;
    if (strength !== 0) kept.push(gliderOf(plane, s, strength, hold, shear, outer));
  }
  return kept;
}

export function hasLeft({ plane: { low, high }, s }: Dislocation): boolean {
  return s < low.s || s > high.s;
}

function eulerStep(row: Glider[], rules: Rules): Glider[] {
  const { mobility, maxSpeed, timeStep } = rules;
  const next = row.map((glider) => {
    const speed = Math.max(-maxSpeed, Math.min(maxSpeed, mobility * glider.strength * glider.shear));
    return isHeld(glider, rules) ? glider : moved(glider, speed * timeStep);
  });
  return annihilated(next, rules);
}

/** The stress that the row's other dislocations put on one of them. */
function mutualShear(row: Glider[], { s }: Glider, { lineStress }: Rules): number {
  let sum = 0;
  for (const other of row) if (other.s !== s) sum += other.strength / (s - other.s);
  return lineStress * sum;
}

const repel = (a: Glider, b: Glider): boolean => a.strength * b.strength > 0;

/**
 * Distances from (drag/h + K) Δs = f, where K is the stiffness between like neighbours. Unlike an explicit step, this
 * is stable in a pile-up, and unlike a diagonal damping it lets a whole train move at its true speed.
 */
function implicitDistances(row: Glider[], h: number, rules: Rules): number[] {
  const { lineStress, mobility, maxSpeed } = rules;
  const spring = (i: number): number =>
    i > 0 && i < row.length && repel(row[i - 1], row[i])
      ? (lineStress * row[i - 1].strength * row[i].strength) / ((row[i].s - row[i - 1].s) ** 2 || Infinity)
      : 0;
  const [distances, ratios]: number[][] = [[], []];
  row.forEach((glider, i) => {
    const force = glider.strength * glider.shear;
    const drag = Math.max(1 / mobility, Math.abs(force) / maxSpeed);
    const [behind, ahead] = [spring(i), spring(i + 1)];
    const pivot = isHeld(glider, rules) ? Infinity : drag / h + ahead + behind * (1 - (ratios[i - 1] ?? 0));
    ratios.push(ahead / pivot);
    distances.push((force + behind * (distances[i - 1] ?? 0)) / pivot);
  });
  for (let i = row.length - 2; i >= 0; i--) distances[i] += ratios[i] * distances[i + 1];
  return distances.map((distance) => Math.max(-maxSpeed * h, Math.min(maxSpeed * h, distance)));
}

/** Whether like neighbours have more than halved their gap. */
function overshoots(before: Glider[], after: Glider[]): boolean {
  for (let i = 1; i < before.length; i++) {
    const [a, b] = [before[i - 1], before[i]];
    if (repel(a, b) && after[i].s - after[i - 1].s < 0.5 * (b.s - a.s)) return true;
  }
  return false;
}

/** The stress from everything off the plane stays as it was at the start of the step. */
function subSteps(start: Glider[], rules: Rules): Glider[] {
  const gone: Glider[] = [];
  let row = start;
  for (const glider of row) glider.outer = glider.shear - mutualShear(row, glider, rules);
  let share = LONGEST_SUB_STEP;
  for (let left = 1; left > 0 && row.length > 0 && share >= SHORTEST_SUB_STEP;) {
    share = Math.min(share, left);
    const distances = implicitDistances(row, share * rules.timeStep, rules);
    const trial = row.map((glider, i) => moved(glider, distances[i]));
    if (overshoots(row, trial)) {
      share /= 2;
      continue;
    }
    row = [];
    for (const glider of annihilated(trial, rules)) (hasLeft(glider) ? gone : row).push(glider);
    for (const glider of row) glider.shear = glider.outer + mutualShear(row, glider, rules);
    left -= share;
    share = Math.min(2 * share, LONGEST_SUB_STEP);
  }
  return [...row, ...gone];
}

/** `row` ascends in s. Those of the result that lie beyond an end of the plane have left the crystal. */
export function glide(row: Glider[], rules: Rules): Glider[] {
  return rules.subSteps && row.length > 1 ? subSteps(row, rules) : eulerStep(row, rules);
}
