import { Alert, Box, Button, LinearProgress, Paper, Typography } from '@mui/material';
import { useMemo, type ReactElement } from 'react';
import { formatBytes, formatDuration } from '../../engine/format';
import type { StudyDraft, StudyVerdict } from '../../main/ipc/data';
import { Facts } from '../components/Facts';
import { Notes } from '../components/Notes';
import { Panel } from '../components/Panel';
import { FormContext, sentence, type Form } from '../forms/context';
import { Heading, Properties } from '../forms/Field';
import { asObject, complete, describePath, variantOf, withValue, type Schema } from '../forms/schema';
import { replaceDraft, useDraft } from '../state/drafts';
import { ChartPanel } from './ChartPanel';
import { STUDY_EDITORS, StudyContext } from './editors';

interface Props {
  schema: Schema;
  draft: StudyDraft;
  verdict?: StudyVerdict;
  onChange(draft: StudyDraft): void;
}

function Review({ schema, draft, verdict, onChange }: Props): ReactElement {
  const setup = useDraft(({ history }) => history?.present);
  const { model, parameters, design } = draft;
  const differs = setup?.model === model && JSON.stringify(setup.parameters) !== JSON.stringify(parameters);
  const { plan, issues = [] } = verdict ?? {};
  const cost =
    plan &&
    `about ${formatDuration(plan.estimate.seconds)} on one thread, and ${formatBytes(plan.estimate.memoryBytes)}`;
  return (
    <Box sx={{ p: 1.5, overflowY: 'auto' }} tabIndex={0}>
      {!verdict && <LinearProgress aria-label="Checking the study" />}
      {issues.map(({ path: [part, ...path], message }, index) => {
        const place =
          part === 'design'
            ? describePath(schema, design, path).join(' › ')
            : ['The set-up', ...path].join(' › ');
        return (
          <Alert key={index} severity="error" sx={{ mb: 1, overflowWrap: 'anywhere' }}>
            {place ? `${place}: ${message}` : sentence(message)}
          </Alert>
        );
      })}
      {plan && (
        <Facts
          facts={[
            ...plan.facts,
            ...(plan.members ? [{ label: 'Members', value: String(plan.members) }] : []),
          ]}
        />
      )}
      <Notes severity="warning" title="Warnings" lines={plan?.warnings ?? []} />
      <Heading
        schema={{ title: 'The set-up that is studied', description: 'The study keeps its own copy.' }}
      />
      {plan && cost && <Facts facts={[...plan.setup, { label: 'One run', value: cost }]} />}
      <Box sx={{ display: 'flex', gap: 1, mt: 1 }}>
        <Button variant="outlined" onClick={() => replaceDraft({ model, parameters, notes: [] })}>
          Open it in the wizard
        </Button>
        {differs && (
          <Button variant="outlined" onClick={() => onChange({ ...draft, parameters: setup.parameters })}>
            Take the wizard’s instead
          </Button>
        )}
      </Box>
    </Box>
  );
}

export function Design(props: Props): ReactElement {
  const { schema, draft, verdict, onChange } = props;
  const design = complete(schema, draft.design);
  const kind = variantOf(schema, design);
  const form: Form = {
    issues: (verdict?.issues ?? []).flatMap(({ path: [part, ...path], message }) =>
      part === 'design' ? [{ path, message }] : [],
    ),
    editors: STUDY_EDITORS,
    set(path, value) {
      const changed = withValue(design, path, value) ?? null;
      // The columns chosen for one file say nothing about another.
      onChange({
        ...draft,
        design: path.at(-1) === 'file' ? (withValue(changed, path.with(-1, 'choices'), {}) ?? null) : changed,
      });
    },
  };
  const preview = verdict?.plan?.preview;
  const previews = useMemo(() => (preview ? [preview] : []), [preview]);
  return (
    <Box sx={{ flex: 1, minHeight: 0, display: 'flex', gap: 1.5 }}>
      <Paper
        variant="outlined"
        sx={{ flex: '0 0 clamp(440px, 46%, 580px)', minWidth: 0, overflowY: 'auto', px: 2, py: 1.5 }}
      >
        <Typography color="textSecondary" sx={{ mb: 0.5 }}>
          {kind.description}
        </Typography>
        <FormContext value={form}>
          <StudyContext
            value={{ parameters: verdict?.parameters ?? [], results: verdict?.results ?? [], design }}
          >
            <Properties
              schema={kind}
              value={design}
              path={[]}
              omit={asObject(design).sampling === 'latin-hypercube' ? [] : ['samples']}
            />
          </StudyContext>
        </FormContext>
      </Paper>
      <Box sx={{ flex: 1, minWidth: 0, display: 'flex', flexDirection: 'column', gap: 1.5 }}>
        {preview && <ChartPanel charts={previews} />}
        <Panel label="Review" sx={{ flex: 1 }}>
          <Review {...props} />
        </Panel>
      </Box>
    </Box>
  );
}
