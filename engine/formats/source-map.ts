/** What a microstructure file holds, before anything is filled, resampled or turned into the map's frame. */
import type { Quaternion } from '../crystal/orientation';
import type { Vector3 } from '../declaration/outputs';
import type { Frame } from '../microstructure/frames';
import type { Phase, QualityMap } from '../microstructure/microstructure';
import type { Segmentation } from '../microstructure/segment';

/** How the sites of the arrays lie in space. */
export type Layout =
  | { kind: 'square' }
  /** Rows of the parity `shifted` lie half a step to the right. With `shortRows` they lack their last site. */
  | { kind: 'hexagonal'; shifted: number; shortRows: boolean }
  /** One site a point, in the file's order. `size` is [points, 1, 1]. */
  | { kind: 'scattered'; x: Float64Array; y: Float64Array; reason: string };

export interface SourceMap {
  format: string;
  layout: Layout;
  size: Vector3;
  /** In micrometres if `unitStated`, or else the file's own numbers. Absent when the file gives none. */
  spacing?: Vector3;
  unitStated: boolean;
  /** The file's own points, which may be fewer than the sites. */
  points: number;
  yDown: boolean;
  phases: Phase[];
  /** Per site: an index into `phases`, `VOID` or `UNINDEXED`. */
  phase: Int8Array;
  /** Per site, where the file has grains: its own ids, with any gaps. Negative for none. */
  grainIds?: Int32Array;
  /** Per site: the entry of a DAMASK material file that applies. */
  materialIds?: Int32Array;
  /** Slipline's quaternions, still in the sample frame of the file's angles. */
  orientations?: Float64Array;
  /** Per site: an index into `orientations`. Without it there is one orientation a site. */
  orientationIndex?: Int32Array;
  /** The vendor's usual relation between the map's axes and those of the angles, where they differ. */
  frame?: { preset: Frame; stated: boolean };
  /** Takes the components of the angles' sample frame to those of the scanned surface, if the file says so. */
  toSurface?: Quaternion;
  /** The file's hexagonal crystals had x along a*, and have been turned to x along a. */
  turnedFromAStar?: boolean;
  /** How an image's pixels were read. */
  segmentation?: Segmentation;
  quality: QualityMap[];
  warnings: string[];
}

export function qualityMap(name: string, label: string, values: Float32Array, unit = ''): QualityMap {
  return { output: { name, label, unit, kind: 'scalar' }, values };
}

export const UNNAMED_PHASE: Phase = { name: 'Grains', symmetry: 'unknown' };

/** A grid of one unnamed phase, for a reader to add to. */
export function plainGrid(format: string, size: Vector3): SourceMap {
  const points = size[0] * size[1] * size[2];
  return {
    format,
    layout: { kind: 'square' },
    size,
    unitStated: false,
    points,
    yDown: false,
    phases: [UNNAMED_PHASE],
    phase: new Int8Array(points),
    quality: [],
    warnings: [],
  };
}
