import fs from 'node:fs';
import path from 'node:path';
import { readStudyResults } from '../engine/studies/study-folder';
import type { Benchmark } from './benchmark';
import { slipline } from './measure';

const CURVE = 'tensile/T_020_A_1_001_022_03.csv';

export const calibration: Benchmark = {
  id: 'calibration',
  title: 'Four hardening constants fitted to a tensile test of AA6061, with 64 grains on 32³ voxels',
  async *run(folder) {
    const data = process.env.SLIPLINE_TEST_DATA;
    if (!data) return yield { label: 'Not run', value: NaN, note: `SLIPLINE_TEST_DATA must hold ${CURVE}` };
    const study = JSON.parse(slipline(folder, 'new', 'polycrystal-fft', '--study', 'calibration').stdout) as {
      design: { curves: object[] };
    };
    study.design.curves = [{ file: path.resolve(data, CURVE) }];
    fs.writeFileSync(path.join(folder, 'study.json'), JSON.stringify(study));
    const { wallSeconds, cpuSeconds } = slipline(
      folder,
      'study',
      'study.json',
      '--out',
      'fit',
      '--threads',
      '2',
    );
    const { tables, members } = readStudyResults(path.join(folder, 'fit'));
    const [, grid, misfit] = tables.find(({ name }) => name === 'history')?.rows.at(-1) ?? [];
    yield {
      label: 'RMS misfit from yield to peak',
      value: Number(misfit),
      unit: '%',
      atMost: 2,
      note: `on ${grid}`,
    };
    yield {
      label: 'Wall time on two cores',
      value: wallSeconds,
      unit: 's',
      atMost: 120,
      note: `${members.completed} members`,
    };
    yield { label: 'CPU time', value: cpuSeconds, unit: 's' };
  },
};
