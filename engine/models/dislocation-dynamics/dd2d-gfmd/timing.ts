/** The cost of the elastic punch, from an unloaded layer. */
import { cpuSeconds } from '../../../compute/machine';
import { LayerBody } from './body';
import { prepare } from './plan';
import { PERFECT } from './presets';
import { schema, type Parameters } from './schema';

export interface ColdSolution {
  /** CPU time, with the making of the stiffness or the factors. */
  seconds: number;
  /** The same for the solution alone. */
  solveSeconds: number;
  iterations: number;
  pressure: number;
}

/** Short solutions are repeated, and the fastest counts. */
export async function coldPunch(
  nodes: number,
  method: Parameters['solver']['method'] = 'green',
): Promise<ColdSolution> {
  const { setup, experiment } = await prepare(
    schema.parse({
      layer: { nodes },
      defects: PERFECT,
      loading: { kind: 'depth', depth: 1 },
      solver: { method },
    }),
  );
  const best = { seconds: Infinity, solveSeconds: Infinity, iterations: 0, pressure: 0 };
  for (const end = cpuSeconds() + 0.3; cpuSeconds() < end;) {
    const start = cpuSeconds();
    const body = new LayerBody(setup, 1);
    const ready = cpuSeconds();
    const { measures } = body.solve(experiment.initial, 1, new Float64Array(0));
    best.solveSeconds = Math.min(best.solveSeconds, cpuSeconds() - ready);
    best.seconds = Math.min(best.seconds, cpuSeconds() - start);
    [best.iterations, best.pressure] = [measures.iterations, measures.contact_pressure_MPa];
    await body.dispose();
  }
  return best;
}
