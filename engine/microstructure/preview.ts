/** Everything that the import wizard shows, for any geometry, also one that cannot be simulated. */
import type { Dataset, Vector3 } from '../declaration/outputs';
import { InputError } from '../errors';
import { readMap } from '../formats/read-map';
import type { Layout } from '../formats/source-map';
import { buildMicrostructure, type BuildOptions } from './build';
import type { FileGeometry } from './file-geometry';
import { frameAxes, type Frame } from './frames';
import type { Geometry } from './geometry';
import { frameOf, obstacleOf, prepare, structureOf } from './import';
import { inspectMap, type Inspection } from './inspect';
import { datasetOf, type Microstructure, type Phase } from './microstructure';
import { gather } from './regrid';
import type { Segmentation } from './segment';
import { statisticsOf, type Statistics } from './statistics';

export interface Preview {
  /** What a run would get: the fields `orientation`, `phase` and `grain`, then any quality maps. */
  dataset: Dataset;
  /** A file before its preparation, in which unindexed points have the phase −2. */
  original?: Dataset;
  phases: Phase[];
  statistics: Statistics;
  /** The file's own figures. */
  inspection?: Inspection;
  /** For a vendor's map: the frame in use, and its three axes in the map's x (right), y (down) and z (inwards). */
  frame?: { preset: Frame; statedByFile: boolean; axes: [Vector3, Vector3, Vector3] };
  /** For an image. */
  segmentation?: Segmentation;
  /** Why it cannot be simulated. If a step of the preparation is at fault, `dataset` is the original. */
  obstacle?: string;
  warnings: string[];
}

/** Scattered points as a picture: each in the pixel where it lies, or row by row if they have no positions. */
function plotted(points: Microstructure, { x, y }: Extract<Layout, { kind: 'scattered' }>): Microstructure {
  const side = Math.ceil(Math.sqrt(x.length));
  const [[left, right], [top, bottom]] = [x, y].map((values) => [
    values.reduce((a, b) => Math.min(a, b)),
    values.reduce((a, b) => Math.max(a, b)),
  ]);
  const placed = bottom > top;
  const step = placed ? Math.max(right - left, bottom - top) / Math.min(4 * side, 2048) : 1;
  const [nx, ny] = placed
    ? [right - left, bottom - top].map((length) => Math.round(length / step) + 1)
    : [side, side];
  const sourceOf = new Int32Array(nx * ny).fill(-1);
  x.forEach(
    (_, point) =>
      (sourceOf[
        placed ? Math.round((x[point] - left) / step) + nx * Math.round((y[point] - top) / step) : point
      ] = point),
  );
  return { ...gather(points, [nx, ny, 1], sourceOf), spacing: [step, step, step] };
}

function describe(structure: Microstructure): Preview {
  return {
    dataset: datasetOf(structure),
    phases: structure.phases,
    statistics: statisticsOf(structure),
    warnings: structure.warnings,
  };
}

async function previewFile(geometry: FileGeometry, options: BuildOptions): Promise<Preview> {
  const map = await readMap(geometry, options);
  const { layout, segmentation } = map;
  const { inspection } = inspectMap(map, geometry);
  const { frame: preset, rotation } = frameOf(map, geometry);
  const frame = map.frame && {
    preset,
    statedByFile: map.frame.stated && preset === map.frame.preset,
    axes: frameAxes(rotation),
  };
  const about = { inspection, frame, segmentation };
  const original = structureOf(map, geometry);
  if (layout.kind === 'scattered')
    return { ...describe(plotted(original, layout)), ...about, obstacle: obstacleOf(map, map) };
  try {
    const prepared = await prepare(original, geometry, options);
    return {
      ...describe(prepared),
      ...about,
      ...(prepared !== original && { original: datasetOf(original) }),
      obstacle: obstacleOf(map, prepared),
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...describe(original), ...about, obstacle: error.message };
  }
}

/** Throws `InputError` only if the file cannot be read or the generator cannot be satisfied. */
export async function previewMicrostructure(
  geometry: Geometry,
  options: BuildOptions = {},
): Promise<Preview> {
  return geometry.source === 'file'
    ? previewFile(geometry, options)
    : describe(await buildMicrostructure(geometry, options));
}
