/** The stress that holds a shear ring in balance, and the core width with which a coarse ring has the true one. */
import { ThreadPool } from '../../../compute/thread-pool';
import { once } from '../../../declaration/check';
import { brent } from '../../../numerics/search';
import { mean } from '../../../numerics/statistics';
import type { IsotropicModuli } from '../ddd-core/stiffness';
import { planeOf, ring } from './loop';
import { Motion, type SelfForce } from './motion';
import { MODULE, MonopoleSums } from './sums';

export interface Ring extends IsotropicModuli {
  burgersLength: number;
  radius: number;
  monopoles: number;
}

const sharedHeap = once(() => new ThreadPool(1).createHeap(MODULE));

/** (20) for each monopole, from the edge point on. */
export function selfStresses(shape: Ring, width: number, selfForce: SelfForce = 'energy'): number[] {
  const { burgersLength, radius, monopoles } = shape;
  const free = sharedHeap().scope();
  const sums = new MonopoleSums(sharedHeap(), shape, width);
  const loop = ring(planeOf([0, 0, 0], [0, 0, 1], [1, 0, 0]), [0, 0, 0], radius, monopoles, [
    burgersLength,
    0,
    0,
  ]);
  const [{ forces }] = new Motion(sums, 1, selfForce).rates(
    [loop],
    (points) => new Float64Array(2 * points.length),
  );
  free();
  return forces.map((force) => -force / burgersLength);
}

/** The mean self-stress of a finely resolved ring whose core has the width `width`. */
export function resolvedSelfStress(
  { shearModulus, poissonRatio: nu, burgersLength, radius }: Ring,
  width: number,
): number {
  return (
    (shearModulus * burgersLength * (2 - nu) * (Math.log(radius / width) + 0.162)) /
    (8 * Math.PI * (1 - nu) * radius)
  );
}

/** The width that gives the ring's few monopoles the mean self-stress of the resolved ring. NaN if none does. */
export function calibratedWidth(shape: Ring, trueWidth: number): number {
  const wanted = resolvedSelfStress(shape, trueWidth);
  const excess = (logarithm: number): number => mean(selfStresses(shape, Math.exp(logarithm))) - wanted;
  return Math.exp(brent(excess, Math.log(trueWidth / 4), Math.log(shape.radius), 1e-9));
}
