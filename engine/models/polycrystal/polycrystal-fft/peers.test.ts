import fs from 'node:fs';
import h5 from 'h5wasm/node';
import { describe, expect, test } from 'vitest';
import { TENSOR_INDICES } from '../../../loading/stages';
import { determinant3, inner, matrixOf, product, transpose } from '../../../numerics/matrix';
import { simulate } from '../../../run/simulate';
import { scratch } from '../../../testing/scratch';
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

  test("DAMASK's stress in every voxel of a two-phase volume", async () => {
    await h5.ready;
    const result = new h5.File(
      testData('reference/damask-two-phase/2phase_irregularGrid_tensionX_material.hdf5'),
      'r',
    );
    const at = scratch();
    for (const name of result.get('setup').keys())
      fs.writeFileSync(at(name), result.get(`setup/${name}`).value[0]);
    const fields = Object.fromEntries(
      ['Aluminum', 'Precipitate'].map((phase) => [
        phase,
        ['F', 'P'].map((name) => result.get(`increment_4/phase/${phase}/mechanical/${name}`).value),
      ]),
    );
    const cauchy = result.get('cell_to/phase').value.flatMap(([phase, row]) => {
      const [f, p] = fields[phase.trim()].map((values) =>
        matrixOf(3, (i, j) => values[9 * Number(row) + 3 * i + j]),
      );
      const stress = product(p, transpose(f));
      return TENSOR_INDICES.map(([i, j]) => stress[i][j] / determinant3(f) / 1e6);
    });
    result.close();

    const files = {
      microstructure: at('2phase_irregularGrid.vti'),
      material: at('material.yaml'),
      load: at('tensionX.yaml'),
    };
    const parameters = await adopt(files);
    for (const [operator, limit] of [
      ['truncated', 0.01],
      ['rotated', 0.06],
    ]) {
      const run = await simulate(
        polycrystalFft,
        { ...parameters, solver: { ...parameters.solver, operator } },
        { fields: ['stress'] },
      );
      const difference = cauchy.map((value, index) => value - run.fields.stress[index]);
      expect(Math.sqrt(inner(difference, difference) / inner(cauchy, cauchy))).toBeLessThan(limit);
      expect(run.column('stress-strain', 'stress_11_MPa')[3] / (78.403 / 0.9996807 / 0.9996323)).toBeCloseTo(
        1,
        2,
      );
    }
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
