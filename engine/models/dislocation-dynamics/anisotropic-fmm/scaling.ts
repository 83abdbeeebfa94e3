/** The time of a run against that of direct sums, for checks and the benchmark. */
import type { z } from 'zod';
import { cpuSeconds } from '../../../compute/machine';
import { ThreadPool } from '../../../compute/thread-pool';
import { validate } from '../../../project/validation';
import { simulate } from '../../../run/simulate';
import { DirectField } from '../ddd-core/direct-field';
import { MODULE } from './expansion';
import { anisotropicFmm } from './model';
import { schema, type Geometry } from './schema';
import { networkSetup, type NetworkSetup } from './setup';

type Input = z.input<typeof schema>;

/** At most this many pairs are timed. The direct sum takes the same time for every segment. */
const TIMED_PAIRS = 1e7;

export function cloudSetup(input: Input): Promise<NetworkSetup> {
  const parameters = validate(schema, input);
  return networkSetup(parameters, parameters.geometry as Geometry<'loop-cloud'>);
}

/**
 * Processor seconds for all forces in a cloud of hexagonal loops of the default density. Both include their set-up, and
 * the tree's its choice and error estimate. A long direct sum is timed on some segments and scaled up.
 */
export async function timeTreeAndDirect(
  segments: number,
  method: NonNullable<Input['solver']>['method'],
): Promise<{ tree: number; direct: number; scalars: Record<string, number> }> {
  const parameters: Input = {
    geometry: {
      kind: 'loop-cloud',
      loops: Math.round(segments / 6),
      size: 1000 * Math.cbrt(segments / 3000),
    },
    solver: { method },
    output: { grid: [1, 1, 1], linePoints: 2 },
  };
  const { scalars } = await simulate(anisotropicFmm, parameters);
  const { network, work } = await cloudSetup(parameters);
  const start = cpuSeconds();
  const field = new DirectField(new ThreadPool(1).createHeap(MODULE), network, work.medium);
  const [count, built] = [field.pieces.owners.length, cpuSeconds()];
  const timed = Math.min(count, Math.ceil(TIMED_PAIRS / count));
  field.alongPieces(0, timed);
  return {
    tree: scalars.cpu_seconds,
    direct: built - start + ((cpuSeconds() - built) * count) / timed,
    scalars,
  };
}
