/**
 * The harmonic problem (H), by the lattice Green function and the discrete boundary element method. A solution is kept
 * as the forces whose field it is in the infinite lattice, so it can be evaluated at any site and needs no mesh.
 */
import { LuDecomposition, Matrix } from 'ml-matrix';
import { centralSpring } from '../bonds';
import { latticeGreen, type Forces, type GreenFunction } from '../green-function';
import { neighbourOffsets, offsetBetween, shifted, SiteSet, type Site } from '../lattice';
import type { Crystal } from './crystal';
import { outerLayers } from './regions';

export type LinearMap = (x: Float64Array) => Float64Array;

/** The block L_h^{rows|columns} of the harmonic operator, (23). */
export function harmonicBlock({ dimension, stiffness }: Crystal, rows: Site[], columns: SiteSet): LinearMap {
  const entries: [number, number, number][] = [];
  rows.forEach((site, row) => {
    for (const offset of neighbourOffsets(dimension, 1))
      centralSpring(dimension, offset, stiffness).forEach((value, place) => {
        const [i, j] = [dimension * row + Math.floor(place / dimension), place % dimension];
        const [own, other] = [columns.indexOf(site), columns.indexOf(shifted(site, offset))];
        if (own >= 0) entries.push([i, dimension * own + j, value]);
        if (other >= 0) entries.push([i, dimension * other + j, -value]);
      });
  });
  return (u) => {
    const forces = new Float64Array(dimension * rows.length);
    for (const entry of entries) forces[entry[0]] += entry[2] * u[entry[1]];
    return forces;
  };
}

export function minus(a: Float64Array, b: Float64Array): Float64Array {
  return a.map((value, at) => value - b[at]);
}

export function joined(...parts: Forces[]): Forces {
  return {
    sites: parts.flatMap(({ sites }) => sites),
    values: Float64Array.from(parts.flatMap(({ values }) => [...values])),
  };
}

export function unitVectors(size: number): Float64Array[] {
  return Array.from({ length: size }, (_, one) => new Float64Array(size).fill(1, one, one + 1));
}

/** Solves for many right-hand sides in one sweep over the factors. */
export function solveAll(factors: LuDecomposition, sides: Float64Array[]): Float64Array[] {
  return factors
    .solve(new Matrix(sides).transpose())
    .transpose()
    .to2DArray()
    .map((solution) => Float64Array.from(solution));
}

export class Continuum {
  readonly green: GreenFunction;
  /** o, which is empty for an infinite crystal. */
  readonly boundary: Site[] = [];
  private readonly bounded?: { beyond: Site[]; outwards: LinearMap; factors: LuDecomposition };

  /** Forces and the sites at which displacements are wanted lie within `extent` of the origin. */
  constructor(crystal: Crystal, radius: number, extent: number) {
    const { dimension, stiffness } = crystal;
    this.green = latticeGreen(dimension, stiffness, 2 * (radius < Infinity ? radius + 2 : extent));
    if (radius === Infinity) return;
    const [boundary, beyond] = outerLayers(dimension, radius);
    const matrix = new Matrix(dimension * boundary.length, dimension * boundary.length);
    boundary.forEach((target, i) =>
      boundary.forEach((source, j) =>
        this.green
          .at(offsetBetween(source, target))
          .forEach((value, at) =>
            matrix.set(dimension * i + Math.floor(at / dimension), dimension * j + (at % dimension), value),
          ),
      ),
    );
    this.boundary = boundary;
    // With G(0) = 0, G^{o|o} is indefinite, so it needs pivoting.
    this.bounded = {
      beyond,
      outwards: harmonicBlock(crystal, beyond, new SiteSet(boundary)),
      factors: new LuDecomposition(matrix),
    };
  }

  /** Algorithm 1, DBEM(ū, f), for each of `loads`. Without `prescribed`, ū is 0. */
  solve(loads: Forces[], prescribed?: Float64Array): Forces[] {
    if (!this.bounded) return loads;
    const { green, boundary } = this;
    const { beyond, outwards, factors } = this.bounded;
    // v = ū − u∞, and F v is the field of the forces L_h^{o−|o} v.
    const misfits = loads.map((load) =>
      green.displace(load, boundary).map((u, at) => (prescribed?.[at] ?? 0) - u),
    );
    const layers = misfits.map((v) => ({ sites: beyond, values: outwards(v) }));
    // (48), for −g: G^{o|o} (−g) = (I − F^{o|o}) v.
    const reactions = solveAll(
      factors,
      misfits.map((v, at) => minus(v, green.displace(layers[at], boundary))),
    );
    // (49): u = u∞ + F v − G g.
    return loads.map((load, at) => joined(load, layers[at], { sites: boundary, values: reactions[at] }));
  }
}
