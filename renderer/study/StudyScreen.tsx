import { Alert, Box, Tab, Tabs } from '@mui/material';
import { useCallback, useState, type ReactElement } from 'react';
import { isActive, type RunEntry, type StudyContents, type StudyDraft } from '../../main/ipc/data';
import { useLoaded } from '../components/hooks';
import { Placeholder } from '../components/Panel';
import { sentence } from '../forms/context';
import type { Schema } from '../forms/schema';
import { ScreenHeader } from '../shell/ScreenHeader';
import { attempt, useApp } from '../state/app';
import { call } from '../state/bridge';
import { useStudies } from '../state/studies';
import { Design } from './Design';
import { Results, TablePanel } from './Results';
import { StudyControls } from './StudyControls';

const TYPING_MS = 250;

function Study({
  entry,
  schema,
  stored,
}: {
  entry: RunEntry;
  schema: Schema;
  stored: StudyContents;
}): ReactElement {
  const { id, name, phase } = entry;
  const model = useApp((state) => state.models?.find((card) => card.id === entry.model));
  const results = useStudies((studies) => studies[id]) ?? stored.results;
  const [draft, setDraft] = useState(stored.draft);
  const [outdated, setOutdated] = useState(stored.outdated && !isActive(entry));
  const [wanted, setTab] = useState(phase === 'draft' ? 'Design' : 'Results');
  const check = useLoaded(
    useCallback((signal: AbortSignal) => call('study:check', draft, signal), [draft]),
    TYPING_MS,
  );
  const change = (next: StudyDraft): void => {
    setDraft(next);
    setOutdated(true);
    attempt(() => call('study:update', { id, draft: next }), 'The study could not be stored');
  };
  const start = (): void => {
    setOutdated(false);
    setTab('Results');
  };
  const tabs = [
    'Design',
    ...(phase === 'draft' && !results ? [] : ['Results']),
    ...(results?.tables.map(({ label }) => label) ?? []),
  ];
  const tab = tabs.includes(wanted) ? wanted : tabs[0];
  const table = results?.tables.find(({ label }) => label === tab);
  const trouble = entry.message ?? (phase === 'failed' ? results?.message : undefined) ?? check.error;
  const tabBar = (
    <Tabs value={tab} onChange={(_, next: string) => setTab(next)} aria-label="Study" sx={{ ml: -1.75 }}>
      {tabs.map((label) => (
        <Tab key={label} value={label} label={label} />
      ))}
    </Tabs>
  );
  return (
    <>
      <ScreenHeader
        name={name}
        subtitle={model?.title}
        onRename={(typed) => attempt(() => call('study:rename', { id, name: typed }))}
        below={tabBar}
      >
        <StudyControls
          {...{ entry, results, outdated }}
          valid={!check.loading && check.value?.issues.length === 0}
          onStart={start}
        />
      </ScreenHeader>
      <Box
        role="tabpanel"
        aria-label={tab}
        sx={{ flex: 1, minHeight: 0, display: 'flex', flexDirection: 'column', gap: 1.5, p: 1.5 }}
      >
        {trouble && (
          <Alert severity="error" sx={{ flexShrink: 0, overflowWrap: 'anywhere' }}>
            {sentence(trouble)} {phase === 'interrupted' && 'Resume keeps the members that have finished.'}
          </Alert>
        )}
        {outdated && results && tab !== 'Design' && (
          <Alert severity="warning" sx={{ flexShrink: 0 }}>
            These results are of the design before it was changed.
          </Alert>
        )}
        {tab === 'Design' && <Design schema={schema} draft={draft} verdict={check.value} onChange={change} />}
        {tab === 'Results' &&
          (results ? (
            <Results id={id} results={results} />
          ) : (
            !trouble && <Placeholder>Preparing…</Placeholder>
          ))}
        {table && <TablePanel id={id} table={table} keepsFields={Boolean(results?.keepsFields)} />}
      </Box>
    </>
  );
}

/** One study, from its design to its findings. */
export default function StudyScreen({ entry }: { entry: RunEntry }): ReactElement | null {
  const { id } = entry;
  const { value, error } = useLoaded(
    useCallback(() => Promise.all([call('study:schema', undefined), call('study:read', { id })]), [id]),
  );
  if (error)
    return (
      <>
        <ScreenHeader name={entry.name}>
          <StudyControls entry={entry} valid={false} outdated={false} onStart={() => undefined} />
        </ScreenHeader>
        <Alert severity="error">{error}</Alert>
      </>
    );
  return value ? <Study entry={entry} schema={value[0]} stored={value[1]} /> : null;
}
