/** Tasks that read a run of the project in `folder`. */
import type { Dataset } from '../../engine/declaration/outputs';
import { measureField, measuresOf } from '../../engine/display/measures';
import { MODELS } from '../../engine/models/registry';
import { Project } from '../../engine/project/project';
import { readField, readResults, readRows, type RunResults } from '../../engine/run/results';

const runFolder = (folder: string, id: string): string => new Project(MODELS, folder).runFolder(id);

export function runResults(folder: string, id: string): RunResults {
  return readResults(runFolder(folder, id));
}

export function runRows(folder: string, id: string, name: string): number[][] {
  return readRows(runFolder(folder, id), name);
}

/** A vector or tensor is reduced to its `measure` here, so that the window receives a fraction of the data. */
export function runField(folder: string, id: string, frame: number, name: string, measure?: string): Dataset {
  const dataset = readField(runFolder(folder, id), frame, name);
  const [{ output, values }] = dataset.fields;
  if (measuresOf(output).length < 2) return dataset;
  return {
    ...dataset,
    fields: [{ output: { ...output, kind: 'scalar' }, values: measureField(output, values, measure) }],
  };
}
