/** The default preset of each continuum dislocation model, and the same at ten times the size. */
import type { Model } from '../engine/declaration/model';
import { effectiveHamiltonian } from '../engine/models/dislocation-continuum/effective-hamiltonian/model';
import { fdmDg } from '../engine/models/dislocation-continuum/fdm-dg/model';
import { levelSet } from '../engine/models/dislocation-continuum/level-set/model';
import { vectorDensityCdd } from '../engine/models/dislocation-continuum/vector-density-cdd/model';
import { weertman } from '../engine/models/dislocation-continuum/weertman/model';
import { simulate } from '../engine/run/simulate';
import type { Benchmark, Figure } from './benchmark';
import { cpuTime } from './measure';

type Groups = Record<string, object>;

function seconds(model: Model, changes: Groups): Promise<number> {
  const preset = model.presets[0].parameters as Groups;
  const changed = Object.entries(changes).map(([key, group]) => [key, { ...preset[key], ...group }]);
  return cpuTime(() => simulate(model, { ...preset, ...Object.fromEntries(changed) }));
}

async function* growth(model: Model, what: string, larger: Groups): AsyncGenerator<Figure> {
  // A short run is repeated, because its first pass is mostly compilation.
  const first = await seconds(model, {});
  const base = first > 5 ? first : Math.min(first, await seconds(model, {}));
  yield { label: `${model.id}: default preset, one thread`, value: base, unit: 's', atMost: 30 };
  yield {
    label: `${model.id}: ten times the ${what}`,
    value: (await seconds(model, larger)) / base,
    unit: '×',
  };
}

export const continuum: Benchmark = {
  id: 'continuum',
  title: 'Cores, walls and loops: CPU time, and its growth at ten times the size',
  async *run() {
    yield* growth(weertman, 'points', { box: { points: 40_960 } });
    yield* growth(fdmDg, 'elements, in a longer mesh', { mesh: { halfLength: 120 } });
    yield* growth(levelSet, 'nodes, in shorter steps', { box: { nodes: [810, 810] } });
  },
};

export const vectorDensity: Benchmark = {
  id: 'vector-density',
  title: 'Continuum dislocation dynamics in 3D: CPU time, and its growth at ten times the size',
  long: true,
  run: () => growth(vectorDensityCdd, 'nodes', { mesh: { cells: [45, 96, 40] } }),
};

export const flowRule: Benchmark = {
  id: 'flow-rule',
  title: 'The flow rule of interacting dislocations: CPU time, and its growth at ten times the size',
  long: true,
  async *run() {
    yield* growth(effectiveHamiltonian, 'stresses', { problem: { stress: { from: 0, to: 3, count: 310 } } });
    const problem = { stress: { from: 2.5, count: 1 }, density: { from: 2, count: 1 } };
    const [coarse, fine] = [
      await seconds(effectiveHamiltonian, { problem }),
      await seconds(effectiveHamiltonian, { problem, grid: { nodes: 1000 } }),
    ];
    yield { label: 'effective-hamiltonian: one point, ten times the nodes', value: fine / coarse, unit: '×' };
  },
};
