/** Sites of the triangular lattice, and of the chain, which is its row n = 0. Lengths are in lattice constants. */

/** Site (m, n) lies at (m + n/2, n√3/2). */
export type Site = readonly [number, number];
export type Dimension = 1 | 2;

/** The squared radii of the triangular lattice's neighbour shells. */
export const SHELLS = [1, 3, 4, 7, 9, 12, 13, 16, 19, 21];

export function positionOf([m, n]: Site): [number, number] {
  return [m + n / 2, (n * Math.sqrt(3)) / 2];
}

export function squaredLength([m, n]: Site): number {
  return m * m + m * n + n * n;
}

export function shifted([m, n]: Site, [dm, dn]: Site): Site {
  return [m + dm, n + dn];
}

export function offsetBetween(from: Site, to: Site): Site {
  return [to[0] - from[0], to[1] - from[1]];
}

export function isWithin(site: Site, radius: number): boolean {
  return squaredLength(site) <= radius * radius + 1e-9;
}

/** The sites up to `radius` from the origin, row by row. */
export function disc(dimension: Dimension, radius: number): Site[] {
  const span = Math.ceil(1.16 * radius);
  const rows = dimension === 1 ? 0 : span;
  const sites: Site[] = [];
  for (let n = 0 - rows; n <= rows; n++)
    for (let m = -span; m <= span; m++) if (isWithin([m, n], radius)) sites.push([m, n]);
  return sites;
}

/** The offsets to a site's neighbours within `range`. */
export function neighbourOffsets(dimension: Dimension, range: number): Site[] {
  return disc(dimension, range).filter((offset) => squaredLength(offset) > 0);
}

/** Numbers sites in the order in which they are added. */
export class SiteSet {
  readonly sites: Site[] = [];
  private readonly places = new Map<number, number>();

  constructor(sites: Iterable<Site> = []) {
    for (const site of sites) this.add(site);
  }

  add(site: Site): void {
    if (!this.has(site)) this.places.set(keyOf(site), this.sites.push(site) - 1);
  }

  /** −1 for a site that is not in the set. */
  indexOf(site: Site): number {
    return this.places.get(keyOf(site)) ?? -1;
  }

  has(site: Site): boolean {
    return this.places.has(keyOf(site));
  }
}

function keyOf([m, n]: Site): number {
  return 16384 * n + m;
}

/** The sites that lie one of `offsets` away from `sites`, and are not `inside`. */
export function layerAround(sites: Site[], offsets: Site[], inside: (site: Site) => boolean): Site[] {
  const layer = new SiteSet();
  for (const site of sites)
    for (const offset of offsets) {
      const next = shifted(site, offset);
      if (!inside(next)) layer.add(next);
    }
  return layer.sites;
}
