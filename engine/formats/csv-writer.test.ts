import { expect, test } from 'vitest';
import { csvLines } from './csv-writer';

test('a name stays one cell of text in a spreadsheet, and a number keeps its sign and digits', () => {
  expect(csvLines([['=1+1', ' @A1', '-x', '+x', 'a,"b"\nc', 'a;=b', -0.1 - 0.2]])).toBe(
    `'=1+1,' @A1,'-x,'+x,"a,""b""\nc","a;=b",-0.30000000000000004\n`,
  );
});
