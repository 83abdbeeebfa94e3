import { expect, test } from 'vitest';
import { caseOf } from '../../../project/case';
import { startRun } from '../../../run/runner';
import { simulate } from '../../../run/simulate';
import { wholeAndInterrupted } from '../../../testing/interrupted';
import { scratch } from '../../../testing/scratch';
import { Daubechies } from './daubechies';
import { cyclicWatmus } from './model';
import { bar, cube } from './presets';

test('the transform of several columns is inverted exactly', () => {
  const transform = new Daubechies(16, 3);
  const history = new Float64Array(48).map((_, at) => Math.sin(at * at));
  transform
    .inverse(transform.forward(history))
    .forEach((value, at) => expect(value).toBeCloseTo(history[at], 13));
});

test('jumps follow ordinary cycles under a reversed, triangular strain', async () => {
  const { scalars } = await simulate(cyclicWatmus, {
    geometry: { source: 'bricks', grains: [2, 1, 1] },
    conditions: { loads: [{ kind: 'strain', value: 0.007 }] },
    cycle: { waveform: 'triangle', samples: 16, count: 60 },
    integration: { compare: true },
  });
  expect(scalars.coarse_steps).toBeLessThan(30);
  expect(scalars.largest_slip / scalars.largest_slip_reference).toBeCloseTo(1, 1);
  expect(scalars.loop_error).toBeLessThan(2e-3);
});

test('stopping, resuming and threads change nothing', async () => {
  const [whole, resumed] = await wholeAndInterrupted(cyclicWatmus, {
    ...cube(2, 1, 8, 40),
    output: { rebuild: [10] },
  });
  expect(resumed).toEqual(whole);
});

test.each([
  ['the bar by jumps', bar(3000), 777, 1e-3],
  ['the bar cycle by cycle', bar(3000, { method: 'cycles' }), 778, 1e-8],
  ['eight grains', cube(2, 1, 8, 60), 47, 1e-3],
])('any cycle of %s is rebuilt after the run, with little work', async (_, input, cycle, tolerance) => {
  const at = scratch();
  const finished = cyclicWatmus.schema.parse(input);
  const { scalars } = await startRun([cyclicWatmus], {
    case: caseOf(cyclicWatmus, finished),
    folder: at(),
    threads: 1,
  }).finished;
  const asked = cyclicWatmus.followUp.parameters(finished, cycle, at('checkpoint.bin'));
  const rebuilt = await simulate(cyclicWatmus, asked);
  const exact = await simulate(cyclicWatmus, { ...asked, integration: { method: 'cycles' } });
  const [own, reference] = [rebuilt, exact].map(({ column }) => column('loops', 'stress'));
  expect(new Set(rebuilt.column('loops', 'cycle'))).toEqual(new Set([cycle]));
  for (const [row, stress] of reference.entries())
    expect(Math.abs(own[row] - stress)).toBeLessThan(tolerance * Math.max(...reference));
  for (const name of ['resistance_1', 'plastic_strain'].filter((key) => key in exact.scalars))
    expect(Math.abs(rebuilt.scalars[name] / exact.scalars[name] - 1)).toBeLessThan(10 * tolerance);
  expect(rebuilt.scalars.sweeps).toBeLessThan(0.15 * scalars.sweeps.value);
  await expect(simulate(cyclicWatmus, { ...asked, cycle: { ...asked.cycle, period: 2 } })).rejects.toThrow(
    'is of another set-up',
  );
});
