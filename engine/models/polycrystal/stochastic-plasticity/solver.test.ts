import { expect, test } from 'vitest';
import { caseOf } from '../../../project/case';
import { startRun } from '../../../run/runner';
import { simulate } from '../../../run/simulate';
import { reproducibleFiles, scratch } from '../../../testing/scratch';
import { stochasticPlasticity } from './model';

const small = { solver: { runs: 8, fluctuation: 1e-4 }, output: { rows: 10 } };

test('the seed decides the ensemble', async () => {
  const stressOf = async (seed) =>
    (await simulate(stochasticPlasticity, { ...small, solver: { ...small.solver, seed } })).scalars
      .mean_stress;
  expect(await stressOf(1)).toBe(await stressOf(1));
  expect(await stressOf(1)).not.toBe(await stressOf(2));
});

test('an isochoric tensor along [001] flows like uniaxial tension, in either sense', async () => {
  const yieldOf = async (control) =>
    (await simulate(stochasticPlasticity, { loading: { control }, solver: { runs: 1, mode: 'quantum' } }))
      .scalars.yield_euler;
  const uniaxial = await yieldOf({ kind: 'uniaxial' });
  for (const rate of [1e-3, -1e-3])
    expect(
      (1.5 * (await yieldOf({ kind: 'tensor', normal: [-rate / 2, -rate / 2, rate] }))) / uniaxial,
    ).toBeCloseTo(1, 1);
});

test('null events shrink the fluctuations', async () => {
  const eventsOf = async (nullRate) =>
    (await simulate(stochasticPlasticity, { ...small, solver: { ...small.solver, nullRate } })).scalars
      .events;
  expect(await eventsOf(100)).toBeGreaterThan(3 * (await eventsOf(0)));
});

test('stopping, resuming and threads change nothing', async () => {
  const at = scratch();
  const request = {
    case: caseOf(stochasticPlasticity, {
      solver: { runs: 4, fluctuation: 2e-7 },
      loading: { strain: 0.008 },
      output: { rows: 4 },
    }),
  };
  await startRun([stochasticPlasticity], { ...request, folder: at('whole'), threads: 1 }).finished;
  const broken = { ...request, folder: at('broken'), threads: 3 };
  const first = startRun([stochasticPlasticity], broken, (event) => event.type === 'rows' && first.stop());
  expect((await first.finished).status).toBe('stopped');
  await startRun([stochasticPlasticity], { ...broken, resume: true }).finished;
  expect(reproducibleFiles(at('broken'))).toEqual(reproducibleFiles(at('whole')));
});
