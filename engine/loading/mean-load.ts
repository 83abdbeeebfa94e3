/** What a stage prescribes for one increment: part of the mean strain, and the mean stress in the rest. */
import { fromMandel, toMandel, toMatrix, zeroTensor, type Tensor } from '../crystal/tensor';
import {
  addMatrices,
  addScaled,
  apply,
  determinant3,
  identity,
  inner,
  invert,
  matrixOf,
  product,
  type Matrix,
} from '../numerics/matrix';
import { TENSOR_INDICES, type Control } from './stages';

export interface IncrementRequest {
  control: Control;
  timeStep: number;
  /** How much of the stage is done at the end of the increment. */
  progress: number;
  stageStartStress: Tensor;
  /** The mean deformation gradient, or the identity where strains are taken as small. */
  deformation?: Matrix;
  /** The last velocity gradient, which stands in for the free components when measures are converted. */
  velocityGradient: Matrix;
}

type ComponentControl = Extract<Control, { kind: 'components' }>;

/** F ← (I − ΔL/2)⁻¹ (I + ΔL/2) F: the midpoint rule, which keeps a rigid rotation rigid. */
export function advanceDeformation(deformation: Matrix, increment: Matrix): Matrix {
  const ahead = product(addMatrices(identity(3), 0.5, increment), deformation);
  return product(invert(addMatrices(identity(3), -0.5, increment)), ahead);
}

/** ΔL = L Δt where it is prescribed, and the factors that turn each prescribed stress into a Cauchy stress. */
function inTrueMeasures(
  { rate, nominal }: ComponentControl,
  request: IncrementRequest,
): [(number | null)[][], number[]] {
  const { timeStep, deformation, velocityGradient } = request;
  if (!nominal || !deformation)
    return [rate.map((row) => row.map((value) => value && value * timeStep)), [1, 1, 1]];
  const estimate = product(velocityGradient, deformation);
  const change = matrixOf(3, (i, j) => (rate[i][j] ?? estimate[i][j]) * timeStep);
  const increment = product(change, invert(addMatrices(deformation, 0.5, change)));
  const end = addMatrices(deformation, 1, change);
  const factors = end.map((row, j) => row[j] / determinant3(end));
  return [rate.map((row, i) => row.map((value, j) => (value === null ? null : increment[i][j]))), factors];
}

export class MeanLoad {
  /** Mandel forms: the projector Q onto the strains that are left free, the prescribed strain, the target stress. */
  private readonly free: Matrix;
  private readonly strain: number[];
  private readonly stress: number[];
  private readonly gradient: (number | null)[][] = matrixOf(3, () => 0).map((row) => row.map(() => null));

  constructor(request: IncrementRequest) {
    const { control, timeStep, progress, stageStartStress } = request;
    if (control.kind === 'stress-direction') {
      const direction = toMandel(control.direction);
      const square = inner(direction, direction);
      this.free = matrixOf(6, (a, b) => (a === b ? 1 : 0) - (direction[a] * direction[b]) / square);
      this.strain = direction.map((value) => (value * control.rate * timeStep) / square);
      this.stress = zeroTensor();
      return;
    }
    const [gradient, toCauchy] = inTrueMeasures(control, request);
    this.gradient = gradient;
    const strain = TENSOR_INDICES.map(([i, j]) => {
      const [upper, lower] = [gradient[i][j], gradient[j][i]];
      return upper === null || lower === null ? null : (upper + lower) / 2;
    });
    this.free = matrixOf(6, (a, b) => (a === b && strain[a] === null ? 1 : 0));
    this.strain = toMandel(strain.map((value) => value ?? 0));
    this.stress = toMandel(
      TENSOR_INDICES.map(([i, j], c) => {
        const [given, column] =
          control.stress[i][j] === null ? [control.stress[j][i], i] : [control.stress[i][j], j];
        if (given === null) return stageStartStress[c];
        const share = control.gradual ? progress : 1;
        return share * given * toCauchy[column] + (1 - share) * stageStartStress[c];
      }),
    );
  }

  /** The prescribed part of the strain increment. */
  get prescribed(): Tensor {
    return fromMandel(this.strain);
  }

  /** The prescribed strain increment, with its free part taken from `guess`. */
  complete(guess: Tensor): Tensor {
    return fromMandel(addScaled(this.strain, 1, apply(this.free, toMandel(guess))));
  }

  /** The zero frequency of the Green operator of the medium C, in Mandel's form: Γ(0) = Q (Q C Q)⁺ Q. */
  respondThrough(medium: Matrix): MeanResponse {
    const { free } = this;
    const restricted = product(product(free, medium), free);
    // Filling the null space with any stiffness of the right size makes the pseudo-inverse an ordinary one.
    const regular = addMatrices(restricted, medium[5][5], addMatrices(identity(6), -1, free));
    const green = product(product(free, invert(regular)), free);
    const unloaded = addScaled(
      this.strain,
      1,
      apply(green, addScaled(this.stress, -1, apply(medium, this.strain))),
    );
    return {
      strain: (polarisation) => fromMandel(addScaled(unloaded, -1, apply(green, toMandel(polarisation)))),
      change: (polarisation) => fromMandel(addScaled(zeroTensor(), -1, apply(green, toMandel(polarisation)))),
    };
  }

  /** ΔL once the strain increment is known. Where neither of two opposite entries is prescribed there is no spin. */
  gradientIncrement(strain: Tensor): Matrix {
    const symmetric = toMatrix(strain);
    return matrixOf(
      3,
      (i, j) => this.gradient[i][j] ?? 2 * symmetric[i][j] - (this.gradient[j][i] ?? symmetric[i][j]),
    );
  }
}

export interface MeanResponse {
  /** The mean strain increment ΔE for which C:ΔE + ⟨τ⟩ meets the load. */
  strain(polarisation: Tensor): Tensor;
  /** Its linear part, −Γ(0):⟨τ⟩. */
  change(polarisation: Tensor): Tensor;
}
