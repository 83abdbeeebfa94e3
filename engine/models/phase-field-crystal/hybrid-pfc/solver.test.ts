import { expect, test } from 'vitest';
import { simulate } from '../../../run/simulate';
import { wholeAndInterrupted } from '../../../testing/interrupted';
import { hybridEvolution } from './checks';
import { hybridPfc } from './model';

const nuclei = [{ centre: [10, 10], radius: 40, angle: 12 }];
const corner = { start: 'nuclei', box: [174, 151], nuclei, windows: [{ centre: [0, 0], size: [40, 30] }] };

test.each(['one-way', 'two-way'])(
  'a window across the corner of the box acts as one in its middle (%s)',
  (coupling) => {
    const solver = { coupling, finePoints: [216, 192], coarsePoints: [54, 48] };
    const [width, height] = hybridEvolution({ geometry: corner }).setup.box;
    const middle = {
      ...corner,
      nuclei: [{ ...nuclei[0], centre: [10 + width / 2, 10 + height / 2] }],
      windows: [{ centre: [width / 2, height / 2], size: [40, 30] }],
    };
    const [across, inside] = [corner, middle].map((geometry) => {
      const hybrid = hybridEvolution({ geometry, solver });
      hybrid.advance(10);
      return hybrid.field('density');
    });
    const shifted = (index) => (((index % 216) + 108) % 216) + 216 * ((Math.floor(index / 216) + 96) % 192);
    expect(
      across.reduce((most, value, index) => Math.max(most, Math.abs(value - inside[shifted(index)])), 0),
    ).toBeLessThan(1e-5);
  },
);

test.each([0.4, 0.6])(
  'demodulation recovers the amplitudes from a part of the points %d apart',
  (fineSpacing) => {
    const windows = [{ centre: [111, 110], size: [21, 22] }];
    const geometry = {
      ...corner,
      box: [220, 220],
      nuclei: [{ centre: [110, 110], radius: 200, angle: 12 }],
      windows,
    };
    const hybrid = hybridEvolution({ geometry, solver: { coupling: 'two-way', fineSpacing } });
    const [{ frame, rectangle, demodulation }] = hybrid.windows;
    const exact = hybrid.coarse.fields.slice();
    demodulation.read(frame.plane, frame.placeOf(rectangle.first));
    demodulation.overwrite();
    const error = hybrid.coarse.fields.reduce(
      (most, value, at) => Math.max(most, Math.abs(value - exact[at])),
      0,
    );
    expect(error).toBeGreaterThan(0);
    expect(error).toBeLessThan(1e-4);
  },
);

test('with PFC alongside, one run has the boundary energy of all three models', async () => {
  const { scalars } = await simulate(hybridPfc, {
    geometry: { start: 'bicrystal' },
    time: { end: 200 },
    output: { comparePfc: true, records: 1, fieldFrames: 1 },
  });
  expect(scalars.angle).toBeCloseTo(16.1, 1);
  expect(scalars.central_boundary_energy / scalars.pfc_boundary_energy).toBeCloseTo(1, 2);
  expect(scalars.amplitude_boundary_energy).toBeGreaterThan(0);
  expect(scalars.gap_to_pfc).toBeGreaterThan(0);
  expect(scalars.gap_to_pfc).toBeLessThan(0.02);
});

test('a higher rank comes nearer to the whole kernel', async () => {
  const run = await simulate(hybridPfc, {
    geometry: { start: 'bicrystal', repeats: 2, windowWidth: 40 },
    time: { end: 20 },
    study: { kind: 'rank', values: [3, 12] },
  });
  const [low, high] = run.column('study', 'gap_to_set_up');
  expect(low).toBeGreaterThan(0.01);
  expect(high).toBeLessThan(low / 30);
});

test('stopping, resuming and threads change nothing', async () => {
  const [whole, resumed] = await wholeAndInterrupted(hybridPfc, {
    geometry: corner,
    time: { end: 20 },
    solver: { coupling: 'two-way' },
    output: { fieldFrames: 2, comparePfc: true },
  });
  expect(resumed).toEqual(whole);
});

test('overlapping windows, and a coarse grid that cannot carry a grain, are refused', async () => {
  const windows = [...corner.windows, { centre: [170, 145], size: [20, 20] }];
  await expect(simulate(hybridPfc, { geometry: { ...corner, windows } })).rejects.toThrow(
    /windows.1: overlaps window 1/,
  );
  await expect(simulate(hybridPfc, { solver: { coarseSpacing: 10 } })).rejects.toThrow(
    /coarseSpacing.*at most/,
  );
});
