import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dot } from '../numerics/vector3';
import { materialSchema } from './material';
import { DEGREE, fromBunge, inverse, rotate, toBunge } from './orientation';
import { SLIP_FAMILIES, slipSystems } from './slip-systems';

test('each slip family has its textbook count, with directions in their planes', () => {
  const counts = Object.keys(SLIP_FAMILIES).map((family) => {
    const systems = slipSystems(family, 1.6);
    for (const { normal, direction } of systems) expect(dot(normal, direction)).toBeCloseTo(0, 12);
    return systems.length;
  });
  expect(counts).toEqual([12, 6, 6, 12, 12, 24, 3, 3, 6, 12, 6]);
});

test('the hexagonal frame has x along a', () => {
  expect(slipSystems('hcp-basal', 1.6)[0].direction).toEqual([1, 0, 0]);
});

test("the inverse rotation is Bunge's matrix g", () => {
  const [a, b, c] = [30 * DEGREE, 50 * DEGREE, 70 * DEGREE];
  const sampleZ = rotate(inverse(fromBunge(a, b, c)), [0, 0, 1]);
  [Math.sin(c) * Math.sin(b), Math.cos(c) * Math.sin(b), Math.cos(b)].forEach((value, i) =>
    expect(sampleZ[i]).toBeCloseTo(value, 12),
  );
});

test('Bunge angles survive a round trip', () => {
  const angle = (max) => fc.double({ min: 0.01, max: max - 0.01, noNaN: true });
  fc.assert(
    fc.property(fc.tuple(angle(2 * Math.PI), angle(Math.PI), angle(2 * Math.PI)), (euler) =>
      toBunge(fromBunge(...euler)).forEach((value, i) => expect(value).toBeCloseTo(euler[i], 9)),
    ),
    { seed: 1 },
  );
});

test.each([
  [{ elasticity: { symmetry: 'cubic', c44: -5 } }, 'elasticity.c44', /greater than 0/],
  [{ elasticity: { symmetry: 'cubic', c12: 200_000 } }, 'elasticity.c12', /positive definite/],
  [{ lattice: 'bcc' }, 'plasticity.families.0.family', /not a slip family of the bcc/],
])('a bad material is refused at its field: %j', (change, path, message) => {
  const [issue] = materialSchema.safeParse({ kind: 'crystal', ...change }).error.issues;
  expect(issue.path.join('.')).toBe(path);
  expect(issue.message).toMatch(message);
});
