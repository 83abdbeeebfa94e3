import type { PhaseMaterial } from '../crystal/material';
import { pickMaterial } from '../crystal/pick-material';
import type { Phase } from './microstructure';

/** A material for each phase, with a note on what was assumed. */
export function materialsFromLibrary(phases: Phase[], notes: string[]): PhaseMaterial[] {
  return phases.map((phase) => {
    const { material, note } = pickMaterial(phase);
    notes.push(material ? note : `${note} It is left void.`);
    return material ?? { kind: 'void', name: phase.name };
  });
}
