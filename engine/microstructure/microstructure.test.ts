import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DEGREE, fromAxisAngle, fromBunge, multiply, quaternionAt, rotate } from '../crystal/orientation';
import { LAUE_CLASSES, misorientation, symmetryOperators } from '../crystal/symmetry';
import { seededRandom } from '../numerics/random';
import { scratch } from '../testing/scratch';
import { buildMicrostructure } from './build';
import { fileGeometry } from './file-geometry';
import { geometrySchema } from './geometry';
import { forEachNeighbourPair } from './grains';
import { countLabels, countPhase, VOID } from './microstructure';
import { squaredDistance } from './periodic';
import { previewMicrostructure } from './preview';
import { statisticsOf } from './statistics';
import { tessellate } from './tessellate';

const generate = (geometry) =>
  buildMicrostructure(geometrySchema.parse({ source: 'voronoi', size: [32, 32, 32], ...geometry }));
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

test('symmetry', () => {
  expect(LAUE_CLASSES.map((name) => symmetryOperators(name).length / 4)).toEqual([
    1, 2, 4, 4, 8, 3, 6, 6, 12, 12, 24,
  ]);
  const a = fromBunge(0.3, 0.7, 1.1);
  const angle = (axis, degrees, symmetry) =>
    misorientation(a, multiply(a, fromAxisAngle(axis, degrees * DEGREE)), symmetry) / DEGREE;
  expect(angle([1, 1, 1], 180, 'cubic')).toBeCloseTo(60, 6);
  expect(angle([0, 0, 1], 50, 'hexagonal')).toBeCloseTo(10, 6);
});

