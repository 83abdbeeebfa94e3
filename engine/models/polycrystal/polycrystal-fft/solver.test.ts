import { describe, expect, test } from 'vitest';
import { DEGREE, inverse, quaternionAt, rotate } from '../../../crystal/orientation';
import { simulate } from '../../../run/simulate';
import { wholeAndInterrupted } from '../../../testing/interrupted';
import { LoadDriver } from '../fft-core/load-driver';
import { admitMicrostructure } from '../fft-core/plan';
import { PAPER_ALUMINIUM } from './materials';
import { polycrystalFft } from './model';

const run = (parameters, fields = []) => simulate(polycrystalFft, parameters, { fields });
const last = (result, name) => result.column('stress-strain', name).at(-1);
const path = (...segments) => ({ segments });
const ramp = (more = {}) => ({ type: 'ramp', strain: 0.004, steps: 4, ...more });
const grains = (size, more = {}) => ({ source: 'voronoi', size, grains: 6, ...more });
const crystal = (euler = [0, 0, 0]) => ({ source: 'single-crystal', euler });
const isotropic = (youngsModulus) => ({
  kind: 'crystal',
  elasticity: { symmetry: 'isotropic', youngsModulus, poissonRatio: 0.25 },
  plasticity: { law: 'none' },
});
const slipping = (plasticity, more = {}) => ({ ...PAPER_ALUMINIUM, plasticity, ...more });
const perfect = (family) => ({
  law: 'voce',
  families: [{ tau0: 50, tau1: 0, theta0: 0, theta1: 0, ...family }],
});
const SMALL = { latticeRotation: false, cellStretch: false };

describe('loads on an elastic solid', () => {
  test.each([
    ['uniaxial', 'stress_11_MPa', 100],
    ['equibiaxial', 'stress_22_MPa', 100 / 0.75],
    ['plane-strain', 'stress_22_MPa', -80],
    ['axisymmetric', 'stress_33_MPa', -40],
    ['simple-shear', 'stress_12_MPa', 40],
    ['pure-shear', 'stress_12_MPa', 40],
    ['hydrostatic', 'stress_33_MPa', 200],
  ])("%s gives Hooke's law", async (mode, component, expected) => {
    const loading = path(ramp({ mode, strain: 0.001 }));
    const result = await run({
      geometry: grains([3, 2, 1]),
      phases: [isotropic(1e5)],
      loading,
      solver: SMALL,
    });
    expect(last(result, component)).toBeCloseTo(expected, 3);
  });

  test('a nominal rate gives the stretch that it says, and a nominal stress its Cauchy stress', async () => {
    const rate = [
      [0.01, 0, 0],
      [0, null, 0],
      [0, 0, 0],
    ];
    const stress = [
      [null, null, null],
      [null, 10, null],
      [null, null, null],
    ];
    const loading = path({ type: 'mixed', measure: 'nominal', rate, stress, duration: 20, steps: 40 });
    const result = await run({ geometry: crystal(), phases: [isotropic(1e3)], loading });
    expect(last(result, 'strain_11')).toBeCloseTo(Math.log(1.2), 5);
    expect(last(result, 'stress_22_MPa')).toBeCloseTo(10 / 1.2, 2);
  });

  test('a hexagonal crystal has its modulus along c', async () => {
    const phases = [
      {
        kind: 'crystal',
        lattice: 'hcp',
        cOverA: 1.6,
        elasticity: { symmetry: 'hexagonal' },
        plasticity: { law: 'none' },
      },
    ];
    const result = await run({
      geometry: crystal([90, 90, 0]),
      phases,
      loading: path(ramp({ strain: 0.001 })),
    });
    expect(last(result, 'stress_11_MPa')).toBeCloseTo(180.7 - (2 * 69 ** 2) / (162.4 + 92), 1);
  });

  test('a void phase in parallel carries nothing', async () => {
    const geometry = {
      source: 'laminate',
      size: [1, 1, 8],
      layers: [{ phase: 1, thickness: 3 }, { phase: 2 }],
    };
    const loading = path(ramp({ strain: 0.001 }));
    const result = await run({ geometry, phases: [isotropic(1e5), { kind: 'void' }], loading }, [
      'von_mises_stress',
    ]);
    expect(last(result, 'stress_11_MPa')).toBeCloseTo(75, 1);
    expect(result.fields.von_mises_stress[7]).toBeNaN();
  });
});

