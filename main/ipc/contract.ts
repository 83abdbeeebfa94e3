/** Everything that the renderer may ask, and everything that it is told. The renderer imports only the types. */
import { z } from 'zod';
import type { Preview } from '../../engine/declaration/model';
import type { Dataset } from '../../engine/declaration/outputs';
import type { Json } from '../../engine/declaration/solver';
import type { Issue } from '../../engine/errors';
import type { Written } from '../../engine/formats/write-map';
import { curveChoicesSchema, measurementsSchema } from '../../engine/project/measurements';
import type { RunEvent } from '../../engine/run/events';
import type { RunResults } from '../../engine/run/results';
import type { CheckResult } from '../../engine/run/verify';
import type { StudyResults } from '../../engine/studies/findings';
import type { StudyOffer } from '../../engine/studies/starting-designs';
import type {
  CheckEntry,
  Command,
  DeviceReport,
  Draft,
  LibraryEntry,
  Measurement,
  MicrostructurePreview,
  ModelCard,
  Preferences,
  ProjectState,
  StudyContents,
  StudyVerdict,
  Verdict,
} from './data';

const none = z.undefined();
const id = z.string().regex(/^\w[\w.-]{0,99}$/);
const index = z.number().int().min(0);
const name = z.string().min(1).max(200);
const file = z.string().min(1).max(4096);
const json = z.json() as z.ZodType<Json, Json>;
const notes = z.array(z.string().max(10_000)).max(1000);
const mapFormat = z.enum(['vti', 'ang', 'ctf', 'csv']);
const message = z.strictObject;
const draft = message({ model: id, parameters: json, notes });
const studyDraft = message({ model: id, parameters: json, design: json });

export const REQUESTS = {
  'app:start': none,
  'app:theme': z.enum(['system', 'light', 'dark']),
  'app:backend': z.enum(['auto', 'cpu', 'gpu']),
  'app:device': none,

  'model:list': none,
  'model:schema': message({ model: id }),
  'model:validate': message({ model: id, parameters: json }),
  'model:plan': message({ model: id, parameters: json }),
  'model:preview': message({ model: id, parameters: json }),
  'microstructure:preview': message({ geometry: json }),

  'check:list': message({ model: id }),
  'check:run': message({ model: id, id }),

  'library:list': none,
  'library:save': message({ material: json }),
  'library:remove': message({ id: name }),

  'project:new': none,
  'project:open': message({ file: file.optional() }),
  'project:save': message({ as: z.boolean() }),

  /** Asks for an input file. With `copy`, gives the path of the project's own copy of it. */
  'input:choose': message({ title: name, extensions: z.array(id).max(100), copy: z.boolean() }),
  /** Asks for files to make a set-up of. */
  'input:browse': none,

  'setup:preset': message({ model: id, preset: name.optional() }),
  /** Makes a set-up of a case file, or rewrites `base` (by default a preset) around a microstructure, material or load. */
  'setup:import': message({ files: z.array(file).min(1).max(3), base: draft.optional() }),
  'setup:update': draft,

  'run:start': message({ threads: z.number().int().min(1).max(256).optional() }),
  /** Starts the run that answers the model's follow-up question of this one. */
  'run:follow': message({ id, value: z.number() }),
  'run:setup': message({ id }),
  /** `resume` also restarts a stopped or interrupted run from its checkpoint. */
  'run:control': message({ id, action: z.enum(['pause', 'resume', 'stop']) }),
  'run:watch': message({ id, field: name.optional() }),
  'run:rename': message({ id, name }),
  'run:remove': message({ id }),
  /** Makes a polycrystal's set-up from the run, and records that in the project. */
  'run:link': message({ id, link: z.enum(['grains', 'slip-resistance']) }),
  'run:results': message({ id }),
  'run:rows': message({ id, name: id }),
  'run:field': message({ id, frame: index, field: name.optional(), measure: id.optional() }),

  'study:schema': none,
  'study:offers': message({ model: id }),
  /** Of the set-up's model. */
  'study:create': message({ name: id }),
  'study:read': message({ id }),
  'study:check': studyDraft,
  'study:update': message({ id, draft: studyDraft }),
  /** `start` also resumes. `retry` repeats the failed members too. */
  'study:control': message({ id, action: z.enum(['start', 'retry', 'stop']) }),
  'study:rename': message({ id, name }),
  'study:remove': message({ id }),
  'study:setup': message({ id, member: index.or(z.literal('fitted')) }),
  /** Copies a member among the runs. */
  'study:member': message({ id, member: index }),
  'study:export': message({ id }),
  'study:import': none,

  'measurement:read': message({ file, choices: curveChoicesSchema }),
  /** Replaces the project's measured curves. Their files are copied into it. */
  'measurement:keep': measurementsSchema,

  'export:run': message({ id, what: z.enum(['folder', 'report']) }),
  /** The orientations of a run's last frame. */
  'export:orientations': message({ id, format: mapFormat }),
  'export:microstructure': message({ geometry: json, materials: json, format: mapFormat }),
  'export:setup': none,
  'export:file': message({
    name,
    format: z.enum(['png', 'svg', 'csv', 'inp', 'json']),
    bytes: z.instanceof(Uint8Array) as z.ZodType<Uint8Array, Uint8Array>,
  }),
};

