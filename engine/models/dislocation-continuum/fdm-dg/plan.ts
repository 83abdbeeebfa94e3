import { named } from '../../../declaration/outputs';
import { requireMemory } from '../../../compute/machine';
import type { Plan, Preview } from '../../../declaration/model';
import { refuse } from '../../../errors';
import { formatNumber } from '../../../format';
import { curveOf, within } from '../common';
import { solverOf } from '../procedure';
import { convergenceStudy, ladderOf } from './convergence';
import { outputsOf } from './outputs';
import { TIME_UNIT, type Parameters } from './schema';
import { courseOf, loadSetup, type Course, type Setup } from './setup';
import { evolution, unitsOf } from './solver';
import { equilibriumWidth } from './wall';

/** A wall must fit in one heap. */
const MAX_WALL_BYTES = 2 ** 31;
const MAX_STEPS = 1e10;

function bytesOf({ scheme, degree, elements }: Course): number {
  return 8 * elements * (40 + 8 * degree + (scheme === 'imex' ? 2 * (degree + 1) ** 2 : 0));
}

function secondsOf({ scheme, degree, elements, steps }: Course): number {
  const volume = (degree + 1) * (2 * degree + 3);
  const nanoseconds =
    scheme === 'rk4' ? 15 + 4 * volume : scheme === 'imex' ? 20 + 3 * volume * (degree + 1) : 8;
  return 1e-9 * nanoseconds * elements * steps;
}

/** The narrowest wall, at rest or at the start. */
function narrowestWall({ material, initial }: Setup): number {
  const widths = initial.kind === 'walls' ? initial.walls.map(({ width }) => width) : [];
  return equilibriumWidth(material) * Math.min(1, ...widths);
}

function previewOf({ mesh: { halfLength }, initialDensity, history }: Setup): Preview {
  return {
    curves: [
      curveOf(
        named('x', 'Position', 'b'),
        named('density', 'Initial density α', '1/b'),
        [-halfLength, halfLength],
        initialDensity,
      ),
      curveOf(
        named('time', 'Time', TIME_UNIT),
        named('strain', 'Applied strain g'),
        [0, history.duration],
        history.strain,
      ),
    ],
  };
}

export async function plan(parameters: Parameters): Promise<Plan> {
  const setup = await loadSetup(parameters);
  const { study, mesh, material, solver } = setup;
  const width = narrowestWall(setup);
  if (mesh.size > 2 * width)
    refuse(
      ['mesh', 'size'],
      `must be at most ${within(2 * width * (1 + 1e-9))} to resolve a wall of width ${formatNumber(width, 3)}`,
    );
  const run =
    study.kind === 'convergence'
      ? ladderOf(setup, study)
      : { courses: [courseOf(setup, solver, setup.history, 0, solver.step)] };
  const courses = 'courses' in run ? run.courses : [run.reference, ...run.levels.flat()];
  const [first] = courses;
  if (bytesOf(first) > MAX_WALL_BYTES)
    refuse(
      ['mesh', 'size'],
      `gives ${first.elements} elements; the most at this degree is ${within((first.elements * MAX_WALL_BYTES) / bytesOf(first))}`,
    );
  if (courses.some(({ steps }) => steps > MAX_STEPS))
    refuse(
      ['solver', 'step'],
      `the run would take more than ${formatNumber(MAX_STEPS)} steps; use IMEX, a coarser mesh or a shorter history`,
    );
  const memoryBytes = courses.reduce((sum, course) => sum + bytesOf(course), 0);
  requireMemory(memoryBytes, 'This mesh', ['mesh', 'size']);

  const { speed, picoseconds } = unitsOf(material);
  const coarse =
    'courses' in run && mesh.size > (width * (solver.scheme === 'finite-difference' ? 1 : solver.degree)) / 4;
  const subject = 'courses' in run ? 'Run' : 'Reference run';
  return {
    estimate: { memoryBytes, seconds: courses.reduce((sum, course) => sum + secondsOf(course), 0) },
    facts: [
      {
        label: subject,
        value: `${first.elements} elements, ${first.steps} steps of ${formatNumber(first.duration / first.steps, 3)}`,
      },
      { label: 'Shear wave speed Vₛ', value: `${formatNumber(speed, 4)} m/s` },
      { label: `Time unit ${TIME_UNIT}`, value: `${formatNumber(picoseconds, 4)} ps` },
    ],
    warnings: coarse
      ? ['The mesh is coarse for the wall, so the peak and its velocity are rough. Use smaller elements.']
      : [],
    outputs: outputsOf(parameters),
    preview: () => previewOf(setup),
    start: async (context) =>
      solverOf('courses' in run ? evolution(setup, first, context) : convergenceStudy(setup, run, context)),
  };
}
