/** Turns a material's plasticity into what the kernels need to know of each slip system. */
import { junctionOf } from '../../../../crystal/junctions';
import type { Material, Plasticity } from '../../../../crystal/material';
import {
  parallel,
  slipSystems,
  type SlipFamilyName,
  type SlipSystem,
} from '../../../../crystal/slip-systems';
import { superalloyConstants } from '../../../../crystal/superalloy';
import { matrixOf, type Matrix } from '../../../../numerics/matrix';
import * as P from './layout';

export interface SlipLaw {
  system: SlipSystem;
  referenceRate: number;
  exponent: number;
  /** The first hardening variable at the start: a power law's drag, or another law's threshold. */
  resistance: number;
  drag: number;
  /** The constants that the law's function in hardening.as.ts lists. */
  hardening: number[];
  creep?: { rate: number; exponent: number };
}

export interface CrystalLaw {
  code: number;
  systems: SlipLaw[];
  /** The initial values of the variables that follow the resistances; back stresses, if any, come first. */
  otherVariables: number[];
  backStress?: boolean;
  /** Room that a model's own kernels need at the end of the iterate record. */
  workBytes?: number;
  /** For each system, the first of those that always have the same resistance. By default, itself. */
  leaders?: number[];
  /** Entry (s, t): how much slip on t hardens s. */
  interaction?: Matrix;
}

export const NO_LAW: CrystalLaw = { code: P.LAW_ELASTIC, systems: [], otherVariables: [] };

type Law<Name> = Extract<Plasticity, { law: Name }>;

/** Taylor's factor α in κ = κ₀ + α μb√ρ. */
const TAYLOR_FACTOR = 0.0385;

function perSystem<Family extends { family: SlipFamilyName; referenceRate: number; exponent: number }>(
  families: Family[],
  cOverA: number | undefined,
  describe: (family: Family, index: number) => Omit<SlipLaw, 'system' | 'referenceRate' | 'exponent'>,
): SlipLaw[] {
  return families.flatMap((family) => {
    const { referenceRate, exponent } = family;
    return slipSystems(family.family, cOverA).map((system, index) => ({
      system,
      referenceRate,
      exponent,
      ...describe(family, index),
    }));
  });
}

function withInteraction(
  code: number,
  systems: SlipLaw[],
  { interaction }: Law<'voce' | 'phenopowerlaw'>,
): CrystalLaw {
  const matrix =
    interaction.type === 'matrix'
      ? interaction.rows
      : matrixOf(systems.length, (s, t) => {
          if (s === t) return interaction.self;
          return parallel(systems[s].system.normal, systems[t].system.normal)
            ? interaction.coplanar
            : interaction.other;
        });
  const kinds = systems.map(({ resistance, hardening }, s) =>
    [resistance, ...hardening, ...matrix[s]].join(),
  );
  return {
    code,
    systems,
    otherVariables: [],
    leaders: kinds.map((kind) => kinds.indexOf(kind)),
    interaction: matrix,
  };
}

function voce(law: Law<'voce'>, cOverA?: number): CrystalLaw {
  const systems = perSystem(law.families, cOverA, ({ tau0, tau1, theta0, theta1 }) => {
    // Without a saturation increment the transient is over at once, which leaves linear hardening at θ₁.
    const decay = tau1 > 0 ? theta0 / tau1 : 1e30;
    return { resistance: tau0, drag: tau0, hardening: [tau1, decay, theta1] };
  });
  const grouped = withInteraction(P.LAW_VOCE, systems, law);
  const curves = [...new Set(grouped.leaders)].map((leader) => systems[leader].hardening);
  const changes = curves.map((curve, index) => curve.join() !== curves[index - 1]?.join());
  curves.forEach((curve, index) => curve.push(Number(changes[index])));
  return grouped;
}

function saturation(law: Law<'phenopowerlaw'>, cOverA?: number): CrystalLaw {
  const systems = perSystem(law.families, cOverA, ({ xi0, xiInf, h0, a }) => ({
    resistance: xi0,
    drag: xi0,
    hardening: [xiInf, h0 / xiInf, a],
  }));
  return withInteraction(P.LAW_SATURATION, systems, law);
}

function overstress(law: Law<'overstress'>, cOverA?: number): CrystalLaw {
  const systems = perSystem(law.families, cOverA, ({ threshold, drag }) => ({
    resistance: threshold,
    drag,
    hardening: [],
  }));
  return { code: P.LAW_OVERSTRESS, systems, otherVariables: [] };
}

function superalloy(law: Law<'superalloy'>, cOverA?: number): CrystalLaw {
  const { initialThreshold, lineStress, storage, backStressRate } = superalloyConstants(law);
  const densities: number[] = [];
  const systems = perSystem(
    law.families,
    cOverA,
    ({ tau0, drag, h0, k1, k2, eta0, density, creepRate, creepExponent }) => {
      densities.push(density);
      return {
        resistance: initialThreshold(tau0) + TAYLOR_FACTOR * lineStress * Math.sqrt(density),
        drag,
        creep: { rate: creepRate, exponent: creepExponent },
        hardening: [
          h0 * storage,
          h0 * k1,
          h0 * k2,
          TAYLOR_FACTOR * lineStress,
          eta0 * lineStress,
          backStressRate,
        ],
      };
    },
  );
  return {
    code: P.LAW_SUPERALLOY,
    systems,
    backStress: true,
    otherVariables: [...systems.map(() => 0), ...densities],
  };
}

function irradiated(law: Law<'irradiated'>): CrystalLaw {
  const { friction, unlockingStress, unlockingSlip, shearModulus, dislocations, loops, junctions } = law;
  const geometry = slipSystems('fcc-octahedral');
  const interaction = matrixOf(12, (s, t) => junctions[junctionOf(geometry[s], geometry[t])]);
  const hardening = [
    ...[friction, unlockingStress, 1 / unlockingSlip, shearModulus, loops.strength * shearModulus],
    ...[
      1 / dislocations.freePath,
      dislocations.annihilation,
      dislocations.loopStorage,
      loops.sweeping,
      loops.saturation,
    ],
  ];
  const systems = perSystem(law.families, undefined, ({ drag }, s) => {
    const forest = Math.sqrt(dislocations.density * interaction[s].reduce((a, b) => a + b));
    const resistance =
      friction + unlockingStress + shearModulus * (forest + loops.strength * Math.sqrt(4 * loops.density));
    return { resistance, drag, hardening };
  });
  const otherVariables = [
    ...systems.map(() => 0),
    ...systems.map(() => dislocations.density),
    ...[0, 1, 2, 3].map(() => loops.density),
  ];
  return { code: P.LAW_IRRADIATED, systems, otherVariables, interaction };
}

export function crystalLaw({ plasticity, cOverA }: Material): CrystalLaw {
  switch (plasticity.law) {
    case 'none':
      return NO_LAW;
    case 'voce':
      return voce(plasticity, cOverA);
    case 'phenopowerlaw':
      return saturation(plasticity, cOverA);
    case 'overstress':
      return overstress(plasticity, cOverA);
    case 'superalloy':
      return superalloy(plasticity, cOverA);
    case 'irradiated':
      return irradiated(plasticity);
  }
}
