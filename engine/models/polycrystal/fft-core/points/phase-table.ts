/** Writes a phase's constants into the table that the kernels read. */
import {
  DEVIATORIC_BASIS,
  inDeviatoricBasis,
  isotropicStiffness,
  stiffness,
  type Isotropic,
} from '../../../../crystal/elasticity';
import type { Material, PhaseMaterial, Plasticity } from '../../../../crystal/material';
import { parallel, slipSystems, type SlipSystem } from '../../../../crystal/slip-systems';
import { symmetricProduct, toMandel } from '../../../../crystal/tensor';
import { addMatrices, apply, invert, matrixOf, type Matrix } from '../../../../numerics/matrix';
import { cross } from '../../../../numerics/vector3';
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

interface SlipLaw {
  system: SlipSystem;
  referenceRate: number;
  exponent: number;
  /** The hardening variable at the start: a power law's drag, or an overstress law's threshold. */
  resistance: number;
  drag: number;
  hardening: number[];
}

const LAW_CODES = {
  none: P.LAW_ELASTIC,
  voce: P.LAW_VOCE,
  phenopowerlaw: P.LAW_SATURATION,
  overstress: P.LAW_OVERSTRESS,
};

function slipLaws({ plasticity, cOverA }: Material): SlipLaw[] {
  if (plasticity.law === 'none') return [];
  return plasticity.families.flatMap((family) =>
    slipSystems(family.family, cOverA).map((system, index) => {
      const flow = { system, referenceRate: family.referenceRate, exponent: family.exponent };
      if ('threshold' in family)
        return { ...flow, resistance: family.threshold, drag: family.drag, hardening: [] };
      if ('xi0' in family) {
        const { xi0, xiInf, h0, a } = family;
        return { ...flow, resistance: xi0, drag: xi0, hardening: [xiInf, h0 / xiInf, a] };
      }
      const { tau0, tau1, theta0, theta1 } = family;
      // Without a saturation increment the transient is over at once, which leaves linear hardening at θ₁.
      const decay = tau1 > 0 ? theta0 / tau1 : 1e30;
      return { ...flow, resistance: tau0, drag: tau0, hardening: [tau1, decay, theta1, index === 0 ? 1 : 0] };
    }),
  );
}

/** Entry (s, t): how much slip on t hardens s. */
function interactionMatrix(plasticity: Plasticity, laws: SlipLaw[]): Matrix {
  if (!('interaction' in plasticity)) return matrixOf(laws.length, () => 0);
  const { interaction } = plasticity;
  if (interaction.type === 'matrix') return interaction.rows;
  return matrixOf(laws.length, (s, t) => {
    if (s === t) return interaction.self;
    return parallel(laws[s].system.normal, laws[t].system.normal) ? interaction.coplanar : interaction.other;
  });
}

export class PhaseTable {
  readonly values: Float64Array;
  readonly laws: SlipLaw[];
  private readonly compliance: Matrix | undefined;

  constructor(material: PhaseMaterial) {
    this.laws = material.kind === 'void' ? [] : slipLaws(material);
    const values = (this.values = new Float64Array(
      P.PHASE_FIRST_SYSTEM + P.SYSTEM_DOUBLES * this.laws.length,
    ));
    if (material.kind === 'void') return;

    const compliance = (this.compliance = invert(inDeviatoricBasis(stiffness(material.elasticity))));
    values[P.PHASE_LAW] = LAW_CODES[material.plasticity.law];
    values[P.PHASE_SYSTEMS] = values[P.PHASE_VARIABLES] = this.laws.length;
    values.set([...compliance.map((row, index) => row[index]), compliance[1][5]], P.PHASE_COMPLIANCE);
    const interaction = interactionMatrix(material.plasticity, this.laws);
    this.laws.forEach(({ system: { direction, normal }, exponent, drag, hardening }, index) => {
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
      entry[P.INVERSE_DRAG] = 1 / drag;
      entry.set(hardening, P.HARDENING_CONSTANTS);
      entry.set(
        interaction.map((row) => row[index]),
        P.INTERACTION,
      );
    });
  }

  get isVoid(): boolean {
    return !this.compliance;
  }

  /** The hardening variables of the virgin crystal. */
  get initialHardening(): number[] {
    return this.laws.map(({ resistance }) => resistance);
  }

  /** Updates what depends on the time step and the reference medium. */
  pose({ timeStep, reference, polarised, elastic, tolerance }: LawSetting): void {
    const { values, compliance, laws } = this;
    if (!compliance) return;
    const own = elastic ? compliance : matrixOf(6, () => 0);
    const linear = addMatrices(
      own,
      polarised ? 1 : 0,
      invert(inDeviatoricBasis(isotropicStiffness(reference))),
    );
    const coupling = linear[1][5] / linear[5][5];
    const deviatoric = [0, 1, 2, 3, 4].map((c) => linear[c][c] - (c === 1 ? coupling * linear[1][5] : 0));
    values.set(deviatoric, P.PHASE_LINEAR);
    values[P.PHASE_PRESSURE_COUPLING] = coupling;
    values[P.PHASE_PRESSURE_STIFFNESS] = 1 / linear[5][5];

    // A Newton step δ leaves an error of about n δ²/2τ.
    values[P.PHASE_TOLERANCE] = (2 * tolerance) / Math.max(1, ...laws.map(({ exponent }) => exponent));
    values[P.PHASE_STRESS_SCALE] = (2 * Math.min(...laws.map(({ drag }) => drag))) ** 2;
    laws.forEach(({ referenceRate, exponent, drag }, index) => {
      // Slip is negligible when it relaxes far less stress than the tolerance, at the ratio where it happens.
      const negligible = 1e-3 * tolerance * drag * Math.min(...deviatoric);
      const ratio = (negligible / (referenceRate * timeStep)) ** (1 / (exponent - 1));
      this.system(index)[P.REFERENCE_SLIP] = referenceRate * timeStep;
      this.system(index)[P.NEGLIGIBLE_RATIO] = exponent > 1 ? Math.min(ratio, 1) : -1;
    });
  }

  private system(index: number): Float64Array {
    return this.values.subarray(P.PHASE_FIRST_SYSTEM + P.SYSTEM_DOUBLES * index);
  }
}
