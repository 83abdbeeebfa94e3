/** The two-dimensional dislocation models: the cost of the multipole sums, and Green's functions against finite elements. */
import { ThreadPool } from '../engine/compute/thread-pool';
import { dd2dBoundaryIntegral } from '../engine/models/dislocation-dynamics/dd2d-boundary-integral/model';
import { Multipole } from '../engine/models/dislocation-dynamics/dd2d-boundary-integral/multipole';
import { polygonOf } from '../engine/models/dislocation-dynamics/dd2d-boundary-integral/polygon';
import { dislocationCost } from '../engine/models/dislocation-dynamics/dd2d-boundary-integral/tasks';
import { dd2dGfmd } from '../engine/models/dislocation-dynamics/dd2d-gfmd/model';
import { coldPunch } from '../engine/models/dislocation-dynamics/dd2d-gfmd/timing';
import type { Model } from '../engine/declaration/model';
import { simulate } from '../engine/run/simulate';
import type { Benchmark, Figure } from './benchmark';
import { cpuTime, fittedExponent } from './measure';

async function defaultPreset(model: Model): Promise<Figure> {
  const value = await cpuTime(() => simulate(model, model.presets[0].parameters));
  return { label: 'Default preset, one thread', value, unit: 's', atMost: 30 };
}

export const planeMultipole: Benchmark = {
  id: 'dd2d-boundary-integral',
  title: 'The stress of N dislocations on each other by the fast multipole method: CPU time and error',
  async *run() {
    const polygon = polygonOf({ kind: 'bar', width: 4, length: 12, load: 'tension' });
    const heap = new ThreadPool(1).createHeap('boundary-integral');
    const [fast, direct] = [new Multipole(heap, 1e-8), new Multipole(heap, 1e-8, true)];
    const counts = [1000, 3162, 10_000, 31_623, 100_000];
    // Two rounds, so that one disturbance by another program cannot tilt the fit.
    const [first, second] = [0, 1].map(() => counts.map((count) => dislocationCost(fast, polygon, count)));
    const seconds = first.map((cost, level) => Math.min(cost.seconds, second[level].seconds));
    for (const [level, count] of counts.entries()) {
      yield { label: `${count} dislocations: time`, value: 1000 * seconds[level], unit: 'ms' };
      yield {
        label: `${count} dislocations: error against the direct sum`,
        value: first[level].error,
        atMost: 1e-7,
      };
    }
    yield { label: 'Fitted exponent of the time', value: fittedExponent(counts, seconds), atMost: 1.15 };
    for (const level of [0, 2, 3])
      yield {
        label: `${counts[level]} dislocations: lead over the direct sum`,
        value: dislocationCost(direct, polygon, counts[level]).seconds / seconds[level],
        unit: '×',
      };
    yield await defaultPreset(dd2dBoundaryIntegral);
  },
};

export const planeContact: Benchmark = {
  id: 'dd2d-gfmd',
  title: 'The elastic punch by Green’s function dynamics and by finite elements: CPU time',
  async *run() {
    for (const nodes of [128, 256, 512]) {
      const green = await coldPunch(nodes);
      yield {
        label: `${nodes} nodes: Green’s functions, with the set-up`,
        value: 1000 * green.seconds,
        unit: 'ms',
      };
      for (const [method, name] of [
        ['elements', 'sparse factors'],
        ['condensed-elements', 'condensed elements'],
      ] as const) {
        const elements = await coldPunch(nodes, method);
        yield {
          label: `${nodes} nodes: lead over ${name}, with the set-up`,
          value: elements.seconds / green.seconds,
          unit: '×',
          atLeast: 1,
        };
        yield {
          label: `${nodes} nodes: lead over ${name}, each further solution`,
          value: elements.solveSeconds / green.solveSeconds,
          unit: '×',
        };
        if (method === 'elements')
          yield {
            label: `${nodes} nodes: difference of the pressures`,
            value: 100 * Math.abs(elements.pressure / green.pressure - 1),
            unit: '%',
          };
      }
    }
    const sizes = [128, 512, 2048, 8192];
    const seconds = [];
    for (const nodes of sizes) seconds.push((await coldPunch(nodes)).seconds);
    yield { label: '8192 nodes: Green’s functions, with the set-up', value: 1000 * seconds[3], unit: 'ms' };
    yield {
      label: 'Fitted exponent of the time, 128 to 8192 nodes',
      value: fittedExponent(sizes, seconds),
      atMost: 1.8,
    };
    yield await defaultPreset(dd2dGfmd);
  },
};
