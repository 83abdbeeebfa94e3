import type { z } from 'zod';
import { cpuSeconds } from '../../../compute/machine';
import { ThreadPool } from '../../../compute/thread-pool';
import { absolute, atLeast, atMost, relative, type Check, type Comparison } from '../../../declaration/check';
import { fittedExponent } from '../../../numerics/fit';
import { validate } from '../../../project/validation';
import { secondsPerStep } from '../timing';
import { cut, integrals, modulusGap, vortices, type Vortex } from './analysis';
import { Film, type FilmSetup } from './film';
import { setUp } from './plan';
import { film, MICROMETRE, twelveGrains } from './presets';
import { Quadtree } from './quadtree';
import { schema, type Mode } from './schema';
import { nodeSpeedUp } from './solver';

type Input = z.input<typeof schema>;

const PI = Math.PI;
const STEPS_PER_TIME = 25;
const MODES: Mode[] = ['uniform-cartesian', 'uniform-hybrid', 'adaptive-cartesian', 'adaptive-hybrid'];

function setupOf(input: Input, mode: Mode): FilmSetup {
  return setUp(validate(schema, { ...input, solver: { ...input.solver, mode } })).film;
}

export function filmOf(input: Input, mode: Mode): Film {
  return new Film(new ThreadPool(1), setupOf(input, mode));
}

function advance(each: Film, time: number): Film {
  if (!each.advance(time * STEPS_PER_TIME)) throw new Error('The amplitudes diverged.');
  return each;
}

/** A small box that is filled with the given amplitudes. */
function filled(
  mode: Mode,
  amplitudes: (x: number, y: number) => number[],
  solver: Input['solver'] = {},
): Film {
  const setup = setupOf({ geometry: { start: 'slab', box: [16 * PI, 16 * PI] }, solver }, mode);
  return new Film(new ThreadPool(1), { ...setup, initial: { ...setup.initial, amplitudes } });
}

async function bulk(): Promise<Comparison[]> {
  return (['uniform-cartesian', 'adaptive-hybrid'] as const).flatMap((mode) => {
    const crystal = filled(mode, () => [-0.1, 0, -0.1, 0, -0.1, 0], { firstSplit: 0, regridSteps: 1000 });
    if (mode === 'adaptive-hybrid') crystal.regrid(true);
    advance(crystal, 160);
    return [
      absolute(`modulus, ${mode}`, 0.117586, crystal.mesh.meanModulus(1), 1e-6),
      absolute(`fraction in P, ${mode}`, +(mode === 'adaptive-hybrid'), integrals(crystal).polar_fraction, 0),
    ];
  });
}

async function stencils(): Promise<Comparison[]> {
  const wave = filled('uniform-cartesian', (x, y) =>
    [0, 1, 2].flatMap(() => [1e-8 * Math.cos(x / 4 + y / 8), 1e-8 * Math.sin(x / 4 + y / 8)]),
  );
  wave.advance(1);
  return [-0.111053, -0.122741, -0.18481].map((expected, j) =>
    absolute(`rate of A${'₁₂₃'[j]}`, expected, (wave.mesh.modulus(100, j) / 1e-8 - 1) * STEPS_PER_TIME, 1e-5),
  );
}

function frontSpeeds(mode: Mode, solver: Input['solver'] = {}): Comparison[] {
  return (['x', 'y'] as const).map((normal, axis) => {
    const box = axis === 0 ? [320 * PI, 1] : [1, 320 * PI];
    const strip = filmOf({ geometry: { start: 'slab', normal, box: [box[0], box[1]] }, solver }, mode);
    const [early, late] = [0, 1].map(() => {
      const rows = cut(advance(strip, 200), axis, 0).map(([place, modulus]) => [
        place,
        modulus - strip.setup.bulk / 2,
      ]);
      const last = rows.findLastIndex(([, excess]) => excess > 0);
      return (
        rows[last][0] +
        ((rows[last + 1][0] - rows[last][0]) * rows[last][1]) / (rows[last][1] - rows[last + 1][1])
      );
    });
    return relative(
      `speed along ${normal}, ${mode}`,
      [0.4858, 0.4511][axis],
      (late - early) / 200,
      mode === 'uniform-cartesian' ? 0.005 : 0.02,
    );
  });
}

