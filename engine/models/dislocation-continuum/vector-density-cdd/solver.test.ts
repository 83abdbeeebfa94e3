import { expect, test } from 'vitest';
import { simulate } from '../../../run/simulate';
import { wholeAndInterrupted } from '../../../testing/interrupted';
import { Lattice } from './lattice';
import { vectorDensityCdd } from './model';
import { NO_REACTIONS } from './presets';

test('the elements of a node fill its volume', () => {
  const lattice = new Lattice([3, 3, 3], 0.2);
  for (const rule of ['centroid', 'stiffness', 'mass'] as const)
    expect(lattice.points(rule).reduce((sum, { volume }) => sum + volume, 0)).toBeCloseTo(
      lattice.nodeVolume,
      14,
    );
});

test('the stress converges at second order on an odd mesh and another system', async () => {
  const { scalars } = await simulate(vectorDensityCdd, {
    mesh: { cells: [7, 9, 5] },
    initial: { kind: 'wave', system: 7, indices: [1, -1, 1] },
    loading: { kind: 'velocity', along: 10, step: 0.5, steps: 2 },
    solver: { meshes: 2 },
  });
  expect(scalars.slip_order).toBeGreaterThan(1.7);
  expect(scalars.density_order).toBeGreaterThan(1.5);
  expect(scalars.transport_order).toBeGreaterThan(0.8);
});

test('a step that crosses more than an element is refused with the limit', async () => {
  await expect(simulate(vectorDensityCdd, { loading: { kind: 'speed', step: 5 } })).rejects.toThrow(
    'at most 4.16 ns',
  );
});

test('stopping, resuming and threads change nothing', async () => {
  const [whole, resumed] = await wholeAndInterrupted(vectorDensityCdd, {
    loading: { kind: 'strain-rate', steps: 30, relaxationSteps: 4 },
    output: { stepsPerRow: 3, fieldFrames: 5 },
  });
  expect(resumed).toEqual(whole);
});

const SMALL = { mesh: { cells: [6, 6, 4] }, reactions: NO_REACTIONS, output: { stepsPerRow: 100 } };

test('without load or friction, loops only shrink', async () => {
  const { column } = await simulate(vectorDensityCdd, {
    ...SMALL,
    material: { friction: 0, lomer: 0, hirth: 0 },
    loading: { kind: 'strain-rate', steps: 1, relaxationSteps: 500, viscosity: 0 },
  });
  const densities = column('history', 'density').slice(0, 6);
  expect(densities).toEqual(densities.toSorted((a, b) => b - a));
});

test('without reactions there are no sources, so the loops are used up, and the run says so', async () => {
  const { scalars, warnings } = await simulate(vectorDensityCdd, {
    ...SMALL,
    loading: { kind: 'strain-rate', steps: 300 },
  });
  // Four of the twelve systems carry no stress along [001], and keep their third of the density.
  expect(scalars.density).toBeLessThan(1.5 / 3);
  expect(warnings.join()).toContain('have annihilated');
});
