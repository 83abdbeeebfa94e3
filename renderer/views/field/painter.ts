/** One field, ready to draw. Only the sections on show are ever coloured, which keeps large grids responsive. */
import { DEGREE, quaternionAt, toBunge } from '../../../engine/crystal/orientation';
import type { Dataset, FieldOutput, FieldValues, Vector3 } from '../../../engine/declaration/outputs';
import type { ColourMapName } from '../../../engine/display/colour-maps';
import { colourField } from '../../../engine/display/field-colours';
import type { Picture } from '../../../engine/display/inverse-pole-figure';
import { measureField, measuresOf } from '../../../engine/display/measures';
import { slice, SLICE_AXES, type Axis } from '../../../engine/display/slices';
import { bulkRange, finiteRange, type Range } from '../../../engine/display/ticks';
import { withUnit } from '../../../engine/display/titles';
import { formatNumber } from '../../../engine/format';
import { AXES, AXIS_NAMES, voxelIndex } from './grid';

export type LegendContent =
  | { kind: 'bar'; title: string; subject?: string; map: ColourMapName; range: Range }
  | { kind: 'labels'; title: string; names: string[]; colours?: string[] }
  | { kind: 'key'; title: string; symmetries: string[] };

export interface Painter {
  title: string;
  legend: LegendContent;
  /** One number per voxel, if the field is a scalar. */
  numbers?: FieldValues;
  section(normal: Axis, layer: number): Picture;
  describe(voxel: Vector3): string;
}

export interface Style {
  map: ColourMapName;
  /** The ends of the colour bar; `null` follows the data. */
  low: number | null;
  high: number | null;
  /** The sample axis of inverse-pole-figure colours. */
  direction: Axis;
}

/** The dataset with its first field, if that is a vector or tensor, as the scalar that `measure` names. */
export function reduced(dataset: Dataset, declared: FieldOutput, measure: string | undefined): Dataset {
  const measures = measuresOf(declared);
  if (measures.length < 2) return dataset;
  const { name, label } = measures.find((candidate) => candidate.name === measure) ?? measures[0];
  const [{ output, values }] = dataset.fields;
  const scalar: FieldOutput = { ...output, kind: 'scalar', label: `${declared.label}: ${label}` };
  return { ...dataset, fields: [{ output: scalar, values: measureField(output, values, name) }] };
}

/** Paints the dataset's first field, which is a scalar, a label, an orientation or a colour. */
export function painterOf(dataset: Dataset, { map, low, high, direction }: Style): Painter {
  const { domain, fields } = dataset;
  const [{ output, values }] = fields;
  const phases = domain.phases ?? [];
  const [least, greatest] =
    output.kind === 'scalar' ? (output.singular ? bulkRange : finiteRange)(values) : [0, 1];
  const range: Range = [low ?? Math.min(least, high ?? least), high ?? Math.max(greatest, low ?? greatest)];
  const colouring = { map, range, direction: AXES.map((axis) => Number(axis === direction)) as Vector3 };
  const title = withUnit(output);

  const section = (normal: Axis, layer: number): Picture => {
    const [width, height] = SLICE_AXES[normal].map((axis) => domain.size[axis]);
    return {
      width,
      height,
      pixels: colourField(slice(dataset, normal, layer), output.name, colouring).pixels,
    };
  };
  const painter = (legend: LegendContent, describe: (cell: number) => string): Painter => ({
    title,
    legend,
    section,
    describe: (voxel) => describe(voxelIndex(domain.size, voxel)),
  });

  if (output.kind === 'label') {
    const names = output.name === 'phase' ? phases.map(({ name }) => name) : [];
    return painter({ kind: 'labels', title, names }, (cell) =>
      values[cell] < 0 ? 'none' : (names[values[cell]] ?? `${output.label} ${values[cell]}`),
    );
  }
  if (output.kind === 'colour')
    return painter(
      { kind: 'labels', title, names: output.channels ?? [], colours: ['red', 'lime', 'blue'] },
      (cell) => Array.from(values.subarray(3 * cell, 3 * cell + 3), (value) => value.toFixed(3)).join(', '),
    );
  if (output.kind === 'orientation') {
    const symmetries = [...new Set(phases.map(({ symmetry }) => symmetry))];
    return painter({ kind: 'key', title: `IPF along ${AXIS_NAMES[direction]}`, symmetries }, (cell) => {
      if (Number.isNaN(values[4 * cell])) return 'none';
      const angles = toBunge(quaternionAt(values, cell)).map((angle) => `${(angle / DEGREE).toFixed(1)}°`);
      return `Bunge ${angles.join(', ')}`;
    });
  }
  const describe = (cell: number): string =>
    Number.isNaN(values[cell]) ? 'no value' : `${formatNumber(values[cell])} ${output.unit}`;
  const clipped = output.singular && (low === null || high === null);
  return {
    ...painter({ kind: 'bar', title: clipped ? `${title}, clipped` : title, map, range }, describe),
    numbers: values,
  };
}
