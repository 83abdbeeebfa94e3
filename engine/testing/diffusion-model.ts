/** A small real model for testing the runner, projects and the command line: a sine wave decaying by diffusion. */
import fs from 'node:fs';
import { z } from 'zod';
import { relative } from '../declaration/check';
import { choice, file, group, integer, quantity, text, variants } from '../declaration/fields';
import type { Model } from '../declaration/model';
import type { Outputs } from '../declaration/outputs';
import type { Solver, SolverContext } from '../declaration/solver';
import { SolverError } from '../errors';

const schema = z.strictObject({
  name: text({ label: 'Name' }).default('Plate'),
  cells: integer({ label: 'Cells', min: 4, max: 4096 }).default(16),
  steps: integer({ label: 'Steps', min: 1, max: 1e9 }).default(20),
  diffusivity: quantity({ label: 'Diffusivity', unit: 'µm²/s', above: 0 }).default(0.1),
  start: variants({ label: 'Start' }, 'source', [
    group(
      { label: 'Wave' },
      { source: z.literal('wave'), amplitude: quantity({ label: 'Amplitude' }).default(1) },
    ),
    group(
      { label: 'File' },
      { source: z.literal('file'), file: file({ label: 'Amplitude file', extensions: ['txt'] }) },
    ),
  ]).prefault({ source: 'wave' }),
  fault: choice(
    { label: 'Fault in step 7' },
    { none: 'None', diverge: 'Diverges', nan: 'Gives NaN' },
  ).default('none'),
});
type Parameters = z.output<typeof schema>;

const SWEEPS = 4;
const amplitude = { name: 'amplitude', label: 'Amplitude', unit: 'K' };
const time = { name: 'time_s', label: 'Time', unit: 's' };
const outputs: Outputs = {
  scalars: [amplitude],
  series: [
    {
      name: 'decay',
      label: 'Decay',
      columns: [time, amplitude],
      plots: [{ title: 'Decay', x: 'time_s', y: ['amplitude'] }],
    },
    { name: 'sweeps', label: 'Sweeps', columns: [time], plots: [] },
  ],
  tables: [{ name: 'profile', label: 'Profile', columns: [amplitude], plots: [] }],
  fields: [
    { name: 'temperature', label: 'Temperature', unit: 'K', kind: 'scalar' },
    { name: 'stress', label: 'Stress', unit: 'MPa', kind: 'tensor' },
  ],
};

function createSolver(
  { cells, steps, diffusivity, fault }: Parameters,
  height: number,
  context: SolverContext,
): Solver {
  let state = Float64Array.from({ length: cells }, (_, x) => height * Math.cos((2 * Math.PI * x) / cells));
  let step = 0;
  return {
    position: () => ({ step, steps, time: step, finished: step === steps }),
    async step() {
      let trial = state;
      for (let sweep = 0; sweep < SWEEPS; sweep++) {
        context.append('sweeps', [step + sweep / SWEEPS]);
        await context.pausePoint();
        trial = trial.map(
          (u, x, all) =>
            u + (diffusivity / SWEEPS) * (all[(x + 1) % cells] + all[(x + cells - 1) % cells] - 2 * u),
        );
      }
      if (step === 6 && fault === 'diverge') throw new SolverError('Step 7 did not converge.');
      state = step === 6 && fault === 'nan' ? trial.fill(NaN) : trial;
      context.append('decay', [++step, state[0]]);
      return { storeFields: step % Math.ceil(steps / 4) === 0 };
    },
    scalars: () => ({ amplitude: state[0] }),
    table: () => Array.from(state, (value) => [value]),
    domain: () => ({ kind: 'grid', size: [cells, 2, 1], spacing: [1, 1, 1], lengthUnit: 'µm' }),
    field(name) {
      const factors = name === 'stress' ? [11, 22, 33, 23, 13, 12] : [1];
      return Float32Array.from(
        [...state, ...state].flatMap((value) => factors.map((factor) => factor * value)),
      );
    },
    save: () => ({ values: { step }, arrays: { state } }),
    restore(saved) {
      step = (saved.values as { step: number }).step;
      saved.readInto('state', state);
    },
    dispose: () => Promise.resolve(),
  };
}

export const diffusionModel: Model<typeof schema> = {
  id: 'diffusion',
  title: 'Diffusion',
  family: 'polycrystal',
  question: 'How fast does a wave decay?',
  summary: 'Explicit finite differences on a periodic line.',
  citation: '',
  schema,
  presets: [{ name: 'wave', title: 'Wave', description: 'One period.', parameters: {} }],
  outputs,
  backends: ['cpu'],
  async plan(parameters) {
    const { start } = parameters;
    const height = start.source === 'wave' ? start.amplitude : Number(fs.readFileSync(start.file, 'utf8'));
    return {
      estimate: { memoryBytes: 8 * parameters.cells, seconds: 0 },
      facts: [{ label: 'Name', value: parameters.name }],
      warnings: [],
      outputs,
      start: async (context) => createSolver(parameters, height, context),
    };
  },
  async adoptFiles(parameters, { microstructure = '' }) {
    return {
      parameters: { ...parameters, start: { source: 'file', file: microstructure } },
      notes: ['Assumed a cosine.'],
    };
  },
  checks: async () => [
    {
      id: 'diffusion.1',
      title: 'Decay of one mode',
      tier: 'quick',
      async run() {
        const ignore = (): void => undefined;
        const context = {
          threads: 1,
          backend: 'cpu' as const,
          append: ignore,
          warn: ignore,
          pausePoint: async () => ignore(),
        };
        const solver = createSolver(schema.parse({}), 1, context);
        while (!solver.position().finished) await solver.step();
        return [
          relative('Amplitude', Math.exp(-0.1 * 20 * (Math.PI / 8) ** 2), solver.scalars().amplitude, 0.01),
        ];
      },
    },
  ],
};
