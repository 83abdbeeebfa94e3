/** Runs a model in memory, without a folder: for checks, tests and benchmarks. */
import type { z } from 'zod';
import type { Gpu } from '../compute/gpu/program';
import type { Layer } from '../declaration/layers';
import type { Model } from '../declaration/model';
import { columnIndex, type FieldValues } from '../declaration/outputs';
import { validate } from '../project/validation';
import { fetchLayer } from './layers';

export interface Simulation {
  /** A column of a series or a table. */
  column(output: string, name: string): number[];
  scalars: Record<string, number>;
  /** The fields that were asked for, at the end. */
  fields: Record<string, FieldValues>;
  /** Likewise the layers. */
  layers: Record<string, Layer>;
  warnings: string[];
}

interface Options {
  fields?: string[];
  layers?: string[];
  threads?: number;
  gpu?: Gpu;
  /** Called as each row of a series is made. */
  onRow?: (series: string) => void;
}

export async function simulate<Schema extends z.ZodType>(
  model: Model<Schema>,
  parameters: z.input<Schema>,
  { fields = [], layers = [], threads = 1, gpu, onRow }: Options = {},
): Promise<Simulation> {
  const plan = await model.plan(validate(model.schema, parameters));
  const outputs = [...plan.outputs.series, ...plan.outputs.tables];
  const rows: Record<string, number[][]> = Object.fromEntries(outputs.map(({ name }) => [name, []]));
  const warnings = new Set(plan.warnings);
  const solver = await plan.start({
    threads,
    backend: gpu ? 'gpu' : 'cpu',
    gpu,
    append(series, row) {
      rows[series].push(row);
      onRow?.(series);
    },
    warn: (message) => warnings.add(message),
    pausePoint: () => Promise.resolve(),
  });
  try {
    while (!solver.position().finished) await solver.step();
    for (const { name } of plan.outputs.tables) rows[name] = solver.table(name);
    return {
      column(output, name) {
        const index = columnIndex(plan.outputs, output, name);
        if (index < 0) throw new Error(`${model.id} has no column ${name} in ${output}`);
        return rows[output].map((row) => row[index]);
      },
      scalars: solver.scalars(),
      fields: Object.fromEntries(fields.map((name) => [name, solver.field(name)])),
      layers: Object.fromEntries(
        (plan.outputs.layers ?? [])
          .filter(({ name }) => layers.includes(name))
          .map((output) => [output.name, fetchLayer(solver, output)]),
      ),
      warnings: [...warnings],
    };
  } finally {
    await solver.dispose();
  }
}
