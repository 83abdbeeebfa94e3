import type { Vector3 } from '../declaration/outputs';
import { requireGrid } from '../formats/limits';
import type { ReadOptions } from '../formats/source-file';
import type { Geometry } from './geometry';
import { importMicrostructure } from './import';
import { generateInclusion } from './inclusion';
import { generateLaminate } from './laminate';
import type { Microstructure } from './microstructure';
import { applyOperations, fillUnindexed, sizeAfter } from './operations';
import { generateVoronoi } from './voronoi';

export interface BuildOptions extends ReadOptions {
  /** Called with the grid's size before it is allocated. It throws to refuse a grid that is too large. */
  admit?(size: Vector3): void;
}

/** Reads or generates the microstructure of a case. Throws `InputError` if it cannot be simulated. */
export async function buildMicrostructure(
  geometry: Geometry,
  options: BuildOptions = {},
): Promise<Microstructure> {
  if ('size' in geometry) {
    options.admit?.(sizeAfter(geometry.size, 'operations' in geometry ? geometry.operations : []));
    requireGrid('geometry.size', geometry.size);
  }
  switch (geometry.source) {
    case 'file':
      return importMicrostructure(geometry, options);
    case 'voronoi':
      return fillUnindexed(
        await applyOperations(await generateVoronoi(geometry, options), geometry.operations, options.signal),
      );
    case 'inclusion':
      return generateInclusion(geometry);
    case 'laminate':
      return generateLaminate(geometry);
    case 'single-crystal': {
      const layers = [{ phase: 1, thickness: 1, euler: geometry.euler }];
      return generateLaminate({
        source: 'laminate',
        size: [1, 1, 1],
        spacing: [1, 1, 1],
        normal: 'z',
        layers,
      });
    }
  }
}
