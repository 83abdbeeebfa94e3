/** What the engine says of a set-up while it is being edited. */
import { useCallback, useMemo, useState } from 'react';
import type { Json } from '../../engine/declaration/solver';
import type { Issue } from '../../engine/errors';
import type { Draft, Verdict } from '../../main/ipc/data';
import { useLoaded } from '../components/hooks';
import { asObject } from '../forms/schema';
import { call } from '../state/bridge';
import type { Surroundings } from './context';

export interface Checks extends Verdict, Pick<Surroundings, 'microstructure' | 'reading'> {
  /** The verdict is of the present parameters. */
  settled: boolean;
}

const NONE: Issue[] = [];

/**
 * Validation answers at once. Only valid parameters are planned, which reads their files and checks the memory,
 * and the preview waits for the plan, so a grid that is refused is never generated. A file is shown all the same, so that it can be cropped.
 */
export function useChecks({ model, parameters }: Draft, geometryKey: string | undefined): Checks {
  const validation = useLoaded(
    useCallback(
      (signal: AbortSignal) => call('model:validate', { model, parameters }, signal),
      [model, parameters],
    ),
    120,
  );
  const geometry = geometryKey && JSON.stringify(asObject(parameters)[geometryKey]);
  const [haltedAt, setHaltedAt] = useState<string>();
  const halted = haltedAt !== undefined && haltedAt === geometry;
  const reading = { halted, setHalted: (halt: boolean) => setHaltedAt(halt ? geometry : undefined) };
  const valid = !halted && !validation.loading && validation.value?.issues.length === 0;
  const loadPlan = useCallback(
    (signal: AbortSignal) => call('model:plan', { model, parameters }, signal),
    [model, parameters],
  );
  const planning = useLoaded(valid ? loadPlan : undefined, 150);

  const failure = halted ? 'The file has not been read.' : (validation.error ?? planning.error);
  const found = validation.value?.issues.length ? validation.value.issues : (planning.value?.issues ?? NONE);
  const issues = useMemo(() => (failure ? [{ path: [], message: failure }] : found), [failure, found]);
  const settled = !validation.loading && !planning.loading;

  const fromFile = asObject(asObject(parameters)[geometryKey ?? '']).source === 'file';
  const refusal = (fromFile ? validation.value?.issues : issues)?.find(({ path }) => path[0] === geometryKey);
  const [admitted, setAdmitted] = useState<string>();
  if (settled && !refusal && admitted !== geometry) setAdmitted(geometry);
  const loadPreview = useCallback(
    (signal: AbortSignal) =>
      call('microstructure:preview', { geometry: JSON.parse(admitted ?? '') as Json }, signal),
    [admitted],
  );
  const preview = useLoaded(admitted && !halted ? loadPreview : undefined);
  const microstructure = halted
    ? { loading: false, error: failure }
    : refusal
      ? { loading: false, last: preview.value, error: 'Correct the geometry to see it here.' }
      : { ...preview, loading: preview.loading || admitted !== geometry };
  return {
    issues,
    settled,
    microstructure,
    reading,
    plan: issues.length === 0 ? planning.value?.plan : undefined,
  };
}
