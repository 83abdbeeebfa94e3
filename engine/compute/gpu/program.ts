/** A GPU program is plain data: passes over named fields that stay on the device. See docs/gpu.md. */
import type { Vector3 } from '../../declaration/outputs';

/** `components` grids of single-precision numbers, one after the other, with x fastest. */
export interface Shape {
  size: Vector3;
  components: number;
}

/** One gpu.js kernel call, which replaces the field `output`. That may also be among its inputs. */
export interface Pass {
  output: string;
  shape: Shape;
  /** The fields that the body reads, by the names that it uses for them. */
  fields: Record<string, string>;
  numbers?: Record<string, number>;
  /**
   * Statements in gpu.js's subset of JavaScript, which return component `c` at the point `x`, `y`, `z` of a grid of
   * `nx`, `ny`, `nz`. They may call `quotient` and `remainder` on whole numbers. Being text, no bundler can alter them.
   */
  body: string;
}

export interface FieldData {
  shape: Shape;
  values: Float32Array;
}

/** One round trip to the device, in this order. */
export interface Job {
  write?: Record<string, FieldData>;
  passes?: Pass[];
  /** How often the passes are repeated. */
  times?: number;
  read?: string[];
}

export interface DeviceInfo {
  api: 'WebGPU' | 'WebGL2';
  name: string;
  /** A rasteriser that runs on the processor. */
  software: boolean;
}

export interface Gpu {
  readonly info: DeviceInfo;
  /** Resolves to the fields that were read, once the device has finished. Rejects with `GpuError`. */
  run(job: Job): Promise<Record<string, Float32Array>>;
  close(): void;
}

/** The device is missing, was lost or cannot do the work. The run goes on without it. */
export class GpuError extends Error {
  override name = 'GpuError';
}

export function describeDevice({ api, name, software }: DeviceInfo): string {
  return `${name} (${api}${software ? ', software rasteriser' : ''})`;
}

/** For a body: a component of a field at the present point. */
export function at(field: string, component: string | number = 'c'): string {
  return `${field}[z + nz * (${component})][y][x]`;
}

export function lengthOf({ size: [nx, ny, nz], components }: Shape): number {
  return nx * ny * nz * components;
}

export function tabulate(
  shape: Shape,
  value: (x: number, y: number, z: number, c: number) => number,
): FieldData {
  const [nx, ny, nz] = shape.size;
  const values = new Float32Array(lengthOf(shape));
  for (let c = 0, index = 0; c < shape.components; c++)
    for (let z = 0; z < nz; z++)
      for (let y = 0; y < ny; y++) for (let x = 0; x < nx; x++) values[index++] = value(x, y, z, c);
  return { shape, values };
}
