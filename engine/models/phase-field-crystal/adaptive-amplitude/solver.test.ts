import { expect, test } from 'vitest';
import { simulate } from '../../../run/simulate';
import { wholeAndInterrupted } from '../../../testing/interrupted';
import { integrals, modulusGap, sampleField } from './analysis';
import { filmOf } from './checks';
import { adaptiveAmplitude } from './model';

const grain = {
  geometry: { start: 'nuclei', box: [250, 200], nuclei: [{ centre: [20, 100], radius: 55, angle: 10 }] },
  solver: { firstSplit: 300 },
};

test('a grain across the edge coarsens inside, keeps its angle and follows the uniform grid', () => {
  const [adaptive, uniform] = ['adaptive-hybrid', 'uniform-cartesian'].map((mode) => filmOf(grain, mode));
  for (const film of [adaptive, uniform]) film.advance(900);
  const { tree } = adaptive.mesh;
  expect(tree.leafLevel(12, 64)).toBeGreaterThan(0);
  expect(sampleField(adaptive, 'orientation', tree.size)[12 + 160 * 64]).toBeCloseTo(10, 0);
  expect(sampleField(adaptive, 'modulus', tree.size)[92]).toBe(0);
  expect(modulusGap(adaptive, uniform, tree.size)).toBeLessThan(0.003);
  expect(integrals(adaptive).free_energy / integrals(uniform).free_energy).toBeCloseTo(1, 1);
  tree.forEachLeaf((i, j, level) => {
    for (const [a, b] of [
      [i + (1 << level), j],
      [i, j + (1 << level)],
    ])
      if (Math.abs(tree.leafLevel(a % 160, b % 128) - level) > 1) throw new Error(`unbalanced at ${i}, ${j}`);
  });
});

test('the mesh coarsens again where a crystal melts', () => {
  const film = filmOf(
    {
      geometry: { start: 'nuclei', nuclei: [{ centre: [150, 150], radius: 6 }] },
      material: { meanDensity: 0.32 },
    },
    'adaptive-cartesian',
  );
  film.advance(3000);
  expect(film.mesh.count).toBe(9);
});

test('a front is not held back by rare regrids', () => {
  const [often, rarely] = [100, 10_000].map((regridSteps) => {
    const film = filmOf(
      { geometry: { start: 'slab', box: [400, 1] }, solver: { regridSteps } },
      'adaptive-cartesian',
    );
    film.advance(2500);
    return integrals(film).solid_fraction;
  });
  expect(Math.abs(rarely / often - 1)).toBeLessThan(0.025);
});

test('stopping, resuming and threads change nothing', async () => {
  const [whole, resumed] = await wholeAndInterrupted(adaptiveAmplitude, {
    ...grain,
    time: { end: 26 },
    output: { records: 4, fieldFrames: 2, resolution: 64 },
  });
  expect(resumed).toEqual(whole);
});

test('an unstable time step is refused with the limit', async () => {
  await expect(simulate(adaptiveAmplitude, { time: { step: 0.12 } })).rejects.toThrow(
    /time.step: must be less than 0.1/,
  );
});
