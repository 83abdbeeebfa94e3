/** Tasks that read a run of the project in `folder`. */
import type { Dataset } from '../../engine/declaration/outputs';
import { measureField, measuresOf } from '../../engine/display/measures';
import type { Written } from '../../engine/formats/write-map';
import { exportFrame } from '../../engine/microstructure/export-frame';
import { MODELS } from '../../engine/models/registry';
import { Project } from '../../engine/project/project';
import {
  readField,
  readIndex,
  readLayers,
  readResults,
  readRows,
  type RunResults,
} from '../../engine/run/results';

const runFolder = (folder: string, id: string): string => new Project(MODELS, folder).runFolder(id);

export function runResults(folder: string, id: string): RunResults {
  return readResults(runFolder(folder, id));
}

export function exportOrientations(folder: string, id: string, file: string): Promise<Written> {
  return exportFrame({ folder: runFolder(folder, id) }, file);
}

export function runRows(folder: string, id: string, name: string): number[][] {
  return readRows(runFolder(folder, id), name);
}

/**
 * A frame's layers and one of its fields. A vector or tensor is reduced to its `measure` here, so that the window
 * receives a fraction of the data.
 */
export function runField(
  folder: string,
  id: string,
  frame: number,
  name?: string,
  measure?: string,
): Dataset {
  const run = runFolder(folder, id);
  const layers = readLayers(run, frame);
  if (!name) return { domain: readIndex(run).frames[frame].domain, fields: [], layers };
  const dataset = { ...readField(run, frame, name), layers };
  const [{ output, values }] = dataset.fields;
  if (measuresOf(output).length < 2) return dataset;
  return {
    ...dataset,
    fields: [{ output: { ...output, kind: 'scalar' }, values: measureField(output, values, measure) }],
  };
}
