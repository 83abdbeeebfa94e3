/** The vendors' symmetry codes. */
import { LAUE_CLASSES, type Symmetry } from '../crystal/symmetry';
import type { Phase } from '../microstructure/microstructure';

/** EDAX's code first, then the point groups that other programs write in its place. */
const EDAX_CODES: Record<Symmetry, string[]> = {
  triclinic: ['1', '-1'],
  monoclinic: ['20', '2', '21', '2/m', 'm', '121', '112'],
  orthorhombic: ['22', '222', 'mmm', 'mm2'],
  'tetragonal-low': ['4', '4/m', '-4'],
  tetragonal: ['42', '422', '4/mmm', '4mm', '-42m'],
  'trigonal-low': ['3', '-3'],
  trigonal: ['32', '321', '-3m', '3m'],
  'hexagonal-low': ['6', '6/m', '-6'],
  hexagonal: ['62', '622', '6/mmm', '6mm', '-6m2'],
  'cubic-low': ['23', 'm-3', 'm3'],
  cubic: ['43', '432', 'm-3m', 'm3m', '-43m'],
};

export function edaxSymmetry(code: string): Symmetry | undefined {
  return LAUE_CLASSES.find((name) => EDAX_CODES[name].includes(code));
}

export function edaxCode(symmetry: string): string {
  return (EDAX_CODES[symmetry as Symmetry] ?? EDAX_CODES.cubic)[0];
}

export function oxfordSymmetry(laueGroup: number | undefined): Symmetry | undefined {
  return LAUE_CLASSES[(laueGroup ?? 0) - 1];
}

export const SPACE_GROUPS = { fcc: 225, bcc: 229, hcp: 194 } as const;

/** `lengths` are the lattice constants a, b and c. */
export function describePhase(
  name: string,
  symmetry: string | undefined,
  lengths: (number | undefined)[] = [],
  spaceGroup?: number,
): Phase {
  const phase: Phase = { name, symmetry: symmetry ?? 'unknown' };
  const [a, , c] = lengths;
  if (a) phase.latticeConstant = Number(a.toPrecision(6));
  if (symmetry === 'cubic' && spaceGroup === SPACE_GROUPS.fcc) phase.lattice = 'fcc';
  if (symmetry === 'cubic' && spaceGroup === SPACE_GROUPS.bcc) phase.lattice = 'bcc';
  if (symmetry === 'hexagonal') {
    phase.lattice = 'hcp';
    if (a && c) phase.cOverA = Number((c / a).toFixed(5));
  }
  return phase;
}
