import { burgersFamilies, type BurgersFamilies } from '../ddd-core/line-layers';
import { bodyOf, type Body } from './body';
import { loopsOf, type Loop } from './loops';
import type { Parameters } from './schema';

/** What both solvers start from. */
export interface Setup {
  parameters: Parameters;
  body: Body;
  loops: Loop[];
  families: BurgersFamilies;
}

export async function setupOf(parameters: Parameters): Promise<Setup> {
  const body = bodyOf(parameters);
  const loops = await loopsOf(parameters, body);
  return { parameters, body, loops, families: burgersFamilies(loops.flatMap(({ burgers }) => burgers)) };
}
