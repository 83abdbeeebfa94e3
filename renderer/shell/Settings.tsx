import SettingsOutlined from '@mui/icons-material/SettingsOutlined';
import { Button, Dialog, DialogActions, DialogContent, DialogTitle, Typography } from '@mui/material';
import { useEffect, useState, type ReactElement } from 'react';
import { messageOf } from '../../engine/errors';
import type { DeviceReport } from '../../main/ipc/data';
import { Action } from '../components/Action';
import { Choice, optionsOf } from '../components/Choice';
import { attempt, useApp } from '../state/app';
import { call } from '../state/bridge';

const BACKENDS = { auto: 'Automatic', cpu: 'CPU', gpu: 'GPU where possible' };

const EFFECTS = {
  auto: 'Large grids use a graphics card if there is one and the model can. Everything else uses the CPU.',
  cpu: 'Every run uses the CPU, in double precision.',
  gpu: 'Every set-up that can use the device below does. Everything else uses the CPU.',
};

function Device(): ReactElement {
  const [device, setDevice] = useState<DeviceReport>();
  useEffect(() => {
    call('app:device', undefined).then(setDevice, (error) => setDevice({ missing: messageOf(error) }));
  }, []);
  return (
    <>
      <Typography role="status" aria-label="Graphics device">
        {!device ? 'Looking…' : 'missing' in device ? `None: ${device.missing}.` : device.name}
      </Typography>
      {device && 'software' in device && device.software && (
        <Typography variant="body2" color="textSecondary">
          This only imitates a graphics card, and is much slower than the CPU. Automatic never picks it.
        </Typography>
      )}
    </>
  );
}

export function Settings(): ReactElement {
  const [open, setOpen] = useState(false);
  const backend = useApp((state) => state.preferences.backend);
  return (
    <>
      <Action label="Settings" onClick={() => setOpen(true)}>
        <SettingsOutlined />
      </Action>
      <Dialog open={open} onClose={() => setOpen(false)} fullWidth maxWidth="sm">
        <DialogTitle>Settings</DialogTitle>
        <DialogContent sx={{ display: 'grid', gap: 1 }}>
          <Typography variant="subtitle2">Back end</Typography>
          <Choice
            label="Back end"
            value={backend}
            options={optionsOf(BACKENDS)}
            onChange={(choice) => attempt(() => call('app:backend', choice))}
          />
          <Typography variant="body2" color="textSecondary">
            {EFFECTS[backend]}{' '}
            {backend !== 'cpu' && 'The GPU computes in single precision, and the run says so.'} The choice
            applies when a run starts, or resumes after a stop.
          </Typography>
          <Typography variant="subtitle2" sx={{ mt: 1 }}>
            Graphics device
          </Typography>
          <Device />
        </DialogContent>
        <DialogActions>
          <Button onClick={() => setOpen(false)}>Close</Button>
        </DialogActions>
      </Dialog>
    </>
  );
}
