/** From parameters to grids and windows, with whatever can refuse them. */
import type { Vector3 } from '../../../declaration/outputs';
import { refuse } from '../../../errors';
import { formatNumber } from '../../../format';
import { WEIGHT_REACH } from '../analysis/boundary-energy';
import type { DensityModel } from '../density-model';
import { bicrystalCell, bicrystalMap, grainsOf, nucleiMap, wavesOf, type GrainMap } from '../grains';
import { DEGREE, LATTICES, wrap } from '../lattices';
import * as planning from '../planning';
import type { KernelChoice, Pair } from '../spectral/convolution';
import { rectangleOf, type Rectangle } from '../spectral/window';
import { boxWaves, WAVES } from './coarse';
import type { Features } from './outputs';
import type { Parameters } from './schema';

export interface HybridSetup {
  model: DensityModel;
  amplitudes: number[];
  map: GrainMap;
  box: Vector3;
  /** The fine grid exists only in the windows. */
  fineSize: Vector3;
  coarseSize: Vector3;
  /** The grid of the output fields. */
  fieldSize: Vector3;
  timeStep: number;
  coupling: Parameters['solver']['coupling'];
  windows: Rectangle[];
  /** In fine points. */
  buffer: Pair;
  kernel: KernelChoice;
  features: Features;
  /** Of a bicrystal's grains, in degrees. */
  angle?: number;
}

const lattice = LATTICES.triangular;
const WIDEST = { fine: 1.5, coarse: 10 };
const MOST_FIELD_POINTS = 2 ** 21;

function grainMap(geometry: Parameters['geometry']): GrainMap {
  if (geometry.start === 'bicrystal') return bicrystalMap(lattice, geometry);
  planning.checkNuclei(geometry.nuclei, geometry.box);
  const box: Vector3 = geometry.fitToLattice
    ? planning.fittedBox([...geometry.box, 1], lattice)
    : [...geometry.box, 1];
  return nucleiMap(box, grainsOf(geometry.nuclei, lattice, box));
}

function gridOf(solver: Parameters['solver'], box: Vector3, name: 'fine' | 'coarse'): Vector3 {
  const size = planning.gridSize(box, 2, solver[`${name}Spacing`], solver[`${name}Points`]);
  const spacing = planning.coarsestSpacing(box, size);
  if (spacing > WIDEST[name])
    refuse(
      ['solver', `${name}Points`],
      `they are ${formatNumber(spacing, 3)} apart, but may be at most ${WIDEST[name]}`,
    );
  return size;
}

/** The amplitudes of a rotated grain beat at q′ − q, which the coarse grid must carry. */
function checkBeats({ grains, box }: GrainMap, size: Vector3, key: string): void {
  const reference = boxWaves(box);
  for (const axis of [0, 1]) {
    const beats = grains.flatMap((grain) =>
      wavesOf(grain, WAVES).map((wave, j) => Math.abs(wave[axis] - reference[j][axis])),
    );
    const widest = (0.75 * Math.PI) / Math.max(...beats);
    if (box[axis] / size[axis] > widest)
      refuse(
        ['solver', key],
        `the rotated grains need a coarse spacing along ${'xy'[axis]} of at most ${formatNumber(widest, 3)}`,
      );
  }
}

function windowsOf({ geometry, solver }: Parameters, box: Vector3, size: Vector3, buffer: Pair): Rectangle[] {
  if (solver.coupling === 'none') return [];
  const shapes =
    geometry.start === 'nuclei'
      ? geometry.windows
      : [box[0] / 2, 0].map((x) => ({
          centre: [x, 0] as Pair,
          size: [geometry.windowWidth, 2 * box[1]] as Pair,
        }));
  if (shapes.length === 0)
    refuse(['geometry', 'windows'], 'needs at least one window, unless the coupling is none');
  const windows = shapes.map((shape) => rectangleOf(shape, size, box, buffer));
  const overlap = (a: Rectangle, b: Rectangle): boolean =>
    [0, 1].every((axis) => {
      const ahead = wrap(b.first[axis] - a.first[axis], size[axis]);
      return ahead < a.size[axis] || size[axis] - ahead < b.size[axis];
    });
  windows.forEach((window, index) => {
    const other = windows.findIndex((candidate) => overlap(candidate, window));
    if (other === index) return;
    if (geometry.start === 'nuclei') refuse(['geometry', 'windows', index], `overlaps window ${other + 1}`);
    refuse(
      ['geometry', 'windowWidth'],
      `must be less than ${formatNumber(box[0] / 2, 4)}, the width of a grain`,
    );
  });
  return windows;
}

export function setUp(parameters: Parameters, warnings: string[] = []): HybridSetup {
  const { geometry, material, time, solver } = parameters;
  const model = { ...material, lattice };
  const map = grainMap(geometry);
  const { box } = map;
  const [fineSize, coarseSize] = [gridOf(solver, box, 'fine'), gridOf(solver, box, 'coarse')];
  checkBeats(map, coarseSize, solver.coarsePoints ? 'coarsePoints' : 'coarseSpacing');
  planning.checkImplicitStep({ ...model, mobility: Math.max(1, model.mobility) }, time.step);
  const buffer = [0, 1].map((axis) => Math.ceil((solver.buffer * fineSize[axis]) / box[axis])) as Pair;
  const windows = windowsOf(parameters, box, fineSize, buffer);
  planning.warnOfLowRank(solver.kernel, warnings);
  const thinning = Math.max(1, Math.sqrt((fineSize[0] * fineSize[1]) / MOST_FIELD_POINTS));
  const shown =
    thinning > 1 ? planning.gridSize(box, 2, thinning * planning.coarsestSpacing(box, fineSize)) : fineSize;
  const fieldSize = shown.map((count, axis) => Math.max(count, coarseSize[axis])) as Vector3;
  const density = planning.coarsestSpacing(box, fieldSize) <= WIDEST.fine;
  if (!density)
    warnings.push(
      'The box is too large to store the density atom by atom, so the fields show only the amplitudes.',
    );
  if (parameters.output.comparePfc && fieldSize.some((count, axis) => count !== fineSize[axis]))
    refuse(
      ['output', 'comparePfc'],
      `needs a fine grid of at most ${MOST_FIELD_POINTS} points that is nowhere wider than the coarse one`,
    );
  const boundary = geometry.start === 'bicrystal';
  return {
    model,
    amplitudes: planning.startingAmplitudes(model, warnings),
    map,
    box,
    fineSize,
    coarseSize,
    fieldSize: density ? fieldSize : coarseSize,
    timeStep: time.step,
    coupling: solver.coupling,
    windows,
    buffer,
    kernel: solver.kernel,
    angle: boundary ? bicrystalCell(lattice, geometry).angle / DEGREE : undefined,
    features: {
      density,
      windows: windows.length > 0,
      bicrystal: boundary,
      pfc: parameters.output.comparePfc && parameters.study.kind === 'none',
      amplitudeBoundary: boundary && solver.coupling !== 'two-way',
      windowedBoundary:
        boundary && windows.length > 0 && geometry.windowWidth >= 2 * WEIGHT_REACH * lattice.constant,
    },
  };
}