describe('a [100] crystal, which slips equally on eight systems', () => {
  const root6 = Math.sqrt(6);

  test.each([20, 7.3, 2.25, 1])('flows at the closed-form stress for exponent %d', async (exponent) => {
    const phases = [slipping(perfect({ exponent }))];
    const result = await run({
      geometry: crystal(),
      phases,
      loading: path(ramp({ strain: 0.02, steps: 20 })),
    });
    expect(last(result, 'stress_11_MPa') / (root6 * 50 * (root6 / 8) ** (1 / exponent))).toBeCloseTo(1, 3);
  });

  test('creeps at the closed-form rate', async () => {
    const stress = [
      [100, 0, 0],
      [0, 0, 0],
      [0, 0, 0],
    ];
    const load = {
      type: 'mixed',
      rate: stress.map((row) => row.map(() => null)),
      stress,
      duration: 1e-3,
      steps: 2,
    };
    const loading = path(load, { type: 'hold', keep: 'stress', duration: 100, steps: 10 });
    const result = await run({ geometry: crystal(), phases: [slipping(perfect({ exponent: 10 }))], loading });
    const strain = result.column('stress-strain', 'strain_11');
    expect((strain[11] - strain[1]) / 100 / ((8 / root6) * 1e-3 * (100 / root6 / 50) ** 10)).toBeCloseTo(
      1,
      2,
    );
  });

  test('relaxes as a Maxwell body, without drift over many small steps', async () => {
    const phases = [slipping(perfect({ exponent: 1 }), { elasticity: isotropic(1e5).elasticity })];
    const loading = path(ramp({ strainRate: 1e3 }), { type: 'hold', duration: 0.375, steps: 1000 });
    // 1/t = E (8/6) γ̇₀/τ₀ = 1/0.375 s.
    expect(
      last(await run({ geometry: crystal(), phases, loading }), 'stress_11_MPa') / (400 / Math.E),
    ).toBeCloseTo(1, 2);
  });

  test.each([2, 1.7])('saturates as the integral of phenopowerlaw with a = %d', async (a) => {
    const plasticity = { law: 'phenopowerlaw', families: [{ xi0: 30, xiInf: 90, h0: 400, a }] };
    const loading = path(ramp({ mode: 'axisymmetric', strain: 0.2, steps: 40 }));
    const result = await run({
      geometry: crystal(),
      phases: [slipping(plasticity)],
      loading,
      solver: { behaviour: 'viscoplastic' },
    });
    const gap = ((2 / 3) ** (1 - a) + ((a - 1) * 400 * root6 * 0.2) / 90) ** (1 / (1 - a));
    expect(result.scalars.von_mises_stress / (root6 * 90 * (1 - gap) * (root6 / 8) ** 0.05)).toBeCloseTo(
      1,
      3,
    );
  });
});

describe('lattice rotation', () => {
  test('follows a rigid spin, and takes the stress along', async () => {
    const none = [0, 1, 2].map(() => [null, null, null]);
    const spin = {
      type: 'mixed',
      rate: [
        [0, -1, 0],
        [1, 0, 0],
        [0, 0, 0],
      ],
      stress: none,
      duration: Math.PI / 2,
      steps: 200,
    };
    const loading = path(ramp({ strain: 0.001 }), spin);
    const result = await run({ geometry: crystal(), phases: [isotropic(1e5)], loading }, [
      'orientation',
      'lattice_rotation',
    ]);
    expect(rotate(quaternionAt(result.fields.orientation, 0), [1, 0, 0])[1]).toBeCloseTo(1, 6);
    expect(result.fields.lattice_rotation[0]).toBeCloseTo(90, 3);
    expect(last(result, 'stress_22_MPa')).toBeCloseTo(100, 1);
  });

  test('vanishes when simple shear is all slip on one plane', async () => {
    const basal = { lattice: 'hcp', cOverA: 1.6, elasticity: isotropic(1e6).elasticity };
    const phases = [slipping(perfect({ family: 'hcp-basal' }), basal)];
    const loading = path(ramp({ mode: 'simple-shear', secondAxis: 'z', strain: 0.2, steps: 20 }));
    const { fields } = await run({ geometry: crystal(), phases, loading }, ['lattice_rotation']);
    expect(fields.lattice_rotation[0]).toBeLessThan(0.01);
  });

  test.each(['rotated', 'continuous', 'truncated'])(
    'of each layer of a sheared laminate is half its shear (%s)',
    async (operator) => {
      const geometry = {
        source: 'laminate',
        size: [3, 2, 9],
        layers: [{ phase: 1 }, { phase: 2, thickness: 2 }],
      };
      const loading = path(ramp({ mode: 'simple-shear', secondAxis: 'z', strain: 0.001 }));
      const phases = [isotropic(1e5), isotropic(4e5)];
      const { fields } = await run({ geometry, phases, loading, solver: { operator } }, ['orientation']);
      const tilt = (voxel) => rotate(inverse(quaternionAt(fields.orientation, voxel)), [1, 0, 0])[2] / DEGREE;
      expect(tilt(0)).toBeCloseTo(0.001 / DEGREE, 4);
      expect(tilt(53)).toBeCloseTo(0.00025 / DEGREE, 4);
    },
  );
});

