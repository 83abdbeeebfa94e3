import { expect, test } from 'vitest';
import { simulate } from '../../../run/simulate';
import { wholeAndInterrupted } from '../../../testing/interrupted';
import { binaryXpfc } from './model';

const dynamics = (...stages) => ({ type: 'dynamics', stages });
const SMALL = { channel: { columns: 128, rows: 12, atomsAcross: 1 }, solver: { shells: 2 } };

test('a stopped run resumes to the same files, on any number of threads', async () => {
  const task = dynamics({ duration: 20 }, { duration: 20, pressure: 0.02 });
  const [whole, resumed] = await wholeAndInterrupted(binaryXpfc, { ...SMALL, task, output: { rows: 5 } });
  expect(resumed).toEqual(whole);
});

test('ramps move the target pressure and the temperature linearly', async () => {
  const task = dynamics({ duration: 20, pressure: 0.02, temperature: 0.18 });
  const { column } = await simulate(binaryXpfc, { ...SMALL, task, output: { rows: 2 } });
  expect(column('history', 'target_pressure')[1]).toBeCloseTo(0.015, 12);
  expect(column('history', 'temperature')[1]).toBeCloseTo(0.19, 12);
});

test('long-wave equilibration keeps the atoms of both species', async () => {
  const { column } = await simulate(binaryXpfc, {
    ...SMALL,
    task: dynamics({ duration: 20, longWaves: true }),
  });
  for (const counts of ['atoms_a', 'atoms_b'].map((name) => column('history', name)))
    expect(counts.at(-1) / counts[0]).toBeCloseTo(1, 11);
});

test('a cell free in shape relieves a strain that a cell of fixed shape keeps', async () => {
  const energyWith = async (cell) => {
    const channel = { columns: 24, rows: 12, spacing: 0.088, atomsAcross: 1, slabs: [{ composition: 0.05 }] };
    const crystal = { ...SMALL, channel, task: dynamics({ duration: 200 }), barostat: { cell } };
    const { scalars } = await simulate(binaryXpfc, crystal);
    return (scalars.free_energy + scalars.target_pressure) * scalars.volume;
  };
  expect(await energyWith('anisotropic')).toBeLessThan((await energyWith('isotropic')) - 1e-5);
});

test('a barostat that rings is named as the cause', async () => {
  const ringing = { ...SMALL, task: dynamics({ duration: 500 }), barostat: { mobility: 5 } };
  await expect(simulate(binaryXpfc, ringing)).rejects.toThrow(/barostat rings/);
});

test('a diagram without a range is refused', async () => {
  const task = { type: 'diagram', from: 0.2, to: 0.2 };
  await expect(simulate(binaryXpfc, { task })).rejects.toThrow(/must differ from the start/);
});
