/** The set-up that a file starts with: its defaults, written out so that the case records them. */
import { assignMaterials, type DamaskMaterial } from '../formats/damask-material';
import { readMap } from '../formats/read-map';
import type { ReadOptions } from '../formats/source-file';
import type { SourceMap } from '../formats/source-map';
import type { FileGeometry } from './file-geometry';
import { frameOf, isSupported, microstructureOfMap } from './import';
import { countLabels, UNINDEXED, type Microstructure } from './microstructure';
import type { Operation } from './operations-schema';

/** Up to this share of a map, phases that cannot be simulated are removed instead of refusing the map. */
const MINOR_SHARE = 0.05;

function firstSteps({ phases, phase }: SourceMap): Operation[] {
  const counts = countLabels(phase, phases.length);
  const unsupported = phases.flatMap((entry, index) =>
    counts[index] > 0 && !isSupported(entry) ? [index] : [],
  );
  const minor = unsupported.reduce((sum, index) => sum + counts[index], 0) <= MINOR_SHARE * phase.length;
  const removals = minor
    ? unsupported.map((index): Operation => ({ type: 'remove-phase', name: phases[index].name }))
    : [];
  return removals.length > 0 || phase.includes(UNINDEXED) ? [...removals, { type: 'fill-unindexed' }] : [];
}

/** A DAMASK material file gives the orientations too, if the file is a grid of its material ids. */
export async function adoptGeometry(
  given: FileGeometry,
  material?: DamaskMaterial,
  options?: ReadOptions,
): Promise<{ geometry: FileGeometry; original: Microstructure; structure: Microstructure }> {
  const geometry = { ...given };
  if (material) delete geometry.materialFile;
  let map = await readMap(geometry, options);
  if (material && map.materialIds && material.phaseOf.length > 0) {
    map = assignMaterials(geometry.path, map, material);
    geometry.materialFile = material.path;
  } else if (given.materialFile && !geometry.materialFile) {
    geometry.materialFile = given.materialFile;
    map = await readMap(geometry, options);
  }
  if (geometry.operations.length === 0) geometry.operations = firstSteps(map);
  const built = await microstructureOfMap(map, geometry, options);
  if (map.frame) geometry.frame = frameOf(map, geometry).frame;
  if (map.segmentation) geometry.image = map.segmentation.settings;
  if (map.format === 'tess') geometry.raster = map.size;
  return { geometry, ...built };
}
