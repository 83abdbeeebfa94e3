/** The coupled time step of section 2.7, for loops in a body or in an infinite solid. */
import type { Heap } from '../../../compute/heap';
import type { Vector3 } from '../../../declaration/outputs';
import { SolverError } from '../../../errors';
import { formatNumber } from '../../../format';
import { cross, dot, lengthOf, scaled } from '../../../numerics/vector3';
import { tractionOf, type Core, type StressField } from '../ddd-core/stress-field';
import type { Body } from './body';
import { afterExit, alongSurface, integralOver, slippedPolygon } from './closure';
import { ImageField, type Cut, type Image } from './image-field';
import { filtered, isOpen, lengthInBody, ring, runsOf, type Loop } from './loop';
import { flattened, greatestSpeed, Motion, moved, type Rates } from './motion';
import { needsReseating, reseated, type Seating } from './reseating';
import { MAX_MONOPOLES, type Setup } from './setup';
import { readySources } from './sources';
import { MonopoleSums } from './sums';

/** A ring with fewer monopoles has no zigzag, and the filter would shrink it. */
const LEAST_FILTERED = 24;
/** For a step at the limit of stability, which is also the time in which short waves grow. */
const FILTER_STRENGTH = 16;
/** In elements of a new loop. A shorter line from surface to surface has too few monopoles to keep its direction. */
const SHORTEST_RUN = 2.5;
/** How far a monopole may move in one step, in elements of a new loop. */
const GREATEST_MOVE = 0.8;

/** All that changes, apart from the loops' image field. It is plain data. */
export interface State {
  time: number;
  steps: number;
  loops: Loop[];
  cuts: Cut[];
  /** How often each source has fired. */
  emitted: number[];
  /** Σ (18) over the monopoles and the nucleated discs, and the same integral over the cuts; both times I_p L. */
  sweptMoment: number;
  cutMoment: number;
  /** Since the image field was solved for: steps, and how far the fastest monopoles have moved. */
  staleSteps: number;
  staleTravel: number;
  greatestSpeed: number;
}

/** The bracket of (18): the work of unit twist on a unit of slipped area. */
const twistWeight =
  (b: Vector3, n: Vector3) =>
  ([x, y]: Vector3): number =>
    -(b[2] * n[0] + b[0] * n[2]) * y + (b[2] * n[1] + b[1] * n[2]) * x;

export class Dynamics implements StressField {
  readonly core: Core;
  readonly motion: Motion;
  readonly boundary?: ImageField;
  /** Of the loops, and of one radian of twist. */
  readonly image: Image;
  private readonly twistImage?: Image;
  private readonly seating: Seating;
  state: State;

  constructor(
    heap: Heap,
    private readonly setup: Setup,
  ) {
    const { moduli, width, drag, body, mesh, sources, solver } = setup;
    this.motion = new Motion(new MonopoleSums(heap, moduli, width), drag, solver.selfForce, body);
    const { radius, monopoles } = setup.ring;
    this.seating = {
      spacing: (2 * Math.PI * radius) / monopoles,
      monopoles,
      split: solver.reseating === 'split',
    };
    this.core = this.motion.sums.core;
    if (body && mesh)
      this.boundary = new ImageField(heap, mesh, body, setup.twistRate > 0 ? 'ends' : 'free', moduli);
    if (setup.twistRate > 0) this.twistImage = this.boundary?.ofTwist();
    this.image = { stresses: new Float64Array(2 * (mesh?.nodes.length ?? 0)), torque: 0 };
    const counters = {
      time: 0,
      steps: 0,
      sweptMoment: 0,
      cutMoment: 0,
      staleSteps: 0,
      staleTravel: 0,
      greatestSpeed: 0,
    };
    this.state = { ...counters, loops: setup.loops, cuts: [], emitted: sources.map(() => 0) };
    if (setup.loops.length > 0) this.solveImage();
  }

  get twist(): number {
    return this.setup.twistRate * this.state.time;
  }

  /** Of the twist alone, with the mesh's own stiffness. */
  get elasticTorque(): number {
    return this.twist * (this.twistImage?.torque ?? 0);
  }

