/** One time increment of the cell: predict, solve, harden, commit, rotate. */
import { isotropicStiffness, type Isotropic } from '../../../crystal/elasticity';
import { fromMandel, norm, toMandel, zeroTensor, type Tensor } from '../../../crystal/tensor';
import type { MeanLoad } from '../../../loading/mean-load';
import { addScaled, apply, type Matrix } from '../../../numerics/matrix';
import { maxNorm } from '../../../numerics/search';
import type { Cell } from './cell';
import { NotConverged, type Equilibrium, type Problem } from './schemes/problem';
import { schemeOf, viscousReference, type Scheme } from './schemes/schemes';
import type { CoreSettings } from './settings';
import type { StiffnessRange } from './stiffness-range';

/** The implicit update repeats the solve until the resistances that it used are this near, in tolerances. */
const HARDENING_LAG = 5;
/** A step is cut if a pass leaves more than this share of the last one's lag. */
const SLOWEST_SETTLING = 0.9;

/** Under a prescribed stress the strain is not known beforehand. An increment that gives more than this is cut. */
const MAX_FREE_STRAIN = 0.06;

export interface IncrementSettings extends CoreSettings {
  /** Leaves out elasticity. */
  rigid: boolean;
}

/** What an increment needs to know of the one before it. */
export interface Previous {
  stress: Tensor;
  strainIncrement: Tensor;
  /** The mean slip resistance. */
  resistance: number;
  /** The largest mean stress so far. */
  peakStress: number;
}

export interface IncrementTask {
  load: MeanLoad;
  timeStep: number;
  /** This time step over the last, by which the last increments are scaled; 0 where the load has changed. */
  extrapolation: number;
  previous: Previous;
  iterated: Problem['iterated'];
  exhausted: Problem['exhausted'];
}

export interface Increment extends Equilibrium {
  plasticStrainIncrement: Tensor;
  /** ΔL = L Δt */
  gradientIncrement: Matrix;
  resistance: number;
}

export class Incrementer {
  private readonly scheme: Scheme;

  constructor(
    private readonly cell: Cell,
    private readonly range: StiffnessRange,
    private readonly settings: IncrementSettings,
  ) {
    this.scheme = schemeOf(settings.scheme, settings.rigid);
  }

  /** Throws `NotConverged`, or whatever `iterated` throws, before anything is committed. */
  async advance(task: IncrementTask): Promise<Increment> {
    const equilibrium = await this.solveWithHardening(this.pose(task, this.scheme));
    const geometric = this.settings.latticeRotation || this.settings.cellStretch;
    if (geometric && maxNorm(equilibrium.strainIncrement) > MAX_FREE_STRAIN)
      throw new NotConverged(`the strain grew by more than ${100 * MAX_FREE_STRAIN}% in one increment`);
    return this.commit(equilibrium, task.load);
  }

  /** The instantaneous, elastic response of the virgin cell to a load. Nothing is committed. */
  probe(task: Omit<IncrementTask, 'timeStep' | 'extrapolation'>): Promise<Equilibrium> {
    const scheme = schemeOf('polarisation', false);
    return scheme.solve(this.pose({ ...task, timeStep: 0, extrapolation: 0 }, scheme));
  }

  private pose(task: IncrementTask, scheme: Scheme): Problem {
    const { cell, settings } = this;
    const { load, timeStep, previous, iterated, exhausted } = task;
    const { polarised } = scheme;
    const reference = settings.rigid
      ? viscousReference(previous.resistance, norm(load.prescribed), polarised)
      : scheme.reference(
          { ...this.range, plastic: this.range.plastic && timeStep > 0 },
          previous.resistance / norm(load.prescribed),
        );
    const tolerance = Math.min(0.03 * settings.tolerance, 1e-5);
    cell.pose({ timeStep, reference, polarised, elastic: !settings.rigid, tolerance });

    this.predict(task, reference);
    const mean = load.respondThrough(isotropicStiffness(reference));
    const stressFloor =
      1e-3 *
      Math.max(
        previous.peakStress,
        Math.min(reference.mu * norm(load.prescribed), previous.resistance || Infinity),
      );
    return { cell, load, reference, mean, stressFloor, iterated, exhausted, tolerance: settings.tolerance };
  }

  /** Repeats the last increment where the load goes on as before; else assumes a uniform, linear response. */
  private predict({ load, extrapolation, previous }: IncrementTask, reference: Isotropic): void {
    const { rigid, hardeningUpdate } = this.settings;
    const repeated = addScaled(zeroTensor(), extrapolation, previous.strainIncrement);
    const medium = isotropicStiffness(rigid ? reference : this.range.mean);
    const strain =
      extrapolation > 0 ? load.complete(repeated) : load.respondThrough(medium).strain(previous.stress);
    const stress = extrapolation > 0 || rigid ? zeroTensor() : fromMandel(apply(medium, toMandel(strain)));
    const scales = [
      extrapolation,
      rigid ? 0 : extrapolation,
      hardeningUpdate === 'implicit' ? extrapolation : 0,
    ];
    this.cell.sweep('predict', [...addScaled(strain, -1, repeated), ...stress, ...scales]);
  }

  private async solveWithHardening(problem: Problem): Promise<Equilibrium> {
    const { hardeningUpdate, tolerance } = this.settings;
    // Resistances reach the flow rule in single precision, which bounds how far they can agree.
    const allowed = Math.max(HARDENING_LAG * tolerance, 1e-6);
    for (let passTolerance = tolerance, previousLag = Infinity; ;) {
      const equilibrium = await this.scheme.solve({ ...problem, tolerance: passTolerance });
      const [difference, size] = this.cell.sweep('integrateSlip');
      const lag = difference === 0 ? 0 : difference / size;
      const settled = hardeningUpdate === 'explicit' || lag <= allowed || problem.exhausted();
      if (settled && (equilibrium.residual <= tolerance || problem.exhausted()) && Number.isFinite(lag))
        return equilibrium;
      // With strong latent hardening and a long step, slip hops between systems from one pass to the next.
      if (!settled && !(lag < SLOWEST_SETTLING * previousLag))
        throw new NotConverged('hardening did not settle');
      previousLag = Math.max(lag, allowed);
      passTolerance = lag > 10 * allowed ? Math.max(tolerance, lag / HARDENING_LAG ** 2) : tolerance;
    }
  }

  private commit(equilibrium: Equilibrium, load: MeanLoad): Increment {
    const { cell } = this;
    const means = cell.sweep('commit', equilibrium.strainIncrement);
    const l = load.gradientIncrement(equilibrium.strainIncrement);
    if (this.settings.latticeRotation) {
      cell.takeSpin();
      cell.sweep('rotateLattice', [
        (l[2][1] - l[1][2]) / 2,
        (l[0][2] - l[2][0]) / 2,
        (l[1][0] - l[0][1]) / 2,
      ]);
    }
    cell.particles?.move();
    return {
      ...equilibrium,
      gradientIncrement: l,
      plasticStrainIncrement: means.slice(0, 6),
      resistance: means[6],
    };
  }
}
