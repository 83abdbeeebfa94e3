/** Converts a microstructure file, changing no more than the new format needs. */
import { realpath } from 'node:fs/promises';
import { readDamaskMaterial } from '../formats/damask-material';
import { damaskMaterialsFor } from '../formats/damask-phase';
import { extensionOf } from '../formats/detect';
import { fileError, type ReadOptions } from '../formats/source-file';
import { requireWritable, writeMicrostructure, type Written } from '../formats/write-map';
import { adoptGeometry } from './adopt';
import type { FileGeometry } from './file-geometry';

export async function convertMicrostructure(
  geometry: FileGeometry,
  output: string,
  materialFile?: string,
  options?: ReadOptions,
): Promise<Written> {
  requireWritable(output);
  const [from, to] = await Promise.all(
    [geometry.path, output].map((file) => realpath(file).catch(() => undefined)),
  );
  if (from && from === to)
    throw fileError(output, 'is the input file; choose another name, so that the original is kept');
  const material = materialFile ? await readDamaskMaterial(materialFile, options) : undefined;
  // Only DAMASK's grid needs every point filled.
  const { original, structure: filled } = await adoptGeometry(geometry, material, options);
  const structure =
    extensionOf(output) === 'vti' || filled.phases.length < original.phases.length ? filled : original;
  const warnings = [...structure.warnings];
  const materials = material && damaskMaterialsFor(structure.phases, material, warnings);
  const written = await writeMicrostructure(output, structure, { materials });
  return { files: written.files, warnings: [...warnings, ...written.warnings] };
}
