import { apply, invert, matrixOf } from '../../../../numerics/matrix';

/** Penalises |γ|² by this share of |d|². Where the residual hardly changes, γ would otherwise leap far away. */
const REGULARISATION = 1e-4;

/**
 * The small half of Anderson mixing: γ minimises |d − Σ γⱼ Δdⱼ| over the last few changes Δd of the residual.
 * The fields are held by the material points, in a ring of `depth` slots.
 */
export class Anderson {
  private iterations = 0;
  private readonly gram: number[][];
  private projections: number[] = [];

  constructor(private readonly depth: number) {
    this.gram = matrixOf(depth, () => 0);
  }

  get slotsInUse(): number {
    return Math.min(this.iterations, this.depth);
  }

  get newestSlot(): number {
    return Math.max(0, (this.iterations - 1) % Math.max(this.depth, 1));
  }

  /** The slot for the coming update, or −1 without mixing. */
  get nextSlot(): number {
    return this.depth > 0 ? this.iterations % this.depth : -1;
  }

  /** From the squares of the residual and of the newest change, and each change's product with the residual. */
  coefficients([residualSquared, newestSquared, ...projections]: number[]): number[] {
    const { gram, slotsInUse: used, newestSlot: newest } = this;
    for (let slot = 0; slot < used; slot++) {
      // Δd_newest = d − d_previous, so its products follow from this iteration's and the last one's.
      gram[slot][newest] = gram[newest][slot] =
        slot === newest ? newestSquared : projections[slot] - this.projections[slot];
    }
    this.projections = projections;
    this.iterations++;
    if (used === 0) return [];
    const normal = matrixOf(used, (a, b) => gram[a][b] + (a === b ? REGULARISATION * residualSquared : 0));
    const gamma = apply(invert(normal), projections);
    return gamma.every(Number.isFinite) ? gamma : gamma.fill(0);
  }
}
