/** A layer made ready to draw: displaced, coloured, and with a solid mesh reduced to its surface. */
import { cellCount, CORNER_COUNT, type Layer, type LayerField } from '../declaration/layers';
import { COMPONENT_COUNT, type Domain, type FieldValues } from '../declaration/outputs';
import type { Colour, ColourMapName } from './colour-maps';
import { colourField } from './field-colours';
import { measureField } from './measures';
import { surfaceOf, type Pieces } from './surface';
import { finiteRange, type Range } from './ticks';

export interface LayerStyle {
  /** The field that gives the colours. */
  field?: string;
  measure?: string;
  map?: ColourMapName;
  /** The ends of the colour bar, where they do not follow the data. */
  low?: number;
  high?: number;
  /** The factor on the layer's displacement. */
  magnification?: number;
  edges?: boolean;
}

export interface DrawnLayer extends Pieces {
  layer: Layer;
  points: Layer['points'];
  edges: boolean;
  /** For cells without a value, and for all if no field gives the colours. */
  plain: Colour;
  field?: LayerField;
  /** The field's label or measure in each cell. */
  values?: FieldValues;
  range?: Range;
  /** Red, green, blue and opacity for each cell; and for each point, if the field lies on the points. */
  colours?: Uint8ClampedArray;
  pointColours?: Uint8ClampedArray;
}

/** None of them is in viridis, and all show on a light and on a dark ground. */
const PLAIN: Colour[] = [
  [230, 51, 42],
  [255, 150, 20],
  [214, 79, 209],
  [40, 143, 255],
  [138, 143, 153],
];
const PLAIN_MESH: Colour = [176, 184, 196];

/** A field on the points as one on the cells: the mean of the corners, or for what has no mean the first corner's. */
function onCells(values: FieldValues, { kind }: LayerField, cells: Int32Array, corners: number): FieldValues {
  const count = cells.length / corners;
  if (kind === 'label') return new Int32Array(count).map((_, cell) => values[cells[corners * cell]]);
  const size = COMPONENT_COUNT[kind];
  const used = kind === 'orientation' ? 1 : corners;
  const means = new Float32Array(count * size);
  for (let cell = 0; cell < count; cell++)
    for (let corner = 0; corner < used; corner++)
      for (let c = 0; c < size; c++)
        means[size * cell + c] += values[size * cells[corners * cell + corner] + c] / used;
  return means;
}

function colouring(layer: Layer, cells: Int32Array, domain: Domain, style: LayerStyle): Partial<DrawnLayer> {
  const { output, fields = {} } = layer;
  const field = output.fields.find(({ name }) => name === style.field);
  if (!field) return {};
  const numeric = field.kind !== 'label' && field.kind !== 'orientation';
  const drawn: LayerField = numeric ? { ...field, kind: 'scalar' } : field;
  const own = measureField(field, fields[field.name], style.measure);
  const perCell = (of: LayerField, values: FieldValues): FieldValues =>
    of.on === 'points' ? onCells(values, of, cells, CORNER_COUNT[output.shape]) : values;
  const [least, greatest] = finiteRange(own);
  const { low, high, map } = style;
  const range: Range = [low ?? Math.min(least, high ?? least), high ?? Math.max(greatest, low ?? greatest)];
  const phases = output.fields
    .filter(({ name }) => name === 'phase')
    .map((phase) => ({ output: phase, values: perCell(phase, fields.phase) }));
  const paint = (values: FieldValues): Uint8ClampedArray =>
    colourField({ domain, fields: [{ output: drawn, values }, ...phases] }, field.name, { map, range })
      .pixels;
  const values = perCell(drawn, own);
  return {
    field,
    values,
    colours: paint(values),
    ...(numeric && { range, pointColours: field.on === 'points' ? paint(own) : undefined }),
  };
}

/** `place` is the layer's place among the outputs, which gives it its plain colour. */
export function drawLayer(layer: Layer, place: number, domain: Domain, style: LayerStyle): DrawnLayer {
  const { output, fields = {} } = layer;
  const { shape, wireframe } = output;
  const cells = layer.cells ?? new Int32Array(layer.points.length / 3).map((_, point) => point);
  const shift = fields[output.displacement ?? ''];
  const { magnification = 0 } = style;
  const moved = magnification !== 0 && shift?.length === layer.points.length;
  return {
    layer,
    points: moved ? layer.points.map((value, at) => value + magnification * shift[at]) : layer.points,
    ...surfaceOf(shape, cells),
    // The edges of a fine mesh would hide its colours.
    edges: wireframe || (style.edges ?? cellCount(layer) <= 20_000),
    plain:
      output.colour ?? (CORNER_COUNT[shape] > 2 && !wireframe ? PLAIN_MESH : PLAIN[place % PLAIN.length]),
    ...colouring(layer, cells, domain, style),
  };
}

/** The colour of a piece as 0xRRGGBB. */
export function colourOf({ colours, owners, plain, field }: DrawnLayer, piece: number): number {
  const at = 4 * (owners?.[piece] ?? piece);
  if (colours?.[at + 3]) return (colours[at] << 16) | (colours[at + 1] << 8) | colours[at + 2];
  const [red, green, blue] = field ? PLAIN_MESH : plain;
  return (red << 16) | (green << 8) | blue;
}

/** The vectors that turn a layer's glyphs, and the length of the longest. */
export function directionsOf({
  output,
  fields,
}: Layer): { vectors: FieldValues; longest: number } | undefined {
  const field = output.fields.find(({ name }) => name === output.direction);
  const vectors = field && fields?.[field.name];
  return vectors && { vectors, longest: finiteRange(measureField(field, vectors))[1] || 1 };
}
