import { fftObstacle } from '../../../compute/gpu/fft';
import type { Plan, Preview } from '../../../declaration/model';
import type { Vector3 } from '../../../declaration/outputs';
import { refuse } from '../../../errors';
import { formatNumber } from '../../../format';
import { rowPitch } from '../../../numerics/fft/real-fft';
import { seededRandom } from '../../../numerics/random';
import { WEIGHT_REACH } from '../analysis/boundary-energy';
import { grainDensity, type DensityModel } from '../density-model';
import { scheduleOf } from '../evolution';
import { bicrystalCell, bicrystalMap, grainsOf, nucleiMap, type GrainMap, type Nucleus } from '../grains';
import { DEGREE, LATTICES, type Lattice } from '../lattices';
import { grainPreview, planePreview, withOutlines } from '../layers';
import { DENSITY } from '../outputs';
import * as planning from '../planning';
import { convolutionSeconds } from '../spectral/convolution';
import { rectangleOf } from '../spectral/window';
import { paddedSize, type LocalUpdate } from './convolution-stepper';
import { declareOutputs } from './outputs';
import type { Parameters } from './schema';
import { DensityEvolution, type DensitySetup } from './solver';

/** A grid must resolve twice the longest lattice wave, which the cubic term makes. */
const widestSpacing = ({ name }: Lattice): number => (name === 'square' ? 1.1 : 1.5);

function boxOf(geometry: Parameters['geometry'], lattice: Lattice): Vector3 {
  if (geometry.start === 'bicrystal') {
    if (lattice.dimensions === 3)
      refuse(['geometry', 'start'], 'a bicrystal needs a 2D lattice; for BCC use large nuclei');
    return bicrystalCell(lattice, geometry).box;
  }
  if (geometry.start === 'nuclei') planning.checkNuclei(geometry.nuclei, geometry.box);
  const box: Vector3 = [...geometry.box, lattice.dimensions === 3 ? geometry.depth : 1];
  return geometry.fitToLattice ? planning.fittedBox(box, lattice) : box;
}

function localUpdate({ step }: Parameters['solver'], size: Vector3, box: Vector3): LocalUpdate | undefined {
  if (step.method === 'fft') return undefined;
  if (size[2] > 1) refuse(['solver', 'step', 'method'], 'the convolution step needs a 2D lattice');
  const walls = step.boundary === 'dirichlet';
  const window = step.window && rectangleOf(step.window, size, box);
  if (walls && window?.first.some((first, axis) => first < 0 || first + window.size[axis] > size[axis]))
    refuse(['solver', 'step', 'window'], 'must not cross a wall');
  return { kernel: step.kernel, walls, window };
}

/** Between walls no nucleus has a periodic image within reach. */
function mapOf(nuclei: Nucleus[], lattice: Lattice, box: Vector3, walls = false): GrainMap {
  return nucleiMap(
    box.map((length) => (walls ? 3 * length : length)) as Vector3,
    grainsOf(nuclei, lattice, box),
  );
}

function previewOf(geometry: Parameters['geometry'], { model, box, local, initial }: DensitySetup): Preview {
  if (geometry.start === 'nuclei')
    return grainPreview(mapOf(geometry.nuclei, model.lattice, box, local?.walls), box);
  return geometry.start === 'bicrystal'
    ? grainPreview(bicrystalMap(model.lattice, geometry))
    : planePreview(box, DENSITY, initial());
}

function initialDensity(
  geometry: Parameters['geometry'],
  model: DensityModel,
  amplitudes: number[],
  box: Vector3,
  walls: boolean,
): (point: Vector3) => number {
  const { lattice, meanDensity } = model;
  switch (geometry.start) {
    case 'noise': {
      const random = seededRandom(geometry.seed);
      return () => meanDensity + geometry.amplitude * (2 * random() - 1);
    }
    case 'wave':
      return ([x]) =>
        meanDensity + geometry.amplitude * Math.cos((2 * Math.PI * geometry.periods * x) / box[0]);
    case 'bicrystal':
      return grainDensity(model, amplitudes, bicrystalMap(lattice, geometry));
    case 'crystal': {
      const given = amplitudes.map((amplitude) => geometry.amplitude ?? amplitude);
      const centre = box.map((length, axis) => (axis < lattice.dimensions ? length / 2 : 0)) as Vector3;
      return grainDensity(model, given, nucleiMap(box, [{ centre, radius: Infinity, angle: 0 }]));
    }
    case 'nuclei':
      return grainDensity(model, amplitudes, mapOf(geometry.nuclei, lattice, box, walls));
  }
}

