import { inner } from '../../../numerics/matrix';

/** Anderson's quasi-Newton acceleration of x ← x + f(x), with the past changes of f kept orthonormal. */
export class Anderson {
  private last?: { image: Float64Array; step: Float64Array };
  private readonly past: { image: Float64Array; step: Float64Array }[] = [];

  /** `weights` scale the components of f in the least-squares problem. */
  constructor(
    private readonly weights: Float64Array,
    private readonly depth: number,
  ) {}

  /** Replaces `x` by the next iterate. */
  advance(x: Float64Array, f: Float64Array): void {
    const { last, past, weights } = this;
    const subtract = (from: Float64Array, factor: number, other: Float64Array): void => {
      for (let at = 0; at < from.length; at++) from[at] -= factor * other[at];
    };
    subtract(x, -1, f);
    const step = f.slice();
    for (let at = 0; at < step.length; at++) step[at] *= weights[at];
    this.last = { image: x.slice(), step };
    if (!last) return;
    subtract(last.image, 1, x);
    subtract(last.step, 1, step);
    const before = inner(last.step, last.step);
    for (const earlier of past) {
      const along = inner(earlier.step, last.step);
      subtract(last.step, along, earlier.step);
      subtract(last.image, along, earlier.image);
    }
    const square = inner(last.step, last.step);
    if (square > 1e-10 * before) {
      for (const vector of [last.step, last.image]) subtract(vector, 1 - 1 / Math.sqrt(square), vector);
      if (past.push(last) > this.depth) past.shift();
    }
    for (const earlier of past) subtract(x, inner(earlier.step, step), earlier.image);
  }
}
