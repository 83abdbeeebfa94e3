import { expect, test } from 'vitest';
import { quaternionAt, rotate } from '../crystal/orientation';
import { grainsOfLattice } from './plane-grains';

/** Stripes along y, with noise, a row of stray angles at each boundary, and a drop of liquid. */
function stripes(lattice, angles) {
  const value = (x, y) =>
    x > 3 && x < 9 && y < 6 ? NaN : x % 40 < 2 ? 7 * y : angles[Math.floor(x / 40)] + 0.4 * Math.sin(x * y);
  const size = [40 * angles.length, 40];
  return {
    lattice,
    size,
    box: size.map((cells) => cells / 2),
    angles: Array.from({ length: size[0] * 40 }, (_, cell) =>
      value(cell % size[0], Math.floor(cell / size[0])),
    ),
  };
}

test.each([
  ['triangular', [1, 1, 1].map((c) => c / Math.sqrt(3))],
  ['square', [0, 0, 1]],
])(
  'a %s lattice gives grains with their plane along z and ⟨110⟩ along the rows of atoms',
  (lattice, normal) => {
    const angles = [0, 5, -20];
    const { structure } = grainsOfLattice(stripes(lattice, angles));
    expect(structure).toMatchObject({ size: [60, 20, 1], grainCount: 3 });
    angles.forEach((angle, stripe) => {
      const orientation = quaternionAt(structure.orientations, structure.grain[20 * stripe + 10]);
      const [x, y] = rotate(orientation, [1, -1, 0]);
      expect((Math.atan2(y, x) * 180) / Math.PI).toBeCloseTo(angle, 0);
      expect(rotate(orientation, normal)[2]).toBeCloseTo(1, 12);
    });
    expect(Math.min(...structure.grain)).toBe(0);
  },
);

test('a grain that straddles the end of the range of angles is one grain', () => {
  const angles = Array.from({ length: 400 }, (_, cell) => (cell % 3 ? 29.8 : -29.8));
  expect(
    grainsOfLattice({ lattice: 'triangular', size: [20, 20], box: [20, 20], angles }).structure.grainCount,
  ).toBe(1);
});

test('a box that is mostly liquid is refused', () => {
  expect(() => grainsOfLattice(stripes('square', [0, NaN]))).toThrow(/% of the box is still liquid/);
});
