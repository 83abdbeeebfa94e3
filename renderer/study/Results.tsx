import { Box, Button } from '@mui/material';
import type { ReactElement } from 'react';
import type { Json } from '../../engine/declaration/solver';
import type { StudyResults, StudyTable } from '../../engine/studies/findings';
import { Facts } from '../components/Facts';
import { Notes } from '../components/Notes';
import { Panel } from '../components/Panel';
import { asObject } from '../forms/schema';
import { announceSaved, attempt, show, useApp } from '../state/app';
import { call } from '../state/bridge';
import { replaceDraft } from '../state/drafts';
import { DataTable } from '../views/DataTable';
import { ExportMenu } from '../views/ExportMenu';
import { ChartPanel } from './ChartPanel';

const openSetup = (id: string, member: number | 'fitted'): void =>
  attempt(async () => replaceDraft(await call('study:setup', { id, member })));

function saveMaterials(materials: Json[]): void {
  attempt(async () => {
    for (const material of materials) await call('library:save', { material });
    useApp.setState({
      toast: `The library now has ${materials.map((material) => `“${String(asObject(material).name)}”`).join(' and ')}.`,
    });
  }, 'The material was not saved');
}

function saveFile({ name, text }: StudyResults['files'][number]): void {
  const [stem, format] = name.split('.') as [string, 'inp' | 'json'];
  attempt(async () =>
    announceSaved(await call('export:file', { name: stem, format, bytes: new TextEncoder().encode(text) })),
  );
}

export function Results({ id, results }: { id: string; results: StudyResults }): ReactElement {
  const { charts, facts, warnings, files, fitted } = results;
  return (
    <Box sx={{ flex: 1, minHeight: 0, display: 'flex', gap: 1.5 }}>
      <Box sx={{ flex: 1, minWidth: 0, display: 'flex', flexDirection: 'column', gap: 1.5 }}>
        <ChartPanel charts={charts} flex={1.6} />
        {charts.length > 1 && <ChartPanel charts={charts} first={1} />}
      </Box>
      <Panel label="Findings" sx={{ flex: '0 0 clamp(360px, 38%, 520px)' }}>
        <Box sx={{ p: 1.5, overflowY: 'auto' }} tabIndex={0}>
          <Facts facts={facts} />
          <Notes severity="warning" title="Warnings" lines={warnings} />
        </Box>
        {(fitted || files.length > 0) && (
          <Box
            sx={{
              display: 'flex',
              flexWrap: 'wrap',
              gap: 1,
              p: 1.25,
              mt: 'auto',
              borderTop: 1,
              borderColor: 'divider',
            }}
          >
            {Boolean(fitted?.materials.length) && (
              <Button variant="contained" onClick={() => saveMaterials(fitted?.materials as Json[])}>
                Save to the library
              </Button>
            )}
            {fitted && (
              <Button variant="outlined" onClick={() => openSetup(id, 'fitted')}>
                Use in the set-up
              </Button>
            )}
            {files.map((file) => (
              <Button key={file.name} variant={fitted ? 'text' : 'contained'} onClick={() => saveFile(file)}>
                {file.label}…
              </Button>
            ))}
          </Box>
        )}
      </Panel>
    </Box>
  );
}

export function TablePanel({
  id,
  table,
  keepsFields,
}: {
  id: string;
  table: StudyTable;
  keepsFields: boolean;
}): ReactElement {
  const openRun = (member: number): void =>
    attempt(async () => show({ kind: 'run', id: await call('study:member', { id, member }) }));
  const action = {
    heading: 'Open',
    of: ([member, status]: StudyTable['rows'][number]) => (
      <>
        <Button
          aria-label={`Set-up of member ${member}`}
          onClick={() => openSetup(id, Number(member))}
          sx={{ py: 0 }}
        >
          Set-up
        </Button>
        {keepsFields && status === 'completed' && (
          <Button
            aria-label={`Fields of member ${member}`}
            onClick={() => openRun(Number(member))}
            sx={{ py: 0 }}
          >
            Fields
          </Button>
        )}
      </>
    ),
  };
  const rows = (): (string | number)[][] => [
    table.columns.map(({ name }) => name),
    ...table.rows.map((row) => row.map((cell) => cell ?? '')),
  ];
  return (
    <Panel label={table.label} actions={<ExportMenu name={table.name} rows={rows} />} sx={{ flex: 1 }}>
      <DataTable
        key={table.name}
        table={{ ...table, name: `${id} ${table.name}` }}
        rows={table.rows}
        action={table.name === 'members' ? action : undefined}
      />
    </Panel>
  );
}
