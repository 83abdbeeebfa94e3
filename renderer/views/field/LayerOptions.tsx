import LayersOutlined from '@mui/icons-material/LayersOutlined';
import { Box, Button, Checkbox, FormControlLabel, Popover } from '@mui/material';
import { useState, type ReactElement } from 'react';
import { cellCount, CORNER_COUNT, type Layer } from '../../../engine/declaration/layers';
import { measuresOf } from '../../../engine/display/measures';
import { Choice } from '../../components/Choice';
import { NumberInput } from '../../components/NumberInput';
import { FieldRow } from '../../forms/FieldRow';
import { ColourRows } from './DisplayOptions';
import { choicesOf, type LayerChanges, type LayerChoices, type ShownLayer } from './layers';

const FREE_RANGE = { low: null, high: null };

function Switch(props: { label: string; checked: boolean; onChange(checked: boolean): void }): ReactElement {
  const control = (
    <Checkbox checked={props.checked} onChange={(_, checked) => props.onChange(checked)} sx={{ p: 0.6 }} />
  );
  return <FormControlLabel label={props.label} control={control} sx={{ display: 'flex', ml: -0.8 }} />;
}

function Rows(props: {
  drawn: ShownLayer;
  choices: LayerChoices;
  onChange(change: Partial<LayerChoices>): void;
}): ReactElement {
  const { drawn, choices, onChange } = props;
  const { label, shape, fields, displacement, wireframe } = drawn.layer.output;
  const measures = drawn.field ? measuresOf(drawn.field) : [];
  return (
    <Box sx={{ pl: 3 }}>
      {fields.length > 0 && (
        <FieldRow schema={{ title: 'Colour by' }}>
          <Choice
            fullWidth
            label={`Colour ${label} by`}
            value={drawn.field?.name ?? ''}
            options={[
              { value: '', label: 'One colour' },
              ...fields.map((field) => ({ value: field.name, label: field.label })),
            ]}
            onChange={(field) => onChange({ field, measure: undefined, ...FREE_RANGE })}
          />
        </FieldRow>
      )}
      {measures.length > 1 && (
        <FieldRow schema={{ title: 'Component' }}>
          <Choice
            fullWidth
            label={`Component for ${label}`}
            value={choices.measure ?? measures[0].name}
            options={measures.map((measure) => ({ value: measure.name, label: measure.label }))}
            onChange={(measure) => onChange({ measure, ...FREE_RANGE })}
          />
        </FieldRow>
      )}
      {drawn.range && (
        <ColourRows
          map={choices.map ?? 'viridis'}
          low={choices.low ?? null}
          high={choices.high ?? null}
          onChange={onChange}
        />
      )}
      {displacement && (
        <FieldRow
          schema={{
            title: 'Displace by',
            description: 'The factor on the displacement: 1 is the true shape.',
          }}
        >
          <NumberInput
            label={`Displacement factor of ${label}`}
            placeholder="0"
            value={choices.magnification ?? null}
            error={typeof choices.magnification === 'string'}
            onChange={(magnification) => onChange({ magnification })}
          />
        </FieldRow>
      )}
      {CORNER_COUNT[shape] > 2 && !wireframe && (
        <Switch label="Edges" checked={drawn.edges} onChange={(edges) => onChange({ edges })} />
      )}
    </Box>
  );
}

interface Props {
  layers: Layer[];
  drawn: ShownLayer[];
  changes: LayerChanges;
  /** Whether the grid's field is drawn; undefined if there is none. */
  fieldShown?: boolean;
  onField(shown: boolean): void;
  onChange(changes: LayerChanges): void;
}

export function LayerOptions({ layers, drawn, changes, fieldShown, onField, onChange }: Props): ReactElement {
  const [anchor, setAnchor] = useState<HTMLElement>();
  // Without a grid, the first layer's fields are the ones that a user looks for.
  const [main] = fieldShown === undefined ? drawn.filter(({ field, values }) => field && values?.length) : [];
  const change = (name: string, more: Partial<LayerChoices>): void =>
    onChange({ ...changes, [name]: { ...changes[name], ...more } });
  return (
    <>
      {main?.field && main.layer.output.fields.length > 1 && (
        <Choice
          label="Field"
          value={main.field.name}
          options={main.layer.output.fields.map(({ name, label }) => ({ value: name, label }))}
          onChange={(field) => change(main.layer.output.name, { field, measure: undefined, ...FREE_RANGE })}
          sx={{ maxWidth: 220 }}
        />
      )}
      <Button
        startIcon={<LayersOutlined />}
        aria-haspopup="dialog"
        onClick={(event) => setAnchor(event.currentTarget)}
      >
        Layers
      </Button>
      <Popover
        open={Boolean(anchor)}
        anchorEl={anchor}
        onClose={() => setAnchor(undefined)}
        anchorOrigin={{ vertical: 'bottom', horizontal: 'left' }}
        transformOrigin={{ vertical: 'top', horizontal: 'right' }}
      >
        <Box sx={{ width: 360, px: 2, py: 1 }}>
          {fieldShown !== undefined && <Switch label="Field" checked={fieldShown} onChange={onField} />}
          {layers.map((layer) => {
            const { name, label } = layer.output;
            const choices = choicesOf(layer.output, changes, Boolean(fieldShown));
            const own = drawn.find((candidate) => candidate.layer === layer);
            return (
              <Box key={name} role="group" aria-label={label}>
                <Switch
                  label={`${label} (${cellCount(layer)})`}
                  checked={choices.shown}
                  onChange={(shown) => change(name, { shown })}
                />
                {own && <Rows drawn={own} choices={choices} onChange={(more) => change(name, more)} />}
              </Box>
            );
          })}
        </Box>
      </Popover>
    </>
  );
}
