/** Forces from the domain integrals, and the moves that they cause. */
import { completed } from '../../../../declaration/work';
import { plainVectors } from '../../../../numerics/krylov';
import { maxNorm } from '../../../../numerics/search';
import { conjugateGradients } from '../../../../numerics/sparse/conjugate-gradients';
import { dot } from '../../../../numerics/vector3';
import { matrixAt } from '../body';
import { edgesOf, gap, type Polyline } from '../slip/polyline';
import { successorsOf } from '../slip/tile';
import type { Problem } from './problem';

/** A mobile arc of a region, with R_I at its points. */
export interface IntegratedArc extends Polyline {
  region: number;
  integrals: number[];
}

export interface LoadedArc extends IntegratedArc {
  forces: number[];
}

/**
 * Solves (∫ M_I M_J + λ² ∫ M_I′ M_J′) F_J = R_I for the arcs of one region. That is (72) for λ = 0, and otherwise smooths
 * F over the length λ. Ends that meet across a periodic border share their force.
 */
function perLength({ systems, booleans }: Problem, arcs: IntegratedArc[], squaredLength: number): number[][] {
  let count = 0;
  const unknowns = arcs.map(({ points }) => points.map(() => count++));
  if (count === 0) return [];
  successorsOf(systems[arcs[0].region].domain.lattice, arcs, booleans.resolution).forEach((next, at) => {
    if (next >= 0) unknowns[at][unknowns[at].length - 1] = unknowns[next][0];
  });
  const edges = arcs.flatMap((arc, at) =>
    edgesOf(arc).map((edge, start) => ({
      from: unknowns[at][start],
      to: unknowns[at][(start + 1) % arc.points.length],
      length: gap(...edge),
    })),
  );
  const [integrals, diagonal, forces] = [0, 1, 2].map(() => new Float64Array(count));
  arcs.forEach((arc, at) =>
    arc.integrals.forEach((value, point) => (integrals[unknowns[at][point]] += value)),
  );
  for (const { from, to, length } of edges)
    for (const end of [from, to]) diagonal[end] += length / 3 + squaredLength / length;
  const multiply = (x: Float64Array, y: Float64Array): void => {
    y.fill(0);
    for (const { from, to, length } of edges) {
      const tension = (squaredLength * (x[to] - x[from])) / length;
      y[from] += (length * (2 * x[from] + x[to])) / 6 - tension;
      y[to] += (length * (x[from] + 2 * x[to])) / 6 + tension;
    }
  };
  const precondition = (x: Float64Array, y: Float64Array): void =>
    y.set(x.map((value, at) => value / (diagonal[at] || 1)));
  completed(conjugateGradients(plainVectors(count), multiply, precondition, integrals, forces, 1e-12, 1e4));
  return unknowns.map((own) => own.map((unknown) => forces[unknown]));
}

/** For arcs in the order of their regions. */
function smoothedForces(
  problem: Problem,
  arcs: IntegratedArc[],
  squaredLengthOf: (region: number) => number,
): number[][] {
  return problem.systems.flatMap((_, region) =>
    perLength(
      problem,
      arcs.filter((arc) => arc.region === region),
      squaredLengthOf(region),
    ),
  );
}

/** In spacings. It takes out the noise of the mesh, and vanishes as the mesh is refined. */
const SMOOTHING = 0.5;
const smoothingOf = ({ spacing }: Problem): number => (SMOOTHING * spacing) ** 2;

export const withForces = (problem: Problem, arcs: IntegratedArc[]): LoadedArc[] =>
  smoothedForces(problem, arcs, () => smoothingOf(problem)).map((forces, at) => ({ ...arcs[at], forces }));

/** In nm/ps for a force in MPa nm. */
export const mobilityOf = ({ settings }: Problem): number => 1e-6 / settings.drag;

/** Γ over μ b²: more than the stiffness of a line against the shortest bends. */
const TENSION = 0.25;
/** The curvature limit: a step may last this many relaxation times of a bend of one spacing. */
const MOST_RELAXATION = 10;

/**
 * One step of V = F / B, (74), in which the fastest point advances by a set share of the spacing. The force's response to
 * short bends, Γ times their curvature, is taken implicitly, so the step is stable. That term vanishes with the step.
 */
export function stepOf(
  problem: Problem,
  arcs: LoadedArc[],
  longest: number,
): { duration: number; advances: number[][] } {
  const { body, systems, spacing, settings } = problem;
  const mobility = mobilityOf(problem);
  const tensions = systems.map(
    ({ plane, burgers }) =>
      TENSION * body.materials[matrixAt(body, plane.origin)].shear * dot(burgers, burgers),
  );
  const speedsOver = (duration: number): number[][] =>
    smoothedForces(
      problem,
      arcs,
      (region) => smoothingOf(problem) + duration * mobility * tensions[region],
    ).map((forces) => forces.map((force) => mobility * force));
  const limit = Math.min(longest, (MOST_RELAXATION * spacing ** 2) / (mobility * Math.max(...tensions)));
  const durationAt = (speeds: number[][]): number =>
    Math.min(limit, (settings.advance * spacing) / maxNorm(speeds.flat()));
  // A longer step smooths more, so the fastest point stays within its advance.
  const duration = durationAt(speedsOver(durationAt(speedsOver(0))));
  return {
    duration,
    advances: speedsOver(duration).map((speeds) => speeds.map((speed) => speed * duration)),
  };
}
