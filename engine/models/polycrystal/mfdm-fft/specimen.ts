/** One variant of the model on one cell: the FFT solver with the dislocation fields that follow it. */
import type { Material } from '../../../crystal/material';
import { slipSystems } from '../../../crystal/slip-systems';
import type { SavedState, SolverContext } from '../../../declaration/solver';
import { SolverError } from '../../../errors';
import { formatNumber } from '../../../format';
import { LoadDriver, type DriverSetup, type MeanState } from '../fft-core/load-driver';
import { NO_LAW, type CrystalLaw } from '../fft-core/points/crystal-law';
import { LAW_OF_MODEL } from '../fft-core/points/layout';
import * as M from './layout';
import { VARIANTS, type Parameters, type Variant } from './schema';
import { Transport } from './transport';

/** The Courant number of the transport. */
const COURANT = 0.25;
/** The share of the back stress's stability limit that is used. */
const STABILITY_MARGIN = 0.8;
/** More increments than this in one step would look like a hang. */
const MAX_INCREMENTS = 1e6;

export interface SpecimenSetup extends DriverSetup {
  variant: Variant;
  /** l, in µm. */
  defectLength: number;
  /** Plastic voxels beside an elastic layer, and the layers' normal. */
  interface: { voxels: number[]; axis: number };
}

export type SpecimenState = {
  driver: MeanState;
  timeStepLimit: number;
  increments: number;
  /** The first peak of the plastic strain, the largest stress before it, and the stress at reverse yield. */
  turn: number;
  forwardStress: number;
  reverseStress: number | null;
};

/** The twelve systems, each with its plane's normal for the forest term. */
export function lawOf({ plasticity }: Material): CrystalLaw {
  if (plasticity.law !== 'voce') return NO_LAW;
  const [{ referenceRate, exponent, tau0 }] = plasticity.families;
  const flow = { referenceRate, exponent, resistance: tau0, drag: tau0 };
  const systems = slipSystems('fcc-octahedral').map((system) => ({
    system,
    ...flow,
    hardening: system.normal,
  }));
  return { code: LAW_OF_MODEL, systems, otherVariables: [], workBytes: M.WORK_BYTES };
}

export class Specimen {
  readonly driver: LoadDriver;
  readonly transport: Transport;
  state: SpecimenState;
  private readonly shearModulus: number;
  private readonly defectModulus: number;

  constructor(
    readonly setup: SpecimenSetup,
    private readonly parameters: Parameters,
    private readonly component: number,
    context: SolverContext,
  ) {
    const { youngsModulus, poissonRatio, tau0, tauS, theta0, burgers, eta, forest } = parameters.crystal;
    const variant = VARIANTS[setup.variant];
    const driver = (this.driver = new LoadDriver(setup, context));
    const { fft } = driver.cell.green;
    this.shearModulus = youngsModulus / (2 + 2 * poissonRatio);
    this.defectModulus = variant.backStress ? tau0 * setup.defectLength ** 2 : 0;
    this.transport = new Transport(fft, setup.microstructure.spacing, this.defectModulus);
    for (const voxel of setup.interface.voxels) this.transport.slice(M.INTERFACE)[fft.indexOf(voxel)] = 1;

    const taylor = (eta * this.shearModulus) ** 2 * burgers * 1e-3;
    driver.cell.setModelConstants([
      ...[this.transport.fields.byteOffset, variant.moving ? taylor / 12 : 0, tau0, tauS - tau0, theta0],
      ...[variant.forest ? forest * taylor : 0, setup.interface.axis],
    ]);
    const timeStepLimit = parameters.solver.timeStep;
    this.state = {
      driver: driver.state,
      timeStepLimit,
      increments: 0,
      turn: 0,
      forwardStress: 0,
      reverseStress: null,
    };
    driver.timeStepLimit = () => this.requireProgress(this.state.timeStepLimit);
    driver.afterIncrement = () => this.afterIncrement();
  }

  /** Σ_b = (Σ_f − Σ_r)/2, once the load has been reversed to yield. */
  get bauschingerStress(): number | undefined {
    const { forwardStress, reverseStress } = this.state;
    return reverseStress === null ? undefined : (forwardStress - reverseStress) / 2;
  }

  get arrays(): Record<string, ArrayBufferView> {
    return { ...this.driver.cell.state, dislocations: this.transport.slice(0, M.STATE_FIELDS) };
  }

  restore(state: SpecimenState, saved: SavedState): void {
    this.state = state;
    this.driver.restore(state.driver, saved);
    saved.readInto('dislocations', this.arrays.dislocations);
  }

  private afterIncrement(): void {
    if (this.setup.interface.voxels.length > 0) this.driver.cell.sweep('returnBlockedStrain');
    this.transport.advance();
    this.state.increments++;
    this.state.timeStepLimit = Math.min(this.parameters.solver.timeStep, this.stableTimeStep());
    this.followReversal();
  }

  /** From the last increment: the Courant limit, and that of the explicit back stress, kA < μ + 2/(∂Δγ/∂τ). */
  private stableTimeStep(): number {
    const { size, spacing } = this.setup.microstructure;
    const { timeStep } = this.driver.state;
    const lengths = spacing.filter((_, axis) => size[axis] > 1);
    const courant = (COURANT * Math.min(...lengths) * timeStep) / this.transport.largest(M.TRAVEL);
    const excess =
      lengths.reduce((sum, length) => sum + (4 * this.defectModulus) / length ** 2, 0) - this.shearModulus;
    if (excess <= 0) return courant;
    return Math.min(
      courant,
      (2 * STABILITY_MARGIN * timeStep) / (excess * this.transport.largest(M.COMPLIANCE)),
    );
  }

  private requireProgress(limit: number): number {
    const { duration, steps } = this.driver.stages[this.driver.state.stage];
    if (duration / steps / limit <= MAX_INCREMENTS) return limit;
    throw new SolverError(
      `The ${this.setup.variant} model needs increments of ${formatNumber(limit, 2)} s, over a million to a step. ` +
        'Use larger voxels, a shorter defect length or a longer increment. The results up to here are kept.',
    );
  }

  private followReversal(): void {
    const { state, component } = this;
    if (state.reverseStress !== null) return;
    const [plastic, stress] = [
      this.driver.state.plasticStrain[component],
      this.driver.state.stress[component],
    ];
    const offset = this.parameters.output.reverseOffset;
    const sign = Math.sign(state.turn);
    if (Math.abs(state.turn) < offset || sign * plastic >= Math.abs(state.turn)) {
      state.turn = plastic;
      state.forwardStress = Math.max(state.forwardStress, Math.abs(stress));
    } else if (sign * (state.turn - plastic) >= offset) {
      state.reverseStress = -sign * stress;
    }
  }
}
