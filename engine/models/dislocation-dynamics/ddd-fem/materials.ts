/** Elastic constants in the sample's axes. */
import { principalModuli, stiffness } from '../../../crystal/elasticity';
import type { Elasticity } from '../../../crystal/material';
import { DEGREE, fromBunge, inverse, rotate, type Quaternion } from '../../../crystal/orientation';
import { symmetricProduct, toMandel } from '../../../crystal/tensor';
import type { Vector3 } from '../../../declaration/outputs';
import { apply, inner } from '../../../numerics/matrix';
import { AXES } from '../../../numerics/vector3';

export interface Material {
  /** c_ijkl at 27 i + 9 j + 3 k + l. */
  moduli: number[];
  orientation: Quaternion;
  /** The stiffest of its shear moduli. */
  shear: number;
  /** A low estimate of Im p, which sets how slowly a wave can decay with depth. */
  slowestDecay: number;
}

export function materialOf(elasticity: Elasticity, [phi1, Phi, phi2]: Vector3): Material {
  const orientation = fromBunge(DEGREE * phi1, DEGREE * Phi, DEGREE * phi2);
  const mandel = stiffness(elasticity);
  const axes = AXES.map((axis) => rotate(inverse(orientation), axis));
  const dyads = axes.flatMap((a) => axes.map((b) => toMandel(symmetricProduct(a, b))));
  const { bulk, shear } = principalModuli(mandel);
  const [softest, stiffest] = [Math.min(...shear), Math.max(...shear)];
  return {
    moduli: dyads.flatMap((a) => dyads.map((b) => inner(a, apply(mandel, b)))),
    orientation,
    shear: stiffest,
    slowestDecay: 1.2 * Math.sqrt(softest / (bulk + (4 * stiffest) / 3)),
  };
}
