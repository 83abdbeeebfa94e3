import { Box, LinearProgress, ToggleButton, ToggleButtonGroup, type SxProps } from '@mui/material';
import { useMemo, useRef, useState, type ReactElement, type ReactNode } from 'react';
import type { Dataset, FieldOutput, Vector3 } from '../../../engine/declaration/outputs';
import { measuresOf } from '../../../engine/display/measures';
import { isSolid, type Axis } from '../../../engine/display/slices';
import { Choice } from '../../components/Choice';
import { Panel, Placeholder } from '../../components/Panel';
import { useRemembered } from '../../state/views';
import { ExportMenu } from '../ExportMenu';
import type { Figure } from '../figure';
import { Histogram, PoleFigures } from './charts';
import { DEFAULT_DISPLAY, DisplayOptions, type Display } from './DisplayOptions';
import { AXES, AXIS_NAMES, dimensions } from './grid';
import { GridView } from './GridView';
import { LayerOptions } from './LayerOptions';
import { shownLayers, type LayerChanges } from './layers';
import { LineCut, lineOf } from './LineCut';
import { painterOf, reduced } from './painter';

const MODES = {
  inside: '3D',
  block: '3D',
  slices: 'Slices',
  profile: 'Profile',
  map: 'Map',
  cut: 'Line cut',
  histogram: 'Histogram',
  poles: 'Pole figures',
};
type Mode = keyof typeof MODES;

export interface Selection {
  /** Empty where there are only layers. */
  field: string;
  /** Of a vector or tensor; see `measuresOf`. */
  measure?: string;
}

/** A field together with the selection that it answers. */
export interface ShownField extends Selection {
  dataset: Dataset;
  stride: number;
}

/** The ways to show a dataset's first field, the best first. */
function modesFor({ domain, fields, layers }: Dataset): Mode[] {
  const rank = dimensions(domain.size);
  const kind = fields.at(0)?.output.kind;
  const numeric = kind === 'scalar';
  const applies: Record<Mode, boolean> = {
    inside: isSolid(domain) && Boolean(layers?.length),
    block: rank === 3 && Boolean(kind),
    slices: rank === 3 && Boolean(kind),
    profile: rank === 1 && numeric,
    map: true,
    cut: rank > 1 && numeric,
    histogram: numeric,
    poles: kind === 'orientation',
  };
  return (Object.keys(MODES) as Mode[]).filter((mode) => applies[mode]);
}

interface Props {
  label: string;
  /** Panels with the same subject share their display options. */
  subject: string;
  fields: FieldOutput[];
  selection: Selection;
  shown?: ShownField;
  loading?: boolean;
  /** Shown while there is no field. */
  placeholder?: ReactNode;
  focus?: Vector3;
  /** Goes before the panel's own controls. */
  lead?: ReactNode;
  footer?: ReactNode;
  sx?: SxProps;
  onSelect(selection: Selection): void;
}

