import { describe, expect, it } from 'vitest';
import { ThreadPool } from '../../../compute/thread-pool';
import { apply } from '../../../numerics/matrix';
import { simulate } from '../../../run/simulate';
import { wholeAndInterrupted } from '../../../testing/interrupted';
import { isotropicVoigt, VOIGT_PAIRS } from '../ddd-core/stiffness';
import { relativeRms } from '../ddd-core/stress-field';
import { cylinder, sectionThrough } from './body';
import { afterExit, integralOver, slippedPolygon, withVirtualMonopoles } from './closure';
import { planeOf, ring } from './loop';
import { dddMonopole } from './model';
import { AT_REST } from './presets';
import { reseated } from './reseating';
import { MODULE, MonopoleSums } from './sums';

const moduli = { shearModulus: 48_000, poissonRatio: 0.34 };
const smallWire = {
  geometry: { kind: 'wire', diameter: 300, aspect: 2, mesh: { core: 2, rings: 1, layers: 4 } },
  loading: { kind: 'torsion', plasticStrain: 0.03 },
  solver: { timeStep: 1, imageInterval: 10 },
  output: { records: 6, fieldFrames: 3, gridPoints: 4 },
};

describe('the fields of a ring', () => {
  const loop = ring(planeOf([0, 0, 0], [0, 0, 1], [1, 0, 0]), [0, 0, 0], 10, 200, [0.25, 0, 0]);
  const sums = new MonopoleSums(new ThreadPool(1).createHeap(MODULE), moduli, 0.01).load([
    withVirtualMonopoles(loop),
  ]);
  const x = [6, -4, 3];
  /** By central differences: the derivative of every value along each axis. */
  const slopes = (field) =>
    [0, 1, 2].map((axis) => {
      const [ahead, behind] = [1e-3, -1e-3].map((step) =>
        field(Float64Array.from(x, (part, at) => part + (at === axis ? step : 0))),
      );
      return ahead.map((value, at) => (value - behind[at]) / 2e-3);
    });

  it('have a displacement that jumps by b and gives the stress', () => {
    const [above, , , below] = sums.displacement(Float64Array.of(2, 1, 1e-6, 2, 1, -1e-6), 0);
    expect(above - below).toBeCloseTo(0.25, 5);
    const du = slopes((points) => sums.displacement(points, 0));
    const strain = VOIGT_PAIRS.map(([i, j]) => (i === j ? du[i][i] : du[i][j] + du[j][i]));
    expect(
      relativeRms(apply(isotropicVoigt(moduli), strain), sums.stress(Float64Array.from(x))),
    ).toBeLessThan(1e-4);
  });

  it('have a stress function whose curl is the stress', () => {
    const d = slopes((points) => sums.potential(points, 0));
    const curl = VOIGT_PAIRS.map(
      ([i, j]) => d[(j + 1) % 3][3 * i + ((j + 2) % 3)] - d[(j + 2) % 3][3 * i + ((j + 1) % 3)],
    );
    expect(relativeRms(curl, sums.stress(Float64Array.from(x)))).toBeLessThan(1e-4);
  });
});

describe('a loop that meets the surface', () => {
  const body = cylinder(50, 400);
  const plane = sectionThrough(body, [20, 10, 200], [0, 0, 1], [1, 0, 0]);
  const exited = (centre, radius) => {
    const loop = ring(plane, centre, radius, 60, [0.25, 0, 0]);
    return afterExit(
      loop,
      loop.positions.map((x) => body.contains(x)),
    );
  };

  it('is closed outside, and keeps its area in the body when it is laid out anew', () => {
    const loop = exited([50, 0, 200], 50);
    const { positions, elements } = withVirtualMonopoles(loop, body);
    expect(
      positions.slice(loop.positions.length).filter((x) => !body.contains(x)).length,
    ).toBeGreaterThanOrEqual(10);
    for (const axis of [0, 1]) expect(elements.reduce((sum, xi) => sum + xi[axis], 0)).toBeCloseTo(0, 0);
    // The lens of two equal circles through each other's centres.
    const lens = 2500 * ((2 * Math.PI) / 3 - Math.sqrt(3) / 2);
    for (const shape of [loop, reseated(loop, { spacing: 5, monopoles: 10, split: false }, body)])
      expect(integralOver(slippedPolygon(shape, body), plane.normal) / lens).toBeCloseTo(1, 2);
  });

  it('has cut the body if it surrounds it, and not if it has only left', () => {
    expect([exited([5, 0, 200], 80), Math.abs(exited([90, 0, 200], 30))]).toEqual([1, 0]);
  });
});

