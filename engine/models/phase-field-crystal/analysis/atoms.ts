/** Lattice sites, their orientations and the dislocations between them, from a plane density. */
import Delaunator from 'delaunator';
import type { Vector3 } from '../../../declaration/outputs';
import { DEGREE, wrap, type Lattice } from '../lattices';
import { mergeCores, type Dislocation } from './dislocations';

export interface DensityMap {
  values: ArrayLike<number>;
  size: Vector3;
  box: Vector3;
  periodic: boolean;
}

/** What a site looks like in the bulk: ψ there is `mean` + `height`. A negative height makes the sites minima. */
export interface SiteShape {
  lattice: Lattice;
  mean: number;
  height: number;
}

export function siteShape(lattice: Lattice, mean: number, amplitudes: number[]): SiteShape {
  // A shift of the square lattice turns the sign of its first shell, so the last shell decides.
  const height = lattice.shells.reduce(
    (sum, shell, s) => sum + 2 * shell.length * Math.abs(amplitudes[s]),
    0,
  );
  return { lattice, mean, height: height * Math.sign(amplitudes[amplitudes.length - 1]) };
}

/** An extremum counts as a site if it reaches this share of the bulk height. */
const LEAST_HEIGHT = 0.45;

/** The extrema of a 2D or 3D density, each placed between grid points by a parabola along each axis. */
export function findSites(
  { values, size, box }: DensityMap,
  { mean, height }: Omit<SiteShape, 'lattice'>,
): Vector3[] {
  const [nx, ny, nz] = size;
  const level = (i: number, j: number, k: number): number =>
    (values[((i + nx) % nx) + nx * (((j + ny) % ny) + ny * ((k + nz) % nz))] - mean) / height;
  const depth = nz > 1 ? 1 : 0;
  const isPeak = (i: number, j: number, k: number, own: number): boolean => {
    for (let dk = -depth; dk <= depth; dk++)
      for (let dj = -1; dj <= 1; dj++)
        for (let di = -1; di <= 1; di++) {
          const other = level(i + di, j + dj, k + dk);
          if (other > own || (other === own && di + 3 * dj + 9 * dk < 0)) return false;
        }
    return true;
  };
  const sites: Vector3[] = [];
  const offset = (low: number, own: number, high: number): number =>
    (high - low) / (2 * (2 * own - low - high)) || 0;
  const place = (node: number, axis: number): number => wrap((node * box[axis]) / size[axis], box[axis]);
  for (let row = 0; row < ny * nz; row++) {
    const [j, k] = [row % ny, Math.floor(row / ny)];
    let own = level(-1, j, k);
    let right = level(0, j, k);
    for (let i = 0; i < nx; i++) {
      const left = own;
      own = right;
      right = (values[row * nx + (i + 1 < nx ? i + 1 : 0)] - mean) / height;
      if (own < LEAST_HEIGHT || left > own || right > own || !isPeak(i, j, k, own)) continue;
      sites.push([
        place(i + offset(left, own, right), 0),
        place(j + offset(level(i, j - 1, k), own, level(i, j + 1, k)), 1),
        place(k + offset(level(i, j, k - 1), own, level(i, j, k + 1)), 2),
      ]);
    }
  }
  return sites;
}

/** Between two sites. */
interface Edge {
  from: number;
  to: number;
  length: number;
  direction: number;
}

/** The Delaunay mesh of the sites and of their periodic images near the box. */
export class SiteMesh {
  readonly sites: Vector3[];
  /** Each site's anticlockwise lattice rotation in radians, within half the symmetry angle; NaN if it has no bonds. */
  readonly angles: Float64Array;
  private readonly points: { x: number; y: number; site: number }[];
  /** Anticlockwise, and only those small enough to lie in the solid. */
  private readonly triangles: { corners: number[]; edges: Edge[] }[] = [];
  private readonly fold: number;
  /** Of `fold` times each angle. */
  private readonly sines: Float64Array;
  private readonly cosines: Float64Array;
  private cores?: Dislocation[];

  constructor(
    private readonly map: DensityMap,
    private readonly shape: SiteShape,
  ) {
    const { constant, name } = shape.lattice;
    const [width, height] = map.box;
    this.fold = name === 'square' ? 4 : 6;
    this.sites = findSites(map, shape);
    this.points = this.sites.map(([x, y], site) => ({ x, y, site }));
    const margin = map.periodic ? 3 * constant : 0;
    this.sites.forEach(([x0, y0], site) => {
      for (let i = Math.ceil((-margin - x0) / width); x0 + i * width < width + margin; i++)
        for (let j = Math.ceil((-margin - y0) / height); y0 + j * height < height + margin; j++)
          if (i !== 0 || j !== 0) this.points.push({ x: x0 + i * width, y: y0 + j * height, site });
    });
    const { triangles } = Delaunator.from(
      this.points,
      ({ x }) => x,
      ({ y }) => y,
    );
    for (let index = 0; index < triangles.length; index += 3) {
      const corners = [triangles[index], triangles[index + 2], triangles[index + 1]];
      const edges = this.edges(corners);
      if (edges.every(({ length }) => length < 1.87 * constant)) this.triangles.push({ corners, edges });
    }
    this.angles = this.orientations();
    [this.sines, this.cosines] = [Math.sin, Math.cos].map((part) =>
      this.angles.map((angle) => part(this.fold * angle)),
    );
  }

