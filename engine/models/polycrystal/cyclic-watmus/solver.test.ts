import { expect, test } from 'vitest';
import { simulate } from '../../../run/simulate';
import { wholeAndInterrupted } from '../../../testing/interrupted';
import { Daubechies } from './daubechies';
import { cyclicWatmus } from './model';
import { cube } from './presets';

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
