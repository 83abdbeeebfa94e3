import { expect, test } from 'vitest';
import { simulate } from '../../../run/simulate';
import { wholeAndInterrupted } from '../../../testing/interrupted';
import { LATTICES } from '../lattices';
import { pfc } from './model';
import { SQUARE } from './presets';

test('a low-angle boundary holds the dislocations that the Frank formula asks for', async () => {
  const run = await simulate(
    pfc,
    {
      geometry: { start: 'bicrystal', n: 1, m: 7, repeats: 1, rows: 2 },
      time: { end: 400 },
      output: { records: 1 },
    },
    { fields: ['orientation'] },
  );
  const angle = Math.atan2(1, 7 * Math.sqrt(3));
  const height = LATTICES.triangular.constant * Math.hypot(1, 7 * Math.sqrt(3));
  const [x, bx, by] = ['x', 'burgers_x', 'burgers_y'].map((name) => run.column('dislocations', name));
  const central = (values) =>
    values.reduce((sum, value, index) => sum + value * +(Math.abs(x[index] - 76.5) < 30), 0);
  // The left grain is turned anticlockwise, so an anticlockwise circuit gains +x on both sides.
  expect(central(bx) / (2 * Math.sin(angle) * height)).toBeCloseTo(1, 1);
  expect(Math.abs(central(by))).toBeLessThan(1);
  expect(x).toHaveLength(4);
  expect(run.fields.orientation[48]).toBeCloseTo((angle * 180) / Math.PI, 0);
  expect(run.fields.orientation[144]).toBeCloseTo((-angle * 180) / Math.PI, 0);
});

test.each([{}, SQUARE])(
  'the surface of a growing crystal is not taken for dislocations (%#)',
  async (material) => {
    const geometry = {
      start: 'nuclei',
      box: [160, 160],
      nuclei: [{ centre: [80, 80], radius: 35, angle: 19 }],
    };
    const run = await simulate(pfc, { geometry, material, time: { end: 10, step: 0.2 } });
    expect(run.scalars.sites).toBeGreaterThan(60);
    expect(run.column('history', 'dislocations').slice(1)).toEqual([0, 0, 0, 0, 0]);
  },
);

test.each([
  ['triangular', {}, [58, 50], 64],
  ['square', SQUARE, [50, 50], 64],
  ['bcc', { lattice: 'bcc' }, [27, 27], 54],
])(
  'a perfect %s crystal has one site for each lattice point, and no dislocation',
  async (_, material, box, sites) => {
    const run = await simulate(pfc, {
      geometry: { start: 'crystal', box, depth: 27 },
      material,
      time: { end: 2, step: 0.1 },
    });
    expect(run.scalars).toMatchObject({ sites, solid_fraction: 1 });
    expect(run.scalars.dislocations ?? 0).toBe(0);
  },
);

test.each([
  { method: 'fft' },
  { method: 'convolution', window: { centre: [0, 30], size: [40, 30] }, kernel: { form: 'svd', rank: 8 } },
])('stopping, resuming and threads change nothing ($method)', async (step) => {
  const geometry = { start: 'nuclei', box: [110, 75], nuclei: [{ centre: [10, 30], angle: 10 }] };
  const [whole, resumed] = await wholeAndInterrupted(pfc, {
    geometry,
    time: { end: 30 },
    solver: { step },
    output: { fieldFrames: 3 },
  });
  expect(resumed).toEqual(whole);
});

test('a step that is too long fails with advice, and a coarse grid is refused', async () => {
  const geometry = { start: 'noise', box: [30, 30], amplitude: 2 };
  await expect(simulate(pfc, { geometry, material: { meanDensity: 3 }, time: { step: 50 } })).rejects.toThrow(
    /diverged.*below 50/,
  );
  await expect(simulate(pfc, { solver: { points: [64, 64, 1] } })).rejects.toThrow(
    /solver.points.*at most 1.5/,
  );
});
