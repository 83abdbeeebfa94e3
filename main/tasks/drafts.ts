import type { Json } from '../../engine/declaration/solver';
import { CASE_FORMAT_VERSION, type Case } from '../../engine/project/case';
import type { Draft } from '../ipc/data';

/** The round trip drops members that are `undefined`, which JSON lacks. */
export function draftOf({ model, parameters }: Case, notes: string[] = []): Draft {
  return { model, parameters: JSON.parse(JSON.stringify(parameters)) as Json, notes };
}

export function caseOfDraft({ model, parameters }: Omit<Draft, 'notes'>): Case {
  return { formatVersion: CASE_FORMAT_VERSION, model, parameters };
}
