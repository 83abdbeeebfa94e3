import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { openNodeGpu } from '../../../compute/gpu/node-gpu';
import { simulate } from '../../../run/simulate';
import { selectSoftwareGpu } from '../../../testing/software-gpu';
import { PAPER_ALUMINIUM } from './materials';
import { polycrystalFft } from './model';

const LAYERS = { source: 'laminate', size: [8, 6, 5], layers: [{ phase: 1 }, { phase: 2 }] };
const cell = (solver = {}, geometry = {}) => ({
  geometry: { source: 'voronoi', size: [8, 6, 5], grains: 6, ...geometry },
  loading: { segments: [{ type: 'ramp', strain: 0.001, steps: 1 }] },
  solver: { behaviour: 'elastic', tolerance: 1e-6, ...solver },
  output: { effectiveStiffness: true },
});

test.each([
  [{ behaviour: 'viscoplastic' }, 'solver.behaviour'],
  [{ tolerance: 1e-8 }, 'solver.tolerance'],
])('%j is not for the GPU', async (solver, cause) => {
  const { gpu } = await polycrystalFft.plan(polycrystalFft.schema.parse(cell(solver)));
  expect(gpu.obstacle).toContain(cause);
});

describe.skipIf(!selectSoftwareGpu())('on WebGPU', () => {
  let gpu;
  beforeAll(async () => void (gpu = await openNodeGpu()));
  afterAll(() => gpu?.close());

  test.each([
    ['the rotated operator', cell()],
    ['the continuous operator', cell({ operator: 'continuous' })],
    ['the truncated operator', cell({ operator: 'truncated' })],
    ['voids', cell({}, { voids: 2, porosity: 0.1 })],
    ['a layer of void', { ...cell(), geometry: LAYERS, phases: [PAPER_ALUMINIUM, { kind: 'void' }] }],
  ])('with %s, the elastic constants are within 1e-5 of double precision', async (_, parameters) => {
    let jobs = 0;
    const counting = { ...gpu, run: (job) => (jobs++, gpu.run(job)) };
    const exact = await simulate(polycrystalFft, parameters);
    const single = await simulate(polycrystalFft, parameters, { gpu: counting });
    const [a, b] = [exact, single].map((run) =>
      [1, 2, 3, 4, 5, 6].flatMap((j) => run.column('effective-stiffness', `c_i${j}_MPa`)),
    );
    expect(jobs).toBeGreaterThan(10);
    expect(b).toHaveLength(36);
    expect(Math.max(...a.map((value, index) => Math.abs(value - b[index])))).toBeLessThan(1e-5 * a[0]);
    expect(Math.abs(single.scalars.youngs_modulus / exact.scalars.youngs_modulus - 1)).toBeLessThan(1e-5);
  });
});
