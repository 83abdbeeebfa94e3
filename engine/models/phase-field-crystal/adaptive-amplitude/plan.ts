import type { Plan } from '../../../declaration/model';
import type { Vector3 } from '../../../declaration/outputs';
import { refuse } from '../../../errors';
import { formatNumber } from '../../../format';
import { dot } from '../../../numerics/vector3';
import { scheduleOf } from '../evolution';
import { grainsOf, nucleiMap, offsetFrom, wavesOf } from '../grains';
import { LATTICES, nearestImage } from '../lattices';
import { grainPreview, planePreview } from '../layers';
import { ORIENTATION } from '../outputs';
import * as planning from '../planning';
import type { FilmSetup, InitialFilm } from './film';
import { declareOutputs } from './outputs';
import type { Mode, Parameters } from './schema';
import { AdaptiveEvolution, type AdaptiveSetup } from './solver';
import { WAVES, type Equation } from './stepper';

const lattice = LATTICES.triangular;
const SIDE_MULTIPLE = 16;
const LONGEST_SIDE = 32_768;
/** A node exactly on the edge of a nucleus counts as inside, whatever the rounding. */
const EDGE = 1e-9;

/** `amplitude` is A₀, which is negative. */
function initialFilm(geometry: Parameters['geometry'], box: Vector3, amplitude: number): InitialFilm {
  if (geometry.start === 'slab') {
    const axis = geometry.normal === 'x' ? 0 : 1;
    const near = (x: number, y: number, margin: number): boolean =>
      Math.abs([x, y][axis] - box[axis] / 2) <= geometry.thickness / 2 + margin;
    const bounds = [0, 0, box[0], box[1]];
    [bounds[axis], bounds[axis + 2]] = [-1, 1].map((side) => (box[axis] + side * geometry.thickness) / 2);
    return {
      amplitudes: (x, y) => (near(x, y, EDGE) ? WAVES.flatMap(() => [amplitude, 0]) : undefined),
      solids: [{ bounds, near }],
    };
  }
  // The lattice repeats every 60°, and the least rotation has the longest beat.
  const nuclei = geometry.nuclei.map((nucleus) => ({
    ...nucleus,
    radius: nucleus.radius + EDGE,
    angle: Math.abs(nucleus.angle) > 30 ? nearestImage(nucleus.angle, 60) : nucleus.angle,
  }));
  const map = nucleiMap(box, grainsOf(nuclei, lattice, box));
  const turned = map.grains.map((grain) => wavesOf(grain, WAVES));
  return {
    amplitudes(x, y) {
      const grain = map.grainAt([x, y, 0]);
      if (grain < 0) return undefined;
      const offset = offsetFrom(map.grains[grain], [x, y, 0], box);
      const phases = WAVES.map((wave, j) => dot(turned[grain][j], offset) - dot(wave, offset));
      return phases.flatMap((phase) => [amplitude * Math.cos(phase), amplitude * Math.sin(phase)]);
    },
    solids: map.grains.map((grain) => ({
      bounds: [-1, 1].flatMap((side) => [0, 1].map((axis) => grain.centre[axis] + side * grain.radius)),
      near: (x, y, margin) => Math.hypot(...offsetFrom(grain, [x, y, 0], box)) <= grain.radius + margin,
    })),
  };
}

/** Forward Euler's limit, from the fastest decay that the stencils and the bulk's own stiffness allow. */
export function stableTimeStep({ growth, spacing: h }: Equation, bulk: number): number {
  let fastest = 0;
  const angles = Array.from({ length: 64 }, (_, index) => (Math.PI * index) / 32);
  for (const a of angles)
    for (const b of angles)
      for (const [kx, ky] of WAVES) {
        const laplacian = (Math.cos(a) + Math.cos(b) + Math.cos(a) * Math.cos(b) - 3) / (h * h);
        const g =
          laplacian - (kx * Math.sin(a) * (1 + Math.cos(b)) + ky * Math.sin(b) * (1 + Math.cos(a))) / h;
        fastest = Math.max(fastest, (1 - g) * (g * g - growth));
      }
  return 2 / (fastest + 45 * bulk * bulk);
}

