import { expect, test } from 'vitest';
import { ThreadPool } from '../../../compute/thread-pool';
import { isosurface } from '../../../numerics/isosurface';
import { simulate } from '../../../run/simulate';
import { wholeAndInterrupted } from '../../../testing/interrupted';
import { weights } from './alloy';
import { AlloyGrowth } from './growth';
import { ternaryPfc } from './model';
import { FCC_ALLOY } from './presets';
import { componentOf, CU_MG_AL, schema } from './schema';

const start = { type: 'nucleus', radius: 2, composition: [0.05, 0.2] };
const task = { type: 'growth', points: [64, 60], start, endTime: 20, step: 0.5, fieldFrames: 2 };

test.each(['H0', 'H1', 'H2', 'H3'])(
  'a uniform alloy of %s relaxes to the energy of its unit cell',
  async (interpolation) => {
    const fixed = { alloy: { interpolation }, state: { temperature: 0.15, composition: [0.1, 0.25] } };
    const cell = await simulate(ternaryPfc, { ...fixed, task: { type: 'energy', shells: 1, attempts: 1 } });
    const spacing = (2 * Math.PI) / cell.scalars.q_cell / 16;
    const slab = { type: 'slab', thickness: 16 * spacing };
    const box = await simulate(ternaryPfc, {
      ...fixed,
      task: { ...task, points: [16, 16], spacing, start: slab, endTime: 200 },
    });
    expect(box.scalars.free_energy).toBeCloseTo(cell.scalars.cell_energy, 8);
    expect(weights(interpolation, [0.1, 0.1, 0.8]).reduce((a, b) => a + b)).toBeCloseTo(1, 14);
  },
);

test.each(['H0', 'H1', 'H2', 'H3'])(
  'the chemical potential of %s is the derivative of the energy',
  async (interpolation) => {
    const pool = new ThreadPool(1);
    const components = CU_MG_AL.map((own) => ({ ...own, kappa: 0 }));
    const { stepper } = new AlloyGrowth(pool, schema.parse({ alloy: { interpolation, components }, task }));
    const { grid, solute, concentrations, work } = stepper;
    const before = stepper.freeEnergy();
    const potential = grid.mean((at) => grid.part(work, 3)[at]);
    solute.forEachPoint((at) => {
      concentrations[at] += 1e-7;
      concentrations[at + 2 * solute.fieldLength] -= 1e-7;
    });
    expect((stepper.freeEnergy() - before) / 1e-7 / potential).toBeCloseTo(1, 5);
    await pool.dispose();
  },
);

test('the coarser grid of the concentrations changes nothing', async () => {
  const pool = new ThreadPool(1);
  // No wave of this box lies between 1 and 1.1, so both filters are the same, but the second needs more points.
  const energies = [1.01, 1.1].map((cut) => {
    const growth = new AlloyGrowth(
      pool,
      schema.parse({
        task: { ...task, start: { type: 'nucleus', radius: 2 }, points: [64, 64], filter: [1, cut] },
      }),
    );
    growth.advance(40);
    return [growth.stepper.solute.size[0], growth.stepper.freeEnergy()];
  });
  expect(energies[0][0]).toBeLessThan(energies[1][0]);
  expect(energies[0][1]).toBeCloseTo(energies[1][1], 12);
  await pool.dispose();
});

test('with four components the exact variation lowers the energy and keeps each mass', async () => {
  const components = [{ ...componentOf('X', 6.1, 0.2), mobility: 3 }, ...CU_MG_AL];
  const { column, warnings } = await simulate(ternaryPfc, {
    alloy: { components },
    state: { composition: [0.05, 0.1, 0.1] },
    task: { ...task, start: { ...start, composition: [0.1, 0.05, 0.05] }, variation: 'exact', endTime: 100 },
  });
  const energy = column('history', 'free_energy');
  expect(energy).toEqual(energy.toSorted((a, b) => b - a));
  for (const mass of [1, 2, 3, 4].map((i) => column('history', `mass_c${i}`)))
    expect(mass.at(-1)).toBeCloseTo(mass[0], 13);
  expect(warnings).toEqual([expect.stringContaining('time step limits')]);
});

test.each([
  ['growth', { task }],
  [
    'growth in 3D',
    {
      alloy: FCC_ALLOY,
      task: { ...task, points: [24, 24], depth: 24, start: { ...start, radius: 1 }, step: 1 },
    },
  ],
  [
    'a diagram',
    {
      state: { temperature: 0.22 },
      task: { type: 'diagram', shells: 4, scan: 0.05, ties: 2, tangents: 'paraboloid', eutectic: false },
    },
  ],
])('stopping, resuming and threads do not change %s', async (_, parameters) => {
  const [whole, broken] = await wholeAndInterrupted(ternaryPfc, parameters);
  expect(broken).toEqual(whole);
});

test.each([
  [{ state: { composition: [0.7, 0.6] } }, /at most 1/],
  [{ state: { composition: [0.1] } }, /needs 2 entries/],
  [{ task: { ...task, spacing: 0.5 } }, /at least 5/],
  [{ task: { ...task, start: { type: 'nucleus', radius: 50 } } }, /to fit/],
  [{ task: { ...task, stabiliser: 0, step: 3, endTime: 300 }, alloy: { chi: 10 } }, /diverged/],
])('%j is refused', (parameters, message) =>
  expect(simulate(ternaryPfc, parameters)).rejects.toThrow(message),
);

test('the isosurface of a ball is closed and round', () => {
  const radius = (x, y, z) => Math.hypot(x - 7.3, y - 7.6, z - 8.1);
  const values = Array.from({ length: 4096 }, (_, at) => -radius(at % 16, (at >> 4) % 16, at >> 8));
  const { points, cells } = isosurface(values, [16, 16, 16], [1, 1, 1], -5);
  expect(points.length / 3 - cells.length / 4).toBe(2);
  for (let at = 0; at < points.length; at += 3)
    expect(Math.abs(radius(...points.subarray(at, at + 3)) - 5)).toBeLessThan(0.1);
});
