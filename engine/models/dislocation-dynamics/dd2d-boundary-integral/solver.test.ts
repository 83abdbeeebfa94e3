import { expect, test } from 'vitest';
import { simulate } from '../../../run/simulate';
import { wholeAndInterrupted } from '../../../testing/interrupted';
import { dd2dBoundaryIntegral as model } from './model';
import { williamsExponent } from './panels';

const still = (input, options?) =>
  simulate(
    model,
    { defects: { sourceDensity: 0 }, loading: { stress: 10 }, output: { rows: 1 }, ...input },
    options,
  );
const polygon = (...corners) => ({ kind: 'polygon', corners });
const outline = (...points) => polygon(...points.map((position) => ({ position })));
const L_SHAPE = [
  [0, 0],
  [2, 0],
  [2, 1],
  [1, 1],
  [1, 2],
  [0, 2],
];
const QUICK = {
  specimen: { kind: 'bar', width: 1, length: 2 },
  defects: { sourceDensity: 30, nucleationTime: 2 },
  loading: { stress: 180, rate: 120_000 },
  solver: { divisions: 4, refinementTolerance: 1e-3 },
  output: { rows: 20, frames: 3, mapCells: 16 },
};

/** The tractions of a uniform stress on the edges through these points, in either order. */
function underUniformStress(points, [xx, yy, xy], sense) {
  return polygon(
    ...points.map(([x, y], index) => {
      const [toX, toY] = points[(index + 1) % points.length];
      const [c, s] = [toX - x, toY - y].map((part) => part / Math.hypot(toX - x, toY - y));
      const [nx, ny] = [sense * s, -sense * c];
      const [tx, ty] = [xx * nx + xy * ny, xy * nx + yy * ny];
      const [normal, shear] = [tx * nx + ty * ny, tx * c + ty * s];
      return { position: [x, y], normal: [normal, normal], shear: [shear, shear] };
    }),
  );
}

test.each([1, -1])(
  'an L under the tractions of a uniform stress has that stress everywhere (sense %i)',
  async (sense) => {
    const specimen = underUniformStress(sense > 0 ? L_SHAPE : [...L_SHAPE].reverse(), [1, -2, 0.5], sense);
    const { fields } = await still({ specimen, output: { rows: 1, mapCells: 16 } }, { fields: ['stress'] });
    const inside = Array.from({ length: 256 }, (_, cell) =>
      fields.stress.subarray(6 * cell, 6 * cell + 6),
    ).filter(([xx]) => !Number.isNaN(xx));
    expect(inside).toHaveLength(192);
    for (const stress of inside)
      [10, -20, -3.3, 0, 0, 5].forEach((value, part) => expect(stress[part]).toBeCloseTo(value, 3));
  },
);

test('the stress at a re-entrant corner grows with Williams’s exponent', async () => {
  const specimen = outline(...L_SHAPE);
  Object.assign(specimen.corners[1], { normal: [-1, 1] });
  Object.assign(specimen.corners[4], { normal: [1, -1] });
  const probes = [1e-3, 1e-4].map((r) => ({ position: [1 - r, 1 - r] }));
  const [far, near] = (await still({ specimen, placed: { probes }, solver: { divisions: 12 } })).column(
    'probes',
    'stress_11_MPa',
  );
  expect(williamsExponent(1.5 * Math.PI)).toBeCloseTo(0.544484, 6);
  expect(1 - Math.log10(near / far)).toBeCloseTo(0.5445, 2);
});

test('a dislocation near a free surface feels the image force of a half-plane, and leaves a step of b', async () => {
  const input = {
    placed: { dislocations: [{ position: [1.98, 0], angle: 0, strength: -1 }] },
    solver: { precondition: false },
  };
  const held = await still({
    ...input,
    placed: { dislocations: [{ position: [1.98, 0], angle: 0, pinned: true }] },
    loading: { stress: 0 },
  });
  expect(held.column('dislocations', 'force_MPa')[0] / (1.562794 / 0.04)).toBeCloseTo(1, 3);

  const left = await still({
    ...input,
    placed: { dislocations: [{ position: [-1.98, 0], angle: 0 }] },
    loading: { stress: 0, hold: 5 },
  });
  expect(left.scalars).toMatchObject({ dislocations: 0, exited: 1 });
  const shifts = left.column('outline', 'displacement_x');
  const jumps = shifts.slice(1).map((value, row) => Math.abs(value - shifts[row]));
  expect(jumps.filter((jump) => Math.abs(jump - 0.25e-3) < 1e-12)).toHaveLength(2);
});

