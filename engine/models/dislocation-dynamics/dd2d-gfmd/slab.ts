/** The periodic layer, and the values on its faces. */
import type { Elastic } from '../dd2d-core/crystal';

export interface Slab extends Elastic {
  period: number;
  height: number;
  nodes: number;
  halfSpace: boolean;
}

export const [BOTTOM, TOP] = [0, 1];

/** Face values are four rows of one value a node: x and y of the bottom, then x and y of the top. */
export function rowOf(values: Float64Array, face: number, axis: number): Float64Array {
  const nodes = values.length / 4;
  return values.subarray((2 * face + axis) * nodes, (2 * face + axis + 1) * nodes);
}

export function meanOf(values: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at];
  return sum / values.length;
}

/** C₁₁ */
export function normalModulus({ shearModulus, poissonRatio }: Elastic): number {
  return (2 * shearModulus * (1 - poissonRatio)) / (1 - 2 * poissonRatio);
}

/** What the image field must satisfy on the faces. A value is prescribed where its bounds meet, and loaded where it is free. */
export interface FaceProblem {
  low: Float64Array;
  high: Float64Array;
  load: Float64Array;
}

/** The image field inside the layer. It holds until its method solves again. */
export interface BodyField {
  /** Three numbers a point (see `resolvedShear`). */
  stressAt(xy: Float64Array): Float64Array;
  /** Two numbers a point. */
  displacementAt(xy: Float64Array): Float64Array;
}

export interface ImageMethod {
  /** `displacement` holds the start, and takes the solution. */
  solve(problem: FaceProblem, displacement: Float64Array): { traction: Float64Array; iterations: number };
  /** The field of the last solution, whose face values these are. */
  bodyField(displacement: Float64Array): BodyField;
}
