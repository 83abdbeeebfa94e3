/** Two viscoplastic elements of unit length in series. The state is (εp, g) of each, and the middle node the unknown. */
import { SolverError } from '../../../errors';
import { Gmres, plainVectors } from '../../../numerics/krylov';
import { maxNorm } from '../../../numerics/search';
import { Daubechies } from './daubechies';
import { waveOf, type Cycle, type CyclicProblem, type Jump } from './problem';
import type { BarSpecimen, Parameters } from './schema';

const MAX_ITERATIONS = 30;
/** A slip below e to this power, times ȧ Δt, is skipped. */
const NEGLIGIBLE_LOG_RATE = -25;

/** One element through one cycle, with the sensitivities of each step. */
class Element {
  readonly stresses: Float64Array;
  /** ∂Δεp/∂(ε − εp) and ∂Δεp/∂g at the start of each step, and the hardening per unit Δεp. */
  private readonly slopes: Float64Array;
  private readonly threshold: number;
  /** Of the last `slip`. */
  byStrain = 0;
  byResistance = 0;

  constructor(
    private readonly law: BarSpecimen,
    private readonly step: number,
    samples: number,
  ) {
    this.stresses = new Float64Array(samples);
    this.slopes = new Float64Array(3 * samples);
    this.threshold = Math.exp(NEGLIGIBLE_LOG_RATE * law.rateSensitivity);
  }

  /** Backward Euler, solved for ln|Δεp|, in which the equation is convex and Newton's method cannot overshoot. */
  slip(elastic: number, resistance: number): number {
    const { youngsModulus: young, rateSensitivity: m, hardening, referenceRate } = this.law;
    const trial = young * Math.abs(elastic),
      scale = referenceRate * this.step;
    this.byStrain = this.byResistance = 0;
    if (!(trial > this.threshold * resistance)) return 0;
    let logarithm = Math.min(Math.log(trial / resistance) / m, Math.log(Math.abs(elastic) / scale));
    for (let iteration = 0; ; iteration++) {
      const slip = scale * Math.exp(logarithm),
        ratio = Math.exp(m * logarithm);
      const flow = (resistance + hardening * slip) * ratio,
        slope = (young + hardening * ratio) * slip + m * flow;
      const change = (young * slip + flow - trial) / slope;
      logarithm -= change;
      if (Math.abs(change) > 1e-6 && iteration < 200) continue;
      this.byStrain = (young * slip) / slope;
      this.byResistance = (-Math.sign(elastic) * ratio * slip) / slope;
      return Math.sign(elastic) * slip * (1 - change);
    }
  }

  /** Returns Φ(y). */
  sweep([plastic, resistance]: ArrayLike<number> & Iterable<number>, strains: Float64Array): number[] {
    const { youngsModulus, hardening } = this.law;
    for (let sample = 0; sample < strains.length; sample++) {
      const slip = this.slip(strains[sample] - plastic, resistance);
      plastic += slip;
      resistance += hardening * Math.abs(slip);
      this.stresses[sample] = youngsModulus * (strains[sample] - plastic);
      this.slopes[3 * sample] = this.byStrain;
      this.slopes[3 * sample + 1] = this.byResistance;
      this.slopes[3 * sample + 2] = hardening * Math.sign(slip);
    }
    return [plastic, resistance];
  }

  /** Carries changes of y and of the strains, times `sign`, through the last sweep. Adds `sign` δσ to `stresses`. */
  perturb(
    plastic: number,
    resistance: number,
    sign = 0,
    strains = this.stresses,
    stresses?: Float64Array,
  ): number[] {
    const { slopes } = this;
    for (let sample = 0; sample < strains.length; sample++) {
      const slip =
        slopes[3 * sample] * (sign * strains[sample] - plastic) + slopes[3 * sample + 1] * resistance;
      plastic += slip;
      resistance += slopes[3 * sample + 2] * slip;
      if (stresses) stresses[sample] += sign * this.law.youngsModulus * (sign * strains[sample] - plastic);
    }
    return [plastic, resistance];
  }