  /** (18) integrated over all the area that has slipped in the body, times I_p L. */
  slipMoment(): number {
    return this.state.loops.reduce((sum, loop) => sum + this.momentOf(loop), this.state.cutMoment);
  }

  /** The applied stress and the image stress. */
  outsideStress(points: Float64Array, time = this.state.time): Float64Array {
    const { twistImage, setup } = this;
    const terms = [{ values: this.image.stresses, factor: 1 }];
    if (twistImage) terms.push({ values: twistImage.stresses, factor: setup.twistRate * time });
    const stress = this.boundary?.stressAt(terms, points) ?? new Float64Array(2 * points.length);
    for (let at = 4; at < stress.length; at += 6) stress[at] += setup.shearStress;
    return stress;
  }

  /** The whole stress (4). */
  stress(points: Float64Array): Float64Array {
    const own = this.motion.load(this.state.loops).stress(points);
    return this.outsideStress(points).map((stress, at) => stress + own[at]);
  }

  rates(loops = this.state.loops, time = this.state.time): Rates[] {
    return this.motion.rates(loops, (points) => this.outsideStress(points, time));
  }

  solveImage(): void {
    const { state, boundary } = this;
    if (boundary) Object.assign(this.image, boundary.ofLoops(state.loops, state.cuts));
    state.staleSteps = state.staleTravel = 0;
  }

  /** One time step, which ends at `until` or before. Tells whether the image field is then up to date. */
  advance(until: number): boolean {
    const { state, setup } = this;
    const elastic = state.loops.length === 0;
    if (elastic) state.time = Math.min(state.time + this.elasticTime(), until);
    else this.glide(until);
    this.nucleate();
    // The first loop marks the yield torque. Without loops, nothing would bring the image field up to date later.
    const due = elastic || state.loops.length === 0 || ++state.staleSteps >= setup.solver.imageInterval;
    if (due || state.staleTravel > (this.boundary?.spacing ?? Infinity)) this.solveImage();
    state.steps++;
    return state.staleSteps === 0;
  }

  private momentOf(loop: Loop): number {
    return integralOver(
      slippedPolygon(loop, this.setup.body),
      loop.plane.normal,
      twistWeight(loop.burgers, loop.plane.normal),
    );
  }

  /** Heun's method. */
  private glide(until: number): void {
    const { state, setup } = this;
    const { loops, time } = state;
    if (loops.reduce((count, { positions }) => count + positions.length, 0) > MAX_MONOPOLES)
      throw new SolverError(
        `At ${formatNumber(time)} ps there are more than ${MAX_MONOPOLES} monopoles, which is the limit.`,
      );
    const first = this.rates();
    const speed = greatestSpeed(first);
    const longest = Math.min(
      setup.solver.timeStep,
      this.motion.stableStep(loops),
      (GREATEST_MOVE * this.seating.spacing) / speed,
    );
    if (!(longest > 1e-6 * setup.solver.timeStep))
      throw new SolverError(
        `At ${formatNumber(time)} ps the monopoles need a step below a millionth of the given one. Widen the core, or lower the load.`,
      );
    const arrives = until - time < 1.000001 * longest;
    const step = arrives ? until - time : longest;
    const predicted = moved(loops, first, step);
    const second = this.rates(predicted, time + step);
    const next = moved(moved(loops, first, step / 2), second, step / 2);
    if (!Number.isFinite(greatestSpeed(second)))
      throw new SolverError(`At ${formatNumber(time)} ps a monopole's velocity is not finite.`);

    state.sweptMoment += (step * (sweepRate(loops, first) + sweepRate(predicted, second))) / 2;
    state.loops = next.flatMap((loop) =>
      this.survivor(
        setup.ring.monopoles >= LEAST_FILTERED
          ? filtered(loop, (FILTER_STRENGTH * step) / this.motion.stableStep([loop]))
          : loop,
      ),
    );
    state.time = arrives ? until : time + step;
    state.staleTravel += speed * step;
    state.greatestSpeed = Math.max(state.greatestSpeed, speed);
  }

