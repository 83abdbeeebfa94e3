import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { seededRandom } from '../../numerics/random';
import { selectSoftwareGpu } from '../../testing/software-gpu';
import { fft, fftObstacle, fftTables } from './fft';
import { openNodeGpu } from './node-gpu';
import { GpuError, tabulate } from './program';

test('sizes with a large prime factor are refused by name', () => {
  expect(fftObstacle([900, 127, 1024])).toBeUndefined();
  expect(fftObstacle([64, 262, 1])).toContain('262 points along y have the prime factor 131');
  expect(fftObstacle([32768, 2, 1])).toContain('more than the 16384');
});

describe.skipIf(!selectSoftwareGpu())('on WebGPU', () => {
  let gpu;
  beforeAll(async () => void (gpu = await openNodeGpu()));
  afterAll(() => gpu?.close());

  test('SwiftShader is known for what it is', () => {
    expect(gpu.info).toMatchObject({ api: 'WebGPU', software: true });
  });

  test.each([[[32, 18, 1]], [[10, 7, 12]], [[127, 1, 4]], [[1024, 1, 1]]])(
    'the transform of %j is the direct sum to 5e-7',
    async (size) => {
      const [nx, ny, nz] = size;
      const points = nx * ny * nz;
      const shape = { size, components: 2 };
      const random = seededRandom(1);
      const field = tabulate(shape, () => random() - 0.5);
      const write = { ...fftTables(size), field };
      const forward = await gpu.run({ write, passes: fft('field', shape, 'forward'), read: ['field'] });
      const back = await gpu.run({ passes: fft('field', shape, 'inverse'), read: ['field'] });
      const exact = tabulate(shape, (i, j, k, c) => {
        let sum = 0;
        for (let p = 0; p < points; p++) {
          const turns = (i * p) / nx + (j * Math.floor(p / nx)) / ny + (k * Math.floor(p / nx / ny)) / nz;
          const angle = Math.PI * (2 * turns + c / 2);
          sum += field.values[p] * Math.cos(angle) + field.values[points + p] * Math.sin(angle);
        }
        return sum;
      });
      const error = (a, b, factor) =>
        Math.hypot(...b.map((value, i) => factor * a[i] - value)) / Math.hypot(...b);
      expect(error(forward.field, exact.values, 1)).toBeLessThan(5e-7);
      expect(error(back.field, field.values, 1 / points)).toBeLessThan(5e-7);
    },
  );

  test('a field that the device cannot hold is an error, not zeros', async () => {
    const shape = { size: [16384, 16384, 64], components: 1 };
    const passes = [{ output: 'huge', shape, fields: {}, body: 'return x;' }];
    await expect(gpu.run({ passes })).rejects.toThrow(GpuError);
  });
});
