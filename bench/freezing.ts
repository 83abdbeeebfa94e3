import { hydrodynamicFreezing } from '../engine/models/phase-field-crystal/hydrodynamic-freezing/model';
import {
  cdftFreezing,
  shearedCrystal,
} from '../engine/models/phase-field-crystal/hydrodynamic-freezing/presets';
import { simulate } from '../engine/run/simulate';
import type { Benchmark } from './benchmark';
import { cpuTime } from './measure';

/** The second has ten times the cells of the first. */
const SIZES = [80, 256];
const CELL_STEPS = 1e7;

export const freezing: Benchmark = {
  id: 'hydrodynamic-freezing',
  title: 'Freezing with flow: cost per cell and step, and multigrid cycles',
  async *run() {
    const costs: number[] = [];
    for (const cells of SIZES) {
      // A crystal that fills the same share of the box, over the same time, as often as gives the same work.
      const parameters = { ...shearedCrystal(cells, cells / 16, 0.1, 0, 15), output: { rows: 1 } };
      const repeats = Math.round(CELL_STEPS / (150 * cells ** 2));
      const seconds = await cpuTime(async () => {
        for (let repeat = 0; repeat < repeats; repeat++) await simulate(hydrodynamicFreezing, parameters);
      });
      costs.push(seconds / (repeats * 150 * cells ** 2));
      yield {
        label: `Sheared crystal on ${cells}², per cell and step`,
        value: 1e9 * costs[costs.length - 1],
        unit: 'ns',
      };
    }
    yield { label: 'Its growth at ten times the cells', value: costs[1] / costs[0], unit: '×' };

    for (const cells of [64, 128, 256, 512]) {
      const cycles = async (tolerance: number): Promise<number> => {
        const solver = {
          step: 0.1,
          endTime: 0.1,
          tolerance,
          method: { type: 'multigrid' as const, levels: 12 },
        };
        const run = await simulate(hydrodynamicFreezing, { ...cdftFreezing(cells, 0.1), solver });
        return run.column('convergence', 'iterations')[0];
      };
      yield {
        label: `Cycles of the first density-functional step on ${cells}², to a residual of 1e-10`,
        value: await cycles(1e-10),
        atMost: 20,
        // The first residual of noise grows as 1/h.
        note: `${await cycles((1e-10 * cells) / 64)} for the same reduction as on 64²`,
      };
    }
  },
};