type Snapshot = Record<Mode, ReturnType<typeof integrals> & { gap: number; vortices: Vortex[] }>;
let pairRuns: Record<number, Snapshot> | undefined;

/** The two grains in every mode, side by side. */
function pair(): Record<number, Snapshot> {
  if (pairRuns) return pairRuns;
  const films = MODES.map((mode) => filmOf({}, mode));
  const snapshots = [120, 168, 248, 400].map((time, index, times) => {
    for (const each of films) advance(each, time - (times[index - 1] ?? 0));
    const states = films.map((each) => ({
      ...integrals(each),
      gap: modulusGap(each, films[0], each.setup.size),
      vortices: vortices(each),
    }));
    return [time, Object.fromEntries(MODES.map((mode, m) => [mode, states[m]]))];
  });
  return (pairRuns = Object.fromEntries(snapshots));
}

async function solidFractions(): Promise<Comparison[]> {
  return Object.entries({ 120: 0.2847, 168: 0.444, 248: 0.7184 }).map(([time, expected]) =>
    absolute(
      `solid fraction at t = ${time}`,
      expected,
      pair()[+time]['uniform-cartesian'].solid_fraction,
      0.003,
    ),
  );
}

async function boundaryVortices(): Promise<Comparison[]> {
  return MODES.flatMap((mode) => {
    const central = pair()[400][mode].vortices.filter(({ position: [x] }) => x >= 40 * PI && x < 56 * PI);
    return [10, 0, 10].map((expected, j) =>
      absolute(
        `vortices of A${'₁₂₃'[j]}, ${mode}`,
        expected,
        central.filter(({ amplitude }) => amplitude === j).length,
        1,
      ),
    );
  });
}

async function polarRegion(): Promise<Comparison[]> {
  return Object.entries({ 168: 0.24, 248: 0.44, 400: 0.62 }).flatMap(([time, expected]) => {
    const state = pair()[+time]['uniform-hybrid'];
    return [
      absolute(`fraction in P at t = ${time}`, expected, state.polar_fraction, 0.08),
      absolute(`vortices in P at t = ${time}`, 0, state.vortices.filter(({ polar }) => polar).length, 0),
    ];
  });
}

async function hybridGaps(): Promise<Comparison[]> {
  // prettier-ignore
  const limits = [['uniform-hybrid', 168, 0.003], ['uniform-hybrid', 400, 0.015], ['adaptive-hybrid', 168, 0.01], ['adaptive-hybrid', 400, 0.03]] as const;
  return limits.map(([mode, time, limit]) =>
    atMost(`gap at t = ${time}, ${mode}`, limit, pair()[time][mode].gap),
  );
}

async function coarsenAndRefine(): Promise<Comparison[]> {
  const grain = filmOf(
    {
      geometry: {
        start: 'nuclei',
        box: [64 * PI, 64 * PI],
        nuclei: [{ centre: [32 * PI, 32 * PI], radius: 1000, angle: 15 }],
      },
      solver: { levels: 4 },
    },
    'adaptive-hybrid',
  );
  const { size, initial, equation } = grain.setup;
  const fine = grain.mesh.tree.encode();
  grain.regrid(true);
  const level = grain.mesh.tree.leafLevel(size[0] / 2, size[1] / 2);
  grain.adopt(new Quadtree(size, 4).decode(fine));
  const { mesh } = grain;
  let error = 0;
  for (let node = 1; node <= mesh.count; node++) {
    const exact = initial.amplitudes(mesh.i[node] * equation.spacing, mesh.j[node] * equation.spacing) ?? [
      NaN,
    ];
    error = Math.max(
      error,
      ...exact.map((value, part) => Math.abs(value - mesh.amplitudes[6 * node + part])),
    );
  }
  return [
    atMost('largest error of A', 1e-6, error),
    absolute('levels coarsened', 4, level, 0),
    absolute('nodes after refining', size[0] * size[1], mesh.count, 0),
  ];
}

