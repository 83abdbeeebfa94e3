/** Integrates the analytical law along a load path: Σ̇ = C̃:(Ė − Ėᵛᵖ), under mixed control. */
import { isotropicStiffness } from '../../../crystal/elasticity';
import { fromMandel, toMandel, zeroTensor, type Tensor } from '../../../crystal/tensor';
import { MeanLoad } from '../../../loading/mean-load';
import type { Stage } from '../../../loading/stages';
import { addScaled, apply, matrixOf } from '../../../numerics/matrix';
import { bogackiShampine } from '../../../numerics/runge-kutta';
import type { GaugeLaw } from './gauge-law';

const TOLERANCE = 1e-5;
/** Errors in a stress below 1 MPa, or in a strain below 10⁻⁵, are judged against these. */
const FLOORS = [...zeroTensor().fill(1), ...zeroTensor().fill(1e-5)];

export type PathState = {
  stage: number;
  stepInStage: number;
  time: number;
  stress: Tensor;
  strain: Tensor;
  stageStartStress: Tensor;
  /** The next Runge–Kutta step. */
  substep: number;
};

export function startOfPath([first]: Stage[]): PathState {
  const zero = zeroTensor();
  return {
    stage: 0,
    stepInStage: 0,
    time: 0,
    stress: zero,
    strain: zero,
    stageStartStress: zero,
    substep: first.duration / first.steps,
  };
}

/** The state after one more requested step. */
export function advancePath(law: GaugeLaw, stages: Stage[], state: PathState): PathState {
  const { control, duration, steps } = stages[state.stage];
  const timeStep = duration / steps;
  const { stageStartStress, stepInStage } = state;
  const request = { control, timeStep, progress: (stepInStage + 1) / steps, stageStartStress };
  const stiffness = isotropicStiffness(law.elasticity);
  const response = new MeanLoad({ ...request, velocityGradient: matrixOf(3, () => 0) }).respondThrough(
    stiffness,
  );
  const hooke = (strain: Tensor): Tensor => fromMandel(apply(stiffness, toMandel(strain)));
  const elasticRate = response.strain(state.stress).map((value) => value / timeStep);

  const rate = (y: number[]): number[] => {
    const flow = law.flowRate(y.slice(0, 6));
    const strainRate = addScaled(elasticRate, -1, response.change(hooke(flow)));
    return [...hooke(addScaled(strainRate, -1, flow)), ...strainRate];
  };
  const settings = { tolerance: TOLERANCE, floors: FLOORS, step: state.substep };
  const { y, step } = bogackiShampine(rate, [...state.stress, ...state.strain], timeStep, settings);
  const next = {
    ...state,
    time: state.time + timeStep,
    stress: y.slice(0, 6),
    strain: y.slice(6),
    substep: step,
  };
  if (stepInStage + 1 < steps) return { ...next, stepInStage: stepInStage + 1 };
  return { ...next, stage: state.stage + 1, stepInStage: 0, stageStartStress: next.stress };
}

/** The largest magnitude that a stress component reaches along the whole path. */
export function peakStress(law: GaugeLaw, stages: Stage[], component: number): number {
  let peak = 0;
  for (let state = startOfPath(stages); state.stage < stages.length;) {
    state = advancePath(law, stages, state);
    peak = Math.max(peak, Math.abs(state.stress[component]));
  }
  return peak;
}
