import { expect, test } from 'vitest';
import { simulate } from '../../../run/simulate';
import { wholeAndInterrupted } from '../../../testing/interrupted';
import { hasTestData, testData } from '../../../testing/test-data';
import { waveletCpfe } from './model';

const small = {
  geometry: { source: 'bricks', grains: [2, 1, 2], seed: 4 },
  conditions: { loads: [{ kind: 'traction', value: 680 }] },
  history: [{ steps: 3 }],
  enrichment: { scales: 2, tolerance: 2e-3 },
  solver: { tolerance: 1e-8 },
} as const;

const displacementWith = async (changes) => (await simulate(waveletCpfe, { ...small, ...changes })).scalars;

test('both bases and both iterations give one adaptive solution', async () => {
  const nodal = await displacementWith({});
  expect(nodal.unknowns).toBeGreaterThan(100);
  expect(nodal.unknowns).toBeLessThan(1215);
  for (const changes of [
    { enrichment: { ...small.enrichment, basis: 'hierarchical' } },
    { solver: { ...small.solver, method: 'broyden' } },
  ])
    expect((await displacementWith(changes)).displacement / nodal.displacement).toBeCloseTo(1, 5);
});

test('necessary dislocations harden a small specimen more than a large one', async () => {
  const strainOf = async (size) => {
    const geometry = { ...small.geometry, box: [size, size, size] };
    return (
      (
        await displacementWith({
          geometry,
          gnd: { enabled: true },
          history: [{ steps: 8 }],
          enrichment: { mode: 'uniform', scales: 1 },
        })
      ).displacement / size
    );
  };
  expect(await strainOf(1)).toBeLessThan(0.999 * (await strainOf(1000)));
});

test('a body that is not held, and an unknown face, are refused before the run', async () => {
  await expect(
    displacementWith({ conditions: { supports: [{ face: 'z0', directions: 'z' }] } }),
  ).rejects.toThrow('free to move along x');
  await expect(displacementWith({ conditions: { loads: [{ face: 'top' }] } })).rejects.toThrow(
    'It has x0, x1',
  );
});

test.skipIf(!hasTestData)('a Neper mesh is in equilibrium with its load', async () => {
  const { column } = await simulate(waveletCpfe, {
    ...small,
    geometry: { source: 'mesh', path: testData('gmsh/two_grains_v4.msh') },
    enrichment: { scales: 1 },
  });
  expect(column('stress-strain', 'stress_33_MPa')[0] / (680 / 3)).toBeCloseTo(1, 2);
});

test('stopping, resuming and threads change nothing', async () => {
  const [whole, resumed] = await wholeAndInterrupted(waveletCpfe, { ...small, history: [{ steps: 8 }] });
  expect(resumed).toEqual(whole);
});
