/** `slipline convert`: one microstructure format to another, by extension. */
import { Option, type Command } from 'commander';
import { FRAME_LABELS, type Frame } from '../../engine/microstructure/frames';
import { readingProgress } from './inspect';
import { note, print } from './output';

export function addConvertCommand(program: Command): void {
  program
    .command('convert')
    .description('convert a microstructure, by extension')
    .argument('<in>', 'any file that `inspect` reads, or a folder of serial sections')
    .argument(
      '<out>',
      "a .vti file, which gets DAMASK's material.yaml beside it, or an .ang, .ctf or .csv file",
    )
    .option(
      '--material <file>',
      "DAMASK's material.yaml: the constants, and the orientations of a DAMASK grid",
    )
    .addOption(
      new Option('--frame <name>', "the reference frame of the input's Euler angles").choices(
        Object.keys(FRAME_LABELS),
      ),
    )
    .action(
      async (input: string, output: string, { material, frame }: { material?: string; frame?: Frame }) => {
        const { geometryOfPath } = await import('../../engine/formats/read-map');
        const { convertMicrostructure } = await import('../../engine/microstructure/convert');
        const geometry = { ...(await geometryOfPath(input)), frame: frame ?? ('auto' as const) };
        const { files, warnings } = await convertMicrostructure(
          geometry,
          output,
          material,
          readingProgress(),
        );
        for (const warning of warnings) note(`warning: ${warning}`);
        print(files.join('\n'));
      },
    );
}
