/** The cases of a sweep. */
import type { Vector3 } from '../../../declaration/outputs';
import { normalise } from '../../../numerics/vector3';
import type { Parameters } from './schema';

export interface Case {
  parameters: Parameters;
  /** What is swept; for orientations, the case's number. */
  value: number;
}

/** Directions from [001] to [101] and [111], row by row. */
function triangleAxes(divisions: number): Vector3[] {
  return Array.from({ length: divisions + 1 }, (_, h) =>
    Array.from({ length: h + 1 }, (_, k): Vector3 => [h, k, divisions]),
  ).flat();
}

/** The standard triangle in stereographic projection, with a point for each case. */
export function standardTriangle(divisions: number): { points: Float64Array; cells: Int32Array } {
  const at = (h: number, k: number): number => (h * (h + 1)) / 2 + k;
  const cells = triangleAxes(divisions - 1).flatMap(([h, k]) => [
    at(h, k),
    at(h + 1, k),
    at(h + 1, k + 1),
    ...(k < h ? [at(h, k), at(h + 1, k + 1), at(h, k + 1)] : []),
  ]);
  return {
    points: Float64Array.from(
      triangleAxes(divisions)
        .map(normalise)
        .flatMap(([x, y, z]) => [x / (1 + z), y / (1 + z), 0]),
    ),
    cells: Int32Array.from(cells),
  };
}

export function casesOf(parameters: Parameters): Case[] {
  const { sweep, loading, solver } = parameters;
  const controlled = (changes: object): Parameters => ({
    ...parameters,
    loading: { ...loading, control: { ...loading.control, ...changes } },
  });
  switch (sweep.kind) {
    case 'none':
      return [{ parameters, value: 1 }];
    case 'temperature':
      return sweep.values.map((value) => ({
        value,
        parameters: { ...parameters, loading: { ...loading, temperature: value } },
      }));
    case 'fluctuation':
      return sweep.values.map((value) => ({
        value,
        parameters: { ...parameters, solver: { ...solver, fluctuation: value } },
      }));
    case 'rate':
      return sweep.values.map((value) => ({ value, parameters: controlled({ rate: value }) }));
    case 'orientation':
      return triangleAxes(sweep.divisions).map((axis, index) => ({
        value: index + 1,
        parameters: controlled({ axis }),
      }));
  }
}
