import type { Plan } from '../../../declaration/model';
import type { Parameters } from './schema';
import { setupOf } from './setup';
import { theoryPlan } from './theory/plan';

export async function plan(parameters: Parameters): Promise<Plan> {
  return theoryPlan(await setupOf(parameters), parameters.solver);
}
