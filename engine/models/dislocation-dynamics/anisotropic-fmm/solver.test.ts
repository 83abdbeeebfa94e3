import { describe, expect, it } from 'vitest';
import { openNodeGpu } from '../../../compute/gpu/node-gpu';
import { DEGREE, fromBunge, rotate } from '../../../crystal/orientation';
import { simulate } from '../../../run/simulate';
import { wholeAndInterrupted } from '../../../testing/interrupted';
import { selectSoftwareGpu } from '../../../testing/software-gpu';
import { relativeRms } from '../ddd-core/stress-field';
import { anisotropicFmm } from './model';
import { SODIUM } from './presets';

const direct = { method: { kind: 'direct' } };
const cloud = {
  geometry: { kind: 'loop-cloud', loops: 40, radius: 90 },
  output: { grid: [7, 6, 5], linePoints: 9 },
};
const tree = (order, more) => ({ method: { kind: 'fixed', order, gap: 2, leaves: 7, ...more } });
const run = (parameters, options) => simulate(anisotropicFmm, parameters, { fields: ['stress'], ...options });
const forces = (done, table = 'nodes', unit = 'nN') =>
  [...'xyz'].map((axis) => done.column(table, `force_${axis}_${unit}`));

describe('anisotropic-fmm', () => {
  it('gives a shear ring the stress at its centre and the inward force of the closed forms', async () => {
    const [mu, nu, b, radius, a] = [50_000, 0.3, 0.25, 100, 0.5];
    const ring = await run({
      geometry: { kind: 'loops', loops: [{ radius, sides: 200 }] },
      material: {
        elasticity: { symmetry: 'isotropic', youngsModulus: 2 * mu * (1 + nu), poissonRatio: nu },
        coreRadius: a,
      },
      loading: { stress: [0, 0, 0, 0, 10, 0] },
      solver: direct,
      output: { grid: [1, 1, 1] },
    });
    expect((ring.fields.stress[4] - 10) / ((-mu * b * (2 - nu)) / (4 * (1 - nu) * radius))).toBeCloseTo(1, 3);
    // Cai's energy of a ring, (μb²R/4)[(2 − ν)/(1 − ν) (ln(8R/a) − 2) + ½], changes by the work of the nodal forces.
    const slope = ((mu * b * b) / 4) * (((2 - nu) / (1 - nu)) * (Math.log((8 * radius) / a) - 1) + 0.5);
    const [[fx, fy], x, y] = [forces(ring), ring.column('nodes', 'x_nm'), ring.column('nodes', 'y_nm')];
    const outward = x.reduce(
      (sum, _, node) => sum + (1e3 * (fx[node] * x[node] + fy[node] * y[node])) / radius,
      0,
    );
    expect(outward / (2 * Math.PI * radius * 10 * b - slope)).toBeCloseTo(1, 2);
  });

  it('converges to the direct sum, in stress and in force, also outside the tree', async () => {
    const parameters = { ...cloud, output: { ...cloud.output, points: [[900, 0, 0]] } };
    const [exact, low, high] = await Promise.all(
      [direct, tree(2), tree(6)].map((solver) => run({ ...parameters, solver })),
    );
    const errors = (done) => [
      relativeRms(done.fields.stress, exact.fields.stress),
      relativeRms(forces(done).flat(), forces(exact).flat()),
    ];
    expect(errors(high)[0]).toBeLessThan(errors(low)[0] / 10);
    expect(Math.max(...errors(high))).toBeLessThan(1e-3);
    expect(high.scalars.far_field_error).toBeLessThan(2);
    expect(low.warnings.join()).toMatch(/sampled error is [\d.]+%/);
    expect(high.column('points', 'stress_11_MPa')[0]).toBeCloseTo(
      exact.column('points', 'stress_11_MPa')[0],
      2,
    );
  });

  it('has one stress for an isotropic solid, by the closed form in a tree and by the anisotropic code', async () => {
    const elasticities = [
      { symmetry: 'isotropic', youngsModulus: 130_000, poissonRatio: 0.3 },
      { symmetry: 'cubic', c11: 175_000, c12: 75_000, c44: 50_000 },
    ];
    const [closed, tabulated] = await Promise.all(
      [tree(5), direct].map((solver, at) =>
        run({
          ...cloud,
          solver,
          material: { elasticity: elasticities[at] },
          output: { ...cloud.output, forces: false },
        }),
      ),
    );
    expect(relativeRms(closed.fields.stress, tabulated.fields.stress)).toBeLessThan(1e-3);
  });

  it('gives nearly parallel segments the force that their hundred parts have', async () => {
    const forceWith = async (parts) => {
      const side = Array.from({ length: parts }, (_, at) => [(1000 * at) / parts, 0, 0]);
      const done = await run({
        geometry: { kind: 'polygons', polygons: [{ corners: [...side, [1000, 0, 0], [0, 7, 0]] }] },
        material: { elasticity: { symmetry: 'isotropic' } },
        solver: { ...direct, pairAccuracy: 1e-7 },
        output: { grid: [1, 1, 1] },
      });
      return (
        done
          .column('segments', 'force_y_N_per_m')
          .slice(0, parts)
          .reduce((a, b) => a + b) / parts
      );
    };
    expect((await forceWith(1)) / (await forceWith(100))).toBeCloseTo(1, 5);
  });

  it('turns its forces with the crystal, and they sum to zero', async () => {
    const turn = fromBunge(20 * DEGREE, 50 * DEGREE, 70 * DEGREE);
    const corners = [
      [0, 0, 0],
      [10, 40, 0],
      [50, 30, 20],
      [30, -10, 5],
    ];
    const forcesIn = async (orientation, move) =>
      forces(
        await run({
          geometry: {
            kind: 'polygons',
            polygons: [{ corners: corners.map(move), burgers: move([0.2, 0.1, 0.3]) }],
          },
          material: { ...SODIUM, orientation },
          solver: direct,
          output: { grid: [1, 1, 1] },
        }),
      );
    const [plain, turned] = [
      await forcesIn([0, 0, 0], (v) => v),
      await forcesIn([20, 50, 70], (v) => rotate(turn, v)),
    ];
    const vectors = (columns) => corners.map((_, node) => columns.map((column) => column[node]));
    expect(
      relativeRms(
        vectors(turned).flat(),
        vectors(plain).flatMap((force) => rotate(turn, force)),
      ),
    ).toBeLessThan(1e-3);
    // The core of the higher harmonics is not an exact convolution, which leaves a small net force.
    for (const column of plain)
      expect(Math.abs(column.reduce((a, b) => a + b))).toBeLessThan(1e-2 * Math.hypot(...plain.flat()));
  });

  it.each([
    [{ ...cloud, solver: { method: { kind: 'automatic', tolerance: 20, allowDirect: false } } }],
    [{ geometry: { kind: 'cell-pair', mapPoints: 2, lastOrder: 4 } }],
  ])('resumes, on any number of threads, to the same files (%#)', async (parameters) => {
    const [whole, broken] = await wholeAndInterrupted(anisotropicFmm, parameters);
    expect(broken).toEqual(whole);
  });

  it.each([
    [{ geometry: { kind: 'loop-cloud', radius: 600 } }, /radius: must be less than half/],
    [{ geometry: { kind: 'loops', loops: [{ burgers: [0, 0, 0] }] } }, /no segment with/],
    [
      { material: { elasticity: { symmetry: 'general', rows: Array(6).fill(Array(6).fill(1)) } } },
      /not positive definite/,
    ],
    [{ material: { elasticity: { ...SODIUM.elasticity, c12: 6000 } } }, /the limit is 50/],
    [{ solver: tree(3, { leaves: 3 }) }, /leaves: must be at least 4/],
  ])('refuses what it cannot solve (%#)', (parameters, message) =>
    expect(run(parameters)).rejects.toThrow(message),
  );

  it.skipIf(!selectSoftwareGpu())('samples the same stress on the GPU', async () => {
    const gpu = await openNodeGpu();
    try {
      const parameters = { ...cloud, solver: tree(3), output: { ...cloud.output, forces: false } };
      const [cpu, device] = [await run(parameters), await run(parameters, { gpu })];
      const difference = relativeRms(device.fields.stress, cpu.fields.stress);
      expect(difference).toBeGreaterThan(0);
      expect(difference).toBeLessThan(1e-3);
    } finally {
      gpu.close();
    }
  });
});
