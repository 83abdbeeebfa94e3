/** Writes a phase's constants into the table that the kernels read. */
import {
  DEVIATORIC_BASIS,
  inDeviatoricBasis,
  isotropicStiffness,
  stiffness,
  type Isotropic,
} from '../../../../crystal/elasticity';
import type { PhaseMaterial } from '../../../../crystal/material';
import { symmetricProduct, toMandel } from '../../../../crystal/tensor';
import { addMatrices, apply, invert, matrixOf, type Matrix } from '../../../../numerics/matrix';
import { cross } from '../../../../numerics/vector3';
import { crystalLaw, NO_LAW, type SlipLaw } from './crystal-law';
import * as P from './layout';

/** How the law is posed in one time step. */
export interface LawSetting {
  timeStep: number;
  reference: Isotropic;
  polarised: boolean;
  /** False for rigid viscoplasticity. */
  elastic: boolean;
  /** The relative error that the voxel solve may leave in the stress. */
  tolerance: number;
}

/** A rigid crystal that is driven by strain needs some compliance: this share of the reference medium's. */
const RIGID_COMPLIANCE = 1e-5;

export class PhaseTable {
  readonly values: Float64Array;
  readonly laws: SlipLaw[];
  /** The hardening variables of the virgin crystal. The flow rule reads the first `flowVariables`. */
  readonly initialHardening: number[];
  readonly flowVariables: number;
  readonly workBytes: number;
  private readonly compliance: Matrix | undefined;

  constructor(material: PhaseMaterial, lawOf = crystalLaw) {
    const law = material.kind === 'void' ? NO_LAW : lawOf(material);
    this.laws = law.systems;
    this.workBytes = law.workBytes ?? 0;
    const { leaders = [...law.systems.keys()] } = law;
    const owners = [...new Set(leaders)];
    this.initialHardening = [...owners.map((owner) => law.systems[owner].resistance), ...law.otherVariables];
    this.flowVariables = owners.length * (law.backStress ? 2 : 1);
    const values = (this.values = new Float64Array(
      P.PHASE_FIRST_SYSTEM + P.SYSTEM_DOUBLES * this.laws.length,
    ));
    if (material.kind === 'void') return;

    const compliance = (this.compliance = invert(inDeviatoricBasis(stiffness(material.elasticity))));
    values[P.PHASE_LAW] = law.code;
    values[P.PHASE_SYSTEMS] = this.laws.length;
    values[P.PHASE_RESISTANCES] = owners.length;
    values[P.PHASE_VARIABLES] = this.initialHardening.length;
    values[P.PHASE_FLOW_VARIABLES] = this.flowVariables;
    values.set([...compliance.map((row, index) => row[index]), compliance[1][5]], P.PHASE_COMPLIANCE);
    this.laws.forEach(({ system: { direction, normal }, exponent, drag, creep }, index) => {
      const entry = this.system(index);
      const schmid = apply(DEVIATORIC_BASIS, toMandel(symmetricProduct(direction, normal))).slice(0, 5);
      entry.set(schmid, P.SCHMID);
      entry.set(
        schmid.flatMap((a, row) => schmid.slice(0, row + 1).map((b) => a * b)),
        P.SCHMID_SQUARED,
      );
      entry.set(
        cross(normal, direction).map((value) => value / 2),
        P.SPIN,
      );
      entry[P.EXPONENT] = exponent;
      entry[P.INVERSE_EXPONENT_PLUS_ONE] = 1 / (exponent + 1);
      if (creep) entry.set([creep.exponent, 1 / (creep.exponent + 1)], P.CREEP_EXPONENT);
      entry[P.INVERSE_DRAG] = 1 / drag;
      entry.set(law.systems[owners[index]]?.hardening ?? [], P.HARDENING_CONSTANTS);
      entry.set(
        owners.map((owner) => law.interaction?.[owner][index] ?? 0),
        P.INTERACTION,
      );
      new Uint32Array(entry.buffer, entry.byteOffset)[2 * P.RESISTANCE] = owners.indexOf(leaders[index]);
    });
  }

  get isVoid(): boolean {
    return !this.compliance;
  }

  /** Updates what depends on the time step and the reference medium. */
  pose({ timeStep, reference, polarised, elastic, tolerance }: LawSetting): void {
    const { values, compliance, laws } = this;
    if (!compliance) return;
    const medium = invert(inDeviatoricBasis(isotropicStiffness(reference)));
    // Driven by strain, a rigid crystal keeps its volume by the medium's bulk modulus, as a penalty.
    const rigid = matrixOf(6, (i, j) => (polarised ? 0 : medium[i][j] * (i < 5 ? RIGID_COMPLIANCE : 1)));
    const linear = addMatrices(elastic ? compliance : rigid, polarised ? 1 : 0, medium);
    const coupling = linear[1][5] / linear[5][5];
    const deviatoric = [0, 1, 2, 3, 4].map((c) => linear[c][c] - (c === 1 ? coupling * linear[1][5] : 0));
    values.set(
      deviatoric.flatMap((value) => [value, value]),
      P.PHASE_LINEAR,
    );
    values[P.PHASE_PRESSURE_COUPLING] = coupling;
    values[P.PHASE_PRESSURE_STIFFNESS] = 1 / linear[5][5];

    // A Newton step δ leaves an error of about n δ²/2τ.
    values[P.PHASE_TOLERANCE] = (2 * tolerance) / Math.max(1, ...laws.map(({ exponent }) => exponent));
    values[P.PHASE_STRESS_SCALE] = (2 * Math.min(...laws.map(({ drag }) => drag))) ** 2;
    laws.forEach(({ referenceRate, exponent, drag, creep }, index) => {
      // Slip is negligible when it relaxes far less stress than the tolerance, at the ratio where it happens.
      const negligible = 1e-3 * tolerance * drag * Math.min(...deviatoric);
      const ratio = (slip: number, n: number): number =>
        slip === 0
          ? Infinity
          : n === 1
            ? -1
            : Math.min((negligible / slip) ** (1 / (n - 1)), (negligible / slip) ** (1 / n));
      const entry = this.system(index);
      entry[P.REFERENCE_SLIP] = referenceRate * timeStep;
      entry[P.NEGLIGIBLE_RATIO] = ratio(referenceRate * timeStep, exponent);
      entry[P.CREEP_SLIP] = (creep?.rate ?? 0) * timeStep;
      entry[P.NEGLIGIBLE_CREEP_RATIO] = ratio(entry[P.CREEP_SLIP], creep?.exponent ?? 1);
    });
  }

  private system(index: number): Float64Array {
    return this.values.subarray(P.PHASE_FIRST_SYSTEM + P.SYSTEM_DOUBLES * index);
  }
}
