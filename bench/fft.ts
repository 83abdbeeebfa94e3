import { ThreadPool } from '../engine/compute/thread-pool';
import type { Vector3 } from '../engine/declaration/outputs';
import { formatNumber } from '../engine/format';
import { RealFft } from '../engine/numerics/fft/real-fft';
import { seededRandom } from '../engine/numerics/random';
import type { Benchmark } from './benchmark';
import { fftwPairSeconds } from './fftw';
import { bestTime } from './measure';

const TARGETS: [Vector3, number][] = [
  [[64, 64, 64], 1.7],
  [[128, 128, 128], 1.7],
  [[1024, 1024, 1], 1.7],
  [[117, 100, 1], 3],
  [[167, 137, 1], 3],
  [[61, 61, 61], 3],
];

export const fft: Benchmark = {
  id: 'fft',
  title: 'A real transform and its inverse on one thread, against FFTW',
  async *run(folder) {
    for (const [size, atMost] of TARGETS) {
      const transform = new RealFft(new ThreadPool(1).createHeap('fft'), size);
      const [field, spectrum] = [transform.allocate(), transform.allocate()];
      field.set(field.map(seededRandom(1)));
      const ours = bestTime(() => {
        transform.forward(field, spectrum);
        transform.inverse(spectrum);
      });
      const theirs = fftwPairSeconds(folder, size);
      const note = `${formatNumber(1000 * ours, 3)} ms against ${formatNumber(1000 * theirs, 3)} ms`;
      yield { label: size.join(' × '), value: ours / theirs, unit: '× FFTW', atMost, note };
    }
  },
};
