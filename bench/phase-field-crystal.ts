import type { Vector3 } from '../engine/declaration/outputs';
import { formatNumber } from '../engine/format';
import { filmOf, stepSpeedUp } from '../engine/models/phase-field-crystal/adaptive-amplitude/checks';
import { twelveGrains } from '../engine/models/phase-field-crystal/adaptive-amplitude/presets';
import { nodeSpeedUp } from '../engine/models/phase-field-crystal/adaptive-amplitude/solver';
import { costExponent } from '../engine/models/phase-field-crystal/apfc/checks';
import {
  dendriteGrids,
  LONG_BICRYSTAL,
  speedUp,
} from '../engine/models/phase-field-crystal/hybrid-pfc/checks';
import { presets } from '../engine/models/phase-field-crystal/hybrid-pfc/presets';
import { densityEvolution } from '../engine/models/phase-field-crystal/pfc/checks';
import { secondsPerStep } from '../engine/models/phase-field-crystal/timing';
import type { Benchmark } from './benchmark';
import { fftwPairSeconds } from './fftw';
import { cpuTime } from './measure';

export const pfc: Benchmark = {
  id: 'pfc',
  title: 'A phase-field crystal step on one thread, against FFTW for its two transforms',
  async *run(folder) {
    // prettier-ignore
    for (const points of [[1024, 1024, 1], [128, 128, 128]] as Vector3[]) {
      const evolution = densityEvolution({
        geometry: { start: 'crystal', box: [0.8 * points[0], 0.8 * points[1]], depth: 0.8 * points[2] + 1 },
        material: { lattice: points[2] > 1 ? 'bcc' : 'triangular' },
        solver: { points },
      });
      const ours = await secondsPerStep(evolution, 3);
      const theirs = fftwPairSeconds(folder, points);
      const note = `${formatNumber(1000 * ours, 3)} ms against ${formatNumber(1000 * theirs, 3)} ms`;
      yield { label: points.join(' × '), value: ours / theirs, unit: '× FFTW', atMost: 2.5, note };
    }
    yield {
      label: 'apfc: exponent of time against points, 256² to 1024²',
      value: await costExponent(),
      atMost: 1.3,
    };
  },
};

export const hybridPfc: Benchmark = {
  id: 'hybrid-pfc',
  title: 'CPU time of a step of PFC on the whole box, over that of the hybrid',
  async *run() {
    const paper = presets.find(({ name }) => name === 'paper-tilt-boundary')?.parameters ?? {};
    const cases = [
      { label: 'Long bicrystal, one-way', input: LONG_BICRYSTAL, atLeast: 1.5, paper: '' },
      { label: "The paper's bicrystal, one-way", input: paper, paper: '; paper 1.9' },
      {
        label: "The paper's bicrystal, two-way",
        input: { ...paper, solver: { ...paper.solver, coupling: 'two-way' as const } },
        paper: '',
      },
      { label: 'Dendrite, amplitudes alone', input: dendriteGrids(), atLeast: 5, paper: '; paper about 10' },
    ];
    for (const { label, input, atLeast, paper: theirs } of cases) {
      const { ratio, share } = await speedUp(input);
      yield {
        label,
        value: ratio,
        unit: '×',
        atLeast,
        note: `windows and buffers ${Math.round(100 * share)}% of the box${theirs}`,
      };
    }
  },
};

export const adaptiveAmplitude: Benchmark = {
  id: 'adaptive-amplitude',
  title: 'CPU time of the uniform Cartesian solver, over that of the adaptive hybrid',
  long: true,
  async *run() {
    yield {
      label: 'One grain in 1024π, a step at t = 400',
      value: await stepSpeedUp(),
      unit: '×',
      atLeast: 10,
    };
    const input = { ...twelveGrains(), solver: { levels: 4 } };
    const [adaptive, uniform] = [filmOf(input, 'adaptive-hybrid'), filmOf(input, 'uniform-cartesian')];
    const seconds = await cpuTime(() => adaptive.advance(13_800));
    // Every uniform step costs the same, so a twentieth of the run stands for it.
    const reference = 20 * (await cpuTime(() => uniform.advance(690)));
    const note = `${formatNumber(seconds, 3)} s against ${formatNumber(reference, 3)} s`;
    yield { label: 'Twelve grains in 256π, to t = 552', value: reference / seconds, unit: '×', note };
    const stepping = 1 - adaptive.regridSeconds / seconds;
    const counts = `${Math.round(adaptive.meanNodes)} mean nodes, β = ${stepping.toFixed(2)}; paper 8.1, with 104747`;
    yield {
      label: 'The same over explicit PFC, by node count (not a timing)',
      value: nodeSpeedUp(adaptive) * stepping,
      unit: '×',
      note: counts,
    };
  },
};