describe('the cell', () => {
  test('gives one answer with every scheme, on a prime grid that deforms', async () => {
    const stresses = [];
    for (const scheme of ['polarisation', 'augmented-lagrangian', 'basic', 'basic-anderson', 'newton-cg']) {
      const loading = path(ramp({ mode: 'simple-shear', strain: 0.04, steps: 8 }));
      const geometry = grains([7, 5, 3], { spacing: [1, 2, 3] });
      stresses.push(
        last(
          await run({ geometry, loading, solver: { scheme, tolerance: 1e-6, maxIterations: 1e4 } }),
          'stress_12_MPa',
        ),
      );
    }
    for (const stress of stresses) expect(stress / stresses[0]).toBeCloseTo(1, 4);
  });

  test('a deformed cell responds as one that was made in that shape', async () => {
    const cellOf = async (spacing, deformation) => {
      const { geometry, phases, loading, solver } = polycrystalFft.schema.parse({
        geometry: grains([6, 5, 4]),
        loading: path(ramp()),
        solver: SMALL,
      });
      const microstructure = { ...(await admitMicrostructure(geometry, solver)), spacing };
      const driver = new LoadDriver(
        { microstructure, materials: phases, loading, settings: { ...solver, rigid: false } },
        context,
      );
      driver.cell.green.deform(deformation);
      while (!driver.position().finished) await driver.step();
      return driver.state.stress[0];
    };
    const stretched = await cellOf(
      [1, 1, 1],
      [
        [3, 0, 0],
        [0, 1, 0],
        [0, 0, 0.5],
      ],
    );
    expect(stretched).toBeCloseTo(
      await cellOf(
        [3, 1, 0.5],
        [
          [1, 0, 0],
          [0, 1, 0],
          [0, 0, 1],
        ],
      ),
      6,
    );
    expect(stretched).not.toBeCloseTo(
      await cellOf(
        [1, 1, 1],
        [
          [1, 0, 0],
          [0, 1, 0],
          [0, 0, 1],
        ],
      ),
      2,
    );
  });

  const context = { threads: 2, append() {}, warn() {}, pausePoint: async () => {} };

  test('gives the same result when its points are split over several heaps', async () => {
    const { geometry, phases, loading, solver } = polycrystalFft.schema.parse({
      geometry: grains([13, 12, 11], { voids: 2 }),
      loading: path(ramp()),
    });
    const microstructure = await admitMicrostructure(geometry, solver);
    const [one, several] = [undefined, 400_000].map(
      (heapCapacity) =>
        new LoadDriver(
          { microstructure, materials: phases, loading, settings: { ...solver, rigid: false }, heapCapacity },
          context,
        ),
    );
    for (const driver of [one, several]) {
      while (!driver.position().finished) await driver.step();
      await driver.cell.dispose();
    }
    expect(Object.keys(several.cell.state).length).toBeGreaterThan(2);
    expect(several.state.stress[0]).toBeCloseTo(one.state.stress[0], 3);
  });

  test('cuts a step that does not converge, and still gives a row for each', async () => {
    const loading = path(ramp({ strain: 0.02, steps: 2 }));
    const cut = await run({ geometry: grains([8, 8, 8]), loading, solver: { maxIterations: 12 } });
    const fine = await run({ geometry: grains([8, 8, 8]), loading: path(ramp({ strain: 0.02, steps: 40 })) });
    expect(cut.scalars.step_cuts).toBeGreaterThan(0);
    expect(cut.column('stress-strain', 'time_s').map(Math.round)).toEqual([10, 20]);
    expect(last(cut, 'stress_11_MPa') / last(fine, 'stress_11_MPa')).toBeCloseTo(1, 2);
  });

  test('says where and why when cutting does not help', async () => {
    const solver = { maxIterations: 2, maxCuts: 1, tolerance: 1e-10 };
    await expect(run({ geometry: grains([4, 4, 4]), solver })).rejects.toThrow(
      /Step 1 of 40 did not converge.*residual/,
    );
  });

  test('resumes, and uses any number of threads, without changing a bit', async () => {
    const loading = path(ramp(), { type: 'cycle', strainRange: -0.004, cycles: 1, stepsPerReversal: 3 });
    const [whole, interrupted] = await wholeAndInterrupted(polycrystalFft, {
      geometry: grains([17, 16, 12]),
      loading,
      output: { fieldFrames: 3 },
    });
    expect(interrupted).toEqual(whole);
  });
});

