/**
 * A map has x to the right, y down and z into the sample. Microscopes give Euler angles in other axes, and most
 * files do not say which, so the user chooses. Each usual choice is a half turn.
 */
import { fromAxisAngle, multiply, quaternionAt, rotate, type Quaternion } from '../crystal/orientation';
import type { Vector3 } from '../declaration/outputs';

export const FRAME_LABELS = {
  aligned: 'Aligned: the angles refer to the axes of the map',
  'edax-1': 'EDAX setting 1: half turn about [1 1 0]',
  'edax-2': 'EDAX setting 2 (the usual one): half turn about [1 −1 0]',
  'edax-3': 'EDAX setting 3: half turn about x',
  'edax-4': 'EDAX setting 4: half turn about y',
  oxford: 'Oxford: half turn about x',
  'oxford-y': 'Oxford: half turn about y',
  'oxford-z': 'Oxford: half turn about z',
};
export type Frame = keyof typeof FRAME_LABELS;

const HALF_TURN_AXES: Record<Exclude<Frame, 'aligned'>, Vector3> = {
  'edax-1': [1, 1, 0],
  'edax-2': [1, -1, 0],
  'edax-3': [1, 0, 0],
  'edax-4': [0, 1, 0],
  oxford: [1, 0, 0],
  'oxford-y': [0, 1, 0],
  'oxford-z': [0, 0, 1],
};

/** Takes components in the frame of the Euler angles to components in the map. */
export function frameRotation(frame: Frame): Quaternion {
  return frame === 'aligned' ? [1, 0, 0, 0] : fromAxisAngle(HALF_TURN_AXES[frame], Math.PI);
}

/** The three axes of the Euler angles' frame, in the map's components, for drawing. */
export function frameAxes(rotation: Quaternion): [Vector3, Vector3, Vector3] {
  const tidy = (axis: Vector3): Vector3 =>
    rotate(rotation, axis).map((c) => Number(c.toFixed(9)) + 0) as Vector3;
  return [tidy([1, 0, 0]), tidy([0, 1, 0]), tidy([0, 0, 1])];
}

/** Rewrites a table of orientations for other sample axes, and entry by entry for other crystal axes. */
export function turnOrientations(
  table: Float64Array,
  sample: Quaternion,
  crystal?: (entry: number) => Quaternion | undefined,
): void {
  for (let entry = 0; 4 * entry < table.length; entry++) {
    const inSample = multiply(sample, quaternionAt(table, entry));
    const about = crystal?.(entry);
    const turned = about ? multiply(inSample, about) : inSample;
    for (let c = 0; c < 4; c++) table[4 * entry + c] = turned[c];
  }
}
