/** The gains of the two wavelet methods, and finite elements beside the FFT solver. */
import { compareWithFft } from '../engine/models/polycrystal/cpfe-core/periodic';
import { race } from '../engine/models/polycrystal/cyclic-watmus/checks';
import { bar, cube } from '../engine/models/polycrystal/cyclic-watmus/presets';
import { plastic } from '../engine/models/polycrystal/wavelet-cpfe/checks';
import { formatNumber } from '../engine/format';
import { interpolate, maxNorm } from '../engine/numerics/search';
import type { Benchmark } from './benchmark';

export const femAgainstFft: Benchmark = {
  id: 'fem-against-fft',
  title: 'One periodic polycrystal by finite elements and by FFT',
  async *run() {
    for (const size of [6, 12]) {
      const { finiteElements, fft } = await compareWithFft(size, 4);
      const gaps = fft.grains.map((stress, grain) => finiteElements.grains[grain] / stress - 1);
      yield {
        label: `${size}³: difference of the mean stress`,
        value: 100 * (finiteElements.stress / fft.stress - 1),
        unit: '%',
      };
      yield { label: `${size}³: largest difference of a grain's`, value: 100 * maxNorm(gaps), unit: '%' };
    }
  },
};

export const cycleJumps: Benchmark = {
  id: 'cycle-jumps',
  title: 'Wavelet jumps against cycle-by-cycle integration, in CPU time',
  long: true,
  async *run() {
    const cases = [
      { label: 'Bar, 2000 cycles', input: bar(2000) },
      {
        label: 'The same with uncontrolled jumps of up to 100',
        input: bar(2000, { control: 'none', mostCycles: 100 }),
        paper: 'paper: 29 to 84',
      },
      { label: 'Bar, 100,000 cycles', input: bar(100_000), atLeast: 30 },
      { label: '27 grains, 1000 cycles', input: cube(3, 1, 32, 1000), atLeast: 3, paper: 'paper: 7' },
    ];
    for (const { label, input, atLeast, paper = '' } of cases) {
      const { gain, stressError, jumped } = await race(input);
      const note = `stress error ${formatNumber(100 * stressError, 2)}%, ${Math.round(jumped.scalars.sweeps)} sweeps; ${paper}`;
      yield { label, value: gain, unit: '×', atLeast, note };
    }
  },
};

export const waveletEnrichment: Benchmark = {
  id: 'wavelet-enrichment',
  title: 'Adaptive against uniform enrichment of the plastic bicrystal, at equal error',
  long: true,
  async *run() {
    const { uniform, adaptive } = await plastic();
    const finest = uniform[uniform.length - 1];
    const rising = [...adaptive].reverse();
    for (const name of ['unknowns', 'seconds'] as const) {
      const matched = interpolate(
        rising.map(({ error }) => Math.log(error)),
        rising.map((result) => Math.log(result[name])),
        Math.log(finest.error),
      );
      yield {
        label: `Uniform scale 2 over adaptive: ${name}`,
        value: finest[name] / Math.exp(matched),
        unit: '×',
      };
    }
  },
};
