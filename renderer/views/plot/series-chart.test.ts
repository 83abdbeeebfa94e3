import { expect, it } from 'vitest';
import { thinned } from '../../../engine/display/curves';
import { seriesChart } from './series-chart';

it('thins a long series without losing its ends or its peaks', () => {
  const rows = Array.from({ length: 50_000 }, (_, row) => [row, row === 31_337 ? 9 : Math.sin(row)]);
  const kept = thinned(rows, 1, 1000);
  expect(kept.length).toBeLessThanOrEqual(1002);
  expect(kept.map(([row]) => row)).toEqual(expect.arrayContaining([0, 31_337, 49_999]));
  expect(kept).toEqual(kept.toSorted(([a], [b]) => a - b));
});

it("matches other runs' columns by name, and keeps their names as text", () => {
  const [t, s] = [
    { name: 't', label: 'Time', unit: 's' },
    { name: 's', label: 'Stress', unit: 'MPa' },
  ];
  const { data, layout } = seriesChart({ title: '', x: 't', y: ['s'] }, [
    { name: 'A', columns: [t, s], rows: [[1, 10]] },
    { name: '<b>B', columns: [s, t], rows: [[20, 2]] },
    { name: 'C', columns: [t], rows: [[3]] },
  ]);
  expect(data).toMatchObject([
    { x: [1], y: [10] },
    { name: '&#60;b&#62;B', x: [2], y: [20] },
  ]);
  expect(layout.yaxis.title.text).toBe('Stress (MPa)');
});
