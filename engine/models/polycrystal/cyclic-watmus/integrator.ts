/** Integration over the cycle number: ordinary cycles, wavelet jumps by BDF2, or extrapolation. */
import { SolverError } from '../../../errors';
import { maxNorm } from '../../../numerics/search';
import type { Cycle, CyclicProblem } from './problem';
import type { Parameters } from './schema';

/** A coarse point. Its cycle is the one that follows `number` complete cycles. */
export interface Coarse extends Cycle {
  number: number;
  /** The displacement at the start of the cycle. */
  start: Float64Array;
}

/** It is never changed: a step returns the next. */
export interface Progress {
  /** The last four coarse points, the newest first. */
  past: Coarse[];
  /** After an ordinary cycle: the state at its end. */
  end?: Float64Array;
  evolving: Uint8Array;
  /** The next jump, in cycles. */
  jump: number;
  /** Ordinary cycles in a row. */
  ordinary: number;
}

export type Settings = Parameters['integration'];

/** Σ weights · vectors */
function combination(vectors: Float64Array[], weights: number[]): Float64Array {
  const sum = new Float64Array(vectors[0].length);
  weights.forEach((weight, index) => {
    const vector = vectors[index];
    for (let at = 0; at < sum.length; at++) sum[at] += weight * vector[at];
  });
  return sum;
}

/** The polynomial through the points, at another cycle. */
function extrapolated(points: Coarse[], number: number): Coarse {
  const weights = points.map((point) =>
    points.reduce(
      (weight, other) =>
        other === point ? weight : (weight * (number - other.number)) / (point.number - other.number),
      1,
    ),
  );
  const [state, coefficients, start] = (['state', 'coefficients', 'start'] as const).map((name) =>
    combination(
      points.map((point) => point[name]),
      weights,
    ),
  );
  return { number, state, coefficients, start };
}

export class Integrator {
  constructor(
    private readonly problem: CyclicProblem,
    private readonly settings: Settings,
  ) {}

  /** From rest, or from the last of the coarse points that an earlier run kept. */
  start(kept: Coarse[] = []): Progress {
    const { samples, width } = this.problem.transform;
    const { method, startCycles } = this.settings;
    const fresh = {
      past: [],
      end: this.problem.initialState(),
      evolving: new Uint8Array(samples * width),
      jump: 2,
      ordinary: 0,
    };
    const past = kept.slice(-4).reverse();
    const [last] = past;
    if (past.length < 4 || last.number <= startCycles) return fresh;
    if (method !== 'wavelets')
      return { ...fresh, past: [{ ...last, number: last.number - 1 }], end: last.state };
    return {
      past,
      evolving: fresh.evolving.fill(1),
      jump: Math.max(2, last.number - past[1].number),
      ordinary: 0,
    };
  }

  /** The displacement at the end of a coarse point's cycle. */
  private endOf({ coefficients }: Coarse): Float64Array {
    const { transform } = this.problem;
    return transform.inverse(coefficients).slice(-transform.width);
  }

  /** One coarse step towards cycle `target`. */
  *advance(progress: Progress, target: number): Generator<void, Progress> {
    const { method, startCycles, mostCycles } = this.settings;
    const { past, ordinary } = progress;
    if (method === 'cycles' || (progress.end && ordinary <= startCycles))
      return yield* this.ordinary(progress);
    if (method === 'wavelets') return yield* this.jump(progress, target);
    const ahead = extrapolated(
      past.slice(0, method === 'linear' ? 2 : 4),
      Math.min(target, past[0].number + mostCycles),
    );
    this.problem.normalise(ahead.state);
    return yield* this.ordinary({
      ...progress,
      past: [{ ...ahead, number: ahead.number - 1 }],
      end: ahead.state,
      ordinary: 0,
    });
  }

  private *ordinary(progress: Progress): Generator<void, Progress> {
    const { past, ordinary } = progress;
    const state = progress.end as Float64Array;
    const start = past[0] && this.endOf(past[0]);
    const { end, history } = yield* this.problem.integrate(state, start);
    const point = {
      number: (past[0]?.number ?? -1) + 1,
      state,
      start: start ?? new Float64Array(this.problem.transform.width),
      coefficients: this.problem.transform.forward(history),
    };
    return { ...progress, past: [point, ...past.slice(0, 3)], end, ordinary: ordinary + 1 };
  }

