import { expect, test } from 'vitest';
import { besselJ1 } from './bessel';

test('J₁ agrees with its integral over a whole turn on both sides of the change of method', () => {
  for (const x of [0, 0.3, -2, 11, 19.99, 20.01, 47, 300]) {
    const angles = Array.from({ length: 1000 }, (_, at) => (2 * Math.PI * at) / 1000);
    const integral = angles.reduce((sum, t) => sum + Math.cos(t - x * Math.sin(t)), 0) / 1000;
    expect(besselJ1(x)).toBeCloseTo(integral, 12);
  }
});
