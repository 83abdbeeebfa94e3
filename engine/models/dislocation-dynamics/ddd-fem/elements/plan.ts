import { requireMemory } from '../../../../compute/machine';
import type { Plan } from '../../../../declaration/model';
import { refuse } from '../../../../errors';
import { positionOf } from '../../../../fem/mesh';
import { outerRadius, outerWidth } from '../../../../fem/meshing/web';
import { formatNumber } from '../../../../format';
import { distance, dot, lengthOf } from '../../../../numerics/vector3';
import { pointsAlong } from '../../ddd-core/stress-field';
import { materialAt } from '../body';
import { outputsOf } from '../outputs';
import { previewOf } from '../sampling';
import type { ElementSettings } from '../solver-schema';
import type { Setup } from '../setup';
import { frontsOf, lengthOfKind } from './lines';
import { largestSize, MOST_NODES } from './meshing';
import { periodicObstacle } from './motion';
import { problemOf, type Problem } from './problem';
import { ElementSolver } from './solver';

const BYTES_PER_NODE = 12_000;
const SECONDS_PER_NODE = 2e-4;

/** Those of the webs and the graded tetrahedra round the lines, round inclusions, and everywhere else. */
function nodeEstimates(problem: Problem): { lines: number; rest: number } {
  const { body, web, spacing, grading, initial } = problem;
  const length = lengthOfKind(initial, 'mobile') + lengthOfKind(initial, 'pinned');
  const tube = (radius: number): number => (2 * Math.PI) / (grading ** 3 * radius);
  const { profiles } = problem.parameters.output;
  const alongProfiles = profiles.reduce(
    (sum, { from, to }) =>
      sum +
      10 / grading ** 3 +
      distance(from, to) * tube(Math.max(problem.coreWidth, 0.01 * Math.max(...body.size))),
    0,
  );
  return {
    lines:
      length *
      (((web.radii.length + 1) * web.sectors + 1) / spacing +
        0.85 * tube(outerRadius(web) + 0.7 * outerWidth(web))),
    rest:
      1.3 * body.size.reduce((count, side) => count * (1 + side / largestSize(problem)), 1) +
      (60 * body.inclusions.length) / grading ** 3 +
      alongProfiles,
  };
}

/** In per cent, fitted to the two rings of the docs: the mean excess of a line's own force, and the worst in copper. */
function errorsOf({ sectors }: ElementSettings): number[] {
  return [5 * (16 / sectors) ** 2.8, 22 * (16 / sectors) ** 1.5].map(Math.round);
}

function warningsOf(problem: Problem): string[] {
  const { body, settings, coreWidth, parameters } = problem;
  const warnings = [];
  const [mean, worst] = errorsOf(settings);
  if (settings.sectors < 24)
    warnings.push(
      `With ${settings.sectors} sectors a line’s own force is about ${mean} % too large, and in a crystal like copper it is off by up to ${worst} % of its peak in places. The force of an applied stress is not affected. Use 24 or more for final figures.`,
    );
  if (body.inclusions.some(({ semiAxes }) => Math.min(...semiAxes) < 1.5 * coreWidth))
    warnings.push(
      'An inclusion is hardly larger than the core, so its hold on a line depends on the core’s width.',
    );
  parameters.output.profiles.forEach(({ from, to, points }, profile) => {
    const along = pointsAlong(from, to, points);
    if (
      Array.from({ length: points }, (_, point) => positionOf(along, point)).some(
        (point) => materialAt(body, point) < 0,
      )
    )
      warnings.push(`Profile ${profile + 1} leaves the solid. Its points there have no rows.`);
  });
  return warnings;
}

export function elementPlan(setup: Setup, settings: ElementSettings): Plan {
  const { loops, parameters } = setup;
  const prismatic = loops.find(
    ({ plane, burgers }) => Math.abs(dot(plane.normal, burgers)) > 1e-4 * lengthOf(burgers),
  );
  if (prismatic && settings.steps > 0)
    refuse(
      prismatic.path,
      'its Burgers vector is out of its plane, so it could spread there only by climb. Set the steps of motion to 0, or put the vector in the plane',
    );
  const problem = problemOf(setup, settings);
  const obstacle = periodicObstacle(problem, problem.initial);
  if (obstacle) refuse(['dislocations', 'source'], `${obstacle}. Use smaller loops or a larger cell`);
  const { lines, rest } = nodeEstimates(problem);
  const nodes = lines + rest;
  if (nodes > MOST_NODES)
    refuse(
      lines > rest ? ['dislocations', 'coreWidth'] : ['body'],
      `the mesh would have about ${formatNumber(nodes, 2)} nodes, and the most is ${MOST_NODES}. Use fewer sectors, or ${lines > rest ? 'a wider core' : 'a less slender body and shorter profiles'}`,
    );
  const { cells } = parameters.output;
  const memoryBytes = 1e8 + BYTES_PER_NODE * nodes + 400 * cells ** 3;
  requireMemory(memoryBytes, 'This mesh', ['solver', 'sectors']);
  return {
    estimate: {
      memoryBytes,
      seconds:
        (settings.steps + 1) *
        (SECONDS_PER_NODE * nodes * (1 + setup.body.grains.length / 60) +
          (3e-6 * cells ** 3) / parameters.output.every),
    },
    facts: [
      {
        label: 'Slipped regions',
        value: `${problem.systems.length}, with ${formatNumber(lengthOfKind(problem.initial, 'mobile'), 3)} nm of mobile line`,
      },
      { label: 'Spacing along a line', value: `${formatNumber(problem.spacing, 3)} nm` },
      { label: 'Unknowns at the start', value: `about ${formatNumber(3 * nodes + 0.5, 2)}` },
    ],
    warnings: warningsOf(problem),
    outputs: outputsOf(setup),
    preview: () => previewOf(setup, frontsOf(problem, problem.initial)),
    start: async (context) => new ElementSolver(problem, context),
  };
}
