import {
  Button,
  CircularProgress,
  Dialog,
  DialogActions,
  DialogContent,
  DialogTitle,
  LinearProgress,
  Snackbar,
  Typography,
} from '@mui/material';
import { useEffect, useState, type ReactElement } from 'react';
import { useApp } from '../state/app';

/** Work that is over sooner than this never shows its dialog. */
const PATIENCE_MS = 400;

function Busy({ label, cancel }: { label: string; cancel?(): void }): ReactElement {
  const reading = useApp((state) => state.reading);
  const [late, setLate] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setLate(true), PATIENCE_MS);
    return () => clearTimeout(timer);
  }, []);
  return (
    <Dialog open={late} onClose={(_, reason) => reason === 'escapeKeyDown' && cancel?.()} aria-label={label}>
      <DialogContent sx={{ display: 'flex', alignItems: 'center', gap: 2 }}>
        <CircularProgress size={20} aria-label={label} />
        {label}
        {reading !== undefined && (
          <LinearProgress
            aria-label="Reading the file"
            variant="determinate"
            value={100 * reading}
            sx={{ width: 120 }}
          />
        )}
        {cancel && <Button onClick={cancel}>Cancel</Button>}
      </DialogContent>
    </Dialog>
  );
}

export function Messages(): ReactElement {
  const toast = useApp((state) => state.toast);
  const problem = useApp((state) => state.problem);
  const busy = useApp((state) => state.busy);
  const dismiss = (): void => useApp.setState({ problem: undefined });
  return (
    <>
      {busy && <Busy {...busy} />}
      {problem && (
        <Dialog open role="alertdialog" onClose={dismiss} fullWidth maxWidth="sm">
          <DialogTitle>{problem.title}</DialogTitle>
          <DialogContent sx={{ overflowWrap: 'anywhere' }}>
            {problem.lines.map((line, index) => (
              <Typography key={index} gutterBottom>
                {line}
              </Typography>
            ))}
          </DialogContent>
          <DialogActions>
            <Button autoFocus variant="contained" onClick={dismiss}>
              Close
            </Button>
          </DialogActions>
        </Dialog>
      )}
      <Snackbar
        key={toast}
        open={Boolean(toast)}
        message={toast}
        autoHideDuration={4000}
        anchorOrigin={{ vertical: 'bottom', horizontal: 'center' }}
        onClose={() => useApp.setState({ toast: undefined })}
      />
    </>
  );
}
