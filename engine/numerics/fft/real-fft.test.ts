import { afterAll, expect, test } from 'vitest';
import { ThreadPool } from '../../compute/thread-pool';
import { seededRandom } from '../random';
import { RealFft } from './real-fft';

const pools = [new ThreadPool(1), new ThreadPool(3)];
const heaps = pools.map((pool) => pool.createHeap('fft'));
afterAll(() => Promise.all(pools.map((pool) => pool.dispose())));

function randomFields(fft, count) {
  const random = seededRandom(7);
  const voxels = fft.size[0] * fft.size[1] * fft.size[2];
  const fields = fft.allocate(count);
  for (let index = 0; index < count * voxels; index++) fields[fft.indexOf(index)] = random() - 0.5;
  return { fields, voxels };
}

function directSum(fft, field, [m, n, p]) {
  const [nx, ny, nz] = fft.size;
  const sum = [0, 0];
  for (let voxel = 0; voxel < nx * ny * nz; voxel++) {
    const turns =
      (m * (voxel % nx)) / nx +
      (n * (Math.floor(voxel / nx) % ny)) / ny +
      (p * Math.floor(voxel / nx / ny)) / nz;
    sum[0] += field[fft.indexOf(voxel)] * Math.cos(2 * Math.PI * turns);
    sum[1] -= field[fft.indexOf(voxel)] * Math.sin(2 * Math.PI * turns);
  }
  return sum;
}

const lengths = [...Array.from({ length: 34 }, (_, i) => i + 1), 49, 64, 117, 137, 167, 256, 1009];
const sizes = [
  ...lengths.flatMap((n) => [
    [n, 3, 1],
    [2, n, 1],
    [1, 1, n],
  ]),
  [117, 100, 1],
  [167, 137, 1],
  [13, 8, 10],
  [16, 16, 16],
  [7, 9, 11],
];

test('every size matches the direct sum and inverts', () => {
  for (const size of sizes) {
    const fft = new RealFft(heaps[0], size);
    const { fields, voxels } = randomFields(fft, 2);
    const spectra = fft.allocate(2);
    fft.forward(fields, spectra);
    const random = seededRandom(3);
    for (let probe = 0; probe < 8; probe++) {
      const mode = size.map((n, axis) => Math.floor(random() * (axis === 0 ? Math.floor(n / 2) + 1 : n)));
      const [re, im] = directSum(fft, fields.subarray(fft.fieldLength), mode);
      const at = fft.fieldLength + fft.spectralIndexOf(...mode);
      expect(Math.hypot(spectra[at] - re, spectra[at + 2] - im), `${size} at ${mode}`).toBeLessThan(1e-10);
    }
    fft.inverse(spectra);
    let error = 0;
    for (let index = 0; index < 2 * voxels; index++)
      error = Math.max(error, Math.abs(spectra[fft.indexOf(index)] / voxels - fields[fft.indexOf(index)]));
    expect(error, `${size}`).toBeLessThan(1e-13);
  }
});

test('the result does not depend on the thread count', async () => {
  await new Promise((resolve) => setTimeout(resolve, 300)); // Lets the workers start, so that they take part.
  const [one, three] = heaps.map((heap) => {
    const fft = new RealFft(heap, [60, 67, 40]);
    const { fields } = randomFields(fft, 3);
    fft.forward(fields);
    return Buffer.from(fields.buffer, fields.byteOffset, fields.byteLength);
  });
  expect(one.equals(three)).toBe(true);
});
