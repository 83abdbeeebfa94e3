import { Box, Checkbox, FormControlLabel, MenuItem, Select } from '@mui/material';
import type { ReactElement } from 'react';
import type { Plot, Quantity } from '../../../engine/declaration/outputs';
import { withUnit } from '../../../engine/display/titles';
import { Choice } from '../../components/Choice';
import { Heading } from '../../forms/Field';

export function Tick({
  label,
  checked,
  onChange,
}: {
  label: string;
  checked?: boolean;
  onChange(checked: boolean): void;
}): ReactElement {
  return (
    <FormControlLabel
      label={label}
      control={<Checkbox checked={Boolean(checked)} onChange={(_, next) => onChange(next)} sx={{ p: 0.5 }} />}
      sx={{ display: 'flex', ml: -0.6, mr: 0, overflowWrap: 'anywhere' }}
    />
  );
}

/** Any columns against any other. */
export function PlotChoices({
  columns,
  plot,
  onChange,
}: {
  columns: Quantity[];
  plot: Plot;
  onChange(plot: Plot): void;
}): ReactElement {
  const options = columns.map((column) => ({ value: column.name, label: withUnit(column) }));
  const change = (changes: Partial<Plot>): void =>
    onChange({ ...plot, ...changes, title: '', fromOrigin: false, pick: undefined });
  return (
    <Box>
      <Heading schema={{ title: 'Horizontal axis' }} />
      <Choice
        fullWidth
        label="Horizontal axis"
        value={plot.x}
        options={options}
        onChange={(x) => change({ x })}
      />
      <Tick label="Logarithmic" checked={plot.logX} onChange={(logX) => change({ logX })} />
      <Heading schema={{ title: 'Vertical axis', description: 'Choose one column or several.' }} />
      <Select
        fullWidth
        multiple
        value={plot.y}
        inputProps={{ 'aria-label': 'Vertical axis' }}
        renderValue={(names) =>
          options
            .filter(({ value }) => names.includes(value))
            .map(({ value, label }) => <div key={value}>{label}</div>)
        }
        onChange={({ target }) => change({ y: target.value as string[] })}
      >
        {options.map(({ value, label }) => (
          <MenuItem key={value} value={value}>
            {label}
          </MenuItem>
        ))}
      </Select>
      <Tick label="Logarithmic" checked={plot.logY} onChange={(logY) => change({ logY })} />
    </Box>
  );
}
