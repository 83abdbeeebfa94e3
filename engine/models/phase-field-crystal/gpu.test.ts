import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { openNodeGpu } from '../../compute/gpu/node-gpu';
import { GpuError } from '../../compute/gpu/program';
import { startRun } from '../../run/runner';
import { simulate } from '../../run/simulate';
import { selectSoftwareGpu } from '../../testing/software-gpu';
import { apfc } from './apfc/model';
import { pfc } from './pfc/model';
import { SQUARE } from './pfc/presets';

const root = fs.mkdtempSync(path.join(os.tmpdir(), 'slipline-gpu-'));
afterAll(() => fs.rmSync(root, { recursive: true, force: true }));

const steps = (count, step) => ({
  time: { end: count * step, step },
  output: { records: 4, fieldFrames: 1 },
});
const nucleus = (side, radius) => ({
  start: 'nuclei',
  box: [side, side],
  depth: side,
  nuclei: [{ centre: [side / 2, side / 2], radius, angle: 8 }],
});
const SMALL = { geometry: nucleus(30, 9), ...steps(40, 0.5) };

let runs = 0;
function run(request, open, parameters = SMALL, listener = undefined) {
  const folder = path.join(root, String(runs++));
  return startRun(
    [pfc],
    { case: { formatVersion: 1, model: 'pfc', parameters }, folder, threads: 1, ...request },
    listener,
    open,
  );
}

describe('without a device', () => {
  const missing = () => Promise.reject(new GpuError('no device was found'));
  const convolution = { ...SMALL, solver: { step: { method: 'convolution' } } };

  test('a run falls back to the CPU, and says why', async () => {
    const summary = await run({ backend: 'gpu' }, missing).finished;
    expect(summary).toMatchObject({ status: 'completed', backend: 'cpu' });
    expect(summary.warnings).toEqual([expect.stringContaining('cannot use the GPU: no device was found')]);
  });

  test('a set-up that the GPU cannot run is refused, or left to the CPU if the GPU is only preferred', async () => {
    await expect(run({ backend: 'gpu' }, missing, convolution).finished).rejects.toThrow(
      'only the Fourier step',
    );
    const { warnings } = await run({ backend: 'prefer-gpu' }, missing, convolution).finished;
    expect(warnings).toEqual([expect.stringContaining('only the Fourier step')]);
  });

  test.each([
    [true, 'cpu'],
    [false, 'gpu'],
  ])('where software is %s, auto starts a large grid on the %s', async (software, backend) => {
    const info = { api: 'WebGPU', name: 'Mock', software };
    const open = async () => ({ info, run: missing, close() {} });
    const events = [];
    const large = { geometry: { start: 'wave' }, solver: { points: [512, 512, 1] }, ...steps(1, 0.5) };
    await run({}, open, large, (event) => events.push(event)).finished;
    expect(events[0]).toMatchObject({ type: 'started', backend });
  });

  test.each([pfc, apfc])('the GPU takes every preset of $id but those that convolve', async (model) => {
    for (const { name, parameters } of model.presets) {
      const { gpu } = await model.plan(model.schema.parse(parameters));
      expect(Boolean(gpu.obstacle), name).toBe(parameters.solver?.step?.method === 'convolution');
    }
  });
});

describe.skipIf(!selectSoftwareGpu())('on WebGPU', () => {
  let gpu;
  beforeAll(async () => void (gpu = await openNodeGpu()));
  afterAll(() => gpu?.close());

  const bcc = { material: { lattice: 'bcc' } };
  test.each([
    ['triangular density', pfc, 'density', { geometry: nucleus(30, 9), ...steps(200, 0.5) }],
    ['square density', pfc, 'density', { geometry: nucleus(25, 8), material: SQUARE, ...steps(40, 0.1) }],
    [
      'BCC density',
      pfc,
      'density',
      { geometry: nucleus(18, 7), ...bcc, solver: { points: [16, 18, 15] }, ...steps(20, 0.5) },
    ],
    [
      'triangular amplitudes',
      apfc,
      'order',
      { geometry: nucleus(60, 16), solver: { spacing: 3, momentum: 0.8 }, ...steps(60, 1) },
    ],
    [
      'BCC amplitudes',
      apfc,
      'order',
      { geometry: nucleus(32, 11), ...bcc, solver: { points: [8, 10, 8] }, ...steps(20, 1) },
    ],
  ])('%s: within 1e-5 of double precision', async (_, model, field, parameters) => {
    let reads = 0;
    const counting = { ...gpu, run: (job) => ((reads += job.read ? 1 : 0), gpu.run(job)) };
    const exact = await simulate(model, parameters, { fields: [field] });
    const single = await simulate(model, parameters, { fields: [field], gpu: counting });
    const largest = (values) => values.reduce((peak, value) => Math.max(peak, Math.abs(value)), 0);
    const errors = exact.fields[field].map((value, index) => value - single.fields[field][index]);
    expect(largest(errors) / largest(exact.fields[field])).toBeLessThan(1e-5);
    expect(Math.abs(single.scalars.free_energy / exact.scalars.free_energy - 1)).toBeLessThan(1e-5);
    expect(single.warnings).toEqual(exact.warnings);
    expect(reads).toBe(single.column('history', 'time').length - 1);
  });

  test('a run states its precision, and resumes to the same bits', async () => {
    const shared = async () => ({ ...gpu, close() {} });
    const whole = await run({ backend: 'gpu' }, shared).finished;
    expect(whole).toMatchObject({ backend: 'gpu', warnings: [expect.stringContaining('single precision')] });
    const request = { backend: 'gpu', folder: path.join(root, 'resumed'), resume: true };
    let reads = 0;
    const stopping = (job) => (reads > 1 && first.stop(), (reads += job.read ? 1 : 0), gpu.run(job));
    const first = run(request, async () => ({ ...gpu, run: stopping, close() {} }));
    expect((await first.finished).status).toBe('stopped');
    expect((await run(request, shared).finished).scalars).toEqual(whole.scalars);
  });

  test('when the device dies, the CPU goes on from the last good state', async () => {
    const doomed = await openNodeGpu();
    let reads = 0;
    const dying = (job) => (job.read && ++reads === 3 && doomed.close(), doomed.run(job));
    const summary = await run({ backend: 'gpu' }, async () => ({ ...doomed, run: dying })).finished;
    const exact = await run({ backend: 'cpu' }).finished;
    expect(summary).toMatchObject({ status: 'completed', backend: 'cpu', step: 40 });
    expect(summary.warnings[1]).toMatch(/The GPU failed: .* from step 20 on the CPU/);
    expect(summary.scalars.free_energy.value / exact.scalars.free_energy.value).toBeCloseTo(1, 6);
  });
});
