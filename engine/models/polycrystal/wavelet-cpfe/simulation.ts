/** One loading of the specimen, increment by increment, in a space that may adapt. */
import type { Heap } from '../../../compute/heap';
import { TANGENT_LENGTH } from '../../../fem/layout';
import { invert, matrixOf, product, transpose } from '../../../numerics/matrix';
import { interpolate, maxNorm } from '../../../numerics/search';
import { Body } from '../cpfe-core/body';
import { initialStates, rotationMatrix } from '../cpfe-core/law';
import { FROM_OLD, FROZEN, STATE_RESISTANCES } from '../cpfe-core/layout';
import { Points } from '../cpfe-core/points';
import type { Specimen } from '../cpfe-core/specimen';
import { Enrichment, holdersOf, uniformMidpoints, type Ground } from './enrichment';
import { estimate } from './estimate';
import { nyeTensors, obstacleLaw } from './gnd';
import type { Parameters } from './schema';
import { select, Wavelets } from './wavelets';

const MAX_PASSES = 12;
const LINEAR_TOLERANCE = 1e-4;

/** Uniform at a scale, or adaptive with a tolerance. */
export type Course = { scale: number; tolerance?: undefined } | { scale: 0; tolerance: number };

/** What a committed increment leaves. It is never changed. */
export type State = Record<
  'midpoints' | 'leaves' | 'coefficients' | 'points' | 'stresses' | 'tangent',
  Float64Array
>;

/** The times at which increments end, from 0, and the load factors there. */
export function historyOf({ history }: Parameters): { times: number[]; factors: number[] } {
  const [times, factors] = [[0], [0]];
  for (const { duration, factor, steps } of history) {
    const [time, from] = [times[times.length - 1], factors[factors.length - 1]];
    for (let step = 1; step <= steps; step++)
      factors[times.push(time + (duration * step) / steps) - 1] = from + ((factor - from) * step) / steps;
  }
  return { times, factors };
}

const sameSets = (a: ReadonlySet<number>, b: ReadonlySet<number>): boolean =>
  a.size === b.size && [...a].every((node) => b.has(node));

export class Simulation {
  enrichment!: Enrichment;
  body!: Body;
  /** The state that `body` holds, if it is a committed one. */
  private loaded?: State;
  private readonly release: () => void;

  constructor(
    private readonly heap: Heap,
    private readonly ground: Ground,
    private readonly specimen: Specimen,
    private readonly parameters: Parameters,
  ) {
    this.release = heap.scope();
  }

  initialState({ scale }: Course): State {
    const { hierarchy } = this.ground;
    const midpoints = uniformMidpoints(hierarchy, scale);
    const { leaves } = new Enrichment(this.ground, midpoints);
    const points = initialStates(this.parameters.materials, this.phasesOf(leaves), (point) =>
      this.specimen.orientationOf(hierarchy.roots[leaves[point]]),
    );
    const [coefficients, stresses, tangent] = [0, 6 * leaves.length, 81].map(
      (length) => new Float64Array(length),
    );
    return {
      midpoints: Float64Array.from(midpoints),
      leaves: Float64Array.from(leaves),
      coefficients,
      points,
      stresses,
      tangent,
    };
  }

  /** Makes `body` hold a state, in the space of `midpoints`. Children copy their parent's whole state. */
  load(state: State, midpoints: ReadonlySet<number> = new Set(state.midpoints)): void {
    const { materials: alloys, solver, gnd } = this.parameters;
    const same = this.body && sameSets(midpoints, this.enrichment.midpoints);
    if (!same) {
      this.release();
      const enrichment = (this.enrichment = new Enrichment(this.ground, midpoints));
      const options = {
        alloys,
        phases: this.phasesOf(enrichment.leaves),
        fBar: solver.fBar,
        tolerance: solver.tolerance,
        obstacles: gnd.enabled,
      };
      this.body = new Body(
        new Points(this.heap, enrichment.space(), options),
        enrichment.loads(),
        solver.method,
      );
    }
    const { points, displacement, trial } = this.body;
    if (!same || this.loaded !== state) {
      const holders = holdersOf(this.ground.hierarchy, state.leaves, this.enrichment.leaves);
      const length = points.stateLength;
      holders.forEach((holder, point) =>
        points.state.set(state.points.subarray(length * holder, length * (holder + 1)), length * point),
      );
    }
    displacement.set(this.enrichment.toUnknowns(state.coefficients));
    trial.set(displacement);
    this.body.counts.iterations = 0;
    this.loaded = undefined;
  }

