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

/** Rounds, and gives an exponent to a number whose zeros would have to be counted. */
export function showNumber(value: Typed, digits: number): string {
  if (typeof value !== 'number') return value ?? '';
  const rounded = Number.isInteger(value) ? value : Number(value.toPrecision(digits));
  return /^-?0\.0000|0{6}$/.test(String(rounded))
    ? rounded.toExponential().replace('+', '')
    : String(rounded);
}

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
  // Twelve digits hide the noise of a unit conversion.
  const [short, full] = [showNumber(value, 7), showNumber(value, 12)];
  return (
    <OutlinedInput
      fullWidth
      value={typed !== undefined && parseNumber(typed) === value ? typed : short}
      onChange={({ target }) => {
        setTyped(target.value);
        onChange(parseNumber(target.value));
      }}
      onBlur={() => setTyped(undefined)}
      inputProps={{
        'aria-label': label,
        inputMode: 'decimal',
        spellCheck: false,
        title: full.length > 6 ? full : undefined,
      }}
      startAdornment={prefix && <InputAdornment position="start">{prefix}</InputAdornment>}
      endAdornment={unit && <InputAdornment position="end">{unit}</InputAdornment>}
      {...others}
    />
  );
}
