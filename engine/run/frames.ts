/** How the fields of each kind of domain are stored. A new kind of domain adds its file format here. */
import path from 'node:path';
import {
  COMPONENT_COUNT,
  type Domain,
  type FieldKind,
  type FieldOutput,
  type FieldValues,
} from '../declaration/outputs';
import { InputError } from '../errors';
import { readBackArray, writeVti } from '../formats/vtk-writer';
import type { Frame } from './events';

export const FRAME_FOLDER = 'fields';
export const FRAME_NAME = /^frame-(\d+)\.vti(\.partial)?$/;

const COMPONENT_NAMES: Partial<Record<FieldKind, string[]>> = {
  vector: ['x', 'y', 'z'],
  tensor: ['11', '22', '33', '12', '23', '13'],
  orientation: ['w', 'x', 'y', 'z'],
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

interface Storage {
  extension: string;
  write(file: string, fields: FieldOutput[], fetch: (name: string) => FieldValues): void;
  read(file: string, field: FieldOutput): FieldValues | undefined;
}

function storageOf(domain: Domain): Storage {
  switch (domain.kind) {
    case 'grid':
      return {
        extension: 'vti',
        write(file, fields, fetch) {
          const arrays = fields.map(({ name, unit, kind }) => ({
            name,
            unit,
            type: kind === 'label' ? ('Int32' as const) : ('Float32' as const),
            components: COMPONENT_COUNT[kind],
            componentNames: COMPONENT_NAMES[kind],
            values: () => (kind === 'tensor' ? turnShears(fetch(name), 'vtk') : fetch(name)),
          }));
          writeVti(file, domain, arrays);
        },
        read(file, { name, kind }) {
          const length = domain.size.reduce((product, count) => product * count, COMPONENT_COUNT[kind]);
          const values = kind === 'label' ? new Int32Array(length) : new Float32Array(length);
          if (!readBackArray(file, name, values)) return undefined;
          return kind === 'tensor' ? turnShears(values, 'slipline') : values;
        },
      };
  }
}

/** Relative to the run's folder. */
export function frameFile({ index, domain }: Frame): string {
  return `${FRAME_FOLDER}/frame-${String(index).padStart(4, '0')}.${storageOf(domain).extension}`;
}

export function writeFrame(
  folder: string,
  frame: Frame,
  fields: FieldOutput[],
  fetch: (name: string) => FieldValues,
): void {
  storageOf(frame.domain).write(path.join(folder, frameFile(frame)), fields, fetch);
}

export function readFrameField(folder: string, frame: Frame, field: FieldOutput): FieldValues {
  const file = path.join(folder, frameFile(frame));
  const values = storageOf(frame.domain).read(file, field);
  if (!values) throw new InputError(`${file} is damaged: the field ${field.name} is missing or cut short`);
  return values;
}