  /** The solver of ((a₁ + ΔN) I − ΔN ∂Φ/∂y) x = b at the last sweep (75). */
  jumpSolver({ weight, cycles }: Jump): (b: number[]) => number[] {
    const [[a, c], [b, d]] = [this.perturb(1, 0), this.perturb(0, 1)].map((column, j) =>
      column.map((value, i) => (i === j ? weight + cycles : 0) - cycles * value),
    );
    return ([x, y]) => [(d * x - b * y) / (a * d - b * c), (a * y - c * x) / (a * d - b * c)];
  }
}

export class Bar implements CyclicProblem {
  readonly transform: Daubechies;
  readonly scales: Float64Array;
  sweeps = 0;
  private readonly elements: Element[];
  /** The displacement of the end at each sample. */
  private readonly ends: Float64Array;
  private readonly gmres: Gmres;
  private readonly tolerance: number;

  constructor(
    private readonly specimen: BarSpecimen,
    { cycle, solver }: Parameters,
  ) {
    const { samples } = cycle;
    const wave = waveOf(cycle);
    this.transform = new Daubechies(samples, 1);
    this.elements = [0, 1].map(() => new Element(specimen, cycle.period / samples, samples));
    this.ends = new Float64Array(samples).map(
      (_, sample) => 2 * specimen.strain * wave((sample + 1) / samples),
    );
    const strain = Math.abs(specimen.strain * cycle.amplitude) || maxNorm(this.ends) || 1;
    this.scales = Float64Array.of(strain, specimen.firstResistance, strain, specimen.secondResistance);
    this.gmres = new Gmres(plainVectors(samples), samples);
    this.tolerance = solver.tolerance * specimen.youngsModulus * strain;
  }

  initialState(): Float64Array {
    return Float64Array.of(0, this.specimen.firstResistance, 0, this.specimen.secondResistance);
  }

  *integrate(state: Float64Array): Generator<void, { end: Float64Array; history: Float64Array }> {
    const { ends, specimen } = this;
    const [first, second] = this.elements;
    const history = new Float64Array(ends.length);
    let [plastic1, resistance1, plastic2, resistance2] = state;
    let [slip1, slip2] = [0, 0];
    for (let sample = 0; sample < ends.length; sample++) {
      // Equal stresses mean equal elastic strains. The last step's slips are the first guess.
      let middle = (ends[sample] + plastic1 + slip1 - plastic2 - slip2) / 2;
      for (let iteration = 0; ; iteration++) {
        slip1 = first.slip(middle - plastic1, resistance1);
        slip2 = second.slip(ends[sample] - middle - plastic2, resistance2);
        const gap = 2 * middle - ends[sample] - plastic1 - slip1 + plastic2 + slip2;
        if (specimen.youngsModulus * Math.abs(gap) < 1e-2 * this.tolerance) break;
        if (iteration > 1e5) throw new SolverError('The bar found no equilibrium.');
        // The elastic stiffness always converges, if slowly.
        middle -= gap / (iteration < 20 ? 2 - first.byStrain - second.byStrain : 2);
      }
      history[sample] = middle;
      plastic1 += slip1;
      plastic2 += slip2;
      resistance1 += specimen.hardening * Math.abs(slip1);
      resistance2 += specimen.hardening * Math.abs(slip2);
    }
    this.sweeps++;
    yield;
    return { end: Float64Array.of(plastic1, resistance1, plastic2, resistance2), history };
  }

