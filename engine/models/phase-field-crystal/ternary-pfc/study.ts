/** Turns a list of calculations into a `Solver` that takes one in each step. */
import type { LayerData } from '../../../declaration/layers';
import type { Domain, FieldValues } from '../../../declaration/outputs';
import type { Solver, SolverContext } from '../../../declaration/solver';

/** All that the calculations so far have found. */
export type Findings = { done: number; scalars: Record<string, number>; rows: Record<string, number[][]> };

export interface Study {
  jobs: ((findings: Findings, context: SolverContext) => void)[];
  domain: Domain;
  field?(name: string, findings: Findings): FieldValues;
  layer?(name: string, findings: Findings): LayerData;
  dispose?(): Promise<void>;
}

export function studySolver(study: Study, context: SolverContext): Solver {
  let findings: Findings = { done: 0, scalars: {}, rows: {} };
  const steps = study.jobs.length;
  return {
    position: () => ({ step: findings.done, steps, time: findings.done, finished: findings.done === steps }),
    async step() {
      study.jobs[findings.done](findings, context);
      findings.done++;
      return { storeFields: findings.done === Math.ceil(steps / 2) };
    },
    scalars: () => ({ ...findings.scalars }),
    table: (name) => findings.rows[name] ?? [],
    domain: () => study.domain,
    field: (name) => study.field?.(name, findings) ?? new Float32Array(0),
    layer: (name) => study.layer?.(name, findings) ?? { points: new Float32Array(0) },
    save: () => ({ values: findings, arrays: {} }),
    restore: ({ values }) => void (findings = values as Findings),
    dispose: async () => study.dispose?.(),
  };
}