describe('ddd-monopole', () => {
  it('calibrates the core for a loop’s own size, or scales it', async () => {
    const at = async (kind) =>
      (
        await simulate(dddMonopole, {
          geometry: { kind: 'infinite', radius: 100, monopoles: 10 },
          material: { core: { kind } },
          loading: AT_REST,
        })
      ).scalars;
    expect(await at('calibrated')).toMatchObject({
      core_width: expect.closeTo(19.7, 1),
      self_stress: expect.closeTo(66.8, 1),
    });
    expect((await at('scaled')).self_stress).toBeCloseTo(43.5, 1);
  });

  it.each([16, 40])(
    'drives %i monopoles right through a cube, which is left with the applied stress alone',
    async (monopoles) => {
      const run = await simulate(
        dddMonopole,
        {
          geometry: { kind: 'cube', side: 100, radius: 20, monopoles, mesh: { divisions: 2 } },
          loading: { kind: 'shear', stress: 600, unit: 'MPa', duration: 15 },
          output: { records: 15, gridPoints: 3 },
        },
        { fields: ['stress'] },
      );
      const areas = run.column('growth', 'area_ratio');
      expect(areas.every((area, at) => at === 0 || area >= areas[at - 1])).toBe(true);
      expect(areas.at(-1)).toBeCloseTo(1e4 / (400 * Math.PI), 1);
      expect(
        relativeRms(
          run.fields.stress,
          run.fields.stress.map((_, at) => (at % 6 === 4 ? 600 : 0)),
        ),
      ).toBeLessThan(1e-6);
    },
  );

  it('resumes, on any number of threads, to the same files', async () => {
    const [whole, broken] = await wholeAndInterrupted(dddMonopole, smallWire);
    expect(broken).toEqual(whole);
  });

  it('gives nearly the same strength with finer loops and linear bricks', async () => {
    const { geometry, solver } = smallWire;
    const torques = await Promise.all(
      [
        {},
        { geometry: { ...geometry, sources: { monopoles: 24 } }, solver: { ...solver, reseating: 'split' } },
        { geometry: { ...geometry, mesh: { element: 'linear', core: 6, rings: 2, layers: 8 } } },
      ].map(async (change) => (await simulate(dddMonopole, { ...smallWire, ...change })).scalars.flow_torque),
    );
    for (const torque of torques.slice(1)) expect(Math.abs(torque / torques[0] - 1)).toBeLessThan(0.05);
  });

  it.each([
    [{ loading: { kind: 'shear' } }, /a wire is loaded in torsion/],
    [{ geometry: { kind: 'cube', radius: 2000 }, loading: AT_REST }, /less than half of the cube/],
    [{ geometry: { kind: 'wire', diameter: 20_000 } }, /the limit is 50000 monopoles/],
    [{ material: { core: { kind: 'given', width: 40 } } }, /less than half of the loop's radius/],
    [{ loading: { kind: 'torsion', twistRate: 1e-5 } }, /time steps, and the limit/],
  ])('refuses what it cannot solve (%#)', (parameters, message) =>
    expect(simulate(dddMonopole, parameters)).rejects.toThrow(message),
  );
});