  /** Newton's method with the consistent Jacobian, which GMRES applies without forming it. */
  *solve(
    jump: Jump,
    { state, coefficients }: Cycle,
    evolving: Uint8Array,
    adding: boolean,
  ): Generator<void, boolean> {
    const { transform, elements } = this;
    const [strains, stresses, change] = [0, 1, 2].map(() => new Float64Array(evolving.length));
    const evaluate = (): Float64Array | undefined => {
      const histories = this.strainsOf(coefficients);
      if (!histories.every((history, index) => this.solveElement(index, jump, state, history)))
        return undefined;
      return transform.forward(
        stresses.map((_, sample) => elements[1].stresses[sample] - elements[0].stresses[sample]),
      );
    };
    const restricted = (residual: Float64Array): Float64Array =>
      residual.map((value, at) => value * evolving[at]);
    let residual = evaluate();
    for (let iteration = 0; residual && iteration < MAX_ITERATIONS; iteration++) {
      if (adding && maxNorm(restricted(residual)) <= this.tolerance)
        residual.forEach((value, at) => (evolving[at] |= +(Math.abs(value) > this.tolerance)));
      const right = restricted(residual);
      if (maxNorm(right) <= this.tolerance) return true;
      const solvers = elements.map((element) => element.jumpSolver(jump));
      const multiply = (x: Float64Array, y: Float64Array): void => {
        transform.inverse(x, strains);
        stresses.fill(0);
        elements.forEach((element, index) => {
          const [plastic, resistance] = solvers[index](
            element.perturb(0, 0, 1 - 2 * index, strains).map((value) => jump.cycles * value),
          );
          element.perturb(plastic, resistance, 1 - 2 * index, strains, stresses);
        });
        transform.forward(stresses, y);
        for (let at = 0; at < y.length; at++) y[at] *= evolving[at];
      };
      this.gmres.solve(multiply, (b, x) => x.set(b), right, change, 1e-3, evolving.length);
      const [from, start, size] = [coefficients.slice(), state.slice(), Math.hypot(...right)];
      for (let share = 1; share > 0.01; share /= 2) {
        state.set(start);
        for (let at = 0; at < from.length; at++) coefficients[at] = from[at] + share * change[at];
        residual = evaluate();
        if (residual && Math.hypot(...restricted(residual)) < size) break;
      }
    }
    yield;
    return false;
  }

  normalise(): void {
    // Any combination of states is a state.
  }

  forceError(error: Float64Array): number {
    return Math.max(Math.abs(error[0]), Math.abs(error[2]));
  }

  measure(state: Float64Array, [middle]: Float64Array): Record<string, number> {
    return {
      plastic_strain_1: state[0],
      resistance_1: state[1],
      plastic_strain_2: state[2],
      resistance_2: state[3],
      middle_displacement: middle,
    };
  }

  rebuild({ state, coefficients }: Cycle): number[][] {
    const strains = this.strainsOf(coefficients);
    const [first, second] = this.elements.map(
      (element, index) => (element.sweep(state.subarray(2 * index), strains[index]), element.stresses),
    );
    const plastic = (strain: number, stress: number): number => strain - stress / this.specimen.youngsModulus;
    return Array.from(this.ends, (end, at) => [
      end / 2,
      first[at],
      plastic(strains[0][at], first[at]),
      plastic(strains[1][at], second[at]),
    ]);
  }

  private strainsOf(coefficients: Float64Array): Float64Array[] {
    const middle = this.transform.inverse(coefficients);
    return [middle, middle.map((value, sample) => this.ends[sample] - value)];
  }

  /** The jump equation of one element, for a given history of its strain. */
  private solveElement(index: number, jump: Jump, state: Float64Array, strains: Float64Array): boolean {
    const element = this.elements[index];
    const own = state.subarray(2 * index, 2 * index + 2);
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      this.sweeps += 0.5;
      const residual = element
        .sweep(own, strains)
        .map((end, i) => jump.history[2 * index + i] + jump.cycles * (end - own[i]) - jump.weight * own[i]);
      const [plastic, resistance] = element.jumpSolver(jump)(residual);
      if (this.specimen.youngsModulus * Math.abs(plastic) + Math.abs(resistance) < 0.02 * this.tolerance)
        return true;
      own[0] += plastic;
      own[1] += resistance;
      if (!(own[1] > 0)) return false;
    }
    return false;
  }
}
