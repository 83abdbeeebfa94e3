/** Results against the direction of a cubic crystal, on the standard triangle in stereographic projection. */
import { named, type Quantity } from '../declaration/outputs';
import type { StudyChart } from './findings';

/** Directions from [001] to [101] and [111], row by row. */
export function triangleDirections(divisions: number): number[][] {
  return Array.from({ length: divisions + 1 }, (_, h) =>
    Array.from({ length: h + 1 }, (_, k) => [h, k, divisions]),
  ).flat();
}

function projected(directions: number[][]): { x: number[]; y: number[] } {
  const points = directions.map((direction) => {
    const [k, h, l] = direction.map(Math.abs).sort((a, b) => a - b);
    return [h, k].map((index) => index / (Math.hypot(h, k, l) + l));
  });
  return { x: points.map(([x]) => x), y: points.map(([, y]) => y) };
}

export function triangleChart(result: Quantity, directions: number[][], values: number[]): StudyChart {
  const arc = Array.from({ length: 21 }, (_, k) => [20, k, 20]);
  const corners = triangleDirections(1);
  const { x, y } = projected(corners);
  return {
    title: `${result.label} over the standard triangle`,
    x: named('x', 'From [001] towards [101]'),
    y: named('y', 'Towards [111]'),
    shade: result,
    equalAxes: true,
    corners: corners.map((corner, at) => ({ label: `[${corner.join('')}]`, x: x[at], y: y[at] })),
    traces: [
      { name: 'Standard triangle', style: 'line', colour: 6, ...projected([[0, 0, 1], ...arc, [0, 0, 1]]) },
      {
        name: result.label,
        style: 'dots',
        colour: 0,
        ...projected(directions),
        shade: values,
        names: directions.map((direction) => `[${direction.join(' ')}]`),
      },
    ],
  };
}
