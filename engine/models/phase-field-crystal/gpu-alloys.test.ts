import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { openNodeGpu } from '../../compute/gpu/node-gpu';
import { GpuError } from '../../compute/gpu/program';
import { openBackend } from '../../run/backend';
import { simulate } from '../../run/simulate';
import { selectSoftwareGpu } from '../../testing/software-gpu';
import { binaryXpfc } from './binary-xpfc/model';
import { DILUTE } from './binary-xpfc/presets';
import { ternaryPfc } from './ternary-pfc/model';
import { FCC_ALLOY } from './ternary-pfc/presets';
import { componentOf, CU_MG_AL } from './ternary-pfc/schema';

const planOf = (model, parameters) => model.plan(model.schema.parse(parameters));

test.each([
  [ternaryPfc, { task: { type: 'diagram' } }, /double precision/],
  [ternaryPfc, ternaryPfc.presets.find(({ name }) => name === 'paper-lamellae').parameters, /small change/],
  [binaryXpfc, { task: { type: 'diagram' } }, /double precision/],
  [binaryXpfc, { barostat: { cell: 'anisotropic' }, solver: { shells: 2 } }, /shape/],
])('what needs double precision stays on the CPU (%#)', async (model, parameters, reason) =>
  expect((await planOf(model, parameters)).gpu.obstacle).toMatch(reason),
);

test('a binary alloy uses the GPU only when asked to', async () => {
  const plan = await planOf(binaryXpfc, { channel: { columns: 1024, rows: 256 }, solver: { shells: 2 } });
  const open = async () => ({ info: { api: 'WebGPU', name: 'Mock', software: false } });
  expect(await openBackend(binaryXpfc, plan, 'auto', open)).toEqual({});
  expect((await openBackend(binaryXpfc, plan, 'gpu', open)).notice).toMatch(/preview.*single precision/);
});

const start = { type: 'nucleus', radius: 1.5, composition: [0.05, 0.2] };
// The filter is wide enough for so small a box to have a solute field, on a coarser grid.
const task = { type: 'growth', points: [48, 36], start, filter: [2, 3], endTime: 15, step: 0.5, records: 2 };
const growth = (changes) => ({ ...task, fieldFrames: 1, ...changes });
const unequal = [{ ...componentOf('X', 6.1, 0.2), mobility: 3, kappa: 0.3 }, ...CU_MG_AL];

const CHANNEL = {
  ...DILUTE,
  alloy: { ...DILUTE.alloy, mobilityB: 3, enthalpy: 1 },
  channel: { columns: 64, rows: 8, spacing: 0.125, atomsAcross: 1, liquidEnds: 0.1 },
  barostat: { mobility: 0.005 },
  solver: { shells: 2 },
  task: {
    type: 'dynamics',
    stages: [
      { duration: 3, longWaves: true },
      { duration: 12, pressure: 0.06, temperature: 0.105 },
    ],
  },
  output: { rows: 1 },
};

describe.skipIf(!selectSoftwareGpu())('on WebGPU', () => {
  let gpu;
  beforeAll(async () => void (gpu = await openNodeGpu()));
  afterAll(() => gpu?.close());

  /** Expects the fields within 10⁻⁵ of double precision, and gives both runs. */
  async function compare(model, parameters, fields) {
    const exact = await simulate(model, parameters, { fields });
    const single = await simulate(model, parameters, { fields, gpu });
    const largest = (values) => values.reduce((peak, value) => Math.max(peak, Math.abs(value)), 0);
    for (const field of fields) {
      const error = largest(exact.fields[field].map((value, index) => value - single.fields[field][index]));
      expect(error / largest(exact.fields[field]), field).toBeLessThan(1e-5);
      expect(error, `${field} came from the device`).toBeGreaterThan(0);
    }
    expect(single.warnings).toEqual(exact.warnings);
    return [exact.scalars, single.scalars];
  }

  test.each([
    ['H2', { task: growth({}) }],
    ['H3 with the exact variation', { alloy: { interpolation: 'H3' }, task: growth({ variation: 'exact' }) }],
    [
      'four unequal components at their floor',
      {
        alloy: { interpolation: 'H0', components: unequal },
        state: { composition: [0, 0.1, 0.1] },
        task: growth({ start: { ...start, composition: [0.2, 0.05, 0.05] }, endTime: 5 }),
      },
    ],
    [
      'H1 in 3D',
      {
        alloy: { ...FCC_ALLOY, interpolation: 'H1' },
        task: growth({
          points: [16, 16],
          depth: 16,
          start: { ...start, radius: 0.6 },
          filtered: false,
          endTime: 2,
        }),
      },
    ],
  ])('ternary growth, %s', async (_, parameters) => {
    const [exact, single] = await compare(ternaryPfc, parameters, ['density', 'c1', 'c3']);
    for (const name of ['free_energy', 'mass_c1', 'mass_c3'])
      expect(single[name]).toBeCloseTo(exact[name], 6);
  });

  test('a binary channel follows its barostat and keeps its atoms', async () => {
    const [exact, single] = await compare(binaryXpfc, CHANNEL, ['density', 'composition']);
    expect(Math.abs(exact.volume - 1)).toBeGreaterThan(1e-3);
    for (const name of ['volume', 'pressure', 'atoms_a', 'atoms_b'])
      expect(single[name] / exact[name], name).toBeCloseTo(1, 5);
  });

  test('when the device fails within a row, the CPU takes that row again', async () => {
    let jobs = 0;
    const failing = {
      ...gpu,
      run: (job) => (++jobs > 3 ? Promise.reject(new GpuError('lost')) : gpu.run(job)),
    };
    const rows = [];
    const append = (name, row) => name === 'history' && rows.push(row);
    const context = { threads: 1, gpu: failing, append, warn() {}, async pausePoint() {} };
    const solver = await (await planOf(binaryXpfc, CHANNEL)).start(context);
    await expect(solver.step()).rejects.toThrow(GpuError);
    context.gpu = undefined;
    await solver.step();
    await solver.dispose();
    const exact = await simulate(binaryXpfc, CHANNEL);
    expect(rows.map(([, pressure]) => pressure)).toEqual(exact.column('history', 'pressure').slice(0, 2));
  });
});
