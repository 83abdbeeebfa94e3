/** A finite-strain polycrystal under a cyclic load. The state is that of all its quadrature points. */
import type { Heap } from '../../../compute/heap';
import { cornerAreas } from '../../../fem/conditions';
import { AndersonMixer } from '../../../numerics/anderson';
import { determinant3, inner, invert, matrixOf, product } from '../../../numerics/matrix';
import { maxNorm } from '../../../numerics/search';
import type { Body } from '../cpfe-core/body';
import { MICRONEWTONS_PER_MILLINEWTON, type Boundary } from '../cpfe-core/boundary';
import { initialResistances, rotationMatrix, voigtStiffness } from '../cpfe-core/law';
import { FROM_OLD, FROZEN, STATE_RESISTANCES, STATE_SLIP, STATE_STRESS } from '../cpfe-core/layout';
import { plainBody } from '../cpfe-core/plain';
import { determinantAt } from '../cpfe-core/points';
import type { Specimen } from '../cpfe-core/specimen';
import { Daubechies } from './daubechies';
import { waveOf, type Cycle, type CyclicProblem, type Jump } from './problem';
import type { Parameters } from './schema';

const MAX_SWEEPS = 40;
export const ANDERSON_DEPTH = 15;
/** When one coefficient has to join, so do those near the limit. One by one, they would keep upsetting the iteration. */
const JOINING_SHARE = 0.2;
const MAX_INNER_ITERATIONS = 40;

export class Solid implements CyclicProblem {
  readonly transform: Daubechies;
  readonly scales: Float64Array;
  readonly body: Body;
  sweeps = 0;
  private readonly initial: Float64Array;
  private readonly step: number;
  private readonly wave: (phase: number) => number;
  private readonly factors: Float64Array;
  /** For each sample of a cycle: displacements, nominal stresses and forces. */
  private readonly history: Record<'displacements' | 'stresses' | 'forces', Float64Array>;
  private readonly historyTable: Uint32Array;
  /** 1 for each unknown that is not prescribed. */
  private readonly free: Uint8Array;
  private readonly systemCounts: number[];
  private readonly work: Float64Array[];
  private anderson?: AndersonMixer;

  constructor(
    heap: Heap,
    readonly specimen: Specimen,
    readonly boundary: Boundary,
    private readonly parameters: Parameters,
  ) {
    const { materials: alloys, cycle, solver } = parameters;
    const { samples } = cycle;
    const { points, vectors, trial } = (this.body = plainBody(heap, specimen, boundary.loads, {
      alloys,
      fBar: solver.fBar,
      tolerance: solver.tolerance,
      method: 'broyden',
    }));
    this.initial = points.state.slice();
    this.transform = new Daubechies(samples, trial.length);
    this.step = cycle.period / samples;
    this.wave = waveOf(cycle);
    this.factors = new Float64Array(samples).map((_, sample) => this.wave((sample + 1) / samples));
    const [displacements, stresses, forces] = [trial.length, 9 * points.count, trial.length].map((length) =>
      heap.float64(samples * length),
    );
    this.history = { displacements, stresses, forces };
    this.historyTable = heap.uint32([
      samples,
      displacements.byteOffset,
      trial.byteLength,
      stresses.byteOffset,
      72 * points.count,
      heap.float64(this.initial.length).byteOffset,
    ]);
    this.free = new Uint8Array(trial.length).map(
      (_, at) => 1 - ((boundary.loads.fixed[Math.floor(at / 3)] >> (at % 3)) & 1),
    );
    this.systemCounts = alloys.map((alloy) => initialResistances(alloy).length);
    this.work = [0, 1, 2, 3].map(vectors.create);
    // The strain scale is the elastic shear at which the softest system slips.
    const resistance = Math.min(...alloys.flatMap(initialResistances));
    const strain = resistance / Math.max(...alloys.map((alloy) => voigtStiffness(alloy)[3][3]));
    this.scales = this.initial.map((_, at) =>
      at % points.stateLength < STATE_STRESS
        ? strain
        : at % points.stateLength < STATE_RESISTANCES
          ? Infinity
          : resistance,
    );
  }

