import ExpandMore from '@mui/icons-material/ExpandMore';
import MoreHoriz from '@mui/icons-material/MoreHoriz';
import Pause from '@mui/icons-material/Pause';
import PlayArrow from '@mui/icons-material/PlayArrow';
import Stop from '@mui/icons-material/Stop';
import { Box, Button, LinearProgress, Typography } from '@mui/material';
import type { ReactElement } from 'react';
import { LINK_TITLES } from '../../engine/declaration/links';
import { formatDuration } from '../../engine/format';
import { isActive, isGoing, type RunEntry } from '../../main/ipc/data';
import { MenuButton } from '../components/MenuButton';
import { controlRun, linkRun } from '../state/actions';
import { announceSaved, announceWritten, attempt, attemptSlow, useApp } from '../state/app';
import { call } from '../state/bridge';
import { replaceDraft } from '../state/drafts';
import type { RunData } from '../state/runs';
import { FollowUp } from './FollowUp';
import { PhaseChip } from './status';

function Progress({ entry: { phase }, run }: { entry: RunEntry; run?: RunData }): ReactElement {
  const left =
    phase === 'running' && run?.secondsLeft !== undefined
      ? `${formatDuration(run.secondsLeft)} left`
      : undefined;
  const steps = phase === 'completed' ? `${run?.step} steps` : `Step ${run?.step} of ${run?.steps}`;
  return (
    <Box sx={{ mx: 1, width: phase === 'completed' ? undefined : 200, flexShrink: 0 }}>
      <Typography
        data-testid="progress"
        variant="caption"
        color="textSecondary"
        component="div"
        noWrap
        sx={{ fontVariantNumeric: 'tabular-nums' }}
      >
        {run?.steps ? `${steps} · ${left ?? formatDuration(run.seconds)}` : '\u00a0'}
      </Typography>
      {phase !== 'completed' && (
        <LinearProgress
          aria-label="Progress"
          variant="determinate"
          value={run?.steps ? (100 * run.step) / run.steps : 0}
          sx={{ borderRadius: 1, mt: 0.25, '& span': { transition: 'none' } }}
        />
      )}
    </Box>
  );
}

export function RunControls({ entry, run }: { entry: RunEntry; run?: RunData }): ReactElement {
  const { id, phase } = entry;
  const exporting = (what: 'folder' | 'report') => (): void =>
    attemptSlow('Exporting…', 'The export failed', async (signal) =>
      announceSaved(await call('export:run', { id, what }, signal)),
    );
  const oriented =
    run?.frames.length &&
    run.outputs.fields.some(({ name, kind }) => name === 'orientation' && kind === 'orientation');
  const maps = (['ang', 'ctf'] as const).map((format, index) => ({
    label: `Deformed orientations as .${format}…`,
    detail: 'Of the last frame, on the undeformed grid',
    divided: index === 0,
    act: () =>
      attemptSlow('Exporting…', 'The export failed', async (signal) =>
        announceWritten(await call('export:orientations', { id, format }, signal)),
      ),
  }));
  const exports = [
    { label: 'Report…', detail: 'One HTML page with inputs, curves and fields', act: exporting('report') },
    {
      label: 'All results…',
      detail: 'A folder of CSV files, VTK files for ParaView, and the case',
      act: exporting('folder'),
    },
    ...(oriented ? maps : []),
  ];
  const model = useApp((state) => state.models?.find((card) => card.id === entry.model));
  const links = (model?.links ?? []).map((link) => ({
    label: LINK_TITLES[link],
    detail: 'Makes it part of a polycrystal’s set-up',
    disabled: isActive(entry) || !run,
    act: () => linkRun(id, link),
  }));
  const more = [
    ...links,
    {
      label: 'Edit this run’s set-up',
      detail: 'Puts a copy in the wizard',
      act: () => attempt(async () => replaceDraft(await call('run:setup', { id }))),
    },
    { label: 'Delete run…', divided: true, act: () => attempt(() => call('run:remove', { id })) },
  ];
  const going = isGoing(entry);
  return (
    <>
      <PhaseChip phase={phase} />
      <Progress entry={entry} run={run} />
      {phase !== 'completed' && (
        <Button
          variant={going ? 'outlined' : 'contained'}
          startIcon={going ? <Pause /> : <PlayArrow />}
          onClick={() => controlRun(id, going ? 'pause' : 'resume')}
          sx={{ width: 96 }}
        >
          {going ? 'Pause' : phase === 'failed' ? 'Retry' : 'Resume'}
        </Button>
      )}
      {model?.followUp && run && !isActive(entry) && <FollowUp id={id} offer={model.followUp} />}
      {isActive(entry) ? (
        <Button variant="outlined" startIcon={<Stop />} onClick={() => controlRun(id, 'stop')}>
          Stop
        </Button>
      ) : (
        <MenuButton variant="outlined" endIcon={<ExpandMore />} entries={exports} disabled={!run}>
          Export
        </MenuButton>
      )}
      <MenuButton entries={more} aria-label="More actions" color="inherit" sx={{ minWidth: 0 }}>
        <MoreHoriz />
      </MenuButton>
    </>
  );
}
