import { ToggleButton, ToggleButtonGroup } from '@mui/material';
import { useCallback, useMemo, useRef, useState, type ReactElement, type ReactNode } from 'react';
import type { Vector3 } from '../../engine/declaration/outputs';
import { isGoing, type RunEntry } from '../../main/ipc/data';
import { Choice } from '../components/Choice';
import { useLoaded } from '../components/hooks';
import { Panel, Placeholder } from '../components/Panel';
import { call } from '../state/bridge';
import type { RunData } from '../state/runs';
import { useRemembered } from '../state/views';
import { DataTable } from '../views/DataTable';
import { ExportMenu } from '../views/ExportMenu';
import type { Figure } from '../views/figure';
import { seriesChart, tableOf } from '../views/plot/series-chart';
import { PickablePlot } from './PickablePlot';

const AS_TABLE = -1;

export function Tables({
  entry,
  run,
  onLocate,
}: {
  entry: RunEntry;
  run: RunData;
  onLocate(voxel: Vector3, field?: string): void;
}): ReactElement {
  const { id } = entry;
  const { tables, fields } = run.outputs;
  const figure = useRef<Figure>(null);
  const [wanted, setName] = useRemembered(`tables ${entry.model}`, tables[0].name);
  const [view, setView] = useState(AS_TABLE);
  const table = tables.find(({ name }) => name === wanted) ?? tables[0];
  const { name } = table;
  // Tables are stored with each checkpoint, so they are certain to be current only when the solver rests.
  const resting = !isGoing(entry);
  const load = useCallback(async () => ({ name, rows: await call('run:rows', { id, name }) }), [id, name]);
  const { value, error } = useLoaded(resting ? load : undefined);
  const rows = value?.name === name ? value.rows : undefined;
  const plot = table.plots[view];
  const chart = useMemo(
    () => plot && rows && seriesChart(plot, [{ columns: table.columns, rows }], 'markers'),
    [plot, table, rows],
  );

  const header = (
    <>
      <Choice
        label="Table"
        value={name}
        options={tables.map((other) => ({ value: other.name, label: other.label }))}
        onChange={setName}
      />
      {table.plots.length > 0 && (
        <ToggleButtonGroup
          exclusive
          color="primary"
          aria-label="View"
          value={plot ? view : AS_TABLE}
          onChange={(_, next: number | null) => setView(next ?? view)}
        >
          {['Table', ...table.plots.map(({ title }) => title)].map((title, index) => (
            <ToggleButton key={index} value={index - 1}>
              {title}
            </ToggleButton>
          ))}
        </ToggleButtonGroup>
      )}
    </>
  );
  const content = (): ReactNode => {
    if (!resting) return <Placeholder>Tables are shown when the run is paused or has ended.</Placeholder>;
    if (!rows) return <Placeholder>{error}</Placeholder>;
    if (chart)
      return <PickablePlot runId={id} pick={plot.pick} label={table.label} chart={chart} ref={figure} />;
    return (
      <DataTable
        key={name}
        table={table}
        rows={rows}
        onLocate={fields.length > 0 ? (voxel) => onLocate(voxel, table.locateIn) : undefined}
      />
    );
  };
  return (
    <Panel
      label={table.label}
      header={header}
      actions={rows && <ExportMenu name={name} figure={chart && figure} rows={() => tableOf(table, rows)} />}
      sx={{ flex: 1 }}
    >
      {content()}
    </Panel>
  );
}
