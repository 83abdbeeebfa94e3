/** A field along one line of its grid: the whole of a 1D grid, or a cut through a 2D or 3D one. */
import { Box, Slider, Typography } from '@mui/material';
import { useMemo, type ReactElement, type Ref } from 'react';
import type { GridDomain, Vector3 } from '../../../engine/declaration/outputs';
import type { Axis } from '../../../engine/display/slices';
import { withUnit } from '../../../engine/display/titles';
import { formatNumber } from '../../../engine/format';
import { Choice } from '../../components/Choice';
import { type Figure } from '../figure';
import { Plot, titled, type Chart } from '../plot/Plot';
import { AXES, axisName, centreOf, voxelIndex } from './grid';
import type { Painter } from './painter';

export interface Line {
  along: Axis;
  through: Vector3;
  titles: [string, string];
  x: number[];
  y: number[];
}

/** Through the pinned voxel, or else the middle. */
export function lineOf(domain: GridDomain, painter: Painter, wanted: Axis, pinned?: Vector3): Line {
  const { size, lengthUnit } = domain;
  const along = size[wanted] > 1 ? wanted : (size.indexOf(Math.max(...size)) as Axis);
  const through = size.map((count, axis) => Math.min(pinned?.[axis] ?? count >> 1, count - 1)) as Vector3;
  const x = Array.from({ length: size[along] }, (_, cell) => centreOf(domain, along, cell));
  const y = x.map(
    (_, cell) =>
      painter.numbers?.[voxelIndex(size, Object.assign([...through], { [along]: cell }) as Vector3)] ?? NaN,
  );
  return {
    along,
    through,
    x,
    y,
    titles: [withUnit({ label: axisName(domain, along), unit: lengthUnit }), painter.title],
  };
}

interface Props {
  domain: GridDomain;
  line: Line;
  onAxis(axis: Axis): void;
  onMove(voxel: Vector3): void;
  ref?: Ref<Figure>;
}

export function LineCut({ domain, line, onAxis, onMove, ref }: Props): ReactElement {
  const { along, through, titles } = line;
  const chart = useMemo(
    (): Chart => ({
      data: [{ type: 'scatter', mode: 'lines', x: line.x, y: line.y }],
      layout: {
        uirevision: line.titles.join(),
        xaxis: titled(line.titles[0]),
        yaxis: titled(line.titles[1]),
      },
    }),
    [line],
  );
  const axes = AXES.filter((axis) => domain.size[axis] > 1);
  return (
    <>
      <Plot label={`Profile of ${titles[1]}`} chart={chart} ref={ref} />
      {axes.length > 1 && (
        <Box sx={{ display: 'flex', alignItems: 'center', gap: 1.5, px: 1.5, height: 40, flexShrink: 0 }}>
          <Choice
            label="Direction of the line"
            prefix="Along"
            value={String(along)}
            options={axes.map((axis) => ({ value: String(axis), label: axisName(domain, axis) }))}
            onChange={(axis) => onAxis(Number(axis) as Axis)}
          />
          {axes
            .filter((axis) => axis !== along)
            .map((axis) => (
              <Box key={axis} sx={{ display: 'flex', alignItems: 'center', gap: 1, flex: 1, pr: 0.5 }}>
                <Typography variant="caption" noWrap sx={{ flex: '0 0 84px' }}>
                  <i>{axisName(domain, axis)}</i> = {formatNumber(centreOf(domain, axis, through[axis]), 4)}{' '}
                  {domain.lengthUnit}
                </Typography>
                <Slider
                  aria-label={`Position along ${axisName(domain, axis)}`}
                  max={domain.size[axis] - 1}
                  value={through[axis]}
                  onChange={(_, cell) => onMove(Object.assign([...through], { [axis]: cell }) as Vector3)}
                />
              </Box>
            ))}
        </Box>
      )}
    </>
  );
}
