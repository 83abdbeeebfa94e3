/** The analytical law of a voided polycrystal (Vincent et al., J. Nucl. Mater. 2020, section 2). */
import { fromBulkAndShear, type Isotropic } from '../../../crystal/elasticity';
import { vonMises, zeroTensor, type Tensor } from '../../../crystal/tensor';

/** Table 1: α and β for each stress exponent. The paper gives no way to other exponents. */
export const GAUGE_COEFFICIENTS: Record<number, [number, number]> = {
  1: [0.651, 1.502],
  2: [1.165, 2.732],
  3: [1.397, 3.586],
  5: [1.597, 4.541],
  10: [1.743, 5.457],
  15: [1.789, 5.793],
};

export interface GaugeConstants {
  bulkModulus: number;
  shearModulus: number;
  exponent: number;
  referenceRate: number;
  tau0: number;
  q: number;
}

export function meanStress(stress: Tensor): number {
  return (stress[0] + stress[1] + stress[2]) / 3;
}

export class GaugeLaw {
  /** Hashin and Shtrikman's upper bounds. */
  readonly bulkModulus: number;
  readonly shearModulus: number;
  private readonly alpha: number;
  private readonly beta: number;
  /** f* = qf, and c = (n − 1)/(n + 1). */
  private readonly voids: number;
  private readonly c: number;

  constructor(
    private readonly constants: GaugeConstants,
    porosity: number,
  ) {
    const { bulkModulus: k, shearModulus: mu, exponent, q } = constants;
    const bound = (modulus: number, constraint: number): number =>
      modulus - (porosity * modulus) / (1 - ((1 - porosity) * modulus) / (modulus + constraint));
    this.bulkModulus = bound(k, (4 * mu) / 3);
    this.shearModulus = bound(mu, (mu * (9 * k + 8 * mu)) / (6 * (k + 2 * mu)));
    [this.alpha, this.beta] = GAUGE_COEFFICIENTS[exponent];
    this.voids = q * porosity;
    this.c = (exponent - 1) / (exponent + 1);
  }

  get elasticity(): Isotropic {
    return fromBulkAndShear(this.bulkModulus, this.shearModulus);
  }

  get youngsModulus(): number {
    return (9 * this.bulkModulus * this.shearModulus) / (3 * this.bulkModulus + this.shearModulus);
  }

  /** The λ for which Σ/λ lies on the gauge surface y²/β + f*(h + c/h) = 1 + c f*². */
  gaugeFactor(stress: Tensor): number {
    const { alpha, beta, voids, c } = this;
    const n = this.constants.exponent;
    const [mean, equivalent] = [Math.abs(meanStress(stress)), vonMises(stress)];
    const deviatoric = equivalent / Math.sqrt(beta * (1 - voids) * (1 - c * voids));
    const hydrostatic = mean * (alpha * n * (voids ** (-1 / n) - 1)) ** (-n / (n + 1));
    // λ is a norm, so it lies between the larger part's and their sum. The surface's equation is convex and
    // decreasing in λ there, so Newton's method climbs to the root from the lower end without overshooting.
    let lambda = Math.max(deviatoric, hydrostatic);
    if (deviatoric === 0 || hydrostatic === 0) return lambda;
    for (let iteration = 0; iteration < 50; iteration++) {
      const [x, y] = [mean / lambda, equivalent / lambda];
      const { h, slope } = this.pressureTerm(x);
      const excess = (y * y) / beta + voids * (h + c / h) - 1 - c * voids * voids;
      const step = (lambda * excess) / (slope * x + (2 * y * y) / beta);
      lambda += step;
      if (Math.abs(step) <= 1e-13 * lambda) break;
    }
    return lambda;
  }

  /** Ėᵛᵖ = γ̇₀ (λ/τ₀)ⁿ ∂λ/∂Σ. The paper's equation 5 lacks the ⅓ on the identity. */
  flowRate(stress: Tensor): Tensor {
    const lambda = this.gaugeFactor(stress);
    if (lambda === 0) return zeroTensor();
    const { referenceRate, tau0, exponent } = this.constants;
    const mean = meanStress(stress);
    const [x, y] = [mean / lambda, vonMises(stress) / lambda];
    const { slope } = this.pressureTerm(x);
    const scale = (referenceRate * (lambda / tau0) ** exponent) / (slope * x + (2 * y * y) / this.beta);
    return stress.map(
      (value, i) =>
        scale * ((i < 3 ? slope / 3 : 0) + ((3 / this.beta) * (value - (i < 3 ? mean : 0))) / lambda),
    );
  }

  /** The multiple of a stress direction Σ° at which the material flows steadily with Σ°:Ė = rate. */
  steadyLevel(direction: Tensor, rate: number): number {
    const { referenceRate, tau0, exponent } = this.constants;
    const lambda = this.gaugeFactor(direction);
    return (tau0 / lambda) * (rate / (referenceRate * lambda)) ** (1 / exponent);
  }

  /** h(x) = (1 + |x|^(1 + 1/n)/(αn))ⁿ, and H = f*(1 − c/h²) h′(x). */
  private pressureTerm(x: number): { h: number; slope: number } {
    if (this.voids === 0) return { h: 1, slope: 0 };
    const n = this.constants.exponent;
    const root = Math.abs(x) ** (1 / n);
    const base = 1 + (Math.abs(x) * root) / (this.alpha * n);
    const h = base ** n;
    const derivative = (Math.sign(x) * (h / base) * (1 + 1 / n) * root) / this.alpha;
    return { h, slope: this.voids * (1 - this.c / (h * h)) * derivative };
  }
}
