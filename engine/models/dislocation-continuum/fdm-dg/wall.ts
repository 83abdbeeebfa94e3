/** What the discontinuous Galerkin scheme and its finite-difference comparator have in common. */
import type { Parameters } from './schema';

export type Material = Parameters['material'];

export interface WallProblem {
  material: Material;
  /** Increasing, from −L to L. */
  vertices: Float64Array;
  initialDensity(x: number): number;
}

export interface Sample {
  density: number;
  distortion: number;
}

export interface Wall {
  readonly vertices: Float64Array;
  /** All that changes in time. */
  readonly state: Float64Array;
  step(time: number, step: number, strain: (time: number) => number): void;
  /** Call this after `state` has changed, before any of what follows. */
  refresh(): void;
  /** The mean of α on the two sides of each vertex. */
  vertexDensity(): Float64Array;
  vertexDistortion(): Float64Array;
  at(x: number): Sample;
  /** ∫ x α dx */
  moment(): number;
}

/** τ/μ at the elastic strain g − φ: a cubic, continued with period φ̄. */
export function stressOf({ wellSpacing }: Material, elasticStrain: number): number {
  const turns = elasticStrain / wellSpacing;
  const s = turns - Math.floor(turns);
  return 2 * wellSpacing * s * (s - 0.5) * (s - 1);
}

/** The largest |τ|/B, which bounds how fast α is carried along. */
export function greatestSpeed({ wellSpacing, drag }: Material): number {
  return wellSpacing / (6 * Math.sqrt(3) * drag);
}

/** At rest, α = φ̄/(2w) sech²(x/w) with this w. */
export function equilibriumWidth({ coreModulus }: Material): number {
  return 2 * Math.sqrt(coreModulus);
}

/** The middle element of a graded mesh, over the mean one. */
export function centralRatio(grading: number): number {
  const rate = Math.acosh(grading);
  return rate > 0 ? rate / Math.sinh(rate) : 1;
}

export function elementCount(halfLength: number, size: number, grading: number): number {
  return Math.max(4, Math.round((2 * halfLength * centralRatio(grading)) / size));
}

/** Vertices that follow a sinh, so that the elements at the ends are `grading` times those in the middle. */
export function meshOf(halfLength: number, elements: number, grading: number): Float64Array {
  const rate = Math.acosh(grading);
  return Float64Array.from({ length: elements + 1 }, (_, index) => {
    const s = (2 * index - elements) / elements;
    return halfLength * (rate > 0 ? Math.sinh(rate * s) / Math.sinh(rate) : s);
  });
}
