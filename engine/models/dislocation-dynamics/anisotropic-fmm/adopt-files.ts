import type { UserFiles } from '../../../declaration/model';
import { InputError } from '../../../errors';
import { readNetwork } from '../ddd-core/paradis-network';
import type { Parameters } from './schema';

const COPPER_BURGERS = 0.255;

/** Puts a ParaDiS data file in place of the set-up's dislocations. */
export async function adoptFiles(
  parameters: Parameters,
  { microstructure: file, material, load }: UserFiles,
): Promise<{ parameters: Parameters; notes: string[] }> {
  if (!file || material || load) throw new InputError('anisotropic-fmm takes only a ParaDiS data file');
  const burgersLength =
    parameters.geometry.kind === 'file' ? parameters.geometry.burgersLength : COPPER_BURGERS;
  await readNetwork(file, burgersLength);
  return {
    parameters: { ...parameters, geometry: { kind: 'file', file, burgersLength } },
    notes: [
      `A ParaDiS data file holds no constants. Its unit of length is taken as ${burgersLength} nm; check that, the stiffness and the core radius.`,
    ],
  };
}
