import { Box } from '@mui/material';
import type { ReactElement } from 'react';
import { formatDuration, formatNumber } from '../../engine/format';
import { Facts } from '../components/Facts';
import { Notes } from '../components/Notes';
import { Panel } from '../components/Panel';
import type { RunData } from '../state/runs';
import { ExportMenu } from '../views/ExportMenu';

export function Summary({ run }: { run: RunData }): ReactElement {
  const scalars = run.outputs.scalars
    .filter(({ name }) => run.scalars[name])
    .map((quantity) => ({ ...quantity, ...run.scalars[quantity.name] }));
  const rows = (): (string | number)[][] => [
    ['name', 'value', 'unit'],
    ...scalars.map(({ name, value, unit }) => [name, value, unit]),
  ];
  const cost = {
    label: 'Solver time',
    value: `${formatDuration(run.seconds)} on ${run.threads} thread${run.threads === 1 ? '' : 's'}`,
  };
  return (
    <Box sx={{ minHeight: 0, display: 'flex', gap: 1.5 }}>
      {scalars.length > 0 && (
        <Panel label="Results" actions={<ExportMenu name="results" rows={rows} />} sx={{ flex: 1 }}>
          <Box sx={{ p: 1.5, overflowY: 'auto' }}>
            <Facts
              numbers
              facts={scalars.map(({ label, value, unit }) => ({
                label,
                value: `${formatNumber(value)} ${unit}`,
              }))}
            />
          </Box>
        </Panel>
      )}
      <Panel label="Set-up" sx={{ flex: 1 }}>
        <Box sx={{ p: 1.5, overflowY: 'auto' }}>
          <Facts facts={[...run.facts, cost]} />
          <Notes severity="warning" title="Warnings" lines={run.warnings} />
        </Box>
      </Panel>
    </Box>
  );
}
