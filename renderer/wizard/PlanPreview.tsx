import { Box } from '@mui/material';
import { useCallback, useMemo, useState, type ReactElement, type ReactNode } from 'react';
import type { Preview } from '../../engine/declaration/model';
import type { Draft } from '../../main/ipc/data';
import { useLoaded } from '../components/hooks';
import { Panel, Placeholder } from '../components/Panel';
import { call } from '../state/bridge';
import { DatasetPanel } from '../views/field/DatasetPanel';
import { Plot } from '../views/plot/Plot';
import { plotsOf, seriesChart } from '../views/plot/series-chart';
import type { Checks } from './checks';

function Curve({
  output,
  rows,
  lead,
}: NonNullable<Preview['curves']>[number] & { lead?: ReactNode }): ReactElement {
  const chart = useMemo(
    () => seriesChart(plotsOf(output)[0], [{ columns: output.columns, rows }]),
    [output, rows],
  );
  return (
    <Panel
      label={output.label}
      header={
        lead ? (
          <>
            {lead} {output.label}
          </>
        ) : undefined
      }
      sx={{ flex: 1 }}
    >
      <Plot label={output.label} chart={chart} />
    </Panel>
  );
}

/** What the model's plan draws of the set-up. The last picture stays, dimmed, while the set-up has a problem. */
export function PlanPreview({
  draft,
  checks,
  lead,
}: {
  draft: Draft;
  checks: Checks;
  lead?: ReactNode;
}): ReactElement {
  const [planned, setPlanned] = useState<Draft>();
  if (checks.settled && checks.plan && planned !== draft) setPlanned(draft);
  const load = useCallback(
    async (signal: AbortSignal) =>
      planned && call('model:preview', { model: planned.model, parameters: planned.parameters }, signal),
    [planned],
  );
  const { value, error, loading } = useLoaded(load);
  const { dataset, curves = [] } = value ?? {};
  const faulty = checks.issues.length > 0;
  return (
    <Box
      sx={{
        flex: 1,
        minWidth: 0,
        display: 'flex',
        flexDirection: 'column',
        gap: 1.5,
        opacity: faulty ? 0.5 : 1,
      }}
    >
      {dataset && (
        <DatasetPanel
          label="Preview"
          subject={`preview ${draft.model}`}
          {...{ dataset, lead }}
          loading={loading || !checks.settled}
          sx={{ flex: 2 }}
        />
      )}
      {curves.map((curve, index) => (
        <Curve key={index} {...curve} lead={!dataset && index === 0 && lead} />
      ))}
      {!dataset && curves.length === 0 && (
        <Panel label="Preview" header={lead} sx={{ flex: 1 }}>
          <Placeholder>
            {error ??
              (faulty
                ? 'Correct the set-up to see it here.'
                : value
                  ? 'This set-up has no preview.'
                  : 'Drawing…')}
          </Placeholder>
        </Panel>
      )}
    </Box>
  );
}
