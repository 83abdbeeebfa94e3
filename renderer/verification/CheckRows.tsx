import PlayArrow from '@mui/icons-material/PlayArrow';
import { Chip, CircularProgress, TableBody, TableCell, TableRow, Typography } from '@mui/material';
import type { ReactElement } from 'react';
import { describeTarget } from '../../engine/declaration/check';
import { formatNumber } from '../../engine/format';
import type { CheckEntry } from '../../main/ipc/data';
import { Action } from '../components/Action';
import { runChecks, useChecks } from '../state/checks';

const INNER = { '& td': { borderBottom: 0, py: 0.25 } };

function Verdict({ id }: { id: string }): ReactElement {
  const finding = useChecks(({ findings }) => findings[id]);
  if (useChecks(({ running }) => running?.id === id))
    return <CircularProgress size={16} aria-label="Running" />;
  if (!finding) return <Typography color="textSecondary">Not run</Typography>;
  return <Chip label={finding.pass ? 'Passes' : 'Fails'} color={finding.pass ? 'success' : 'error'} />;
}

/** A check, and under it each of its numbers. */
export function CheckRows({ model, check }: { model: string; check: CheckEntry }): ReactElement {
  const { id, title, tier } = check;
  const finding = useChecks(({ findings }) => findings[id]);
  const busy = useChecks(({ running }) => Boolean(running));
  return (
    <TableBody data-testid={id} sx={{ borderBottom: 1, borderColor: 'divider' }}>
      <TableRow sx={INNER}>
        <TableCell sx={{ whiteSpace: 'nowrap', color: 'text.secondary' }}>{id}</TableCell>
        <TableCell colSpan={3} sx={{ fontWeight: 550 }}>
          {title} {tier === 'full' && <Chip label="slow" variant="outlined" />}
        </TableCell>
        <TableCell>
          <Verdict id={id} />
        </TableCell>
        <TableCell padding="none">
          <Action label={`Run ${id}`} disabled={busy} onClick={() => void runChecks(model, [id])}>
            <PlayArrow />
          </Action>
        </TableCell>
      </TableRow>
      {finding?.comparisons.map((comparison, index) => (
        <TableRow key={index} sx={[INNER, !comparison.pass && { '& td': { color: 'error.main' } }]}>
          <TableCell />
          <TableCell>{comparison.label}</TableCell>
          <TableCell align="right">{describeTarget(comparison)}</TableCell>
          <TableCell align="right">{formatNumber(comparison.measured, 7)}</TableCell>
          <TableCell colSpan={2}>{!comparison.pass && 'fails'}</TableCell>
        </TableRow>
      ))}
      {finding?.error && (
        <TableRow sx={INNER}>
          <TableCell />
          <TableCell colSpan={5} sx={{ color: 'error.main' }}>
            It could not finish: {finding.error}
          </TableCell>
        </TableRow>
      )}
    </TableBody>
  );
}
