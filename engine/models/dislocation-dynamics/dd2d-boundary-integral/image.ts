/** The image field: the elastic solution that gives a polygon with dislocations its prescribed tractions. */
import { SolverError } from '../../../errors';
import { Gmres, plainVectors } from '../../../numerics/krylov';
import { inner } from '../../../numerics/matrix';
import type { BaseGrid } from './base-grid';
import { BoundaryEquation } from './equation';
import { PANEL_POINTS, RESULT_DOUBLES } from './layout';
import type { Multipole, PointSet } from './multipole';
import { GAUSS, halves, SHORTEST_PANEL, tailRatio, touchesCorner, type Panel } from './panels';
import { tractionAt, type Polygon } from './polygon';

const MOST_POINTS = 2 ** 21;
const MOST_ITERATIONS = 1000;
const RESTART = 500;

export interface ImageProblem {
  multipole: Multipole;
  polygon: Polygon;
  grid: BaseGrid;
  /** ε_ref of Eq. (24). With Infinity the mesh stays the base mesh. */
  refinement: number;
  /** A stress that is too small to be worth resolving for its own sake. */
  floor: number;
  tolerance: number;
}

export interface ImageField {
  panels: Panel[];
  /** Φ + S₁ at each Gauss point, from which the boundary's displacement follows. */
  potential: Float64Array;
  layer: PointSet;
  iterations: number;
  /** Φ − H g on the base mesh. */
  smoothPart: Float64Array;
}

/** A panel, and its place among those on which S₁ and g were evaluated together. */
interface Sampled {
  panel: Panel;
  batch: { s1: Float64Array; g: Float64Array };
  index: number;
}

/** Eq. (16), with its missing factor: g = n t − 2 n² Re S₁ + S₂. */
function sample(multipole: Multipole, panels: Panel[], dislocations: PointSet, stress: number): Sampled[] {
  const free = multipole.heap.scope();
  const targets = multipole.panelTargets(panels);
  const results = multipole.results(targets);
  multipole.sum(dislocations, targets)(results);
  const values = new Float64Array(2 * targets.records.length);
  const batch = { s1: values.subarray(0, values.length / 2), g: values.subarray(values.length / 2) };
  const sampled = panels.map((panel, index) => {
    const { edge, from, to } = panel;
    const nx = edge.sin,
      ny = -edge.cos;
    for (let j = 0, point = PANEL_POINTS * index; j < PANEL_POINTS; j++, point++) {
      const along = (from + to + GAUSS.points[j] * (to - from)) / 2;
      const tx = stress * tractionAt(edge, along, 0),
        ty = stress * tractionAt(edge, along, 1);
      const at = RESULT_DOUBLES * point;
      batch.s1[2 * point] = results[at];
      batch.s1[2 * point + 1] = results[at + 1];
      batch.g[2 * point] = nx * tx - ny * ty - 2 * (nx * nx - ny * ny) * results[at] + results[at + 2];
      batch.g[2 * point + 1] = nx * ty + ny * tx - 4 * nx * ny * results[at] - results[at + 3];
    }
    return { panel, batch, index };
  });
  free();
  return sampled;
}

function gathered(mesh: Sampled[], name: keyof Sampled['batch']): Float64Array {
  const size = 2 * PANEL_POINTS;
  const values = new Float64Array(size * mesh.length);
  mesh.forEach(({ batch, index }, panel) => {
    const source = batch[name];
    for (let at = 0; at < size; at++) values[size * panel + at] = source[size * index + at];
  });
  return values;
}

/**
 * Halves panels until H g is resolved on all. H g costs a sum over the whole boundary, so g itself, which varies on
 * the same scales, is resolved first. At a corner H g has a logarithm, which is left to the base mesh's grading.
 */
