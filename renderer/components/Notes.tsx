import { Alert, Box, Typography, type AlertColor } from '@mui/material';
import type { ReactElement } from 'react';

export function Notes({
  severity,
  title,
  lines,
}: {
  severity: AlertColor;
  title: string;
  lines: string[];
}): ReactElement | null {
  if (lines.length === 0) return null;
  return (
    <Alert role="note" severity={severity} icon={false} sx={{ mt: 1.5, overflowWrap: 'anywhere' }}>
      <Typography variant="subtitle2" component="div">
        {title}
      </Typography>
      <Box component="ul" sx={{ m: 0, mt: 0.25, pl: 2 }}>
        {lines.map((line, index) => (
          <li key={index}>{line}</li>
        ))}
      </Box>
    </Alert>
  );
}
