/** A configuration as flat arrays, and back. */
import { readArray, type SavedState, type SolverState } from '../../../declaration/solver';
import { SolverError } from '../../../errors';
import type { Configuration, Crystal, Plane } from './crystal';

function readRows(state: SavedState, name: string, width: number): Float64Array[] {
  const array = readArray(state, name);
  return Array.from({ length: array.length / width }, (_, row) =>
    array.subarray(width * row, width * (row + 1)),
  );
}

export function packed({ planes }: Crystal, configuration: Configuration): SolverState['arrays'] {
  const { dislocations, steps, timers, turns, nucleated, exited } = configuration;
  const indices = new Map(planes.map((plane, index) => [plane, index]));
  return {
    // A merged dislocation has a plane of its own, which is found again from its line.
    dislocations: Float64Array.from(
      dislocations.flatMap(({ plane, s, strength, hold }) => [
        indices.get(plane) ?? -1,
        plane.x,
        plane.y,
        plane.cos,
        plane.sin,
        s,
        strength,
        hold,
      ]),
    ),
    steps: Float64Array.from(steps.flatMap(({ face, along, bx, by }) => [face, along, bx, by])),
    timers,
    counts: Float64Array.of(turns, nucleated, exited),
  };
}

export function unpacked({ planes, region }: Crystal, state: SavedState): Configuration {
  const [turns, nucleated, exited] = readArray(state, 'counts');
  const dislocations = readRows(state, 'dislocations', 8).map(
    ([index, x, y, cos, sin, s, strength, hold]) => {
      const plane: Plane | undefined = index < 0 ? region.planeThrough({ x, y, cos, sin }) : planes[index];
      if (!plane) throw new SolverError('The checkpoint has a dislocation outside the crystal.');
      return { plane, s, strength, hold };
    },
  );
  const steps = readRows(state, 'steps', 4).map(([face, along, bx, by]) => ({ face, along, bx, by }));
  return { dislocations, steps, timers: readArray(state, 'timers'), turns, nucleated, exited };
}
