import { InputAdornment, OutlinedInput, type OutlinedInputProps } from '@mui/material';
import { useState, type ReactElement } from 'react';

/** A number, `null` for an empty box, or else the text itself, which validation then refuses beside the field. */
export type Typed = number | null | string;

/** Takes a decimal comma, except where it could separate thousands: `1,000` is ambiguous, so it is refused. */
export function parseNumber(typed: string): Typed {
  const text = typed.trim().replace(/−/g, '-');
  if (text === '') return null;
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(text)) return typed;
  if (!/^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(text)) return typed;
  const value = Number(text.replace(',', '.'));
  return Number.isFinite(value) ? value : typed;
}

/** Twelve digits hide the noise of a unit conversion. */
const show = (value: Typed): string =>
  typeof value === 'number' ? String(Number(value.toPrecision(12))) : (value ?? '');

interface Props extends Omit<OutlinedInputProps, 'value' | 'onChange' | 'label'> {
  label: string;
  value: Typed;
  unit?: string;
  prefix?: string;
  onChange(value: Typed): void;
}

export function NumberInput({ label, value, unit, prefix, onChange, ...others }: Props): ReactElement {
  // The text as typed, such as `1e-`, stays for as long as it stands for the value.
  const [typed, setTyped] = useState<string>();
  return (
    <OutlinedInput
      fullWidth
      value={typed !== undefined && parseNumber(typed) === value ? typed : show(value)}
      onChange={({ target }) => {
        setTyped(target.value);
        onChange(parseNumber(target.value));
      }}
      onBlur={() => setTyped(undefined)}
      inputProps={{ 'aria-label': label, inputMode: 'decimal', spellCheck: false }}
      startAdornment={prefix && <InputAdornment position="start">{prefix}</InputAdornment>}
      endAdornment={unit && <InputAdornment position="end">{unit}</InputAdornment>}
      {...others}
    />
  );
}
