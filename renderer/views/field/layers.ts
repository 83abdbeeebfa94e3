/** The user's choices for each layer, and what its legend and the probe say. */
import type { Layer, LayerOutput } from '../../../engine/declaration/layers';
import type { Domain } from '../../../engine/declaration/outputs';
import { cssColour, labelColour } from '../../../engine/display/colour-maps';
import { drawLayer, type DrawnLayer, type LayerStyle } from '../../../engine/display/layer-colours';
import { pickCell, type Projection } from '../../../engine/display/layer-paths';
import { measuresOf } from '../../../engine/display/measures';
import { withUnit } from '../../../engine/display/titles';
import { formatNumber } from '../../../engine/format';
import type { Typed } from '../../components/NumberInput';
import type { LegendContent } from './painter';

export interface LayerChoices extends Omit<LayerStyle, 'low' | 'high' | 'magnification'> {
  shown: boolean;
  low?: Typed;
  high?: Typed;
  magnification?: Typed;
}

/** What the user has changed, by layer. */
export type LayerChanges = Record<string, Partial<LayerChoices> | undefined>;

export interface ShownLayer extends DrawnLayer {
  legend?: LegendContent;
  magnification: number;
}

/** Over a field, a layer takes another colour map than the field's. */
export function choicesOf(output: LayerOutput, changes: LayerChanges, overField: boolean): LayerChoices {
  return {
    shown: !output.hidden,
    field: output.colourBy,
    map: overField ? 'inferno' : 'viridis',
    ...changes[output.name],
  };
}

function legendOf(
  { layer, field, range, values }: DrawnLayer,
  domain: Domain,
  { measure, map = 'viridis' }: LayerChoices,
): LegendContent | undefined {
  if (!field) return undefined;
  const { label } = layer.output;
  if (field.kind === 'orientation')
    return {
      kind: 'key',
      title: 'IPF along z',
      symmetries: [...new Set(domain.phases?.map(({ symmetry }) => symmetry))],
    };
  if (!range) {
    const names =
      field.names ?? (field.name === 'phase' ? domain.phases?.map(({ name }) => name) : undefined);
    if (!names) return undefined;
    const present = [...names.keys()].filter((index) => values?.includes(index));
    return {
      kind: 'labels',
      title: label,
      names: present.map((index) => names[index]),
      colours: present.map((index) => cssColour(labelColour(index))),
    };
  }
  const measures = measuresOf(field);
  const part =
    measures.length > 1 ? `: ${(measures.find(({ name }) => name === measure) ?? measures[0]).label}` : '';
  return {
    kind: 'bar',
    title: withUnit({ ...field, label: field.label + part }),
    subject: label,
    map,
    range,
  };
}

export function shownLayers(
  layers: Layer[],
  domain: Domain,
  changes: LayerChanges,
  overField: boolean,
): ShownLayer[] {
  return layers.flatMap((layer, place) => {
    const choices = choicesOf(layer.output, changes, overField);
    if (!choices.shown) return [];
    const [low, high, magnification = 0] = [choices.low, choices.high, choices.magnification].map((typed) =>
      typeof typed === 'number' ? typed : undefined,
    );
    const drawn = drawLayer(layer, place, domain, { ...choices, low, high, magnification });
    return { ...drawn, magnification, legend: legendOf(drawn, domain, choices) };
  });
}

/** A legend for each layer that a field colours, and one for all those of a single colour. Only what is drawn is named. */
export function layerLegends(layers: ShownLayer[]): LegendContent[] {
  const plain = layers.filter(({ field, layer }) => !field && layer.points.length > 0);
  const names = plain.map(({ layer }) => layer.output.label);
  const colours = plain.map((layer) => cssColour(layer.plain));
  return [...layers.flatMap(({ legend }) => legend ?? []), { kind: 'labels', title: '', names, colours }];
}

/** What the topmost layer under a pixel holds there. */
export function probeLayers(
  layers: ShownLayer[],
  view: Projection,
  x: number,
  y: number,
): string | undefined {
  for (const drawn of [...layers].reverse()) {
    const cell = pickCell(drawn, view, x, y);
    if (cell === undefined) continue;
    const { layer, field, values, range } = drawn;
    const name = `${layer.output.label}, ${layer.output.shape} ${cell}`;
    if (!field || !values || field.kind === 'orientation') return name;
    const value = range
      ? `${formatNumber(values[cell])} ${field.unit}`
      : (field.names?.[values[cell]] ?? values[cell]);
    return `${name}: ${field.label} ${value}`;
  }
  return undefined;
}