export function setUp(
  { geometry, material, time, solver }: Parameters,
  warnings: string[] = [],
): DensitySetup {
  const lattice = LATTICES[material.lattice];
  const model = { ...material, lattice };
  const box = boxOf(geometry, lattice);
  const size = planning.gridSize(box, lattice.dimensions, solver.spacing, solver.points);
  const spacing = planning.coarsestSpacing(box, size, lattice.dimensions);
  if (spacing > widestSpacing(lattice))
    refuse(
      ['solver', solver.points ? 'points' : 'spacing'],
      `a spacing of ${formatNumber(spacing, 3)} does not resolve this lattice; it must be at most ${widestSpacing(lattice)}`,
    );
  if (geometry.start === 'wave' && 2 * geometry.periods >= size[0])
    refuse(['geometry', 'periods'], `must be less than ${size[0] / 2}, half the points along x`);
  planning.checkImplicitStep(model, time.step);
  const local = localUpdate(solver, size, box);
  const amplitudes = planning.startingAmplitudes(model, warnings);
  const boundary = geometry.start === 'bicrystal' && !local?.walls && !local?.window;
  return {
    model,
    amplitudes,
    box,
    size,
    timeStep: time.step,
    local,
    initial: () => initialDensity(geometry, model, amplitudes, box, local?.walls ?? false),
    features: {
      plane: lattice.dimensions === 2,
      boundary,
      windowedBoundary: boundary && box[0] >= 4 * WEIGHT_REACH * lattice.constant,
      truncated: local !== undefined && local.kernel.form !== 'fft',
      window: local?.window !== undefined,
    },
  };
}

export async function plan(parameters: Parameters): Promise<Plan> {
  const warnings: string[] = [];
  const setup = setUp(parameters, warnings);
  const { box, size, local, model } = setup;
  const points = size[0] * size[1] * size[2];
  const fieldBytes = 8 * rowPitch(size[0]) * size[1] * size[2];
  const heapFields = local ? (local.walls ? 36 : 12) * (local.window ? 2 : 1) : 5;
  const memoryBytes = planning.admitMemory(heapFields * fieldBytes, (local ? 8 : 5) * fieldBytes, [
    'solver',
    'spacing',
  ]);
  const padded = local && paddedSize(local.window?.size ?? [size[0], size[1]], size, local.walls);
  const secondsPerStep =
    2e-6 + (local && padded ? padded[0] * padded[1] * convolutionSeconds(local.kernel) : 8e-9 * points);
  const schedule = scheduleOf(parameters.time, parameters.output, secondsPerStep);
  const outputs = declareOutputs(setup.features);
  const facts = [
    planning.boxFact(box, model.lattice),
    ...planning.gridFacts(box, size, model.lattice.dimensions),
  ];
  if (parameters.geometry.start === 'bicrystal') {
    const { angle } = bicrystalCell(model.lattice, parameters.geometry);
    facts.push({ label: 'Rotation of each grain', value: `±${formatNumber(angle / DEGREE)}°` });
  }
  if (local) planning.warnOfLowRank(local.kernel, warnings);
  return {
    estimate: {
      memoryBytes,
      seconds: schedule.steps * (secondsPerStep + (2e-7 * points) / schedule.recordSteps),
    },
    facts: [...facts, { label: 'Time steps', value: String(schedule.steps) }],
    warnings,
    outputs,
    gpu: {
      work: 'The time steps are taken',
      points,
      obstacle: local
        ? 'it has only the Fourier step, and solver.step.method asks for the convolution'
        : fftObstacle(size),
    },
    preview: () =>
      withOutlines(previewOf(parameters.geometry, setup), local?.window ? [local.window] : [], size, box),
    start: planning.starter((pool) => new DensityEvolution(pool, setup), schedule, outputs),
  };
}
