/** The inputs of a study's design that depend on its case or its files. */
import { Autocomplete, ListItem, ListItemText, OutlinedInput, TextField, Typography } from '@mui/material';
import { createContext, useCallback, useContext, useState, type ReactElement } from 'react';
import type { Json } from '../../engine/declaration/solver';
import { formatNumber } from '../../engine/format';
import { startingBounds, type Parameter } from '../../engine/studies/parameters';
import type { StudyVerdict } from '../../main/ipc/data';
import { Choice } from '../components/Choice';
import { useLoaded } from '../components/hooks';
import { FileEditor } from '../editors/FileEditor';
import { useError, useForm, type FieldProps, type Form } from '../forms/context';
import { Field, Properties } from '../forms/Field';
import { FieldRow } from '../forms/FieldRow';
import { asArray, asObject, type Value } from '../forms/schema';
import { CurveChoicesForm } from '../run/MeasuredCurves';
import { call } from '../state/bridge';
import { parseValues } from './parse-values';

export const StudyContext = createContext<Pick<StudyVerdict, 'parameters' | 'results'> & { design: Value }>({
  parameters: [],
  results: [],
  design: null,
});

const nameOf = ({ label, symbol }: Parameter): string => [label, symbol].join(' ').trim();
const valueOf = ({ value, unit }: Parameter): string =>
  `${[value]
    .flat()
    .map((entry) => formatNumber(Number(entry)))
    .join(', ')} ${unit}`.trim();

/** Choosing a parameter also gives the range beside it something sensible to start from. */
function ParameterEditor({ schema, value, path }: FieldProps): ReactElement {
  const { set } = useForm();
  const { parameters, design } = useContext(StudyContext);
  const error = useError(path);
  const chosen = parameters.find(({ name }) => name === value);
  const choose = (parameter: Parameter): void => {
    const at = path.slice(0, -1);
    const group = asObject(
      at.reduce<Value>(
        (inner, key) => (typeof key === 'number' ? asArray(inner)[key] : asObject(inner)[key]),
        design,
      ),
    );
    if (path.at(-1) !== 'path') return set(path, parameter.name);
    const { min, max } = startingBounds(parameter, 'min' in group ? 10 : 1.25);
    const range: Record<string, Json> =
      'min' in group
        ? { min, max }
        : 'from' in group
          ? { from: min, to: max }
          : { values: [parameter.value as Json] };
    set(at, { ...group, path: parameter.name, ...range });
  };
  return (
    <FieldRow schema={schema} error={error}>
      <Autocomplete
        disableClearable={Boolean(chosen)}
        size="small"
        options={parameters}
        value={chosen ?? null}
        groupBy={({ place }) => place.split(' › ')[0]}
        getOptionKey={({ name }) => name}
        getOptionLabel={nameOf}
        isOptionEqualToValue={(a, b) => a.name === b.name}
        filterOptions={(all, { inputValue }) =>
          all.filter((one) =>
            `${one.place} ${nameOf(one)} ${one.name}`.toLowerCase().includes(inputValue.toLowerCase()),
          )
        }
        onChange={(_, parameter) => parameter && choose(parameter)}
        renderOption={({ key, ...props }, parameter) => (
          <ListItem key={key} {...props} dense>
            <ListItemText
              primary={`${nameOf(parameter)}: ${valueOf(parameter)}`}
              secondary={parameter.place}
            />
          </ListItem>
        )}
        renderInput={({ slotProps, ...input }) => (
          <TextField
            {...input}
            error={Boolean(error)}
            placeholder={parameters.length > 0 ? String(value || 'Search…') : ''}
            slotProps={{ ...slotProps, htmlInput: { ...slotProps.htmlInput, 'aria-label': schema.title } }}
          />
        )}
      />
      {chosen && (
        <Typography
          variant="caption"
          color="textSecondary"
          component="div"
          noWrap
          title={chosen.place}
          sx={{ mt: 0.25 }}
        >
          {valueOf(chosen)} in the set-up
        </Typography>
      )}
    </FieldRow>
  );
}

function ResultEditor({ schema, value, path, optional }: FieldProps): ReactElement {
  const { set } = useForm();
  const options = useContext(StudyContext).results.map(({ name, label }) => ({ value: name, label }));
  const none = optional || 'default' in schema ? [{ value: '', label: 'None' }] : [];
  return (
    <FieldRow schema={schema} error={useError(path)}>
      <Choice
        fullWidth
        label={schema.title ?? ''}
        value={String(value ?? '')}
        options={[...none, ...options]}
        onChange={(name) => set(path, name)}
      />
    </FieldRow>
  );
}

function ValuesEditor({ schema, value, path }: FieldProps): ReactElement {
  const { set } = useForm();
  const error = useError(path, true);
  const [typed, setTyped] = useState<string>();
  const shown = asArray(value).map((entry) => (typeof entry === 'string' ? entry : JSON.stringify(entry)));
  return (
    <FieldRow schema={schema} error={error}>
      <OutlinedInput
        fullWidth
        multiline
        maxRows={4}
        value={typed ?? shown.join(', ')}
        error={Boolean(error)}
        placeholder="1, 2.5, 10"
        inputProps={{ 'aria-label': schema.title, spellCheck: false }}
        onBlur={() => setTyped(undefined)}
        onChange={({ target }) => {
          setTyped(target.value);
          set(path, parseValues(target.value));
        }}
      />
    </FieldRow>
  );
}

function CurveEditor({ schema, value, path }: FieldProps): ReactElement {
  const form = useForm();
  const { file, choices = {}, output } = asObject(value);
  const request = JSON.stringify({ file, choices });
  const load = useCallback(
    (signal: AbortSignal) =>
      call('measurement:read', JSON.parse(request) as { file: string; choices: object }, signal),
    [request],
  );
  const { value: curve } = useLoaded(file ? load : undefined);
  const tensile = ['range', 'axis', 'strainRate', 'steps'];
  return (
    <>
      <Field schema={schema.properties?.file ?? {}} value={file} path={[...path, 'file']} />
      {curve && curve.file === file && (
        <FieldRow schema={{ title: 'Columns and units' }}>
          <CurveChoicesForm
            curve={curve}
            removable={false}
            onChange={(next) => form.set([...path, 'choices'], { ...next?.choices })}
          />
        </FieldRow>
      )}
      <Properties
        schema={schema}
        value={value}
        path={path}
        omit={['file', 'choices', ...(output ? tensile : [])]}
      />
    </>
  );
}

export const STUDY_EDITORS: Form['editors'] = {
  file: FileEditor,
  parameter: ParameterEditor,
  result: ResultEditor,
  values: ValuesEditor,
  curve: CurveEditor,
};
