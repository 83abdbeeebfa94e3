import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { builtFile } from '../../engine/compute/kernel-module';
import { scratch } from '../../engine/testing/scratch';

test('a hexagonal map is inspected, run, and handed back in its own frames', () => {
  const at = scratch();
  const slipline = (line) =>
    spawnSync(process.execPath, [builtFile('cli.js'), ...line.split(' ')], { cwd: at(), encoding: 'utf8' });
  const header =
    'Channel Text File\nPhases\t1\n3.2;3.2;5.2\t90;90;120\tMagnesium\t9\t194\nPhase\tX\tY\tEuler1\tEuler2\tEuler3\n';
  const rows = [0, 1, 2, 3].map((k) => `1\t${(k % 2) / 2}\t${(k >> 1) / 2}\t${k < 2 ? 20 : 80}\t40\t15\n`);
  fs.writeFileSync(at('map.ctf'), header + rows.join(''));
  expect(JSON.parse(slipline('inspect map.ctf --json').stdout)).toEqual({
    format: 'ctf',
    grid: [2, 2, 1],
    spacingMicrons: [0.5, 0.5, 0.5],
    points: 4,
    phases: [{ name: 'Magnesium' }],
    indexedFraction: 1,
    grains: 2,
    warnings: [],
  });

  fs.writeFileSync(at('case.json'), slipline('new polycrystal-fft --microstructure map.ctf').stdout);
  expect(slipline('run case.json --out run --threads 1 --set loading.segments.0.steps=5').status).toBe(0);
  const firstAngles = (input) => {
    expect(slipline(`convert ${input} out.ctf`).stdout).toBe('out.ctf\n');
    const text = fs.readFileSync(at('out.ctf'), 'utf8');
    expect(text).toMatch('Magnesium\t9\t194');
    return text.split('BS\r\n')[1].split('\t').slice(5, 8).map(Number);
  };
  expect(firstAngles('run/fields/frame-0000.vti')).toEqual([20, 40, 15]);
  const turned = Math.hypot(...firstAngles('run').map((angle, k) => angle - [20, 40, 15][k]));
  expect(turned > 0.01 && turned < 3).toBe(true);
  expect(slipline('convert map.ctf out.xyz')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Slipline writes'),
  });
});
