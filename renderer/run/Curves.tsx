import { Box, Paper, Typography } from '@mui/material';
import { useCallback, useMemo, useRef, type ReactElement } from 'react';
import type { Plot as PlotChoice } from '../../engine/declaration/outputs';
import type { RunEntry } from '../../main/ipc/data';
import { Choice } from '../components/Choice';
import { useLoaded } from '../components/hooks';
import { Panel } from '../components/Panel';
import { Heading } from '../forms/Field';
import { ErrorText } from '../forms/FieldRow';
import { useApp } from '../state/app';
import { loadRun, useRuns, type RunData } from '../state/runs';
import { useRemembered } from '../state/views';
import { ExportMenu } from '../views/ExportMenu';
import type { Figure } from '../views/figure';
import { PlotChoices, Tick } from '../views/plot/PlotChoices';
import { plotsOf, seriesChart, tableOf, type Rows } from '../views/plot/series-chart';
import { MeasuredCurves, measuredTrace } from './MeasuredCurves';
import { useMeasurements } from './measurements';
import { PickablePlot } from './PickablePlot';

/** Any column of a series against any other, with other runs and measured curves laid over it. */
export function Curves({ entry, run }: { entry: RunEntry; run: RunData }): ReactElement {
  const figure = useRef<Figure>(null);
  const offered = run.outputs.series.flatMap((series) =>
    plotsOf(series).map((plot) => ({ series: series.name, plot })),
  );
  const [view, setView] = useRemembered<{ series: string; plot: PlotChoice }>(
    `curves ${entry.id}`,
    offered[0],
  );
  const [compared, setCompared] = useRemembered<string[]>(`compared ${entry.id}`, []);
  const [measured, setMeasured] = useMeasurements();
  const series = run.outputs.series.find(({ name }) => name === view.series) ?? run.outputs.series[0];
  const unitOf = (column: string): string | undefined =>
    series.columns.find(({ name }) => name === column)?.unit;
  const stressAgainstStrain =
    unitOf(view.plot.x) === '' && view.plot.y.some((column) => unitOf(column) === 'MPa');
  const entries = useApp((state) => state.project.runs);
  const runs = useRuns();
  const { error } = useLoaded(
    useCallback(
      (signal: AbortSignal) =>
        Promise.all(compared.filter((id) => !useRuns.getState()[id]).map((id) => loadRun(id, signal))),
      [compared],
    ),
  );

  const chart = useMemo(() => {
    const overlays = stressAgainstStrain ? measured.map(measuredTrace) : [];
    const shown = [entry, ...entries.filter(({ id }) => compared.includes(id))];
    const sources = shown.flatMap(({ id, name }): Rows[] => {
      const columns = runs[id]?.outputs.series.find((other) => other.name === series.name)?.columns;
      const named = shown.length > 1 || overlays.length > 0;
      return columns
        ? [{ name: named ? name : undefined, columns, rows: runs[id]?.rows[series.name] ?? [] }]
        : [];
    });
    const { data, layout } = seriesChart(view.plot, sources);
    return { data: [...data, ...overlays], layout };
  }, [entry, entries, compared, runs, series, view, measured, stressAgainstStrain]);

  const others = entries.filter(({ id }) => id !== entry.id);
  const preset = offered.findIndex(
    ({ series: name, plot }) => name === view.series && plot.title === view.plot.title,
  );
  const presets = offered.map(({ plot }, index) => ({ value: String(index), label: plot.title }));
  return (
    <Box sx={{ flex: 1, minHeight: 0, display: 'flex', gap: 1.5 }}>
      <Paper variant="outlined" sx={{ flex: '0 0 280px', minWidth: 0, px: 1.5, pb: 1.5, overflowY: 'auto' }}>
        <Heading schema={{ title: 'Plot' }} />
        <Choice
          fullWidth
          label="Plot"
          value={String(preset)}
          options={
            preset < 0 ? [...presets, { value: '-1', label: `${series.label} (your columns)` }] : presets
          }
          onChange={(index) => setView(offered[Number(index)] ?? view)}
        />
        <PlotChoices
          columns={series.columns}
          plot={view.plot}
          onChange={(plot) => setView({ ...view, plot })}
        />
        <Heading schema={{ title: 'Other runs' }} />
        {others.length === 0 && <Typography color="textSecondary">Run again to compare.</Typography>}
        {others.map(({ id, name }) => (
          <Tick
            key={id}
            label={name}
            checked={compared.includes(id)}
            onChange={(on) => setCompared(on ? [...compared, id] : compared.filter((other) => other !== id))}
          />
        ))}
        <ErrorText>{error}</ErrorText>
        {stressAgainstStrain && <MeasuredCurves curves={measured} onChange={setMeasured} />}
      </Paper>
      <Panel
        label={series.label}
        actions={
          <ExportMenu
            name={series.name}
            figure={figure}
            rows={() => tableOf(series, run.rows[series.name] ?? [])}
          />
        }
        sx={{ flex: 1 }}
      >
        <PickablePlot
          runId={entry.id}
          pick={view.plot.pick}
          label={series.label}
          chart={chart}
          ref={figure}
        />
      </Panel>
    </Box>
  );
}
