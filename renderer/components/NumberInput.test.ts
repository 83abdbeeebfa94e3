import { expect, it } from 'vitest';
import { parseNumber, showNumber } from './NumberInput';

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

it('shows numbers briefly, in a form that it reads back', () => {
  const shown = [2 * Math.PI, 1e11, 7.12e-6, 0.0001, 460_000, 123_456_789, 0].map((value) =>
    showNumber(value, 7),
  );
  expect(shown).toEqual(['6.283185', '1e11', '7.12e-6', '0.0001', '460000', '123456789', '0']);
  expect(shown.slice(1).map(parseNumber)).toEqual([1e11, 7.12e-6, 0.0001, 460_000, 123_456_789, 0]);
});