  /** What is left of a loop after it has met the surface, or shrunk into its own core. */
  private survivor(loop: Loop): Loop[] {
    const { body, width } = this.setup;
    const { plane, burgers } = loop;
    if (
      !isOpen(loop) &&
      (lengthInBody(loop) < 2 * Math.PI * width || integralOver(loop.positions, plane.normal) <= 0)
    )
      return [];
    const rest = body ? this.afterSurface(loop, body) : loop;
    if (typeof rest !== 'number')
      return [
        this.setup.solver.reseating !== 'never' && needsReseating(rest, this.seating, body)
          ? reseated(rest, this.seating, body)
          : rest,
      ];
    if (body && rest !== 0) {
      const slip = scaled(burgers, rest);
      this.state.cuts.push({ plane, slip });
      this.state.cutMoment += integralOver(
        alongSurface(body, plane, 0, 2 * Math.PI),
        plane.normal,
        twistWeight(slip, plane.normal),
      );
    }
    return [];
  }

  /** A stretch of line that has become too short has as good as left. */
  private afterSurface(loop: Loop, body: Body): Loop | number {
    const rest = afterExit(
      loop,
      loop.positions.map((x) => body.contains(x)),
    );
    if (typeof rest === 'number' || !isOpen(rest)) return rest;
    const stubs = runsOf(rest)
      .filter(
        (run) =>
          run.reduce((sum, index) => sum + lengthOf(rest.elements[index]), 0) <
          SHORTEST_RUN * this.seating.spacing,
      )
      .flat();
    return stubs.length > 0
      ? afterExit(
          rest,
          rest.gaps.map((_, index) => !stubs.includes(index)),
        )
      : rest;
  }

  private resolved(stress: Float64Array, sources: number[]): number[] {
    return sources.map((source, at) => {
      const { burgers, plane } = this.setup.sources[source];
      return dot(tractionOf(stress, 6 * at, burgers), plane.normal) / lengthOf(burgers);
    });
  }

  /** Without loops the stress rises in proportion to the twist, so the wait for the next source is known. */
  private elasticTime(): number {
    const { sources, twistRate, nucleation } = this.setup;
    if (!this.boundary || !this.twistImage) return Infinity;
    const [all, points] = [Array.from(sources.keys()), flattened(sources.map(({ position }) => position))];
    const now = this.resolved(this.outsideStress(points), all);
    const slopes = this.resolved(
      this.boundary.stressAt([{ values: this.twistImage.stresses, factor: 1 }], points),
      all,
    );
    const wait = slopes.reduce(
      (least, slope, at) =>
        Math.min(
          least,
          ((1 + 1e-9) * nucleation.stress - Math.sign(slope) * now[at]) / (Math.abs(slope) * twistRate),
        ),
      Infinity,
    );
    return Math.max(wait, 0);
  }

  /** (15), read as in section 3.1: the resolved stress at the source reaches α times the loop's mean self-stress. */
  private nucleate(): void {
    const { state, setup } = this;
    const {
      sources,
      nucleation,
      ring: { radius, monopoles },
    } = setup;
    if (sources.length === 0) return;
    const ready = readySources(sources, state.loops, radius, nucleation.clearance);
    const points = flattened(ready.map((source) => sources[source].position));
    const stresses = this.resolved(
      nucleation.total ? this.stress(points) : this.outsideStress(points),
      ready,
    );
    const born = ready.flatMap((source, at) => {
      const { plane, position, burgers } = sources[source];
      return Math.abs(stresses[at]) < nucleation.stress
        ? []
        : [ring(plane, position, radius, monopoles, scaled(burgers, Math.sign(stresses[at])), source)];
    });
    for (const { source, burgers, plane } of born) {
      state.emitted[source]++;
      state.sweptMoment +=
        Math.PI * radius ** 2 * twistWeight(burgers, plane.normal)(sources[source].position);
    }
    state.loops = [...state.loops, ...born];
  }
}

/** The rate of (18), with n ΔA = ξ × v Δt. */
function sweepRate(loops: Loop[], rates: Rates[]): number {
  return loops.reduce((total, { positions, elements, burgers, plane: { normal } }, index) => {
    const weight = twistWeight(burgers, normal);
    return positions.reduce(
      (sum, x, at) => sum + weight(x) * dot(normal, cross(elements[at], rates[index].velocities[at])),
      total,
    );
  }, 0);
}
