/** From parameters to walls and their marches in time. */
import type { ThreadPool } from '../../../compute/thread-pool';
import type { SolverContext } from '../../../declaration/solver';
import { SolverError, refuse } from '../../../errors';
import { formatNumber } from '../../../format';
import { readCurve } from '../../../formats/number-table';
import { fileError } from '../../../formats/source-file';
import { parseFormula } from '../../../numerics/formula';
import { interpolate, maxNorm } from '../../../numerics/search';
import { within } from '../common';
import { FiniteDifferenceWall } from './finite-difference';
import { GalerkinWall } from './galerkin';
import type { Parameters } from './schema';
import { stepLimit, type Discretisation } from './stability';
import { centralRatio, elementCount, equilibriumWidth, meshOf, type Wall } from './wall';

export interface History {
  duration: number;
  strain(time: number): number;
}

export interface Setup extends Parameters {
  history: History;
  initialDensity(x: number): number;
  /** The most that |α| is expected to reach: its start, or the wall at rest that it may sharpen to. */
  densityBound: number;
}

/** One run: a scheme on a mesh, through a history in equal steps. */
export interface Course extends Discretisation, History {
  elements: number;
  /** Of the smallest element. */
  size: number;
  steps: number;
}

/** The fraction of the stability limit that a chosen step takes. IMEX, being of first order, takes less. */
const SAFETY = { rk4: 0.9, imex: 0.25, 'finite-difference': 0.8 };
const LEAST_STEPS = 200;

async function historyOf(loading: Parameters['loading']): Promise<History> {
  if (loading.kind !== 'table')
    return {
      duration: loading.time + (loading.kind === 'ramp' ? 0 : loading.hold),
      strain: (time) => loading.strain * Math.min(1, time / loading.time),
    };
  const { x, y } = await readCurve(loading.file, ['time', 'strain'], 2);
  if (x[0] !== 0) throw fileError(loading.file, `the first time must be 0, not ${x[0]}`);
  return { duration: x[x.length - 1], strain: (time) => interpolate(x, y, time) };
}

async function densityOf({ initial, material, mesh }: Parameters): Promise<(x: number) => number> {
  if (initial.kind === 'formula') return parseFormula(initial.density, ['x'], ['initial', 'density']).at;
  if (initial.kind === 'table') {
    const { x, y } = await readCurve(initial.file, ['position', 'density'], 2);
    return (at) => (at < x[0] || at > x[x.length - 1] ? 0 : interpolate(x, y, at));
  }
  const outside = initial.walls.findIndex(({ position }) => Math.abs(position) >= mesh.halfLength);
  if (outside >= 0)
    refuse(
      ['initial', 'walls', outside, 'position'],
      `must lie between ${-mesh.halfLength} and ${mesh.halfLength}`,
    );
  const rest = equilibriumWidth(material);
  return (x) =>
    initial.walls.reduce(
      (sum, { position, content, width }) =>
        sum +
        (content * material.wellSpacing) /
          (2 * rest * width * Math.cosh((x - position) / (rest * width)) ** 2),
      0,
    );
}

export async function loadSetup(parameters: Parameters): Promise<Setup> {
  const { mesh, material, loading } = parameters;
  const initialDensity = await densityOf(parameters);
  const samples = Math.min(8 * elementCount(mesh.halfLength, mesh.size, mesh.grading), 200_000);
  const start = maxNorm(meshOf(mesh.halfLength, samples, mesh.grading).map((x) => initialDensity(x)));
  if (start === 0) refuse(['initial'], 'the density is zero everywhere, so there is no wall to move');
  const densityBound = Math.max(start, material.wellSpacing / (2 * equilibriumWidth(material)));
  return { ...parameters, history: await historyOf(loading), initialDensity, densityBound };
}

/** The run on the mesh halved `halvings` times. A `step` of 0 is chosen. */
export function courseOf(
  setup: Setup,
  method: Discretisation,
  history: History,
  halvings: number,
  step: number,
): Course {
  const { halfLength, size: asked, grading } = setup.mesh;
  const elements = elementCount(halfLength, asked, grading) * 2 ** halvings;
  const size = (2 * halfLength * centralRatio(grading)) / elements;
  const limit = stepLimit(method, setup.material, size, setup.densityBound);
  if (step > limit)
    refuse(
      ['solver', 'step'],
      `${step} is unstable on this mesh; use a step up to ${within(limit)}, or 0 to have one chosen`,
    );
  const least = LEAST_STEPS * (method.scheme === 'imex' ? 2 ** halvings : 1);
  const chosen = step || Math.min(SAFETY[method.scheme] * limit, history.duration / least);
  const { scheme, degree } = method;
  return {
    scheme,
    degree,
    ...history,
    elements,
    size,
    steps: Math.ceil((history.duration / chosen) * (1 - 1e-12)),
  };
}

export function createWall(setup: Setup, { scheme, degree, elements }: Course, pool: ThreadPool): Wall {
  const { material, initialDensity, mesh } = setup;
  const problem = { material, initialDensity, vertices: meshOf(mesh.halfLength, elements, mesh.grading) };
  return scheme === 'finite-difference'
    ? new FiniteDifferenceWall(problem)
    : new GalerkinWall(problem, degree, scheme, pool);
}

/** Element steps between two chances to pause. */
const STRETCH = 200_000;

/** Takes the steps from `from` up to `to`, and throws if the wall has outgrown the step. */
export async function march(
  setup: Setup,
  course: Course,
  wall: Wall,
  [from, to]: [number, number],
  context: Pick<SolverContext, 'pausePoint' | 'warn'>,
): Promise<void> {
  const step = course.duration / course.steps;
  for (let n = from; n < to;) {
    await context.pausePoint();
    const end = Math.min(to, n + Math.max(20, Math.ceil(STRETCH / course.elements)));
    for (; n < end; n++) wall.step(n * step, step, course.strain);
    wall.refresh();
    const density = wall.vertexDensity();
    const peak = maxNorm(density);
    if (!(peak < 3 * setup.densityBound && step < 1.2 * stepLimit(course, setup.material, course.size, peak)))
      throw new SolverError(
        `By t = ${formatNumber(n * step)} the density has grown to ${formatNumber(peak, 3)}, and the run is no longer ` +
          'stable. Use a smaller step, a finer mesh or a lower degree.',
      );
    if (Math.max(Math.abs(density[1]), Math.abs(density[density.length - 2])) > 1e-4 * setup.densityBound)
      context.warn(
        'Dislocations reach an end of the mesh, which affects the result. Use a larger half-length.',
      );
  }
}
