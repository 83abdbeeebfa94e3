import Add from '@mui/icons-material/Add';
import DeleteOutlined from '@mui/icons-material/DeleteOutlined';
import { Box, Button } from '@mui/material';
import type { Data } from 'plotly.js';
import { Fragment, type ReactElement } from 'react';
import type { Measurement } from '../../main/ipc/data';
import { Action } from '../components/Action';
import { Choice, optionsOf } from '../components/Choice';
import { NumberInput, type Typed } from '../components/NumberInput';
import { Heading } from '../forms/Field';
import { attemptSlow } from '../state/app';
import { call } from '../state/bridge';
import { Tick } from '../views/plot/PlotChoices';
import { trace } from '../views/plot/series-chart';

const CONVERSIONS = { none: 'Plot as given', engineering: 'Engineering to true' };

/** A measured table, and how it is laid over a plot. */
export interface Overlay extends Measurement {
  visible: boolean;
  /** For the horizontal and the vertical axis. The factors turn the file's units into the plot's. */
  columns: [number, number];
  factors: [Typed, Typed];
  conversion: keyof typeof CONVERSIONS;
}

export function measuredTrace({ name, rows, columns, factors, conversion }: Overlay): Data {
  const points = rows.map((row) => {
    const [x, y] = columns.map((column, axis) => row[column] * Number(factors[axis] ?? 1));
    // ε = ln(1 + e) and σ = s (1 + e), which hold until the specimen necks.
    return conversion === 'engineering' ? [Math.log1p(x), y * (1 + x)] : [x, y];
  });
  return { ...trace(name, points, 0, 1), line: { width: 1.5, dash: 'dot' } } as Data;
}

function overlayOf(measurement: Measurement): Overlay {
  const find = (word: RegExp, otherwise: number): number => {
    const column = measurement.headings.findIndex((heading) => word.test(heading));
    return column < 0 ? otherwise : column;
  };
  const columns: Overlay['columns'] = [find(/strain/i, 0), find(/stress/i, 1)];
  const percent = /%|percent/i.test(measurement.headings[columns[0]]);
  return { ...measurement, visible: true, columns, factors: [percent ? 0.01 : 1, 1], conversion: 'none' };
}

export function MeasuredCurves({
  overlays,
  onChange,
}: {
  overlays: Overlay[];
  onChange(overlays: Overlay[]): void;
}): ReactElement {
  const add = (): void =>
    attemptSlow('Reading the curve…', 'The curve cannot be read', async (signal) => {
      const measurement = await call('measurement:import', undefined, signal);
      if (measurement) onChange([...overlays, overlayOf(measurement)]);
    });
  return (
    <>
      <Heading
        schema={{
          title: 'Measured curves',
          description: 'The factors turn the file’s units into those of the axes.',
        }}
      />
      {overlays.map((overlay, index) => {
        const change = (changes: Partial<Overlay>): void =>
          onChange(overlays.with(index, { ...overlay, ...changes }));
        const { name, headings, visible, columns, factors, conversion } = overlay;
        return (
          <Box
            key={index}
            sx={{ display: 'grid', gridTemplateColumns: 'minmax(0, 1fr) 76px', gap: 0.5, mb: 1 }}
          >
            <Tick label={name} checked={visible} onChange={(on) => change({ visible: on })} />
            <Box sx={{ textAlign: 'right' }}>
              <Action label="Remove" onClick={() => onChange(overlays.toSpliced(index, 1))}>
                <DeleteOutlined />
              </Action>
            </Box>
            {['x', 'y'].map((axis, at) => (
              <Fragment key={axis}>
                <Choice
                  label={`Measured ${axis}`}
                  prefix={axis}
                  value={String(columns[at])}
                  options={headings.map((label, column) => ({ value: String(column), label }))}
                  onChange={(column) =>
                    change({ columns: columns.with(at, Number(column)) as Overlay['columns'] })
                  }
                />
                <NumberInput
                  label={`Factor for ${axis}`}
                  prefix="×"
                  value={factors[at]}
                  error={typeof factors[at] === 'string'}
                  onChange={(factor) => change({ factors: factors.with(at, factor) as Overlay['factors'] })}
                />
              </Fragment>
            ))}
            <Choice
              label="Conversion"
              value={conversion}
              options={optionsOf(CONVERSIONS)}
              onChange={(next) => change({ conversion: next })}
              sx={{ gridColumn: '1 / -1' }}
            />
          </Box>
        );
      })}
      <Button startIcon={<Add />} onClick={add}>
        Add from a CSV file…
      </Button>
    </>
  );
}
