/** One time step of the dislocation rules: nucleation, glide, exit and merging. */
import {
  elasticOf,
  Hold,
  withStep,
  xOf,
  yOf,
  type Configuration,
  type Crystal,
  type Dislocation,
  type Plane,
  type Source,
} from './crystal';
import { glide, gliderOf, hasLeft, type Glider, type Rules } from './glide';
import type { SharedParameters } from './schema';

export function rulesOf(
  { material, defects, glide }: SharedParameters,
  choices: Pick<Rules, 'merging' | 'subSteps'>,
): Rules {
  const elastic = elasticOf(material);
  return {
    ...elastic,
    ...choices,
    timeStep: glide.timeStep * 1e-9,
    mobility: elastic.burgers / (glide.drag * 1e-6),
    maxSpeed: glide.maxSpeed * 1e6,
    nucleationTime: defects.nucleationTime * 1e-9,
    obstacleStrength: defects.obstacleStrength,
    captureDistance: glide.captureDistance * elastic.burgers,
  };
}

/** From `from` to `to`, the short way round a ring. */
function separation({ period }: Plane, from: number, to: number): number {
  return period ? to - from - period * Math.round((to - from) / period) : to - from;
}

/**
 * Adds a dipole whose attraction just balances the source's strength, signed to expand. A source waits while a
 * dislocation of its plane is within that width: it would otherwise answer its own back stress with a reversed dipole.
 */
function emit({ plane, s, strength }: Source, shear: number, row: Glider[], rules: Rules): boolean {
  const width = rules.lineStress / strength;
  if (row.some((other) => Math.abs(separation(plane, s, other.s)) < width)) return false;
  const [behind, ahead] = [s - width / 2, s + width / 2];
  if ((plane.low.blocked && behind < plane.low.s) || (plane.high.blocked && ahead > plane.high.s))
    return false;
  const sign = Math.sign(shear);
  for (const other of row)
    other.shear +=
      sign *
      rules.lineStress *
      (1 / separation(plane, ahead, other.s) - 1 / separation(plane, behind, other.s));
  const excess = shear - sign * strength;
  row.push(
    gliderOf(plane, behind, -sign, Hold.Free, excess),
    gliderOf(plane, ahead, sign, Hold.Free, excess),
  );
  return true;
}

/** Cuts a ring open at its widest gap. Returns the Burgers vectors that this takes once round it. */
function openRing(row: Glider[], period: number): number {
  let turns = 0;
  const shift = (glider: Glider, periods: number): void => {
    glider.s -= periods * period;
    turns += periods * glider.strength;
  };
  for (const glider of row) shift(glider, Math.floor(glider.s / period));
  row.sort((a, b) => a.s - b.s);
  const gaps = row.map(({ s }, i) => s - (i > 0 ? row[i - 1].s : row[row.length - 1].s - period));
  const first = gaps.indexOf(Math.max(...gaps));
  for (const glider of row.slice(0, first)) shift(glider, -1);
  return turns;
}

/** The sum of two dislocations, at the place of the second, on a plane along its Burgers vector. */
function sumOf(a: Dislocation, b: Dislocation, { region }: Crystal): Dislocation[] | undefined {
  const bx = a.strength * a.plane.cos + b.strength * b.plane.cos;
  const by = a.strength * a.plane.sin + b.strength * b.plane.sin;
  const size = Math.hypot(bx, by);
  if (size < 1e-9) return [];
  if (Math.abs(bx * b.plane.sin - by * b.plane.cos) < 1e-9)
    return [
      {
        ...b,
        strength: b.strength + a.strength * Math.sign(a.plane.cos * b.plane.cos + a.plane.sin * b.plane.sin),
      },
    ];
  const level = Math.abs(by) < 1e-9;
  const strength = size * Math.sign(level ? bx : by);
  const plane = region.planeThrough({
    x: xOf(b),
    y: yOf(b),
    cos: bx / strength,
    sin: level ? 0 : by / strength,
  });
  return plane && [{ plane, s: 0, strength, hold: Hold.Free }];
}

/** Replaces each pair within the capture distance by its sum. Pairs are found by a sweep that is along no slip plane. */
function merged(dislocations: Dislocation[], crystal: Crystal, { captureDistance }: Rules): Dislocation[] {
  const keys = dislocations.map((each) => 0.6 * xOf(each) + 0.8 * yOf(each));
  const order = Uint32Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b] || a - b);
  const used = new Set<number>();
  const sums: Dislocation[] = [];
  for (let i = 0; i < order.length; i++)
    for (let j = i + 1; j < order.length && keys[order[j]] - keys[order[i]] < captureDistance; j++) {
      const [a, b] = [dislocations[order[i]], dislocations[order[j]]];
      if (used.has(order[i]) || used.has(order[j]) || a.hold === Hold.Always || b.hold === Hold.Always)
        continue;
      const sum = Math.hypot(xOf(a) - xOf(b), yOf(a) - yOf(b)) < captureDistance && sumOf(a, b, crystal);
      if (!sum) continue;
      used.add(order[i]).add(order[j]);
      sums.push(...sum);
    }
  return used.size > 0 ? [...dislocations.filter((_, index) => !used.has(index)), ...sums] : dislocations;
}

/** `shear` is the resolved shear stress on each dislocation, and then on each source. */
export function advance(
  crystal: Crystal,
  now: Configuration,
  shear: Float64Array,
  rules: Rules,
): Configuration {
  const rows = new Map<Plane, Glider[]>();
  const rowOf = (plane: Plane): Glider[] => {
    const row = rows.get(plane) ?? [];
    if (row.length === 0) rows.set(plane, row);
    return row;
  };
  now.dislocations.forEach(({ plane, s, strength, hold }, index) =>
    rowOf(plane).push(gliderOf(plane, s, strength, hold, shear[index])),
  );
  const next: Configuration = { ...now, dislocations: [], timers: new Float64Array(now.timers.length) };

  const stepsToNucleate = rules.nucleationTime / rules.timeStep - 1e-9;
  crystal.sources.forEach((source, index) => {
    const stress = shear[now.dislocations.length + index];
    if (Math.abs(stress) < source.strength) return;
    const waited = Math.max(0, Math.sign(stress) * now.timers[index]) + 1;
    if (waited >= stepsToNucleate && emit(source, stress, rowOf(source.plane), rules)) next.nucleated += 2;
    else next.timers[index] = Math.sign(stress) * waited;
  });

  for (const [plane, row] of rows) {
    if (plane.period) next.turns += openRing(row, plane.period);
    row.sort((a, b) => a.s - b.s);
    for (const glider of glide(row, rules)) {
      if (!hasLeft(glider)) next.dislocations.push(glider);
      else {
        next.steps = withStep(
          next.steps,
          plane,
          glider.s > plane.high.s ? plane.high : plane.low,
          glider.strength,
        );
        next.exited++;
      }
    }
  }
  if (rules.merging) next.dislocations = merged(next.dislocations, crystal, rules);
  return next;
}
