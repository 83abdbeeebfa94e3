import { expect, test } from 'vitest';
import { parseFormula } from './formula';
import { FUNCTIONS } from './formula-terms';

test.each([
  ['1 + 2*3 - 4/8', 6.5],
  ['-x^2', -9],
  ['2^3^2', 512],
  ['2**-1', 0.5],
  ['x - y - 1', 0],
  ['1e-2 + .5 − 2×π', 0.51 - 2 * Math.PI],
  ['max(x, y) * cos(pi) + log(e)', -2],
])('%s', (text, value) => {
  expect(parseFormula(text, ['x', 'y']).at(3, 2)).toBeCloseTo(value, 13);
});

test.each([
  ['', 'character 1: expected a number'],
  ['2 x', 'character 3: expected an operator'],
  ['sin(x', 'character 6: expected an operator or ")"'],
  ['1 + constructor(x)', 'character 5: unknown name "constructor"'],
  ['x; 1', 'character 2'],
  ['min(x)', 'min takes two values'],
  ['('.repeat(200), 'nested too deeply'],
  ['x+'.repeat(900), 'too long'],
])('refuses %s', (text, message) => {
  expect(() => parseFormula(text, ['x'], ['shape'])).toThrow(message);
});

test('a value that is not finite names the field and the place', () => {
  expect(() => parseFormula('1/x', ['x'], ['shape']).at(0)).toThrow(/shape: .* at x = 0/);
});

const calls = [...FUNCTIONS].map(([name, { arity }]) => `${name}(${arity === 1 ? 'x^2' : 'x^2, 1 - x'})`);
test.each([...calls, 'x^x / (1 + x)', '(x - 1)^3 * 2^x'])('the derivative of %s', (text) => {
  const { at, derivative } = parseFormula(text, ['x']);
  for (const x of [0.3, 0.8])
    expect(derivative('x').at(x)).toBeCloseTo((at(x + 1e-6) - at(x - 1e-6)) / 2e-6, 7);
});
