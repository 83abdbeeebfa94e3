/** What a model produces. Views, exports and reports are chosen by these kinds, never by the model. */
import type { Json } from './solver';
import type { Layer, LayerOutput } from './layers';

export interface Quantity {
  /** Stable name: a key of summary.json, a CSV column or a VTK array. */
  name: string;
  label: string;
  /** Empty when dimensionless. */
  unit: string;
}

export function named(name: string, label: string, unit = ''): Quantity {
  return { name, label, unit };
}

export function namesOf(quantities: readonly { name: string }[]): string[] {
  return quantities.map(({ name }) => name);
}

/** Lets a click on a plot, such as a phase diagram, set up a run at that state. Paths are dotted. */
export interface PlotPick {
  label: string;
  /** The parameters that take the point's coordinates. */
  x?: string[];
  y?: string[];
  /** Fixed values for other parameters, which are set first. */
  also?: Record<string, Json>;
}

export interface Plot {
  title: string;
  /** Column names. */
  x: string;
  y: string[];
  logX?: boolean;
  logY?: boolean;
  /** The curve starts at (0, 0), which has no row of its own. */
  fromOrigin?: boolean;
  /** A column that tells several curves apart: each of its values gets a curve of its own. */
  by?: string;
  /** The names of that column's values from 0, for the legend. */
  names?: string[];
  pick?: PlotPick;
}

/** Rows that are only ever appended. Written to `NAME.csv`. */
export interface SeriesOutput {
  name: string;
  label: string;
  columns: Quantity[];
  /** The views offered first; the user can also plot any column against any other. */
  plots: Plot[];
}

/** Rows that describe the latest state and replace the earlier ones. Written to `NAME.csv`. */
export interface TableOutput extends SeriesOutput {
  /** Columns that hold a voxel's indices from 0, so that a row can be shown in the field view. */
  locate?: [string, string, string];
  /** The field in which a row is shown. */
  locateIn?: string;
}

/**
 * - `scalar`: one value; NaN where it does not exist, as in a void.
 * - `vector`: x, y, z.
 * - `tensor`: the symmetric components 11, 22, 33, 23, 13, 12, without Voigt or Mandel factors.
 * - `label`: an integer such as a grain or phase number, drawn in distinct colours; negative for none.
 * - `orientation`: a unit quaternion (see crystal/orientation), drawn in inverse-pole-figure colours with the
 *   symmetry that the dataset's `phase` field and `phases` give.
 * - `colour`: red, green and blue from 0 to 1, drawn as they are.
 */
export type FieldKind = 'scalar' | 'vector' | 'tensor' | 'label' | 'orientation' | 'colour';

export const COMPONENT_COUNT: Record<FieldKind, number> = {
  scalar: 1,
  vector: 3,
  tensor: 6,
  label: 1,
  orientation: 4,
  colour: 3,
};
export const TENSOR_COMPONENTS = ['11', '22', '33', '23', '13', '12'] as const;

export interface FieldOutput extends Quantity {
  kind: FieldKind;
  /** For a colour: what red, green and blue stand for. */
  channels?: string[];
  /** It is unbounded near some points, so the app's colours leave out its extremes at first. */
  singular?: boolean;
}

export function scalarField(quantity: Quantity): FieldOutput {
  return { ...quantity, kind: 'scalar' };
}

/** A text file in another program's format, which describes the latest state. */
export interface FileOutput {
  /** With its extension. */
  name: string;
  label: string;
}

export interface Outputs {
  scalars: Quantity[];
  /** The first series is the run's headline. */
  series: SeriesOutput[];
  tables: TableOutput[];
  /** The first field is the one shown live unless the user picks another. */
  fields: FieldOutput[];
  /** Drawn over the field, in this order. */
  layers?: LayerOutput[];
  files?: FileOutput[];
}

/** Where a column stands in the rows of a series or table; −1 if there is none. */
export function columnIndex(
  { series, tables }: Pick<Outputs, 'series' | 'tables'>,
  output: string,
  name: string,
): number {
  const declared = [...series, ...tables].find((found) => found.name === output);
  return declared?.columns.findIndex((found) => found.name === name) ?? -1;
}

/** Components are interleaved, and x runs fastest. Labels are `Int32Array`, the rest `Float32Array`. */
export type FieldValues = Float32Array | Int32Array;

export type Vector3 = [number, number, number];

/** A regular grid of cells, on which a model's fields live. */
export interface GridDomain {
  kind: 'grid';
  size: Vector3;
  spacing: Vector3;
  /** The lower corner of the first cell; zero by default. */
  origin?: Vector3;
  lengthUnit: string;
  /** For a map over two parameters rather than over space: their names. It is drawn square, with ticks. */
  axes?: [string, string];
  /** Layers are drawn in 3D although the grid is thin, as the one cell of `boxDomain` is. */
  solid?: boolean;
  /** Draw y downwards, as a microscope's map is. */
  yDown?: boolean;
  /** The mean deformation gradient by rows, for drawing the deformed shape. */
  deformation?: number[];
  /** Name and crystal symmetry for each value of the field `phase`. */
  phases?: { name: string; symmetry: string }[];
}

export type Domain = GridDomain;

/** Fields on their domain at one instant. */
export interface Dataset {
  domain: Domain;
  fields: { output: FieldOutput; values: FieldValues }[];
  layers?: Layer[];
}
