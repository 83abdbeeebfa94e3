import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contoursOf } from './contours';

const sample = (n, f) => Array.from({ length: n * n }, (_, at) => f(at % n, Math.floor(at / n)));

test('a disc across the corner of a periodic grid is one line with its area', () => {
  const wrapped = (x) => Math.min(x, 40 - x);
  const values = sample(40, (x, y) => 10.3 - Math.hypot(wrapped(x), wrapped(y)));
  const { lines, area } = contoursOf(values, [40, 40], 0, true);
  expect(lines).toHaveLength(1);
  expect(area / (Math.PI * 10.3 ** 2)).toBeCloseTo(1, 2);
  expect(contoursOf(values, [40, 40], 0, false).lines).toHaveLength(4);
});

test('the two sides of any level share the grid and their lines', () => {
  const noise = fc.array(fc.integer({ min: -999, max: 999 }), { minLength: 25, maxLength: 25 });
  fc.assert(
    fc.property(noise, (values) => {
      const [above, below] = [1, -1].map((sign) =>
        contoursOf(
          values.map((value) => sign * (value + 0.1)),
          [5, 5],
          0,
          true,
        ),
      );
      expect(above.area + below.area).toBeCloseTo(25, 9);
      expect(above.lines).toHaveLength(below.lines.length);
    }),
    { seed: 1 },
  );
});
