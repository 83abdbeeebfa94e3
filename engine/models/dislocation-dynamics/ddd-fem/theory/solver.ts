/** The layered theory as a run of one step. */
import { ThreadPool } from '../../../../compute/thread-pool';
import type { Solver, SolverContext } from '../../../../declaration/solver';
import { completedWithPauses } from '../../../../declaration/work';
import { SolverError } from '../../../../errors';
import { signedArea } from '../../../../numerics/polygons';
import { dot } from '../../../../numerics/vector3';
import { tractionOf } from '../../ddd-core/stress-field';
import { forceRows, forceScalars, frontLayer, frontsText, type Front } from '../fronts';
import { toSpace, type Loop } from '../loops';
import { domainOf, isosurfaceLayer, shapeLayer, profilePoints, profileRows, vonMisesMap } from '../sampling';
import type { Setup } from '../setup';
import { LayeredField, type Stack } from './layered-field';

export function mapHeights({ body, parameters }: Setup): number[] {
  const { cells } = parameters.output;
  return Array.from({ length: cells }, (_, cell) => ((cell + 0.5) / cells - 0.5) * body.size[2]);
}

function loopArea({ outline }: Loop): number {
  if (outline.shape === 'polygon') return Math.abs(signedArea(outline.corners));
  return outline.size[0] * outline.size[1] * (outline.shape === 'ellipse' ? Math.PI : 1);
}

export function theorySolver(
  setup: Setup,
  stack: Stack,
  lines: Front[],
  withForces: boolean,
  context: SolverContext,
): Solver {
  const { body, loops, families } = setup;
  const { output } = setup.parameters;
  const pool = new ThreadPool(context.threads);
  const onLines = withForces
    ? lines.flatMap(({ plane, points }) => points.flatMap((point) => toSpace(plane, point)))
    : [];
  const points = Float64Array.from([...onLines, ...profilePoints(output)]);
  const atPoints = new Float64Array(2 * points.length).fill(NaN);
  const map = new Float32Array(6 * output.cells ** 3).fill(NaN);
  let solved = false;

  /** F = n·σ·b */
  function fronts(): Front[] {
    if (!solved || !withForces) return lines;
    let point = 0;
    return lines.map((line) => ({
      ...line,
      forces: line.points.map(() => dot(line.plane.normal, tractionOf(atPoints, 6 * point++, line.burgers))),
    }));
  }

  return {
    position: () => ({ step: +solved, steps: 1, time: +solved, finished: solved }),
    async step() {
      const field = new LayeredField(stack, pool);
      const stress = await completedWithPauses(field.atPoints(points), context);
      if (!stress.every(Number.isFinite))
        throw new SolverError(
          'The series is not finite: the elastic constants are too close to unstable ones.',
        );
      if (output.cells > 0)
        map.set(await completedWithPauses(field.map(output.cells, mapHeights(setup)), context));
      atPoints.set(stress);
      solved = true;
      return { storeFields: true };
    },
    scalars: () => ({
      ...forceScalars(fronts()),
      slipped_area: loops.reduce((sum, loop) => sum + loopArea(loop), 0),
    }),
    table: (name) =>
      name === 'forces' ? forceRows(fronts()) : profileRows(output, atPoints.subarray(2 * onLines.length)),
    domain: () => domainOf(body, output),
    field: (name) => (name === 'stress' ? map.slice() : vonMisesMap(map)),
    layer(name) {
      if (name === 'body') return shapeLayer(name, body);
      return name === 'lines' ? frontLayer(fronts(), families, body) : isosurfaceLayer(body, output, map);
    },
    file: () => frontsText(lines, setup),
    save: () => ({ values: solved, arrays: { atPoints, map } }),
    restore(state) {
      solved = state.values === true;
      state.readInto('atPoints', atPoints);
      state.readInto('map', map);
    },
    dispose: () => pool.dispose(),
  };
}
