import { binaryXpfc } from '../engine/models/phase-field-crystal/binary-xpfc/model';
import { simulate } from '../engine/run/simulate';
import type { Benchmark } from './benchmark';
import { cpuTime } from './measure';

const COLUMNS = 512;
/** The second channel is ten times as wide. Both take the same number of cell steps. */
const RUNS = [
  { atomsAcross: 4, steps: 1000 },
  { atomsAcross: 40, steps: 100 },
];

export const binaryAlloy: Benchmark = {
  id: 'binary-xpfc',
  title: 'A slab of a binary alloy in its liquid: cost per cell and step, with the barostat',
  async *run() {
    const costs: number[] = [];
    for (const { atomsAcross, steps } of RUNS) {
      const rows = 12 * atomsAcross;
      const secondsFor = (duration: number): Promise<number> =>
        cpuTime(() =>
          simulate(binaryXpfc, {
            channel: { columns: COLUMNS, rows, atomsAcross },
            task: { type: 'dynamics', stages: [{ duration }] },
            // So slow that it never shortens a step, which would change their number.
            barostat: { mobility: 1e-4 },
            solver: { step: 0.5, shells: 1 },
            output: { rows: 1 },
          }),
        );
      // A run of one step takes out the set-up and the phase diagram at the end.
      await secondsFor(0.5);
      const seconds = (await secondsFor(0.5 * (steps + 1))) - (await secondsFor(0.5));
      costs.push(seconds / (steps * COLUMNS * rows));
      yield { label: `${COLUMNS} × ${rows} points`, value: 1e9 * costs[costs.length - 1], unit: 'ns' };
    }
    yield { label: 'Its growth at ten times the cells', value: costs[1] / costs[0], unit: '×' };
  },
};
