import { describe, expect, test } from 'vitest';
import { DEGREE, fromBunge, quaternionAt, toBunge } from '../crystal/orientation';
import { misorientation } from '../crystal/symmetry';
import { buildMicrostructure } from '../microstructure/build';
import { fileGeometry } from '../microstructure/file-geometry';
import { inspectMap } from '../microstructure/inspect';
import { previewMicrostructure } from '../microstructure/preview';
import { hasTestData, testData } from '../testing/test-data';
import { readDamaskLoad } from './damask-load';
import { curveFigures, readMeasuredCurve } from './measured-curve';
import { geometryOfPath, readMap } from './read-map';

async function open(name, choices = {}) {
  const geometry = { ...(await geometryOfPath(testData(name))), ...choices };
  const map = await readMap(geometry);
  return { map, ...inspectMap(map, geometry) };
}

const orientationAt = (map, site) => quaternionAt(map.orientations, map.orientationIndex?.[site] ?? site);
const degrees = (...angles) => angles.map((angle) => angle * DEGREE);

describe.skipIf(!hasTestData)('files of other programs', () => {
  // File, grid, step, points, indexed points by phase, grains (all, of ten points or more, largest).
  test.each([
    ['ang/sdss_ferrite_austenite.ang', [117, 100, 1], 1.5, 11700, [5657, 6043], [140, 102, 1074]],
    ['ang/DC06_2uniax.ang', [51, 101, 1], 1, 5151, [5151], [29, 17, 1162]],
    ['ang/copper_hexgrid.ang', [104, 231, 1], 0.2, 23909, [20964], [158, 12, 7802]],
    ['ang/ACOM.ang', [15, 15, 1], 2, 225, [219], [7, 3, 166]],
    ['ang/nickel_wc_5x5.ang', [25, 1, 1], 0.07, 25, [11, 11], []],
    ['ang/stack/S00.ANG', [35, 40, 1], 0.4, 1400, [1058], [105, 27, 112]],
    ['ang/stack/S01.ANG', [35, 40, 1], 0.4, 1400, [1400], [116, 38, 165]],
    ['ang/stack/S02.ANG', [35, 40, 1], 0.4, 1400, [1399], [109, 33, 167]],
    ['ang/stack', [35, 40, 3], 0.4, 4200, [3857], []],
    ['ctf/twins.ctf', [167, 137, 1], 0.3, 22879, [22833], [125, 71, 2016]],
    ['ctf/Test_European_1.ctf', [40, 5, 1], 0.5, 200, [190], [5, 4, 111]],
    ['ctf/eclogite.ctf', null, undefined, 617, [0, 0, 0, 165, 215, 61, 172], []],
    ['ctf/testdata_hex.ctf', [30, 30, 1], 1, 900, [900], []],
    ['cpr/testDataEBSD.crc', [359, 243, 1], 0.12, 87237, [87237], [137, 105, 7715]],
    ['h5/nickel_3x3.h5oina', [3, 3, 1], 1.5, 9, [9], []],
    ['h5/edax_nickel.h5', [3, 3, 1], 1.5, 9, [9], []],
    ['dream3d/measured_v8.dream3d', [201, 101, 1], 0.35, 20301, [20146, 155], [621]],
    ['dream3d/2phase_irregularGrid_v7.dream3d', [13, 8, 10], 0.8, 1040, [700, 340], [18]],
    ['dream3d/2phase_irregularGrid_v8.dream3d', [13, 8, 10], 0.8, 1040, [700, 340], [18]],
    ['damask/measured.vti', [201, 101, 1], 0.35, 20301, [20301], [13365]],
    ['neper/raster_3d_ascii.tesr', [20, 20, 20], 0.05, 8000, [8000], [2, 2, 4481]],
    ['neper/raster_3d_binary.tesr', [20, 20, 20], 0.05, 8000, [8000], [2, 2, 4481]],
    ['neper/ebsd_2d.tesr', [4, 3, 1], 0.001, 12, [11], [2, 0, 9]],
    ['evpfft/random_microstructure_8x8x8.txt', [8, 8, 8], 1, 512, [512], [143]],
    ['image/coating_labels.tif', [1024, 1024, 1], 1, 1024 ** 2, [926934, 119834, 1808], [13]],
    ['image/superalloy_mask.tif', [512, 512, 1], 1, 512 ** 2, [123306, 131030, 7808], [3 + 33 + 112]],
  ])('%s', async (name, grid, step, points, phasePoints, grains) => {
    const { inspection, phases, grainSizes } = await open(name);
    expect(inspection).toMatchObject({ grid, points });
    expect(inspection.spacingMicrons?.[0].toPrecision(5)).toBe(step?.toPrecision(5));
    expect(phases.map((phase) => phase.points)).toEqual(phasePoints);
    const figures = [
      inspection.grains,
      grainSizes.filter((count) => count >= 10).length,
      Math.max(...grainSizes),
    ];
    expect(figures.slice(0, grains.length)).toEqual(grains);
  });

  test.each([
    ['ang/sdss_ferrite_austenite.ang', 0, [3.54788, 0.67696, 2.98719]],
    ['ang/copper_hexgrid.ang', 1, [2.30077, 0.19186, 5.67241]],
    ['ctf/twins.ctf', 0, degrees(99.591, 20.385, 37.253 + 30)],
    ['cpr/testDataEBSD.cpr', 0, [4.511944, 0.744378, 1.522306]],
    ['h5/nickel_3x3.h5oina', 0, [1.399387, 0.5701, 4.67123]],
    ['dream3d/measured_v8.dream3d', 0, [2.030934, 0.27411, 2.30424]],
    ['dream3d/2phase_irregularGrid_v7.dream3d', 0, [5.124439, 2.212318, 3.705782]],
    ['evpfft/random_microstructure_8x8x8.txt', 0, degrees(312.72, 87.788, 346.942)],
  ])('the first angles of %s', async (name, site, euler) => {
    const { map } = await open(name);
    expect(misorientation(orientationAt(map, site), fromBunge(...euler), 'triclinic')).toBeLessThan(1e-5);
  });

  test("Neper's old 'active' and new 'passive' mean the same", async () => {
    const rodrigues = ([w, ...vector]) => vector.map((value) => expect.closeTo(value / w, 5));
    const tess = (await open('neper/n100.tess')).map;
    expect([0.263825, -0.040452, 0.307204]).toEqual(rodrigues(quaternionAt(tess.orientations, 0)));
    expect([-2.444015, 0.618305, 2.82903]).toEqual(
      rodrigues(quaternionAt((await open('neper/raster_3d_binary.tesr')).map.orientations, 0)),
    );
    expect([0.497072, 0.751536, -0.324435]).toEqual(
      rodrigues(orientationAt((await open('neper/ebsd_2d.tesr')).map, 0)),
    );
    expect(new Set(tess.grainIds).size).toBe(100);
    expect(tess.phase.every((phase) => phase === 0)).toBe(true);
  });

  test.each([
    [16, 1, 137],
    [32, 18, 982],
    [64, 18, 8108],
  ])("DAMASK's grid of %i³ with its material file", async (n, first, count) => {
    const geometry = fileGeometry(testData(`damask/20grains${n}x${n}x${n}.vti`), {
      materialFile: testData('damask/material.yaml'),
    });
    const { grain, orientations, phases } = await buildMicrostructure(geometry);
    expect([grain[0], grain.filter((id) => id === 0).length]).toEqual([first, count]);
    expect(phases).toEqual([{ name: 'Aluminum', symmetry: 'cubic', lattice: 'fcc' }]);
    expect(toBunge(quaternionAt(orientations, 1)).map((angle) => (angle / DEGREE).toFixed(3))).toEqual([
      '257.468',
      '53.251',
      '157.332',
    ]);
  });

  test("DAMASK's loads", async () => {
    const tension = await readDamaskLoad(testData('damask/tensionX.yaml'));
    expect(tension.loading.segments).toMatchObject([
      { duration: 10, steps: 40 },
      { duration: 60, steps: 60 },
    ]);
    const shear = await readDamaskLoad(testData('damask/shearXY.yaml'));
    expect(shear).toMatchObject({
      fieldFrames: 6,
      loading: {
        segments: [
          {
            rate: [
              [0, 0, 0],
              [0.001, 0, 0],
              [0, 0, 0],
            ],
          },
        ],
      },
    });
  });

  test('decimal commas change nothing, and an EDAX setting is taken from the file', async () => {
    expect((await open('ctf/Test_European_1.ctf')).map).toEqual((await open('ctf/Test_US_1.ctf')).map);
    expect((await open('h5/edax_nickel.h5')).map.frame).toEqual({ preset: 'edax-2', stated: true });
  });

  test('a micrograph keeps its grey levels, and gets a threshold', async () => {
    const { quality, segmentation } = (await open('image/superalloy_sem.tif')).map;
    expect(quality[0].values[0]).toBe(105);
    expect(quality[0].values.reduce((sum, grey) => sum + grey) / 512 ** 2).toBeCloseTo(115.73, 2);
    expect(segmentation.settings).toEqual({ segmentation: 'threshold', level: segmentation.suggestedLevel });
  });

  test.each([
    ['ctf/eclogite.ctf', /scattered/],
    ['ctf/testdata_hex.ctf', /Glaucophane is monoclinic/],
  ])('%s is previewed but not simulated', async (name, reason) => {
    const geometry = fileGeometry(testData(name));
    await expect(buildMicrostructure(geometry)).rejects.toThrow(reason);
    const { obstacle, dataset } = await previewMicrostructure(geometry);
    expect(obstacle).toMatch(reason);
    expect(dataset.fields[1].values.filter((phase) => phase >= 0).length).toBeGreaterThan(500);
  });

  test('measured curves', async () => {
    const [cold, hot, cyclic] = await Promise.all(
      ['T_020_A_1_001_022_03', 'T_300_A_1_156_032_18', 'steel_cyclic'].map((name) =>
        readMeasuredCurve(testData(`tensile/${name}.csv`)),
      ),
    );
    expect([cold, hot, cyclic].map(({ strain }) => strain.length)).toEqual([614, 415, 634]);
    const { peakStress, strainAtPeak, slope, proofStress } = curveFigures(cold);
    expect([
      peakStress.toFixed(2),
      strainAtPeak.toFixed(5),
      (slope / 1000).toFixed(1),
      proofStress.toFixed(1),
    ]).toEqual(['277.08', '0.07505', '64.4', '251.9']);
    expect(curveFigures(hot).peakStress).toBeCloseTo(64.9, 2);
    expect(cyclic.choices.measure).toBe('true');
    expect([Math.min(...cyclic.strain).toFixed(5), Math.max(...cyclic.stress).toFixed(2)]).toEqual([
      '-0.02025',
      '497.37',
    ]);
  });
});
