import { encode } from 'fast-png';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { simulate } from '../../../run/simulate';
import { wholeAndInterrupted } from '../../../testing/interrupted';
import { scratch } from '../../../testing/scratch';
import { sample } from './box';
import { redistance } from './distance';
import { peierlsNabarroNorm } from './kernel';
import { levelSet } from './model';
import { CIRCLE, paperCase } from './presets';

const base = { box: { nodes: [80, 80] }, loading: { time: 1 }, output: { rows: 2, fronts: 2 } };
const run = (more) =>
  simulate(
    levelSet,
    { ...base, ...more },
    { fields: ['velocity', 'kernel'], layers: ['front', 'earlier_fronts'] },
  );
const drawing = (...shapes) => ({ initial: { kind: 'drawing', shapes } });
const startOf = (result) => ['slipped_area', 'loops'].map((name) => result.column('slip', name)[0]);

test('a typed anisotropic kernel moves a loop as the built-in one does, on unequal, odd spacings', async () => {
  const box = { size: [6, 5], nodes: [75, 51] };
  const formula = '-(0.5 - x^2 - y^2 + (x^2 - 2*y^2 + 0.25)/3) / (4*pi*(x^2 + y^2 + 0.25)^2.5)';
  const typed = await run({ box, kernel: { kind: 'formula', formula } });
  const builtIn = await run({ box, kernel: { kind: 'peierls-nabarro', poissonRatio: 0.25 } });
  expect(typed.scalars.slipped_area).toBeCloseTo(builtIn.scalars.slipped_area, 3);
  typed.fields.kernel.forEach((value, node) =>
    expect(Math.abs(value - builtIn.fields.kernel[node])).toBeLessThan(1e-4),
  );
});

test('the L¹ norm of the isotropic kernel is 2/(3√3 δ), and the three rules take ever longer steps', async () => {
  expect(peierlsNabarroNorm({ poissonRatio: 0, coreSize: 0.5 })).toBeCloseTo(4 / Math.sqrt(27), 5);
  const steps = [];
  for (const rule of ['kernel-norm', 'discrete-norm', 'adaptive'])
    steps.push((await run({ solver: { step: { rule } } })).column('diagnostics', 'steps').at(-1));
  expect(steps[0]).toBe(Math.ceil((2 * Math.SQRT2 * 4) / Math.sqrt(27) / 0.075));
  expect(steps[1]).toBeLessThan(steps[0]);
  expect(steps[2]).toBeLessThan(steps[1]);
});

test.each([0, 5])(
  'without a kernel, a loop spreads at the applied speed (reinitialised every %i steps)',
  async (reinitialiseEvery) => {
    const { scalars } = await run({
      kernel: { kind: 'formula', formula: '0' },
      loading: { stress: 0.5, time: 1 },
      solver: { reinitialiseEvery },
    });
    expect(Math.abs(Math.sqrt(scalars.slipped_area / Math.PI) - 1.5)).toBeLessThan(0.015);
  },
);

test('a loop across the corner of the box moves as one in its middle', async () => {
  const [middle, corner] = [await run({}), await run(drawing({ shape: 'disc', centre: [3, -3] }))];
  expect(corner.scalars.loops).toBe(1);
  expect(corner.scalars.slipped_area).toBeCloseTo(middle.scalars.slipped_area, 3);
});

test('drawn shapes have their areas, and a hole adds a line', async () => {
  for (const [shapes, area, loops] of [
    [[{ shape: 'ellipse', size: [2, 1], angle: 30 }], 2 * Math.PI, 1],
    [
      [
        { shape: 'rectangle', size: [4, 3], angle: 10 },
        { shape: 'disc', hole: true },
      ],
      12 - Math.PI,
      2,
    ],
    [
      [
        {
          shape: 'polygon',
          corners: [
            [-2, -2],
            [0, -1],
            [2, -2],
            [2, 1],
            [-2, 1],
          ],
        },
      ],
      10,
      1,
    ],
  ]) {
    const start = startOf(await run(drawing(...shapes)));
    expect(Math.abs(start[0] / area - 1)).toBeLessThan(0.01);
    expect(start[1]).toBe(loops);
  }
});

test('a picture’s top left stays top left', async () => {
  const file = scratch()('mask.png');
  const data = Uint8Array.from({ length: 3600 }, (_, at) =>
    Math.hypot((at % 60) - 14.5, Math.floor(at / 60) - 14.5) < 10 ? 0 : 255,
  );
  fs.writeFileSync(file, encode({ width: 60, height: 60, channels: 1, data }));
  const result = await run({ initial: { kind: 'mask', file, slipped: 'below' } });
  expect(startOf(result)[0]).toBeCloseTo(Math.PI, 1);
  const [x, y] = result.layers.front.points;
  expect(Math.hypot(x + 1.5, y - 1.5)).toBeLessThan(1);
});

test('reinitialising gives the periodic distance', () => {
  const box = { size: [6, 4], nodes: [60, 50] };
  const radius = sample(box, (x, y) => Math.hypot(Math.min(Math.abs(x - 2.5), x + 3.5), y));
  const distance = redistance(
    radius.map((r) => Math.expm1(1 - r)),
    box,
  );
  distance.forEach((value, node) => expect(Math.abs(value - 1 + radius[node])).toBeLessThan(0.01));
});

test.each([
  [paperCase(CIRCLE, 1, { step: 0.2 }), /solver.step.size: 0.2 is unstable .* up to 0.09/],
  [{ initial: { kind: 'formula', formula: '-1' } }, /no node of the grid is slipped/],
  [{ initial: { kind: 'formula', formula: 'sqrt(x)' } }, /initial.formula: .* at x = -3/],
  [{ kernel: { kind: 'peierls-nabarro', poissonRatio: 0.5 } }, /less than 0.5/],
])('refuses %j', async (more, message) => {
  await expect(run(more)).rejects.toThrow(message);
});

test('a run that outlasts the reliability ratio says so, and goes on after the last line has vanished', async () => {
  const result = await run({ loading: { time: 20 }, output: { rows: 40 } });
  expect(result.warnings.join()).toMatch(/reliability ratio/);
  expect(result.scalars).toMatchObject({ loops: 0, slipped_area: 0 });
});

test('a run resumes exactly on any number of threads', async () => {
  const [whole, resumed] = await wholeAndInterrupted(levelSet, {
    box: { nodes: [251, 250] },
    loading: { time: 0.3 },
    solver: { reinitialiseEvery: 4 },
    output: { fronts: 3 },
  });
  expect(resumed).toEqual(whole);
});
