import ErrorOutlined from '@mui/icons-material/ErrorOutlined';
import MoreHoriz from '@mui/icons-material/MoreHoriz';
import PlayArrow from '@mui/icons-material/PlayArrow';
import Redo from '@mui/icons-material/Redo';
import Undo from '@mui/icons-material/Undo';
import { Alert, Box, Button, Paper, Tab, Tabs, Typography } from '@mui/material';
import { useCallback, useState, type ReactElement } from 'react';
import { formatBytes, formatDuration } from '../../engine/format';
import type { Setup } from '../../main/ipc/data';
import { Action } from '../components/Action';
import { useLoaded } from '../components/hooks';
import { MenuButton } from '../components/MenuButton';
import { EDITORS } from '../editors/editors';
import { FormContext, type Form } from '../forms/context';
import { withValue, type Schema } from '../forms/schema';
import { ScreenHeader } from '../shell/ScreenHeader';
import { adoptFiles, startRun } from '../state/actions';
import { announceSaved, attempt, show, useApp } from '../state/app';
import { call } from '../state/bridge';
import { changeDraft, useDrafts } from '../state/drafts';
import { record, redo, undo } from '../state/history';
import { useChecks, type Checks } from './checks';
import { WizardContext } from './context';
import { Review } from './Review';
import { StepForm, StepPreview } from './Step';
import { STEP_TITLES, stepOfIssue, stepsOf } from './steps';

function statusOf({ issues, plan, settled }: Checks): string {
  if (issues.length > 0) return `${issues.length} ${issues.length === 1 ? 'problem' : 'problems'} to correct`;
  if (!plan || !settled) return 'Checking…';
  return `About ${formatDuration(plan.estimate.seconds)} on one thread · ${formatBytes(plan.estimate.memoryBytes)}`;
}

function SetupMenu({ id }: { id: string }): ReactElement {
  const entries = [
    { label: 'Duplicate', act: () => attempt(async () => show({ kind: 'setup', id: await call('setup:duplicate', { id }) })) },
    { label: 'Export as a case file…', detail: 'For the command line', act: () => attempt(async () => announceSaved(await call('export:setup', { id }))) },
    { label: 'Delete with its runs…', divided: true, act: () => attempt(() => call('setup:remove', { id })) },
  ];
  return (
    <MenuButton entries={entries} aria-label="More actions" color="inherit" sx={{ minWidth: 0 }}>
      <MoreHoriz />
    </MenuButton>
  );
}

function Steps({ setup, schema }: { setup: Setup; schema: Schema }): ReactElement {
  const { id } = setup;
  const model = useApp((state) => state.models?.find((card) => card.id === setup.model));
  const history = useDrafts((drafts) => drafts[id]);
  const draft = history?.present ?? setup;
  const steps = stepsOf(schema);
  const [step, setStep] = useState(steps[0]);
  const [threads, setThreads] = useState<number>();
  const geometryKey = Object.entries(schema.properties ?? {}).find(([, field]) => field.editor === 'microstructure')?.[0];
  const checks = useChecks(draft, geometryKey);
  const { issues, microstructure } = checks;
  const place = steps.indexOf(step);

  const form: Form = {
    issues,
    editors: EDITORS,
    set: (path, value) =>
      changeDraft(id, (old) => {
        const parameters = withValue(old.present.parameters, path, value) ?? null;
        return record(old, { ...old.present, parameters }, typeof value === 'object' && value ? undefined : path.join('.'));
      }),
  };
  const adopt = model?.adoptsFiles ? (file: string) => adoptFiles(id, [file]) : undefined;
  const tabs = (
    <Tabs value={step} onChange={(_, next: typeof step) => setStep(next)} aria-label="Steps" sx={{ ml: -1.75 }}>
      {steps.map((name, index) => (
        <Tab
          key={name}
          value={name}
          label={`${index + 1}\u2002${STEP_TITLES[name]}`}
          iconPosition="end"
          icon={issues.some((issue) => stepOfIssue(schema, issue) === name) ? <ErrorOutlined color="error" titleAccess="has a problem" /> : undefined}
        />
      ))}
    </Tabs>
  );
  return (
    <FormContext value={form}>
      <WizardContext value={{ microstructure, adopt }}>
        <ScreenHeader name={setup.name} subtitle={model?.title} onRename={(name) => attempt(() => call('setup:update', { id, name }))} below={tabs}>
          <Action label="Undo" disabled={!history?.past.length} onClick={() => changeDraft(id, undo)}>
            <Undo />
          </Action>
          <Action label="Redo" disabled={!history?.future.length} onClick={() => changeDraft(id, redo)}>
            <Redo />
          </Action>
          <SetupMenu id={id} />
        </ScreenHeader>
        <Box sx={{ flex: 1, minHeight: 0, display: 'flex', gap: 1.5, p: 1.5 }}>
          <Paper key={step} role="tabpanel" aria-label={STEP_TITLES[step]} variant="outlined" sx={{ flex: '0 0 clamp(440px, 44%, 580px)', '&:only-child': { flexBasis: 720, flexShrink: 1 }, minWidth: 0, overflowY: 'auto', px: 2, pb: 2, pt: 0.5 }}>
            {step === 'review' ? (
              <Review {...{ schema, draft, checks, threads }} onThreads={setThreads} onGoTo={setStep} />
            ) : (
              <StepForm {...{ schema, draft, step }} />
            )}
          </Paper>
          <StepPreview {...{ schema, draft, step }} />
        </Box>
        <Paper component="footer" square elevation={0} sx={{ display: 'flex', alignItems: 'center', gap: 1, px: 2, py: 1, borderTop: 1, borderColor: 'divider' }}>
          <Typography role="status" color={issues.length > 0 ? 'error' : 'textSecondary'} sx={{ flex: 1 }}>
            {statusOf(checks)}
          </Typography>
          <Button disabled={place === 0} onClick={() => setStep(steps[place - 1])}>
            Back
          </Button>
          {step === 'review' ? (
            <Button variant="contained" startIcon={<PlayArrow />} disabled={issues.length > 0 || !checks.settled} onClick={() => startRun(id, threads)} sx={{ px: 3 }}>
              Run
            </Button>
          ) : (
            <Button variant="contained" onClick={() => setStep(steps[place + 1])} sx={{ px: 2 }}>
              Next: {STEP_TITLES[steps[place + 1]]}
            </Button>
          )}
        </Paper>
      </WizardContext>
    </FormContext>
  );
}

export default function Wizard({ setup }: { setup: Setup }): ReactElement | null {
  const { model } = setup;
  const { value: schema, error } = useLoaded(useCallback(() => call('model:schema', { model }), [model]));
  if (error) return <Alert severity="error">{error}</Alert>;
  return schema ? <Steps setup={setup} schema={schema} /> : null;
}
