import fs from 'node:fs';
import { expect, test } from 'vitest';
import { simulate } from '../../../run/simulate';
import { wholeAndInterrupted } from '../../../testing/interrupted';
import { scratch } from '../../../testing/scratch';
import { fdmDg } from './model';

const base = {
  mesh: { halfLength: 12, size: 0.25 },
  loading: { kind: 'ramp', strain: 0.002, time: 12 },
  solver: { scheme: 'rk4', degree: 3 },
  output: { rows: 4, fieldFrames: 4 },
};
const run = (more) => simulate(fdmDg, { ...base, ...more });
/** Where φ is halfway after this ramp, from a separate Lagrangian solver. */
const MIDPOINT = 0.005285;

test.each([
  ['a graded mesh', { mesh: { halfLength: 12, size: 0.25, grading: 8 } }],
  ['degree 8', { mesh: { halfLength: 12, size: 1 }, solver: { scheme: 'rk4', degree: 8 } }],
  [
    'IMEX of degree 4 on an odd, graded mesh',
    { mesh: { halfLength: 12, size: 0.31, grading: 3 }, solver: { degree: 4, step: 0.01 } },
  ],
  ['a typed density', { initial: { kind: 'formula' } }],
])('%s finds the same wall', async (_, more) => {
  expect(Math.abs((await run(more)).scalars.midpoint - MIDPOINT)).toBeLessThan(2e-5);
});

test('a negative wall moves the other way', async () => {
  const { scalars } = await run({ initial: { kind: 'walls', walls: [{ content: -1 }] } });
  expect(scalars.midpoint).toBeCloseTo(-MIDPOINT, 5);
  expect(scalars.burgers_content).toBeCloseTo(-0.05, 9);
});

test('with four times ε and twice B, the wall is twice as wide and four times as slow', async () => {
  const { scalars } = await run({
    mesh: { halfLength: 24, size: 0.5 },
    material: { coreModulus: 1, drag: 2 },
    loading: { ...base.loading, time: 48 },
  });
  expect(scalars.midpoint).toBeCloseTo(2 * MIDPOINT, 5);
});

test('a tabulated history is the ramp that it lists', async () => {
  const file = scratch()('history.csv');
  fs.writeFileSync(file, 'time;strain\n0;0\n3;0,0005\n12;0,002\n');
  expect((await run({ loading: { kind: 'table', file } })).scalars.midpoint).toBeCloseTo(MIDPOINT, 5);
});

test.each([1, 2, 3, 4, 6])('RK4 of degree %i is stable at the limit that a refusal names', async (degree) => {
  const withStep = (step) =>
    run({
      mesh: { halfLength: 8, size: 0.25 },
      solver: { scheme: 'rk4', degree, step },
      loading: { kind: 'ramp', time: 30 },
    });
  const limit = await withStep(10).catch((error) =>
    Number(/solver.step: .* up to ([\d.]+)/.exec(error.message)[1]),
  );
  expect((await withStep(limit)).scalars.extreme_density).toBeCloseTo(
    (await withStep(limit / 2)).scalars.extreme_density,
    6,
  );
});

test('dislocations at an end of the mesh give a warning', async () => {
  expect((await run({ mesh: { halfLength: 3, size: 0.25 } })).warnings.join()).toMatch(/reach an end/);
});

test.each(['imex', 'rk4', 'finite-difference'])(
  '%s resumes exactly on any number of threads',
  async (scheme) => {
    const [whole, resumed] = await wholeAndInterrupted(fdmDg, {
      ...base,
      mesh: { halfLength: 50, size: 0.04 },
      solver: { scheme, step: 0.05 },
      loading: { kind: 'ramp', time: 2 },
    });
    expect(resumed).toEqual(whole);
  },
);
