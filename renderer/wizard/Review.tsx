import { Alert, Button, LinearProgress } from '@mui/material';
import { useEffect, type ReactElement } from 'react';
import { formatBytes, formatDuration } from '../../engine/format';
import type { Draft } from '../../main/ipc/data';
import { Choice } from '../components/Choice';
import { Facts } from '../components/Facts';
import { Notes } from '../components/Notes';
import { sentence } from '../forms/context';
import { Heading } from '../forms/Field';
import { FieldRow } from '../forms/FieldRow';
import { describePath, type Schema } from '../forms/schema';
import { useApp } from '../state/app';
import { loadPlotly } from '../views/plot/Plot';
import type { Checks } from './checks';
import { stepOfIssue, type StepName } from './steps';

interface Props {
  schema: Schema;
  draft: Draft;
  checks: Checks;
  threads?: number;
  onThreads(threads: number): void;
  onGoTo(step: StepName): void;
}

export function Review({ schema, draft, checks, threads, onThreads, onGoTo }: Props): ReactElement {
  const { issues, plan, settled } = checks;
  const cores = useApp((state) => state.cores);
  // The run will need the plots, and loading them takes longer than drawing all of it.
  useEffect(() => void loadPlotly().catch(console.error), []);
  const counts = Array.from({ length: cores }, (_, index) => String(index + 1));
  return (
    <>
      {issues.length > 0 && <Heading schema={{ title: 'Correct these before running' }} />}
      {issues.map((issue, index) => {
        const step = stepOfIssue(schema, issue);
        const place = describePath(schema, draft.parameters, issue.path).join(' › ');
        return (
          <Alert
            key={index}
            severity="error"
            action={step !== 'review' && <Button onClick={() => onGoTo(step)}>Show</Button>}
            sx={{ mb: 1, overflowWrap: 'anywhere' }}
          >
            {place ? `${place}: ${issue.message}` : sentence(issue.message)}
          </Alert>
        );
      })}
      {!settled && issues.length === 0 && <LinearProgress aria-label="Checking the set-up" sx={{ mt: 2 }} />}
      {settled && plan && (
        <>
          <Heading schema={{ title: 'Set-up' }} />
          <Facts facts={plan.facts} />
          <Heading schema={{ title: 'Cost' }} />
          <Facts
            facts={[
              { label: 'Memory', value: `about ${formatBytes(plan.estimate.memoryBytes)}` },
              { label: 'Time', value: `about ${formatDuration(plan.estimate.seconds)} on one thread` },
            ]}
          />
          <FieldRow schema={{ title: 'Threads', description: 'The result does not depend on their number.' }}>
            <Choice
              label="Threads"
              value={String(threads ?? cores)}
              options={counts.map((count) => ({ value: count, label: count }))}
              onChange={(count) => onThreads(Number(count))}
            />
          </FieldRow>
          <Notes severity="warning" title="Warnings" lines={plan.warnings} />
        </>
      )}
      <Notes
        severity="info"
        title="Assumed on import"
        lines={draft.notes.filter((note) => !plan?.warnings.includes(note))}
      />
    </>
  );
}
