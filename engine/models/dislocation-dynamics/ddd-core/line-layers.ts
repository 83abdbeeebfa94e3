/** Dislocation lines for the 3D view. A run stores each frame's layers as VTK files. */
import type { LayerData, LayerField, LayerOutput } from '../../../declaration/layers';
import type { GridDomain, Vector3 } from '../../../declaration/outputs';
import { positionOf } from '../../../fem/mesh';
import { dot, normalise } from '../../../numerics/vector3';
import { segmentCount, segmentVector, type Box, type Network } from './network';
import { piecesOf } from './pieces';

/** The legend tells this many Burgers vectors apart, and calls the rest "other". */
const MAX_FAMILIES = 14;

/** Burgers vectors that are parallel share a colour, whatever their length and sign. */
export interface BurgersFamilies {
  directions: Vector3[];
  names: string[];
}

const findFamily = (directions: Vector3[], unit: Vector3): number =>
  directions.findIndex((direction) => Math.abs(dot(direction, unit)) > 1 - 1e-6);

/** Miller indices where small ones fit, as in [1 -1 0]. */
function directionName(unit: Vector3): string {
  const sign = Math.sign(unit.find((part) => Math.abs(part) > 1e-4) ?? 1);
  const largest = Math.max(...unit.map(Math.abs));
  for (let top = 1; top <= 6; top++) {
    const indices = unit.map((part) => (sign * top * part) / largest);
    if (indices.every((index) => Math.abs(index - Math.round(index)) < 1e-3))
      return `[${indices.map((index) => Math.round(index) + 0).join(' ')}]`;
  }
  return `(${unit.map((part) => (sign * part).toFixed(2)).join(' ')})`;
}

/** The commonest directions among Burgers vectors, which are given as three numbers each. */
export function burgersFamilies(burgers: ArrayLike<number>): BurgersFamilies {
  const found: Vector3[] = [];
  const counts: number[] = [];
  for (let at = 0; 3 * at < burgers.length; at++) {
    const unit = normalise(positionOf(burgers, at));
    const family = findFamily(found, unit);
    if (family >= 0) counts[family]++;
    else if (found.length < 20 * MAX_FAMILIES && Number.isFinite(unit[0])) counts[found.push(unit) - 1] = 1;
  }
  const directions = Array.from(found.keys())
    .sort((a, b) => counts[b] - counts[a])
    .slice(0, MAX_FAMILIES)
    .map((family) => found[family]);
  return {
    directions,
    names: [...directions.map(directionName), ...(found.length > MAX_FAMILIES ? ['other'] : [])],
  };
}

export const FORCE_FIELD: LayerField = {
  name: 'force',
  label: 'Force per length',
  unit: 'N/m',
  kind: 'vector',
};

/** Lines in nm, coloured by Burgers vector at first. `more` are the model's own fields, such as `FORCE_FIELD`. */
export function lineLayerOutput(families?: BurgersFamilies, more: LayerField[] = []): LayerOutput {
  return {
    name: 'lines',
    label: 'Dislocations',
    shape: 'line',
    colourBy: 'burgers_family',
    fields: [
      { name: 'burgers_family', label: 'Burgers vector', unit: '', kind: 'label', names: families?.names },
      ...more,
      { name: 'character', label: 'Character (0 screw, 90 edge)', unit: '°', kind: 'scalar' },
      { name: 'burgers', label: 'Burgers vector, components', unit: 'nm', kind: 'vector' },
    ],
  };
}

/** `more` holds the values of the model's own fields for each segment: `Int32Array` for a label. */
export function lineLayer(
  network: Network,
  { directions }: BurgersFamilies,
  more: Record<string, Float64Array | Float32Array | Int32Array> = {},
): LayerData {
  const count = segmentCount(network);
  const [family, character] = [new Int32Array(count), new Float64Array(count)];
  for (let segment = 0; segment < count; segment++) {
    const unit = normalise(positionOf(network.burgers, segment));
    const found = findFamily(directions, unit);
    family[segment] = found < 0 ? directions.length : found;
    const cosine = Math.abs(dot(unit, normalise(segmentVector(network, segment))));
    character[segment] = (180 / Math.PI) * Math.acos(Math.min(cosine, 1));
  }
  const { ends, owners } = piecesOf(network);
  const perSegment = { burgers_family: family, character, burgers: network.burgers, ...more };
  const fields = Object.entries(perSegment).map(([name, values]) => {
    const size = count > 0 ? values.length / count : 0;
    const copy = new (values instanceof Int32Array ? Int32Array : Float32Array)(size * owners.length);
    for (let at = 0; at < copy.length; at++)
      copy[at] = values[size * owners[Math.floor(at / size)] + (at % size)];
    return [name, copy];
  });
  return { points: ends, fields: Object.fromEntries(fields) };
}

/** The outline of the body, as lines that hide nothing. */
export const BODY_LAYER: LayerOutput = {
  name: 'body',
  label: 'Body',
  shape: 'quad',
  wireframe: true,
  colour: [138, 143, 153],
  fields: [],
};

/** The centres of a grid's cells, with x fastest: where a stress field is sampled for the view. */
export function cellCentres({ low, high }: Box, size: Vector3): Float64Array {
  const centres = new Float64Array(3 * size[0] * size[1] * size[2]);
  const strides = [1, size[0], size[0] * size[1]];
  return centres.map((_, at) => {
    const axis = at % 3;
    const cell = Math.floor(at / 3 / strides[axis]) % size[axis];
    return low[axis] + ((cell + 0.5) * (high[axis] - low[axis])) / size[axis];
  });
}

/** The grid of those cells. It is seen in 3D even if it is one cell thick. */
export function gridOf({ low, high }: Box, size: Vector3): GridDomain {
  const spacing = size.map((count, axis) => (high[axis] - low[axis]) / count) as Vector3;
  return { kind: 'grid', size, spacing, origin: low, lengthUnit: 'nm', solid: true };
}
