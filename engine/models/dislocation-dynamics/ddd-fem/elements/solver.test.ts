import { expect, test, vi } from 'vitest';
import { MeshError } from '../../../../fem/meshing/cell';
import * as validation from '../../../../fem/meshing/validate';
import { maxNorm } from '../../../../numerics/search';
import { validate } from '../../../../project/validation';
import { simulate } from '../../../../run/simulate';
import { wholeAndInterrupted } from '../../../../testing/interrupted';
import { ISOTROPIC, withLoops } from '../cases';
import { analysisOf } from '../measure';
import { dddFem } from '../model';
import { STIFF } from '../schema';

const coarse = { method: 'elements', sectors: 8, rings: 1, outerRings: 0, advance: 1 };
const box = (periodic = 'none') => ({ shape: 'box', size: [16, 16, 16], periodic });
const circle = (radius) => ({ shape: 'ellipse', size: [radius, radius] });
const shear = (stress) => ({ kind: 'stress', stress: [0, 0, 0, 0, stress, 0] });
const small = {
  body: box(),
  dislocations: withLoops(1.25, { outline: circle(4) }),
  solver: coarse,
  output: { cells: 0 },
};

test.each(['none', 'all'])(
  'an applied stress adds τ b to the force, with %s of the faces periodic',
  async (periodic) => {
    const force = async (stress) =>
      (await simulate(dddFem, { ...small, body: box(periodic), loading: shear(stress) })).scalars.mean_force;
    // The middle of the ramp is shorter than the line by r₀/2R.
    expect(((await force(4000)) - (await force(0))) / (1 - 1.25 / 8)).toBeCloseTo(1, 1);
  },
);

test('the force has converged even in a loaded body that is a thousand times the loop', async () => {
  const large = { ...small, body: { shape: 'box', size: [4000, 4000, 4000] }, loading: { kind: 'grips' } };
  const force = async (tolerance) =>
    (await simulate(dddFem, { ...large, solver: { ...coarse, tolerance } })).scalars.mean_force;
  expect((await force(1e-4)) / (await force(1e-9))).toBeCloseTo(1, 3);
});

test('a cut that folds from one plane into another leaves no line and no stress', async () => {
  const wing = (side) => ({
    centre: [0, 3 * side, 3],
    normal: [0, -side, 1],
    outline: {
      shape: 'polygon',
      corners: [
        [-30, -side * 3 * Math.SQRT2],
        [30, -side * 3 * Math.SQRT2],
        [30, side * 30],
        [-30, side * 30],
      ],
    },
  });
  const { arcs, energy, cuts } = await analysisOf({
    ...small,
    dislocations: withLoops(1.25, wing(1), wing(-1)),
  });
  expect(cuts.slips.map(({ seams }) => seams.length)).toEqual([1, 1]);
  expect(arcs).toEqual([]);
  expect(energy).toBeLessThan(1e-8 * (await analysisOf(small)).energy);
});

test('a screw is drawn to a free surface by the image force', async () => {
  const [depth, mu] = [4, 54_640];
  const { column } = await simulate(dddFem, {
    ...small,
    body: { shape: 'box', size: [60, 60, 60] },
    material: { elasticity: ISOTROPIC },
    dislocations: withLoops(1.25, {
      centre: [0, 29, 0],
      outline: { shape: 'rectangle', size: [90, 2 * (depth - 1 + 0.625)] },
    }),
    solver: { ...coarse, sectors: 12, outerRings: 1 },
  });
  const middle = column('forces', 'force_N_per_m').filter(
    (_, row) => Math.abs(column('forces', 'x_nm')[row]) < 15,
  );
  const ratio =
    middle.reduce((sum, force) => sum + force) /
    middle.length /
    ((-1e-3 * mu * 0.25 ** 2) / (4 * Math.PI * depth));
  expect(Math.abs(ratio - 1)).toBeLessThan(0.12);
});

test('two loops of one plane coalesce, and leave the body with a step of b', async () => {
  const loops = [-4, 4].map((y) => ({ centre: [0, y, 0], outline: circle(3) }));
  const run = await simulate(dddFem, {
    ...small,
    dislocations: withLoops(1.25, ...loops),
    loading: shear(9000),
    solver: { ...coarse, steps: 30 },
  });
  expect(run.scalars).toMatchObject({ mobile_length: 0, step_height: 0.25 });
  expect(run.scalars.slipped_area).toBeCloseTo(256, 2);
});

