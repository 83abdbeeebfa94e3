import { expect, test } from 'vitest';
import { linkRun } from '../links/link';
import { caseOf, findModel } from '../project/case';
import { startRun } from '../run/runner';
import { simulate } from '../run/simulate';
import { scratch } from '../testing/scratch';
import { MODELS } from './registry';

test("a bar's flow stress becomes the stress at which a crystal slips", { timeout: 120_000 }, async () => {
  const at = scratch();
  const bar = findModel(MODELS, 'dd2d-boundary-integral');
  const parameters = bar.schema.parse({
    specimen: { kind: 'bar', width: 1, length: 2 },
    defects: { sourceDeviation: 0 },
    loading: { stress: 135, rate: 8000 },
    output: { frames: 1, mapCells: 16 },
  });
  const run = { name: 'Bar', folder: at(), case: caseOf(bar, parameters) };
  await startRun(MODELS, { ...run, threads: 1 }).finished;
  const crystal = findModel(MODELS, 'polycrystal-fft');
  const phases = [
    {
      kind: 'crystal',
      plasticity: { law: 'voce', families: [{ tau1: 0, theta0: 0, theta1: 0, exponent: 100 }] },
    },
  ];
  const base = caseOf(crystal, { geometry: { source: 'single-crystal' }, phases });
  const { case: linked, record } = await linkRun(MODELS, { link: 'slip-resistance', run, base, mapFile: '' });

  // The sources fire at 50 MPa, and the load ends at a resolved 58.5 MPa.
  const { tau0 } = linked.parameters.phases[0].plasticity.families[0];
  expect(tau0).toBeGreaterThan(50);
  expect(tau0).toBeLessThan(58.5);
  expect(
    (await simulate(crystal, linked.parameters)).scalars.proof_stress / (Math.sqrt(6) * tau0),
  ).toBeCloseTo(1, 1);
  expect(linked.parameters.phases[0].source).toContain('dd2d-boundary-integral run “Bar”');
  expect(record.assumptions.join(' ')).toMatch(/Schmid factor of 0.433.*upper bound/);
  await expect(linkRun(MODELS, { link: 'grains', run, mapFile: '' })).rejects.toThrow('has no link "grains"');
});
