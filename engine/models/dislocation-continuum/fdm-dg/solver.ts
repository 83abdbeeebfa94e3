/** One wall through its strain history. */
import { ThreadPool } from '../../../compute/thread-pool';
import type { SolverContext } from '../../../declaration/solver';
import { gridDomain } from '../common';
import { evenly, rowsOf, type Procedure, type Snapshot } from '../procedure';
import { CHUNK } from './layout';
import { contentOf, extremumOf, peakOf } from './measures';
import { peak } from './outputs';
import { createWall, march, type Course, type Setup } from './setup';
import { stressOf, type Material, type Wall } from './wall';

const MAX_SAMPLES = 8192;

/** V_s in m/s, and b/V_s in ps. */
export function unitsOf({ shearModulus, massDensity, burgersVector }: Material): {
  speed: number;
  picoseconds: number;
} {
  const speed = Math.sqrt((1e6 * shearModulus) / massDensity);
  return { speed, picoseconds: (1e12 * burgersVector) / speed };
}

/** A mesh of one chunk gives threads nothing to share. */
export function poolFor(courses: Course[], { threads }: SolverContext): ThreadPool {
  return new ThreadPool(courses.some(({ elements }) => elements > CHUNK) ? threads : 1);
}

/** The velocity is the peak's mean since `before`. */
function measure(
  wall: Wall,
  material: Material,
  time: number,
  strain: number,
  before?: Snapshot['values'],
): Snapshot['values'] {
  const { x, y } = peakOf(wall);
  const extremum = extremumOf(wall);
  const { speed, picoseconds } = unitsOf(material);
  const velocity = before ? (x - before.peak_position) / (time - before.time) : 0;
  return {
    ...{ time, time_ps: time * picoseconds, strain, peak_position: x, peak_density: y },
    ...{ peak_velocity: velocity, peak_velocity_m_per_s: velocity * speed },
    ...{ extreme_position: extremum.x, extreme_density: extremum.y },
    ...contentOf(wall, material.wellSpacing),
  };
}

export function evolution(setup: Setup, course: Course, context: SolverContext): Procedure {
  const { material, mesh, output } = setup;
  const pool = poolFor([course], context);
  const wall = createWall(setup, course, pool);
  const rows = Math.min(output.rows, course.steps);
  const stepAt = (row: number): number => Math.round((row * course.steps) / rows);

  const capture = (row: number, last?: Snapshot): Snapshot => {
    const time = (stepAt(row) * course.duration) / course.steps;
    return {
      values: measure(wall, material, time, course.strain(time), last?.values),
      arrays: { state: wall.state.slice() },
    };
  };
  const load = ({ arrays }: Snapshot): Wall => {
    wall.state.set(arrays.state);
    wall.refresh();
    return wall;
  };
  const stress = ({ values }: Snapshot, distortion: number): number =>
    material.shearModulus * stressOf(material, values.strain - distortion);
  const samples = Math.min(
    MAX_SAMPLES,
    Math.round((2 * mesh.halfLength * (course.degree + 1)) / course.size),
  );
  const spacing = (2 * mesh.halfLength) / samples;

  return {
    steps: rows,
    initial: capture(0),
    async advance(row, last) {
      await march(setup, course, load(last), [stepAt(row), stepAt(row + 1)], context);
      const next = capture(row + 1, last);
      context.append(
        peak.name,
        peak.columns.map(({ name }) => next.values[name]),
      );
      return next;
    },
    time: ({ values }) => values.time,
    storesFields: evenly(output.fieldFrames, rows),
    table(_, state) {
      const distortion = load(state).vertexDistortion();
      return rowsOf(
        wall.vertices,
        wall.vertexDensity(),
        distortion,
        distortion.map((phi) => stress(state, phi)),
      );
    },
    domain: () => gridDomain([samples], [spacing / 2 - mesh.halfLength], [spacing], 'b'),
    field(name, state) {
      load(state);
      return Float32Array.from({ length: samples }, (_, index) => {
        const { density, distortion } = wall.at((index + 0.5) * spacing - mesh.halfLength);
        return name === 'density' ? density : name === 'stress' ? stress(state, distortion) : distortion;
      });
    },
    dispose: () => pool.dispose(),
  };
}
