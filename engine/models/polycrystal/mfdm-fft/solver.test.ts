import { expect, test } from 'vitest';
import { simulate } from '../../../run/simulate';
import { wholeAndInterrupted } from '../../../testing/interrupted';
import { hasTestData, testData } from '../../../testing/test-data';
import { polycrystalFft } from '../polycrystal-fft/model';
import { mfdmFft } from './model';
import { channel, schema, SHEAR } from './schema';

const only = (variant) => ({
  local: false,
  energetic: false,
  dissipative: false,
  combined: false,
  [variant]: true,
});
const forward = { segments: [{ ...SHEAR, strain: 0.004, steps: 20 }] };
const grains = { source: 'voronoi', size: [7, 6, 5], grains: 5, spacing: [0.3, 0.3, 0.3] };
const tension = { segments: [{ type: 'ramp', strain: 4e-4, steps: 4 }] };

test('the local model is ordinary Voce crystal plasticity', async () => {
  const ours = await simulate(mfdmFft, {
    geometry: grains,
    phases: ['plastic'],
    variants: only('local'),
    loading: tension,
  });
  const crystal = {
    kind: 'crystal',
    elasticity: { symmetry: 'isotropic', youngsModulus: 69_000, poissonRatio: 0.33 },
    plasticity: {
      law: 'voce',
      families: [{ referenceRate: 1, exponent: 20, tau0: 3, tau1: 9, theta0: 150, theta1: 0 }],
    },
  };
  const solver = { hardeningUpdate: 'explicit', latticeRotation: false, cellStretch: false };
  const loading = { segments: [{ ...tension.segments[0], steps: 40 }] };
  const theirs = await simulate(polycrystalFft, { geometry: grains, phases: [crystal], loading, solver });
  expect(ours.scalars.peak_stress_local).toBeCloseTo(
    theirs.column('stress-strain', 'stress_11_MPa').at(-1),
    2,
  );
});

test('the result does not depend on which axis is normal to the layers', async () => {
  const alongY = await simulate(mfdmFft, { variants: only('combined'), loading: forward });
  // A quarter turn about z takes the normal from y to x, and the shear from xz to yz.
  const layers = channel(32, 4, 0.25).layers.map((layer) =>
    layer.euler ? { ...layer, euler: [30, 54.7356, 45] } : layer,
  );
  const geometry = { ...channel(32, 4, 0.25), size: [32, 1, 2], normal: 'x', layers };
  const alongX = await simulate(mfdmFft, {
    geometry,
    variants: only('combined'),
    loading: { segments: [{ ...forward.segments[0], axis: 'y' }] },
  });
  expect(alongX.scalars.peak_stress_combined / alongY.scalars.peak_stress_combined).toBeCloseTo(1, 3);
});

test('a strict interface narrows the channel', async () => {
  const run = await simulate(mfdmFft, {
    variants: only('energetic'),
    loading: forward,
    solver: { interface: 'strict' },
  });
  expect(run.scalars.peak_stress_energetic).toBeCloseTo(21.8, 1);
});

test('a long defect length shortens the increments and stays smooth', async () => {
  const run = await simulate(mfdmFft, {
    variants: only('energetic'),
    loading: forward,
    crystal: { defectLength: 3 },
  });
  const profile = run.column('profiles', 'plastic_distortion_energetic').slice(2, 16);
  expect(run.scalars.mean_increment_energetic).toBeLessThan(0.003);
  expect(profile).toEqual(profile.toSorted((a, b) => a - b));
});

test('the back stress adds to the Bauschinger stress of the elastic layers', async () => {
  const loading = { segments: [...forward.segments, { ...SHEAR, strain: -0.002, steps: 10 }] };
  const { scalars } = await simulate(mfdmFft, { loading, variants: { dissipative: false, combined: false } });
  // The layers, an eighth of the cell, carry 2μE13 = 104 MPa; reverse yield comes at a slightly lower strain.
  expect(scalars.bauschinger_stress_local).toBeGreaterThan(12.5);
  expect(scalars.bauschinger_stress_local).toBeLessThan(13);
  expect(scalars.bauschinger_stress_energetic).toBeGreaterThan(scalars.bauschinger_stress_local + 0.1);
});

test('resumes without changing a bit', async () => {
  const parameters = {
    geometry: grains,
    phases: ['plastic'],
    variants: { energetic: false, dissipative: false },
    loading: tension,
    output: { fieldFrames: 2 },
  };
  const [whole, interrupted] = await wholeAndInterrupted(mfdmFft, parameters);
  expect(interrupted).toEqual(whole);
});

test.skipIf(!hasTestData)('takes a measured map', async () => {
  const { parameters } = await mfdmFft.adoptFiles(schema.parse({}), {
    microstructure: testData('ang/sdss_ferrite_austenite.ang'),
  });
  expect(parameters.phases).toEqual(['plastic', 'elastic']);
  const loading = { segments: [{ type: 'ramp', strain: 1e-4, steps: 1 }] };
  const run = await simulate(
    mfdmFft,
    { ...parameters, loading, variants: only('combined'), solver: { tolerance: 1e-3, timeStep: 0.05 } },
    { fields: ['gnd_density'] },
  );
  expect(Math.max(...run.fields.gnd_density)).toBeGreaterThan(1e9);
});
