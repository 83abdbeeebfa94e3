/** The figures that describe a microstructure file as it is, before any clean-up. */
import type { Vector3 } from '../declaration/outputs';
import type { SourceMap } from '../formats/source-map';
import type { FileGeometry } from './file-geometry';
import { grainsOf, obstacleOf, spacingOf } from './import';
import { countLabels, countPhase, VOID } from './microstructure';

/** What `slipline inspect --json` prints. Scattered points have no grid, spacing or grains. */
export interface Inspection {
  format: string;
  grid: Vector3 | null;
  spacingMicrons: Vector3 | null;
  points: number;
  phases: { name: string }[];
  indexedFraction: number;
  grains: number | null;
  warnings: string[];
}

export interface MapFigures {
  inspection: Inspection;
  layout: SourceMap['layout']['kind'];
  indexed: number;
  phases: { name: string; symmetry: string; points: number; grains: number }[];
  /** The points of each grain. */
  grainSizes: Int32Array;
}

export function inspectMap(map: SourceMap, geometry: FileGeometry): MapFigures {
  const { format, layout, size, points, phases, phase } = map;
  const warnings = [...map.warnings];
  const spacing = spacingOf(map, geometry, warnings);
  const onGrid = layout.kind !== 'scattered';
  if (layout.kind === 'hexagonal')
    warnings.push('The grid is hexagonal. A run resamples it by nearest point.');
  if (!map.orientations) warnings.push('The file has no orientations.');
  else if (!map.grainIds && phases.some(({ symmetry }) => symmetry === 'unknown'))
    warnings.push(
      'The file does not give the symmetry of every phase. Grains were found as if it were cubic.',
    );
  const obstacle = obstacleOf(map, map);
  if (obstacle) warnings.push(`It cannot be simulated as it is: ${obstacle}.`);

  const { grain, grainCount } = grainsOf(map);
  const phaseOfGrain = new Int8Array(grainCount).fill(-1);
  grain.forEach((number, site) => number >= 0 && phase[site] >= 0 && (phaseOfGrain[number] = phase[site]));
  const [pointsOf, grainsPerPhase] = [phase, phaseOfGrain].map((labels) =>
    countLabels(labels, phases.length),
  );
  const indexed = pointsOf.reduce((sum, count) => sum + count, countPhase(phase, VOID));
  return {
    inspection: {
      format,
      grid: onGrid ? size : null,
      spacingMicrons: onGrid ? spacing : null,
      points,
      phases: phases.map(({ name }) => ({ name })),
      indexedFraction: indexed / points,
      grains: onGrid ? grainCount : null,
      warnings,
    },
    layout: layout.kind,
    indexed,
    phases: phases.map(({ name, symmetry }, index) => ({
      name,
      symmetry,
      points: pointsOf[index],
      grains: grainsPerPhase[index],
    })),
    grainSizes: countLabels(grain, grainCount),
  };
}
