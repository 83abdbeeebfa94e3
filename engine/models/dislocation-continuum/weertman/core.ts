/** The Preconditioned Collocation Scheme for −|∂x|η + c η′ = F′(η) − σ, in the frame that moves with the core. */
import { SolverError } from '../../../errors';
import { formatNumber } from '../../../format';
import { seededRandom } from '../../../numerics/random';
import { maxNorm } from '../../../numerics/search';
import { advectionSymbol, elasticSymbol, GHOSTS, PaddedBox, STENCILS } from './operators';
import { drivingForce, wellsOf, type Potential, type Wells } from './potential';
import { referenceOf, type Reference } from './reference';
import type { Settings } from './schema';

export interface Problem {
  potential: Potential;
  settings: Settings;
  stress: number;
  halfLength: number;
  points: number;
}

export class Core {
  readonly wells: Wells;
  readonly reference: Reference;
  readonly spacing: number;
  readonly x: Float64Array;
  /** v = u − η_ref. With `velocity` and `iterations`, the whole state. */
  readonly correction: Float64Array;
  velocity = 0;
  iterations = 0;
  /** max|Δu|/Δt of the last iteration. */
  change = Infinity;
  /** u and its upwind derivative, as of the last `evaluate`. */
  readonly slip: Float64Array;
  readonly gradient: Float64Array;

  private readonly extended: Float64Array;
  private readonly referenceSlip: Float64Array;
  private readonly referenceStress: Float64Array;
  private readonly update: Float64Array;
  /** For each frequency: the symbols of the elastic operator and of D₊. */
  private readonly symbols: { elastic: Float64Array; re: Float64Array; im: Float64Array };

  /** `box` may be that of an earlier core of the same size, which must no longer iterate. */
  constructor(
    readonly problem: Problem,
    readonly box = new PaddedBox(problem.points),
  ) {
    const { potential, settings, stress, halfLength, points } = problem;
    const h = (this.spacing = (2 * halfLength) / points);
    this.wells = wellsOf(potential, stress);
    const reference = (this.reference = referenceOf(this.wells, settings));
    this.x = Float64Array.from({ length: points }, (_, j) => (j - points / 2) * h);
    [this.correction, this.gradient, this.update] = [0, 1, 2].map(() => new Float64Array(points));
    this.extended = Float64Array.from({ length: points + 2 * GHOSTS }, (_, j) =>
      reference.slip((j - GHOSTS - points / 2) * h),
    );
    this.slip = this.extended.subarray(GHOSTS, GHOSTS + points);
    this.referenceSlip = this.slip.slice();
    this.referenceStress = this.x.map(reference.elasticStress);

    const [elastic, re, im] = [0, 1, 2].map(() => new Float64Array(points + 1));
    for (let p = 0; p <= points; p++) {
      const k = (Math.PI * p) / (2 * halfLength);
      elastic[p] = elasticSymbol(settings.operator, k, h);
      ({ re: re[p], im: im[p] } = advectionSymbol(settings.advectionOrder, k, h));
      box.set(box.elastic, p, elastic[p], 0);
    }
    this.symbols = { elastic, re, im };
    if (settings.start === 'rough') this.roughen();
    this.evaluate();
  }

  get converged(): boolean {
    return this.change <= this.problem.settings.tolerance;
  }

  startFrom(slip: (x: number) => number): void {
    this.x.forEach((x, j) => (this.correction[j] = slip(x) - this.referenceSlip[j]));
  }

  /** Brings `slip` and `gradient` up to date, upwind of the present velocity. */
  evaluate(): void {
    const { slip, gradient, extended: u, correction, referenceSlip } = this;
    for (let j = 0; j < slip.length; j++) slip[j] = referenceSlip[j] + correction[j];
    const side = this.velocity >= 0 ? 1 : -1;
    const [a, b, c, d, e] = STENCILS[this.problem.settings.advectionOrder - 1];
    const scale = side / this.spacing;
    for (let j = 0, i = GHOSTS; j < slip.length; j++, i++)
      gradient[j] =
        scale * (a * u[i - side] + b * u[i] + c * u[i + side] + d * u[i + 2 * side] + e * u[i + 3 * side]);
  }

