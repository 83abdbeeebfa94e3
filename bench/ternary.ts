import { ThreadPool } from '../engine/compute/thread-pool';
import { AlloyGrowth } from '../engine/models/phase-field-crystal/ternary-pfc/growth';
import type { Growth } from '../engine/models/phase-field-crystal/ternary-pfc/initial';
import { FCC_ALLOY } from '../engine/models/phase-field-crystal/ternary-pfc/presets';
import { schema } from '../engine/models/phase-field-crystal/ternary-pfc/schema';
import { secondsPerStep } from '../engine/models/phase-field-crystal/timing';
import type { Benchmark } from './benchmark';

/** Nanoseconds for each grid point and step. */
async function cost(side: number, dimensions: number, filtered = true): Promise<number> {
  const start = { type: 'nucleus', radius: 1.5 };
  const task = { type: 'growth', points: [side, side], depth: side, start, step: 0.001, filtered };
  const parameters = schema.parse({ task, alloy: dimensions === 3 ? FCC_ALLOY : {} }) as Growth;
  const pool = new ThreadPool(1);
  try {
    return (1e9 * (await secondsPerStep(new AlloyGrowth(pool, parameters), 1))) / side ** dimensions;
  } finally {
    await pool.dispose();
  }
}

export const ternary: Benchmark = {
  id: 'ternary-pfc',
  title: 'Ternary alloy: cost per cell and step',
  async *run() {
    // The second of each pair has ten times the cells of the first.
    for (const [dimensions, power, ...sides] of [
      [2, '²', 160, 512],
      [3, '³', 50, 108],
    ] as const) {
      const costs: number[] = [];
      for (const side of sides) {
        costs.push(await cost(side, dimensions));
        yield { label: `${side}${power}, per cell and step`, value: costs[costs.length - 1], unit: 'ns' };
      }
      yield { label: 'Its growth at ten times the cells', value: costs[1] / costs[0], unit: '×' };
      if (dimensions === 2)
        yield {
          label: '512² without the filter, over with it',
          value: (await cost(512, 2, false)) / costs[1],
          unit: '×',
        };
    }
  },
};
