import { expect, test } from 'vitest';
import { parseValues } from './parse-values';

test.each([
  ['', []],
  ['1, 2.5,1e-3 ; −4,', [1, 2.5, 0.001, -4]],
  ['8,16', [8, 16]],
  ['8,16, 32', [8, 16, 32]],
  ['0,5; 1,5; 2', [0.5, 1.5, 2]],
  ['0,5\r\n1,5\r\n', [0.5, 1.5]],
  ['1,000\n2,000', ['1,000', '2,000']],
  ['[8, 8, 8], [16,16,16]', [Array(3).fill(8), Array(3).fill(16)]],
  ['[8, 8', ['[8, 8']],
  ['fcc, true, 1e999, 0x10', ['fcc', true, '1e999', '0x10']],
])('reads %j', (text, values) => expect(parseValues(text)).toEqual(values));
