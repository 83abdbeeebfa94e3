import { expect, test } from 'vitest';
import { simulate } from '../../../run/simulate';
import { wholeAndInterrupted } from '../../../testing/interrupted';
import { amplitudeEvolution } from './checks';
import { apfc } from './model';

const small = {
  geometry: { start: 'layers', side: 150 },
  solver: { spacing: 2.4, momentum: 0.9 },
  time: { end: 300 },
};

test('the cores have the Burgers vectors of the misfit, in nm if asked', async () => {
  const run = await simulate(apfc, {
    ...small,
    material: { units: { latticeConstant: 0.25 } },
    output: { records: 1 },
  });
  const [y, bx] = ['y', 'burgers_x'].map((name) => run.column('dislocations', name));
  expect(bx.map((value) => Number(value.toFixed(6)))).toEqual(
    y.map((height) => (height < 2.58 ? -0.25 : 0.25)),
  );
  expect(bx).toHaveLength(4);
});

test('for the isotropic triangular lattice, the Fourier reference agrees with the image sum', async () => {
  const [images, fourier] = ['isotropic', 'anisotropic'].map((elasticity) =>
    amplitudeEvolution({ output: { elasticity } }).field('classical_strain'),
  );
  for (const at of [64 + 128 * 64, 10 + 128 * 20, 32 + 128 * 55])
    for (const component of [0, 1, 5])
      expect(Math.abs(fourier[6 * at + component] - images[6 * at + component])).toBeLessThan(2e-4);
});

test('in BCC the anisotropic reference is the nearer one', async () => {
  const gap = async (elasticity) => {
    const slab = {
      geometry: { start: 'layers', slab: true },
      material: { lattice: 'bcc' },
      time: { end: 300 },
    };
    return (
      await simulate(apfc, {
        ...slab,
        solver: { spacing: 4, momentum: 0.9 },
        output: { records: 1, elasticity, refinement: 1 },
      })
    ).scalars.elasticity_gap;
  };
  expect(await gap('anisotropic')).toBeLessThan(0.7 * (await gap('isotropic')));
});

test('the patch of atoms and the refined density agree, and a grain has its angle', async () => {
  const geometry = { start: 'nuclei', box: [160, 160], nuclei: [{ centre: [80, 80], radius: 50, angle: 8 }] };
  const plan = await apfc.plan(
    apfc.schema.parse({
      geometry,
      time: { end: 10 },
      solver: { spacing: 1 },
      output: { refinement: 2, zoom: { centre: [88, 88], size: [16, 16] } },
    }),
  );
  const solver = await plan.start({ threads: 1, append() {}, warn() {} });
  while (!solver.position().finished) await solver.step();
  const [patch, density] = [solver.layer('zoom').fields.density, solver.field('density')];
  for (const i of [0, 5, 10]) expect(patch[i + 21 * 5]).toBeCloseTo(density[160 + 1.6 * i + 320 * 168], 4);
  expect(solver.field('orientation')[160 + 320 * 160]).toBeCloseTo(8, 1);
});

test('a run stops at its residual', async () => {
  const run = await simulate(apfc, {
    ...small,
    time: { end: 3000 },
    solver: { ...small.solver, tolerance: 1e-5 },
  });
  expect(run.scalars.residual).toBeLessThan(1e-5);
  expect(run.scalars.time).toBeLessThan(3000);
  expect(run.scalars.elasticity_gap).toBeDefined();
});

test('stopping, resuming and threads change nothing', async () => {
  const [whole, resumed] = await wholeAndInterrupted(apfc, {
    ...small,
    time: { end: 30 },
    output: { fieldFrames: 2, refinement: 1, elasticity: 'anisotropic' },
  });
  expect(resumed).toEqual(whole);
});

test('coefficients without a crystal are refused with the range', async () => {
  await expect(simulate(apfc, { material: { b0: 0.06 } })).rejects.toThrow(
    /material.b0: must be less than 0.05/,
  );
});
