/** The cost of the elastic punch, from an unloaded layer. */
import { cpuSeconds } from '../../../compute/machine';
import { LayerBody } from './body';
import { prepare } from './plan';
import { PERFECT } from './presets';
import { schema, type Parameters } from './schema';

export interface ColdSolution {
  /** CPU time, with the making of the stiffness or the factors. */
  seconds: number;
  /** The same for each further solution. */
  solveSeconds: number;
  pressure: number;
}

/** Short solutions are repeated, and the fastest counts, so that compilation does not. */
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
  const best = { seconds: Infinity, solveSeconds: Infinity, pressure: 0 };
  for (const end = cpuSeconds() + 1.5; cpuSeconds() < end;) {
    const start = cpuSeconds();
    const body = new LayerBody(setup, 1);
    const { measures } = body.solve(experiment.initial, 1, new Float64Array(0));
    best.seconds = Math.min(best.seconds, cpuSeconds() - start);
    best.pressure = measures.contact_pressure_MPa;
    for (let repeat = 0; repeat < 4; repeat++) {
      const ready = cpuSeconds();
      body.solve(experiment.initial, 1, new Float64Array(0));
      best.solveSeconds = Math.min(best.solveSeconds, cpuSeconds() - ready);
    }
    await body.dispose();
  }
  return best;
}
