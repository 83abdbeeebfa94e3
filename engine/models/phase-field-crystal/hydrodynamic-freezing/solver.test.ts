import { expect, test } from 'vitest';
import { simulate } from '../../../run/simulate';
import { wholeAndInterrupted } from '../../../testing/interrupted';
import { coexistence } from './coexistence';
import { hydrodynamicFreezing } from './model';
import { cdftFreezing, shearedCrystal } from './presets';

const run = (parameters, ...fields) => simulate(hydrodynamicFreezing, parameters, { fields });
const walls = { type: 'walls' };

test.each([
  ['pfc', { box: { cells: 26, rows: 16, width: 22, walls }, energy: { type: 'pfc', undercooling: 0.3 } }],
  ['cdft', { ...cdftFreezing(24, 1), box: { cells: 24, rows: 16, width: 8, walls } }],
])(
  'between walls, multigrid and the Fourier iteration agree, keep mass and lose energy (%s)',
  async (_, fluid) => {
    const [multigrid, fourier] = await Promise.all(
      ['multigrid', 'fourier'].map((type) =>
        run({ ...fluid, solver: { step: 0.02, endTime: 0.4, tolerance: 1e-11, method: { type } } }),
      ),
    );
    const [energy, mass] = ['total_energy', 'mass'].map((name) => multigrid.column('history', name));
    expect(fourier.scalars.kinetic_energy / multigrid.scalars.kinetic_energy).toBeCloseTo(1, 6);
    expect(energy).toEqual(energy.toSorted((a, b) => b - a));
    expect(mass.at(-1) / mass[0]).toBeCloseTo(1, 13);
  },
);

test('multigrid reduces a residual by the same factor in as many cycles on any grid', async () => {
  const cycles = [];
  for (const cells of [64, 256]) {
    // The first residual of noise grows as 1/h.
    const method = { type: 'multigrid', levels: 12 };
    const solver = { step: 0.1, endTime: 0.1, tolerance: (1e-10 * cells) / 64, method };
    cycles.push((await run({ ...cdftFreezing(cells, 0.1), solver })).column('convergence', 'iterations')[0]);
  }
  expect(cycles[1]).toBe(cycles[0]);
});

test('without flow a wave grows by the factor of the split scheme', async () => {
  const { column } = await run({
    initial: { type: 'wave' },
    fluid: { dynamics: 'gradient' },
    solver: { step: 2, endTime: 2, tolerance: 1e-13 },
  });
  const lambda = 4 * (Math.sin((5 * Math.PI) / 32) ** 2 + Math.sin(Math.PI / 32) ** 2);
  const factor = (1 + 4 * lambda ** 2) / (1 + 2 * lambda * (3 * 0.07 ** 2 + 0.975 + lambda ** 2));
  const [before, after] = column('history', 'density_deviation');
  expect(after / before).toBeCloseTo(factor, 6);
});

test('without flow the density functional freezes too, and stays positive', async () => {
  const freezing = {
    ...cdftFreezing(24, 1),
    box: { cells: 24, width: 6.5 },
    fluid: { dynamics: 'gradient' },
  };
  const { scalars, column } = await run({
    ...freezing,
    energy: { type: 'cdft', amplitude: 4.5 },
    solver: { step: 0.5, endTime: 100, tolerance: 1e-8 },
  });
  const energy = column('history', 'free_energy');
  expect(scalars.highest_density).toBeGreaterThan(3);
  expect(scalars.lowest_density).toBeGreaterThan(0);
  expect(Math.max(...energy.slice(1).map((value, index) => value - energy[index]))).toBeLessThan(1e-6);
});

test("a seeded crystal's atoms and angle are measured", async () => {
  const { column } = await run({
    ...shearedCrystal(64, 5, 0, 0, 0.1),
    initial: { type: 'crystal', angle: 12 },
  });
  expect(column('history', 'atoms')[0]).toBe(19);
  expect((column('history', 'angle')[0] * 180) / Math.PI).toBeCloseTo(12, 0);
});

test.each([0.01, 0.1, 0.5])(
  'the solid is a little denser than its liquid at undercooling %d',
  (undercooling) => {
    const { liquid, solid } = coexistence(undercooling);
    expect(solid).toBeGreaterThan(liquid);
    // The two free energies cross at φ = −√(45ε/37).
    expect((1.5 - Math.sqrt((45 * undercooling) / 37) - liquid) / (solid - liquid)).toBeCloseTo(0.5, 0);
  },
);

test('resumes, on any number of threads, without changing a bit', async () => {
  const [whole, interrupted] = await wholeAndInterrupted(hydrodynamicFreezing, {
    ...shearedCrystal(128, 5, 0.3, 0.5, 1.2),
    output: { rows: 4, fieldFrames: 2 },
  });
  expect(interrupted).toEqual(whole);
});

test('a step that its solver cannot take is never accepted', async () => {
  await expect(run({ solver: { step: 50, method: { type: 'multigrid' } } })).rejects.toThrow(
    /from time 0 did not converge/,
  );
});

test.each([
  [{ box: { cells: 33 } }, /must be even/],
  [{ initial: { type: 'crystal' }, energy: { type: 'cdft' } }, /needs the phase-field crystal/],
  [{ solver: { refinement: [16, 32] } }, /smooth start/],
])('refuses %j', async (parameters, message) => {
  await expect(run(parameters)).rejects.toThrow(message);
});
