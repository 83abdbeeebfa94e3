import { expect, it } from 'vitest';
import { parseNumber } from './NumberInput';

it.each([
  ['1e-3', 0.001],
  [' −2.5 ', -2.5],
  ['0,001', 0.001],
  ['1,5', 1.5],
  ['.5', 0.5],
  ['', null],
])('reads "%s"', (text, value) => expect(parseNumber(text)).toBe(value));

it.each(['110,000', '1e', '0x10', '1e999', '2 MPa'])('leaves "%s" as text to be refused', (text) =>
  expect(parseNumber(text)).toBe(text),
);
