/** The plain data that passes between the main process and the renderer. */
import type { Check } from '../../engine/declaration/check';
import type { Material } from '../../engine/crystal/material';
import type { LinkName } from '../../engine/declaration/links';
import type { FollowUp, Model, Plan, Preset } from '../../engine/declaration/model';
import type { Dataset, Quantity } from '../../engine/declaration/outputs';
import type { Json } from '../../engine/declaration/solver';
import type { Issue } from '../../engine/errors';
import type { MeasuredCurve } from '../../engine/formats/measured-curve';
import type { Preview } from '../../engine/microstructure/preview';
import type { KeptMeasurement } from '../../engine/project/measurements';
import type { LinkRecord } from '../../engine/project/unpack';
import type { RunStatus } from '../../engine/run/events';
import type { Fact, StudyChart, StudyResults } from '../../engine/studies/findings';
import type { Parameter } from '../../engine/studies/parameters';

export type ThemeChoice = 'system' | 'light' | 'dark';

export interface ModelCard extends Pick<Model, 'id' | 'title' | 'question' | 'summary' | 'citation'> {
  presets: Omit<Preset, 'parameters'>[];
  studies: Omit<Preset, 'parameters'>[];
  links: LinkName[];
  followUp?: Omit<FollowUp<unknown>, 'parameters'>;
  /** It can be set up around a user's microstructure. */
  adoptsFiles: boolean;
}

export type CheckEntry = Omit<Check, 'run'>;

/** The project's set-up. */
export interface Draft {
  model: string;
  /** As the wizard left them, so they need not be valid. File paths are absolute. */
  parameters: Json;
  /** What was assumed when files were imported. */
  notes: string[];
}

/** `interrupted` is a run whose process ended without a word. `draft` is a study that has never been run. */
export type RunPhase = 'draft' | 'starting' | 'running' | 'paused' | 'interrupted' | RunStatus;

/** A run, or a study. */
export interface RunEntry {
  id: string;
  name: string;
  model: string;
  phase: RunPhase;
  /** Why it was interrupted or could not start. */
  message?: string;
  /** Of the solver process, while there is one. */
  pid?: number;
}

export const isGoing = ({ phase }: RunEntry): boolean => phase === 'starting' || phase === 'running';
/** It has a process. */
export const isActive = (run: RunEntry): boolean => isGoing(run) || run.phase === 'paused';

/** A measured stress–strain curve, to compare with a run. */
export interface Measurement extends Pick<MeasuredCurve, 'headings' | 'choices' | 'warnings'> {
  file: string;
  /** True strain, and true stress in MPa. */
  rows: number[][];
}

export interface ProjectState {
  /** Changes when another project is opened. */
  key: string;
  name: string;
  file?: string;
  dirty: boolean;
  /** As it was opened or last sent by the renderer, which holds the one being edited. */
  setup?: Draft;
  runs: RunEntry[];
  studies: RunEntry[];
  links: LinkRecord[];
  measurements?: KeptMeasurement[];
  /** What could not be read of the file so far. */
  damage?: string[];
  /** The fraction of the large files that is unpacked, while that goes on. */
  unpacked?: number;
}

export type DeviceReport = { name: string; software: boolean } | { missing: string };

export interface Preferences {
  theme: ThemeChoice;
  backend: 'auto' | 'cpu' | 'gpu';
  /** Project files, the latest first. */
  recent: string[];
}

export interface Verdict {
  issues: Issue[];
  plan?: Pick<Plan, 'estimate' | 'facts' | 'warnings'> & { hasPreview: boolean };
}

/** A study as its form left it, so it need not be valid. */
export interface StudyDraft extends Omit<Draft, 'notes'> {
  design: Json;
}

export interface StudyContents {
  draft: StudyDraft;
  results?: StudyResults;
  /** It has been edited since the results were made. */
  outdated: boolean;
}

export interface StudyVerdict {
  /** Their paths start with `case` or `design`. */
  issues: Issue[];
  /** What the design can choose from. */
  parameters: Parameter[];
  results: Quantity[];
  /** `setup` and `estimate` are of one run of the case. */
  plan?: Pick<Plan, 'estimate' | 'facts' | 'warnings'> & {
    setup: Fact[];
    members?: number;
    preview?: StudyChart;
  };
}

interface Thinned {
  dataset: Dataset;
  /** Above 1 when a very large grid is thinned. */
  stride: number;
}

export type MapFormat = 'vti' | 'ang' | 'ctf' | 'csv';

export interface MicrostructurePreview extends Thinned, Pick<Preview, 'frame' | 'segmentation' | 'obstacle'> {
  /** A file before its preparation, if that changes it. */
  original?: Thinned;
  /** Absent for points that lie on no grid. */
  statistics?: Preview['statistics'];
  /** It is a single section. */
  flat: boolean;
  facts: Plan['facts'];
  phases: { name: string; symmetry: string; fraction: number }[];
  warnings: string[];
}

export interface LibraryEntry {
  material: Material;
  /** Only the user's own materials have one. */
  id?: string;
}

/** What the native menu, or the system, asks of the window. */
export type Command =
  | {
      type:
        | 'gallery'
        | 'manual'
        | 'verification'
        | 'undo'
        | 'redo'
        | 'run'
        | 'pause'
        | 'stop'
        | 'new'
        | 'open'
        | 'import'
        | 'save'
        | 'save-as';
    }
  | { type: 'open-files'; files: string[] }
  | { type: 'tell'; message: string };
