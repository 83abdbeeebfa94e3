import { createContext, useContext, type ComponentType, type ReactNode } from 'react';
import type { Editor } from '../../engine/declaration/fields';
import type { Issue } from '../../engine/errors';
import { startsWith, type Path, type Schema, type Value } from './schema';

export interface FieldProps {
  schema: Schema;
  value: Value;
  path: Path;
  /** The field may be left empty. */
  optional?: boolean;
}

export interface Form {
  issues: Issue[];
  /** Kinds of input that have more than a plain form. */
  editors: Partial<Record<Editor, ComponentType<FieldProps>>>;
  /** What an editor shows under some of its fields, by their joined paths. */
  after?: Record<string, ReactNode>;
  set(path: Path, value: Value): void;
}

export const FormContext = createContext<Form>({ issues: [], editors: {}, set: () => undefined });

export const useForm = (): Form => useContext(FormContext);

/** A file's name at the start keeps its case. */
export const sentence = (message: string): string =>
  /^\S+\.\w+[:, ]/.test(message) ? message : message.charAt(0).toUpperCase() + message.slice(1);

/** What is wrong with this very field, or also with anything `inside` it. */
export function useError(path: Path, inside = false): string | undefined {
  const found = useForm().issues.filter(
    (issue) => startsWith(issue.path, path) && (inside || issue.path.length === path.length),
  );
  return found.length > 0
    ? [...new Set(found.map(({ message }) => sentence(message)))].join('. ')
    : undefined;
}
