/** A material as the kernels read it, and the state of an undeformed point. */
import { stiffness } from '../../../crystal/elasticity';
import { rotate, type Quaternion } from '../../../crystal/orientation';
import { slipSystems, type SlipSystem } from '../../../crystal/slip-systems';
import type { Vector3 } from '../../../declaration/outputs';
import { identity, invert, transpose, type Matrix } from '../../../numerics/matrix';
import type { Alloy } from './alloy';
import { LAW_PAIRS, LAW_RECORDS, MAX_SYSTEMS, PAIR_LENGTH, RECORD_LENGTH, STATE_RESISTANCES } from './layout';

/** Systems slower than e to this power, times γ̇₀, are skipped. */
const NEGLIGIBLE_LOG_RATE = -25;

/** Every family has an even number of systems. */
export function systemsOf({ families, cOverA }: Alloy): (SlipSystem & Alloy['families'][number])[] {
  return families.flatMap((family) =>
    slipSystems(family.family, cOverA).map((system) => ({ ...system, ...family })),
  );
}

/** With engineering shear strains. */
export function voigtStiffness({ elasticity }: Alloy): Matrix {
  return stiffness(elasticity).map((row, i) => row.map((value) => (i < 3 ? value : value / 2)));
}

export function lawTable(alloy: Alloy): Float64Array {
  const { hardening, backStress } = alloy;
  const systems = systemsOf(alloy);
  const moduli = voigtStiffness(alloy);
  const table = new Float64Array(LAW_RECORDS + RECORD_LENGTH * MAX_SYSTEMS);
  const constants = [
    hardening.modulus,
    hardening.exponent,
    hardening.rateExponent,
    hardening.latent,
    backStress.modulus,
    backStress.recovery,
  ];
  table.set([systems.length, ...constants, 0, ...moduli.flat(), ...invert(moduli).flat()]);
  systems.forEach(({ direction, normal, athermal, rateSensitivity, referenceRate, saturation }, index) => {
    const lanes = [
      ...direction.flatMap((m) => normal.map((n) => m * n)),
      athermal,
      Math.exp(NEGLIGIBLE_LOG_RATE * rateSensitivity),
    ];
    lanes.forEach(
      (value, entry) => (table[LAW_PAIRS + PAIR_LENGTH * (index >> 1) + 2 * entry + (index & 1)] = value),
    );
    table.set(
      [...direction, ...normal, referenceRate, 1 / rateSensitivity, saturation],
      LAW_RECORDS + RECORD_LENGTH * index,
    );
  });
  return table;
}

export function stateLength(alloys: Alloy[]): number {
  return STATE_RESISTANCES + 2 * Math.max(...alloys.map((alloy) => systemsOf(alloy).length));
}

export function rotationMatrix(orientation: Quaternion): Matrix {
  return transpose(identity(3).map((axis) => rotate(orientation, axis as Vector3)));
}

export function initialResistances(alloy: Alloy): number[] {
  const { coefficient, grainSize } = alloy.sizeEffect;
  return systemsOf(alloy).map(({ resistance }) => resistance + coefficient / Math.sqrt(grainSize));
}

/** The states of undeformed points. */
export function initialStates(
  alloys: Alloy[],
  phases: ArrayLike<number>,
  orientationOf: (point: number) => Quaternion,
): Float64Array {
  const length = stateLength(alloys);
  const resistances = alloys.map(initialResistances);
  const states = new Float64Array(length * phases.length);
  for (let point = 0; point < phases.length; point++) {
    states.set(rotationMatrix(orientationOf(point)).flat(), length * point);
    states.set(resistances[phases[point]], length * point + STATE_RESISTANCES);
  }
  return states;
}
