import { Box, Button, Slider, Typography } from '@mui/material';
import { useState, type ReactElement } from 'react';
import { cssColour, labelColour } from '../../../engine/display/colour-maps';
import { roundLength } from '../../../engine/display/ticks';
import { formatNumber } from '../../../engine/format';
import type { Segmentation } from '../../../engine/microstructure/segment';

interface Props {
  segmentation: Segmentation;
  level?: number;
  onChange(level: number): void;
}

/** An image's histogram in the colours of its two phases, over a slider for the level between them. */
export function Threshold({
  segmentation: { histogram, suggestedLevel },
  level,
  onChange,
}: Props): ReactElement {
  const { edges, counts } = histogram;
  const [dragged, setDragged] = useState<number>();
  const shown = dragged ?? level ?? suggestedLevel;
  const [low, high] = [edges[0], edges[edges.length - 1]];
  const tallest = Math.max(...counts);
  const step = roundLength((high - low) / 200);
  const bars = (brighter: boolean): string =>
    counts
      .map((count, bin) =>
        (edges[bin] + edges[bin + 1]) / 2 > shown === brighter ? `M${bin} 1h1v${-count / tallest}h-1z` : '',
      )
      .join('');
  return (
    <Box sx={{ px: 1, mt: 1 }}>
      <svg
        role="img"
        aria-label="Histogram of grey levels"
        viewBox={`0 0 ${counts.length} 1`}
        preserveAspectRatio="none"
        width="100%"
        height={84}
        style={{ display: 'block' }}
      >
        {[0, 1].map((phase) => (
          <path key={phase} d={bars(phase === 1)} fill={cssColour(labelColour(phase))} />
        ))}
      </svg>
      <Slider
        aria-label="Threshold"
        min={Number((Math.floor(low / step) * step).toPrecision(12))}
        max={high}
        step={step}
        value={shown}
        track={false}
        valueLabelDisplay="auto"
        onChange={(_, next) => setDragged(next)}
        onChangeCommitted={(_, next) => {
          setDragged(undefined);
          onChange(next);
        }}
      />
      <Box sx={{ display: 'flex', alignItems: 'center', justifyContent: 'space-between', mt: -1 }}>
        <Typography variant="caption">{formatNumber(low, 4)}</Typography>
        <Button disabled={shown === suggestedLevel} onClick={() => onChange(suggestedLevel)}>
          Otsu’s level: {formatNumber(suggestedLevel, 4)}
        </Button>
        <Typography variant="caption">{formatNumber(high, 4)}</Typography>
      </Box>
    </Box>
  );
}
