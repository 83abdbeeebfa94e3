/** The points of a sweep. */
import { named, type Quantity } from '../../../declaration/outputs';
import type { Range, SweptProblem } from './schema';

export interface Axis extends Quantity {
  symbol: string;
  /** Increasing. */
  values: number[];
  /** Its place in the Hamiltonian's point. */
  slot: 0 | 1;
}

export interface Axes {
  /** Along the curves. The sweep takes one step for each of its values, from the highest down. */
  along: Axis;
  /** One curve for each of its values. */
  across: Axis;
}

function axis(slot: 0 | 1, name: string, label: string, symbol: string, { from, to, count }: Range): Axis {
  const values = Array.from({ length: from === to ? 1 : count }, (_, index) =>
    index === 0 ? from : Number((from + ((to - from) * index) / (count - 1)).toFixed(12)),
  );
  return { ...named(name, `${label} ${symbol}`), symbol, slot, values: values.sort((a, b) => a - b) };
}

/** The ranges in the order of the Hamiltonian's point. */
export function rangesOf(problem: SweptProblem, dimensions: number): [Range, Range] {
  if (problem.kind === 'dislocations') return [problem.stress, problem.density];
  if (problem.kind === 'second-order') return [problem.curvature, problem.slope];
  return [
    problem.slope,
    'slopeY' in problem && dimensions > 1 ? problem.slopeY : { from: 0, to: 0, count: 1 },
  ];
}

export function axesOf(problem: SweptProblem, dimensions: number): Axes {
  const ranges = rangesOf(problem, dimensions);
  const [first, second] =
    problem.kind === 'dislocations'
      ? [
          axis(0, 'stress', 'Stress', 'L', ranges[0]),
          axis(1, 'density', 'Dislocation density', 'p', ranges[1]),
        ]
      : problem.kind === 'second-order'
        ? [
            axis(0, 'curvature', 'Mean curvature', 's', ranges[0]),
            axis(1, 'slope', 'Mean slope', 'p', ranges[1]),
          ]
        : [
            axis(0, 'slope', 'Mean slope', 'p', ranges[0]),
            axis(1, 'slope_y', 'Mean slope along y', 'p₂', ranges[1]),
          ];
  return first.values.length === 1 && second.values.length > 1
    ? { along: second, across: first }
    : { along: first, across: second };
}

export function pointOf({ along }: Axes, alongValue: number, acrossValue: number): number[] {
  return along.slot === 0 ? [alongValue, acrossValue] : [acrossValue, alongValue];
}

/** Up to six values of `across`, by index, which are drawn as curves. */
export function drawnCurves({ across: { values } }: Axes): number[] {
  const count = Math.min(6, values.length);
  return Array.from({ length: count }, (_, curve) =>
    Math.round((curve * (values.length - 1)) / Math.max(count - 1, 1)),
  );
}

/** The values of `across`, by index, along which a plateau is looked for. */
export function plateauLines(problem: SweptProblem, { along, across }: Axes): number[] {
  if (along.slot !== 0 || along.values.length < 3) return [];
  if (problem.kind === 'dislocations') return across.values.map((_, index) => index);
  const sizes = across.values.map(Math.abs);
  return problem.kind === 'power' || problem.kind === 'coupled' ? [sizes.indexOf(Math.min(...sizes))] : [];
}
