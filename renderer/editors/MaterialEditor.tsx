import BookmarkAddOutlined from '@mui/icons-material/BookmarkAddOutlined';
import { Box, Button, Typography } from '@mui/material';
import { useEffect, type ReactElement } from 'react';
import { create } from 'zustand';
import type { Json } from '../../engine/declaration/solver';
import type { LibraryEntry } from '../../main/ipc/data';
import { Choice } from '../components/Choice';
import { useError, useForm, type FieldProps } from '../forms/context';
import { Fold, Properties } from '../forms/Field';
import { ErrorText } from '../forms/FieldRow';
import { asObject, complete, tagOf, variantOf, type Schema } from '../forms/schema';
import { attempt, useApp } from '../state/app';
import { call } from '../state/bridge';

const useLibrary = create<{ entries: LibraryEntry[] }>(() => ({ entries: [] }));

const CUSTOM = 'custom';

/** Equal for equal materials, whatever the order of their keys. */
const canonical = (schema: Schema, material: unknown): string =>
  JSON.stringify(complete(schema, material as Json));

/**
 * Picks a material from the library, and edits its constants. The schema is a crystal's, or a union of that and
 * other fillings such as a void.
 */
export function MaterialEditor({ schema, value, path }: FieldProps): ReactElement {
  const { set } = useForm();
  const { entries } = useLibrary();
  useEffect(
    () => attempt(async () => useLibrary.setState({ entries: await call('library:list', undefined) })),
    [],
  );
  const faulty = Boolean(useError(path, true));
  const ownError = useError(path);
  const material = asObject(value);
  const shape = schema.oneOf ? variantOf(schema, value) : schema;
  const isCrystal = shape.editor === 'material';

  const choices = [
    ...entries.map(({ material: entry, id }) => ({
      label: `${entry.name} · ${entry.lattice.toUpperCase()}${id ? ' · yours' : ''}`,
      material: entry as unknown as Json,
    })),
    ...(schema.oneOf ?? [])
      .filter(({ editor }) => editor !== 'material')
      .map((other) => ({
        label: other.title ?? '',
        material: complete(schema, { [schema.tag ?? '']: tagOf(schema, other) }),
      })),
  ];
  const current = canonical(schema, value);
  const match = choices.findIndex((choice) => canonical(schema, choice.material) === current);
  const options = choices.map(({ label }, index) => ({ value: String(index), label }));
  if (match < 0) {
    const edited = entries.some((entry) => entry.material.name === material.name);
    options.unshift({ value: CUSTOM, label: `${String(material.name)}${edited ? ' (modified)' : ''}` });
  }

  const save = (): void =>
    attempt(async () => {
      useLibrary.setState({ entries: await call('library:save', { material }) });
      useApp.setState({ toast: `${String(material.name)} is in your library` });
    }, 'The material was not saved');
  const ownId = entries[match]?.id;
  const remove = (id: string): void =>
    attempt(async () => useLibrary.setState({ entries: await call('library:remove', { id }) }));
  return (
    <>
      <Choice
        fullWidth
        label="Material"
        value={match < 0 ? CUSTOM : String(match)}
        options={options}
        error={faulty}
        onChange={(index) => index !== CUSTOM && set(path, choices[Number(index)].material)}
      />
      <ErrorText>{ownError}</ErrorText>
      <Typography
        variant="caption"
        color="textSecondary"
        component="p"
        sx={{ my: 0.75, overflowWrap: 'anywhere' }}
      >
        {isCrystal ? `Source: ${String(material.source || 'none given')}` : shape.description}
      </Typography>
      {isCrystal && (
        <Fold label="Constants" paths={Object.keys(shape.properties ?? {}).map((key) => [...path, key])}>
          <Properties
            schema={shape}
            value={value}
            path={path}
            omit={material.lattice === 'hcp' ? [] : ['cOverA']}
            quiet
          />
          <Box sx={{ display: 'flex', gap: 1, my: 1 }}>
            <Button
              variant="outlined"
              startIcon={<BookmarkAddOutlined />}
              disabled={faulty || match >= 0}
              onClick={save}
            >
              Save to library
            </Button>
            {ownId && <Button onClick={() => remove(ownId)}>Remove from library</Button>}
          </Box>
        </Fold>
      )}
    </>
  );
}