describe('generators', () => {
  test('the fast search finds the same cells as trying every centre', () => {
    const side = fc.integer({ min: 1, max: 13 });
    const property = fc.property(
      fc.tuple(side, side, side),
      fc.tuple(side, side, side),
      fc.integer({ min: 1, max: 60 }),
      fc.boolean(),
      (size, box, count, weighted) => {
        const random = seededRandom(count);
        const centres = Array.from({ length: count }, () => [random(), random(), random()]);
        const weights = Float64Array.from(centres, () => (weighted ? 4 * random() : 0));
        const expected = new Int32Array(size[0] * size[1] * size[2]).map((_, v) => {
          const at = [v % size[0], Math.floor(v / size[0]) % size[1], Math.floor(v / size[0] / size[1])].map(
            (i, axis) => (i + 0.5) / size[axis],
          );
          const powers = centres.map((centre, index) => squaredDistance(centre, at, box) - weights[index]);
          return powers.indexOf(Math.min(...powers));
        });
        expect(tessellate(size, box, centres, weights)).toEqual(expected);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test('the test cells and the single void have their known voxel counts', async () => {
    expect([...countLabels((await generate({ size: [16, 16, 16] })).grain, 64).slice(0, 4)]).toEqual([
      111, 67, 64, 74,
    ]);
    expect(countPhase((await generate({ grains: 8, voids: 8, porosity: 0.08 })).phase, VOID)).toBe(2616);
    for (const [n, voxels] of [
      [16, 160],
      [32, 1328],
    ])
      expect(countPhase((await generate({ source: 'inclusion', size: [n, n, n] })).phase, VOID)).toBe(voxels);
  });

  const spreadOf = async (sizes, size = [32, 32, 32]) => {
    const { grain, grainCount } = await generate({ size, grains: 150, sizes });
    const logs = Array.from(
      countLabels(grain, grainCount),
      (count) => Math.log(count || 0.5) / (size[2] > 1 ? 3 : 2),
    );
    return Math.sqrt(mean(logs.map((log) => (log - mean(logs)) ** 2)));
  };

  test('Laguerre grains have the spread of sizes that was asked for, and relaxation evens sizes out', async () => {
    expect(await spreadOf({ type: 'laguerre', spread: 0 })).toBeLessThan(0.015);
    expect(Math.abs((await spreadOf({ type: 'laguerre', spread: 0.35 })) - 0.35)).toBeLessThan(0.05);
    expect(Math.abs((await spreadOf({ type: 'laguerre', spread: 0.35 }, [160, 160, 1])) - 0.35)).toBeLessThan(
      0.05,
    );
    expect(await spreadOf({ type: 'relaxed', spread: 0 })).toBeLessThan(
      0.3 * (await spreadOf({ type: 'voronoi' })),
    );
  });

  test('the aspect ratio sets the ratio of mean intercepts', async () => {
    const { size, grain } = await generate({ size: [48, 48, 48], grains: 200, aspect: [2, 1, 1] });
    const crossings = { 1: 0, 48: 0, 2304: 0 };
    forEachNeighbourPair({ size }, (a, b) => (crossings[b - a] += grain[a] !== grain[b]));
    expect(Math.abs(crossings[48] / crossings[1] - 2)).toBeLessThan(0.2);
  });

  test('a fibre has its direction and scatter', async () => {
    const tilts = async (scatter) => {
      const { orientations } = await generate({
        size: [8, 8, 8],
        grains: 500,
        texture: { type: 'fibre', crystalDirection: [1, 1, 1], sampleDirection: [1, 0, 0], scatter },
      });
      return Array.from(
        { length: 500 },
        (_, k) =>
          Math.acos(Math.min(rotate(quaternionAt(orientations, k), [1, 1, 1])[0] / Math.sqrt(3), 1)) / DEGREE,
      );
    };
    expect(Math.max(...(await tilts(0)))).toBeLessThan(1e-5);
    // Two of the turn's three components tilt the axis.
    expect(
      Math.abs(Math.sqrt(mean((await tilts(10)).map((tilt) => tilt ** 2))) - 10 * Math.sqrt(2 / 3)),
    ).toBeLessThan(0.6);
  });

  test('a measured texture is drawn by its weights', async () => {
    const path = scratch()('texture.txt');
    fs.writeFileSync(path, 'B 2\n10 20 30 3\n50 60 70 1\n');
    const { orientations } = await generate({
      size: [8, 8, 8],
      grains: 1000,
      texture: { type: 'measured', path },
    });
    const isFirst = (_, k) =>
      misorientation(
        quaternionAt(orientations, k),
        fromBunge(10 * DEGREE, 20 * DEGREE, 30 * DEGREE),
        'cubic',
      ) < 1e-6;
    expect(Math.abs(mean(Array.from({ length: 1000 }, isFirst)) - 0.75)).toBeLessThan(0.05);
  });

  test('phases and inclusions take their fractions', async () => {
    const { phases } = statisticsOf(
      await generate({ grains: 200, phaseFractions: [7, 3], inclusions: 10, inclusionFraction: 0.1 }),
    );
    [0.63, 0.27, 0.1].forEach((fraction, index) =>
      expect(Math.abs(phases[index].fraction - fraction)).toBeLessThan(0.02),
    );
  });

  test('voids inside grains touch no grain boundary', async () => {
    const dense = await generate({ grains: 8 });
    const { phase, size } = await generate({
      grains: 8,
      voids: 8,
      porosity: 0.08,
      placement: 'inside-grains',
    });
    let touching = 0;
    forEachNeighbourPair(
      { size },
      (a, b) => (touching += dense.grain[a] !== dense.grain[b] && (phase[a] === VOID || phase[b] === VOID)),
    );
    expect([touching, countPhase(phase, VOID) / phase.length]).toEqual([0, expect.closeTo(0.08, 2)]);
    await expect(
      generate({ size: [8, 8, 8], grains: 64, voids: 1, porosity: 0.2, placement: 'inside-grains' }),
    ).rejects.toThrow(/geometry.porosity: is too high/);
  });

  test("random cubic grains follow Mackenzie's distribution, and have the diameter of their mean volume", async () => {
    const {
      misorientation: { edges, counts },
      diameter,
    } = statisticsOf(
      await generate({ grains: 400, spacing: [2, 2, 2], sizes: { type: 'laguerre', spread: 0 } }),
    );
    expect(
      Math.abs(mean(counts.map((count, bin) => count * (edges[bin] + 1.25))) / mean(counts) - 40.7),
    ).toBeLessThan(1);
    expect(diameter.mean).toBeCloseTo(Math.cbrt((6 * 64 ** 3) / (400 * Math.PI)), 1);
  });
});

describe('preparation', () => {
  // Letters are orientations: a and A differ by 5°. A dot is not indexed, and x is a monoclinic phase.
  const PICTURE = ['aaAbbb', 'a.Abcb', 'aaAbbx'];
  const ANGLES = { a: 0.1, A: 0.1 + 5 * DEGREE, b: 0.6, c: 1.1, x: 2 };

  function geometryWith(...operations) {
    const path = scratch()('map.ang');
    const rows = PICTURE.flatMap((row, y) =>
      [...row].map(
        (letter, x) =>
          `${ANGLES[letter] ?? 0} 1 1 ${x} ${y} 50 ${letter === '.' ? -1 : letter === 'c' ? 0.05 : 0.9} ${letter === 'x' ? 2 : 1}`,
      ),
    );
    fs.writeFileSync(
      path,
      ['# MaterialName Ni', '# Symmetry 43', '# MaterialName Oxide', '# Symmetry 20', ...rows].join('\n'),
    );
    return fileGeometry(path, { operations });
  }
  const remove = { type: 'remove-phase', name: 'Oxide' };
  const picture = ({ grain, size }) =>
    [...grain]
      .map((number, v) => (number < 0 ? '_' : number) + ((v + 1) % size[0] ? '' : ' '))
      .join('')
      .trim();

  test.each([
    [[], '000111 000121 000111'],
    [[{ type: 'void-unindexed' }], '000111 0_0121 00011_'],
    [[{ type: 'reconstruct-grains', threshold: 2 }], '001222 001232 001222'],
    [[{ type: 'merge-small-grains', minVoxels: 2 }], '000111 000111 000111'],
    [[{ type: 'discard-points', below: 0.1 }, { type: 'void-unindexed' }], '000111 0_01_1 00011_'],
    [[{ type: 'crop', start: [3, 0, 0], size: [2, 2, 1] }], '00 01'],
    [[{ type: 'fill-unindexed' }, { type: 'resample', size: [2, 1, 1] }], '01'],
    [
      [
        { type: 'crop', start: [2, 0, 0], size: [2, 1, 1] },
        { type: 'extrude', layers: 2 },
        { type: 'buffer', layers: 1 },
      ],
      '01 01 __',
    ],
  ])('%j', async (operations, expected) => {
    let admitted;
    const structure = await buildMicrostructure(geometryWith(remove, ...operations), {
      admit: (size) => (admitted = size),
    });
    expect([picture(structure), admitted]).toEqual([expected, structure.size]);
  });

  test('resampling keeps the physical size', async () => {
    expect(
      (await buildMicrostructure(geometryWith(remove, { type: 'resample', size: [2, 6, 1] }))).spacing,
    ).toEqual([3, 0.5, 1]);
  });

  test('the preview keeps the original, and says what stands in the way', async () => {
    const { original, dataset, frame, obstacle } = await previewMicrostructure(geometryWith(remove));
    expect([original.fields[1].values[7], dataset.fields[1].values[7], obstacle]).toEqual([-2, 0, undefined]);
    expect(dataset.fields.map(({ output }) => output.name)).toEqual([
      'orientation',
      'phase',
      'grain',
      'image_quality',
      'confidence_index',
    ]);
    expect(frame).toEqual({
      preset: 'edax-2',
      statedByFile: false,
      axes: [
        [0, -1, 0],
        [-1, 0, 0],
        [0, 0, -1],
      ],
    });
    expect((await previewMicrostructure(geometryWith())).obstacle).toMatch('Oxide is monoclinic');
    expect((await previewMicrostructure(geometryWith({ type: 'crop' }))).obstacle).toMatch(
      'geometry.operations.0.size: reaches outside',
    );
  });
});
