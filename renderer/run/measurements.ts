/** The project's measured curves, read from its copies of their files. */
import { useCallback } from 'react';
import { messageOf } from '../../engine/errors';
import type { KeptMeasurement } from '../../engine/project/measurements';
import type { Measurement } from '../../main/ipc/data';
import { useLoaded } from '../components/hooks';
import { attempt, useApp } from '../state/app';
import { call } from '../state/bridge';

const NONE: Measurement[] = [];
const UNREAD: Measurement['choices'] = {
  strainColumn: 0,
  stressColumn: 1,
  strainUnit: 'fraction',
  stressUnit: 'MPa',
  measure: 'true',
};

/** As they were first read, with the warnings about what was guessed then. */
const known = new Map<string, Measurement>();
const keyOf = ({ file, choices }: KeptMeasurement): string =>
  JSON.stringify([file, Object.entries(choices).sort()]);

/** A curve that can no longer be read stays in the list with the cause, so that it can be removed. */
async function read(kept: KeptMeasurement, signal: AbortSignal): Promise<Measurement> {
  const failed = (error: unknown): Measurement => ({
    file: kept.file,
    choices: { ...UNREAD, ...kept.choices },
    headings: [],
    rows: [],
    warnings: [messageOf(error)],
  });
  return known.get(keyOf(kept)) ?? call('measurement:read', kept, signal).catch(failed);
}

function keep(curves: Measurement[]): void {
  known.clear();
  for (const curve of curves) known.set(keyOf(curve), curve);
  attempt(() =>
    call(
      'measurement:keep',
      curves.map(({ file, choices }) => ({ file, choices })),
    ),
  );
}

export function useMeasurements(): [Measurement[], (curves: Measurement[]) => void] {
  // As text, because every change to the project sends a new copy of the list.
  const kept = useApp((state) => JSON.stringify(state.project.measurements ?? []));
  const load = useCallback(
    (signal: AbortSignal) =>
      Promise.all((JSON.parse(kept) as KeptMeasurement[]).map((curve) => read(curve, signal))),
    [kept],
  );
  return [useLoaded(load).value ?? NONE, keep];
}
