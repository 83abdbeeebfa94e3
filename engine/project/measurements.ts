/** The measured curves of a project: its copies of their files, and how each is read. */
import { z } from 'zod';

const column = z.number().int().min(0);

export const curveChoicesSchema = z
  .strictObject({
    strainColumn: column,
    stressColumn: column,
    strainUnit: z.enum(['fraction', 'percent', 'microstrain']),
    stressUnit: z.enum(['Pa', 'kPa', 'MPa', 'GPa', 'psi', 'ksi']),
    measure: z.enum(['engineering', 'true']),
  })
  .partial();

export const measurementsSchema = z
  .array(z.strictObject({ file: z.string().min(1).max(4096), choices: curveChoicesSchema }))
  .max(100);

export type KeptMeasurement = z.output<typeof measurementsSchema>[number];
