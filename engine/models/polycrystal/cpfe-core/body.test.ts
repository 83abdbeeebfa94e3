import { expect, test } from 'vitest';
import { compareWithFft } from './periodic';

test('finite elements and the FFT solver agree on a periodic polycrystal', async () => {
  const { finiteElements, fft } = await compareWithFft(6, 4);
  expect(Math.abs(finiteElements.stress / fft.stress - 1)).toBeLessThan(0.03);
});
