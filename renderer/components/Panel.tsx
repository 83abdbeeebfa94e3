import { Box, Paper, Typography, type SxProps } from '@mui/material';
import type { ReactElement, ReactNode } from 'react';

interface Props {
  /** Names the region. It is shown as a heading unless there is a `header`. */
  label: string;
  header?: ReactNode;
  actions?: ReactNode;
  sx?: SxProps;
  children: ReactNode;
}

export const TOOLBAR = { display: 'flex', alignItems: 'center', flexWrap: 'wrap', gap: 0.75 } as const;

/** A framed region with a title bar, whose content fills the rest. */
export function Panel({ label, header, actions, sx, children }: Props): ReactElement {
  return (
    <Paper
      component="section"
      aria-label={label}
      variant="outlined"
      sx={{ display: 'flex', flexDirection: 'column', minWidth: 0, minHeight: 0, overflow: 'hidden', ...sx }}
    >
      <Box sx={{ display: 'flex', gap: 1, px: 1.25, py: 0.6, borderBottom: 1, borderColor: 'divider' }}>
        <Box sx={{ ...TOOLBAR, flex: 1, minWidth: 0, minHeight: 30 }}>
          {header ?? (
            <Typography variant="subtitle2" component="h2">
              {label}
            </Typography>
          )}
        </Box>
        {actions && (
          <Box sx={{ display: 'flex', alignItems: 'center', gap: 0.25, height: 30 }}>{actions}</Box>
        )}
      </Box>
      {children}
    </Paper>
  );
}

/** What a panel says in place of its content. */
export function Placeholder({ children }: { children: ReactNode }): ReactElement {
  return (
    <Box
      sx={{
        flex: 1,
        display: 'grid',
        placeItems: 'center',
        p: 3,
        color: 'text.secondary',
        textAlign: 'center',
      }}
    >
      {children}
    </Box>
  );
}
