import { fftObstacle } from '../../../compute/gpu/fft';
import type { Plan, Preview } from '../../../declaration/model';
import { named, scalarField, type Vector3 } from '../../../declaration/outputs';
import { refuse } from '../../../errors';
import { formatNumber } from '../../../format';
import { rowPitch } from '../../../numerics/fft/real-fft';
import { dot } from '../../../numerics/vector3';
import { scheduleOf } from '../evolution';
import { grainsOf, nucleiMap, offsetFrom, wavesOf } from '../grains';
import { DEGREE, LATTICES } from '../lattices';
import { grainPreview, planePreview } from '../layers';
import * as planning from '../planning';
import { DECAY_RANGE, type Section } from './comparison';
import { bulkAmplitude, bulkEnergy, type AmplitudeModel } from './free-energy';
import { declareOutputs } from './outputs';
import type { Parameters } from './schema';
import { AmplitudeEvolution, type AmplitudeSetup, type InitialState } from './solver';

const WIDEST_SPACING = 4;
const LEAST_GPU_TOLERANCE = 1e-6;
/** The density needs this spacing, and by default gets it if this many points are enough. */
const DENSITY = { spacing: 1.5, points: 600_000 };

function initialState(
  geometry: Parameters['geometry'],
  { lattice }: AmplitudeModel,
  box: Vector3,
): InitialState {
  const [waves] = lattice.shells;
  if (geometry.start === 'crystal') {
    const k = (2 * Math.PI) / box[0];
    return ([x]) => ({
      scale: geometry.scale,
      phases: waves.map((wave) => (-dot(wave, geometry.gradient) * Math.sin(k * x)) / k),
    });
  }
  if (geometry.start === 'layers') {
    // Equations 4.1 and 4.12. In 2D y is the axis across the layers, and a slab has only y = 0.
    const last = lattice.dimensions - 1;
    return (point) => {
      const height = point[last] / box[last] + 1e-12;
      const misfit = ((height >= 0.25 && height < 0.75 ? -1 : 1) * lattice.constant) / box[0];
      return {
        scale: 1,
        phases: waves.map((wave) => misfit * (wave[0] * point[0] + (last - 1) * wave[1] * point[1])),
      };
    };
  }
  const map = nucleiMap(box, grainsOf(geometry.nuclei, lattice, box));
  const turned = map.grains.map((grain) => wavesOf(grain, waves));
  const matrix = { scale: +(geometry.matrix === 'crystal'), phases: waves.map(() => 0) };
  return (point) => {
    const grain = map.grainAt(point);
    if (grain < 0) return matrix;
    const offset = offsetFrom(map.grains[grain], point, box);
    return { scale: 1, phases: waves.map((wave, j) => dot(turned[grain][j], offset) - dot(wave, offset)) };
  };
}

function gridOf(
  { geometry, solver }: Parameters,
  dimensions: number,
): { box: Vector3; size: Vector3; spacing: number } {
  const layers = geometry.start === 'layers';
  const slab = layers && geometry.slab;
  if (slab && dimensions === 2) refuse(['geometry', 'slab'], 'needs the BCC lattice');
  const box: Vector3 = layers
    ? [geometry.side, geometry.side, geometry.side]
    : [...geometry.box, geometry.depth];
  if (dimensions === 2) box[2] = 1;
  const size = planning.gridSize(box, dimensions, solver.spacing, solver.points);
  if (slab) [size[1], box[1]] = [1, box[0] / size[0]];
  const spacing = planning.coarsestSpacing(box, size, dimensions);
  if (spacing > WIDEST_SPACING + 1e-9)
    refuse(
      ['solver', 'points'],
      `a spacing of ${formatNumber(spacing, 3)} does not resolve a core; it must be at most ${WIDEST_SPACING}`,
    );
  if (layers && dimensions === 3 && !slab && size[0] !== size[1])
    refuse(['solver', 'points'], 'must be equal along x and y');
  return { box, size, spacing };
}

