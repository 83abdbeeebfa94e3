import fs from 'node:fs';
import { expect, test } from 'vitest';
import { simulate } from '../../../run/simulate';
import { wholeAndInterrupted } from '../../../testing/interrupted';
import { scratch } from '../../../testing/scratch';
import { weertman } from './model';

const box = { halfLength: 10, points: 1024 };
const at = async (stress, more = {}) =>
  (await simulate(weertman, { box, study: { kind: 'single', stress }, ...more })).scalars;

test('a negative stress mirrors the core', async () => {
  const [forward, backward] = [await at(0.8), await at(-0.8)];
  expect(backward.velocity_parameter).toBeCloseTo(-forward.velocity_parameter, 5);
  expect(backward.core_width).toBeCloseTo(1 / 0.6, 3);
});

test('a tabulated and a typed energy, three times the sinusoid, give its speed and a third of its width', async () => {
  const file = scratch()('energy.csv');
  const rows = Array.from(
    { length: 65 },
    (_, i) => `${i / 64},${(3 * Math.sin((Math.PI * i) / 64) ** 2) / Math.PI}`,
  );
  fs.writeFileSync(file, ['slip,energy', ...rows].join('\n'));
  for (const potential of [
    { kind: 'table', file },
    { kind: 'formula', energy: '3*sin(pi*η)^2/pi', lowerWell: 1.1, upperWell: 1.8 },
  ]) {
    const run = await at(1.8, { potential, solver: { step: 0.05 } });
    expect(run.velocity_parameter).toBeCloseTo(0.75, 3);
    expect(run.core_width).toBeCloseTo(1.25 / 3, 3);
    expect(run.limit_stress).toBeCloseTo(3, 3);
  }
});

test('explicit Euler reaches the same core within its own limit', async () => {
  const solver = { scheme: 'euler', step: 1 };
  const limit = await at(0.6, { solver }).catch((error) => Number(/up to ([\d.]+)/.exec(error.message)[1]));
  const run = await at(0.6, { solver: { ...solver, step: 0.9 * limit } });
  expect(run.velocity_parameter).toBeCloseTo((await at(0.6)).velocity_parameter, 7);
});

test('a convergence study without an exact solution finds the order of the advection', async () => {
  const { scalars } = await simulate(weertman, {
    box: { halfLength: 10, points: 256 },
    potential: { kind: 'formula' },
    study: { kind: 'convergence', stress: 0.7, levels: 2 },
    solver: { advectionOrder: 2 },
  });
  expect(Math.abs(scalars.slip_order - 2)).toBeLessThan(0.5);
});

test.each([
  [1, {}, /study.stress: must lie strictly between -1 and 1/],
  [0.6, { potential: { kind: 'camel-hump' } }, /between -0.590228 and 0.590228/],
  [0.1, { solver: { step: 0.35 } }, /solver.step: .* up to 0.318/],
  [0.1, { potential: { kind: 'formula', energy: 'eta^2' } }, /upperWell: the energy has no minimum/],
  [0.1, { potential: { kind: 'formula', energy: 'sin(pi*eta)^4' } }, /positive curvature/],
  [0.1, { potential: { kind: 'formula', energy: 'sin(x)' } }, /potential.energy: at character 5/],
  [0.1, { box: { halfLength: 100, points: 64 } }, /box.points: must be at least 200/],
  [0.5, { solver: { maxIterations: 7 } }, /did not converge in 7 steps/],
])('refuses σ = %d with %j', async (stress, more, message) => {
  await expect(at(stress, more)).rejects.toThrow(message);
});

test.each([
  { kind: 'single', stress: 0.4 },
  { kind: 'sweep', from: 0.7, to: 0.9, count: 3 },
])('a $kind run resumes exactly', async (study) => {
  const [whole, resumed] = await wholeAndInterrupted(weertman, {
    box: { halfLength: 5, points: 512 },
    potential: { kind: 'camel-hump', depth: 3 },
    study,
  });
  expect(resumed).toEqual(whole);
});
