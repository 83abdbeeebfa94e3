import { Alert } from '@mui/material';
import type { ReactElement } from 'react';
import type { Draft } from '../../main/ipc/data';
import { Notes } from '../components/Notes';
import { sentence, useForm } from '../forms/context';
import { Properties } from '../forms/Field';
import type { Schema } from '../forms/schema';
import { useWizard } from './context';
import { fieldsOf, stepsOf, type StepName } from './steps';

interface Props {
  schema: Schema;
  draft: Draft;
  step: StepName;
}

export function StepForm({ schema, draft, step }: Props): ReactElement {
  const form = useForm();
  const warnings = useWizard().microstructure.value?.warnings;
  const general = form.issues.filter(({ path }) => path.length === 0);
  return (
    <>
      {general.map(({ message }) => (
        <Alert key={message} severity="error" sx={{ mt: 1.5, overflowWrap: 'anywhere' }}>
          {sentence(message)}
        </Alert>
      ))}
      <Properties
        schema={{ ...schema, properties: Object.fromEntries(fieldsOf(schema, step)) }}
        value={draft.parameters}
        path={[]}
        quiet
      />
      {step === stepsOf(schema)[0] && (
        <Notes
          severity="info"
          title="Assumed on import"
          lines={draft.notes.filter((note) => !warnings?.includes(note))}
        />
      )}
    </>
  );
}
