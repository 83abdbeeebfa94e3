import { expect, test } from 'vitest';
import { simulate } from '../../../run/simulate';
import { wholeAndInterrupted } from '../../../testing/interrupted';
import { continuumGreen, latticeGreen } from '../green-function';
import { flexibleBoundary } from './model';

const run = (input, layers = []) => simulate(flexibleBoundary, input, { layers });
const small = { atomisticRadius: 4 };
const bounded = { ...small, outer: { kind: 'bounded', radius: 12 } };
const perfect = { kind: 'triangular', vacancies: [] };
const largestDifference = (a, b) => Math.max(...[...a].map((value, at) => Math.abs(value - b[at])));

test('far away, the lattice Green function is the continuum’s plus a constant', () => {
  const green = latticeGreen(2, 3, 150);
  const offset = (site) => green.at(site).map((value, at) => value - continuumGreen(2, 3, site)[at]);
  expect(largestDifference(offset([140, 0]), offset([-120, 75]))).toBeLessThan(1e-5);
  expect(largestDifference(offset([140, 0]), offset([1, 0]))).toBeGreaterThan(1e-3);
});

test('every method and start finds the same atoms and far field, with forces in each region', async () => {
  const forces = [
    { site: [0, -2], force: [0.3, -0.2] },
    { site: [5, 0], force: [0, 0.4] },
    { site: [-6, 0], force: [0.2, 0] },
    { site: [0, 10], force: [-0.5, 0.1] },
  ];
  const input = {
    domain: bounded,
    loading: { forces, remote: { kind: 'strain', yy: 0.004 } },
    output: { farFieldRadius: 12 },
  };
  const reference = await run({ ...input, solver: { method: 'sinc' } }, ['far_field']);
  for (const method of ['static-relaxation', 'dynamic-frozen', 'dynamic-updated', 'schwarz']) {
    const other = await run({ ...input, solver: { method, start: 'zero' } }, ['far_field']);
    expect(
      largestDifference(other.column('positions', 'y'), reference.column('positions', 'y')),
    ).toBeLessThan(1e-7);
    expect(largestDifference(other.layers.far_field.points, reference.layers.far_field.points)).toBeLessThan(
      1e-7,
    );
  }
});

test('harmonic atoms around a crack equal the whole disc solved in one piece, under any outer displacement', async () => {
  const forces = [{ site: [0, 9], force: [1, 2] }];
  for (const remote of [
    { kind: 'formula', x: '0.001*x*y', y: '0.02*sin(x/5)' },
    { kind: 'continuum-green' },
  ]) {
    const { scalars, column } = await run({
      domain: bounded,
      potential: { atoms: 'harmonic' },
      loading: { forces, remote },
      solver: { start: 'zero', tolerance: 1e-9 },
      comparison: { clampedRadii: [12] },
    });
    expect(Math.abs(scalars.gap - Math.sqrt(7) * scalars.lattice_constant)).toBeGreaterThan(1e-3);
    expect(scalars.gap).toBeCloseTo(column('clamped', 'gap')[0], 9);
  }
});

test('a uniform strain passes the interface without ghost forces', async () => {
  const loading = { remote: { kind: 'strain', xx: 0.01, yx: 0.005 } };
  const { column, scalars } = await run({
    domain: small,
    lattice: perfect,
    loading,
    solver: { start: 'zero' },
  });
  const stretch = (x) => 0.01 * scalars.lattice_constant * x;
  const expected = column('positions', 'm').map((m, at) => stretch(m + column('positions', 'n')[at] / 2));
  expect(largestDifference(column('positions', 'u_x'), expected)).toBeLessThan(1e-8);
});

test('an oversized solute pushes its neighbours out as it does in a large clamped disc', async () => {
  const lattice = {
    ...perfect,
    substitutes: [{ site: [0, 0], distance: 1.05 }],
    gauge: { from: [-1, 0], to: [1, 0] },
  };
  const { scalars, column } = await run({ domain: small, lattice, comparison: { clampedRadii: [4, 16] } });
  const [tight, wide] = column('clamped', 'gap');
  expect(scalars.gap).toBeGreaterThan(2.03 * scalars.lattice_constant);
  expect(Math.abs(scalars.gap - wide)).toBeLessThan(0.15 * Math.abs(scalars.gap - tight));
});

test('other units scale the lengths and leave the rate', async () => {
  const reduced = (await run({ domain: small })).scalars;
  const potential = { units: 'ev-angstrom', depth: 0.35, distance: 2.75, decay: 4.4 / 2.75 };
  const { scalars } = await run({ domain: small, potential });
  expect(scalars.gap).toBeCloseTo(2.75 * reduced.gap, 6);
  expect(scalars.rate).toBeCloseTo(reduced.rate, 6);
});

test('the chain converges right up to the loss of its stiffness (Theorem 2)', async () => {
  const input = {
    domain: { atomisticRadius: 10 },
    loading: { forces: [{ site: [9, 0], force: [1e-3, 0] }] },
  };
  const { scalars } = await run({
    ...input,
    lattice: { kind: 'chain', ratio: -0.2499 },
    solver: { method: 'sinc' },
  });
  expect(scalars.rate).toBeGreaterThan(0.85);
  expect(scalars.rate).toBeLessThan(1);
  expect(scalars.observed_rate).toBeCloseTo(scalars.rate, 1);
});

test('a lattice that is stretched past its strength is reported as unstable', async () => {
  const loading = { remote: { kind: 'strain', xx: -0.1, yy: 0.1 } };
  const { warnings } = await run({ lattice: perfect, loading });
  expect(warnings.join()).toMatch(/indefinite/);
  expect(warnings.join()).toMatch(/interface are strained/);
});

test('a run that cannot converge says why', async () => {
  const forces = [{ site: [0, -1], force: [0, 500] }];
  await expect(run({ domain: bounded, loading: { forces }, solver: { start: 'zero' } })).rejects.toThrow(
    /exceeds the strength/,
  );
  await expect(run({ domain: small, solver: { maxIterations: 3 } })).rejects.toThrow(/limit of 3 iterations/);
});

test.each([
  [{ domain: { atomisticRadius: 2.9 } }, /touches the continuum.*at least 3/],
  [{ domain: { outer: { kind: 'bounded', radius: 9 } } }, /at least 10.47/],
  [{ solver: { method: 'schwarz' } }, /needs a bounded crystal/],
  [{ solver: { tolerance: 1e-13 } }, /at least 1e-10/],
  [{ loading: { forces: [{ site: [0, 0] }] } }, /is removed/],
  [{ domain: bounded, loading: { remote: { kind: 'formula', x: 'log(x)' } } }, /loading.remote.x/],
  [{ comparison: { clampedRadii: [2] } }, /at least 3/],
  [{ potential: { decay: 0.5 } }, /crush the lattice/],
  [{ lattice: { kind: 'chain' }, loading: { forces: [{ site: [0, 1] }] } }, /n = 0/],
])('refuses %j', (input, message) => expect(run(input)).rejects.toThrow(message));

test('stopping, resuming and the thread count change nothing', async () => {
  const [whole, resumed] = await wholeAndInterrupted(flexibleBoundary, {
    domain: { atomisticRadius: 8 },
    solver: { method: 'static-relaxation', start: 'zero' },
    loading: { remote: { kind: 'strain', yy: 0.005 } },
    comparison: { clampedRadii: [13] },
    output: { farFieldRadius: 14 },
  });
  expect(resumed).toEqual(whole);
});
