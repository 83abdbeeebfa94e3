/** The iteration linearised about a state: its spectrum (Theorem 1), and the relaxation α that follows from it. */
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { SolverError } from '../../../errors';
import { goldenSection, maxNorm } from '../../../numerics/search';
import { SymmetricBand } from '../../../numerics/symmetric-band';
import type { Atoms, Cluster } from '../atoms';
import type { LinearMap } from './continuum';
import type { Response } from './response';

export interface Linearisation {
  /** R = L_h^{i+|p} − L_h^{i+|a} (L^{aa})⁻¹ L^{ap}: the change of f_inh when the pad moves and the atoms follow. */
  reaction: LinearMap;
  /** How many eigenvalues of L^{aa} are not positive. */
  unstableModes: number;
}

/** `ringForce` is L_h^{i+|·}, on the whole cluster. */
export function linearise(
  atoms: Atoms,
  cluster: Cluster,
  ringForce: LinearMap,
  u: Float64Array,
): Linearisation {
  const size = cluster.dimension * cluster.free;
  const [rows, columns, values]: number[][] = [[], [], []];
  let width = 0;
  atoms.hessian(u, (row, column, value) => {
    if (column < size) return void (width = Math.max(width, row - column));
    rows.push(row);
    columns.push(column);
    values.push(value);
  });
  const stiffness = new SymmetricBand(size, width);
  atoms.hessian(u, (row, column, value) => stiffness.add(row, column, value));
  const unstableModes = stiffness.factor();
  return {
    unstableModes,
    reaction(pad) {
      const moved = new Float64Array(u.length);
      moved.set(pad, size);
      for (let at = 0; at < rows.length; at++) moved[rows[at]] -= values[at] * moved[columns[at]];
      stiffness.solve(moved.subarray(0, size));
      const forces = ringForce(moved);
      if (!Number.isFinite(maxNorm(forces)))
        throw new SolverError(
          'The atoms’ Hessian is singular: an atom has too few bonds to hold it in place.',
        );
      return forces;
    },
  };
}

export interface Spectrum {
  /** The real and imaginary parts of the eigenvalues λ of I − RΓ, largest first. */
  eigenvalues: number[][];
  /** σ */
  rate: number;
  /** α_opt, (96) */
  optimalRelaxation: number;
  /** σ(α_opt) */
  optimalRate: number;
  /** Of the atoms, as in `Linearisation`. */
  unstableModes: number;
}

/** σ(α) = max |1 − α + αλ| */
export function rateWith(eigenvalues: number[][], relaxation: number): number {
  return maxNorm(eigenvalues.map(([re, im]) => Math.hypot(1 - relaxation * (1 - re), relaxation * im)));
}

export function spectrumOf({ reaction, unstableModes }: Linearisation, { columns }: Response): Spectrum {
  // The transpose has the same eigenvalues.
  const operator = Matrix.eye(columns.length).sub(new Matrix(columns.map(reaction)));
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(operator);
  const eigenvalues = realEigenvalues
    .map((re, at) => [re, imaginaryEigenvalues[at]])
    .sort((a, b) => Math.hypot(...b) - Math.hypot(...a));
  // σ(α) is convex, and exceeds σ(0) = 1 beyond this. No α helps a mode with Re λ ≥ 1.
  const most = 2 / maxNorm(eigenvalues.map(([re, im]) => Math.hypot(1 - re, im)));
  const optimalRelaxation = eigenvalues.every(([re]) => re < 1)
    ? goldenSection((alpha) => rateWith(eigenvalues, alpha), 0, most, 70)
    : 1;
  return {
    eigenvalues,
    rate: rateWith(eigenvalues, 1),
    optimalRelaxation,
    optimalRate: rateWith(eigenvalues, optimalRelaxation),
    unstableModes,
  };
}

/** (99): the α that minimises the next step of the pad, ‖d − αΓRd‖∞, when this one is αd. */
export function dynamicRelaxation(
  { reaction }: Linearisation,
  response: Response,
  step: Float64Array,
): number {
  const answer = response.apply(reaction(step));
  const natural = maxNorm(step) / maxNorm(answer);
  if (!(natural > 0 && natural < Infinity)) return 1;
  // The minimum lies below twice the natural scale. Near 0 it would stall the iteration for good.
  const nextStep = (alpha: number): number => maxNorm(step.map((d, at) => d - alpha * answer[at]));
  return goldenSection(nextStep, 0.1 * natural, 2 * natural, 60);
}
