import type { Plan } from '../../../declaration/model';
import { elementPlan } from './elements/plan';
import type { Parameters } from './schema';
import { setupOf } from './setup';
import { theoryPlan } from './theory/plan';

export async function plan(parameters: Parameters): Promise<Plan> {
  const { solver } = parameters;
  const setup = await setupOf(parameters);
  return solver.method === 'theory' ? theoryPlan(setup, solver) : elementPlan(setup, solver);
}