/** Every view of a field, with the controls that choose among them. */
export function FieldPanel(props: Props): ReactElement {
  const {
    label,
    subject,
    fields,
    selection,
    shown,
    loading,
    placeholder,
    focus,
    lead,
    footer,
    sx,
    onSelect,
  } = props;
  const figure = useRef<Figure>(null);
  const [wantedMode, setMode] = useState<Mode | undefined>(focus && 'map');
  const [display, setDisplay] = useRemembered(`display ${subject}`, DEFAULT_DISPLAY);
  const [layerChanges, setLayerChanges] = useRemembered<LayerChanges>(`layers ${subject}`, {});
  const [picked, setPicked] = useState(focus);
  const [along, setAlong] = useState<Axis>(0);
  const [phase, setPhase] = useState(0);
  const change = (changes: Partial<Display>): void => setDisplay({ ...display, ...changes });
  const select = (next: Selection): void => {
    change({ low: null, high: null });
    onSelect(next);
  };

  const dataset = useMemo(() => {
    const declared = fields.find(({ name }) => name === shown?.field);
    if (fields.length === 0) return shown?.dataset;
    return shown && declared && reduced(shown.dataset, declared, shown.measure);
  }, [shown, fields]);
  const { map, direction } = display;
  const [low, high] = [display.low, display.high].map((end) => (typeof end === 'number' ? end : null));
  const painter = useMemo(
    () => (dataset?.fields.length ? painterOf(dataset, { map, low, high, direction }) : undefined),
    [dataset, map, low, high, direction],
  );
  const layers = dataset?.layers ?? [];
  const fieldShown = painter && !(display.fieldHidden && layers.length > 0);
  const overlays = useMemo(
    () =>
      dataset?.layers ? shownLayers(dataset.layers, dataset.domain, layerChanges, Boolean(fieldShown)) : [],
    [dataset, layerChanges, fieldShown],
  );

  const output = fields.find(({ name }) => name === selection.field);
  const measures = output ? measuresOf(output) : [];
  const modes = dataset ? modesFor(dataset) : [];
  const mode = wantedMode && modes.includes(wantedMode) ? wantedMode : modes[0];
  const onLine = mode === 'profile' || mode === 'cut';
  const line = useMemo(
    () => (onLine && dataset && painter ? lineOf(dataset.domain, painter, along, picked) : undefined),
    [onLine, dataset, painter, along, picked],
  );
  const phases = dataset?.domain.phases ?? [];
  const shownPhase = phase < phases.length ? phase : 0;

  const header = (
    <>
      {lead}
      {fields.length > 0 && (
        <Choice
          label="Field"
          value={selection.field}
          options={fields.map(({ name, label: text }) => ({ value: name, label: text }))}
          onChange={(field) => select({ field })}
          sx={{ maxWidth: 260 }}
        />
      )}
      {measures.length > 1 && (
        <Choice
          label="Component"
          value={selection.measure ?? measures[0].name}
          options={measures.map(({ name, label: text }) => ({ value: name, label: text }))}
          onChange={(measure) => select({ ...selection, measure })}
        />
      )}
      {output?.kind === 'orientation' && mode !== 'poles' && (
        <Choice
          label="Sample direction"
          prefix="along"
          value={String(direction)}
          options={AXES.map((axis) => ({ value: String(axis), label: AXIS_NAMES[axis] }))}
          onChange={(axis) => change({ direction: Number(axis) as Axis })}
        />
      )}
      {mode === 'poles' && phases.length > 1 && (
        <Choice
          label="Phase"
          value={String(shownPhase)}
          options={phases.map(({ name }, index) => ({ value: String(index), label: name }))}
          onChange={(index) => setPhase(Number(index))}
        />
      )}
      {modes.length > 1 && (
        <ToggleButtonGroup
          exclusive
          color="primary"
          aria-label="View"
          value={mode}
          onChange={(_, next: Mode | null) => next && setMode(next)}
        >
          {modes.map((name) => (
            <ToggleButton key={name} value={name}>
              {name === 'block' && modes.includes('inside') ? 'Block' : MODES[name]}
            </ToggleButton>
          ))}
        </ToggleButtonGroup>
      )}
      {layers.length > 0 && (
        <LayerOptions
          {...{ layers, fieldShown }}
          drawn={overlays}
          changes={layerChanges}
          onField={(on) => change({ fieldHidden: !on })}
          onChange={setLayerChanges}
        />
      )}
    </>
  );
  const actions = dataset && (
    <>
      {painter && (
        <DisplayOptions
          display={display}
          numeric={Boolean(painter.numbers)}
          deformable={Boolean(dataset.domain.deformation)}
          onChange={change}
        />
      )}
      <ExportMenu
        name={selection.field || 'layers'}
        figure={figure}
        rows={line && (() => [line.titles, ...line.x.map((x, at) => [x, line.y[at]])])}
      />
    </>
  );
  const view = (): ReactNode => {
    if (!dataset) return <Placeholder>{placeholder}</Placeholder>;
    const { domain } = dataset;
    if (mode === 'histogram') return painter && <Histogram painter={painter} ref={figure} />;
    if (onLine)
      return line && <LineCut {...{ domain, line }} onAxis={setAlong} onMove={setPicked} ref={figure} />;
    if (mode === 'poles') return <PoleFigures dataset={dataset} phase={shownPhase} ref={figure} />;
    return (
      <GridView
        {...{ mode, domain, overlays, display, picked }}
        painter={fieldShown ? painter : undefined}
        onPick={setPicked}
        stride={shown?.stride ?? 1}
        ref={figure}
      />
    );
  };
  return (
    <Panel
      {...{ label, actions, sx }}
      header={fields.length + layers.length > 0 || lead ? header : undefined}
    >
      <Box sx={{ height: 2, flexShrink: 0 }}>
        {loading && <LinearProgress aria-label="Loading the field" sx={{ height: 2 }} />}
      </Box>
      {view()}
      {footer}
    </Panel>
  );
}
