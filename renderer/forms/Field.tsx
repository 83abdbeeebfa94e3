/** Builds a form from JSON Schema. Groups, alternatives and lists nest; `inputs` holds the leaves. */
import Add from '@mui/icons-material/Add';
import ArrowDownward from '@mui/icons-material/ArrowDownward';
import ArrowUpward from '@mui/icons-material/ArrowUpward';
import ChevronRight from '@mui/icons-material/ChevronRight';
import DeleteOutlined from '@mui/icons-material/DeleteOutlined';
import ExpandMore from '@mui/icons-material/ExpandMore';
import { Box, Button, Paper, Typography } from '@mui/material';
import { Fragment, useState, type ReactElement, type ReactNode } from 'react';
import { Action } from '../components/Action';
import { Choice } from '../components/Choice';
import { useError, useForm, type FieldProps } from './context';
import { Annotations, ErrorText, FieldRow } from './FieldRow';
import { ChoiceField, FlagField, NumberField, TextField, TupleField } from './inputs';
import {
  asArray,
  asObject,
  complete,
  itemSchema,
  startsWith,
  switchVariant,
  tagOf,
  variantOf,
  type Path,
  type Schema,
} from './schema';

/** Long lists, such as an imported load history, are shown this many entries at a time. */
const PAGE = 20;

export function Field(props: FieldProps): ReactElement {
  const { editors } = useForm();
  const { schema } = props;
  const Editor = schema.editor && editors[schema.editor];
  if (Editor) return <Editor {...props} />;
  if (schema.prefixItems) return <TupleField {...props} />;
  if (schema.oneOf || schema.properties || schema.type === 'array') return <Section {...props} />;
  if (schema.enum) return <ChoiceField {...props} />;
  if (schema.type === 'boolean') return <FlagField {...props} />;
  return schema.type === 'string' ? <TextField {...props} /> : <NumberField {...props} />;
}

/** A `minor` heading is that of a group inside another. */
export function Heading({ schema, minor }: { schema: Schema; minor?: boolean }): ReactElement {
  return (
    <Typography
      variant="subtitle2"
      component="h3"
      sx={minor ? { mt: 1.25, mb: 0.25, color: 'text.secondary' } : { mt: 1.75, mb: 0.75 }}
    >
      {schema.title}
      <Annotations schema={schema} />
    </Typography>
  );
}

export function Section(props: FieldProps): ReactElement {
  const { set } = useForm();
  const { schema, value, path, optional } = props;
  return (
    <Box role="group" aria-label={schema.title} sx={{ mb: 1 }}>
      <Heading schema={schema} minor={path.length > 1} />
      {(!optional || value !== undefined) && <Contents {...props} />}
      {optional && (
        <Button onClick={() => set(path, value === undefined ? complete(schema) : undefined)}>
          {value === undefined ? 'Use' : 'Remove'} {schema.title?.toLowerCase()}
        </Button>
      )}
    </Box>
  );
}

/** What is inside a group, a list or a set of alternatives, without its heading. */
export function Contents(props: FieldProps): ReactElement {
  if (props.schema.oneOf) return <Variants {...props} />;
  return props.schema.properties ? <Properties {...props} /> : <List {...props} />;
}

/** Folds its children away, except while one of the `paths` has an error. */
export function Fold(props: { label: string; paths: Path[]; children: ReactNode }): ReactElement {
  const [wanted, setWanted] = useState(false);
  const faulty = useForm().issues.some((issue) => props.paths.some((path) => startsWith(issue.path, path)));
  if (faulty && !wanted) setWanted(true);
  return (
    <>
      <Button
        color="inherit"
        aria-expanded={wanted}
        startIcon={wanted ? <ExpandMore /> : <ChevronRight />}
        onClick={() => setWanted(!wanted)}
        sx={{ color: 'text.secondary', ml: -0.75 }}
      >
        {props.label}
      </Button>
      {wanted && props.children}
    </>
  );
}

/** `quiet` leaves an error of the group as a whole to the caller. */
export function Properties(props: FieldProps & { omit?: string[]; quiet?: boolean }): ReactElement {
  const { schema, value, path, omit = [], quiet } = props;
  const { after } = useForm();
  const keys = Object.entries(schema.properties ?? {}).filter(
    ([key, field]) => field.const === undefined && !omit.includes(key),
  );
  const render = ([key, field]: [string, Schema]): ReactElement => (
    <Fragment key={key}>
      <Field
        schema={field}
        value={asObject(value)[key]}
        path={[...path, key]}
        optional={!('default' in field) && !schema.required?.includes(key)}
      />
      {after?.[[...path, key].join()]}
    </Fragment>
  );
  const advanced = keys.filter(([, field]) => field.advanced);
  const error = useError(path);
  return (
    <>
      {!quiet && <ErrorText>{error}</ErrorText>}
      {keys.filter(([, field]) => !field.advanced).map(render)}
      {advanced.length > 0 && (
        <Fold label="Advanced" paths={advanced.map(([key]) => [...path, key])}>
          {advanced.map(render)}
        </Fold>
      )}
    </>
  );
}

