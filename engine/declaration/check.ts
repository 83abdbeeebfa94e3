/** Acceptance checks: a known answer beside what the real solver gives. */
import { formatNumber } from '../format';

/** One number of a check. */
export interface Comparison {
  label: string;
  expected: number;
  measured: number;
  /** How far `measured` may be from `expected`. It is 0 for a bound. */
  tolerance: number;
  rule: 'relative' | 'absolute' | 'at most' | 'at least';
}

export interface Check {
  /** `MODEL.N`, or `CORE.N` for what a family shares. */
  id: string;
  title: string;
  /** `full` checks are slow or timed, and run only under `verify --full`. */
  tier: 'quick' | 'full';
  run(): Promise<Comparison[]>;
}

export function relative(label: string, expected: number, measured: number, tolerance: number): Comparison {
  return { label, expected, measured, tolerance, rule: 'relative' };
}

export function absolute(label: string, expected: number, measured: number, tolerance: number): Comparison {
  return { label, expected, measured, tolerance, rule: 'absolute' };
}

export function atMost(label: string, limit: number, measured: number): Comparison {
  return { label, expected: limit, measured, tolerance: 0, rule: 'at most' };
}

export function atLeast(label: string, limit: number, measured: number): Comparison {
  return { label, expected: limit, measured, tolerance: 0, rule: 'at least' };
}

/** A NaN never passes. */
export function passes({ expected, measured, tolerance, rule }: Comparison): boolean {
  switch (rule) {
    case 'relative':
      return Math.abs(measured - expected) <= tolerance * Math.abs(expected);
    case 'absolute':
      return Math.abs(measured - expected) <= tolerance;
    case 'at most':
      return measured <= expected;
    case 'at least':
      return measured >= expected;
  }
}

export function describeTarget({ expected, tolerance, rule }: Comparison): string {
  const value = formatNumber(expected, 7);
  if (rule === 'relative') return `${value} ± ${formatNumber(100 * tolerance)}%`;
  return rule === 'absolute' ? `${value} ± ${formatNumber(tolerance)}` : `${rule} ${value}`;
}

/** For checks whose runs are shared. */
export function once<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}
