import { Backdrop, Paper, Typography } from '@mui/material';
import { useEffect, useState, type ReactElement } from 'react';
import { flushSync } from 'react-dom';
import { openFiles } from '../state/actions';
import { useApp } from '../state/app';
import { bridge } from '../state/bridge';

/** Makes the whole window take dropped files. */
export function DropTarget(): ReactElement {
  const [over, setOver] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const follow = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      // The backdrop must be the target by the next event: a drop on an element that was redrawn meanwhile is lost.
      flushSync(() =>
        setOver(event.type === 'dragleave' ? event.relatedTarget !== null : event.type !== 'drop'),
      );
      if (event.type === 'drop' && !useApp.getState().busy)
        openFiles([...event.dataTransfer.files].map((file) => bridge.pathOf(file)).filter(Boolean));
    };
    // Unless `dragenter` is accepted too, a file let go on first reaching an element is never delivered.
    for (const type of ['dragenter', 'dragover', 'dragleave', 'drop'] as const)
      window.addEventListener(type, follow, listening);
    return () => listening.abort();
  }, []);
  return (
    <Backdrop
      open={over}
      unmountOnExit
      onClick={() => setOver(false)}
      sx={{ zIndex: 'tooltip', pointerEvents: over ? 'auto' : 'none' }}
    >
      <Paper sx={{ px: 6, py: 4, border: '2px dashed', borderColor: 'primary.main' }}>
        <Typography variant="h6">Drop a map, a microstructure, a case or a project</Typography>
      </Paper>
    </Backdrop>
  );
}
