import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seededRandom } from '../numerics/random';
import { student95 } from '../numerics/statistics';
import { branchesOf } from './calibration/strain-history';
import { uncertaintyOf } from './calibration/uncertainty';
import { designSchema } from './design';
import { fitGumbel, gumbelLevel } from './extreme-values';
import { richardson } from './grid-convergence';
import { scatterBand } from './overlays';
import { samplePoints } from './sampling';
import { fitHill } from './yield-surface';

test('a Latin hypercube has one point in each stratum of each factor', () => {
  const factors = [
    { scale: 'linear', path: 'a', from: 0, to: 1 },
    { scale: 'log', path: 'b', from: 1, to: 10 },
  ];
  const property = fc.property(
    fc.integer({ min: 2, max: 40 }),
    fc.integer({ min: 1, max: 1e6 }),
    (samples, seed) => {
      const points = samplePoints(
        designSchema.parse({ kind: 'sweep', sampling: 'latin-hypercube', factors, samples, seed }),
        [],
      );
      for (const shares of [points.map(([a]) => a), points.map(([, b]) => Math.log10(b))])
        expect(shares.map((share) => Math.floor(share * samples)).sort((a, b) => a - b)).toEqual([
          ...points.keys(),
        ]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test("Student's t has its tabulated values", () => {
  expect([1, 2, 5, 30, 1e6].map(student95)).toEqual(
    [12.706, 4.303, 2.571, 2.042, 1.96].map((t) => expect.closeTo(t, 2)),
  );
});

test("Richardson's method finds order and limit on uneven grids, and declines when they do not converge", () => {
  const grids = [10, 16, 40];
  expect(
    richardson(
      grids,
      grids.map((n) => 7 - 3 * n ** -1.5),
    ),
  ).toEqual({ order: expect.closeTo(1.5, 8), limit: expect.closeTo(7, 8) });
  for (const values of [
    [1, 3, 2],
    [1, 2, 9],
    [1, 1, 1],
  ])
    expect(richardson(grids, values)).toBeUndefined();
});

test("Hill's coefficients are recovered from points on his surface, but not from too few directions", () => {
  const hill = [0.3, 0.4, 0.6, 1.2, 1.7, 1.4];
  const random = seededRandom(3);
  const points = Array.from({ length: 12 }, () => {
    const s = hill.map(() => random() - 0.5);
    const terms = [s[1] - s[2], s[2] - s[0], s[0] - s[1], ...s.slice(3).map((shear) => Math.SQRT2 * shear)];
    const size = Math.sqrt(terms.reduce((sum, term, index) => sum + hill[index] * term ** 2, 0));
    return s.map((value) => value / size);
  });
  expect(fitHill(points)).toEqual(hill.map((value) => expect.closeTo(value, 9)));
  expect(fitHill(points.map((stress) => stress.with(3, 0)))).toBeUndefined();
});

test("Gumbel's fit is unbiased, and its interval holds the true level about 95 times in 100", () => {
  const random = seededRandom(5);
  const draw = (count) => Array.from({ length: count }, () => 3 - 0.5 * Math.log(-Math.log(random())));
  expect(fitGumbel(draw(50_000))).toEqual({
    location: expect.closeTo(3, 1.7),
    scale: expect.closeTo(0.5, 1.7),
  });
  const hits = Array.from({ length: 300 }, () => gumbelLevel(draw(20), 5)).filter(
    ({ value, halfWidth }) => Math.abs(value - 5.5) < halfWidth,
  );
  expect(hits.length / 300).toBeGreaterThan(0.87);
  expect(hits.length / 300).toBeLessThan(0.99);
});

test.each([0, 0.9])(
  "a fit's interval holds the true slope about 95 times in 100 with errors correlated by %d",
  (rho) => {
    const random = seededRandom(7);
    const x = Array.from({ length: 200 }, (_, point) => point / 200 - 0.4975);
    const dot = (a, b) => a.reduce((sum, value, index) => sum + value * b[index], 0);
    const hits = Array.from({ length: 200 }).filter(() => {
      let error = 0;
      const errors = x.map(() => (error = rho * error + 0.01 * (random() - 0.5)));
      const slope = dot(x, errors) / dot(x, x);
      return (
        Math.abs(slope) <
        uncertaintyOf(
          [x],
          errors.map((value, point) => value - slope * x[point]),
        ).halfWidths[0]
      );
    });
    expect(hits.length / 200).toBeGreaterThan(0.88);
    expect(hits.length / 200).toBeLessThan(0.995);
  },
);

test('reversals are found through noise', () => {
  const strain = [0, -0.01, 0.3, 0.28, 1, 0.98, 0, -1, -0.97, -0.99, 0.5];
  expect(branchesOf(strain).map(({ from, to }) => [from, to])).toEqual([
    [0, 1],
    [1, -1],
    [-1, 0.5],
  ]);
});

test('a scatter band interpolates between rows, and ends where the shortest curve does', () => {
  const band = scatterBand([
    { x: [0, 1, 2, 3], y: [0, 1, 2, 3] },
    { x: [0, 2.5], y: [0, 7.5] },
  ]);
  expect(band).toMatchObject({
    x: [0, 1, 2],
    y: [0, 2, 4],
    high: [0, 2 + Math.SQRT2, 4 + 2 * Math.SQRT2].map((y) => expect.closeTo(y, 12)),
  });
});
