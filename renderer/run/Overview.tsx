import { Alert, Box, Button, Paper, Typography } from '@mui/material';
import { useMemo, useRef, type ReactElement } from 'react';
import type { SeriesOutput } from '../../engine/declaration/outputs';
import { formatNumber } from '../../engine/format';
import type { RunEntry } from '../../main/ipc/data';
import { Panel } from '../components/Panel';
import { hasFrames, type RunData } from '../state/runs';
import { ExportMenu } from '../views/ExportMenu';
import type { Figure } from '../views/figure';
import { plotsOf, seriesChart, tableOf } from '../views/plot/series-chart';
import { PickablePlot } from './PickablePlot';
import { RunField } from './RunField';

const HEADLINE_SCALARS = 5;
const NO_ROWS: number[][] = [];

function SeriesPanel({
  series,
  rows,
  flex,
  runId,
}: {
  runId: string;
  series: SeriesOutput;
  rows: number[][];
  flex: number;
}): ReactElement {
  const figure = useRef<Figure>(null);
  const chart = useMemo(
    () => seriesChart(plotsOf(series)[0], [{ columns: series.columns, rows }]),
    [series, rows],
  );
  return (
    <Panel
      label={series.label}
      actions={<ExportMenu name={series.name} figure={figure} rows={() => tableOf(series, rows)} />}
      sx={{ flex }}
    >
      <PickablePlot
        runId={runId}
        pick={plotsOf(series)[0].pick}
        label={series.label}
        chart={chart}
        ref={figure}
      />
    </Panel>
  );
}

function Scalars({ run }: { run: RunData }): ReactElement | null {
  const { scalars } = run.outputs;
  const known = scalars.filter(({ name }) => run.scalars[name]);
  if (scalars.length === 0) return null;
  return (
    <Paper
      component="dl"
      aria-label="Key results"
      variant="outlined"
      sx={{ display: 'flex', m: 0, py: 0.75, height: 54, flexShrink: 0 }}
    >
      {(known.length > 0 ? known : scalars).slice(0, HEADLINE_SCALARS).map(({ name, label, unit }) => (
        <Box
          key={name}
          sx={{
            flex: '1 1 auto',
            minWidth: 0,
            maxWidth: 320,
            px: 1.5,
            '& + &': { borderLeft: 1, borderColor: 'divider' },
          }}
        >
          <Typography component="dt" variant="caption" color="textSecondary" noWrap title={label}>
            {label}
          </Typography>
          <Typography
            component="dd"
            variant="h6"
            noWrap
            sx={{ lineHeight: 1.4, fontVariantNumeric: 'tabular-nums' }}
          >
            {run.scalars[name] ? formatNumber(run.scalars[name].value, 4) : '–'}{' '}
            <Typography component="span" color="textSecondary">
              {unit}
            </Typography>
          </Typography>
        </Box>
      ))}
    </Paper>
  );
}

/** The first scalars, the first two series and a field, side by side. */
export function Overview({
  entry,
  run,
  onWarnings,
}: {
  entry: RunEntry;
  run: RunData;
  onWarnings(): void;
}): ReactElement {
  const { series } = run.outputs;
  const { warnings } = run;
  return (
    <>
      {warnings.length > 0 && (
        <Alert
          severity="warning"
          sx={{ flexShrink: 0 }}
          action={
            <Button onClick={onWarnings} sx={{ py: 0.25 }}>
              {warnings.length > 1 ? `All ${warnings.length} warnings` : 'Details'}
            </Button>
          }
        >
          <Typography noWrap>{warnings.at(-1)}</Typography>
        </Alert>
      )}
      <Scalars run={run} />
      <Box sx={{ flex: 1, minHeight: 0, display: 'flex', gap: 1.5 }}>
        {series.length > 0 && (
          <Box
            sx={{
              flex: 1,
              minWidth: 0,
              display: 'flex',
              flexDirection: hasFrames(run) ? 'column' : 'row',
              gap: 1.5,
            }}
          >
            {series.slice(0, 2).map((output, index) => (
              <SeriesPanel
                runId={entry.id}
                key={output.name}
                series={output}
                rows={run.rows[output.name] ?? NO_ROWS}
                flex={index === 0 ? 1.45 : 1}
              />
            ))}
          </Box>
        )}
        {hasFrames(run) && <RunField entry={entry} run={run} />}
      </Box>
    </>
  );
}
