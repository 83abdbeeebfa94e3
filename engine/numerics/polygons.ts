/** Regions of a plane, bounded by polygons. Outer contours run anticlockwise, and holes clockwise. */
import { Clipper, EndType, FillRule, JoinType, type Paths64 } from 'clipper2-ts';

export type Point2 = [number, number];
export type Region = Point2[][];

export function signedArea(contour: Point2[]): number {
  return contour.reduce((sum, [x, y], at) => {
    const [nextX, nextY] = contour[(at + 1) % contour.length];
    return sum + ((x + nextX) * (nextY - y)) / 2;
  }, 0);
}

export function areaOf(region: Region): number {
  return region.reduce((sum, contour) => sum + signedArea(contour), 0);
}

/** By the even–odd rule. */
export function contains(region: Region, [x, y]: Point2): boolean {
  let inside = false;
  for (const contour of region)
    for (let at = 0, before = contour.length - 1; at < contour.length; before = at++) {
      const a = contour[before];
      const b = contour[at];
      if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1])) inside = !inside;
    }
  return inside;
}

/** Corners at which a mitre would be longer than this many offsets are cut off: those below 29°. */
const MITRE_LIMIT = 4;

/**
 * Booleans on a grid of the given spacing, to which all results are rounded. A point belongs to a region where the
 * contours wind round it a positive number of times, so contours may cross.
 */
export class PolygonBooleans {
  constructor(readonly resolution: number) {}

  union(a: Region, b: Region = []): Region {
    return this.fromGrid(Clipper.union(this.toGrid(a), this.toGrid(b), FillRule.Positive));
  }

  intersection(a: Region, b: Region): Region {
    return this.fromGrid(Clipper.intersect(this.toGrid(a), this.toGrid(b), FillRule.Positive));
  }

  difference(a: Region, b: Region): Region {
    return this.fromGrid(Clipper.difference(this.toGrid(a), this.toGrid(b), FillRule.Positive));
  }

  /** Grown by `distance`, or shrunk if that is negative, with mitred corners. */
  offset(region: Region, distance: number): Region {
    const steps = distance / this.resolution;
    return this.fromGrid(
      Clipper.inflatePaths(this.toGrid(region), steps, JoinType.Miter, EndType.Polygon, MITRE_LIMIT),
    );
  }

  private toGrid(region: Region): Paths64 {
    const snap = (value: number): number => Math.round(value / this.resolution);
    return region.map((contour) => contour.map(([x, y]) => ({ x: snap(x), y: snap(y) })));
  }

  private fromGrid(paths: Paths64): Region {
    return paths.map((path) => path.map(({ x, y }): Point2 => [x * this.resolution, y * this.resolution]));
  }
}

/** A polygon that crosses itself covers another area than its signed one. */
export function isSimple(corners: Point2[]): boolean {
  const extent = Math.max(...corners.flat().map(Math.abs));
  const area = Math.abs(signedArea(corners));
  if (!(area > 1e-9 * extent ** 2)) return false;
  const covered = new PolygonBooleans(1e-7 * extent).union([
    signedArea(corners) > 0 ? corners : [...corners].reverse(),
  ]);
  return Math.abs(areaOf(covered) - area) < 1e-5 * extent ** 2;
}
