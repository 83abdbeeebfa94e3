/** L² errors of each degree, and of finite differences, against a fine run. */
import type { SolverContext } from '../../../declaration/solver';
import { observedOrder } from '../common';
import { NOTHING, type Procedure } from '../procedure';
import { distances } from './measures';
import { comparedDegrees, methodName } from './outputs';
import { courseOf, createWall, march, type Course, type Setup } from './setup';
import { poolFor } from './solver';

export interface Ladder {
  reference: Course;
  /** For each mesh, a course for each compared degree. */
  levels: Course[][];
}

/** Steps of the study that the reference run is cut into, so that it shows progress and can be resumed. */
const REFERENCE_PARTS = 10;

export function ladderOf(setup: Setup, study: Extract<Setup['study'], { kind: 'convergence' }>): Ladder {
  const scheme = setup.solver.scheme === 'imex' ? 'imex' : 'rk4';
  const course = (degree: number, halvings: number): Course =>
    courseOf(
      setup,
      { scheme: degree > 0 ? scheme : 'finite-difference', degree },
      setup.history,
      halvings,
      0,
    );
  return {
    reference: course(study.referenceDegree, study.meshes - 1 + study.referenceHalvings),
    levels: Array.from({ length: study.meshes }, (_, level) =>
      comparedDegrees(setup.solver).map((degree) => course(degree, level)),
    ),
  };
}

export function convergenceStudy(
  setup: Setup,
  { reference, levels }: Ladder,
  context: SolverContext,
): Procedure {
  const pool = poolFor([reference], context);
  const fine = createWall(setup, reference, pool);
  return {
    steps: REFERENCE_PARTS + levels.length,
    initial: { ...NOTHING, arrays: { reference: fine.state.slice() } },
    async advance(step, last) {
      fine.state.set(last.arrays.reference);
      fine.refresh();
      if (step < REFERENCE_PARTS) {
        const [from, to] = [step, step + 1].map((part) =>
          Math.round((part * reference.steps) / REFERENCE_PARTS),
        );
        await march(setup, reference, fine, [from, to], context);
        return { ...NOTHING, arrays: { reference: fine.state.slice() } };
      }
      const courses = levels[step - REFERENCE_PARTS];
      const values: Record<string, number> = {};
      for (const course of courses) {
        const wall = createWall(setup, course, pool);
        await march(setup, course, wall, [0, course.steps], context);
        for (const [quantity, error] of Object.entries(distances(wall, fine))) {
          const method = methodName(course.degree);
          const name = `${quantity}_error_${method}`;
          values[name] = error;
          if (name in last.values)
            values[`${quantity}_order_${method}`] = observedOrder(last.values[name], error);
        }
      }
      const row = (word: string): number[] => [
        courses[0].size,
        ...['density', 'distortion'].flatMap((quantity) =>
          courses.map(({ degree }) => values[`${quantity}_${word}_${methodName(degree)}`]),
        ),
      ];
      context.append('convergence', row('error'));
      if (step > REFERENCE_PARTS) context.append('orders', row('order'));
      return { values, arrays: last.arrays };
    },
    dispose: () => pool.dispose(),
  };
}
