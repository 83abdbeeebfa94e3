/** One thing wrong with an input. `path` leads to the field, from the root of the case's parameters. */
export interface Issue {
  path: (string | number)[];
  message: string;
}

export function describeIssue({ path, message }: Issue): string {
  return path.length > 0 ? `${path.join('.')}: ${message}` : message;
}

/** The user's input is at fault. The message names the file, line or field, and the cause. Exit status 2. */
export class InputError extends Error {
  override name = 'InputError';
  readonly issues: Issue[];

  constructor(problem: string | Issue[]) {
    const issues = typeof problem === 'string' ? [{ path: [], message: problem }] : problem;
    super(issues.map(describeIssue).join('\n'));
    this.issues = issues;
  }
}

/** Rejects one field of the case. */
export function refuse(path: Issue['path'], message: string): never {
  throw new InputError([{ path, message }]);
}

/** A run cannot go on. The message says where and why; the solver still holds its last good state. Exit status 1. */
export class SolverError extends Error {
  override name = 'SolverError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
