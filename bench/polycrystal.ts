/** Twenty aluminium grains pulled to 1% in 40 steps: DAMASK's own example. */
import fs from 'node:fs';
import path from 'node:path';
import { formatNumber } from '../engine/format';
import { readRows } from '../engine/run/results';
import { hasTestData, testData } from '../engine/testing/test-data';
import type { Benchmark, Figure } from './benchmark';
import { foreignCpuSeconds, slipline, type Usage } from './measure';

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
function generatedCase(cells: number): object {
  const crystal = {
    kind: 'crystal',
    elasticity: { symmetry: 'cubic', c11: 106_750, c12: 60_410, c44: 28_340 },
    plasticity: { law: 'phenopowerlaw', interaction: { type: 'planes', other: 1.4 } },
  };
  const parameters = {
    geometry: { source: 'voronoi', size: [cells, cells, cells], grains: 20 },
    phases: [crystal],
    loading: { segments: [{ type: 'mixed' }] },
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
  const executable = hasTestData && process.env.SLIPLINE_DAMASK;
  const [grid, material, load] = damaskFiles(cells);
  const theirs = executable
    ? foreignCpuSeconds(folder, executable, '--geom', grid, '--material', material, '--load', load)
    : RECORDED_DAMASK_SECONDS[cells];
  const origin = executable
    ? 'measured now'
    : 'recorded on another machine; set SLIPLINE_DAMASK to measure it here';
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

export const polycrystal: Benchmark = {
  id: 'polycrystal',
  title: 'Twenty aluminium grains to 1% strain, through the command line',
  async *run(folder) {
    const small = runCase(folder, 32, 1);
    yield* againstDamask(folder, 32, small);
    const large = runCase(folder, 64, 1);
    const added = (large.peakBytes - small.peakBytes) / (64 ** 3 - 32 ** 3);
    yield { label: 'Peak memory per added voxel, 32³ to 64³', value: added, unit: 'B', atMost: 600 };
    const speedUp = large.wallSeconds / runCase(folder, 64, 2).wallSeconds;
    yield { label: 'Two threads against one, 64³', value: speedUp, unit: '×', atLeast: 1.7 };
  },
};
