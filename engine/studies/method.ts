/** The contract between a kind of study and the driver that runs its members. */
import type { Model, Plan } from '../declaration/model';
import { columnIndex, type Outputs, type Quantity } from '../declaration/outputs';
import type { Cell } from '../formats/csv-writer';
import type { Fact, Findings, StudyChart } from './findings';

/** The case that a study varies, checked against its files. */
export interface Subject {
  model: Model;
  parameters: unknown;
  plan: Plan;
}

export interface MemberSpec {
  /** They need not be valid: such a member fails, and the rest go on. */
  parameters: unknown;
  /** Under the method's `columns`. */
  cells: Cell[];
}

export interface MemberResults {
  outputs: Outputs;
  scalars: Record<string, number | undefined>;
  warnings: string[];
  /** The rows of a series or table. They are read when asked for. */
  rows(output: string): number[][];
}

export interface Member extends MemberSpec {
  /** From 1, in the order in which they were asked for. */
  number: number;
  status: 'waiting' | 'running' | 'completed' | 'failed';
  message?: string;
  /** Only once it has completed. */
  results?: MemberResults;
}

/** Runs members side by side, or takes those that an earlier attempt finished. It throws when the study is stopped. */
export type Evaluate = (members: MemberSpec[]) => Promise<Member[]>;

export interface Method {
  /** What tells its members apart, for their table. */
  columns: Quantity[];
  /** For the review before it starts. */
  facts: Fact[];
  warnings?: string[];
  preview?: StudyChart;
  /** All of them, or a search that asks for the same members whenever it is given the same results. */
  members: MemberSpec[] | ((evaluate: Evaluate) => Promise<void>);
  /** What can be said so far. */
  findings(members: Member[]): Partial<Findings>;
}

/** One column of a member's series or table. */
export function columnOf({ outputs, rows }: MemberResults, output: string, name: string): number[] {
  const place = columnIndex(outputs, output, name);
  return place < 0 ? [] : rows(output).map((row) => row[place]);
}

/** The scalars that some member has, in the model's order. */
export function scalarsOf(members: Member[]): Quantity[] {
  const found = new Map<string, Quantity>();
  for (const { results } of members)
    for (const scalar of results?.outputs.scalars ?? [])
      if (results?.scalars[scalar.name] !== undefined) found.set(scalar.name, scalar);
  return [...found.values()];
}
