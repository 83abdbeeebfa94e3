/** Whole runs on the GPU against the CPU. A software rasteriser says nothing of speed, so it is never timed. */
import { openNodeGpu } from '../engine/compute/gpu/node-gpu';
import { describeDevice, GpuError, type Gpu } from '../engine/compute/gpu/program';
import { defaultThreadCount } from '../engine/compute/machine';
import type { Model } from '../engine/declaration/model';
import { formatNumber } from '../engine/format';
import { apfc } from '../engine/models/phase-field-crystal/apfc/model';
import { pfc } from '../engine/models/phase-field-crystal/pfc/model';
import { polycrystalFft } from '../engine/models/polycrystal/polycrystal-fft/model';
import { simulate } from '../engine/run/simulate';
import type { Benchmark } from './benchmark';

const THOUSAND_STEPS = { time: { end: 500, step: 0.5 }, output: { records: 1, fieldFrames: 1 } };

const CASES: [label: string, model: Model, parameters: object][] = [
  [
    'pfc, 1024², 1000 steps',
    pfc,
    { geometry: { start: 'noise', box: [800, 800] }, solver: { points: [1024, 1024, 1] }, ...THOUSAND_STEPS },
  ],
  [
    'pfc, 128³, 1000 steps',
    pfc,
    {
      geometry: { start: 'noise', box: [100, 100], depth: 100 },
      material: { lattice: 'bcc' },
      solver: { points: [128, 128, 128] },
      ...THOUSAND_STEPS,
    },
  ],
  [
    'apfc, 512², 1000 steps',
    apfc,
    { geometry: { start: 'layers', side: 1200 }, solver: { points: [512, 512, 1] }, ...THOUSAND_STEPS },
  ],
  [
    'effective stiffness, 64³',
    polycrystalFft,
    {
      geometry: { source: 'voronoi', size: [64, 64, 64] },
      loading: { segments: [{ type: 'ramp', strain: 0.001, steps: 1 }] },
      solver: { behaviour: 'elastic' },
      output: { effectiveStiffness: true },
    },
  ],
];

async function seconds(model: Model, parameters: object, device?: Gpu): Promise<number> {
  const start = performance.now();
  await simulate(model, parameters, { threads: defaultThreadCount(), gpu: device });
  return (performance.now() - start) / 1000;
}

/** The device, or why there is none to time. */
async function hardware(): Promise<Gpu | string> {
  try {
    const device = await openNodeGpu();
    if (!device.info.software) return device;
    device.close();
    return `there is only ${describeDevice(device.info)}`;
  } catch (error) {
    if (error instanceof GpuError) return error.message;
    throw error;
  }
}

export const gpu: Benchmark = {
  id: 'gpu',
  title: 'Whole runs on the GPU, with compilation, against all cores',
  async *run() {
    for (const [label, model, parameters] of CASES) {
      const device = await hardware();
      if (typeof device === 'string')
        return yield { label: 'Hardware GPUs found', value: 0, note: `Nothing was timed: ${device}.` };
      const onGpu = await seconds(model, parameters, device).finally(() => device.close());
      const onCpu = await seconds(model, parameters);
      const note = `${formatNumber(onGpu, 3)} s on ${describeDevice(device.info)}`;
      yield { label: `${label}: CPU time over GPU time`, value: onCpu / onGpu, unit: '×', note };
    }
  },
};
