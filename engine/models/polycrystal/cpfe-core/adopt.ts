/** Rewrites a finite-element set-up around the user's mesh or microstructure. */
import type { UserFiles } from '../../../declaration/model';
import { InputError } from '../../../errors';
import { geometryOfPath } from '../../../formats/read-map';
import { isMeshFile, readMesh } from '../../../formats/read-mesh';
import { conditionsSchema, specimenSchema, type Conditions, type SpecimenGeometry } from './schema';

export async function adoptSpecimen<P extends { geometry: unknown; conditions: Conditions }>(
  parameters: P,
  { microstructure: path, material, load }: UserFiles,
): Promise<{ parameters: P; notes: string[] }> {
  if (material || load)
    throw new InputError(
      'This model takes a mesh or a microstructure, but not DAMASK’s material or load files.',
    );
  if (!path) return { parameters, notes: [] };
  const notes = [
    'The material is the preset’s, not the file’s.',
    'The specimen stands on rollers at x0, y0 and z0, and is pulled along z.',
  ];
  let geometry: SpecimenGeometry;
  if (isMeshFile(path)) {
    notes.push(...(await readMesh(path)).warnings, 'Lengths are taken as micrometres.');
    geometry = specimenSchema.parse({ source: 'mesh', path });
  } else geometry = await geometryOfPath(path);
  const kept = parameters.conditions.loads.filter(
    ({ face, kind }) => face === 'z1' && (kind === 'traction' || kind === 'strain'),
  );
  return {
    parameters: {
      ...parameters,
      geometry,
      conditions: conditionsSchema.parse(kept.length > 0 ? { loads: kept } : {}),
    },
    notes,
  };
}
