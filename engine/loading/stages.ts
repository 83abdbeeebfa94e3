/** Expands a load path into stages: stretches of equal steps under one kind of control. */
import { TENSOR_COMPONENTS } from '../declaration/outputs';
import type { Components, LoadPath, Segment } from './load-path';

export type Control =
  /**
   * A `null` rate leaves the component to its stress, or keeps the stress if that is `null` too. A `gradual` stress
   * is reached at the end of the stage; any other holds from its first step.
   */
  | { kind: 'components'; rate: Components; stress: Components; nominal?: boolean; gradual?: boolean }
  /** The mean stress is parallel to `direction` (11, 22, 33, 23, 13, 12), and direction : Ė = rate. */
  | { kind: 'stress-direction'; direction: number[]; rate: number };

export interface Stage {
  control: Control;
  duration: number;
  steps: number;
  /** Counts cycles from 1 along the whole path; 0 outside cycles. */
  cycle: number;
}

type Test = Extract<Segment, { type: 'ramp' | 'cycle' }>;

/** Row and column of the components 11, 22, 33, 23, 13, 12. */
export const TENSOR_INDICES = TENSOR_COMPONENTS.map((name) => [Number(name[0]) - 1, Number(name[1]) - 1]);

function filled(value: (i: number, j: number) => number | null): Components {
  return [0, 1, 2].map((i) => [0, 1, 2].map((j) => value(i, j))) as Components;
}

/** Prescribes the given rates, and zero stress wherever `rate` gives `null`. */
function prescribe(rate: (i: number, j: number) => number | null): Control {
  const stress = filled((i, j) => (rate(i, j) === null ? 0 : null));
  return { kind: 'components', rate: filled(rate), stress };
}

export function testControl(
  test: Pick<Test, 'mode' | 'axis' | 'secondAxis' | 'strainRate'>,
  sign: number,
): Control {
  const rate = sign * test.strainRate;
  const a = 'xyz'.indexOf(test.axis);
  const b = test.secondAxis ? 'xyz'.indexOf(test.secondAxis) : (a + 1) % 3;
  switch (test.mode) {
    case 'uniaxial':
      return prescribe((i, j) => (i === a && j === a ? rate : null));
    case 'equibiaxial':
      return prescribe((i, j) => (i === j && (i === a || i === b) ? rate : null));
    case 'pure-shear':
      return prescribe((i, j) => ((i === a && j === b) || (i === b && j === a) ? rate / 2 : null));
    case 'simple-shear':
      return prescribe((i, j) => (i === a && j === b ? rate : 0));
    case 'plane-strain':
      return prescribe((i, j) => (i === j && i === a ? rate : i === j && i === b ? -rate : 0));
    case 'axisymmetric':
      return prescribe((i, j) => (i !== j ? 0 : i === a ? rate : -rate / 2));
    case 'hydrostatic':
      return { kind: 'stress-direction', direction: [1, 1, 1, 0, 0, 0], rate: 3 * rate };
  }
}

function holdControl(keep: 'strain' | 'stress', previous: Control | undefined): Control {
  const kept = filled(() => null);
  if (keep === 'stress' || !previous) return { kind: 'components', rate: kept, stress: kept };
  if (previous.kind === 'stress-direction') return { ...previous, rate: 0 };
  // After a creep hold no strain is prescribed, so all of them are frozen.
  const anyStrain = previous.rate.flat().some((rate) => rate !== null);
  const rate = filled((i, j) => (anyStrain && previous.rate[i][j] === null ? null : 0));
  return { ...previous, rate, gradual: false };
}

export function expandStages({ segments }: LoadPath): Stage[] {
  const stages: Stage[] = [];
  let cycles = 0;
  const add = (control: Control, duration: number, steps: number, cycle = 0): void => {
    stages.push({ control, duration, steps, cycle });
  };
  const addRamp = (test: Test, strain: number, steps: number, cycle = 0): void =>
    add(testControl(test, Math.sign(strain)), Math.abs(strain) / test.strainRate, steps, cycle);

  for (const segment of segments) {
    if (segment.type === 'ramp') addRamp(segment, segment.strain, segment.steps);
    else if (segment.type === 'hold')
      add(holdControl(segment.keep, stages.at(-1)?.control), segment.duration, segment.steps);
    else if (segment.type === 'mixed') {
      const { rate, stress, measure } = segment;
      add(
        { kind: 'components', rate, stress, nominal: measure === 'nominal', gradual: true },
        segment.duration,
        segment.steps,
      );
    } else if (segment.type === 'stress-direction') {
      const { direction, rate } = segment;
      add({ kind: 'stress-direction', direction, rate }, segment.duration, segment.steps);
    } else {
      for (let cycle = 0; cycle < segment.cycles; cycle++) {
        cycles++;
        addRamp(segment, segment.strainRange, segment.stepsPerReversal, cycles);
        addRamp(segment, -segment.strainRange, segment.stepsPerReversal, cycles);
      }
    }
  }
  return stages;
}

/** The prescribed strain rates 11, 22, 33, 23, 13, 12; `null` where the material decides. */
export function strainRates(control: Control): (number | null)[] {
  if (control.kind === 'stress-direction') return TENSOR_INDICES.map(() => null);
  return TENSOR_INDICES.map(([i, j]) => {
    const [upper, lower] = [control.rate[i][j], control.rate[j][i]];
    return upper === null || lower === null ? null : (upper + lower) / 2;
  });
}
