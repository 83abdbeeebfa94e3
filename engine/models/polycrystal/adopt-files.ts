/** Rewrites a polycrystal set-up around the user's microstructure, material and load files. */
import { basename } from 'node:path';
import type { PhaseMaterial } from '../../crystal/material';
import { pickMaterial } from '../../crystal/pick-material';
import type { UserFiles } from '../../declaration/model';
import { readDamaskLoad } from '../../formats/damask-load';
import { readDamaskMaterial, type DamaskMaterial } from '../../formats/damask-material';
import { damaskPhaseMaterial } from '../../formats/damask-phase';
import { geometryOfPath } from '../../formats/read-map';
import { fileError } from '../../formats/source-file';
import type { LoadPath } from '../../loading/load-path';
import { adoptGeometry } from '../../microstructure/adopt';
import { buildMicrostructure } from '../../microstructure/build';
import type { Geometry } from '../../microstructure/geometry';
import type { Microstructure, Phase } from '../../microstructure/microstructure';

export interface PolycrystalParameters {
  geometry: Geometry;
  phases: PhaseMaterial[];
  loading: LoadPath;
  solver: { cellStretch: boolean };
  output: { fieldFrames: number };
}

/** Up to this strain a DAMASK load is run as small strain. */
const SMALL_STRAIN = 0.02;

/** By name; or else in order, if the counts agree; or else the file's only phase. */
function materialsFromFile(phases: Phase[], file: DamaskMaterial, notes: string[]): PhaseMaterial[] {
  const names = file.phases.map(({ name }) => name);
  const byName = phases.map(({ name }) =>
    names.includes(name)
      ? names.indexOf(name)
      : names.findIndex((other) => other.toLowerCase() === name.toLowerCase()),
  );
  const spare = names.map((_, index) => index).filter((index) => !byName.includes(index));
  return phases.map((phase, position) => {
    let index = byName[position];
    if (index < 0) {
      if (names.length !== 1 && names.length !== phases.length)
        throw fileError(
          file.path,
          `has no phase named "${phase.name}", only ${names.join(', ')}. Rename one to match`,
        );
      index = spare.shift() ?? 0;
      notes.push(`The phase "${phase.name}" got the constants of ${names[index]} in ${basename(file.path)}.`);
    }
    const { symmetry } = file.phases[index];
    if (phase.symmetry !== 'unknown' && symmetry !== 'unknown' && phase.symmetry !== symmetry)
      throw fileError(
        file.path,
        `${names[index]} is ${symmetry}, but the phase "${phase.name}" is ${phase.symmetry}`,
      );
    return damaskPhaseMaterial(file, index);
  });
}

function materialsFromLibrary(phases: Phase[], notes: string[]): PhaseMaterial[] {
  return phases.map((phase) => {
    const { material, note } = pickMaterial(phase);
    notes.push(material ? note : `${note} It is left void.`);
    return material ?? { kind: 'void', name: phase.name };
  });
}

function periodicityNote({ size }: Microstructure): string {
  const periodic = 'is treated as periodic: each edge continues at the opposite one';
  return size[2] === 1
    ? `The map ${periodic}. It is also columnar: every grain runs straight through the thickness.`
    : `The grid ${periodic}.`;
}

async function adoptLoad<P extends PolycrystalParameters>(
  parameters: P,
  path: string,
  notes: string[],
): Promise<P> {
  const { loading, fieldFrames, largestStrain } = await readDamaskLoad(path);
  const cellStretch = largestStrain > SMALL_STRAIN * (1 + 1e-9);
  notes.push(
    cellStretch
      ? 'The load may go beyond 2% strain, so the cell deforms with it (solver.cellStretch) and strains are true strains.'
      : 'The load stays within 2% strain, so strains are taken as small (solver.cellStretch is off): strain_11 is F11 − 1.',
  );
  return {
    ...parameters,
    loading,
    solver: { ...parameters.solver, cellStretch },
    output: { ...parameters.output, fieldFrames },
  };
}

export async function adoptFiles<P extends PolycrystalParameters>(
  given: P,
  files: UserFiles,
): Promise<{ parameters: P; notes: string[] }> {
  const notes: string[] = [];
  const parameters = files.load ? await adoptLoad(given, files.load, notes) : given;
  if (!files.microstructure && !files.material) return { parameters, notes };

  const material = files.material ? await readDamaskMaterial(files.material) : undefined;
  const start = files.microstructure ? await geometryOfPath(files.microstructure) : parameters.geometry;
  const { geometry, structure } =
    start.source === 'file'
      ? await adoptGeometry(start, material)
      : { geometry: start, structure: await buildMicrostructure(start) };
  notes.push(...structure.warnings);
  if (files.microstructure) notes.push(periodicityNote(structure));
  if (material?.phaseOf.length && !('materialFile' in geometry && geometry.materialFile === material.path))
    notes.push(
      `Only the constants of ${basename(material.path)} are used. The microstructure keeps its own orientations.`,
    );
  const phases = material
    ? materialsFromFile(structure.phases, material, notes)
    : materialsFromLibrary(structure.phases, notes);
  return { parameters: { ...parameters, geometry, phases }, notes };
}
