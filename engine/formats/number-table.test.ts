import fs from 'node:fs';
import { expect, test } from 'vitest';
import { scratch } from '../testing/scratch';
import { readCurve } from './number-table';

function read(content) {
  const file = scratch()('curve.csv');
  fs.writeFileSync(file, content);
  return readCurve(file, ['time', 'strain'], 2);
}

test.each([
  'time,strain\n0,1.5\n2,-3\n',
  '\uFEFFZeit;Dehnung\r\n0;1,5\r\n2;-3;\r\n;;\r\n',
  '# a note\n 0   1,5 \n\n 2  -3 # another',
  '"t","g"\n"0","1,5"\n"2","-3"',
  '0, 1.5\r2, -3',
  Buffer.from('\uFEFFt\tg\n0\t1.5\n2\t-3D0\n', 'utf16le'),
])('reads %j', async (content) => {
  expect(await read(content)).toEqual({ x: [0, 2], y: [1.5, -3] });
});

test.each([
  ['0,1\n1,oops\n', 'line 2: "oops" is not a finite number'],
  ['0,1\n1\n', 'line 2: has 1 values'],
  ['t,g\n0,1\n0,2\n', 'line 3: the time must increase'],
  ['0,1,2\n1,2,3\n', 'needs two columns'],
  ['words only', 'no rows of numbers'],
])('refuses %j', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});