  initialState(): Float64Array {
    return this.initial.slice();
  }

  *integrate(
    state: Float64Array,
    start?: Float64Array,
  ): Generator<void, { end: Float64Array; history: Float64Array }> {
    const { body, step, factors } = this;
    const { points, displacement, trial } = body;
    const { period } = this.parameters.cycle;
    const size = trial.length;
    const history = new Float64Array(factors.length * size);
    points.state.set(state);
    displacement.set(start ?? new Float64Array(size));
    body.factored = false;
    // From rest, the first step ramps up to the wave, so that it can be cut.
    const factorAt = (time: number): number =>
      !start && time < step ? (factors[0] * time) / step : this.wave(time / period);
    for (let sample = 0; sample < factors.length; sample++) {
      // The last step's displacements are continued in proportion to the load, or in time while it is held.
      const [rise, before] = [
        factors[sample] - factors[sample - 1],
        factors[sample - 1] - factors[sample - 2],
      ];
      const ratio = rise === before ? 1 : rise / before;
      const guessed = Math.abs(ratio) < 4;
      if (guessed)
        for (let at = 0; at < size; at++)
          trial[at] = displacement[at] + ratio * (displacement[at] - history[(sample - 2) * size + at]);
      yield* body.advance(sample * step, (sample + 1) * step, factorAt, guessed);
      history.set(displacement, sample * size);
    }
    this.sweeps++;
    return { end: points.state.slice(), history };
  }

