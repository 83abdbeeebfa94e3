import Autorenew from '@mui/icons-material/Autorenew';
import CheckCircleOutlined from '@mui/icons-material/CheckCircleOutlined';
import EditOutlined from '@mui/icons-material/EditOutlined';
import ErrorOutlined from '@mui/icons-material/ErrorOutlined';
import PauseCircleOutlined from '@mui/icons-material/PauseCircleOutlined';
import StopCircleOutlined from '@mui/icons-material/StopCircleOutlined';
import { Chip } from '@mui/material';
import type { ReactElement } from 'react';
import type { RunPhase } from '../../main/ipc/data';

const PHASES = {
  draft: ['Not run yet', 'info', EditOutlined],
  starting: ['Starting', 'primary', Autorenew],
  running: ['Running', 'primary', Autorenew],
  paused: ['Paused', 'warning', PauseCircleOutlined],
  stopped: ['Stopped', 'warning', StopCircleOutlined],
  interrupted: ['Interrupted', 'error', ErrorOutlined],
  failed: ['Failed', 'error', ErrorOutlined],
  completed: ['Completed', 'success', CheckCircleOutlined],
} as const;

export function PhaseIcon({ phase }: { phase: RunPhase }): ReactElement {
  const [label, colour, Icon] = PHASES[phase];
  return <Icon color={colour} titleAccess={label} />;
}

export function PhaseChip({ phase }: { phase: RunPhase }): ReactElement {
  const [label, colour] = PHASES[phase];
  return (
    <Chip
      role="status"
      aria-label="Run status"
      label={label}
      color={colour}
      variant="outlined"
      sx={{ fontWeight: 600 }}
    />
  );
}
