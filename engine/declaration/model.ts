import type { z } from 'zod';
import type { DesignInput } from '../studies/design';
import type { Check } from './check';
import type { Links } from './links';
import type { Dataset, Outputs, SeriesOutput } from './outputs';
import type { Backend, Solver, SolverContext } from './solver';

export type Family =
  'polycrystal' | 'dislocation-dynamics' | 'dislocation-continuum' | 'phase-field-crystal' | 'atomistic';

export interface Preset<Input = unknown> {
  /** What `--preset` takes. */
  name: string;
  title: string;
  description: string;
  /** Only what differs from the schema's defaults. */
  parameters: Input;
}

/** A sweep or an ensemble of a preset, such as one of the paper's. */
export interface ReadyStudy<Input = never> {
  /** What `--study` takes. */
  name: string;
  title: string;
  description: string;
  /** Its case is this preset, by default the first, unless it has `parameters` of its own. */
  preset?: string;
  parameters?: Input;
  design: DesignInput;
}

/** A question that the user asks of a finished run with one number, and that a short new run answers. */
export interface FollowUp<Parameters> {
  title: string;
  /** Of the number. */
  label: string;
  help: string;
  /** Those of the new run. `checkpoint` is the path of the finished one's. */
  parameters(finished: Parameters, value: number, checkpoint: string): Parameters;
}

export interface Estimate {
  memoryBytes: number;
  /** Rough wall time on one thread. */
  seconds: number;
}

/** What the wizard draws of a set-up while it is edited. */
export interface Preview {
  /** Such as the initial state. Its fields and layers need not be among the outputs. */
  dataset?: Dataset;
  /** Each is drawn by its first plot. */
  curves?: { output: SeriesOutput; rows: number[][] }[];
}

/** A set-up that has been checked against its files and the machine, ready to start. */
export interface Plan {
  estimate: Estimate;
  /** A few lines that sum up the set-up, for the review step and the report. */
  facts: { label: string; value: string }[];
  warnings: string[];
  /** The outputs of this set-up: the model's own, less those that do not apply, with plots suited to the load. */
  outputs: Outputs;
  /** Of a model with a GPU solver. */
  gpu?: {
    /** What the device does, as the start of a sentence: "The time steps are taken". */
    work: string;
    points: number;
    /** Single precision gives only a preview, so the back end `auto` does not choose it. */
    onRequest?: boolean;
    /** Why this set-up cannot use it, if it cannot. */
    obstacle?: string;
  };
  /** Called after each edit in the wizard, so it should take well under a second. */
  preview?(): Preview | Promise<Preview>;
  /** Allocates the solver in its initial state. It appends no rows before its first step. */
  start(context: SolverContext): Promise<Solver>;
}

/** Absolute paths of files that the user brings: dropped on the app, or given to `slipline new`. */
export interface UserFiles {
  microstructure?: string;
  material?: string;
  load?: string;
}

/** The one object that a model exports. Wizard, views, exports, command line and reference all derive from it. */
export interface Model<Schema extends z.ZodType = z.ZodType> {
  id: string;
  title: string;
  family: Family;
  /** The engineer's question that it answers; the gallery groups by it. */
  question: string;
  summary: string;
  /** Authors, title and journal. */
  citation: string;
  schema: Schema;
  /** The first is the default, and is quick. */
  presets: Preset<z.input<Schema>>[];
  studies?: ReadyStudy<z.input<Schema>>[];
  outputs: Outputs;
  backends: Backend[];
  /**
   * Reads the files, whose paths are absolute by now, and checks what the schema cannot. Throws `InputError`,
   * with the field's path where there is one, before any large allocation or solver work.
   */
  plan(parameters: z.output<Schema>): Promise<Plan>;
  /** For a model that adopts only files with these extensions, in lower case. They then go to it and not to the others. */
  adoptsExtensions?: string[];
  /** Rewrites a set-up around the user's files. `notes` says what was assumed. */
  adoptFiles?(
    parameters: z.output<Schema>,
    files: UserFiles,
  ): Promise<{ parameters: z.output<Schema>; notes: string[] }>;
  followUp?: FollowUp<z.output<Schema>>;
  links?: Links<z.output<Schema>>;
  /** The acceptance table. Loaded on demand. */
  checks(): Promise<Check[]>;
}
