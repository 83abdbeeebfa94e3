import Tune from '@mui/icons-material/Tune';
import { Box, Checkbox, Popover } from '@mui/material';
import { useState, type ReactElement } from 'react';
import { COLOUR_MAP_LABELS } from '../../../engine/display/colour-maps';
import { Action } from '../../components/Action';
import { Choice, optionsOf } from '../../components/Choice';
import { NumberInput, type Typed } from '../../components/NumberInput';
import { FieldRow } from '../../forms/FieldRow';
import type { Style } from './painter';

export interface Display extends Omit<Style, 'low' | 'high'> {
  low: Typed;
  high: Typed;
  smooth: boolean;
  magnification: number;
  /** Only the layers are drawn. */
  fieldHidden?: boolean;
}

export const DEFAULT_DISPLAY: Display = {
  map: 'viridis',
  low: null,
  high: null,
  direction: 2,
  smooth: false,
  magnification: 0,
};

const SHAPES = { 0: 'Initial', 1: 'Deformed', 10: 'Deformed × 10', 50: 'Deformed × 50' };

type Colours = Pick<Display, 'map' | 'low' | 'high'>;

export function ColourRows({
  onChange,
  ...display
}: Colours & { onChange(change: Partial<Colours>): void }): ReactElement {
  const end = (key: 'low' | 'high', label: string): ReactElement => (
    <NumberInput
      label={label}
      placeholder="auto"
      value={display[key]}
      error={typeof display[key] === 'string'}
      onChange={(typed) => onChange({ [key]: typed })}
    />
  );
  return (
    <>
      <FieldRow schema={{ title: 'Colour map' }}>
        <Choice
          fullWidth
          label="Colour map"
          value={display.map}
          options={optionsOf(COLOUR_MAP_LABELS)}
          onChange={(map) => onChange({ map })}
        />
      </FieldRow>
      <FieldRow schema={{ title: 'Range' }}>
        <Box sx={{ display: 'flex', gap: 0.5 }}>
          {end('low', 'Lowest value')}
          {end('high', 'Highest value')}
        </Box>
      </FieldRow>
    </>
  );
}

interface Props {
  display: Display;
  numeric: boolean;
  deformable: boolean;
  onChange(change: Partial<Display>): void;
}

export function DisplayOptions({ display, numeric, deformable, onChange }: Props): ReactElement {
  const [anchor, setAnchor] = useState<HTMLElement>();
  return (
    <>
      <Action label="Display options" onClick={(event) => setAnchor(event.currentTarget)}>
        <Tune />
      </Action>
      <Popover
        open={Boolean(anchor)}
        anchorEl={anchor}
        onClose={() => setAnchor(undefined)}
        anchorOrigin={{ vertical: 'bottom', horizontal: 'right' }}
        transformOrigin={{ vertical: 'top', horizontal: 'right' }}
      >
        <Box sx={{ width: 320, px: 2, py: 1 }}>
          {numeric && <ColourRows {...display} onChange={onChange} />}
          {deformable && (
            <FieldRow schema={{ title: 'Shape', description: 'The cell follows the mean deformation.' }}>
              <Choice
                fullWidth
                label="Shape"
                value={String(display.magnification)}
                options={optionsOf<string>(SHAPES)}
                onChange={(factor) => onChange({ magnification: Number(factor) })}
              />
            </FieldRow>
          )}
          <FieldRow
            schema={{
              title: 'Smooth',
              description: 'Blends the colours of neighbouring cells. Values are unchanged.',
            }}
          >
            <Checkbox
              checked={display.smooth}
              onChange={(_, smooth) => onChange({ smooth })}
              slotProps={{ input: { 'aria-label': 'Smooth' } }}
              sx={{ p: 0.6, ml: -0.8 }}
            />
          </FieldRow>
        </Box>
      </Popover>
    </>
  );
}