export function setUp(parameters: Parameters, warnings: string[] = []): AmplitudeSetup {
  const { geometry, material, time, solver, output } = parameters;
  const lattice = LATTICES[material.lattice];
  const { dimensions } = lattice;
  const model = { ...material, lattice };
  const { box, size, spacing } = gridOf(parameters, dimensions);
  if (!(bulkAmplitude(model) > 0)) {
    const limit = ((dimensions === 3 ? 4 / 3 : 1) * model.tau ** 2) / (15 * model.v);
    refuse(
      ['material', 'b0'],
      `must be less than ${formatNumber(limit, 3)} for a crystal to exist with this τ and v`,
    );
  }
  if (bulkEnergy(model) > 0)
    warnings.push(
      'The crystal has a higher energy than the liquid, so it will melt from its defects. Raise τ or lower B₀.',
    );
  if (time.step * model.b0 <= -0.5)
    refuse(['time', 'step'], `must be less than ${formatNumber(-0.5 / model.b0, 3)} for this B₀`);
  if (geometry.start === 'nuclei') {
    planning.checkNuclei(geometry.nuclei, box);
    geometry.nuclei.forEach(({ angle }, index) => {
      const beat = 2 * Math.sin((Math.abs(angle) * DEGREE) / 2);
      if (beat * spacing > 0.75 * Math.PI)
        refuse(
          ['geometry', 'nuclei', index, 'angle'],
          `needs a grid spacing of at most ${formatNumber((0.75 * Math.PI) / beat, 3)}`,
        );
      if (Math.abs(angle) > 10)
        warnings.push('Amplitudes overrate the energy of boundaries at rotations beyond about 10°.');
    });
  }

  planning.checkZoom(output.zoom, box);

  const networks = dimensions === 3 && size[1] > 1;
  const section: Section | undefined =
    geometry.start === 'layers'
      ? {
          along: +networks,
          across: dimensions - 1,
          networks,
          anisotropic: output.elasticity === 'anisotropic',
        }
      : undefined;
  const refined = (factor: number): Vector3 =>
    size.map((count) => (count > 1 ? factor * count : 1)) as Vector3;
  const enough = Math.ceil(spacing / DENSITY.spacing);
  const refinement =
    output.refinement ?? (refined(enough).reduce((a, b) => a * b) <= DENSITY.points ? enough : 1);
  return {
    model,
    box,
    size,
    fieldSize: refined(refinement),
    timeStep: time.step,
    momentum: solver.momentum,
    tolerance: solver.tolerance,
    initial: initialState(geometry, model, box),
    section,
    units: material.units,
    zoom: output.zoom,
    features: {
      dimensions,
      section,
      decay: box[0] >= 5 * DECAY_RANGE[1],
      density: refinement >= enough,
      units: material.units !== undefined,
      zoom: output.zoom !== undefined,
    },
  };
}

function previewOf(
  geometry: Parameters['geometry'],
  { model: { lattice }, box, initial }: AmplitudeSetup,
): Preview {
  if (geometry.start === 'nuclei')
    return grainPreview(
      nucleiMap(box, grainsOf(geometry.nuclei, lattice, box)),
      box,
      geometry.matrix === 'crystal' ? 0 : NaN,
    );
  // In 3D the layers lie across z, so the picture is a section along x and z.
  const last = geometry.start === 'layers' ? lattice.dimensions - 1 : 1;
  // The cosine is even, and would not tell a stretched layer from a compressed one.
  const sine = ([x, y]: Vector3): number => Math.sin(initial(last === 2 ? [x, 0, y] : [x, y, 0]).phases[0]);
  return planePreview(
    [box[0], box[last], 1],
    scalarField(named('phase', `sin(arg η₁) in the x–${'xyz'[last]} plane`)),
    sine,
  );
}

export async function plan(parameters: Parameters): Promise<Plan> {
  const warnings: string[] = [];
  const setup = setUp(parameters, warnings);
  const { box, size, fieldSize, model, momentum } = setup;
  const { lattice } = model;
  const parts = 2 * lattice.shells[0].length;
  const [bytes, shownBytes] = [size, fieldSize].map(([nx, ny, nz]) => 8 * rowPitch(nx) * ny * nz);
  const stateBytes = (momentum > 0 ? 2 : 1) * parts * bytes;
  const heapBytes =
    stateBytes + (1.5 * parts + 4) * bytes + (shownBytes > bytes ? (parts + 3) * shownBytes : 0);
  const memoryBytes = planning.admitMemory(heapBytes, stateBytes + 7 * bytes + 20 * shownBytes, [
    'solver',
    'spacing',
  ]);
  const secondsPerStep = 5e-6 + (7e-9 * parts * bytes) / 8;
  const schedule = scheduleOf(parameters.time, parameters.output, secondsPerStep);
  const outputs = declareOutputs(setup.features);
  const frames = (parameters.output.fieldFrames + 1) * (0.1 + (1.5e-7 * parts * shownBytes) / 8);
  return {
    estimate: {
      memoryBytes,
      seconds: schedule.steps * secondsPerStep * (1 + 12 / schedule.recordSteps) + frames,
    },
    facts: [
      planning.boxFact(box, lattice),
      ...planning.gridFacts(box, size, lattice.dimensions),
      { label: 'Bulk amplitude', value: formatNumber(bulkAmplitude(model)) },
      { label: 'Time steps', value: String(schedule.steps) },
    ],
    warnings: [...new Set(warnings)],
    outputs,
    gpu: {
      work: 'The time steps are taken',
      points: size[0] * size[1] * size[2],
      obstacle:
        setup.tolerance > 0 && setup.tolerance < LEAST_GPU_TOLERANCE
          ? `single precision may never reach a solver.tolerance below ${LEAST_GPU_TOLERANCE}`
          : fftObstacle(size),
    },
    preview: () => previewOf(parameters.geometry, setup),
    start: planning.starter((pool) => new AmplitudeEvolution(pool, setup), schedule, outputs),
  };
}
