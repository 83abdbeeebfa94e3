import { Button, Dialog, DialogActions, DialogContent, DialogTitle, Typography } from '@mui/material';
import { useState, type ReactElement } from 'react';
import type { ModelCard } from '../../main/ipc/data';
import { NumberInput, type Typed } from '../components/NumberInput';
import { attemptSlow, show } from '../state/app';
import { call } from '../state/bridge';

/** Asks for one number, and starts a new run from this one's checkpoint. */
export function FollowUp({
  id,
  offer,
}: {
  id: string;
  offer: NonNullable<ModelCard['followUp']>;
}): ReactElement {
  const [open, setOpen] = useState(false);
  const [value, setValue] = useState<Typed>(null);
  const start = (): void => {
    if (typeof value !== 'number') return;
    setOpen(false);
    attemptSlow('Checking the set-up…', 'The run cannot start', async (signal) =>
      show({ kind: 'run', id: await call('run:follow', { id, value }, signal) }),
    );
  };
  return (
    <>
      <Button variant="outlined" onClick={() => setOpen(true)} sx={{ whiteSpace: 'nowrap' }}>
        {offer.title}…
      </Button>
      <Dialog open={open} onClose={() => setOpen(false)} fullWidth maxWidth="xs">
        <DialogTitle>{offer.title}</DialogTitle>
        <DialogContent>
          <Typography gutterBottom>{offer.help}</Typography>
          <NumberInput
            autoFocus
            label={offer.label}
            prefix={offer.label}
            value={value}
            onChange={setValue}
            onKeyUp={({ key }) => key === 'Enter' && start()}
          />
        </DialogContent>
        <DialogActions>
          <Button onClick={() => setOpen(false)}>Cancel</Button>
          <Button variant="contained" disabled={typeof value !== 'number'} onClick={start}>
            Run
          </Button>
        </DialogActions>
      </Dialog>
    </>
  );
}
