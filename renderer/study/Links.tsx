import { Box, Paper, Typography } from '@mui/material';
import type { ReactElement } from 'react';
import { Notes } from '../components/Notes';
import { ScreenHeader } from '../shell/ScreenHeader';
import { useApp } from '../state/app';

/** The project's record of results that became inputs at a larger scale, the latest first. */
export default function Links(): ReactElement {
  const links = useApp((state) => state.project.links);
  return (
    <>
      <ScreenHeader
        name="Links between scales"
        subtitle="What was handed from one run to a set-up, and on what assumptions"
      >
        {null}
      </ScreenHeader>
      <Box sx={{ overflowY: 'auto', p: 1.5 }}>
        {links.toReversed().map(({ title, from, created, result, assumptions }, index) => (
          <Paper
            key={index}
            component="article"
            aria-label={title}
            variant="outlined"
            sx={{ p: 2, mb: 1.5, maxWidth: 860 }}
          >
            <Typography variant="subtitle1" component="h2">
              {title}
            </Typography>
            <Typography>
              {result}, from {from}
            </Typography>
            <Typography variant="caption" color="textSecondary">
              {new Date(created).toLocaleString()}
            </Typography>
            <Notes severity="info" title="Assumptions" lines={assumptions} />
          </Paper>
        ))}
      </Box>
    </>
  );
}
