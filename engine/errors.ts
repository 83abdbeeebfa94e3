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

interface FileError {
  code?: string;
  path?: string;
  dest?: string;
}

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than the disk allows',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is a file, not a folder',
  EEXIST: 'a file of that name is in the way',
};

/** A file-system error in plain words. */
export function causeOf(error: unknown): string {
  return CAUSES[(error as FileError | undefined)?.code ?? ''] ?? messageOf(error);
}

/** Any error as the user is told it. One of the file system names its file, if it has one. */
export function explain(error: unknown): string {
  const { code = '', path, dest } = (error ?? {}) as FileError;
  if (!(code in CAUSES)) return messageOf(error);
  const file = code === 'ENOENT' && dest ? `${path} or ${dest}` : (dest ?? path);
  return `${file?.replace(/\.partial$/, '') ?? 'A file cannot be read or written'}: ${CAUSES[code]}`;
}
