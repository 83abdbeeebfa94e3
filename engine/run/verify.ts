/** Runs the models' acceptance checks. */
import { passes, type Check, type Comparison } from '../declaration/check';
import type { Model } from '../declaration/model';
import { InputError, messageOf } from '../errors';
import { suggest } from '../project/validation';

export interface CheckResult {
  id: string;
  /** Of the first comparison that fails, or else of the first. Null if the check gave none. */
  expected: number | null;
  measured: number | null;
  tolerance: number | null;
  pass: boolean;
  title: string;
  comparisons: (Comparison & { pass: boolean })[];
  /** Why the check could not finish. */
  error?: string;
}

const prefixOf = ({ id }: Check): string => id.replace(/\.[^.]*$/, '');

/** `subject` is a model's id, a prefix such as `fft-core`, or one check's id. A shared check is listed once. */
export async function selectChecks(
  models: readonly Model[],
  subject: string | undefined,
  full: boolean,
): Promise<Check[]> {
  const model = models.find(({ id }) => id === subject);
  const declared = (await Promise.all((model ? [model] : models).map((each) => each.checks()))).flat();
  const unique = [...new Map(declared.map((check) => [check.id, check])).values()];
  const chosen =
    model || !subject ? unique : unique.filter((check) => [check.id, prefixOf(check)].includes(subject));
  if (subject && !model && chosen.length === 0) {
    const known = new Set([...models.map(({ id }) => id), ...unique.map(prefixOf)]);
    throw new InputError(`unknown model or check "${subject}"; ${suggest(subject, [...known])}`);
  }
  return chosen.filter(({ id, tier }) => full || tier === 'quick' || id === subject);
}

export async function runCheck(check: Check): Promise<CheckResult> {
  const { id, title } = check;
  try {
    const comparisons = (await check.run()).map((comparison) => ({
      ...comparison,
      pass: passes(comparison),
    }));
    if (comparisons.length === 0) throw new Error('The check compared nothing.');
    const { expected, measured, tolerance, pass } = comparisons.find((each) => !each.pass) ?? comparisons[0];
    return { id, expected, measured, tolerance, pass, title, comparisons };
  } catch (error) {
    return {
      id,
      expected: null,
      measured: null,
      tolerance: null,
      pass: false,
      title,
      comparisons: [],
      error: messageOf(error),
    };
  }
}
