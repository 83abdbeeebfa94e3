import type { PhaseMaterial } from '../../../crystal/material';
import type { UserFiles } from '../../../declaration/model';
import { InputError } from '../../../errors';
import { adoptFiles as adoptPolycrystal } from '../adopt-files';
import type { Parameters } from './schema';

/** A defect length is a property of the material, so it must not grow with a map that is far larger than the cell. */
function inMicrons({ crystal, geometry }: Parameters): Parameters['crystal'] {
  if (crystal.defectLengthUnit === 'microns' || !('size' in geometry)) return crystal;
  const longest = Math.max(...geometry.size.map((cells, axis) => cells * geometry.spacing[axis]));
  return { ...crystal, defectLength: crystal.defectLength * longest, defectLengthUnit: 'microns' };
}

/** Takes the microstructure and the load. The crystal stays the model's own; FCC phases flow and others are elastic. */
export async function adoptFiles(
  given: Parameters,
  files: UserFiles,
): Promise<{ parameters: Parameters; notes: string[] }> {
  if (files.material && !files.microstructure)
    throw new InputError(
      `${files.material}: mfdm-fft has a crystal law of its own, and takes only orientations from a material file`,
    );
  const { parameters, notes } = await adoptPolycrystal(
    { ...given, phases: [], solver: { cellStretch: false } },
    files,
  );
  const { geometry, loading, output } = parameters;
  if (!files.microstructure) return { parameters: { ...given, loading, output }, notes: [] };
  const materials: PhaseMaterial[] = parameters.phases;
  const phases = materials.map((material) =>
    material.kind === 'crystal' && material.lattice === 'fcc' ? 'plastic' : 'elastic',
  );
  const assumed = `The phases were taken as ${phases.join(', ')}: FCC ones flow, all with the constants under crystal. The defect length keeps its size in micrometres.`;
  return {
    parameters: { ...given, geometry, loading, output, phases, crystal: inMicrons(given) },
    notes: [...notes.filter((note) => !/^Phase "|cellStretch/.test(note)), assumed],
  };
}
