import { expect, test } from 'vitest';
import { curvesOf } from './curves';

test('curves take the names of their values where there are any', () => {
  const columns = ['Kind', 'x', 'y'].map((name) => ({ name, label: name, unit: '' }));
  const plot = { title: '', x: 'x', y: ['y'], by: 'Kind', names: ['First', 'Second'] };
  const curves = curvesOf(plot, columns, [
    [1, 0, 0],
    [2, 0, 0],
  ]);
  expect(curves.map(({ label }) => label)).toEqual(['Second', 'Kind: 2']);
});
