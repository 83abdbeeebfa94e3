/**
 * A wire's strength by hand, to check the solver against: Saint-Venant's stress, no drag, and sources that feel only their
 * own loops. Each loop sweeps half of its section, and comes to rest as a straight screw where the resolved stress is zero.
 */
import type { Vector3 } from '../../../declaration/outputs';
import { brent } from '../../../numerics/search';
import { dot, lengthOf, plus } from '../../../numerics/vector3';
import type { Setup } from './setup';
import type { Source } from './sources';

interface PileUp {
  /** The stress resolved at the source, over T/D³. */
  share: number;
  /** What one loop adds: at the source, and to γᵖ. */
  backStress: number;
  strain: number;
}

function pileUpOf({ position, burgers: b, plane: { normal: n } }: Source, { box, moduli }: Setup): PileUp {
  const [radius, , length] = box.high;
  // b times the resolved stress is G θ g·x, as in (18).
  const g: Vector3 = [b[2] * n[1] + b[1] * n[2], -(b[2] * n[0] + b[0] * n[2]), 0];
  const work = Math.abs(dot(g, position));
  const toNeutralLine = work / lengthOf(plus(g, n, -dot(g, n)));
  return {
    share: (16 * work) / (Math.PI * radius * lengthOf(b)),
    backStress: (moduli.shearModulus * lengthOf(b)) / (2 * Math.PI * toNeutralLine),
    strain: (4 * lengthOf(g)) / (3 * Math.PI * Math.abs(n[2]) * length),
  };
}

/** T/D³ in MPa at the first loop, and at a plastic strain given in percent. */
export function pileUpTorques(setup: Setup, plasticStrain: number): { first: number; flow: number } {
  const pileUps = setup.sources.map((source) => pileUpOf(source, setup));
  const { stress } = setup.nucleation;
  const strainAt = (torque: number): number =>
    pileUps.reduce(
      (sum, { share, backStress, strain }) =>
        sum + strain * Math.max(Math.ceil((share * torque - stress) / backStress), 0),
      0,
    );
  const first = stress / Math.max(...pileUps.map(({ share }) => share));
  return {
    first,
    flow: brent((torque) => 100 * strainAt(torque) - plasticStrain, first / 2, 100 * first, 1e-6),
  };
}