async function twelve(): Promise<Comparison[]> {
  const input = { ...twelveGrains(), solver: { levels: 4 } };
  return [
    atLeast('final nodes, Cartesian', 170_000, advance(filmOf(input, 'adaptive-cartesian'), 552).mesh.count),
    atMost('mean nodes, hybrid', 135_000, advance(filmOf(input, 'adaptive-hybrid'), 552).meanNodes),
  ];
}

export const ONE_GRAIN = film(1024, 1200, [[0.5, 0.5, 15]]);

async function scaling(): Promise<Comparison[]> {
  const grain = advance(filmOf(ONE_GRAIN, 'adaptive-hybrid'), 200);
  const samples = Array.from({ length: 5 }, () => [
    Math.sqrt(integrals(advance(grain, 200)).solid_fraction),
    grain.mesh.count,
  ]);
  const exponent = fittedExponent(
    samples.map(([radius]) => radius),
    samples.map(([, nodes]) => nodes),
  );
  return [absolute('exponent of nodes against radius', 1.025, exponent, 0.225)];
}

async function micrometre(): Promise<Comparison[]> {
  const [start, memory] = [cpuSeconds(), process.memoryUsage.rss()];
  const large = filmOf(MICROMETRE, 'adaptive-hybrid');
  let peak = 0;
  for (let time = 0; time < 2800; time += 20) {
    advance(large, 20);
    peak = Math.max(peak, process.memoryUsage.rss() - memory);
  }
  const stepping = 1 - large.regridSeconds / (cpuSeconds() - start);
  return [
    atLeast(
      `speed-up S, with ${Math.round(large.meanNodes)} mean nodes and β = ${stepping.toFixed(2)}`,
      700,
      nodeSpeedUp(large) * stepping,
    ),
    atMost('memory in GB', 2, peak / 1e9),
    // Fewer nodes count only if the same settings still give the right fronts.
    ...frontSpeeds('adaptive-hybrid', MICROMETRE.solver),
  ];
}

/** The CPU time of a uniform Cartesian step over that of an adaptive hybrid one at t = 400, regrids included. */
export async function stepSpeedUp(): Promise<number> {
  const adaptive = await secondsPerStep(advance(filmOf(ONE_GRAIN, 'adaptive-hybrid'), 400), 1, 100);
  return (await secondsPerStep(filmOf(ONE_GRAIN, 'uniform-cartesian'), 2)) / adaptive;
}

export const checks: Check[] = [
  { id: 'adaptive-amplitude.1', title: 'The bulk modulus in both representations', tier: 'quick', run: bulk },
  {
    id: 'adaptive-amplitude.2',
    title: 'A small wave decays as the stencils say',
    tier: 'quick',
    run: stencils,
  },
  {
    id: 'adaptive-amplitude.3',
    title: 'Speeds of flat fronts',
    tier: 'quick',
    run: async () => [...frontSpeeds('uniform-cartesian'), ...frontSpeeds('adaptive-hybrid')],
  },
  { id: 'adaptive-amplitude.4', title: 'Two grains freeze', tier: 'full', run: solidFractions },
  {
    id: 'adaptive-amplitude.5',
    title: 'Their boundary has the same dislocations in every mode',
    tier: 'full',
    run: boundaryVortices,
  },
  { id: 'adaptive-amplitude.6', title: 'The polar region fills the grains', tier: 'full', run: polarRegion },
  {
    id: 'adaptive-amplitude.7',
    title: 'The hybrid follows the Cartesian equations',
    tier: 'full',
    run: hybridGaps,
  },
  {
    id: 'adaptive-amplitude.8',
    title: 'A rotated grain survives coarsening',
    tier: 'quick',
    run: coarsenAndRefine,
  },
  { id: 'adaptive-amplitude.9', title: 'Node counts of twelve grains', tier: 'full', run: twelve },
  {
    id: 'adaptive-amplitude.10',
    title: 'Nodes grow with the length of the front',
    tier: 'full',
    run: scaling,
  },
  { id: 'adaptive-amplitude.11', title: 'A film of 0.7 µm', tier: 'full', run: micrometre },
  {
    id: 'adaptive-amplitude.12',
    title: 'An adaptive step is faster than a uniform one',
    tier: 'full',
    run: async () => [atLeast('speed-up', 10, await stepSpeedUp())],
  },
];
