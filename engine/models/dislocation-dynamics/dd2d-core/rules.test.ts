import { expect, test } from 'vitest';
import { Hold, lineThrough, xOf } from './crystal';
import { advance } from './rules';

const b = 0.25e-3;
const RULES = {
  burgers: b,
  lineStress: 1.5,
  timeStep: 2.5e-9,
  mobility: b / 1e-10,
  maxSpeed: 2e7,
  nucleationTime: 1e-8,
  obstacleStrength: 150,
  captureDistance: 6 * b,
  merging: false,
  subSteps: true,
};
const end = (s, blocked = false) => ({ s, blocked, surface: { face: +(s > 0), along: 0 } });
const planeOf = (more = {}, angle = 0) => ({
  ...lineThrough([0, 0], angle),
  low: end(-5),
  high: end(5),
  obstacles: [],
  ...more,
});
const on = (plane, ...pairs) => pairs.map(([s, strength]) => ({ plane, s, strength, hold: Hold.Free }));

/** Steps under a uniform stress, and that of each plane's own dislocations. */
function run(dislocations, applied, steps, { sources = [], ...rules } = {}) {
  const crystal = { sources, region: { planeThrough: (line) => planeOf(line) } };
  let now = {
    dislocations,
    steps: [],
    timers: new Float64Array(sources.length),
    turns: 0,
    nucleated: 0,
    exited: 0,
  };
  for (let step = 0; step < steps; step++) {
    const own = ({ plane, s }) =>
      now.dislocations.reduce(
        (sum, other) =>
          sum + (other.plane === plane ? (1.5 * other.strength) / (s - other.s || Infinity) : 0),
        0,
      );
    now = advance(
      crystal,
      now,
      Float64Array.from([...now.dislocations, ...sources], (each) => applied + own(each)),
      { ...RULES, ...rules },
    );
  }
  return now;
}

test('speed follows the drag law up to the cut-off', () => {
  expect(run(on(planeOf(), [0, -1]), 2, 4).dislocations[0].s).toBeCloseTo(-2 * 2.5e6 * 1e-8, 12);
  expect(run(on(planeOf(), [0, 1]), 100, 4).dislocations[0].s).toBeCloseTo(0.2, 12);
});

test('a pile-up settles at the roots of Laguerre’s polynomial, with steps far longer than its spacing allows', () => {
  const plane = planeOf({ high: end(1, true) });
  const { dislocations } = run(on(plane, [0.2, 1], [0.4, 1], [0.6, 1], [0.8, 1]), 200, 60);
  // The roots of L₄′, in units of A/2τ.
  [7.75877, 3.305407, 0.935822, 0].forEach((root, index) =>
    expect(((1 - dislocations[index].s) * 400) / 1.5).toBeCloseTo(root, 4),
  );
});

test('an obstacle is never jumped, and holds until a pile-up exceeds its strength', () => {
  const plane = planeOf({ obstacles: [0.013] });
  expect(run(on(plane, [-0.3, 1], [0, 1]), 70, 40).dislocations[1]).toMatchObject({
    s: 0.013,
    hold: Hold.AtObstacle,
  });
  const { dislocations } = run(on(plane, [-0.3, 1], [0, 1]), 80, 40);
  expect(dislocations[0].s).toBe(0.013);
  expect(dislocations[1].s).toBeGreaterThan(1);
});

test.each([true, false])('opposite dislocations cannot jump past each other (sub-steps: %s)', (subSteps) => {
  expect(run(on(planeOf(), [0, 1], [0.02, -1]), 100, 1, { subSteps }).dislocations).toEqual([]);
});

test('a source waits its nucleation time, and its dipole expands and leaves two steps', () => {
  const plane = planeOf({ low: end(-0.3), high: end(0.3) });
  const sources = [{ plane, s: 0, strength: 50 }];
  expect(run([], -60, 3, { sources }).nucleated).toBe(0);
  expect(run([], 49, 30, { sources }).nucleated).toBe(0);
  expect(run([], -60, 4, { sources }).dislocations.map(({ strength }) => strength)).toEqual([1, -1]);
  const { steps, exited } = run([], -60, 12, { sources });
  expect(exited).toBe(2);
  expect(steps.map(({ face, bx }) => [face, bx]).sort()).toEqual([
    [0, 1],
    [1, -1],
  ]);
});

test('a dipole that meets itself round a ring leaves the plane slipped once', () => {
  const ring = planeOf({ low: end(-Infinity), high: end(Infinity), period: 1 });
  expect(run(on(ring, [0.4, -1], [0.6, 1]), 100, 12)).toMatchObject({ dislocations: [], turns: 1 });
});

test('dislocations of two systems merge into their sum', () => {
  const pair = [...on(planeOf(), [1e-3, 1]), ...on(planeOf({}, 120), [0, 1])];
  const { dislocations } = run(pair, 0, 1, { merging: true });
  expect(dislocations).toHaveLength(1);
  const [{ plane, strength }] = dislocations;
  [strength, plane.cos, xOf(dislocations[0])].forEach((value, part) =>
    expect(value).toBeCloseTo([1, 0.5, 1e-3][part], 12),
  );
});
