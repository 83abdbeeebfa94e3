/** The displacement of the boundary, Eq. (17), and the gauges that are read from it. */
import type { LayerData } from '../../../declaration/layers';
import type { Elastic, SlipStep } from '../dd2d-core/crystal';
import { layerPoints } from '../dd2d-core/views';
import type { ImageField } from './image';
import { PANEL_POINTS } from './layout';
import { GAUSS, LEGENDRE_WEIGHTS, type Panel } from './panels';
import { tractionAt, type Edge, type Polygon } from './polygon';
import { legendre } from '../../../numerics/legendre';

export interface Boundary {
  polygon: Polygon;
  elastic: Elastic;
  panels: Panel[];
  /** du/ds at each Gauss point, between the steps. */
  slopes: Float64Array;
  /** Going anticlockwise, u jumps by the Burgers vectors that have left there. */
  steps: SlipStep[];
}

/** du/ds = (2(1 − ν)/μ) (Φ + S₁) dτ/ds − i t/2μ */
export function slopesOf(
  { panels, potential }: ImageField,
  stress: number,
  { shearModulus, poissonRatio }: Elastic,
): Float64Array {
  const slopes = new Float64Array(potential.length);
  const [compliance, load] = [(2 * (1 - poissonRatio)) / shearModulus, stress / (2 * shearModulus)];
  panels.forEach(({ edge, from, to }, index) => {
    for (let j = 0, at = 2 * PANEL_POINTS * index; j < PANEL_POINTS; j++, at += 2) {
      const along = (from + to + GAUSS.points[j] * (to - from)) / 2;
      slopes[at] =
        compliance * (potential[at] * edge.cos - potential[at + 1] * edge.sin) +
        load * tractionAt(edge, along, 1);
      slopes[at + 1] =
        compliance * (potential[at] * edge.sin + potential[at + 1] * edge.cos) -
        load * tractionAt(edge, along, 0);
    }
  });
  return slopes;
}

/** ∮ t·u ds/A for the tractions of a unit load: the strain that does work with the load stress. It is −∮ T·du/A, with T = ∫ t ds. */
export function conjugateStrain({
  polygon: { edges, area },
  elastic,
  panels,
  slopes,
  steps,
}: Boundary): number {
  const force = (edge: Edge, along: number, axis: number): number =>
    along * tractionAt(edge, along / 2, axis);
  const starts = [[0, 0]];
  for (const edge of edges)
    starts.push(starts[edge.index].map((sum, axis) => sum + force(edge, edge.length, axis)));
  const work = (edge: Edge, along: number, dx: number, dy: number): number =>
    (starts[edge.index][0] + force(edge, along, 0)) * dx +
    (starts[edge.index][1] + force(edge, along, 1)) * dy;
  let sum = 0;
  panels.forEach(({ edge, from, to }, index) => {
    for (let j = 0, at = 2 * PANEL_POINTS * index; j < PANEL_POINTS; j++, at += 2)
      sum +=
        ((GAUSS.weights[j] * (to - from)) / 2) *
        work(edge, (from + to + GAUSS.points[j] * (to - from)) / 2, slopes[at], slopes[at + 1]);
  });
  for (const { face, along, bx, by } of steps) sum += elastic.burgers * work(edges[face], along, bx, by);
  return -sum / area;
}

/** ∫ du from a panel's start to a distance along its edge, by ∫ Pₖ = (Pₖ₊₁ − Pₖ₋₁)/(2k + 1). */
function changeUpTo({ from, to }: Panel, slopes: Float64Array, index: number, along: number): number[] {
  const { values } = legendre(PANEL_POINTS, (2 * along - from - to) / (to - from));
  const change = [0, 0];
  for (let j = 0; j < PANEL_POINTS; j++) {
    let share = 0;
    for (let k = 0; k < PANEL_POINTS; k++)
      share +=
        (LEGENDRE_WEIGHTS[PANEL_POINTS * k + j] * (values[k + 1] - (values[k - 1] ?? -1))) / (2 * k + 1);
    for (const axis of [0, 1])
      change[axis] +=
        ((share * GAUSS.weights[j] * (to - from)) / 2) * slopes[2 * (PANEL_POINTS * index + j) + axis];
  }
  return change;
}

/** Removes the translation and rotation that fit the rows best. */
function removeRigidMotion(rows: number[][]): void {
  const weights = rows.map((_, at) => (rows[at + 1] ?? rows[at])[0] - (rows[at - 1] ?? rows[at])[0]);
  const mean = (of: (row: number[]) => number): number =>
    rows.reduce((sum, row, at) => sum + weights[at] * of(row), 0) / (2 * rows[rows.length - 1][0]);
  const [x, y, ux, uy] = [1, 2, 3, 4].map((column) => mean((row) => row[column]));
  const turn =
    mean((row) => (row[1] - x) * row[4] - (row[2] - y) * row[3]) /
    mean((row) => (row[1] - x) ** 2 + (row[2] - y) ** 2);
  for (const row of rows) {
    row[3] -= ux - turn * (row[2] - y);
    row[4] -= uy + turn * (row[1] - x);
  }
}

/** Rows of arc length, x, y and the two displacements round the boundary, with a row on either side of each step. */
export function outlineRows({ polygon, elastic, panels, slopes, steps }: Boundary): number[][] {
  const pending = [...steps].sort((a, b) => b.face - a.face || b.along - a.along);
  const rows = [[0, polygon.edges[0].x, polygon.edges[0].y, 0, 0]];
  panels.forEach((panel, index) => {
    const { edge, from, to } = panel;
    const [arc, , , ...u] = rows[rows.length - 1];
    const addRow = (along: number): void => {
      const [dx, dy] = changeUpTo(panel, slopes, index, along);
      rows.push([
        arc + along - from,
        edge.x + along * edge.cos,
        edge.y + along * edge.sin,
        u[0] + dx,
        u[1] + dy,
      ]);
    };
    const parts = Math.ceil((64 * (to - from)) / polygon.size);
    for (let part = 1; part <= parts; part++) {
      const along = part === parts ? to : from + ((to - from) * part) / parts;
      for (
        let step = pending.at(-1);
        step?.face === edge.index && step.along <= along;
        step = pending.at(-1)
      ) {
        addRow(step.along);
        u[0] += elastic.burgers * step.bx;
        u[1] += elastic.burgers * step.by;
        addRow(step.along);
        pending.pop();
      }
      addRow(along);
    }
  });
  removeRigidMotion(rows);
  return rows;
}

export function outlineLayer(rows: number[][]): LayerData {
  return {
    points: layerPoints(rows.flatMap(([, x, y]) => [x, y])),
    cells: Int32Array.from({ length: 2 * (rows.length - 1) }, (_, at) => (at + 1) >> 1),
    fields: { displacement: Float32Array.from(rows.flatMap((row) => [row[3], row[4], 0])) },
  };
}
