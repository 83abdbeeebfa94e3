/** Layers: points, lines and meshes whose number changes from frame to frame. They lie in the grid's coordinates. */
import type { FieldOutput, FieldValues, GridDomain, Vector3 } from './outputs';

/** Corners are in VTK's order. */
export const CORNER_COUNT = { point: 1, line: 2, triangle: 3, quad: 4, tetrahedron: 4, hexahedron: 8 };
export type CellShape = keyof typeof CORNER_COUNT;

/**
 * - `dot`, `ring`, `square`, `cross`: markers, which keep their size on the screen.
 * - `atom`: a disc or sphere of the layer's `radius`, which grows with the zoom.
 * - `dislocation`: ⊥ with its foot along `direction`, the Burgers vector, and its stem 90° anticlockwise from it.
 * - `arrow`: along `direction`, with lengths in proportion.
 *
 * In 3D, `dislocation` is drawn as an arrow, and the markers as dots.
 */
export type Glyph = 'dot' | 'ring' | 'square' | 'cross' | 'atom' | 'dislocation' | 'arrow';

export interface LayerField extends FieldOutput {
  /** By default there is one value for each cell. In a layer of points the two are the same. */
  on?: 'points' | 'cells';
  /** For a label: the names of its values from 0, for the legend. */
  names?: string[];
}

export interface LayerOutput {
  /** Part of file names: letters, digits and underscores. It differs from the names of the grid's fields. */
  name: string;
  label: string;
  shape: CellShape;
  fields: LayerField[];
  /** The field that colours it at first. Without one it has a single colour. */
  colourBy?: string;
  /** Red, green and blue from 0 to 255, for that single colour. By default it follows from the layer's place. */
  colour?: [number, number, number];
  /** Off until the user switches it on. */
  hidden?: boolean;
  /** For points; `dot` by default. */
  glyph?: Glyph;
  /** A factor on the size of markers in a plane. They also shrink where they crowd, and regain it under zoom. */
  markSize?: number;
  /** The vector field that turns the glyph. */
  direction?: string;
  /** Of atoms, in the domain's unit. */
  radius?: number;
  /** A vector field on the points, by which the user can displace the layer. */
  displacement?: string;
  /** For a mesh that must not hide what lies under or inside it: only its edges are drawn. */
  wireframe?: boolean;
}

export interface LayerData {
  /** x, y and z of each point, also in a plane. */
  points: Float32Array | Float64Array;
  /** The points of each cell, counted from 0. Without it, consecutive points make up the cells. */
  cells?: Int32Array;
  /** Every declared field, by name. */
  fields?: Record<string, FieldValues>;
}

export interface Layer extends LayerData {
  output: LayerOutput;
}

export function cellCount({ output, points, cells }: Layer): number {
  return (cells?.length ?? points.length / 3) / CORNER_COUNT[output.shape];
}

/** How many values, of one or more components, a field of the layer has. */
export function valueCount(layer: Layer, { on }: LayerField): number {
  return on === 'points' ? layer.points.length / 3 : cellCount(layer);
}

/** The domain of a model that has layers and no grid: a rectangle between two corners, or in 3D a box. */
export function boxDomain(low: number[], high: number[], lengthUnit: string): GridDomain {
  const [width, height, depth = Math.min(width, height)] = high.map((end, axis) => end - low[axis]);
  const origin: Vector3 = [low[0], low[1], low[2] ?? -depth / 2];
  const box = { size: [1, 1, 1] as Vector3, spacing: [width, height, depth] as Vector3, origin };
  return { kind: 'grid', ...box, lengthUnit, ...(high.length === 3 && { solid: true }) };
}
