import { Box, Button, Slider, Typography } from '@mui/material';
import { useCallback, useEffect, useMemo, type ReactElement } from 'react';
import type { Outputs, Vector3 } from '../../engine/declaration/outputs';
import { formatNumber } from '../../engine/format';
import { isActive, type RunEntry } from '../../main/ipc/data';
import { useLoaded } from '../components/hooks';
import { attempt } from '../state/app';
import { call } from '../state/bridge';
import type { RunData } from '../state/runs';
import { useRemembered } from '../state/views';
import { FieldPanel, type Selection } from '../views/field/FieldPanel';

/** Under this key the chosen field is remembered. */
export const fieldKey = ({ model }: RunEntry): string => `field ${model}`;

/** A frame's time is in the unit of the run's time column. A run without one has only steps. */
function positionOf({ series }: Outputs, { step, time }: { step: number; time: number }): string {
  const clock = series.flatMap(({ columns }) => columns).find(({ label }) => label === 'Time');
  return clock ? `Step ${step} · time ${formatNumber(time, 4)} ${clock.unit}` : `Step ${step}`;
}

/** A run's fields: the solver's latest state while it goes on, or a stored frame. */
export function RunField({
  entry,
  run,
  focus,
}: {
  entry: RunEntry;
  run: RunData;
  focus?: Vector3;
}): ReactElement {
  const { id, pid } = entry;
  const { fields, layers } = run.outputs;
  const first: Selection = { field: fields.at(0)?.name ?? '' };
  const [wanted, setSelection] = useRemembered<Selection>(fieldKey(entry), first);
  const [chosenFrame, setFrame] = useRemembered<number | null>(`frame ${id}`, null);
  const selection = fields.some(({ name }) => name === wanted.field) ? wanted : first;
  const { field, measure } = selection;
  const watched = field || layers?.[0].name;
  const active = isActive(entry);
  const following = active && chosenFrame === null;
  const last = run.frames.length - 1;
  const index = Math.min(chosenFrame ?? last, last);
  const frame = run.frames.at(index);

  // The solver makes a live field only while one is on show. Each of a run's processes must be told anew.
  useEffect(() => {
    if (!following || pid === undefined) return undefined;
    attempt(() => call('run:watch', { id, field: watched }));
    return () => attempt(() => call('run:watch', { id }));
  }, [id, pid, watched, following]);

  const live = (run.live?.dataset.fields.at(0)?.output.name ?? '') === field ? run.live : undefined;
  const liveField = useMemo(() => live && { ...live, field, measure }, [live, field, measure]);
  const [step, time] = [frame?.step ?? 0, frame?.time ?? 0];
  const load = useCallback(
    async (signal: AbortSignal) => {
      const dataset = await call(
        'run:field',
        { id, frame: index, field: field || undefined, measure },
        signal,
      );
      return { dataset, field, measure, stride: 1, step, time };
    },
    [id, index, field, measure, step, time],
  );
  const stored = useLoaded(frame && !(following && live) ? load : undefined);
  const shown = following
    ? (liveField ?? stored.value)
    : stored.error
      ? undefined
      : (stored.value ?? liveField);

  const footer = (
    <Box
      sx={{
        display: 'flex',
        alignItems: 'center',
        gap: 2,
        px: 1.5,
        height: 38,
        flexShrink: 0,
        borderTop: 1,
        borderColor: 'divider',
      }}
    >
      <Typography
        data-testid="frame"
        variant="caption"
        noWrap
        sx={{ flex: '0 0 auto', minWidth: 170, fontVariantNumeric: 'tabular-nums' }}
      >
        {shown && positionOf(run.outputs, shown)}
      </Typography>
      <Slider
        aria-label="Stored frame"
        marks={last < 60}
        max={Math.max(last, 1)}
        value={Math.max(index, 0)}
        disabled={last < 1}
        onChange={(_, next) => setFrame(next < last ? next : null)}
      />
      {active && (
        <Button
          variant={following ? 'contained' : 'outlined'}
          aria-pressed={following}
          onClick={() => setFrame(null)}
          sx={{ py: 0, minWidth: 48 }}
        >
          Live
        </Button>
      )}
    </Box>
  );
  return (
    <FieldPanel
      label="Field"
      subject={entry.model}
      {...{ fields, selection, shown, focus, footer }}
      loading={stored.loading}
      placeholder={
        stored.error ?? (active ? 'Waiting for the first field…' : frame ? '' : 'This run stored no fields.')
      }
      onSelect={setSelection}
      sx={{ flex: 1.15 }}
    />
  );
}
