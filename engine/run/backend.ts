/** Chooses where a run computes, and tells the user what that means for the result. */
import { describeDevice, GpuError, type Gpu } from '../compute/gpu/program';
import type { Model, Plan } from '../declaration/model';
import { InputError } from '../errors';
import type { RunRequest } from './events';

export type OpenGpu = () => Promise<Gpu>;

/** Each pass has a fixed cost, so `auto` leaves smaller grids on the CPU. A choice, not a measured break-even. */
const LEAST_AUTO_POINTS = 2 ** 18;

function obstacleOf(model: Model, { gpu }: Plan): string | undefined {
  return gpu ? gpu.obstacle : `${model.id} has no GPU solver`;
}

export function requireBackend(model: Model, plan: Plan, wanted: RunRequest['backend']): void {
  const obstacle = obstacleOf(model, plan);
  if (wanted === 'gpu' && obstacle)
    throw new InputError(`cannot run on the GPU: ${obstacle}. Use the back end cpu or auto.`);
}

/** Without `gpu`, the run uses the CPU. `notice` becomes one of its warnings. */
export async function openBackend(
  model: Model,
  plan: Plan,
  wanted: RunRequest['backend'] = 'auto',
  open: OpenGpu,
): Promise<{ gpu?: Gpu; notice?: string }> {
  const auto = wanted === 'auto';
  if (wanted === 'cpu' || !plan.gpu || (auto && (plan.gpu.onRequest || plan.gpu.points < LEAST_AUTO_POINTS)))
    return {};
  const without = (cause: string): { notice?: string } =>
    auto ? {} : { notice: `The run uses the CPU, because it cannot use the GPU: ${cause}.` };
  if (plan.gpu.obstacle) return without(plan.gpu.obstacle);
  try {
    const gpu = await open();
    if (!auto || !gpu.info.software)
      return { gpu, notice: `${plan.gpu.work} in single precision, on ${describeDevice(gpu.info)}.` };
    gpu.close();
    return {};
  } catch (error) {
    if (error instanceof GpuError) return without(error.message);
    throw error;
  }
}

export function lossNotice({ message }: GpuError, step: number): string {
  return `The GPU failed: ${message}. The run went on from step ${step} on the CPU, in double precision.`;
}
