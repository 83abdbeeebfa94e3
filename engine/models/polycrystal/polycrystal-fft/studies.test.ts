import fs from 'node:fs';
import { expect, test } from 'vitest';
import { listUserMaterials } from '../../../crystal/user-materials';
import { simulate } from '../../../run/simulate';
import { scratch } from '../../../testing/scratch';
import { rowsOf, runStudyHere } from '../../../testing/studies';
import { polycrystalFft } from './model';
import { threeLoops } from './presets';

const VOCE = 'phases.0.plasticity.families.0';
const cell = (edge, grains = 20) => ({ source: 'voronoi', size: [edge, edge, edge], grains });
const voce = (constants) => [{ kind: 'crystal', plasticity: { law: 'voce', families: [constants] } }];
const around = (truth) =>
  Object.entries(truth).map(([key, value]) => ({ path: `${VOCE}.${key}`, min: value / 10, max: value * 10 }));

const run = (parameters, design, folder = scratch()('out')) =>
  runStudyHere([polycrystalFft], {
    folder,
    study: { formatVersion: 1, case: { formatVersion: 1, model: 'polycrystal-fft', parameters }, design },
  });

/** A curve from equal steps, which the calibration does not use. */
async function synthetic(parameters) {
  const file = scratch()('synthetic.csv');
  const { column } = await simulate(polycrystalFft, parameters);
  const stress = column('stress-strain', 'stress_11_MPa');
  const rows = column('stress-strain', 'strain_11').map((strain, row) => `${strain},${stress[row]}`);
  fs.writeFileSync(file, ['True strain,True stress (MPa)', '0,0', ...rows].join('\n'));
  return file;
}

test(
  'calibration recovers four hardening constants within 2%, from a coarse grid to the set-up’s',
  { timeout: 120_000 },
  async () => {
    const truth = { tau0: 70, tau1: 40, theta0: 900, theta1: 45 };
    const loading = { segments: [{ type: 'ramp', strain: 0.1, steps: 200 }] };
    const file = await synthetic({ geometry: cell(10), phases: voce(truth), loading });
    const folder = scratch()('out');
    const results = await run(
      { geometry: cell(10), phases: voce({}) },
      { kind: 'calibration', curves: [{ file }], parameters: around(truth), coarseVoxels: 125 },
      folder,
    );
    const errors = rowsOf(results, 'parameters').map(
      ({ value }, index) => value / Object.values(truth)[index] - 1,
    );
    for (const error of errors) expect(Math.abs(error)).toBeLessThan(0.02);
    expect([...new Set(rowsOf(results, 'history').map(({ grid }) => grid))]).toEqual([
      '5 × 5 × 5',
      '10 × 10 × 10',
    ]);
    expect(results.warnings.join()).not.toMatch(/determine|settled/);
    // The material file is one of the library's.
    expect(listUserMaterials(folder).materials).toMatchObject([
      { material: { source: expect.stringMatching(/Calibrated by .* synthetic.csv \(SHA-256/) } },
    ]);
  },
);

test(
  'a cyclic curve is followed through its reversals, and constants that one rate cannot part are named',
  { timeout: 120_000 },
  async () => {
    const segments = [
      { type: 'ramp', strain: 0.005, steps: 40 },
      { type: 'cycle', strainRange: -0.01, cycles: 1, stepsPerReversal: 80 },
    ];
    const flat = { tau1: 0, theta0: 0, theta1: 0 };
    const file = await synthetic({
      geometry: cell(4),
      phases: voce({ ...flat, tau0: 70 }),
      loading: { segments },
    });
    const fit = (parameters) =>
      run(
        { geometry: cell(4), phases: voce(flat) },
        { kind: 'calibration', curves: [{ file, steps: 16 }], parameters: around(parameters) },
      );
    const alone = await fit({ tau0: 70 });
    expect(rowsOf(alone, 'parameters')).toMatchObject([{ value: expect.closeTo(70, 0), doubt: '' }]);
    expect(alone.facts).toContainEqual({
      label: 'synthetic.csv',
      value: expect.stringContaining('All 3 branches'),
    });
    const [, rate] = rowsOf(await fit({ tau0: 70, referenceRate: 0.001 }), 'parameters');
    expect(rate.doubt).toBe('it trades off against Initial slip resistance');
  },
);

test('a cube-oriented crystal yields at √6 τ in tension, and at the same stress along each axis', async () => {
  const parameters = {
    geometry: { source: 'single-crystal' },
    phases: voce({ tau0: 50, tau1: 0, theta0: 0, theta1: 0, exponent: 100 }),
  };
  const results = await run(parameters, { kind: 'yield-surface', directions: 4 });
  const [x, z, y] = rowsOf(results, 'yield-points').map((row) => row.von_mises_stress_MPa);
  // Eight systems share the slip, each at √6/8 of the strain rate.
  expect(x).toBeCloseTo(Math.sqrt(6) * 50 * (Math.sqrt(6) / 8) ** 0.01, 1);
  expect([y, z]).toEqual([expect.closeTo(x, 1), expect.closeTo(x, 1)]);
  expect(results.files[0].text).toMatch(/\*PLASTIC\n121\.0.*, 0\.0+\n.*\*POTENTIAL\n/s);
});

test('grid convergence keeps the grains, so the modulus settles', async () => {
  const loading = { segments: [{ type: 'ramp', strain: 1e-4, steps: 1 }] };
  const results = await run(
    { geometry: cell(16, 8), loading },
    { kind: 'grid-convergence', factors: [1, 0.25, 0.5] },
  );
  const [coarse, middle, fine] = rowsOf(results, 'members').map((row) => row.youngs_modulus);
  expect(Math.abs(fine - middle)).toBeLessThan(Math.abs(middle - coarse));
  expect(rowsOf(results, 'convergence')[0].change_percent).toBeCloseTo((100 * (fine - middle)) / fine, 3);
});

test('the extreme fatigue indicator of a part exceeds that of one cell', async () => {
  const design = { kind: 'extreme-values', result: 'max_fip_fatemi_socie', realisations: 6 };
  await expect(run({ geometry: cell(4) }, design)).rejects.toThrow('need a load path with cycles');
  const results = await run({ geometry: cell(4), loading: threeLoops(0.003, 1e-3) }, design);
  const maxima = rowsOf(results, 'members').map((row) => row.max_fip_fatemi_socie);
  expect(new Set(maxima).size).toBe(6);
  expect(rowsOf(results, 'extremes')[0].value).toBeGreaterThan(Math.max(...maxima));
});
