/** A large `.ang` map through `slipline inspect`: parsing, finding the grid and reconstructing the grains. */
import fs from 'node:fs';
import path from 'node:path';
import { seededRandom } from '../engine/numerics/random';
import { withFile, writeAll } from '../engine/project/atomic';
import type { Benchmark, Figure } from './benchmark';
import { fittedExponent, slipline } from './measure';

const COLUMNS = 2500;
const GRAIN_WIDTH = 50;

/** Ten columns as EDAX prints them, with square grains and a little noise on each point. */
function writeMap(file: string, rows: number): void {
  const random = seededRandom(1);
  const header = [
    'MaterialName Nickel',
    'Symmetry 43',
    'GRID: SqrGrid',
    'XSTEP: 0.1',
    'YSTEP: 0.1',
    `NCOLS_ODD: ${COLUMNS}`,
    `NROWS: ${rows}`,
  ];
  const xs = Array.from({ length: COLUMNS }, (_, column) => (0.1 * column).toFixed(5).padStart(12));
  withFile(file, 'w', (descriptor) => {
    writeAll(descriptor, header.map((line) => `# ${line}\r\n`).join(''));
    let angles: string[][] = [];
    for (let row = 0; row < rows; row++) {
      if (row % GRAIN_WIDTH === 0)
        angles = Array.from({ length: COLUMNS / GRAIN_WIDTH }, () => {
          const euler = [6 * random(), 3 * random(), 6 * random()];
          return Array.from({ length: 16 }, () =>
            euler.map((angle) => (angle + 0.01 * random()).toFixed(5).padStart(9)).join(' '),
          );
        });
      const y = (0.1 * row).toFixed(5).padStart(12);
      const lines = xs.map(
        (x, column) =>
          `${angles[Math.floor(column / GRAIN_WIDTH)][Math.floor(16 * random())]} ${x} ${y} 2506.8  0.750  0      1  1.028\r\n`,
      );
      writeAll(descriptor, lines.join(''));
    }
  });
}

async function* run(folder: string): AsyncGenerator<Figure> {
  const file = path.join(folder, 'map.ang');
  const sizes = [500, 1000, 2000];
  const usages = sizes.map((rows) => {
    writeMap(file, rows);
    const usage = slipline(folder, 'inspect', file, '--json');
    const { points } = JSON.parse(usage.stdout) as { points: number };
    if (points !== rows * COLUMNS)
      throw new Error(`${points} points were read instead of ${rows * COLUMNS}.`);
    return usage;
  });
  const { cpuSeconds, wallSeconds, peakBytes } = usages[usages.length - 1];
  const note = `${Math.round(fs.statSync(file).size / 1e6)} MB of text; ${wallSeconds.toFixed(1)} s of wall time`;
  yield { label: '5 million points: CPU time', value: cpuSeconds, unit: 's', atMost: 20, note };
  yield { label: '5 million points: peak memory', value: peakBytes / 1e9, unit: 'GB', atMost: 1 };
  yield {
    label: 'Exponent of CPU time, from 1.25 to 5 million points',
    value: fittedExponent(
      sizes,
      usages.map((usage) => usage.cpuSeconds),
    ),
    atMost: 1.15,
  };
}

export const readers: Benchmark = { id: 'readers', title: 'Reading and inspecting an .ang map', run };
