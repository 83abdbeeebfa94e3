/** Sums over the grid that stay on the device, in a fixed order. */
import type { Vector3 } from '../../declaration/outputs';
import { at, type Pass, type Shape } from './program';

/** For a body: a component of a field that `gridSum` or `gridMaximum` wrote. */
export function total(field: string, component = 0): string {
  return `${field}[${component}][0][0]`;
}

/** One axis at a time, which keeps rounding small. `merged` is an expression in `sum` and `term`. */
function reduce(output: string, source: string, { size, components }: Shape, merged: string): Pass[] {
  const terms = [`source[z + nz * c][y][i]`, `source[z + nz * c][i][0]`, `source[i + count * c][0][0]`];
  return terms.map((term, axis) => ({
    output,
    shape: { size: size.map((length, other) => (other > axis ? length : 1)) as Vector3, components },
    fields: { source: axis === 0 ? source : output },
    numbers: { count: size[axis] },
    body: `let sum = 0 * count; for (let i = 0; i < count; i++) { const term = ${term}; sum = ${merged}; } return sum;`,
  }));
}

/** Writes each component's sum into `output`, a grid of one point. */
export function gridSum(output: string, source: string, shape: Shape): Pass[] {
  return reduce(output, source, shape, 'sum + term');
}

/** The same for the largest of values that are not negative. */
export function gridMaximum(output: string, source: string, shape: Shape): Pass[] {
  return reduce(output, source, shape, 'Math.max(sum, term)');
}

/** Writes Σ a b, over points and components, into `output`. */
export function innerProduct(output: string, a: string, b: string, { size, components }: Shape): Pass[] {
  const shape = { size, components: 1 };
  const body = `
    let sum = 0 * x;
    for (let k = 0; k < ${components}; k++) { sum += ${at('a', 'k')} * ${at('b', 'k')}; }
    return sum;`;
  return [{ output, shape, fields: { a, b }, body }, ...gridSum(output, output, shape)];
}
