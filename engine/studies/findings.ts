/** What a study reports, live and in results.json. The app draws it without knowing the kind of study. Free of Node. */
import { z } from 'zod';

export const STUDY_FORMAT_VERSION = 1;

const quantity = z.object({ name: z.string(), label: z.string(), unit: z.string() });
const fact = z.object({ label: z.string(), value: z.string() });
/** JSON has no NaN, so a gap in a curve is `null`. */
const values = z.array(z.number().nullable());

const trace = z.object({
  name: z.string(),
  /** `faint` is one of many, without a legend entry. `low` and `high` bound a band, or give error bars. */
  style: z.enum(['line', 'dashed', 'faint', 'dots', 'joined', 'band']),
  /** Traces with the same number share a colour. */
  colour: z.number(),
  x: values,
  y: values,
  low: values.optional(),
  high: values.optional(),
  /** Colours each dot by the chart's `shade`. */
  shade: values.optional(),
  /** Names each dot under the pointer. */
  names: z.array(z.string()).optional(),
});

const chart = z.object({
  title: z.string(),
  x: quantity,
  y: quantity,
  shade: quantity.optional(),
  logX: z.boolean().optional(),
  logY: z.boolean().optional(),
  equalAxes: z.boolean().optional(),
  /** Named points that take the place of the axes, as in a projection. */
  corners: z.array(z.object({ label: z.string(), x: z.number(), y: z.number() })).optional(),
  traces: z.array(trace),
});

// Names become file names, and a study may come from someone else.
const table = z.object({
  name: z.string().regex(/^[\w-]+$/),
  label: z.string(),
  columns: z.array(quantity),
  rows: z.array(z.array(z.union([z.number(), z.string(), z.null()]))),
});

const findings = z.object({
  facts: z.array(fact),
  warnings: z.array(z.string()),
  charts: z.array(chart),
  /** Each is also written as `NAME.csv`. */
  tables: z.array(table),
  /** Such as a material card. Each is also written under its name. */
  files: z.array(
    z.object({ name: z.string().regex(/^[\w-]+\.(inp|json)$/), label: z.string(), text: z.string() }),
  ),
  /** Of a finished calibration: the case's parameters, which are stored as a case file, and the materials that it changed. */
  fitted: z.object({ parameters: z.unknown().optional(), materials: z.array(z.unknown()) }).optional(),
});

export const resultsSchema = findings.extend({
  format: z.literal('slipline-study'),
  formatVersion: z.number(),
  version: z.string(),
  model: z.string(),
  kind: z.string(),
  /** Until a study ends, it reads `stopped`. It has `failed` if it gives no result; failed members are counted. */
  status: z.enum(['completed', 'stopped', 'failed']),
  message: z.string().optional(),
  /** `planned` is absent when the number is not known beforehand. */
  members: z.object({
    planned: z.number().optional(),
    completed: z.number(),
    failed: z.number(),
    running: z.number(),
  }),
  keepsFields: z.boolean(),
});

export type Fact = z.output<typeof fact>;
export type Trace = z.output<typeof trace>;
export type StudyChart = z.output<typeof chart>;
export type StudyTable = z.output<typeof table>;
export type Findings = z.output<typeof findings>;
export type StudyResults = z.output<typeof resultsSchema>;

export const NO_FINDINGS: Findings = { facts: [], warnings: [], charts: [], tables: [], files: [] };
