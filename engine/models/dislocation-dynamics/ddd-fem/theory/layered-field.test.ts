import { expect, test } from 'vitest';
import { ThreadPool } from '../../../../compute/thread-pool';
import { maxNorm } from '../../../../numerics/search';
import { validate } from '../../../../project/validation';
import { simulate } from '../../../../run/simulate';
import { cellCentres } from '../../ddd-core/line-layers';
import { boxOf } from '../body';
import { ISOTROPIC, withLoops } from '../cases';
import { dddFem } from '../model';
import { setupOf } from '../setup';
import { LayeredField } from './layered-field';

const film = {
  body: { shape: 'box', size: [30, 24, 12] },
  material: {
    orientation: [10, 40, 70],
    layers: [
      { thickness: 2, elasticity: ISOTROPIC },
      { thickness: 3, elasticity: { symmetry: 'hexagonal' } },
    ],
  },
};
const tilted = { centre: [2, -1, -1], burgers: [1, 2, 1], angle: 25 };
const rectangle = { ...tilted, outline: { shape: 'rectangle', size: [10, 6] } };

async function fieldOf(loops, polygons = 'edges', threads = 1) {
  const setup = await setupOf(validate(dddFem.schema, { ...film, dislocations: withLoops(1.5, ...loops) }));
  const pool = new ThreadPool(threads);
  return {
    setup,
    pool,
    field: new LayeredField({ ...setup, coreWidth: 1.5, polygons, harmonics: 512 }, pool),
  };
}
const gap = (a, b) => maxNorm(Array.from(a, (value, at) => value - b[at])) / maxNorm(a);
const POINTS = Float64Array.of(5, 1, -1, -3, 2, 2.5, 0, 4, 5, 8, -2, -4);

test('a rectangle, its edges, its cubature and its mirrored description give one field', async () => {
  const corners = [
    [5, 3],
    [5, -3],
    [-5, -3],
    [-5, 3],
  ];
  const polygon = { ...tilted, outline: { shape: 'polygon', corners } };
  const flipped = { ...polygon, normal: [0, 0, -1], burgers: [-1, -2, -1], angle: -25 };
  const reference = (await fieldOf([rectangle])).field.stress(POINTS);
  for (const [loop, rule] of [
    [polygon, 'edges'],
    [polygon, 'cubature'],
    [flipped, 'edges'],
  ])
    expect(gap(reference, (await fieldOf([loop], rule)).field.stress(POINTS))).toBeLessThan(1e-9);
});

test('the outer faces are free, and the traction is continuous across interfaces', async () => {
  const { field } = await fieldOf([
    rectangle,
    { centre: [0, 0, 3], outline: { shape: 'ellipse', size: [5, 3] } },
  ]);
  const at = (z) => field.stress(Float64Array.of(3, 2, z));
  for (const z of [-6, 6]) expect(maxNorm(at(z).subarray(2, 5))).toBeLessThan(1e-8 * maxNorm(at(z)));
  for (const z of [4, 1]) {
    expect(gap(at(z - 1e-9).subarray(2, 5), at(z + 1e-9).subarray(2, 5))).toBeLessThan(1e-6);
    expect(gap(at(z - 1e-9), at(z + 1e-9))).toBeGreaterThan(0.01);
  }
});

test.each([5, 6])(
  'a map of %i cells a side holds the values at their centres, on any threads',
  async (side) => {
    const { field, setup, pool } = await fieldOf([rectangle], 'edges', 3);
    const centres = cellCentres(boxOf(setup.body), [side, side, 2]);
    const work = field.map(side, [-3, 3]);
    let next = work.next();
    while (!next.done) next = work.next();
    expect(gap(field.stress(centres), next.value)).toBeLessThan(1e-6);
    expect(field.stress(centres)).toEqual((await fieldOf([rectangle])).field.stress(centres));
    await pool.dispose();
  },
);

test.each([
  [withLoops(1, { normal: [1, 1, 1] }), /parallel to the layers/],
  [withLoops(1, { outline: { shape: 'ellipse', size: [41, 5] } }), /overlaps its periodic images/],
  [
    withLoops(1, {
      outline: {
        shape: 'polygon',
        corners: [
          [0, 0],
          [4, 4],
          [4, 0],
          [0, 2],
        ],
      },
    }),
    /must not cross/,
  ],
  [withLoops(0.01, {}), /needs 10185/],
])('the theory refuses what it cannot sum (%#)', async (dislocations, message) => {
  await expect(simulate(dddFem, { dislocations, solver: { method: 'theory' } })).rejects.toThrow(message);
});
