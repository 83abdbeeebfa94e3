import Add from '@mui/icons-material/Add';
import DeleteOutlined from '@mui/icons-material/DeleteOutlined';
import { Box, Button, Typography } from '@mui/material';
import type { Data } from 'plotly.js';
import type { ReactElement } from 'react';
import type { CurveChoices } from '../../engine/formats/measured-curve';
import type { Measurement } from '../../main/ipc/data';
import { Action } from '../components/Action';
import { Choice, optionsOf } from '../components/Choice';
import { Heading } from '../forms/Field';
import { attemptSlow, baseName } from '../state/app';
import { call } from '../state/bridge';
import { trace } from '../views/plot/series-chart';

const STRAIN_UNITS: Record<CurveChoices['strainUnit'], string> = {
  fraction: '–',
  percent: '%',
  microstrain: 'µε',
};
const STRESS_UNITS: Record<CurveChoices['stressUnit'], string> = {
  Pa: 'Pa',
  kPa: 'kPa',
  MPa: 'MPa',
  GPa: 'GPa',
  psi: 'psi',
  ksi: 'ksi',
};
const MEASURES: Record<CurveChoices['measure'], string> = {
  true: 'True values',
  engineering: 'Engineering, converted to true',
};
const TITLES = ['Reading the curve…', 'The curve cannot be read'] as const;

export function measuredTrace({ file, rows }: Measurement): Data {
  return { ...trace(baseName(file), rows, 0, 1), line: { width: 1.5, dash: 'dot' } } as Data;
}

export function CurveChoicesForm({
  curve,
  removable = true,
  onChange,
}: {
  curve: Measurement;
  removable?: boolean;
  onChange(curve?: Measurement): void;
}): ReactElement {
  const { file, headings, choices, warnings } = curve;
  const columns = headings.map((heading, column) => ({
    value: String(column),
    label: heading || `Column ${column + 1}`,
  }));
  const reread = (next: Partial<CurveChoices>): void =>
    attemptSlow(...TITLES, async (signal) =>
      onChange(await call('measurement:read', { file, choices: next }, signal)),
    );
  // Another column has its own unit, which is read from its heading again.
  const { strainColumn, stressColumn } = choices;
  return (
    <Box
      sx={{
        display: 'grid',
        gridTemplateColumns: 'minmax(0, 1fr) 76px',
        alignItems: 'center',
        gap: 0.5,
        mb: 1,
      }}
    >
      {removable && (
        <>
          <Typography noWrap title={file}>
            {baseName(file)}
          </Typography>
          <Box sx={{ textAlign: 'right' }}>
            <Action label="Remove" onClick={() => onChange(undefined)}>
              <DeleteOutlined />
            </Action>
          </Box>
        </>
      )}
      <Choice
        label="Strain column"
        prefix="ε"
        value={String(strainColumn)}
        options={columns}
        onChange={(column) => reread({ strainColumn: Number(column), stressColumn })}
      />
      <Choice
        label="Strain unit"
        value={choices.strainUnit}
        options={optionsOf(STRAIN_UNITS)}
        onChange={(strainUnit) => reread({ ...choices, strainUnit })}
      />
      <Choice
        label="Stress column"
        prefix="σ"
        value={String(stressColumn)}
        options={columns}
        onChange={(column) => reread({ strainColumn, stressColumn: Number(column) })}
      />
      <Choice
        label="Stress unit"
        value={choices.stressUnit}
        options={optionsOf(STRESS_UNITS)}
        onChange={(stressUnit) => reread({ ...choices, stressUnit })}
      />
      <Choice
        label="Measure"
        value={choices.measure}
        options={optionsOf(MEASURES)}
        onChange={(measure) => reread({ ...choices, measure })}
        sx={{ gridColumn: '1 / -1' }}
      />
      <Typography variant="caption" color="warning" sx={{ gridColumn: '1 / -1' }}>
        {warnings.join(' ')}
      </Typography>
    </Box>
  );
}

export function MeasuredCurves({
  curves,
  onChange,
}: {
  curves: Measurement[];
  onChange(curves: Measurement[]): void;
}): ReactElement {
  const add = (): void =>
    attemptSlow(...TITLES, async (signal) => {
      const file = await call('input:choose', {
        title: 'Measured curve',
        extensions: ['csv', 'tsv', 'txt', 'dat'],
        copy: true,
      });
      if (file) onChange([...curves, await call('measurement:read', { file, choices: {} }, signal)]);
    });
  return (
    <>
      <Heading
        schema={{ title: 'Measured curves', description: 'Drawn as true stress against true strain.' }}
      />
      {curves.map((curve, index) => (
        <CurveChoicesForm
          key={index}
          curve={curve}
          onChange={(next) => onChange(next ? curves.with(index, next) : curves.toSpliced(index, 1))}
        />
      ))}
      <Button startIcon={<Add />} onClick={add}>
        Add from a CSV file…
      </Button>
    </>
  );
}
