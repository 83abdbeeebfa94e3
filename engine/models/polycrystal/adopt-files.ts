/** Rewrites a polycrystal set-up around the user's microstructure, material and load files. */
import { basename } from 'node:path';
import type { Material, PhaseMaterial } from '../../crystal/material';
import type { UserFiles } from '../../declaration/model';
import { readDamaskLoad } from '../../formats/damask-load';
import { readDamaskMaterial } from '../../formats/damask-material';
import { damaskMaterialsFor } from '../../formats/damask-phase';
import { geometryOfPath } from '../../formats/read-map';
import type { LoadPath } from '../../loading/load-path';
import { adoptGeometry } from '../../microstructure/adopt';
import { materialsFromLibrary } from '../../microstructure/default-materials';
import { buildMicrostructure } from '../../microstructure/build';
import type { Geometry } from '../../microstructure/geometry';
import type { Microstructure } from '../../microstructure/microstructure';

export interface PolycrystalParameters {
  geometry: Geometry;
  phases: PhaseMaterial[];
  loading: LoadPath;
  solver: { cellStretch: boolean };
  output: { fieldFrames: number };
}

/** Up to this strain a DAMASK load is run as small strain. */
const SMALL_STRAIN = 0.02;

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

/** A model that is about one cubic `crystal` gives it to every phase that it fits, in place of the library's. */
export async function adoptFiles<P extends PolycrystalParameters>(
  given: P,
  files: UserFiles,
  crystal?: Material,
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
    ? damaskMaterialsFor(structure.phases, material, notes)
    : structure.phases.map((phase) => {
        if (!crystal || !['cubic', 'unknown'].includes(phase.symmetry) || phase.lattice === 'bcc')
          return materialsFromLibrary([phase], notes)[0];
        notes.push(`Phase "${phase.name}": assumed ${crystal.name}.`);
        return crystal;
      });
  return { parameters: { ...parameters, geometry, phases }, notes };
}
