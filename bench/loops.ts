/** Loops in heterogeneous solids: what a finer mesh costs and gains, and the stress at which a line threads a layer. */
import { B, ISOTROPIC, withLoops } from '../engine/models/dislocation-dynamics/ddd-fem/cases';
import { forceAt, runAt } from '../engine/models/dislocation-dynamics/ddd-fem/measure';
import type { Input } from '../engine/models/dislocation-dynamics/ddd-fem/schema';
import type { Simulation } from '../engine/run/simulate';
import type { Benchmark } from './benchmark';
import { cpuSeconds, fittedExponent } from './measure';

async function timed(parameters: Input): Promise<Simulation & { seconds: number }> {
  const start = cpuSeconds();
  return { ...(await runAt(parameters)), seconds: cpuSeconds() - start };
}

const PRISMATIC: Input = {
  dislocations: withLoops(5 * B, { burgers: [0, 0, 1] }),
  material: { elasticity: ISOTROPIC },
};

export const loops: Benchmark = {
  id: 'loops',
  title: 'One step of finite elements on a ring: mesh, validate, solve and integrate',
  async *run() {
    await runAt({ solver: { method: 'elements', sectors: 12 } });
    const [sizes, times]: number[][] = [[], []];
    for (const [sectors, rings, outerRings] of [
      [12, 2, 0],
      [16, 2, 1],
      [24, 4, 2],
    ]) {
      const solver = { method: 'elements', sectors, rings, outerRings } as const;
      const [prismatic, copper] = [await timed({ ...PRISMATIC, solver }), await timed({ solver })];
      const { unknowns, iterations } = copper.scalars;
      sizes.push(unknowns);
      times.push(copper.seconds);
      yield {
        label: `${sectors} sectors: step`,
        value: copper.seconds,
        unit: 's',
        note: `${unknowns} unknowns, ${iterations} iterations`,
      };
      yield {
        label: '  isotropic prismatic ring, mean F/b',
        value: prismatic.scalars.mean_force / B,
        unit: 'GPa',
        note: 'exact −0.7385',
      };
      yield {
        label: '  copper, F/b at the screw point',
        value: forceAt(copper, 90),
        unit: 'GPa',
        note: 'exact −0.284',
      };
    }
    yield {
      label: 'Exponent of the time against the unknowns',
      value: fittedExponent(sizes, times),
      atMost: 1.3,
    };
    const dislocations = { coreWidth: B };
    const narrow = await timed({ dislocations, solver: { method: 'elements', outerRings: 3 } });
    yield {
      label: 'r₀ = b: step',
      value: narrow.seconds,
      unit: 's',
      note: `${narrow.scalars.unknowns} unknowns`,
    };
    yield {
      label: 'r₀ = b: forces by the theory',
      value: (await timed({ dislocations, solver: { method: 'theory' } })).seconds,
      unit: 's',
    };
  },
};

/** A line between two closed interfaces 10 nm apart lays a screw along each as it advances. */
async function threadingRate(stress: number): Promise<number> {
  const crystal = { elasticity: ISOTROPIC };
  // prettier-ignore
  const corners: [number, number][] = [[-9, -6], [22, -6], [27, -3.5], [28, 0], [27, 3.5], [22, 6], [-9, 6]];
  const run = await runAt({
    body: { shape: 'box', size: [70, 40, 40] },
    material: { ...crystal, layers: [15, 10].map((thickness) => ({ ...crystal, thickness })) },
    dislocations: withLoops(5 * B, {
      centre: [-34, 0, 0],
      normal: [0, 1, 0],
      outline: { shape: 'polygon', corners },
    }),
    loading: { kind: 'stress', stress: [0, 0, 0, 0, 0, stress] },
    solver: { method: 'elements', sectors: 12, outerRings: 0, steps: 12 },
  });
  const [areas, times] = ['slipped_area_nm2', 'time_ps'].map((name) => run.column('history', name));
  return (areas[12] - areas[4]) / (times[12] - times[4]);
}

export const threading: Benchmark = {
  id: 'threading',
  title: 'The stress at which a line threads a layer, against the energy of the screws that it lays',
  long: true,
  async *run() {
    const [low, high] = [await threadingRate(600), await threadingRate(1100)];
    // The middles of the two ramps are this far apart.
    const [core, apart] = [5 * B, 10 - 5 * B];
    const balance = ((54_640 * B) / (2 * Math.PI * apart)) * (Math.log(apart / core) + 1.5);
    yield {
      label: 'Stress at which it stands still',
      value: 600 + (500 * low) / (low - high),
      unit: 'MPa',
      note: `energy balance ${balance.toFixed(0)}`,
    };
  },
};
