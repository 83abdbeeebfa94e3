/** `slipline convert`: one microstructure format to another, by extension. */
import { Option, type Command } from 'commander';
import { InputError } from '../../engine/errors';
import type { Written } from '../../engine/formats/write-map';
import { FRAME_LABELS, type Frame } from '../../engine/microstructure/frames';
import { readingProgress } from './inspect';
import { note, print } from './output';

interface ConvertOptions {
  material?: string;
  frame?: Frame;
}

async function convert(input: string, output: string, { material, frame }: ConvertOptions): Promise<Written> {
  if (/\.data$/i.test(input)) {
    await (await import('./network')).convertNetwork(input, output);
    return { files: [output], warnings: [] };
  }
  const { exportFrame, runFrameAt } = await import('../../engine/microstructure/export-frame');
  const run = runFrameAt(input);
  if (run && material)
    throw new InputError('--material does not apply to a run, which has its own materials');
  if (run) return exportFrame(run, output, frame);
  const { geometryOfPath } = await import('../../engine/formats/read-map');
  const { convertMicrostructure } = await import('../../engine/microstructure/convert');
  return convertMicrostructure(
    { ...(await geometryOfPath(input)), frame: frame ?? 'auto' },
    output,
    material,
    readingProgress(),
  );
}

export function addConvertCommand(program: Command): void {
  const frameHelp = "the reference frame of the input's Euler angles or, for a run, of the output's";
  program
    .command('convert')
    .description('convert a microstructure, by extension')
    .argument(
      '<in>',
      "a microstructure file, a folder of serial sections, a run's folder or frame, or ParaDiS data",
    )
    .argument(
      '<out>',
      "a .vti file, which gets DAMASK's material.yaml beside it, or .ang, .ctf or .csv; for a network, .vtu",
    )
    .option('--material <file>', "DAMASK's material.yaml: the constants, and a DAMASK grid's orientations")
    .addOption(new Option('--frame <name>', frameHelp).choices(Object.keys(FRAME_LABELS)))
    .action(async (input: string, output: string, options: ConvertOptions) => {
      const { files, warnings } = await convert(input, output, options);
      for (const warning of warnings) note(`warning: ${warning}`);
      print(files.join('\n'));
    });
}
