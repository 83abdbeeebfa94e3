import fs from 'node:fs';
import { expect, test, vi } from 'vitest';
import { readMap } from '../../engine/formats/read-map';
import { fileGeometry } from '../../engine/microstructure/file-geometry';
import { scratch } from '../../engine/testing/scratch';
import { keepingLastMap } from './map-cache';

const ang = (angle) =>
  [
    '# MaterialName Nickel',
    '# Symmetry 43',
    ...[0, 1, 2, 3].map((k) => `${angle} 1 1 ${k % 2} ${k >> 1} 50 0.9 1`),
  ].join('\n');

test('a map is read again only when its contents or the choices of reading change', async () => {
  const at = scratch();
  const [reader, tell] = [vi.fn(readMap), vi.fn()];
  const read = keepingLastMap(reader, tell);
  for (const name of ['a.ang', 'copy.ang']) fs.writeFileSync(at(name), ang(1));
  const fresh = await readMap(fileGeometry(at('a.ang')));

  (await read(fileGeometry(at('a.ang')))).orientations.fill(0);
  expect(
    await read(fileGeometry(at('copy.ang'), { frame: 'oxford', operations: [{ type: 'fill-unindexed' }] })),
  ).toEqual(fresh);
  expect(reader).toHaveBeenCalledTimes(1);
  expect(tell).toHaveBeenCalledWith({ reading: null });

  fs.writeFileSync(at('a.ang'), ang(0.5));
  expect((await read(fileGeometry(at('a.ang')))).orientations).not.toEqual(fresh.orientations);
  await read(fileGeometry(at('a.ang'), { angleUnit: 'degrees' }));
  expect(reader).toHaveBeenCalledTimes(3);
  await expect(read(fileGeometry(at('none.ang')))).rejects.toThrow('none.ang');
});
