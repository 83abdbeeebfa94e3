import { burgersFamilies, type BurgersFamilies } from '../ddd-core/line-layers';
import { bodyOf, type Body } from './body';
import { importLoops } from './import-loops';
import { loopOf, type Loop } from './loops';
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
  const { source, burgersLength } = parameters.dislocations;
  const loops =
    source.kind === 'file'
      ? await importLoops(source.path, burgersLength, body)
      : source.loops.map((loop, at) =>
          loopOf(loop, burgersLength, body, ['dislocations', 'source', 'loops', at]),
        );
  return { parameters, body, loops, families: burgersFamilies(loops.flatMap(({ burgers }) => burgers)) };
}
