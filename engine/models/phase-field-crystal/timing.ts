/** CPU times for the family's timed checks and benchmarks. */
import { cpuSeconds } from '../../compute/machine';
import type { Evolution } from './evolution';

/** The least CPU time of a step, over batches that fill about `budget` seconds after a warm-up. */
export async function secondsPerStep(
  evolution: Pick<Evolution, 'advance'>,
  budget = 1.5,
  steps = 10,
): Promise<number> {
  await evolution.advance(2);
  let best = Infinity;
  for (const end = cpuSeconds() + budget; cpuSeconds() < end || best === Infinity;) {
    const start = cpuSeconds();
    await evolution.advance(steps);
    const elapsed = cpuSeconds() - start;
    if (elapsed < 0.05) steps *= 2;
    else best = Math.min(best, elapsed / steps);
  }
  return best;
}
