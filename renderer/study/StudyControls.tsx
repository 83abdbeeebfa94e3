import MoreHoriz from '@mui/icons-material/MoreHoriz';
import PlayArrow from '@mui/icons-material/PlayArrow';
import Stop from '@mui/icons-material/Stop';
import { Box, Button, LinearProgress, Typography } from '@mui/material';
import type { ReactElement } from 'react';
import type { StudyResults } from '../../engine/studies/findings';
import { isActive, type RunEntry } from '../../main/ipc/data';
import { MenuButton } from '../components/MenuButton';
import { PhaseChip } from '../run/status';
import { attempt, attemptSlow, baseName, useApp } from '../state/app';
import { call } from '../state/bridge';

interface Props {
  entry: RunEntry;
  results?: StudyResults;
  /** Its design has no known problem. */
  valid: boolean;
  outdated: boolean;
  onStart(): void;
}

function exportStudy(id: string): void {
  attemptSlow('Exporting…', 'The export failed', async (signal) => {
    const folder = await call('study:export', { id }, signal);
    if (!folder) return;
    const lines = [
      `Saved ${folder}, with its input files, tables and finished members.`,
      `To run it on a cluster, copy the folder to a shared file system, go into ${baseName(folder)}, and enter:`,
      'slipline study study.json --out . --slurm',
      'Then bring the folder back, and open it under New study.',
    ];
    useApp.setState({ problem: { title: 'Exported', lines } });
  });
}

export function StudyControls({ entry, results, valid, outdated, onStart }: Props): ReactElement {
  const { id, phase } = entry;
  const active = isActive(entry);
  const { planned, completed = 0, failed = 0 } = results?.members ?? {};
  const control = (action: 'start' | 'retry' | 'stop'): void => {
    if (action !== 'stop') onStart();
    attempt(() => call('study:control', { id, action }));
  };
  const more = [
    {
      label: 'Export for a cluster…',
      detail: 'A folder with the study, its files and its results',
      disabled: active || !valid,
      act: () => exportStudy(id),
    },
    {
      label: 'Run the failed members again',
      disabled: active || !valid || failed === 0,
      act: () => control('retry'),
    },
    { label: 'Delete study…', divided: true, act: () => attempt(() => call('study:remove', { id })) },
  ];
  return (
    <>
      <PhaseChip phase={phase} />
      {results && (
        <Box sx={{ mx: 1, minWidth: active ? 180 : undefined, flexShrink: 0 }}>
          <Typography data-testid="progress" variant="caption" color="textSecondary" component="div" noWrap>
            {completed}
            {planned !== undefined && ` of ${planned}`} members{failed > 0 && ` · ${failed} failed`}
          </Typography>
          {active && planned !== undefined && (
            <LinearProgress
              aria-label="Progress"
              variant="determinate"
              value={(100 * (completed + failed)) / planned}
              sx={{ borderRadius: 1, mt: 0.25 }}
            />
          )}
        </Box>
      )}
      {active && (
        <Button variant="outlined" startIcon={<Stop />} onClick={() => control('stop')}>
          Stop
        </Button>
      )}
      {!active && (phase !== 'completed' || outdated) && (
        <Button
          variant="contained"
          startIcon={<PlayArrow />}
          disabled={!valid}
          onClick={() => control('start')}
        >
          {phase === 'draft' || phase === 'failed' || outdated ? 'Run' : 'Resume'}
        </Button>
      )}
      <MenuButton entries={more} aria-label="More actions" color="inherit" sx={{ minWidth: 0 }}>
        <MoreHoriz />
      </MenuButton>
    </>
  );
}
