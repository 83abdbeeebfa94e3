/** Twenty aluminium grains pulled to 1% in 40 steps: DAMASK's own example. */
import fs from 'node:fs';
import path from 'node:path';
import { formatNumber } from '../engine/format';
import { MODELS } from '../engine/models/registry';
import { findModel, type Case } from '../engine/project/case';
import { readRows, readSummary } from '../engine/run/results';
import { simulate } from '../engine/run/simulate';
import { hasTestData, testData } from '../engine/testing/test-data';
import type { Benchmark, Figure } from './benchmark';
import { cpuSeconds, foreignCpuSeconds, parallelCeiling, slipline, type Usage } from './measure';

/** DAMASK 3.0.2 on one core of a 2.6 GHz Xeon. The figure at 64³ is scaled from its first ten steps. */
const RECORDED_DAMASK_SECONDS: Record<number, number> = { 32: 126.8, 64: 1070 };

const REFERENCE = 'reference/polycrystal-20grains';

function damaskFiles(cells: number): string[] {
  const names = [
    `damask/20grains${cells}x${cells}x${cells}.vti`,
    'damask/material.yaml',
    `${REFERENCE}/load.yaml`,
  ];
  return names.map((name) => testData(name));
}

/** The same law and load on generated grains, for when DAMASK's files are not at hand. */
function generatedCase(cells: number, segment: object = {}): Case {
  const crystal = {
    kind: 'crystal',
    elasticity: { symmetry: 'cubic', c11: 106_750, c12: 60_410, c44: 28_340 },
    plasticity: { law: 'phenopowerlaw', interaction: { type: 'planes', other: 1.4 } },
  };
  const parameters = {
    geometry: { source: 'voronoi', size: [cells, cells, cells], grains: 20 },
    phases: [crystal],
    loading: { segments: [{ type: 'mixed', ...segment }] },
    solver: { cellStretch: false },
    output: { fieldFrames: 1 },
  };
  return { formatVersion: 1, model: 'polycrystal-fft', parameters };
}

function runCase(folder: string, cells: number, threads: number, ...settings: string[]): Usage {
  let text = JSON.stringify(generatedCase(cells));
  if (hasTestData && cells <= 64) {
    const [grid, material, load] = damaskFiles(cells);
    text = slipline(
      folder,
      'new',
      'polycrystal-fft',
      '--microstructure',
      grid,
      '--material',
      material,
      '--load',
      load,
    ).stdout;
  }
  fs.writeFileSync(path.join(folder, 'case.json'), text);
  const overrides = settings.flatMap((setting) => ['--set', setting]);
  return slipline(folder, 'run', 'case.json', '--out', 'run', '--threads', String(threads), ...overrides);
}

function* againstDamask(folder: string, cells: number, ours: Usage): Generator<Figure> {
  // DAMASK takes twenty minutes at 64³.
  const timed = hasTestData && (cells === 32 || process.argv.includes('--all'));
  const executable = timed && process.env.SLIPLINE_DAMASK;
  const [grid, material, load] = damaskFiles(cells);
  const theirs = executable
    ? foreignCpuSeconds(folder, executable, '--geom', grid, '--material', material, '--load', load)
    : RECORDED_DAMASK_SECONDS[cells];
  const origin = executable
    ? 'measured now'
    : 'recorded on another machine; see docs/performance.md to measure it here';
  const grains = hasTestData ? '' : '; generated grains, as SLIPLINE_TEST_DATA is not set';
  const note = `${formatNumber(ours.cpuSeconds, 3)} s against ${formatNumber(theirs, 4)} s, ${origin}${grains}`;
  yield {
    label: `DAMASK's CPU time over ours, ${cells}³`,
    value: theirs / ours.cpuSeconds,
    unit: '×',
    atLeast: 25,
    note,
  };
  if (!hasTestData) return;

  const rows = fs
    .readFileSync(testData(REFERENCE, `fcc_damask_${cells}.csv`), 'utf8')
    .trim()
    .split('\n')
    .slice(1);
  const curve = readRows(path.join(folder, 'run'), 'stress-strain');
  const errors = rows.map((row, step) => Math.abs(curve[step][7] / Number(row.split(',')[5]) - 1));
  yield {
    label: "Largest departure from DAMASK's curve",
    value: 100 * Math.max(...errors),
    unit: '%',
    atMost: 1,
  };
}

/** A shared machine's pace drifts, so the two kinds of run take turns, and the best of three of each counts. */
async function* onTwoThreads(folder: string, first: Usage): AsyncGenerator<Figure> {
  const seconds = (threads: number): number => runCase(folder, 64, threads).wallSeconds;
  let [one, two] = [first.wallSeconds, seconds(2)];
  for (let round = 1; round < 3; round++) [one, two] = [Math.min(one, seconds(1)), Math.min(two, seconds(2))];
  const note = `${formatNumber(two, 3)} s against ${formatNumber(one, 3)} s`;
  yield { label: 'Two threads against one, 64³', value: one / two, unit: '×', atLeast: 1.7, note };
  yield {
    label: 'What this machine allows: two separate runs at once',
    value: await parallelCeiling(folder, one, 'case.json'),
    unit: '×',
  };
}

export const polycrystal: Benchmark = {
  id: 'polycrystal',
  title: 'Twenty aluminium grains to 1% strain, through the command line',
  async *run(folder) {
    const small = runCase(folder, 32, 1);
    yield* againstDamask(folder, 32, small);
    const large = runCase(folder, 64, 1);
    const added = (large.peakBytes - small.peakBytes) / (64 ** 3 - 32 ** 3);
    yield { label: 'Peak memory per added voxel, 32³ to 64³', value: added, unit: 'B', atMost: 600 };
    yield* againstDamask(folder, 64, large);
    yield* onTwoThreads(folder, large);
  },
};

/** To 0.1% strain. */
const PAST_YIELD = { duration: 1, steps: 2 };

/** CPU time for each voxel, from the first iteration to the last. */
async function iterationSeconds(cells: number): Promise<number> {
  const times: number[] = [];
  await simulate(findModel(MODELS, 'polycrystal-fft'), generatedCase(cells, PAST_YIELD).parameters, {
    onRow: (series) => series === 'residual' && times.push(cpuSeconds()),
  });
  return (times[times.length - 1] - times[0]) / (times.length - 1) / cells ** 3;
}

export const largePolycrystal: Benchmark = {
  id: 'large-polycrystal',
  title: 'Twenty aluminium grains past yield, on grids of up to 256³',
  long: true,
  async *run(folder) {
    // The first run warms the compiler up.
    await iterationSeconds(32);
    const [small, large] = [await iterationSeconds(32), await iterationSeconds(128)];
    const note = `${formatNumber(1e9 * large, 3)} ns against ${formatNumber(1e9 * small, 3)} ns`;
    yield {
      label: 'Time per voxel and iteration, 128³ over 32³',
      value: large / small,
      unit: '×',
      atMost: 1.5,
      note,
    };

    fs.writeFileSync(path.join(folder, 'case.json'), JSON.stringify(generatedCase(256, PAST_YIELD)));
    const usage = slipline(folder, 'run', 'case.json', '--out', 'run');
    const { equivalent_plastic_strain: plastic, iterations } = readSummary(path.join(folder, 'run')).scalars;
    yield {
      label: 'Peak memory at 256³',
      value: usage.peakBytes / 2 ** 30,
      unit: 'GiB',
      atMost: 16,
      note: `${iterations.value} iterations in ${formatNumber(usage.cpuSeconds, 3)} s of CPU time, to a plastic strain of ${formatNumber(plastic.value, 3)}`,
    };
  },
};