  /** One step of equation (57), or of (56) for explicit Euler. */
  iterate(): void {
    const { correction, update, slip, gradient, referenceStress } = this;
    const { potential, stress, settings } = this.problem;
    const { force } = potential;
    this.evaluate();
    const forward = this.velocity >= 0;
    const c = (this.velocity = this.nextVelocity());
    if (forward !== c >= 0) this.evaluate();

    if (settings.operator === 'elastic') this.box.apply(this.box.elastic, correction, update);
    else this.negativeLaplacian();
    for (let j = 0; j < update.length; j++)
      update[j] = c * gradient[j] - update[j] - referenceStress[j] - force(slip[j]) + stress;
    if (settings.scheme === 'preconditioned') this.precondition();
    for (let j = 0; j < update.length; j++) correction[j] += settings.step * update[j];
    this.change = maxNorm(update);
    this.iterations++;
  }

  /** Iterates up to `count` times, and throws rather than go on without hope. */
  relax(count: number): void {
    const { stress, settings } = this.problem;
    const run = `At σ = ${formatNumber(stress)} the iteration`;
    for (let taken = 0; taken < count && !this.converged; taken++) {
      if (this.iterations >= settings.maxIterations)
        throw new SolverError(
          `${run} did not converge in ${this.iterations} steps: the slip still changes at a rate of ` +
            `${formatNumber(this.change, 2)}. Use more points, a smaller step or more iterations.`,
        );
      this.iterate();
      if (!(maxNorm(this.correction) < 10 * (this.wells.left - this.wells.right)))
        throw new SolverError(
          `${run} diverged in step ${this.iterations}. Use a smaller step or more points.`,
        );
    }
    this.evaluate();
  }

  /** Equation (52): the energy balance, and a feedback that keeps the core centred. */
  private nextVelocity(): number {
    const { slip, gradient, wells, spacing: h } = this;
    const { potential, stress, settings, halfLength } = this.problem;
    const middle = (wells.left + wells.right) / 2;
    const jump = wells.left - wells.right;
    let dissipation = 0;
    let offset = 0;
    for (let j = 1, last = slip.length - 1; j <= last; j++) {
      const weight = j === 1 || j === last ? 1 : j % 2 === 0 ? 4 : 2;
      dissipation += weight * gradient[j] * gradient[j];
      offset += weight * (slip[j] - middle);
    }
    const { leftLength, rightLength } = this.reference;
    const tails =
      (jump ** 2 * (leftLength ** 2 + rightLength ** 2)) / (12 * Math.PI ** 4 * (halfLength - h) ** 3);
    const drag = (h / 3) * dissipation + (settings.operator === 'elastic' ? tails : 0);
    return drivingForce(potential, wells, stress) / drag + ((h / 3) * offset) / (2 * settings.step * jump);
  }

  /** Equation (A5). */
  private negativeLaplacian(): void {
    const { correction: v, update } = this;
    for (let j = 0, last = v.length - 1; j <= last; j++)
      update[j] = (2 * v[j] - v[Math.max(j - 1, 0)] - v[Math.min(j + 1, last)]) / this.spacing ** 2;
  }

  /** Divides the residual's transform by 1 + Δt |k| − Δt c S(k). */
  private precondition(): void {
    const { box, velocity: c } = this;
    const { elastic, re, im } = this.symbols;
    const { step } = this.problem.settings;
    for (let p = 0; p < elastic.length; p++) {
      const real = 1 + step * (elastic[p] - Math.abs(c) * re[p]);
      const imaginary = -step * c * im[p];
      const inverse = 1 / (real * real + imaginary * imaginary);
      box.set(box.preconditioner, p, real * inverse, -imaginary * inverse);
    }
    box.apply(box.preconditioner, this.update, this.update);
  }

  /** Random terraces around the core with noise on them, kept between the wells. */
  private roughen(): void {
    const random = seededRandom(this.problem.settings.seed);
    const { left, right } = this.wells;
    const width = this.reference.meanLength;
    const terraces = Array.from({ length: 12 }, () => random() - 0.5);
    this.startFrom((x) => {
      const terrace = terraces[Math.floor((3 * x) / width + terraces.length / 2)];
      const noise = terrace === undefined ? 0 : (left - right) * (0.8 * terrace + 0.2 * (random() - 0.5));
      return Math.min(left, Math.max(right, this.reference.slip(x) + noise));
    });
  }
}
