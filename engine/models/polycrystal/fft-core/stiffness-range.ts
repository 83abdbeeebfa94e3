import { fromBulkAndShear, principalModuli, stiffness, type Isotropic } from '../../../crystal/elasticity';
import type { PhaseMaterial } from '../../../crystal/material';
import type { Microstructure } from '../../../microstructure/microstructure';

/** The elastic moduli that occur in a cell, from which the schemes choose their reference medium. */
export interface StiffnessRange {
  /** The isotropic part of ⟨C⟩ over the solid. */
  mean: Isotropic;
  softest: Isotropic;
  stiffest: Isotropic;
  plastic: boolean;
}

/** The voxels of each phase, with the voids first. */
export function phaseCounts({ phase, phases }: Microstructure): number[] {
  const counts = new Array<number>(phases.length + 1).fill(0);
  for (let voxel = 0; voxel < phase.length; voxel++) counts[phase[voxel] + 1]++;
  return counts;
}

export function stiffnessRange(microstructure: Microstructure, materials: PhaseMaterial[]): StiffnessRange {
  const counts = phaseCounts(microstructure).slice(1);
  const solids = materials.flatMap((material, phase) =>
    material.kind === 'crystal' && counts[phase] > 0
      ? [
          {
            count: counts[phase],
            law: material.plasticity.law,
            ...principalModuli(stiffness(material.elasticity)),
          },
        ]
      : [],
  );
  const total = solids.reduce((sum, { count }) => sum + count, 0);
  const average = (value: (solid: (typeof solids)[number]) => number): number =>
    solids.reduce((sum, solid) => sum + (solid.count / total) * value(solid), 0);
  const extreme = (pick: (...values: number[]) => number): Isotropic =>
    fromBulkAndShear(pick(...solids.map(({ bulk }) => bulk)), pick(...solids.flatMap(({ shear }) => shear)));
  return {
    mean: fromBulkAndShear(
      average(({ bulk }) => bulk),
      average(({ shear }) => shear.reduce((a, b) => a + b) / 5),
    ),
    softest: extreme(Math.min),
    stiffest: extreme(Math.max),
    plastic: solids.some(({ law }) => law !== 'none'),
  };
}