  /**
   * Iterates on the states and the coefficients together. One elastic factorisation preconditions every coefficient,
   * and the forces that a change of state will release are allowed for at once.
   */
  *solve(
    jump: Jump,
    { state, coefficients }: Cycle,
    evolving: Uint8Array,
    adding: boolean,
  ): Generator<void, boolean> {
    const { body, transform, free, factors } = this;
    const { tolerance } = this.parameters.solver;
    const size = free.length;
    const unknowns = new Float64Array(state.length + coefficients.length);
    const step = unknowns.slice();
    const [change, correction] = [step.subarray(0, state.length), step.subarray(state.length)];
    evolving.forEach((_, at) => (evolving[at] &= free[at % size]));
    const reach = maxNorm(coefficients) || 1;
    const weights = unknowns.map((_, at) => (at < state.length ? 1 / this.scales[at] : 1 / reach));
    const weighted = step.slice();
    const anderson = (this.anderson ??= new AndersonMixer(unknowns.length, ANDERSON_DEPTH));
    const [trial, { stateLength }] = [body.points.trial, body.points];
    anderson.reset();
    this.factorElastic();
    for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
      yield;
      const residual = this.sweep({ state, coefficients });
      if (!residual) return false;
      let worst = 0;
      for (let at = 0; at < state.length; at++) {
        const rate = trial[at] - state[at],
          isStress = at % stateLength >= STATE_STRESS && at % stateLength < STATE_SLIP;
        change[at] = isStress ? rate : (jump.history[at] + jump.cycles * rate) / jump.weight - state[at];
        worst = Math.max(worst, Math.abs(change[at]) * weights[at]);
      }
      const limit =
        tolerance *
        Math.max(
          Math.sqrt(inner(this.history.forces, this.history.forces) / factors.length),
          body.forceFloor,
        );
      const imbalances = transform.forward(residual);
      const joining =
        adding && imbalances.some((value, at) => free[at % size] && !evolving[at] && Math.abs(value) > limit);
      let imbalance = 0;
      for (let at = 0; at < imbalances.length; at++) {
        if (joining && free[at % size] && Math.abs(imbalances[at]) > JOINING_SHARE * limit) evolving[at] = 1;
        if (evolving[at]) imbalance = Math.max(imbalance, Math.abs(imbalances[at]));
      }
      if (worst <= 10 * tolerance && imbalance <= limit) return true;
      if (!(worst < 100)) return false;
      const released = this.releasedForces(state, change);
      if (!released) return false;
      for (let at = 0; at < residual.length; at++) residual[at] -= released[at % size];
      transform.forward(residual, correction);
      for (let at = 0; at < correction.length; at += size)
        this.solveElastic(correction.subarray(at, at + size), evolving.subarray(at, at + size), 1e-3 * limit);
      unknowns.set(state);
      unknowns.set(coefficients, state.length);
      for (let at = 0; at < step.length; at++) weighted[at] = weights[at] * step[at];
      anderson.advance(unknowns, step, weighted);
      state.set(unknowns.subarray(0, state.length));
      coefficients.set(unknowns.subarray(state.length));
    }
    return false;
  }

  normalise(state: Float64Array): void {
    for (let at = 0; at < state.length; at += this.body.points.stateLength) {
      const root = Math.cbrt(determinantAt(state, at));
      for (let entry = at; entry < at + STATE_STRESS; entry++) state[entry] /= root;
    }
  }

  forceError(error: Float64Array): number {
    const { count, stateLength, space } = this.body.points;
    const each = count / this.specimen.phases.length;
    let [largest, total] = [0, 0];
    for (let first = 0; first < count; first += each) {
      let force = 0;
      for (let point = first; point < first + each; point++) {
        const operator =
          space.volumes[point] *
          Math.hypot(
            ...space.gradients.subarray(3 * space.entries.starts[point], 3 * space.entries.starts[point + 1]),
          );
        force +=
          operator * Math.hypot(...error.subarray(stateLength * point, stateLength * point + STATE_STRESS));
        total += operator;
      }
      largest = Math.max(largest, force);
    }
    return largest / total;
  }

  measure(state: Float64Array, displacement: Float64Array): Record<string, number> {
    const { count, stateLength, space } = this.body.points;
    const each = count / this.specimen.phases.length;
    const { axis } = this.boundary.conditions[0];
    const values = { plastic_strain: 0, resistance: 0, back_stress: 0, largest_slip: 0 };
    const volume = space.volumes.reduce((sum, part) => sum + part);
    for (let point = 0; point < count; point++) {
      const own = state.subarray(stateLength * point, stateLength * (point + 1));
      const element = Math.floor(point / each);
      const inverse = matrixOf(3, (i, j) => own[3 * i + j]);
      const plastic = product(rotationMatrix(this.specimen.orientationOf(element)), invert(inverse));
      values.plastic_strain +=
        (space.volumes[point] / volume) * (plastic[axis][axis] * Math.cbrt(determinant3(inverse)) - 1);
      values.resistance += (space.volumes[point] / volume) * own[STATE_RESISTANCES];
      values.back_stress = Math.max(
        values.back_stress,
        maxNorm(own.subarray(STATE_RESISTANCES + this.systemCounts[this.specimen.phases[element]])),
      );
      values.largest_slip = Math.max(values.largest_slip, own[STATE_SLIP]);
    }
    return { ...values, displacement: this.faceDisplacement(displacement) };
  }

  rebuild({ state, coefficients }: Cycle): number[][] {
    const { body, free } = this;
    const { nodes, axis, prescribed, value, area } = this.boundary.conditions[0];
    const history = this.transform.inverse(coefficients);
    body.points.state.set(state);
    return Array.from(this.factors, (factor, sample) => {
      body.trial.set(history.subarray(sample * free.length, (sample + 1) * free.length));
      body.evaluate(this.step, FROM_OLD, false);
      body.points.commit();
      const { strain, stress } = body.points.means();
      const force = prescribed
        ? nodes.reduce((sum, node) => sum + body.forces[3 * node + axis], 0)
        : factor * value * area;
      return [
        strain[axis],
        stress[axis],
        this.faceDisplacement(body.trial),
        force / MICRONEWTONS_PER_MILLINEWTON,
      ];
    });
  }

  /** The Cauchy stresses that a state holds, under a displacement. */
  stressesOf(state: Float64Array, displacement: Float64Array): Float64Array {
    const { points, trial } = this.body;
    points.state.set(state);
    trial.set(displacement);
    points.update(trial, this.step, FROZEN);
    return points.cauchyStresses();
  }

  private faceDisplacement(displacement: Float64Array): number {
    const { nodes, axis, sides, area, prescribed } = this.boundary.conditions[0];
    if (prescribed) return displacement[3 * nodes[0] + axis];
    return (
      sides.reduce(
        (sum, side) =>
          sum +
          inner(
            cornerAreas(this.specimen.mesh.nodes, side),
            side.map((node) => displacement[3 * node + axis]),
          ),
        0,
      ) / area
    );
  }

  private factorElastic(): void {
    const { body } = this;
    body.points.state.set(this.initial);
    body.trial.fill(0);
    body.evaluate(this.step, FROZEN, true);
    body.factor();
  }

  /** Takes every point through the cycle, which leaves Φ(y) as the trial state. Returns the residual at each sample. */
  private sweep({ state, coefficients }: Cycle): Float64Array | undefined {
    const { points, loads } = this.body;
    const { displacements, stresses, forces } = this.history;
    const size = this.free.length;
    this.sweeps++;
    points.state.set(state);
    this.transform.inverse(coefficients, displacements);
    if (!points.sweep(this.historyTable, this.step)) return undefined;
    points.assembly.forces(stresses, forces);
    const residual = forces.slice();
    for (let sample = 0; sample < this.factors.length; sample++)
      for (let at = 0; at < size; at++)
        residual[sample * size + at] = this.factors[sample] * loads.forces[at] - forces[sample * size + at];
    return residual;
  }

  /** How the internal forces change with the state, if nothing slips. */
  private releasedForces(state: Float64Array, change: Float64Array): Float64Array | undefined {
    const { body } = this;
    const { displacements } = this.history;
    body.trial.set(displacements.subarray(displacements.length - body.trial.length));
    if (!body.evaluate(0, FROM_OLD, false)) return undefined;
    const before = body.forces.slice();
    const own = body.points.state;
    for (let at = 0; at < state.length; at++) own[at] += change[at];
    return body.evaluate(0, FROM_OLD, false) ? body.forces.map((force, at) => force - before[at]) : undefined;
  }

  /** Replaces forces by the displacements of the evolving unknowns, by conjugate gradients on the whole factorisation. */
  private solveElastic(values: Float64Array, evolving: Uint8Array, negligible: number): void {
    const { matrix, preconditioner } = this.body;
    const [residual, direction, image, smoothed] = this.work;
    const restrict = (vector: Float64Array): void => {
      for (let at = 0; at < vector.length; at++) vector[at] *= evolving[at];
    };
    residual.set(values);
    restrict(residual);
    values.fill(0);
    direction.fill(0);
    const target = Math.max(1e-6 * inner(residual, residual), negligible ** 2);
    for (
      let iteration = 0, last = 1;
      iteration < MAX_INNER_ITERATIONS && inner(residual, residual) > target;
      iteration++
    ) {
      preconditioner.solve(residual, smoothed);
      restrict(smoothed);
      const energy = inner(residual, smoothed);
      for (let at = 0; at < values.length; at++)
        direction[at] = smoothed[at] + (energy / last) * direction[at];
      matrix.multiply(direction, image);
      const length = energy / inner(direction, image);
      for (let at = 0; at < values.length; at++) {
        values[at] += length * direction[at];
        residual[at] -= length * image[at] * evolving[at];
      }
      last = energy;
    }
  }
}
