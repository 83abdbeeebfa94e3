/** The deformed orientations of a run, written as a map or a grid. */
import fs from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { phaseMaterialSchema, type PhaseMaterial } from '../crystal/material';
import { writeMicrostructure, type Written } from '../formats/write-map';
import { readDocument } from '../project/case-file';
import { readField, readIndex, RUN_FILES } from '../run/results';
import type { Frame } from './frames';
import { GRAIN_FIELD, microstructureOfDataset, ORIENTATION_FIELD } from './microstructure';

export interface RunFrame {
  folder: string;
  /** By default the last. */
  index?: number;
}

/** The frame that a path means, if it is a run's folder or one of its frame files. Only the run knows their phases. */
export function runFrameAt(file: string): RunFrame | undefined {
  const number = /^frame-(\d+)\.vti$/.exec(path.basename(file))?.[1];
  const folder = number === undefined ? file : path.resolve(file, '..', '..');
  if (!fs.existsSync(path.join(folder, RUN_FILES.index))) return undefined;
  return { folder, index: number === undefined ? undefined : Number(number) };
}

const caseWithPhases = z.object({ parameters: z.object({ phases: z.array(phaseMaterialSchema) }) });

function materialsOf(folder: string): PhaseMaterial[] | undefined {
  const file = path.join(folder, RUN_FILES.case);
  return fs.existsSync(file)
    ? caseWithPhases.safeParse(readDocument(file)).data?.parameters.phases
    : undefined;
}

/** `frame` is the reference frame of the written angles. */
export async function exportFrame(
  { folder, index }: RunFrame,
  output: string,
  frame?: Frame,
): Promise<Written> {
  const { outputs, frames, keptCase } = readIndex(folder);
  const at = index ?? frames.length - 1;
  const { domain, fields } = readField(folder, at, ORIENTATION_FIELD.name);
  const grains = outputs.fields.some(({ name }) => name === GRAIN_FIELD.name)
    ? readField(folder, at, GRAIN_FIELD.name).fields
    : [];
  const structure = microstructureOfDataset({ domain, fields: [...fields, ...grains] });
  // A case file that the run left alone may differ from what was run.
  const materials = keptCase ? undefined : materialsOf(folder);
  const written = await writeMicrostructure(output, structure, {
    materials: materials?.length === structure.phases.length ? materials : undefined,
    frame,
  });
  return {
    ...written,
    warnings: [
      `The orientations are those of step ${frames[at].step}, on the undeformed grid.`,
      ...written.warnings,
    ],
  };
}
