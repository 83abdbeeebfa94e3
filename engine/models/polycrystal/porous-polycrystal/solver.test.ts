import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toMandel } from '../../../crystal/tensor';
import { inner } from '../../../numerics/matrix';
import { simulate } from '../../../run/simulate';
import { wholeAndInterrupted } from '../../../testing/interrupted';
import { expandStages } from '../../../loading/stages';
import { peakStress } from './analytical';
import { calibrate } from './calibration';
import { GaugeLaw } from './gauge-law';
import { porousPolycrystal } from './model';
import { schema, TENSION } from './schema';

const defaults = schema.parse({});

test('the flow rule is the gradient of the gauge factor, for every exponent and triaxiality', () => {
  const component = fc.integer({ min: -900, max: 900 });
  const stresses = fc.tuple(
    fc.array(component, { minLength: 6, maxLength: 6 }),
    fc.integer({ min: -9000, max: 9000 }),
  );
  fc.assert(
    fc.property(
      stresses,
      fc.constantFrom(1, 2, 3, 5, 10, 15),
      fc.constantFrom(1e-4, 0.04, 0.4),
      ([base, pressure], exponent, porosity) => {
        const law = new GaugeLaw({ ...defaults.analytical, exponent }, porosity);
        const stress = base.map((value, i) => value + (i < 3 ? pressure : 0) + 0.5);
        const change = [1, -2, 3, 0.5, -1, 2].map((value) => 1e-4 * value);
        const [ahead, behind] = [1, -1].map((sign) =>
          law.gaugeFactor(stress.map((value, i) => value + sign * change[i])),
        );
        const rate = (law.gaugeFactor(stress) / 498) ** exponent;
        expect(inner(toMandel(law.flowRate(stress)), toMandel(change)) / rate).toBeCloseTo(
          (ahead - behind) / 2,
          8,
        );
      },
    ),
    { seed: 1, numRuns: 200 },
  );
});

test('a dense solid stays elastic under pure pressure', async () => {
  const loading = { segments: [{ ...TENSION, mode: 'hydrostatic' }] };
  const run = await simulate(porousPolycrystal, { method: { type: 'analytical', amount: 0 }, loading });
  expect(run.scalars.analytical_mean_stress).toBeCloseTo(0.09 * 156_700, 3);
  expect(run.column('strength-loci', 'mean_stress_MPa').every(Number.isFinite)).toBe(true);
});

test('calibration recovers the constants that made the strengths', () => {
  const stages = expandStages(defaults.loading);
  const truth = { ...defaults.analytical, tau0: 420, q: 1.4 };
  const strengths = [0, 0.03, 0.07].map((porosity) => ({
    porosity,
    peak: peakStress(new GaugeLaw(truth, porosity), stages, 2),
  }));
  const { tau0, q } = calibrate(defaults.analytical, strengths, stages, 2);
  expect(tau0).toBeCloseTo(420, 1);
  expect(q).toBeCloseTo(1.4, 2);
});

test('a calibration resumes in its second cell without changing a bit', async () => {
  const parameters = {
    method: { type: 'calibration', porosities: [0.06] },
    geometry: { source: 'voronoi', size: [8, 8, 8], grains: 4, voids: 1 },
    loading: { segments: [{ ...TENSION, strain: 0.012, steps: 4 }] },
    output: { fieldFrames: 1 },
  };
  const [whole, interrupted] = await wholeAndInterrupted(porousPolycrystal, parameters);
  expect(whole['members.csv'].trim().split('\n')).toHaveLength(3);
  expect(interrupted).toEqual(whole);
});

test.each([
  [{ method: { type: 'analytical', amount: 0.5 } }, /needs q f < 1/],
  [{ analytical: { exponent: 7 } }, /one of 1, 2, 3, 5, 10, 15/],
  [{ method: { type: 'calibration' }, geometry: { source: 'inclusion' } }, /needs a generated polycrystal/],
  [{ geometry: { source: 'voronoi', size: [512, 512, 512] } }, /too large|of memory/],
])('refuses %j', async (parameters, message) => {
  await expect(simulate(porousPolycrystal, parameters)).rejects.toThrow(message);
});
