import { Box, Typography, useTheme } from '@mui/material';
import type { ReactElement } from 'react';
import type { Vector3 } from '../../../engine/declaration/outputs';
import type { MicrostructurePreview } from '../../../main/ipc/data';

const LENGTH = 26;
const ALONG = 0.999;

/** In the words of someone who looks at the map, whose y runs down and whose z runs into the sample. */
function wordsFor([x, y, z]: Vector3): string {
  if (Math.abs(x) > ALONG) return x > 0 ? 'right' : 'left';
  if (Math.abs(y) > ALONG) return y > 0 ? 'down' : 'up';
  if (Math.abs(z) > ALONG) return z > 0 ? 'into the sample' : 'out of the sample';
  return `along [${[x, y, z].map((part) => part.toFixed(2)).join(' ')}]`;
}

function Axes({
  axes,
  names,
  caption,
  x,
}: {
  axes: Vector3[];
  names: string;
  caption: string;
  x: number;
}): ReactElement {
  // The name of an axis that is seen end on goes opposite the other two.
  const away = [0, 1].map((part) => -0.55 * axes.reduce((sum, axis) => sum + axis[part], 0));
  return (
    <g transform={`translate(${x} 44)`} textAnchor="middle" fill="currentColor">
      {axes.map(([dx, dy, dz], index) => {
        const endOn = Math.abs(dz) > ALONG;
        const [u, v] = endOn ? away.map((part) => 24 * part) : [dx, dy].map((part) => (LENGTH + 9) * part);
        return (
          <g key={index}>
            <g stroke="currentColor" strokeWidth={1.4} fill="none">
              {endOn ? (
                <>
                  <circle r={5.5} />
                  {dz > 0 ? (
                    <path d="M-3.6 -3.6L3.6 3.6M-3.6 3.6L3.6 -3.6" />
                  ) : (
                    <circle r={1.2} fill="currentColor" />
                  )}
                </>
              ) : (
                <path
                  d={`M6 0H${LENGTH}m-5 -3.5l5 3.5l-5 3.5`}
                  transform={`matrix(${dx} ${dy} ${-dy} ${dx} 0 0)`}
                />
              )}
            </g>
            <text x={u} y={v + 4} fontStyle="italic">
              {names[index]}
            </text>
          </g>
        );
      })}
      <text y={54}>{caption}</text>
    </g>
  );
}

/** The map's axes beside those of the file's Euler angles, both as they lie on the screen. */
export function FrameAxes({
  frame: { axes, statedByFile },
}: {
  frame: NonNullable<MicrostructurePreview['frame']>;
}): ReactElement {
  const { palette } = useTheme();
  return (
    <Box sx={{ display: 'flex', alignItems: 'center', gap: 1, mb: 0.5 }}>
      <svg
        role="img"
        aria-label="Axes of the map and of the Euler angles"
        width={176}
        height={104}
        fontSize={11.5}
        style={{ flexShrink: 0 }}
      >
        <g color={palette.text.secondary}>
          <Axes
            axes={[
              [1, 0, 0],
              [0, 1, 0],
              [0, 0, 1],
            ]}
            names="xyz"
            caption="Map"
            x={30}
          />
        </g>
        <g color={palette.primary.main}>
          <Axes axes={axes} names="XYZ" caption="Euler angles" x={126} />
        </g>
      </svg>
      <Typography variant="caption" color="textSecondary" data-testid="frame-axes">
        The file’s angles have {axes.map((axis, index) => `${'XYZ'[index]} ${wordsFor(axis)}`).join(', ')}.{' '}
        {statedByFile
          ? 'The file says so.'
          : 'The file does not confirm this, so check it against the microscope.'}{' '}
        Loads and results use the map’s axes.
      </Typography>
    </Box>
  );
}
