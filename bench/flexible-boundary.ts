import { finalOf } from '../engine/models/atomistic/flexible-boundary/checks';
import { flexibleBoundary } from '../engine/models/atomistic/flexible-boundary/model';
import { METHODS } from '../engine/models/atomistic/flexible-boundary/schema';
import { simulate } from '../engine/run/simulate';
import type { Benchmark } from './benchmark';
import { cpuTime } from './measure';

/** The force evaluations of the paper's Table 1, with 179 atoms, and of its clamped disc. */
const PAPER = { sinc: 2260, 'dynamic-frozen': 1589, 'dynamic-updated': 1520, clamped: 1302 };

export const flexibleBoundaries: Benchmark = {
  id: 'flexible-boundary',
  title: 'Flexible boundaries: force evaluations for the microcrack in 179 atoms',
  async *run() {
    const staged = await simulate(flexibleBoundary, { comparison: { variants: true, clampedRadii: [37.5] } });
    const evaluations = staged.scalars.force_evaluations;
    yield {
      label: 'Atoms × evaluations, clamped over SincDynRelax1',
      value: staged.scalars.clamped_work_ratio,
      unit: '×',
      atLeast: 15,
      note: 'paper: 23.4',
    };
    const [clamped] = staged.column('clamped', 'force_evaluations');
    yield {
      label: 'Evaluations, clamped disc of 5093 atoms',
      value: clamped,
      note: `paper: ${PAPER.clamped}`,
    };
    for (const method of ['sinc', 'dynamic-frozen', 'dynamic-updated'] as const) {
      const value = finalOf(staged, method, 'force_evaluations');
      yield { label: `Evaluations, ${METHODS[method]}`, value, note: `paper: ${PAPER[method]}` };
    }
    yield {
      label: 'Saved by relaxation: Sinc over SincDynRelax1',
      value: finalOf(staged, 'sinc', 'force_evaluations') / evaluations,
      unit: '×',
      note: `paper: ${(PAPER.sinc / PAPER['dynamic-frozen']).toFixed(2)}`,
    };
    const unstaged = await simulate(flexibleBoundary, { solver: { staged: false } });
    yield {
      label: 'Saved by staged tolerances',
      value: unstaged.scalars.force_evaluations / evaluations,
      unit: '×',
      note: 'paper: 2 to 3',
    };

    const flexible = await cpuTime(() => simulate(flexibleBoundary, {}));
    const both = await cpuTime(() => simulate(flexibleBoundary, { comparison: { clampedRadii: [37.5] } }));
    yield { label: 'CPU time of SincDynRelax1, with set-up and spectra', value: flexible, unit: 's' };
    yield { label: 'CPU time, clamped over it', value: (both - flexible) / flexible, unit: '×' };
  },
};
