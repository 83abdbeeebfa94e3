import { Alert, Box, Tab, Tabs } from '@mui/material';
import { useCallback, useState, type ReactElement } from 'react';
import type { Vector3 } from '../../engine/declaration/outputs';
import { isActive, type RunEntry } from '../../main/ipc/data';
import { useLoaded } from '../components/hooks';
import { Placeholder } from '../components/Panel';
import { sentence } from '../forms/context';
import { ScreenHeader } from '../shell/ScreenHeader';
import { attempt, useApp } from '../state/app';
import { call } from '../state/bridge';
import { hasFrames, loadRun, useRuns, type RunData } from '../state/runs';
import { remember } from '../state/views';
import { Curves } from './Curves';
import { Overview } from './Overview';
import { RunControls } from './RunControls';
import { fieldKey, RunField } from './RunField';
import { Summary } from './Summary';
import { Tables } from './Tables';

type TabName = 'Overview' | 'Curves' | 'Fields' | 'Tables' | 'Summary';

/** A kind of output that a model lacks has no tab. */
function tabsOf(run: RunData): TabName[] {
  const { series, tables } = run.outputs;
  const present: Record<TabName, boolean> = {
    Overview: series.length > 0 || hasFrames(run),
    Curves: series.length > 0,
    Fields: hasFrames(run),
    Tables: tables.length > 0,
    Summary: true,
  };
  return (Object.keys(present) as TabName[]).filter((tab) => present[tab]);
}

function Trouble({ entry, run }: { entry: RunEntry; run?: RunData }): ReactElement | null {
  const cause = entry.message ?? (entry.phase === 'failed' ? run?.message : undefined);
  if (!cause) return null;
  return (
    <Alert severity="error" sx={{ flexShrink: 0, overflowWrap: 'anywhere' }}>
      {sentence(cause)}{' '}
      {entry.phase === 'interrupted'
        ? 'The project is intact, and Resume goes on from the last checkpoint.'
        : run && 'The results up to the last good step are kept.'}
    </Alert>
  );
}

/** One run, live or finished: the same views serve both. */
export default function RunScreen({ entry }: { entry: RunEntry }): ReactElement {
  const { id, name } = entry;
  const run = useRuns((runs) => runs[id]);
  const model = useApp((state) => state.models?.find((card) => card.id === entry.model));
  const [wanted, setTab] = useState<TabName>();
  const [focus, setFocus] = useState<Vector3>();
  const load = useCallback((signal: AbortSignal) => loadRun(id, signal), [id]);
  const { error } = useLoaded(isActive(entry) ? undefined : load);

  const tabs = run ? tabsOf(run) : [];
  const tab = wanted ?? tabs[0];
  const locate = (voxel: Vector3, field?: string): void => {
    // A table describes the latest state.
    remember(`frame ${id}`, null);
    if (field) remember(fieldKey(entry), { field });
    setFocus(voxel);
    setTab('Fields');
  };
  const tabBar = (
    <Tabs
      value={tab ?? false}
      onChange={(_, next: TabName) => setTab(next)}
      aria-label="Results"
      sx={{ ml: -1.75 }}
    >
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
        onRename={(typed) => attempt(() => call('run:rename', { id, name: typed }))}
        below={tabBar}
      >
        <RunControls entry={entry} run={run} />
      </ScreenHeader>
      <Box
        role="tabpanel"
        aria-label={tab}
        sx={{ flex: 1, minHeight: 0, display: 'flex', flexDirection: 'column', gap: 1.5, p: 1.5 }}
      >
        <Trouble entry={entry} run={run} />
        {!run && !entry.message && <Placeholder>{error ?? 'Preparing…'}</Placeholder>}
        {run && tab === 'Overview' && (
          <Overview entry={entry} run={run} onWarnings={() => setTab('Summary')} />
        )}
        {run && tab === 'Curves' && <Curves entry={entry} run={run} />}
        {run && tab === 'Fields' && <RunField entry={entry} run={run} focus={focus} />}
        {run && tab === 'Tables' && <Tables entry={entry} run={run} onLocate={locate} />}
        {run && tab === 'Summary' && <Summary run={run} />}
      </Box>
    </>
  );
}