function refine(
  problem: ImageProblem,
  dislocations: PointSet,
  stress: number,
): { mesh: Sampled[]; equation: BoundaryEquation; g: Float64Array; right: Float64Array } {
  const { multipole, polygon, grid, refinement, floor } = problem;
  const isCoarse = ({ from, to }: Panel, values: Float64Array, index: number): boolean =>
    to - from > 2 * SHORTEST_PANEL * polygon.size && tailRatio(values, index, floor) > refinement;
  const mesh: Sampled[] = [];
  let fresh = grid.panels;
  for (const free = multipole.heap.scope(); ; free()) {
    while (fresh.length > 0) {
      if (PANEL_POINTS * (mesh.length + fresh.length) > MOST_POINTS)
        throw new SolverError(
          `The boundary needs more than ${MOST_POINTS} points. Raise the refinement tolerance.`,
        );
      const sampled = sample(multipole, fresh, dislocations, stress);
      fresh = [];
      for (const each of sampled) {
        if (isCoarse(each.panel, each.batch.g, each.index)) fresh.push(...halves(each.panel));
        else mesh.push(each);
      }
    }
    mesh.sort((a, b) => a.panel.base - b.panel.base || a.panel.from - b.panel.from);
    const equation = new BoundaryEquation(
      multipole,
      polygon,
      mesh.map(({ panel }) => panel),
    );
    const g = gathered(mesh, 'g');
    const right = equation.rightHandSide(g);
    mesh.splice(0).forEach((each, index) => {
      if (!touchesCorner(each.panel) && isCoarse(each.panel, right, index)) fresh.push(...halves(each.panel));
      else mesh.push(each);
    });
    if (fresh.length === 0) return { mesh, equation, g, right };
  }
}

/** `start` is the smooth part of an earlier solution, or empty. What is returned lives in the caller's heap scope. */
export function solveImage(
  problem: ImageProblem,
  dislocations: PointSet,
  stress: number,
  start: Float64Array,
): ImageField {
  const { grid, tolerance } = problem;
  const { mesh, equation, g, right } = refine(problem, dislocations, stress);
  const transfer = grid.transferTo(equation.panels);
  const { length } = right;
  const vectors = plainVectors(length);

  const phi = new Float64Array(length);
  const residual = right.slice();
  if (start.length > 0) {
    transfer.addInterpolated(start, phi);
    vectors.combine(phi, 1, right, 1);
    equation.apply(phi, residual);
    vectors.combine(residual, -1, right, 1);
  }

  // Residuals are measured in L², so that crowded points count no more than their share of the boundary.
  const scales = new Float64Array(length);
  for (let at = 0; at < length; at++) scales[at] = Math.sqrt(equation.weights[at >> 1]);
  const weigh = (values: Float64Array): Float64Array => {
    for (let at = 0; at < length; at++) values[at] *= scales[at];
    return values;
  };
  const norm = (values: Float64Array): number => Math.sqrt(inner(values, values));
  const wanted = tolerance * norm(weigh(right.slice()));
  const correction = new Float64Array(length);
  const { iterations, converged } = new Gmres(vectors, RESTART).solve(
    (x, y) => {
      equation.apply(x, y);
      weigh(y);
    },
    (x, y) => {
      for (let at = 0; at < length; at++) y[at] = x[at] / scales[at];
      grid.precondition(transfer, y);
    },
    weigh(residual),
    correction,
    wanted > 0 ? wanted / norm(residual) : tolerance,
    MOST_ITERATIONS,
  );
  if (!converged)
    throw new SolverError(
      `GMRES did not reach ${tolerance} in ${iterations} iterations. Raise its tolerance, or lower that of the sums.`,
    );
  vectors.combine(phi, 1, correction, 1);

  const potential = gathered(mesh, 's1');
  vectors.combine(potential, 1, phi, 1);
  vectors.combine(right, -1, phi, 1);
  return {
    panels: equation.panels,
    potential,
    layer: equation.layerOf(phi, g),
    iterations,
    smoothPart: transfer.restrict(right),
  };
}