test('a loop in a periodic cell cancels with its images, and leaves one Orowan loop', async () => {
  const run = await simulate(dddFem, {
    ...small,
    body: box('all'),
    dislocations: withLoops(1.25, { centre: [3, 1, 0], outline: circle(6.5) }),
    inclusions: [{ kind: 'precipitate', centre: [-4.5, -5, 0], semiAxes: [2, 2, 2] }],
    loading: shear(9000),
    solver: { ...coarse, steps: 30 },
  });
  expect(run.scalars).toMatchObject({ mobile_length: 0, step_height: 0, orowan_loops: 1 });
  expect(run.scalars.slipped_area / (256 - 4 * Math.PI)).toBeCloseTo(1, 2);
});

test('a loop that lies in an interface feels both materials, as in the theory', async () => {
  const ring = {
    ...small,
    body: { ...box('sides'), size: [24, 24, 16] },
    dislocations: withLoops(1.25, { outline: circle(7) }),
  };
  const force = async (solver, layers) =>
    (await simulate(dddFem, { ...ring, solver, material: { layers } })).scalars.mean_force;
  // The two cores have different forces, so each solver is compared with itself without the layer.
  const gain = async (solver) =>
    (await force(solver, [{ thickness: 8, elasticity: STIFF }])) / (await force(solver, []));
  const [meshed, exact] = [
    await gain({ method: 'elements', sectors: 12, outerRings: 0 }),
    await gain({ method: 'theory' }),
  ];
  expect(Math.abs(meshed / exact - 1)).toBeLessThan(0.1);
});

test('stopping, resuming and the thread count change nothing', async () => {
  const [whole, broken] = await wholeAndInterrupted(dddFem, {
    ...small,
    loading: shear(6000),
    solver: { ...coarse, steps: 2 },
    output: { cells: 5 },
  });
  expect(broken).toEqual(whole);
});

test('a mesh that fails validation is drawn again, and if all fail the last good step is kept', async () => {
  const plan = await dddFem.plan(validate(dddFem.schema, { ...small, solver: { ...coarse, steps: 3 } }));
  const solver = await plan.start({
    threads: 1,
    backend: 'cpu',
    append() {},
    warn() {},
    pausePoint: async () => {},
  });
  const fail = () => {
    throw new MeshError('broken on purpose');
  };
  const spy = vi.spyOn(validation, 'validateMesh').mockImplementationOnce(fail);
  await solver.step();
  expect(solver.scalars().rejected_meshes).toBe(1);
  const [state, forces] = [structuredClone(solver.save()), solver.table('forces')];
  spy.mockImplementation(fail);
  await expect(solver.step()).rejects.toThrow(/No valid mesh was found in 4 tries: broken on purpose/);
  spy.mockRestore();
  expect([solver.save(), solver.table('forces')]).toEqual([state, forces]);
  expect(maxNorm(forces.flat())).toBeGreaterThan(0);
});

test.each([
  [
    { dislocations: withLoops(1.25, { burgers: [0, 0, 1] }), solver: { ...coarse, steps: 1 } },
    /only by climb/,
  ],
  [{ dislocations: withLoops(1.25, { outline: circle(1) }) }, /need at least/],
  [{ dislocations: { coreWidth: 0.02 } }, /nodes, and the most is/],
  [{ dislocations: { coreWidth: 0.001 } }, /Widen the core/],
  [{ dislocations: withLoops(1.25, { centre: [0, 0, 40] }) }, /lies in a face/],
  [{ inclusions: [{ kind: 'void', centre: [0, 0, 38] }] }, /inside the body/],
  [{ inclusions: [{ kind: 'void' }, { kind: 'precipitate' }] }, /away from the inclusions/],
  [{ body: box('sides'), loading: { kind: 'grips' } }, /cannot be gripped/],
  [{ inclusions: [{ kind: 'void' }], solver: { method: 'theory' } }, /no inclusions/],
])('a set-up that cannot be solved is refused (%#)', async (parameters, message) => {
  await expect(dddFem.plan(validate(dddFem.schema, parameters))).rejects.toThrow(message);
});

test.each(dddFem.presets)('the preset $name can be planned and previewed', async ({ parameters }) => {
  const plan = await dddFem.plan(validate(dddFem.schema, parameters));
  expect((await plan.preview()).dataset.layers.at(-1).points.length).toBeGreaterThan(60);
});