  dislocations(): Dislocation[] {
    return (this.cores ??= this.findCores());
  }

  /** Each edge stands for the nearest lattice vector. Where those of a triangle do not close, it holds a core. */
  private findCores(): Dislocation[] {
    const { points, fold, map } = this;
    const { constant } = this.shape.lattice;
    const parts: Dislocation[] = [];
    for (const { corners, edges } of this.triangles) {
      const x = corners.reduce((sum, corner) => sum + points[corner].x / 3, 0);
      const y = corners.reduce((sum, corner) => sum + points[corner].y / 3, 0);
      // The offset keeps a centre that lies on the edge of the box from being counted twice, or not at all.
      if (x < 1e-7 || y < 1e-7 || x >= map.box[0] + 1e-7 || y >= map.box[1] + 1e-7) continue;
      const frame = this.meanAngle(edges.map(({ from }) => from));
      let [bx, by] = [0, 0];
      for (const { from, to, length, direction } of edges) {
        const own = this.meanAngle([from, to]);
        const turn =
          frame + Math.atan2(Math.sin(fold * (own - frame)), Math.cos(fold * (own - frame))) / fold;
        const [u, v] = this.nearestLatticeVector(length, direction - turn);
        bx -= u * Math.cos(frame) - v * Math.sin(frame);
        by -= u * Math.sin(frame) + v * Math.cos(frame);
      }
      if (Math.hypot(bx, by) > constant / 2) parts.push({ position: [x, y, 0], burgers: [bx, by, 0] });
    }
    return mergeCores(parts, map.box, 1.2 * constant, 0.7 * constant);
  }

  /** The rotation in degrees of the nearest site, on the density's grid; NaN in the liquid. */
  orientationField(): Float32Array {
    const { size, box } = this.map;
    const [nx, ny] = size;
    const [hx, hy] = [box[0] / nx, box[1] / ny];
    const reach = 0.85 * this.shape.lattice.constant;
    const field = new Float32Array(nx * ny).fill(NaN);
    const nearest = new Float32Array(nx * ny).fill(reach * reach);
    for (const { x, y, site } of this.points)
      for (let j = Math.max(0, Math.ceil((y - reach) / hy)); j < ny && j * hy < y + reach; j++)
        for (let i = Math.max(0, Math.ceil((x - reach) / hx)); i < nx && i * hx < x + reach; i++) {
          const squared = (i * hx - x) ** 2 + (j * hy - y) ** 2;
          if (squared >= nearest[i + nx * j]) continue;
          nearest[i + nx * j] = squared;
          field[i + nx * j] = this.angles[site] / DEGREE;
        }
    return field;
  }

  private edges(corners: number[]): Edge[] {
    return corners.map((corner, side) => {
      const a = this.points[corner];
      const b = this.points[corners[(side + 1) % 3]];
      const length = Math.sqrt((b.x - a.x) ** 2 + (b.y - a.y) ** 2);
      return { from: a.site, to: b.site, length, direction: Math.atan2(b.y - a.y, b.x - a.x) };
    });
  }

  /** The phase of the bond order Σ exp(i n φ), summed once more over the neighbours to steady it at cores. */
  private orientations(): Float64Array {
    const { fold, sites } = this;
    const longest = (fold === 4 ? 1.2 : 1.35) * this.shape.lattice.constant;
    const bonds: Edge[] = [];
    for (const { corners, edges } of this.triangles)
      for (let side = 0; side < 3; side++)
        if (corners[side] < sites.length && edges[side].length < longest) bonds.push(edges[side]);
    const own = new Float64Array(2 * sites.length);
    for (const { from, direction } of bonds) {
      own[2 * from] += Math.cos(fold * direction);
      own[2 * from + 1] += Math.sin(fold * direction);
    }
    const order = own.slice();
    for (const { from, to } of bonds) for (const part of [0, 1]) order[2 * from + part] += own[2 * to + part];
    return Float64Array.from(sites, (_, site) =>
      order[2 * site] || order[2 * site + 1] ? Math.atan2(order[2 * site + 1], order[2 * site]) / fold : NaN,
    );
  }

  private meanAngle(sites: number[]): number {
    let [sin, cos] = [0, 0];
    for (const site of sites) {
      sin += this.sines[site];
      cos += this.cosines[site];
    }
    return Math.atan2(sin, cos) / this.fold;
  }

  private nearestLatticeVector(length: number, direction: number): [number, number] {
    const { constant } = this.shape.lattice;
    if (this.fold === 4) {
      const nearest = (part: number): number => constant * Math.round((length * part) / constant);
      return [nearest(Math.cos(direction)), nearest(Math.sin(direction))];
    }
    // Edges across a step in the crystal's surface reach the second neighbours.
    const [reach, offset] = length < 1.5 * constant ? [1, 0] : [Math.sqrt(3), Math.PI / 6];
    const snapped = offset + (Math.PI / 3) * Math.round((direction - offset) / (Math.PI / 3));
    return [reach * constant * Math.cos(snapped), reach * constant * Math.sin(snapped)];
  }
}
