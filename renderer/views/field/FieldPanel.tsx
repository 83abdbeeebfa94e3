import { Box, LinearProgress, ToggleButton, ToggleButtonGroup, type SxProps } from '@mui/material';
import { useMemo, useRef, useState, type ReactElement, type ReactNode } from 'react';
import type { Dataset, FieldOutput, Vector3 } from '../../../engine/declaration/outputs';
import { measuresOf } from '../../../engine/display/measures';
import type { Axis } from '../../../engine/display/slices';
import { Choice } from '../../components/Choice';
import { Panel, Placeholder } from '../../components/Panel';
import { useRemembered } from '../../state/views';
import { ExportMenu } from '../ExportMenu';
import type { Figure } from '../figure';
import { Histogram, PoleFigures, Profile } from './charts';
import { DEFAULT_DISPLAY, DisplayOptions, type Display } from './DisplayOptions';
import { AXES, AXIS_NAMES, dimensions } from './grid';
import { GridView } from './GridView';
import { painterOf, reduced } from './painter';

const MODES = {
  block: '3D',
  slices: 'Slices',
  profile: 'Profile',
  map: 'Map',
  histogram: 'Histogram',
  poles: 'Pole figures',
};
type Mode = keyof typeof MODES;

export interface Selection {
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
function modesFor({ domain, fields: [{ output }] }: Dataset): Mode[] {
  const rank = dimensions(domain.size);
  const numeric = output.kind === 'scalar';
  const applies: Record<Mode, boolean> = {
    block: rank === 3,
    slices: rank === 3,
    profile: rank === 1 && numeric,
    map: true,
    histogram: numeric,
    poles: output.kind === 'orientation',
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
  footer?: ReactNode;
  sx?: SxProps;
  onSelect(selection: Selection): void;
}

/** Every view of a field, with the controls that choose among them. */
export function FieldPanel(props: Props): ReactElement {
  const { label, subject, fields, selection, shown, loading, placeholder, focus, footer, sx, onSelect } =
    props;
  const figure = useRef<Figure>(null);
  const [wantedMode, setMode] = useState<Mode | undefined>(focus && 'map');
  const [display, setDisplay] = useRemembered(`display ${subject}`, DEFAULT_DISPLAY);
  const [phase, setPhase] = useState(0);
  const change = (changes: Partial<Display>): void => setDisplay({ ...display, ...changes });
  const select = (next: Selection): void => {
    change({ low: null, high: null });
    onSelect(next);
  };

  const dataset = useMemo(() => {
    const declared = fields.find(({ name }) => name === shown?.field);
    return shown && declared && reduced(shown.dataset, declared, shown.measure);
  }, [shown, fields]);
  const { map, direction } = display;
  const [low, high] = [display.low, display.high].map((end) => (typeof end === 'number' ? end : null));
  const painter = useMemo(
    () => dataset && painterOf(dataset, { map, low, high, direction }),
    [dataset, map, low, high, direction],
  );

  const output = fields.find(({ name }) => name === selection.field);
  const measures = output ? measuresOf(output) : [];
  const modes = dataset ? modesFor(dataset) : [];
  const mode = wantedMode && modes.includes(wantedMode) ? wantedMode : modes[0];
  const phases = dataset?.domain.phases ?? [];
  const shownPhase = phase < phases.length ? phase : 0;

  const header = (
    <>
      <Choice
        label="Field"
        value={selection.field}
        options={fields.map(({ name, label: text }) => ({ value: name, label: text }))}
        onChange={(field) => select({ field })}
        sx={{ maxWidth: 260 }}
      />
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
              {MODES[name]}
            </ToggleButton>
          ))}
        </ToggleButtonGroup>
      )}
    </>
  );
  const actions = dataset && painter && (
    <>
      <DisplayOptions
        display={display}
        numeric={Boolean(painter.numbers)}
        deformable={Boolean(dataset.domain.deformation)}
        onChange={change}
      />
      <ExportMenu name={selection.field} figure={figure} />
    </>
  );
  const view = (): ReactNode => {
    if (!dataset || !painter) return <Placeholder>{placeholder}</Placeholder>;
    const { domain } = dataset;
    if (mode === 'histogram') return <Histogram painter={painter} ref={figure} />;
    if (mode === 'profile') return <Profile domain={domain} painter={painter} ref={figure} />;
    if (mode === 'poles') return <PoleFigures dataset={dataset} phase={shownPhase} ref={figure} />;
    return (
      <GridView {...{ mode, domain, painter, display, focus }} stride={shown?.stride ?? 1} ref={figure} />
    );
  };
  return (
    <Panel {...{ label, actions, sx }} header={fields.length > 0 ? header : undefined}>
      <Box sx={{ height: 2, flexShrink: 0 }}>
        {loading && <LinearProgress aria-label="Loading the field" sx={{ height: 2 }} />}
      </Box>
      {view()}
      {footer}
    </Panel>
  );
}
