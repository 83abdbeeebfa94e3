import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { simulate } from '../../../run/simulate';
import { hasTestData, testData } from '../../../testing/test-data';
import { polycrystalFft } from './model';

const reference = (name) => testData('reference/polycrystal-20grains', name);
const adopt = async (files) =>
  (await polycrystalFft.adoptFiles(polycrystalFft.schema.parse({}), files)).parameters;

function column(file, name) {
  const [header, ...rows] = fs
    .readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return rows.map((row) => Number(row[header.indexOf(name)]));
}

function largestDeparture(ours, theirs) {
  expect(ours).toHaveLength(theirs.length);
  return Math.max(...ours.map((value, step) => Math.abs(value / theirs[step] - 1)));
}

describe.skipIf(!hasTestData)('other solvers', () => {
  test.each([
    ['fcc', 32, testData('damask/material.yaml'), 0.01],
    ['bcc', 16, reference('bcc_material.yaml'), 0.02],
    ['hcp', 16, reference('hcp_material.yaml'), 0.02],
  ])("DAMASK's %s curve on %i³", async (lattice, n, material, tolerance) => {
    const microstructure = testData(`damask/20grains${n}x${n}x${n}.vti`);
    const run = await simulate(
      polycrystalFft,
      await adopt({ microstructure, material, load: reference('load.yaml') }),
    );
    const theirs = column(reference(`${lattice}_damask_${n}.csv`), 'cauchy11_MPa');
    expect(largestDeparture(run.column('stress-strain', 'stress_11_MPa'), theirs)).toBeLessThan(tolerance);
  });

  test("EVPFFT's copper case, with its continuous operator", async () => {
    const { geometry } = await adopt({ microstructure: testData('evpfft/random_microstructure_8x8x8.txt') });
    const family = { referenceRate: 1, exponent: 10, tau0: 9, tau1: 5, theta0: 400, theta1: 250 };
    const elasticity = { symmetry: 'cubic', c11: 168_400, c12: 121_400, c44: 75_400 };
    const rate = [
      [null, 0, 0],
      [0, null, 0],
      [0, 0, 1],
    ];
    const stress = [
      [0, null, null],
      [null, 0, null],
      [null, null, null],
    ];
    const run = await simulate(polycrystalFft, {
      geometry,
      phases: [{ kind: 'crystal', elasticity, plasticity: { law: 'voce', families: [family] } }],
      loading: { segments: [{ type: 'mixed', rate, stress, duration: 1.5e-3, steps: 30 }] },
      solver: { operator: 'continuous', hardeningUpdate: 'explicit' },
    });
    const theirs = (name) => column(testData('reference/evpfft-copper-8/str_str.out'), name);
    const departures = [
      ['stress_33_MPa', 'S33'],
      ['strain_11', 'E11'],
      ['strain_22', 'E22'],
    ].map(([ours, name]) => largestDeparture(run.column('stress-strain', ours), theirs(name)));
    expect(Math.max(...departures)).toBeLessThan(0.02);
  });
});
