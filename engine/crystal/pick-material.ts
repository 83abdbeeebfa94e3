/** Chooses a library material for a phase that a file names. Free of Node. */
import type { Phase } from '../microstructure/microstructure';
import { LIBRARY, type LibraryEntry } from './library';
import type { Material } from './material';
import type { Lattice } from './slip-systems';

export interface MaterialPick {
  /** A copy. Absent when the library has no crystal of the phase's symmetry. */
  material?: Material;
  /** The name did not identify the material, so the results will not describe the user's. */
  standIn: boolean;
  /** A sentence on what was assumed. */
  note: string;
}

/** Words that may stand beside a material's name without making it another one, as "oxide" would. */
const NEUTRAL =
  /^(fcc|bcc|hcp|hex|hexagonal|cubic|alpha|gamma|phase|pure|cp|old|new|steel|stainless|aisi|iron|fe|\d+)$/;

function wordsOf(name: string): string[] {
  const spelt = name
    .toLowerCase()
    .replaceAll('α', ' alpha ')
    .replaceAll('β', ' beta ')
    .replaceAll('γ', ' gamma ');
  return (
    spelt.replace(/(face|body)[\s-]*cent\w+/, (_, kind: string) => `${kind[0]}cc`).match(/[a-z0-9]+/g) ?? []
  );
}

function latticeOf({ lattice }: Phase, words: string[]): Lattice | undefined {
  if (lattice) return lattice;
  const named = (['fcc', 'bcc', 'hcp'] as const).find((name) => words.includes(name));
  return named ?? (words.includes('beta') || words.includes('martensite') ? 'bcc' : undefined);
}

function standInFor(phase: Phase, candidates: LibraryEntry[], words: string[]): LibraryEntry {
  const isIron = words.some((word) => ['iron', 'fe', 'steel'].includes(word));
  const steel = candidates.findLast(({ id }) => isIron && id.endsWith('steel'));
  const gap = ({ material }: LibraryEntry): number => Math.abs((material.cOverA ?? 0) - (phase.cOverA ?? 0));
  return steel ?? candidates.reduce((best, entry) => (gap(entry) < gap(best) ? entry : best));
}

/** Never picks a crystal of another symmetry, nor of another lattice where the file tells it. */
export function pickMaterial(phase: Phase): MaterialPick {
  const words = wordsOf(phase.name);
  const lattice = latticeOf(phase, words);
  const sameSymmetry = LIBRARY.filter(({ material }) =>
    ['unknown', material.lattice === 'hcp' ? 'hexagonal' : 'cubic'].includes(phase.symmetry),
  );
  const sameLattice = sameSymmetry.filter(({ material }) => material.lattice === lattice);
  const candidates = sameLattice.length > 0 ? sameLattice : sameSymmetry;
  const subject = `Phase "${phase.name}" (${phase.symmetry === 'unknown' ? 'no symmetry given' : phase.symmetry})`;
  if (candidates.length === 0)
    return {
      standIn: true,
      note: `${subject}: the library has only cubic and hexagonal crystals, so no material was picked.`,
    };

  const known = phase.lattice ? [...words, phase.lattice] : words;
  const named = candidates.filter(({ names }) =>
    names.some((name) => name.split(' ').every((word) => known.includes(word))),
  );
  const entry = named[0] ?? standInFor(phase, candidates, words);
  const own = entry.names.flatMap((name) => name.split(' '));
  const standIn = named.length !== 1 || !words.every((word) => own.includes(word) || NEUTRAL.test(word));
  const picked = `${entry.material.name} (${entry.material.lattice.toUpperCase()})`;
  const note = standIn
    ? `${subject} is not in the library: assumed ${picked} only as a stand-in. The results will not describe your material until you enter its constants.`
    : `${subject}: assumed the library's ${picked} from its name. Its slip resistances are typical values, not those of your alloy.`;
  return { material: structuredClone(entry.material), standIn, note };
}
