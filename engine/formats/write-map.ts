/** Writes a microstructure in the format of a file's extension. */
import { existsSync } from 'node:fs';
import { basename, join, parse } from 'node:path';
import type { PhaseMaterial } from '../crystal/material';
import { causeOf } from '../errors';
import { materialsFromLibrary } from '../microstructure/default-materials';
import { FRAME_LABELS, type Frame } from '../microstructure/frames';
import { VOID, type Microstructure, type Phase } from '../microstructure/microstructure';
import { writeDamaskGrid } from './damask-grid-writer';
import { writeDamaskMaterial } from './damask-material-writer';
import { extensionOf } from './detect';
import { writeAng, writeCtf, writeOrientationCsv } from './scan-writers';
import { fileError, readHead } from './source-file';

const WRITABLE_EXTENSIONS = ['vti', 'ang', 'ctf', 'csv'];

export interface WriteOptions {
  /** One for each phase. They give material.yaml its constants, and a phase of unknown symmetry its lattice. */
  materials?: PhaseMaterial[];
  /** The frame of the angles in `.ang` and `.ctf`. By default the vendor's usual one, which the readers assume. */
  frame?: Frame;
}

export interface Written {
  files: string[];
  warnings: string[];
}

export function requireWritable(file: string): void {
  if (!WRITABLE_EXTENSIONS.includes(extensionOf(file)))
    throw fileError(file, `cannot be written: Slipline writes .${WRITABLE_EXTENSIONS.join(', .')}`);
}

function withLattice(phase: Phase, material?: PhaseMaterial): Phase {
  if (material?.kind !== 'crystal') return phase;
  const { lattice, cOverA } = material;
  return {
    ...phase,
    symmetry: lattice === 'hcp' ? 'hexagonal' : 'cubic',
    lattice,
    cOverA: phase.cOverA ?? cOverA,
  };
}

/** `material.yaml` beside the grid, or another name if that would replace a file which was not written for this grid. */
async function materialFileFor(grid: string, firstLine: string): Promise<string> {
  const { dir, name } = parse(grid);
  const candidates = ['material.yaml', `${name}.material.yaml`].map((entry) => join(dir, entry));
  for (const file of candidates)
    if (!existsSync(file) || String(await readHead(file).catch(() => '')).startsWith(`${firstLine}\n`))
      return file;
  throw fileError(grid, `cannot be written, because ${candidates.join(' and ')} belong to other grids`);
}

async function writeForDamask(
  file: string,
  structure: Microstructure,
  given?: PhaseMaterial[],
): Promise<Written> {
  const warnings: string[] = [];
  const materials = given ?? materialsFromLibrary(structure.phases, warnings);
  const firstLine = `# Written by Slipline for ${JSON.stringify(basename(file))}`;
  const materialFile = await materialFileFor(file, firstLine);
  writeDamaskGrid(
    file,
    structure,
    writeDamaskMaterial(materialFile, firstLine, structure, materials, warnings),
  );
  return { files: [file, materialFile], warnings };
}

function writeScan(
  file: string,
  structure: Microstructure,
  isAng: boolean,
  frame: Frame = isAng ? 'edax-2' : 'oxford',
): Written {
  const { size, phases, phase } = structure;
  const names = (which: (entry: Phase) => boolean): string =>
    phases
      .filter(which)
      .map(({ name }) => name)
      .join(', ');
  const [unknown, unsized] = [
    names(({ symmetry }) => symmetry === 'unknown'),
    names(({ latticeConstant }) => !latticeConstant),
  ];
  const warnings = [
    `The angles were written for the frame "${FRAME_LABELS[frame]}".`,
    unknown && `No symmetry is known for ${unknown}, so cubic was written.`,
    unsized && `The lattice constants written for ${unsized} are placeholders.`,
    phase.includes(VOID) ? 'Voids were written as points that are not indexed.' : '',
  ].filter(Boolean);
  if (!isAng) {
    writeCtf(file, structure, frame);
    return { files: [file], warnings };
  }
  const { dir, name, ext } = parse(file);
  const numbered = (z: number): string => join(dir, `${name}_${String(z).padStart(4, '0')}${ext}`);
  const files = size[2] === 1 ? [file] : Array.from({ length: size[2] }, (_, z) => numbered(z));
  files.forEach((section, z) => writeAng(section, structure, frame, z));
  if (files.length > 1)
    warnings.push(`An .ang file holds one section, so ${files.length} numbered files were written.`);
  return { files, warnings };
}

export async function writeMicrostructure(
  file: string,
  given: Microstructure,
  { materials, frame }: WriteOptions = {},
): Promise<Written> {
  requireWritable(file);
  const structure = {
    ...given,
    phases: given.phases.map((phase, index) => withLattice(phase, materials?.[index])),
  };
  const extension = extensionOf(file);
  try {
    if (extension === 'vti') return await writeForDamask(file, structure, materials);
    if (extension !== 'csv') return writeScan(file, structure, extension === 'ang', frame);
    writeOrientationCsv(file, structure);
    return { files: [file], warnings: [] };
  } catch (error) {
    throw (error as NodeJS.ErrnoException).syscall
      ? fileError(file, `cannot be written: ${causeOf(error)}`)
      : error;
  }
}
