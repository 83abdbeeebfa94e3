import { Box, Button, Typography } from '@mui/material';
import { createContext, useContext, type ReactElement } from 'react';
import { useError, useForm, type FieldProps } from '../forms/context';
import { FieldRow } from '../forms/FieldRow';
import { startsWith, type Path } from '../forms/schema';
import { attemptSlow, baseName } from '../state/app';
import { call } from '../state/bridge';

/** An enclosing editor may take the file chosen for one field, when other fields must change with it. */
export const FileTaker = createContext<{ path: Path; take(file: string): void } | undefined>(undefined);

export function FileEditor({ schema, value, path, optional }: FieldProps): ReactElement {
  const { set } = useForm();
  const taker = useContext(FileTaker);
  const take = taker && startsWith(path, taker.path) ? taker.take : undefined;
  const title = schema.title ?? 'File';
  const file = typeof value === 'string' ? value : '';
  const choose = (): void =>
    attemptSlow('Choosing a file…', 'The file cannot be used', async (signal) => {
      const chosen = await call(
        'input:choose',
        { title, extensions: [...(schema.extensions ?? [])], copy: !take },
        signal,
      );
      if (chosen && take) take(chosen);
      else if (chosen) set(path, chosen);
    });
  return (
    <FieldRow schema={schema} error={useError(path)}>
      <Box sx={{ display: 'flex', alignItems: 'center', gap: 1 }}>
        <Typography noWrap title={baseName(file)} color={file ? undefined : 'textSecondary'} sx={{ flex: 1 }}>
          {file ? baseName(file) : 'None chosen'}
        </Typography>
        {optional && file && <Button onClick={() => set(path, undefined)}>Clear</Button>}
        <Button variant="outlined" aria-label={`Choose ${title}`} onClick={choose}>
          Choose…
        </Button>
      </Box>
    </FieldRow>
  );
}
