/** The same run on grids that double. The error of each is estimated by its distance from the next. */
import type { SolverContext } from '../../../declaration/solver';
import { observedOrder } from '../common';
import { NOTHING, type Procedure } from '../procedure';
import { refinedBox, spacingOf } from './box';
import { frontOf } from './measures';
import { SlipPlane } from './plane';
import type { Box, Parameters } from './schema';
import { poolFor } from './solver';
import { march } from './stepping';

/** At the coarse nodes, which are every second fine one. */
function largestGap(coarse: Float64Array, fine: Float64Array, fineColumns: number): number {
  const columns = fineColumns / 2;
  return coarse.reduce(
    (most, value, node) =>
      Math.max(
        most,
        Math.abs(value - fine[2 * (node % columns) + 2 * fineColumns * Math.floor(node / columns)]),
      ),
    0,
  );
}

export function convergenceStudy(
  parameters: Parameters,
  levels: number,
  startOn: (box: Box) => Float64Array,
  context: SolverContext,
): Procedure {
  const endState = async (box: Box): Promise<Float64Array> => {
    const pool = poolFor(box, context);
    try {
      const plane = new SlipPlane(parameters, box, pool);
      plane.load(startOn(box));
      await march(parameters, plane, { time: 0, steps: 0 }, parameters.loading.time, context);
      return plane.level();
    } finally {
      await pool.dispose();
    }
  };
  return {
    steps: levels,
    initial: NOTHING,
    async advance(level, { values: last, arrays }) {
      const box = refinedBox(parameters.box, level);
      const u = await endState(box);
      const values: Record<string, number> = { slipped_area: frontOf(u, box).area };
      const spacing = 2 * spacingOf(box)[0];
      if (level > 0) {
        values.level_error = largestGap(arrays.level, u, box.nodes[0]);
        values.area_error = Math.abs(values.slipped_area - last.slipped_area);
        values.theorem = level === 1 ? values.level_error : last.theorem / Math.SQRT2;
        context.append('convergence', [spacing, values.level_error, values.area_error, values.theorem]);
      }
      if (level > 1) {
        values.level_order = observedOrder(last.level_error, values.level_error);
        values.area_order = observedOrder(last.area_error, values.area_error);
        context.append('orders', [spacing, values.level_order, values.area_order]);
      }
      return { values, arrays: { level: u } };
    },
  };
}
