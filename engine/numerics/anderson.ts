import { apply, inner, invert, matrixOf } from './matrix';

const REGULARISATION = 1e-12;

/** Anderson mixing: speeds up the iteration x ← x + f(x) with the last `depth` changes of x and f. */
export class AndersonMixer {
  private readonly residualChanges: Float64Array[];
  private readonly updateChanges: Float64Array[];
  private readonly gram: number[][];
  private calls = 0;

  constructor(length: number, depth: number) {
    const ring = (): Float64Array[] => Array.from({ length: depth }, () => new Float64Array(length));
    [this.residualChanges, this.updateChanges] = [ring(), ring()];
    this.gram = matrixOf(depth, () => 0);
  }

  /** Forgets the history, for a new problem. */
  reset(): void {
    this.calls = 0;
  }

  /** Replaces x with the next iterate. `f` is the step as the least-squares problem weighs it. */
  advance(x: Float64Array, step: Float64Array, f = step): void {
    const { residualChanges, updateChanges, gram } = this;
    const depth = gram.length;
    const used = Math.min(this.calls, depth);
    for (let i = 0; i < x.length; i++) x[i] += step[i];
    if (used > 0) {
      // The newest slot holds the last f and x + f, and becomes their changes.
      const newest = (this.calls - 1) % depth;
      const [df, dg] = [residualChanges[newest], updateChanges[newest]];
      for (let i = 0; i < x.length; i++) {
        df[i] = f[i] - df[i];
        dg[i] = x[i] - dg[i];
      }
      for (let slot = 0; slot < used; slot++)
        gram[slot][newest] = gram[newest][slot] = inner(residualChanges[slot], df);
    }
    const normal = matrixOf(used, (a, b) => gram[a][b] * (a === b ? 1 + REGULARISATION : 1));
    const gamma = apply(
      invert(normal),
      residualChanges.slice(0, used).map((change) => inner(change, f)),
    );
    if (!gamma.every(Number.isFinite)) gamma.fill(0);

    const next = this.calls++ % depth;
    const [kept, oldest] = [updateChanges[next], gamma[next] ?? 0];
    residualChanges[next].set(f);
    for (let i = 0; i < x.length; i++) {
      const plain = x[i];
      if (oldest) x[i] -= oldest * kept[i];
      kept[i] = plain;
    }
    gamma.forEach((weight, slot) => {
      const change = updateChanges[slot];
      if (slot !== next) for (let i = 0; i < x.length; i++) x[i] -= weight * change[i];
    });
  }
}