export type Channel = keyof typeof REQUESTS;
export type Request<C extends Channel> = z.output<(typeof REQUESTS)[C]>;

/** Where a dialog is involved, `undefined` means that the user cancelled it. */
interface Replies {
  'app:start': { project: ProjectState; preferences: Preferences; cores: number };
  'app:device': DeviceReport;
  'model:list': ModelCard[];
  'model:schema': object;
  'model:validate': Verdict;
  'model:plan': Verdict;
  'model:preview': Preview;
  'microstructure:preview': MicrostructurePreview;
  'check:list': CheckEntry[];
  'check:run': CheckResult;
  'library:list': LibraryEntry[];
  'library:save': LibraryEntry[];
  'library:remove': LibraryEntry[];
  'project:save': string | undefined;
  'input:choose': string | undefined;
  'input:browse': string[];
  'setup:preset': Draft;
  'setup:import': Draft;
  'run:setup': Draft;
  'run:link': Draft;
  'run:start': string;
  'run:follow': string;
  'run:results': RunResults;
  'run:rows': number[][];
  'run:field': Dataset;
  'study:schema': object;
  'study:offers': StudyOffer[];
  'study:create': string;
  'study:read': StudyContents;
  'study:check': StudyVerdict;
  'study:setup': Draft;
  'study:member': string;
  'study:export': string | undefined;
  'study:import': string | undefined;
  'measurement:read': Measurement;
  'export:run': string | undefined;
  'export:orientations': Written | undefined;
  'export:microstructure': Written | undefined;
  'export:setup': string | undefined;
  'export:file': string | undefined;
}

export type Reply<C extends Channel> = C extends keyof Replies ? Replies[C] : unknown;

export type Notice =
  | { type: 'project'; project: ProjectState }
  | { type: 'preferences'; preferences: Preferences }
  | { type: 'run'; id: string; event: RunEvent }
  | { type: 'study'; id: string; results: StudyResults }
  /** How much of a map has been read; without a fraction, the reading has ended. */
  | { type: 'reading'; fraction?: number }
  | { type: 'command'; command: Command };

/** An error loses its class and members between processes, so failures travel as data. */
export type Outcome<T> = { value: T } | { error: string; issues?: Issue[] };

/** What the preload script gives the page. `ticket` names a request, so that it can be cancelled. */
export interface Bridge {
  request(ticket: number, channel: Channel, payload: unknown): Promise<Outcome<unknown>>;
  cancel(ticket: number): void;
  listen(listener: (notice: Notice) => void): void;
  pathOf(file: File): string;
}
