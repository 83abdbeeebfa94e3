import ErrorOutlined from '@mui/icons-material/ErrorOutlined';
import FileDownloadOutlined from '@mui/icons-material/FileDownloadOutlined';
import PlayArrow from '@mui/icons-material/PlayArrow';
import Redo from '@mui/icons-material/Redo';
import Undo from '@mui/icons-material/Undo';
import { Alert, Box, Button, Paper, Tab, Tabs, Typography } from '@mui/material';
import { useCallback, useState, type ReactElement } from 'react';
import type { Editor } from '../../engine/declaration/fields';
import { formatBytes, formatDuration } from '../../engine/format';
import type { Draft } from '../../main/ipc/data';
import { Action } from '../components/Action';
import { useLoaded } from '../components/hooks';
import { EDITORS } from '../editors/editors';
import { FormContext, type Form } from '../forms/context';
import { asArray, asObject, withValue, type Schema } from '../forms/schema';
import { ScreenHeader } from '../shell/ScreenHeader';
import { openFiles, startRun } from '../state/actions';
import { announceSaved, attempt, useApp } from '../state/app';
import { call } from '../state/bridge';
import { changeDraft, useDraft } from '../state/drafts';
import { record, redo, undo, type History } from '../state/history';
import { useChecks, type Checks } from './checks';
import { WizardContext } from './context';
import { Review } from './Review';
import { StepForm } from './Step';
import { StepPreview } from './StepPreview';
import { STEP_TITLES, stepOfIssue, stepsOf } from './steps';

function statusOf({ issues, plan, settled }: Checks): string {
  if (issues.length > 0) return `${issues.length} ${issues.length === 1 ? 'problem' : 'problems'} to correct`;
  if (!plan || !settled) return 'Checking…';
  return `About ${formatDuration(plan.estimate.seconds)} on one thread · ${formatBytes(plan.estimate.memoryBytes)}`;
}

function Steps({ history, schema }: { history: History<Draft>; schema: Schema }): ReactElement {
  const draft = history.present;
  const model = useApp((state) => state.models?.find((card) => card.id === draft.model));
  const steps = stepsOf(schema);
  const [step, setStep] = useState(steps[0]);
  const [threads, setThreads] = useState<number>();
  const keyOf = (editor: Editor): string | undefined =>
    Object.entries(schema.properties ?? {}).find(([, field]) => field.editor === editor)?.[0];
  const checks = useChecks(draft, keyOf('microstructure'));
  const materials = asArray(asObject(draft.parameters)[keyOf('phases') ?? '']);
  const symmetries = materials.map((material) =>
    asObject(material).lattice === 'hcp' ? 'hexagonal' : 'cubic',
  );
  const { issues, microstructure, reading } = checks;
  const place = steps.indexOf(step);

  const form: Form = {
    issues,
    editors: EDITORS,
    set: (path, value) =>
      changeDraft((old) => {
        const parameters = withValue(old.present.parameters, path, value) ?? null;
        // What was assumed of a file says nothing about a microstructure from another source, nor about a key that
        // the user has since set.
        const outdated = (note: string): boolean => path.length > 1 && note.includes(path.join('.'));
        const notes =
          path.join() === keyOf('microstructure') ? [] : old.present.notes.filter((note) => !outdated(note));
        return record(
          old,
          { ...old.present, parameters, notes },
          typeof value === 'object' && value ? undefined : path.join('.'),
        );
      }),
  };
  const adopt = model?.adoptsFiles ? (file: string) => openFiles([file]) : undefined;
  const tabs = (
    <Tabs
      value={step}
      onChange={(_, next: typeof step) => setStep(next)}
      aria-label="Steps"
      sx={{ ml: -1.75 }}
    >
      {steps.map((name, index) => (
        <Tab
          key={name}
          value={name}
          label={`${index + 1}\u2002${STEP_TITLES[name]}`}
          iconPosition="end"
          icon={
            issues.some((issue) => stepOfIssue(schema, issue) === name) ? (
              <ErrorOutlined color="error" titleAccess="has a problem" />
            ) : undefined
          }
        />
      ))}
    </Tabs>
  );
  return (
    <FormContext value={form}>
      <WizardContext value={{ microstructure, reading, materials, symmetries, adopt }}>
        <ScreenHeader name={model?.title ?? ''} subtitle={model?.question} below={tabs}>
          <Action label="Undo" disabled={!history.past.length} onClick={() => changeDraft(undo)}>
            <Undo />
          </Action>
          <Action label="Redo" disabled={!history.future.length} onClick={() => changeDraft(redo)}>
            <Redo />
          </Action>
          <Action
            label="Export as a case for the command line"
            onClick={() => attempt(async () => announceSaved(await call('export:setup', undefined)))}
          >
            <FileDownloadOutlined />
          </Action>
        </ScreenHeader>
        <Box sx={{ flex: 1, minHeight: 0, display: 'flex', gap: 1.5, p: 1.5 }}>
          <Paper
            key={step}
            role="tabpanel"
            aria-label={STEP_TITLES[step]}
            variant="outlined"
            sx={{
              flex: '0 0 clamp(440px, 44%, 580px)',
              '&:only-child': { flexBasis: 720, flexShrink: 1 },
              minWidth: 0,
              overflowY: 'auto',
              px: 2,
              pb: 2,
              pt: 0.5,
            }}
          >
            {step === 'review' ? (
              <Review {...{ schema, draft, checks, threads }} onThreads={setThreads} onGoTo={setStep} />
            ) : (
              <StepForm {...{ schema, draft, step }} />
            )}
          </Paper>
          <StepPreview {...{ schema, draft, step, checks }} />
        </Box>
        <Paper
          component="footer"
          square
          elevation={0}
          sx={{
            display: 'flex',
            alignItems: 'center',
            gap: 1,
            px: 2,
            py: 1,
            borderTop: 1,
            borderColor: 'divider',
          }}
        >
          <Typography role="status" color={issues.length > 0 ? 'error' : 'textSecondary'} sx={{ flex: 1 }}>
            {statusOf(checks)}
          </Typography>
          <Button disabled={place === 0} onClick={() => setStep(steps[place - 1])}>
            Back
          </Button>
          {step === 'review' ? (
            <Button
              variant="contained"
              startIcon={<PlayArrow />}
              disabled={issues.length > 0 || !checks.settled}
              onClick={() => startRun(threads)}
              sx={{ px: 3 }}
            >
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

function ModelWizard({ history }: { history: History<Draft> }): ReactElement | null {
  const { model } = history.present;
  const { value: schema, error } = useLoaded(useCallback(() => call('model:schema', { model }), [model]));
  if (error) return <Alert severity="error">{error}</Alert>;
  return schema ? <Steps history={history} schema={schema} /> : null;
}

export default function Wizard(): ReactElement | null {
  const { history } = useDraft();
  return history ? <ModelWizard key={history.present.model} history={history} /> : null;
}