describe('what a tensile test reports', () => {
  test('modulus and proof stress of a crystal with linear hardening', async () => {
    const phases = [
      slipping(perfect({ exponent: 200, theta1: 1000 }), { elasticity: isotropic(1e5).elasticity }),
    ];
    const { scalars } = await run({
      geometry: crystal(),
      phases,
      loading: path(ramp({ strain: -0.006, steps: 12 })),
    });
    const rate = (Math.sqrt(6) / 8 / 1.06) ** (1 / 200);
    expect(scalars.youngs_modulus).toBeCloseTo(1e5, -2);
    expect(scalars.proof_stress / ((Math.sqrt(6) * 50 + 6000 * 0.002) * rate)).toBeCloseTo(1, 3);
    expect(scalars.lankford_coefficient).toBeCloseTo(1, 3);
  });

  test('a [110] crystal thins without narrowing', async () => {
    const { scalars } = await run({
      geometry: crystal([45, 0, 0]),
      loading: path(ramp({ strain: 0.01, steps: 20 })),
    });
    expect(scalars.lankford_coefficient).toBeCloseTo(0, 3);
  });

  test('no proof stress from steps that jump over yield, nor from another load', async () => {
    const coarse = await run({ geometry: crystal(), loading: path(ramp({ strain: 0.02, steps: 2 })) });
    expect(coarse.scalars).not.toHaveProperty('proof_stress');
    expect(coarse.warnings.join()).toMatch(/steps are too large/);
    const shear = await run({ geometry: crystal(), loading: path(ramp({ mode: 'plane-strain' })) });
    expect(shear.scalars).not.toHaveProperty('youngs_modulus');
  });
});

test('fatigue indicators do not depend on the axes', async () => {
  const loops = (axis) =>
    path(ramp({ axis }), { type: 'cycle', axis, strainRange: -0.008, cycles: 2, stepsPerReversal: 10 });
  const alongX = await run({ geometry: crystal([20, 35, 50]), loading: loops('x') });
  const alongY = await run({ geometry: crystal([110, 35, 50]), loading: loops('y') });
  expect(alongX.column('fatigue-cycles', 'cycle')).toEqual([1, 2]);
  expect(alongX.scalars.max_fip_fatemi_socie).toBeGreaterThan(alongX.scalars.max_fip_max_shear);
  for (const name of ['max_fip_fatemi_socie', 'max_fip_cyclic'])
    expect(alongY.scalars[name] / alongX.scalars[name]).toBeCloseTo(1, 3);
});

test('a fixed number of iterations is never taken for convergence', async () => {
  const { warnings } = await run({
    geometry: grains([6, 6, 6]),
    loading: path(ramp()),
    solver: { fixedIterations: 2 },
  });
  expect(warnings.join()).toMatch(/without converging/);
});

test('particles resume where they were', async () => {
  const loading = path(ramp({ mode: 'plane-strain', strain: 0.06, steps: 6 }));
  const solver = { particles: true, behaviour: 'viscoplastic', tolerance: 5e-3 };
  const [whole, interrupted] = await wholeAndInterrupted(polycrystalFft, {
    geometry: grains([8, 7, 6]),
    loading,
    solver,
    output: { fieldFrames: 2 },
  });
  expect(interrupted).toEqual(whole);
});

test.each([
  [
    { geometry: grains([4000, 4000, 4000]) },
    /geometry.size: a grid of 4000 × 4000 × 4000 voxels needs about .* of memory/,
  ],
  [{ phases: [isotropic(-5)] }, /youngsModulus: must be greater than 0/],
  [{ phases: [isotropic(1), isotropic(2)] }, /materials are given for 2/],
  [
    { solver: { behaviour: 'viscoplastic' }, loading: path(ramp({ mode: 'hydrostatic' })) },
    /keeps the volume/,
  ],
  [{ phases: [{ kind: 'void' }] }, /whole cell is void/],
  [{ solver: { behaviour: 'viscoplastic' }, loading: path({ type: 'hold' }) }, /needs a strain rate/],
])('refuses %j before any work', async (parameters, message) => {
  await expect(run(parameters)).rejects.toThrow(message);
});
