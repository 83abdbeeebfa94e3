import { InputAdornment, MenuItem, Select, type SxProps } from '@mui/material';
import type { ReactElement } from 'react';

export interface Option<T> {
  value: T;
  label: string;
}

export function optionsOf<T extends string>(labels: Record<T, string>): Option<T>[] {
  return (Object.keys(labels) as T[]).map((value) => ({ value, label: labels[value] }));
}

interface Props<T> {
  /** The accessible name. `prefix` is shown inside the box. */
  label: string;
  prefix?: string;
  value: T;
  options: Option<T>[];
  error?: boolean;
  fullWidth?: boolean;
  sx?: SxProps;
  onChange(value: T): void;
}

export function Choice<T extends string>(props: Props<T>): ReactElement {
  const { label, prefix, value, options, onChange, ...others } = props;
  return (
    <Select
      displayEmpty
      value={options.some((option) => option.value === value) ? value : ''}
      onChange={({ target }) => onChange(target.value as T)}
      inputProps={{ 'aria-label': label }}
      startAdornment={prefix && <InputAdornment position="start">{prefix}</InputAdornment>}
      {...others}
    >
      {options.map((option) => (
        <MenuItem key={option.value} value={option.value}>
          {option.label}
        </MenuItem>
      ))}
    </Select>
  );
}
