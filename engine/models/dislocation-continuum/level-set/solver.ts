/** One run: the fronts, their measures, and the fields. */
import { ThreadPool } from '../../../compute/thread-pool';
import type { Domain } from '../../../declaration/outputs';
import type { SolverContext } from '../../../declaration/solver';
import { gridDomain, joinedLines, concatenated } from '../common';
import { evenly, type Procedure, type Snapshot } from '../procedure';
import { firstNodeOf, spacingOf } from './box';
import { frontOf, reliabilityRatio } from './measures';
import { diagnostics, slip } from './outputs';
import { SlipPlane } from './plane';
import type { Box, Parameters } from './schema';
import { march, stepOf, type Clock } from './stepping';

/** Below this many nodes, threads spend more on meeting than they save. */
const THREADED_NODES = 60_000;
/** A front whose gradient has fallen by this factor is badly located. */
const FLATTENING = 0.1;

export function poolFor({ nodes }: Box, { threads }: SolverContext): ThreadPool {
  return new ThreadPool(nodes[0] * nodes[1] >= THREADED_NODES ? threads : 1);
}

export function domainOf(box: Box): Domain {
  return gridDomain(box.nodes, firstNodeOf(box), spacingOf(box), '');
}

export function evolution(parameters: Parameters, start: Float64Array, context: SolverContext): Procedure {
  const { box, loading, output, kernel } = parameters;
  const pool = poolFor(box, context);
  const plane = new SlipPlane(parameters, box, pool);
  plane.load(start);
  const rows = Math.min(
    Math.max(output.rows, output.fronts),
    Math.ceil((loading.time / stepOf(parameters, plane)) * (1 - 1e-9)),
  );
  const stores = evenly(output.fronts, rows);
  const frontsOf = (u: Float64Array): Float64Array[] =>
    output.levels.map((level) => frontOf(u, box, level).points);

  const measure = (clock: Clock): Snapshot => {
    const [u, velocity] = [plane.level(), plane.velocity()];
    const front = frontOf(u, box);
    let [least, greatest, sum] = [Infinity, -Infinity, 0];
    for (let node = 0; node < u.length; node++) {
      least = Math.min(least, u[node]);
      greatest = Math.max(greatest, u[node]);
      sum += velocity[node];
    }
    const values = {
      ...{ ...clock, slipped_area: front.area, line_length: front.length, loops: front.loops },
      ...{ front_gradient: front.meanGradient, least_front_gradient: front.leastGradient },
      ...{
        largest_speed: plane.speed,
        mean_velocity: sum / u.length,
        least_level: least,
        greatest_level: greatest,
      },
      reliability_ratio: reliabilityRatio(clock.steps, kernel.coreSize, box),
    };
    return { values, arrays: { level: u, velocity } };
  };
  const record = ({ values }: Snapshot): void => {
    for (const { name, columns } of [slip, diagnostics])
      context.append(
        name,
        columns.map((column) => values[column.name]),
      );
  };

  const first = measure({ time: 0, steps: 0 });
  let loaded = first.arrays.level;
  return {
    steps: rows,
    initial: {
      ...first,
      arrays: { ...first.arrays, earlier: new Float64Array(0), times: new Float64Array(0) },
    },
    async advance(row, last) {
      const { time, steps } = last.values;
      if (row === 0) record(last);
      if (loaded !== last.arrays.level) plane.load(last.arrays.level);
      const { values, arrays } = measure(
        await march(parameters, plane, { time, steps }, ((row + 1) * loading.time) / rows, context),
      );
      loaded = arrays.level;
      record({ values, arrays });

      if (
        values.line_length > kernel.coreSize &&
        values.front_gradient < FLATTENING * first.values.front_gradient
      )
        context.warn(
          'The gradient of u at the front has fallen below a tenth of its start, so the front is poorly located. Try reinitialising.',
        );

      let { earlier, times } = last.arrays;
      if (row === 0 || stores(row)) {
        const kept = concatenated(frontsOf(last.arrays.level));
        [earlier, times] = [
          concatenated([earlier, kept]),
          concatenated([times, new Float64Array(kept.length / 6).fill(time)]),
        ];
      }
      return { values, arrays: { ...arrays, earlier, times } };
    },
    finished: ({ values }) => values.time >= loading.time,
    time: ({ values }) => values.time,
    storesFields: stores,
    table: (_, { arrays }) =>
      output.levels.map((level) => {
        const { loops, length, area } = frontOf(arrays.level, box, level);
        return [level, loops, length, area, box.size[0] * box.size[1] - area];
      }),
    domain: () => domainOf(box),
    field(name, { arrays }) {
      if (name === 'kernel') return plane.kernel.slice();
      return new Float32Array(name === 'slipped' ? arrays.level.map((u) => +(u >= 0)) : arrays[name]);
    },
    layer: (name, { arrays }) =>
      name === 'front'
        ? joinedLines(frontsOf(arrays.level), 'level', output.levels)
        : { points: arrays.earlier, fields: { time: new Float32Array(arrays.times) } },
    dispose: () => pool.dispose(),
  };
}
