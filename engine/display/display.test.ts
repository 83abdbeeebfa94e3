import { expect, test } from 'vitest';
import { DEGREE, fromAxisAngle, fromBunge } from '../crystal/orientation';
import { directionVector } from '../crystal/slip-systems';
import { csvLines } from '../formats/csv-writer';
import { seededRandom } from '../numerics/random';
import { colourTable } from './colour-maps';
import { colourField } from './field-colours';
import { directionColour, ipfColour } from './inverse-pole-figure';
import { measureField } from './measures';
import { poleDensity, poleFamilies, samplePoles } from './pole-figure';
import { decimate, slice } from './slices';
import { bulkRange, niceRange, niceTicks } from './ticks';

test.each(['viridis', 'inferno', 'grey'])('lightness rises evenly along %s', (map) => {
  const linear = (channel) => (channel <= 10 ? channel / 3294 : ((channel / 255 + 0.055) / 1.055) ** 2.4);
  const lightness = colourTable(map).map(([r, g, b]) => {
    const y = 0.2126 * linear(r) + 0.7152 * linear(g) + 0.0722 * linear(b);
    return y > 0.008856 ? 116 * Math.cbrt(y) - 16 : 903.3 * y;
  });
  // The maps are even in CAM02-UCS; CIELAB agrees only roughly, most of all near black.
  const rises = [1, 2, 3, 4, 5].map((fifth) => lightness[51 * fifth] - lightness[51 * (fifth - 1)]);
  expect(Math.min(...rises)).toBeGreaterThan(0.7 * Math.max(...rises));
});

test.each([
  ['cubic', [0, -1, 0], [255, 0, 0]],
  ['cubic', [1, -1, 0], [0, 255, 0]],
  ['cubic', [-1, 1, 1], [0, 0, 255]],
  ['hexagonal', [0, 0, 0, -1], [255, 0, 0]],
  ['hexagonal', [1, 1, -2, 0], [0, 255, 0]],
  ['hexagonal', [0, -1, 1, 0], [0, 0, 255]],
  ['trigonal', [0, 0, 1], [150, 150, 150]],
])('the %s direction %j has the colour %j', (symmetry, indices, colour) => {
  expect(directionColour(directionVector(indices, 1.6), symmetry)).toEqual(colour);
});

test('the brass orientation has ⟨110⟩ along z and ⟨111⟩ along y', () => {
  const brass = fromBunge(Math.atan(Math.SQRT1_2), 45 * DEGREE, 0);
  expect([ipfColour(brass, [0, 0, 1], 'cubic'), ipfColour(brass, [0, 1, 0], 'cubic')]).toEqual([
    [0, 255, 0],
    [0, 0, 255],
  ]);
});

test('measures of pure shear', () => {
  const measure = (unit, name) =>
    measureField({ kind: 'tensor', unit }, Float32Array.of(5, 5, 5, 0, 0, 3), name)[0];
  expect(measure('MPa')).toBeCloseTo(3 * Math.sqrt(3), 5);
  expect(measure('')).toBeCloseTo(6 / Math.sqrt(3), 5);
  expect(['12', 'mean', 'max-principal', 'min-principal'].map((name) => measure('MPa', name))).toEqual([
    3, 5, 8, 2,
  ]);
});

test('slices and decimation pick the right cells, and voids stay clear', () => {
  const values = Int32Array.from({ length: 24 }, (_, cell) => cell - 1);
  const dataset = {
    domain: { size: [4, 3, 2], spacing: [1, 1, 1] },
    fields: [{ output: { name: 'n', kind: 'label' }, values }],
  };
  expect([...slice(dataset, 0, 2).fields[0].values]).toEqual([1, 5, 9, 13, 17, 21]);
  expect(decimate(dataset, 4).dataset).toMatchObject({
    domain: { spacing: [2, 1.5, 2] },
    fields: [{ values: Int32Array.of(-1, 1, 7, 9) }],
  });
  const { pixels } = colourField(dataset, 'n');
  expect([pixels[3], pixels[7]]).toEqual([0, 255]);
});

test('pole density averages one, and peaks where the pole points', () => {
  const random = seededRandom(1);
  const orientations = Array.from({ length: 50 }, () =>
    fromBunge(6 * random(), 3 * random(), 6 * random()),
  ).flat();
  const inside = poleDensity(samplePoles(orientations, poleFamilies('cubic')[2])).filter(
    (value) => value >= 0,
  );
  expect(inside.reduce((sum, value) => sum + value) / inside.length).toBeCloseTo(1, 1);

  const tilted = poleDensity(
    samplePoles(fromAxisAngle([0, 1, 0], 60 * DEGREE), poleFamilies('hexagonal')[0]),
    65,
  );
  const peak = tilted.indexOf(Math.max(...tilted.filter((value) => value >= 0)));
  expect([peak % 65, Math.floor(peak / 65)]).toEqual([Math.round(32 + 32.5 * Math.SQRT1_2), 32]);
});

test('ticks are round', () => {
  expect(niceTicks([-0.03, 0.32])).toEqual([0, 0.1, 0.2, 0.3]);
  expect(niceRange([0, 79.3])).toEqual([0, 80]);
  expect(niceRange([0, 0])).toEqual([-1, 1]);
});

test('text in a CSV file cannot become a formula', () => {
  expect(csvLines([['=1+1', 'a,"b"', -1.5]])).toBe(`'=1+1,"a,""b""",-1.5\n`);
});

test('the bulk range leaves out a singular field’s peaks and its voids', () => {
  const values = Float32Array.from({ length: 1001 }, (_, at) => at % 10);
  values.set([1e6, -1e6, NaN]);
  expect(bulkRange(values)).toEqual([0, 9]);
});
