/** Forces from the domain integrals, and the moves that they cause. */
import { plainVectors } from '../../../../numerics/krylov';
import { maxNorm } from '../../../../numerics/search';
import { conjugateGradients } from '../../../../numerics/sparse/conjugate-gradients';
import { dot } from '../../../../numerics/vector3';
import { matrixAt } from '../body';
import { edgesOf, gap, type Polyline } from '../slip/polyline';
import { completed } from '../work';
import type { Problem } from './problem';

/** A mobile arc of a region, with R_I and the force at its points. */
export interface LoadedArc extends Polyline {
  region: number;
  integrals: number[];
  forces: number[];
}

/** Solves (∫ M_I M_J + λ² ∫ M_I′ M_J′) F_J = R_I, which is (72) for λ = 0, and otherwise smooths F over the length λ. */
function perLength(line: Polyline, integrals: number[], squaredLength: number): number[] {
  const lengths = edgesOf(line).map((edge) => gap(...edge));
  const multiply = (x: Float64Array, y: Float64Array): void => {
    y.fill(0);
    lengths.forEach((length, from) => {
      const to = (from + 1) % x.length;
      const tension = (squaredLength * (x[to] - x[from])) / length;
      y[from] += (length * (2 * x[from] + x[to])) / 6 - tension;
      y[to] += (length * (x[from] + 2 * x[to])) / 6 + tension;
    });
  };
  const forces = new Float64Array(integrals.length);
  completed(
    conjugateGradients(
      plainVectors(forces.length),
      multiply,
      (x, y) => y.set(x),
      Float64Array.from(integrals),
      forces,
      1e-12,
      1e4,
    ),
  );
  return Array.from(forces);
}

/** In spacings. It takes out the noise of the mesh, and vanishes as the mesh is refined. */
const SMOOTHING = 0.5;
const smoothingOf = ({ spacing }: Problem): number => (SMOOTHING * spacing) ** 2;

export const forcesOn = (problem: Problem, line: Polyline, integrals: number[]): number[] =>
  perLength(line, integrals, smoothingOf(problem));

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
  const tensions = arcs.map(({ region }) => {
    const { plane, burgers } = systems[region];
    return TENSION * body.materials[matrixAt(body, plane.origin)].shear * dot(burgers, burgers);
  });
  const speedsOver = (duration: number): number[][] =>
    arcs.map((arc, at) =>
      perLength(arc, arc.integrals, smoothingOf(problem) + duration * mobility * tensions[at]).map(
        (force) => mobility * force,
      ),
    );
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