test('the strain from the boundary is the slipped area of a source, with dislocations inside and gone', async () => {
  const { scalars, column } = await simulate(model, {
    ...QUICK,
    defects: { sourceDensity: 0, nucleationTime: 2 },
    placed: { sources: [{ position: [0.2, 0], angle: 60 }] },
    loading: { stress: 200, rate: 30_000 },
  });
  expect(scalars.exited).toBeGreaterThan(0);
  const [xs, signs] = ['x', 'strength'].map((name) => column('dislocations', name));
  expect(xs.length).toBeGreaterThan(0);
  // Those of each sign that have left did so at x = ±0.5.
  const travel = xs.reduce((sum, x, index) => sum + signs[index] * x, 0.5 * scalars.exited);
  expect(scalars.plastic_strain / ((0.25e-3 * travel * Math.sqrt(0.75)) / 2)).toBeCloseTo(1, 4);
});

test('direct sums give what the multipole method gives', async () => {
  const dislocations = Array.from({ length: 300 }, (_, index) => ({
    position: [1.9 * Math.sin(index), 5.9 * Math.cos(7.3 * index) ** 3],
    angle: 60 * (index % 3),
    strength: index % 2 ? 1 : -1,
    pinned: true,
  }));
  const forces = async (sums) =>
    (await still({ placed: { dislocations }, solver: { sums, refinementTolerance: 1e-2 } })).column(
      'dislocations',
      'force_MPa',
    );
  const [fast, direct] = [await forces('multipole'), await forces('direct')];
  fast.forEach((force, index) => expect(force).toBeCloseTo(direct[index], 4));
});

test.each([
  [
    { specimen: outline([0, 0], [1, 1], [1, 0], [0, 1]) },
    /crosses itself: the edge from corner 1 to 2 cuts the edge from corner 3 to 4/,
  ],
  [{ specimen: outline([0, 0], [2, 0], [2, 2], [1, 0], [0, 2]) }, /touches itself: corner 4/],
  [{ specimen: outline([0, 0], [1, 0], [1, 0], [0, 1]) }, /has no length/],
  [{ specimen: outline([0, 0], [1, 0], [2, 0]) }, /touches itself/],
  [{ specimen: outline([0, 0], [1, 0], [1, 0.01]) }, /between 5° and 355°/],
  [
    { specimen: polygon({ position: [0, 0], normal: [1, 1] }, { position: [2, 0] }, { position: [0, 2] }) },
    /net force is \(0, -2\)/,
  ],
  [{ placed: { dislocations: [{ position: [3, 0] }] } }, /outside the crystal/],
  [{ specimen: { kind: 'bar', width: 0.1, length: 50 } }, /500 times as long/],
  [{ placed: { probes: [{ position: [2, 0] }] } }, /not inside the crystal/],
])('refuses %j', async (input, cause) => {
  await expect(still(input)).rejects.toThrow(cause);
});

test('a couple is refused, unless it is to be balanced', async () => {
  const specimen = outline([0, 0], [1, 0], [1, 1], [0, 1]);
  for (const edge of [0, 2]) Object.assign(specimen.corners[edge], { normal: [1, 1], shear: [0.2, 0.2] });
  await expect(still({ specimen })).rejects.toThrow(/force is \(0, 0\) .* moment about the middle is 0.2 /);
  expect((await still({ specimen: { ...specimen, balance: true } })).scalars.strain).toBeGreaterThan(0);
});

test('a stop, a resume and the thread count change nothing', async () => {
  const [whole, broken] = await wholeAndInterrupted(model, QUICK);
  expect(broken).toEqual(whole);
});
