import { Box, Button, Paper, Table, TableCell, TableHead, TableRow, Typography } from '@mui/material';
import { useCallback, type ReactElement } from 'react';
import { describeTarget } from '../../engine/declaration/check';
import type { Cell } from '../../engine/formats/csv-writer';
import type { CheckEntry } from '../../main/ipc/data';
import { Choice } from '../components/Choice';
import { useLoaded } from '../components/hooks';
import { Placeholder } from '../components/Panel';
import { ScreenHeader } from '../shell/ScreenHeader';
import { show, useApp } from '../state/app';
import { call } from '../state/bridge';
import { runChecks, useChecks } from '../state/checks';
import { ExportMenu } from '../views/ExportMenu';
import { CheckRows } from './CheckRows';

function exportedRows(checks: CheckEntry[]): Cell[][] {
  const { findings } = useChecks.getState();
  const rows = checks.flatMap(({ id, title }): Cell[][] => {
    const finding = findings[id];
    if (!finding || finding.error)
      return [[id, title, finding?.error ?? '', '', '', finding ? 'fails' : 'not run']];
    return finding.comparisons.map((each) => [
      ...[id, title, each.label],
      ...[describeTarget(each), each.measured, each.pass ? 'passes' : 'fails'],
    ]);
  });
  return [['check', 'title', 'quantity', 'expected', 'measured', 'result'], ...rows];
}

/** Runs a model's checks on this machine, and shows each known answer beside what the solver gives. */
export default function Verification({ model: asked }: { model?: string }): ReactElement {
  const models = useApp((state) => state.models) ?? [];
  const model = asked ?? models.at(0)?.id ?? '';
  const list = useCallback(async () => (model ? call('check:list', { model }) : []), [model]);
  const { value = [], loading, error } = useLoaded(list);
  const checks = loading ? [] : value;
  const { findings, running } = useChecks();
  const count = (pass: boolean): number => checks.filter(({ id }) => findings[id]?.pass === pass).length;
  const run = (chosen: CheckEntry[]): void =>
    void runChecks(
      model,
      chosen.map(({ id }) => id),
    );
  return (
    <>
      <ScreenHeader name="Verification" subtitle="The solvers, run on this machine against known answers">
        <Choice
          label="Model"
          value={model}
          options={models.map(({ id, title }) => ({ value: id, label: title }))}
          onChange={(id) => show({ kind: 'verification', model: id })}
        />
        {running && (
          <Button variant="outlined" onClick={running.stop}>
            Stop
          </Button>
        )}
        {!running && (
          <>
            <Button
              variant="contained"
              disabled={loading}
              onClick={() => run(checks.filter(({ tier }) => tier === 'quick'))}
            >
              Run the quick checks
            </Button>
            <Button
              variant="outlined"
              disabled={loading}
              title="The slow checks can take many minutes"
              onClick={() => run(checks)}
            >
              Run all
            </Button>
          </>
        )}
        <ExportMenu name={`${model}-verification`} rows={() => exportedRows(checks)} />
      </ScreenHeader>
      {error && <Placeholder>{error}</Placeholder>}
      <Box sx={{ overflowY: 'auto', p: 2 }}>
        <Typography role="status" aria-label="Checks" sx={{ mb: 1 }}>
          {count(true)} pass, {count(false)} fail, {checks.length - count(true) - count(false)} not run.
        </Typography>
        <Paper variant="outlined">
          <Table size="small" aria-label="Checks">
            <TableHead>
              <TableRow>
                <TableCell width="1%">Check</TableCell>
                <TableCell>Quantity</TableCell>
                <TableCell align="right" width={200}>
                  Expected
                </TableCell>
                <TableCell align="right" width={130}>
                  Measured
                </TableCell>
                <TableCell colSpan={2} width={130}>
                  Result
                </TableCell>
              </TableRow>
            </TableHead>
            {checks.map((check) => (
              <CheckRows key={check.id} model={model} check={check} />
            ))}
          </Table>
        </Paper>
      </Box>
    </>
  );
}