export function setUp(
  { geometry, material, time, solver, output }: Parameters,
  warnings: string[] = [],
): AdaptiveSetup {
  const { spacing } = solver;
  const size = geometry.box.map(
    (length) => SIDE_MULTIPLE * Math.max(1, Math.round(length / spacing / SIDE_MULTIPLE)),
  ) as [number, number];
  if (Math.max(...size) > LONGEST_SIDE)
    refuse(['geometry', 'box'], `must be at most ${formatNumber(LONGEST_SIDE * spacing)} at this spacing`);
  const box: Vector3 = [size[0] * spacing, size[1] * spacing, 1];
  if (geometry.start === 'nuclei') planning.checkNuclei(geometry.nuclei, geometry.box);
  const cutsThrough = output.cutsThrough ?? [box[0] / 2, box[1] / 2];
  if (cutsThrough.some((value, axis) => value < 0 || value > box[axis]))
    refuse(['output', 'cutsThrough'], `must lie in the box, from 0 to ${planning.describeSize(box)}`);
  planning.checkZoom(output.zoom, box);

  const { undercooling, meanDensity } = material;
  const growth = -undercooling - 3 * meanDensity ** 2;
  const bulk = (3 * meanDensity + Math.sqrt(9 * meanDensity ** 2 + 15 * growth)) / 15;
  if (!(bulk > 0))
    refuse(
      ['material', 'meanDensity'],
      `must be less than ${formatNumber(Math.sqrt(-undercooling / 2.4), 3)} for a crystal to exist at this undercooling`,
    );
  const equation = { growth, meanDensity, spacing, timeStep: time.step };
  const limit = stableTimeStep(equation, bulk);
  if (time.step >= limit)
    refuse(['time', 'step'], `must be less than ${formatNumber(limit, 3)} to be stable at this spacing`);
  if (growth > 0.02)
    warnings.push(
      'The liquid is strongly unstable. Fronts then depend on where the fine mesh ends, and residues can grow into false grains.',
    );

  const filmOf = (mode: Mode): FilmSetup => {
    let levels = 0;
    while (
      mode.startsWith('adaptive') &&
      levels < solver.levels &&
      size.every((count) => count % (2 << levels) === 0)
    )
      levels++;
    return {
      equation,
      bulk,
      size,
      levels,
      split: mode.endsWith('hybrid') ? { ...solver, firstStep: solver.firstSplit } : undefined,
      regrid: {
        spacing,
        liquid: solver.liquidLevel * bulk,
        modulusError: solver.modulusTolerance * bulk,
        phaseError: solver.phaseTolerance,
      },
      regridSteps: solver.regridSteps,
      initial: initialFilm(geometry, box, -bulk),
    };
  };
  const scale = Math.min(2, output.resolution / Math.max(...size));
  return {
    film: filmOf(solver.mode),
    compared: output.compareWith === 'none' ? undefined : filmOf(output.compareWith),
    fieldSize: [...size.map((count) => Math.max(2, Math.round(scale * count))), 1] as Vector3,
    cutsThrough,
    zoom: output.zoom,
  };
}

/** A rough count for the end of the run, from fronts that move at about half a length unit in unit time. */
function finalNodes({ size, levels, split, equation, initial }: FilmSetup, time: number): number {
  const all = size[0] * size[1];
  if (levels === 0) return all;
  const { spacing, timeStep } = equation;
  const counts = initial.solids.map(({ bounds }) => {
    const radius = (bounds[2] - bounds[0]) / 2 + 0.5 * time + 40;
    const filled = Math.min(
      radius,
      split ? radius - 0.5 * Math.max(0, time - split.firstStep * timeStep) : radius,
    );
    return (Math.PI * Math.max(filled ** 2, 2 * radius * 75)) / spacing ** 2;
  });
  return Math.min(all, counts.reduce((a, b) => a + b) + all / 4 ** levels);
}

export async function plan(parameters: Parameters): Promise<Plan> {
  const warnings: string[] = [];
  const setup = setUp(parameters, warnings);
  const { geometry } = parameters;
  const { film, compared, fieldSize } = setup;
  const { size, levels, equation, bulk } = film;
  const box: Vector3 = [size[0] * equation.spacing, size[1] * equation.spacing, 1];
  const films = compared ? [film, compared] : [film];
  const counts = films.map((each) => finalNodes(each, parameters.time.end));
  const nodes = counts.reduce((a, b) => a + b);
  const heapBytes = films.reduce(
    (sum, each, index) => sum + counts[index] * (each.levels > 0 ? 1000 : each.split ? 420 : 250),
    0,
  );
  const memoryBytes = planning.admitMemory(heapBytes, 250 * nodes + 30 * fieldSize[0] * fieldSize[1], [
    'geometry',
    'box',
  ]);
  const secondsPerStep = 1e-5 + (levels > 0 ? 2.5e-8 : 3e-8) * nodes;
  const schedule = scheduleOf(parameters.time, parameters.output, secondsPerStep);
  const outputs = declareOutputs({
    density: planning.coarsestSpacing(box, fieldSize) <= 1.6,
    compared: compared !== undefined,
    adaptive: levels > 0,
    hybrid: film.split !== undefined,
    zoom: setup.zoom !== undefined,
  });
  return {
    estimate: {
      memoryBytes,
      seconds:
        schedule.steps * secondsPerStep + 1e-6 * fieldSize[0] * fieldSize[1] * parameters.output.fieldFrames,
    },
    facts: [
      planning.boxFact(box, lattice),
      ...planning.gridFacts(box, [...size, 1], 2, 'Finest grid'),
      ...(levels > 0
        ? [
            {
              label: 'Widest cells',
              value: `${formatNumber(equation.spacing * 2 ** levels, 4)}, ${levels} levels up`,
            },
          ]
        : []),
      { label: 'Bulk amplitude |A₀|', value: formatNumber(bulk) },
      { label: 'Time steps', value: String(schedule.steps) },
    ],
    warnings,
    outputs,
    preview: () =>
      geometry.start === 'nuclei'
        ? grainPreview(nucleiMap(box, grainsOf(geometry.nuclei, lattice, box)))
        : planePreview(box, ORIENTATION, ([x, y]) => (film.initial.amplitudes(x, y) ? 0 : NaN)),
    start: planning.starter((pool) => new AdaptiveEvolution(pool, setup), schedule, outputs),
  };
}
