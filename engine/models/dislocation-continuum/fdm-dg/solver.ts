/** The runs in time: one wall, or several side by side at different strain rates. */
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
  const velocity = before ? (x - before.position) / (time - before.time) : 0;
  return {
    ...{ time, time_ps: time * picoseconds, strain, peak_position: x, peak_density: y },
    ...{ peak_velocity: velocity, peak_velocity_m_per_s: velocity * speed },
    ...{ extreme_position: extremum.x, extreme_density: extremum.y },
    ...contentOf(wall, material.wellSpacing),
  };
}

/** With several courses, which must be one history at several paces, every name ends in the run's number. */
export function evolution(setup: Setup, courses: Course[], rows: number, context: SolverContext): Procedure {
  const { material, mesh, output } = setup;
  const pool = poolFor(courses, context);
  const walls = courses.map((course) => createWall(setup, course, pool));
  const suffixes = courses.map((_, run) => (courses.length > 1 ? `_${run + 1}` : ''));
  const stepAt = (run: number, row: number): number => Math.round((row * courses[run].steps) / rows);

  const capture = (row: number, last?: Snapshot): Snapshot => {
    const state: Snapshot = { values: {}, arrays: {} };
    suffixes.forEach((suffix, run) => {
      const { duration, steps, strain } = courses[run];
      const time = (stepAt(run, row) * duration) / steps;
      const before = last && {
        position: last.values[`peak_position${suffix}`],
        time: last.values[`time${suffix}`],
      };
      const values = measure(walls[run], material, time, strain(time), before);
      for (const [name, value] of Object.entries(values)) state.values[name + suffix] = value;
      state.arrays[`state${suffix}`] = walls[run].state.slice();
    });
    return state;
  };
  const load = (run: number, { arrays }: Snapshot): Wall => {
    walls[run].state.set(arrays[`state${suffixes[run]}`]);
    walls[run].refresh();
    return walls[run];
  };
  const stress = ({ values }: Snapshot, distortion: number): number =>
    material.shearModulus * stressOf(material, values.strain - distortion);
  const samples = Math.min(
    MAX_SAMPLES,
    Math.round((2 * mesh.halfLength * (courses[0].degree + 1)) / courses[0].size),
  );
  const spacing = (2 * mesh.halfLength) / samples;

  return {
    steps: rows,
    initial: capture(0),
    async advance(row, last) {
      for (const [run, course] of courses.entries())
        await march(setup, course, load(run, last), [stepAt(run, row), stepAt(run, row + 1)], context);
      const next = capture(row + 1, last);
      const each = (name: string): number[] => suffixes.map((suffix) => next.values[name + suffix]);
      if (courses.length === 1)
        context.append(
          peak.name,
          peak.columns.flatMap(({ name }) => each(name)),
        );
      else
        context.append('rates', [
          each('strain')[0],
          ...['peak_velocity', 'peak_position', 'peak_density'].flatMap(each),
        ]);
      return next;
    },
    time: ({ values }) => values[`time${suffixes[0]}`],
    storesFields: evenly(output.fieldFrames, rows),
    table(_, state) {
      const loaded = walls.map((_, run) => load(run, state));
      const distortions = loaded.map((wall) => wall.vertexDistortion());
      const stresses = walls.length === 1 ? [distortions[0].map((phi) => stress(state, phi))] : [];
      return rowsOf(
        walls[0].vertices,
        ...loaded.map((wall) => wall.vertexDensity()),
        ...distortions,
        ...stresses,
      );
    },
    domain: () => gridDomain([samples], [spacing / 2 - mesh.halfLength], [spacing], 'b'),
    field(name, state) {
      const [quantity, number = '1'] = name.split('_');
      const wall = load(Number(number) - 1, state);
      return Float32Array.from({ length: samples }, (_, index) => {
        const { density, distortion } = wall.at((index + 0.5) * spacing - mesh.halfLength);
        return quantity === 'density'
          ? density
          : quantity === 'stress'
            ? stress(state, distortion)
            : distortion;
      });
    },
    dispose: () => pool.dispose(),
  };
}
