import type { WizardStep } from '../../engine/declaration/fields';
import type { Issue } from '../../engine/errors';
import type { Schema } from '../forms/schema';

export type StepName = WizardStep | 'review';

export const STEP_TITLES: Record<StepName, string> = {
  geometry: 'Geometry',
  material: 'Material',
  loading: 'Loading',
  solver: 'Solver',
  review: 'Review',
};

/** The top-level fields of a step. One that names no step is a solver setting. */
export function fieldsOf(schema: Schema, step: StepName): [string, Schema][] {
  return Object.entries(schema.properties ?? {}).filter(
    ([, field]) => (field.wizardStep ?? 'solver') === step,
  );
}

/** The steps that a model has. */
export function stepsOf(schema: Schema): StepName[] {
  return (Object.keys(STEP_TITLES) as StepName[]).filter(
    (step) => step === 'review' || fieldsOf(schema, step).length > 0,
  );
}

export function stepOfIssue(schema: Schema, { path }: Issue): StepName {
  const field = schema.properties?.[path[0]];
  return field ? (field.wizardStep ?? 'solver') : 'review';
}
