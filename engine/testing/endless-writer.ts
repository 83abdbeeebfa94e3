/** A process to be killed. It saves ever newer generations of a project or a checkpoint, and prints each one's number. */
import fs from 'node:fs';
import path from 'node:path';
import { caseOf } from '../project/case';
import { Project } from '../project/project';
import { writeCheckpoint } from '../run/checkpoint';
import { diffusionModel } from './diffusion-model';

const [kind, file, work] = process.argv.slice(2);
const project = Project.create([diffusionModel], work);

/** Every byte of the contents tells their generation, so a mixture of two cannot pass for either. */
async function write(generation: number): Promise<void> {
  const contents = new Float64Array(2 ** 17).fill(generation);
  if (kind === 'checkpoint') {
    const mark = { model: '', parameters: null, seconds: 0, seriesBytes: {}, frames: 0, warnings: [] };
    return writeCheckpoint(file, { ...mark, step: generation }, { values: null, arrays: { contents } });
  }
  const input = path.join(work, 'contents.bin');
  fs.writeFileSync(input, contents);
  await project.setSetup(
    caseOf(diffusionModel, { cells: generation, start: { source: 'file', file: input } }),
  );
  await project.save(file);
}

async function writeForever(): Promise<void> {
  for (let generation = 1; ; generation++) {
    await write(generation);
    fs.writeSync(1, `${generation}\n`);
  }
}

void writeForever();
