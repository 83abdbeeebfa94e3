/** Small things that the family's declarations, plans and studies share. */
import type { Domain, FieldOutput, Quantity } from '../../declaration/outputs';
import { InputError, type Issue } from '../../errors';
import { TABLE_EXTENSIONS } from '../../formats/number-table';

export const PICTURE_EXTENSIONS = ['png', 'tif', 'tiff'];
export const MAP_EXTENSIONS = [...TABLE_EXTENSIONS, ...PICTURE_EXTENSIONS];

export function named(name: string, label: string, unit = ''): Quantity {
  return { name, label, unit };
}

export function scalarField(quantity: Quantity): FieldOutput {
  return { ...quantity, kind: 'scalar' };
}

export function refuse(path: Issue['path'], message: string): never {
  throw new InputError([{ path, message }]);
}

/** Rounds a limit towards zero, so that the number shown is itself allowed. */
export function within(limit: number, digits = 3): number {
  if (limit === 0) return 0;
  const unit = 10 ** (Math.floor(Math.log10(Math.abs(limit))) + 1 - digits);
  return Number((Math.trunc((limit / unit) * (1 - 1e-12)) * unit).toPrecision(digits));
}

/** The order p of error ∝ hᵖ, from two resolutions a factor 2 apart. It is 0 if an error vanishes. */
export function observedOrder(coarse: number, fine: number): number {
  return coarse > 0 && fine > 0 ? Math.log2(coarse / fine) : 0;
}

/** Samples on a line or in a plane, `spacing` apart, the first of them at `first`. */
export function gridDomain(size: number[], first: number[], spacing: number[], lengthUnit: string): Domain {
  void first;
  const [dx, dy = dx] = spacing;
  return { kind: 'grid', size: [size[0], size[1] ?? 1, 1], spacing: [dx, dy, dx], lengthUnit };
}

/** For checks whose runs are shared. */
export function once<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}

/** The CPU time of some work in seconds, with its result. */
export async function timed<T>(work: () => Promise<T>): Promise<{ result: T; seconds: number }> {
  const start = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(start);
  return { result, seconds: (user + system) / 1e6 };
}