function Variants({ schema, value, path }: FieldProps): ReactElement {
  const { set } = useForm();
  const tag = schema.tag ?? '';
  const current = variantOf(schema, value);
  const error = useError([...path, tag]);
  const options = (schema.oneOf ?? []).map((option) => ({
    value: tagOf(schema, option),
    label: option.title ?? tagOf(schema, option),
  }));
  return (
    <>
      <FieldRow schema={{ title: tag.charAt(0).toUpperCase() + tag.slice(1) }} error={error}>
        <Choice
          fullWidth
          label={`${schema.title} ${tag}`}
          value={tagOf(schema, current)}
          error={Boolean(error)}
          options={options}
          onChange={(name) => set(path, switchVariant(schema, value, name))}
        />
        {current.description && (
          <Typography variant="caption" color="textSecondary" component="div" sx={{ mt: 0.5 }}>
            {current.description}
          </Typography>
        )}
      </FieldRow>
      <Properties schema={current} value={value} path={path} />
    </>
  );
}

/** An entry that is one number, choice or tuple takes one row, with its buttons at the end. */
const isLeaf = ({ oneOf, properties, editor, type, prefixItems }: Schema): boolean =>
  !oneOf && !properties && !editor && (type !== 'array' || Boolean(prefixItems));

function List({ schema, value, path }: FieldProps): ReactElement {
  const { set } = useForm();
  const [shown, setShown] = useState(PAGE);
  const item = itemSchema(schema);
  const entries = asArray(value);
  const name = item.title ?? 'Entry';
  const swap = (a: number, b: number): void =>
    set(
      path,
      entries.map((entry, index) => (index === a ? entries[b] : index === b ? entries[a] : entry)),
    );
  const remove = (removed: number): void =>
    set(
      path,
      entries.filter((_, index) => index !== removed),
    );
  const add = (): void => {
    set(path, [...entries, complete(item)]);
    setShown(Math.max(shown, entries.length + 1));
  };
  return (
    <>
      {entries.slice(0, shown).map((entry, index) => {
        const field = { schema: item, value: entry, path: [...path, index] };
        const label = `${name} ${index + 1}`;
        const buttons = (
          <>
            <Action label="Move up" disabled={index === 0} onClick={() => swap(index, index - 1)}>
              <ArrowUpward />
            </Action>
            <Action
              label="Move down"
              disabled={index === entries.length - 1}
              onClick={() => swap(index, index + 1)}
            >
              <ArrowDownward />
            </Action>
            <Action
              label="Remove"
              disabled={entries.length <= (schema.minItems ?? 0)}
              onClick={() => remove(index)}
            >
              <DeleteOutlined />
            </Action>
          </>
        );
        if (isLeaf(item))
          return (
            <Box key={index} role="group" aria-label={label} sx={{ display: 'flex', alignItems: 'start' }}>
              <Typography color="textSecondary" sx={{ flex: '0 0 22px', py: 1.1 }}>
                {index + 1}
              </Typography>
              <Box
                sx={{
                  flex: 1,
                  minWidth: 0,
                  '& > div': { gridTemplateColumns: item.prefixItems ? '34% 66%' : undefined },
                }}
              >
                <Field {...field} />
              </Box>
              <Box sx={{ display: 'flex', ml: 0.5, mt: 0.75, '& button': { p: 0.4 } }}>{buttons}</Box>
            </Box>
          );
        return (
          <Paper
            key={index}
            role="group"
            aria-label={label}
            variant="outlined"
            sx={{ px: 1.25, py: 0.5, mb: 1 }}
          >
            <Box sx={{ display: 'flex', alignItems: 'center' }}>
              <Typography variant="overline" sx={{ flex: 1 }}>
                {label}
              </Typography>
              {buttons}
            </Box>
            {(item.oneOf || item.properties) && item.editor !== 'curve' ? (
              <Contents {...field} />
            ) : (
              <Field {...field} />
            )}
          </Paper>
        );
      })}
      <ErrorText>{useError(path)}</ErrorText>
      {entries.length > shown && (
        <Button onClick={() => setShown(shown + PAGE)}>Show more ({entries.length - shown} hidden)</Button>
      )}
      <Button startIcon={<Add />} disabled={entries.length >= (schema.maxItems ?? Infinity)} onClick={add}>
        Add {name.toLowerCase()}
      </Button>
    </>
  );
}
