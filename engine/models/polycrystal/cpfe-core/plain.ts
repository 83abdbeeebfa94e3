/** A body of standard elements. */
import type { Heap } from '../../../compute/heap';
import { meshSpace } from '../../../fem/space';
import { Body, type Loads, type Method } from './body';
import { initialStates } from './law';
import { Points, type PointOptions } from './points';
import type { Specimen } from './specimen';

export function plainBody(
  heap: Heap,
  specimen: Specimen,
  loads: Loads,
  options: Omit<PointOptions, 'phases'> & { method: Method },
  space = meshSpace(specimen.mesh),
): Body {
  const each = space.volumes.length / specimen.phases.length;
  const phases = new Int32Array(space.volumes.length).map(
    (_, point) => specimen.phases[Math.floor(point / each)],
  );
  const points = new Points(heap, space, { ...options, phases });
  points.state.set(
    initialStates(options.alloys, phases, (point) => specimen.orientationOf(Math.floor(point / each))),
  );
  return new Body(points, loads, options.method);
}
