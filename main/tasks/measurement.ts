import { InputError } from '../../engine/errors';
import { readMeasuredCurve, type CurveChoices } from '../../engine/formats/measured-curve';
import type { Measurement } from '../ipc/data';

/** Where the headings do not settle the columns, the first two are taken so that the user can go on to choose. */
export async function readMeasurement(file: string, given: Partial<CurveChoices> = {}): Promise<Measurement> {
  const curve = await readMeasuredCurve(file, given).catch(async (error: unknown) => {
    if (!(error instanceof InputError) || given.strainColumn !== undefined) throw error;
    const guess = await readMeasuredCurve(file, { strainColumn: 0, stressColumn: 1 });
    return {
      ...guess,
      warnings: ['The first two columns were taken. Choose the right ones.', ...guess.warnings],
    };
  });
  const { headings, choices, warnings, trueStrain, trueStress } = curve;
  return {
    file,
    headings,
    choices,
    warnings,
    rows: Array.from(trueStrain, (strain, row) => [strain, trueStress[row]]),
  };
}
