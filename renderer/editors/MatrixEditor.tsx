import { Box, Button } from '@mui/material';
import type { ClipboardEvent, ReactElement } from 'react';
import { NumberInput, parseNumber } from '../components/NumberInput';
import { useError, useForm, type FieldProps } from '../forms/context';
import { FieldRow } from '../forms/FieldRow';
import { asTyped } from '../forms/inputs';
import { asArray } from '../forms/schema';

/** A matrix of fixed size, or a square one that the user sizes. Cells copied from a spreadsheet can be pasted. */
export function MatrixEditor({ schema, value, path }: FieldProps): ReactElement {
  const { set } = useForm();
  const error = useError(path, true);
  const rows = asArray(value).map(asArray);
  const fixed = Boolean(schema.prefixItems);
  const resize = (size: number): void =>
    set(
      path,
      Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => rows[i]?.[j] ?? 1)),
    );
  const paste = (event: ClipboardEvent): void => {
    const lines = event.clipboardData
      .getData('text')
      .replace(/[\r\n]+$/, '')
      .split(/\r?\n/);
    const cells = lines.map((line) => (line.includes('\t') ? line.split('\t') : line.trim().split(/ +/)));
    if (lines.length < 2 || lines.length > (schema.maxItems ?? Infinity)) return;
    event.preventDefault();
    set(
      path,
      cells.map((row) => row.map(parseNumber)),
    );
  };
  return (
    <FieldRow schema={schema} error={error} stacked={!fixed}>
      <Box onPaste={paste} sx={{ overflow: 'auto', maxHeight: 320, display: 'grid', gap: 0.5 }}>
        {rows.map((row, i) => (
          <Box key={i} sx={{ display: 'flex', gap: 0.5 }}>
            {row.map((entry, j) => (
              <NumberInput
                key={j}
                label={`${schema.title} ${i + 1}, ${j + 1}`}
                value={asTyped(entry)}
                placeholder="–"
                onChange={(typed) => set([...path, i, j], typed)}
                sx={{ minWidth: 48 }}
              />
            ))}
          </Box>
        ))}
      </Box>
      {!fixed && (
        <>
          <Button
            disabled={rows.length >= (schema.maxItems ?? Infinity)}
            onClick={() => resize(rows.length + 1)}
          >
            Add row and column
          </Button>
          <Button disabled={rows.length === 0} onClick={() => resize(rows.length - 1)}>
            Remove last
          </Button>
        </>
      )}
    </FieldRow>
  );
}
