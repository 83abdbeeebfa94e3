/** Fields that hold one value, or a few side by side. */
import { Box, Checkbox, OutlinedInput } from '@mui/material';
import type { ReactElement } from 'react';
import { Choice } from '../components/Choice';
import { NumberInput, type Typed } from '../components/NumberInput';
import { useError, useForm, type FieldProps } from './context';
import { FieldRow } from './FieldRow';
import { asArray, type Value } from './schema';

export const asTyped = (value: Value): Typed =>
  typeof value === 'number' || typeof value === 'string' ? value : null;

export function NumberField({ schema, value, path, optional }: FieldProps): ReactElement {
  const { set } = useForm();
  const error = useError(path);
  return (
    <FieldRow schema={schema} error={error}>
      <NumberInput
        label={schema.title ?? ''}
        unit={schema.unit}
        value={asTyped(value)}
        error={Boolean(error)}
        placeholder={optional ? 'Not set' : undefined}
        onChange={(typed) => set(path, typed === null && optional ? undefined : typed)}
      />
    </FieldRow>
  );
}

export function TextField({ schema, value, path, optional }: FieldProps): ReactElement {
  const { set } = useForm();
  const error = useError(path);
  return (
    <FieldRow schema={schema} error={error}>
      <OutlinedInput
        fullWidth
        multiline
        maxRows={3}
        value={value ?? ''}
        error={Boolean(error)}
        inputProps={{ 'aria-label': schema.title, spellCheck: false }}
        onChange={({ target }) => set(path, target.value === '' && optional ? undefined : target.value)}
      />
    </FieldRow>
  );
}

export function FlagField({ schema, value, path }: FieldProps): ReactElement {
  const { set } = useForm();
  return (
    <FieldRow schema={schema} error={useError(path)}>
      <Checkbox
        checked={value === true}
        onChange={(_, checked) => set(path, checked)}
        slotProps={{ input: { 'aria-label': schema.title } }}
        sx={{ p: 0.6, ml: -0.8 }}
      />
    </FieldRow>
  );
}

export function ChoiceField({ schema, value, path, optional }: FieldProps): ReactElement {
  const { set } = useForm();
  const error = useError(path);
  const options = (schema.enum ?? []).map((name) => ({ value: name, label: schema.labels?.[name] ?? name }));
  return (
    <FieldRow schema={schema} error={error}>
      <Choice
        fullWidth
        label={schema.title ?? ''}
        value={String(value ?? '')}
        error={Boolean(error)}
        options={optional ? [{ value: '', label: 'Automatic' }, ...options] : options}
        onChange={(name) => set(path, name === '' ? undefined : name)}
      />
    </FieldRow>
  );
}

export function TupleField({ schema, value, path, optional }: FieldProps): ReactElement {
  const { set } = useForm();
  const error = useError(path, true);
  const entries = (schema.prefixItems ?? []).map((_, index) => asTyped(asArray(value)[index]));
  const change = (index: number, typed: Typed): void => {
    const next = entries.map((entry, i) => (i === index ? typed : entry));
    set(path, optional && next.every((entry) => entry === null) ? undefined : next);
  };
  return (
    <FieldRow schema={schema} error={error}>
      <Box
        sx={{ display: 'grid', gridTemplateColumns: `repeat(${Math.min(entries.length, 3)}, 1fr)`, gap: 0.5 }}
      >
        {entries.map((entry, index) => (
          <NumberInput
            key={index}
            label={`${schema.title} ${schema.components?.[index] ?? index + 1}`}
            prefix={schema.components?.[index]}
            value={entry}
            error={Boolean(error)}
            onChange={(typed) => change(index, typed)}
          />
        ))}
      </Box>
    </FieldRow>
  );
}
