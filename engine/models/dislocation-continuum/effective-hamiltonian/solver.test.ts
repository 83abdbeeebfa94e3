import { encode } from 'fast-png';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { SparseRows } from '../../../numerics/least-squares/sparse-rows';
import { seededRandom } from '../../../numerics/random';
import { ThreadPool } from '../../../compute/thread-pool';
import { simulate } from '../../../run/simulate';
import { wholeAndInterrupted } from '../../../testing/interrupted';
import { scratch } from '../../../testing/scratch';
import { systemOf } from './hamiltonians';
import { gameSystem } from './mean-field-game';
import { effectiveHamiltonian } from './model';
import { formula, only } from './presets';
import { isGame, schema } from './schema';
import { gameOf, hamiltonianOf, loadSetup } from './setup';

const run = (problem, more = {}) => simulate(effectiveHamiltonian, { problem, ...more });

test.each([
  [1, { kind: 'dislocations' }],
  [1, { kind: 'dislocations', interaction: 'mean-field' }],
  [2, { kind: 'power', exponent: 3 }],
  [1, { kind: 'nonconvex' }],
  [1, { kind: 'nonconvex', scheme: 'engquist-osher' }],
  [1, { kind: 'second-order' }],
  [2, { kind: 'coupled' }],
  [2, { kind: 'game' }],
  [2, { kind: 'populations', populations: 3 }],
])('the Jacobian in %iD of %j is the derivative of the residual', async (dimensions, input) => {
  const setup = await loadSetup(schema.parse({ grid: { dimensions, nodes: 7 }, problem: input }));
  const { problem } = setup;
  const hamiltonian = isGame(problem) ? undefined : hamiltonianOf(setup, problem, 7, new ThreadPool(1));
  hamiltonian?.point.set([0.7, 1.3]);
  const system = hamiltonian ? systemOf(hamiltonian) : gameSystem(gameOf(setup, problem, 7), 0.3);
  const random = seededRandom(5);
  const [x, direction] = [0, 1].map(() => Float64Array.from({ length: system.unknowns }, random));
  const [jacobian, f, ahead, behind] = [
    new SparseRows(),
    ...[0, 1, 2].map(() => new Float64Array(system.equations)),
  ];
  system.evaluate(x, f, jacobian);
  system.evaluate(
    x.map((value, i) => value + 1e-7 * direction[i]),
    ahead,
  );
  system.evaluate(
    x.map((value, i) => value - 1e-7 * direction[i]),
    behind,
  );
  f.forEach((_, row) => {
    let product = 0;
    for (let at = jacobian.starts[row]; at < jacobian.starts[row + 1]; at++)
      product += jacobian.values[at] * direction[jacobian.columns[at]];
    expect(product).toBeCloseTo((ahead[row] - behind[row]) / 2e-7, 3);
  });
});

test('independent dislocations follow p √(L² − c²) in both directions, and are pinned up to c', async () => {
  const result = await run({
    ...{ kind: 'dislocations', interaction: 'none', obstacles: formula('1.3*cos(2*pi*x)') },
    ...{ stress: { from: -3, to: 3, count: 7 }, density: { from: -1, to: 2, count: 4 } },
  });
  const [stress, density, rate] = ['stress', 'density', 'effective_hamiltonian'].map((name) =>
    result.column('points', name),
  );
  stress.forEach((L, i) =>
    expect(rate[i]).toBeCloseTo(
      Math.sign(L) * Math.abs(density[i]) * Math.sqrt(Math.max(0, L * L - 1.69)),
      6,
    ),
  );
  expect(result.column('pinning', 'flow_stress')[0]).toBeCloseTo(Math.hypot(1.3, 0.05), 2);
  expect(result.column('pinning', 'density')).toEqual([-1, 1, 2]);
  for (const pinning of result.column('pinning', 'pinning_stress'))
    expect(Math.abs(pinning - 1.3)).toBeLessThan(1e-3);
});

test('bisection finds the plateaus of the eikonal equation and of the paper’s coupled system', async () => {
  const slope = { count: 9 };
  expect((await run({ kind: 'power', slope })).scalars.plateau_to).toBeCloseTo(4 / Math.PI, 3);
  const { scalars } = await run({ kind: 'coupled', slope });
  expect([scalars.plateau_from, scalars.plateau_to]).toEqual([
    expect.closeTo(-0.925, 3),
    expect.closeTo(0.788, 3),
  ]);
});

test('a table and a picture give what their formula does', async () => {
  const at = scratch();
  const wave = Array.from({ length: 100 }, (_, i) => Math.sin((2 * Math.PI * i) / 100));
  fs.writeFileSync(at('v.txt'), wave.join('\n'));
  const data = Uint16Array.from(wave, (value) => Math.round(30_000 * (1 + value)));
  fs.writeFileSync(at('v.png'), encode({ width: 100, height: 1, depth: 16, channels: 1, data }));
  for (const map of [{ file: at('v.txt') }, { file: at('v.png'), scale: 2, offset: -1 }]) {
    const { scalars } = await run({ kind: 'power', slope: only(2), potential: { kind: 'map', ...map } });
    expect(scalars.effective_hamiltonian).toBeCloseTo(2.063795, 5);
  }
});

test('a point that does not converge is flagged, and never drawn', async () => {
  const result = await run(
    { kind: 'power', slope: { from: 0, to: 40, count: 2 } },
    { solver: { maxIterations: 2, tolerance: 1e-9 } },
  );
  expect(result.column('points', 'converged')).toEqual([1, 0]);
  expect(result.column('curves', 'slope')).toEqual([40]);
  expect(result.warnings.join()).toMatch(/did not converge/);
});

test.each([
  [{ kind: 'dislocations', density: only(0.25) }, {}, /multiple of 1\/10/],
  [{ kind: 'dislocations' }, { grid: { dimensions: 2, nodes: 8 } }, /grid.dimensions: must be 1/],
  [{ kind: 'power', potential: formula('log(x)') }, {}, /potential.formula: .* at x = 0/],
  [{ kind: 'coupled', coupling: formula('sin(2*pi*x)') }, {}, /nowhere negative/],
  [{ kind: 'game' }, { grid: { dimensions: 2, nodes: 2000 } }, /grid.nodes: .* QR factor/],
])('refuses %j', async (problem, more, message) => {
  await expect(run(problem, more)).rejects.toThrow(message);
});

test.each([
  { kind: 'dislocations', periods: 60, stress: { from: 2, to: 3, count: 3 }, density: only(1) },
  { kind: 'game', diffusion: 0.1 },
])('$kind resumes exactly on any number of threads', async (problem) => {
  const [whole, resumed] = await wholeAndInterrupted(effectiveHamiltonian, { problem });
  expect(resumed).toEqual(whole);
});
