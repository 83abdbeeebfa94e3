/** How a frame is stored: the grid's fields in one `.vti` file, and each layer in a `.vtu` file. */
import path from 'node:path';
import type { Layer, LayerField, LayerOutput } from '../declaration/layers';
import {
  COMPONENT_COUNT,
  type FieldKind,
  type FieldOutput,
  type FieldValues,
  type Outputs,
} from '../declaration/outputs';
import type { Solver } from '../declaration/solver';
import { InputError } from '../errors';
import { readBackArray, writeVti, writeVtu, type CellArray } from '../formats/vtk-writer';
import type { Frame } from './events';
import { fetchLayer, layerFault } from './layers';

export const FRAME_FOLDER = 'fields';
export const FRAME_NAME = /^frame-(\d+)(\.vti|-[\w-]+\.vtu)(\.partial)?$/;

const COMPONENT_NAMES: Partial<Record<FieldKind, string[]>> = {
  vector: ['x', 'y', 'z'],
  tensor: ['11', '22', '33', '12', '23', '13'],
  orientation: ['w', 'x', 'y', 'z'],
  colour: ['red', 'green', 'blue'],
};

/** Turns the shear components in place: VTK orders them 12, 23, 13, and Slipline 23, 13, 12. */
function turnShears(values: FieldValues, to: 'vtk' | 'slipline'): FieldValues {
  const [second, third] = to === 'vtk' ? [1, 2] : [2, 1];
  for (let at = 3; at < values.length; at += 6) {
    const first = values[at];
    values[at] = values[at + third];
    values[at + third] = values[at + second];
    values[at + second] = first;
  }
  return values;
}

function arrayOf({ name, unit, kind }: FieldOutput, fetch: () => FieldValues): CellArray {
  return {
    name,
    unit,
    type: kind === 'label' ? 'Int32' : 'Float32',
    components: COMPONENT_COUNT[kind],
    componentNames: COMPONENT_NAMES[kind],
    values: () => (kind === 'tensor' ? turnShears(fetch(), 'vtk') : fetch()),
  };
}

/** How the names of a frame's files start, relative to the run's folder. */
export function frameStem(index: number): string {
  return `${FRAME_FOLDER}/frame-${String(index).padStart(4, '0')}`;
}

/** The file of a frame's grid, or of one of its layers, relative to the run's folder. */
export function frameFile({ index }: Frame, layer?: LayerOutput): string {
  return frameStem(index) + (layer ? `-${layer.name}.vtu` : '.vti');
}

/** What each frame of a run consists of: the grid, as `undefined`, if it has fields, and the layers. */
export function frameParts({ fields, layers = [] }: Outputs): (LayerOutput | undefined)[] {
  return fields.length > 0 ? [undefined, ...layers] : layers;
}

function writeLayer(file: string, { output, points, cells, fields = {} }: Layer): void {
  // A layer of points has its fields on them, where ParaView's glyphs look for them.
  const onPoints = ({ on }: LayerField): boolean => on === 'points' || (output.shape === 'point' && !cells);
  const arrays = (wanted: boolean): CellArray[] =>
    output.fields
      .filter((field) => onPoints(field) === wanted)
      .map((field) => arrayOf(field, () => fields[field.name].slice()));
  const corners = cells ?? new Int32Array(points.length / 3).map((_, point) => point);
  writeVtu(file, { shape: output.shape, points, cells: corners }, arrays(true), arrays(false));
}

export function writeFrame(folder: string, frame: Frame, outputs: Outputs, solver: Solver): void {
  for (const layer of frameParts(outputs)) {
    const file = path.join(folder, frameFile(frame, layer));
    if (layer) writeLayer(file, fetchLayer(solver, layer));
    else
      writeVti(
        file,
        frame.domain,
        outputs.fields.map((field) => arrayOf(field, () => solver.field(field.name, true))),
      );
  }
}

function damaged(file: string, what: string): never {
  throw new InputError(`${file} is damaged: ${what} is missing or cut short`);
}

function readValues(
  file: string,
  { name, kind }: FieldOutput,
  part?: { index: number; of: number },
): FieldValues {
  const values = readBackArray(file, 'CellData', name, part) ?? readBackArray(file, 'PointData', name);
  if (!values || values instanceof Float64Array) damaged(file, `the field ${name}`);
  return kind === 'tensor' ? turnShears(values, 'slipline') : values;
}

/** With `z`, only that layer of cells. */
export function readFrameField(folder: string, frame: Frame, field: FieldOutput, z?: number): FieldValues {
  const file = path.join(folder, frameFile(frame));
  const [nx, ny, nz] = frame.domain.size;
  const values = readValues(file, field, z === undefined ? undefined : { index: z, of: nz });
  const length = COMPONENT_COUNT[field.kind] * nx * ny * (z === undefined ? nz : 1);
  return values.length === length ? values : damaged(file, `the field ${field.name}`);
}

export function readFrameLayer(folder: string, frame: Frame, output: LayerOutput): Layer {
  const file = path.join(folder, frameFile(frame, output));
  const points = readBackArray(file, 'Points', 'Points');
  const cells = readBackArray(file, 'Cells', 'connectivity');
  if (!points || points instanceof Int32Array || !(cells instanceof Int32Array)) damaged(file, 'the mesh');
  const fields = Object.fromEntries(output.fields.map((field) => [field.name, readValues(file, field)]));
  const layer = { output, points, cells, fields };
  const fault = layerFault(layer);
  if (fault) throw new InputError(`${file} is damaged: ${fault}`);
  return layer;
}