  private *jump(progress: Progress, target: number): Generator<void, Progress> {
    const { problem, settings } = this;
    const { past } = progress;
    const [last, before] = past;
    const chosen = progress.end ? this.select(past) : progress.evolving;
    for (let cycles = Math.min(progress.jump, settings.mostCycles, target - last.number); cycles >= 1;) {
      const r = (last.number - before.number) / cycles,
        d = r * (r + 1);
      const jump = {
        cycles,
        weight: ((r + 1) ** 2 - 1) / d,
        history: combination([last.state, before.state], [(r + 1) ** 2 / d, -1 / d]),
      };
      const evolving = chosen.slice();
      const next = extrapolated(past.slice(0, 3), last.number + cycles);
      const predicted = next.state.slice();
      next.coefficients.forEach((_, at) => evolving[at] || (next.coefficients[at] = last.coefficients[at]));
      problem.normalise(next.state);
      if (!(yield* problem.solve(jump, next, evolving, settings.adapt))) {
        cycles = Math.floor(cycles / 2);
        continue;
      }
      problem.normalise(next.state);
      // The cycle starts one cycle's drift short of where it ends.
      next.start = combination([this.endOf(next), this.endOf(last)], [1 - 1 / cycles, 1 / cycles]);
      // The gap to the parabola through three points is y‴/6 times the product of the distances to them (63).
      const distances = past.slice(0, 3).reduce((all, { number }) => all * (next.number - number), 1);
      const factor = (cycles ** 3 * (1 + r) ** 2) / ((2 + r) * distances);
      const growth = Math.cbrt(1 / this.errorRatio(combination([next.state, predicted], [factor, -factor])));
      if (growth < 0.6 && cycles > 2) {
        cycles = Math.max(2, Math.floor(0.9 * growth * cycles));
        continue;
      }
      if (settings.adapt) this.remove(evolving, next, last);
      const allowed = Math.max(2, Math.floor(Math.min(2, 0.9 * growth) * cycles));
      return { past: [next, ...past.slice(0, 3)], evolving, jump: allowed, ordinary: 0 };
    }
    throw new SolverError(
      `No jump from cycle ${last.number} converged, even of one cycle. Start with more ordinary cycles, or integrate cycle by cycle.`,
    );
  }

  /** The local error over what is allowed. */
  private errorRatio(error: Float64Array): number {
    const { control, forceTolerance, stateTolerance } = this.settings;
    if (control === 'none') return 0;
    let ratio = this.problem.forceError(error) / forceTolerance;
    if (control === 'states')
      for (let at = 0; at < error.length; at++)
        ratio = Math.max(ratio, Math.abs(error[at]) / this.problem.scales[at] / stateTolerance);
    return ratio;
  }

  /** The coefficients that evolve at first, from the last ordinary cycles. */
  private select([last, before]: Coarse[]): Uint8Array {
    const { selection, threshold, count } = this.settings;
    const { samples, width } = this.problem.transform;
    const q = last.coefficients;
    if (selection === 'all') return new Uint8Array(q.length).fill(1);
    const rates = q.map((value, at) => Math.abs(value - before.coefficients[at]));
    const evolving = new Uint8Array(q.length);
    for (let column = 0; column < width; column++) {
      const places = Array.from({ length: samples }, (_, row) => row * width + column);
      const keep = (among: number[], size: (at: number) => number, least: number): void =>
        among.forEach((at) => (evolving[at] = +(size(at) >= least && size(at) > 0)));
      if (selection === 'rate')
        keep(places, (at) => rates[at], threshold * maxNorm(places.map((at) => q[at])));
      else if (selection === 'fastest')
        for (const at of places.sort((a, b) => rates[b] - rates[a]).slice(0, count)) evolving[at] = 1;
      else {
        evolving[column] = evolving[width + column] = 1;
        for (let first = 2; first < samples; first *= 2) {
          const level = places.slice(first, 2 * first);
          const curvature = new Map(
            level.map((at, k) => [
              at,
              Math.abs(q[level[(k + 1) % first]] - 2 * q[at] + q[level[(k + first - 1) % first]]),
            ]),
          );
          keep(level, (at) => curvature.get(at) ?? 0, threshold * Math.max(...curvature.values()));
        }
      }
    }
    return evolving;
  }

  /** Freezes the coefficients that have stopped changing (62). */
  private remove(evolving: Uint8Array, next: Coarse, last: Coarse): void {
    const least = this.settings.removal * maxNorm(next.coefficients) * (next.number - last.number);
    for (let at = 0; at < evolving.length; at++)
      if (Math.abs(next.coefficients[at] - last.coefficients[at]) <= least) evolving[at] = 0;
  }
}
