/** Single numbers by which vector and tensor fields are drawn. */
import {
  COMPONENT_COUNT,
  TENSOR_COMPONENTS,
  type FieldOutput,
  type FieldValues,
} from '../declaration/outputs';

export interface Measure {
  name: string;
  label: string;
  /** `at` is the place of the cell's first component. */
  of(values: FieldValues, at: number): number;
}

const component = (name: string, index: number): Measure => ({
  name,
  label: `Component ${name}`,
  of: (values, at) => values[at + index],
});

const mean = (t: FieldValues, at: number): number => (t[at] + t[at + 1] + t[at + 2]) / 3;

/** s : s for the deviator s. */
function deviatorSquared(t: FieldValues, at: number): number {
  const p = mean(t, at);
  const shear = t[at + 3] ** 2 + t[at + 4] ** 2 + t[at + 5] ** 2;
  return (t[at] - p) ** 2 + (t[at + 1] - p) ** 2 + (t[at + 2] - p) ** 2 + 2 * shear;
}

/** An eigenvalue from the Lode angle: the largest for `turn` 0, the smallest for 1. */
function principal(t: FieldValues, at: number, turn: number): number {
  const p = mean(t, at);
  const radius = Math.sqrt(deviatorSquared(t, at) / 6);
  if (radius === 0) return p;
  const [a, b, c, d, e, f] = [t[at] - p, t[at + 1] - p, t[at + 2] - p, t[at + 3], t[at + 4], t[at + 5]];
  const determinant = a * b * c + 2 * d * e * f - a * d * d - b * e * e - c * f * f;
  const cosine = Math.max(-1, Math.min(1, determinant / (2 * radius ** 3)));
  return p + 2 * radius * Math.cos((Math.acos(cosine) + 2 * Math.PI * turn) / 3);
}

/** The measures of a field, the usual one first. Labels and orientations have none. */
export function measuresOf({ kind, unit }: FieldOutput): Measure[] {
  if (kind === 'scalar') return [{ name: 'value', label: 'Value', of: (values, at) => values[at] }];
  if (kind === 'vector') {
    const length: Measure['of'] = (v, at) => Math.sqrt(v[at] ** 2 + v[at + 1] ** 2 + v[at + 2] ** 2);
    return [{ name: 'magnitude', label: 'Magnitude', of: length }, ...['x', 'y', 'z'].map(component)];
  }
  if (kind !== 'tensor') return [];
  // The equivalent of a stress is √(3/2 s:s), and that of a strain or strain rate √(2/3 e:e).
  const isStress = unit.endsWith('Pa');
  const factor = isStress ? 3 / 2 : 2 / 3;
  return [
    {
      name: 'equivalent',
      label: isStress ? 'Von Mises' : 'Von Mises equivalent',
      of: (t, at) => Math.sqrt(factor * deviatorSquared(t, at)),
    },
    ...TENSOR_COMPONENTS.map(component),
    { name: 'mean', label: isStress ? 'Hydrostatic' : 'Mean normal', of: mean },
    { name: 'max-principal', label: 'Largest principal', of: (t, at) => principal(t, at, 0) },
    { name: 'min-principal', label: 'Smallest principal', of: (t, at) => principal(t, at, 1) },
  ];
}

/** One number per cell, by the named measure or else the usual one. */
export function measureField(output: FieldOutput, values: FieldValues, name?: string): FieldValues {
  const measures = measuresOf(output);
  const measure = measures.find((candidate) => candidate.name === name) ?? measures[0];
  const components = COMPONENT_COUNT[output.kind];
  if (!measure || components === 1) return values;
  const result = new Float32Array(values.length / components);
  for (let cell = 0; cell < result.length; cell++) result[cell] = measure.of(values, cell * components);
  return result;
}
