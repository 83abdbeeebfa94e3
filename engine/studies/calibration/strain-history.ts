/** The load path that repeats a measured strain history. */
import type { Segment } from '../../loading/load-path';
import type { CurveDesign } from '../design';

/** A turn of the strain by less than this share of its whole range is taken for noise. */
const LEAST_REVERSAL = 0.05;
/** The curve bends just after each reversal, so a branch is four ramps that double in length. */
const RAMPS = [1, 2, 4, 8].map((length) => length / 15);

export interface Branch {
  /** Rows of the measured curve; `last` is the reversal. */
  first: number;
  last: number;
  from: number;
  to: number;
}

/** The stretches between reversals. The first starts from zero strain. */
export function branchesOf(strain: number[]): Branch[] {
  const range = strain.reduce((a, b) => Math.max(a, b), 0) - strain.reduce((a, b) => Math.min(a, b), 0);
  const branches: Branch[] = [];
  let [first, from, sense, extreme] = [0, 0, 0, 0];
  strain.forEach((value, row) => {
    if (sense === 0) {
      if (Math.abs(value) > LEAST_REVERSAL * range) [sense, extreme] = [Math.sign(value), row];
    } else if (sense * (value - strain[extreme]) >= 0) extreme = row;
    else if (sense * (strain[extreme] - value) > LEAST_REVERSAL * range) {
      branches.push({ first, last: extreme, from, to: strain[extreme] });
      [first, from, sense, extreme] = [extreme + 1, strain[extreme], -sense, row];
    }
  });
  return sense === 0 ? [] : [...branches, { first, last: extreme, from, to: strain[extreme] }];
}

export function segmentsOf(
  branches: Branch[],
  curve: Pick<CurveDesign, 'axis' | 'strainRate' | 'steps'>,
): Segment[] {
  const { axis, strainRate } = curve;
  const steps = Math.ceil(curve.steps / RAMPS.length);
  return branches.flatMap(({ from, to }) =>
    RAMPS.map((share): Segment => ({
      type: 'ramp',
      mode: 'uniaxial',
      axis,
      strainRate,
      strain: share * (to - from),
      steps,
    })),
  );
}
