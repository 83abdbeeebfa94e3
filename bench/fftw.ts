import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import type { Vector3 } from '../engine/declaration/outputs';

/** FFTW's time for one real transform and its inverse, on one thread, measured now. */
export function fftwPairSeconds(folder: string, size: Vector3): number {
  const program = path.join(folder, 'fftw-pair');
  try {
    const source = path.join(__dirname, '../bench/fftw-pair.c');
    if (!fs.existsSync(program))
      execFileSync('cc', ['-O2', source, '-o', program, '-lfftw3'], { stdio: 'pipe' });
  } catch (cause) {
    throw new Error('Timing FFTW needs a C compiler and its headers: apt-get install gcc libfftw3-dev', {
      cause,
    });
  }
  return Number(execFileSync(program, size.map(String), { encoding: 'utf8' }));
}