  /** Takes increment `index`, counted from 0. */
  *increment(course: Course, index: number, last: State): Generator<void, State> {
    const { times, factors } = historyOf(this.parameters);
    const [from, to] = [times[index], times[index + 1]];
    const obstacles = this.obstaclesOf(last);
    const enter = (midpoints?: ReadonlySet<number>): Body => {
      this.load(last, midpoints);
      const { points } = this.body;
      if (obstacles)
        holdersOf(this.ground.hierarchy, last.leaves, this.enrichment.leaves).forEach((holder, point) =>
          points.obstacles?.set(obstacles[holder], points.stateLength * point + STATE_RESISTANCES),
        );
      return this.body;
    };
    enter().predict(to - from, factors[index + 1]);
    let { tangent } = last;
    if (course.tolerance !== undefined) {
      const { schedule, trigger } = this.parameters.enrichment;
      const now = this.meanTangent();
      if (
        schedule !== 'triggered' ||
        Math.hypot(...now.map((value, at) => value - tangent[at])) > trigger * Math.hypot(...tangent)
      ) {
        tangent = now;
        yield* this.adapt(course.tolerance, to - from, factors[index + 1], last, enter);
      }
    }
    const { body, enrichment } = this;
    body.factored = false;
    yield* body.advance(from, to, (time) => interpolate(times, factors, time), true);
    return (this.loaded = {
      midpoints: Float64Array.from(enrichment.midpoints),
      leaves: Float64Array.from(enrichment.leaves),
      coefficients: enrichment.toCoefficients(body.displacement),
      points: body.points.state.slice(),
      stresses: body.points.cauchyStresses(),
      tangent,
    });
  }

  /** Estimates, selects and solves again. It starts from, and leaves, a linearised solution as the trial displacement. */
  private *adapt(
    tolerance: number,
    step: number,
    factor: number,
    last: State,
    enter: (midpoints: ReadonlySet<number>) => Body,
  ): Generator<void, void> {
    const { hierarchy } = this.ground;
    const { scales, schedule, creepAware, mostUnknowns } = this.parameters.enrichment;
    // Under a held load the plain linearisation gives nothing, so the creep-aware one lets the material flow first.
    const predicted = this.enrichment.toCoefficients(this.body.trial);
    const linearise = (body: Body): Float64Array => {
      body.trial.set(this.enrichment.toUnknowns(predicted));
      if (!creepAware || !body.evaluate(step, FROM_OLD, true)) {
        body.trial.set(body.displacement);
        body.evaluate(step, FROZEN, true);
      }
      return body.solveLinearised(factor, LINEAR_TOLERANCE);
    };
    const sets = [this.enrichment.midpoints];
    let change = linearise(this.body);
    while (sets.length <= (schedule === 'iterate' ? MAX_PASSES : 1)) {
      yield;
      const { enrichment, body } = this;
      const estimates = estimate(enrichment, body.points, change, factor, scales);
      const total = enrichment.toCoefficients(body.trial);
      const increment = new Float64Array(3 * hierarchy.nodeCount);
      increment.set(total.map((value, at) => value - (last.coefficients[at] ?? 0)));
      for (const [node, coefficients] of estimates) increment.set(coefficients, 3 * node);
      const among = [...enrichment.midpoints, ...estimates.keys()].sort((a, b) => a - b);
      const details = new Wavelets(hierarchy, among).forward(hierarchy.toNodal(increment));
      // Only functions of this increment may be dropped: older ones carry accumulated displacement.
      const chosen = select(
        hierarchy,
        details,
        among,
        tolerance * maxNorm(hierarchy.toNodal(total)),
        sets[0],
        (mostUnknowns - hierarchy.mesh.nodes.length) / 3,
      );
      const repeated = sets.some((set) => sameSets(set, chosen));
      if (!sameSets(chosen, enrichment.midpoints)) change = linearise(enter(chosen));
      if (repeated) return;
      sets.push(chosen);
    }
  }

  private phasesOf(leaves: number[]): number[] {
    return leaves.map((leaf) => this.specimen.phases[this.ground.hierarchy.roots[leaf]]);
  }

  private meanTangent(): Float64Array {
    const { tangents, space } = this.body.points;
    const sum = new Float64Array(81);
    space.volumes.forEach((volume, point) => {
      for (let at = 0; at < 81; at++) sum[at] += volume * tangents[TANGENT_LENGTH * point + at];
    });
    return sum;
  }

  /** The hardening by geometrically necessary dislocations lags by one increment. */
  private obstaclesOf(state: State): number[][] | undefined {
    const { gnd, materials } = this.parameters;
    if (!gnd.enabled) return undefined;
    const { hierarchy } = this.ground;
    const leaves = Array.from(state.leaves);
    const length = state.points.length / leaves.length;
    const rotations = leaves.map((leaf) =>
      rotationMatrix(this.specimen.orientationOf(hierarchy.roots[leaf])),
    );
    const plastic = rotations.map((rotation, point) =>
      product(rotation, invert(matrixOf(3, (i, j) => state.points[length * point + 3 * i + j]))).flat(),
    );
    const laws = materials.map((alloy) => obstacleLaw(alloy, gnd));
    const phases = this.phasesOf(leaves);
    return nyeTensors(hierarchy, leaves, plastic).map((nye, point) =>
      laws[phases[point]](product(product(transpose(rotations[point]), nye), rotations[point])),
    );
  }
}
