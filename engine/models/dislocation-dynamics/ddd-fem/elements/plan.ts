import { requireMemory } from '../../../../compute/machine';
import type { Plan } from '../../../../declaration/model';
import { refuse } from '../../../../errors';
import { positionOf } from '../../../../fem/mesh';
import { outerRadius, outerWidth } from '../../../../fem/meshing/web';
import { formatNumber } from '../../../../format';
import { dot, lengthOf } from '../../../../numerics/vector3';
import { pointsAlong } from '../../ddd-core/stress-field';
import { materialAt } from '../body';
import { outputsOf } from '../outputs';
import { previewOf } from '../sampling';
import type { ElementSettings } from '../schema';
import type { Setup } from '../setup';
import { frontsOf, lengthOfKind } from './lines';
import { largestSize, MOST_NODES } from './meshing';
import { periodicObstacle } from './motion';
import { problemOf, type Problem } from './problem';
import { ElementSolver } from './solver';

const BYTES_PER_NODE = 12_000;
const SECONDS_PER_NODE = 1.7e-4;

/** Those of the webs and the graded tetrahedra round the lines, round inclusions, and everywhere else. */
function nodeEstimates(problem: Problem): { lines: number; rest: number } {
  const { body, web, spacing, grading, initial } = problem;
  const length = lengthOfKind(initial, 'mobile') + lengthOfKind(initial, 'pinned');
  const graded = (2 * Math.PI * 1.3) / (grading ** 3 * (outerRadius(web) + 0.7 * outerWidth(web)));
  return {
    lines: length * (((web.radii.length + 1) * web.sectors + 1) / spacing + graded),
    rest:
      2 * body.size.reduce((count, side) => count * (1 + side / largestSize(problem)), 1) +
      (150 * body.inclusions.length) / grading ** 3,
  };
}

/** By how much a self force is too large, from the ring in the docs. */
const stiffeningOf = ({ sectors, rings }: ElementSettings): number =>
  0.35 * (8 / sectors) ** 2.8 + 0.03 / rings ** 1.5;

function warningsOf(problem: Problem): string[] {
  const { body, settings, coreWidth, parameters } = problem;
  const warnings = [];
  if (stiffeningOf(settings) > 0.08)
    warnings.push(
      `This mesh is coarse: with ${settings.sectors} sectors the lines’ own forces are roughly ${Math.round(100 * stiffeningOf(settings))} % too large. 16 sectors give about 5 %, and 24 about 2 %.`,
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
      `the mesh would have about ${formatNumber(nodes, 2)} nodes, and the most is ${MOST_NODES}. Use fewer sectors, or ${lines > rest ? 'a wider core' : 'a less slender body'}`,
    );
  const { cells } = parameters.output;
  const memoryBytes = 1e8 + BYTES_PER_NODE * nodes + 400 * cells ** 3;
  requireMemory(memoryBytes, 'This mesh', ['solver', 'sectors']);
  return {
    estimate: {
      memoryBytes,
      seconds:
        (settings.steps + 1) * (SECONDS_PER_NODE * nodes + (3e-6 * cells ** 3) / parameters.output.every),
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
