/** What is read off a wall. */
import { gaussLegendre } from '../../../numerics/legendre';
import { apex, bisect, goldenSection, indexOfLargest } from '../../../numerics/search';
import type { Wall } from './wall';

/** The paper's estimate (§4.1): the apex of the parabola through the highest vertex and its neighbours. */
export function peakOf(wall: Wall): { x: number; y: number } {
  const density = wall.vertexDensity();
  return apex(wall.vertices, density, indexOfLargest(density));
}

/** The extremum of the polynomials themselves, on the two elements at the highest vertex. */
export function extremumOf(wall: Wall): { x: number; y: number } {
  const { vertices } = wall;
  const top = Math.min(Math.max(indexOfLargest(wall.vertexDensity()), 1), vertices.length - 2);
  const depth = (x: number): number => -Math.abs(wall.at(x).density);
  const [left, right] = [top - 1, top].map((e) => goldenSection(depth, vertices[e], vertices[e + 1], 30));
  const x = depth(left) < depth(right) ? left : right;
  return { x, y: wall.at(x).density };
}

/** The Burgers content, and unless opposite walls cancel it, the centroid and where φ is halfway. */
export function contentOf(wall: Wall, wellSpacing: number): Record<string, number> {
  const { vertices } = wall;
  const content = -wall.vertexDistortion()[0];
  if (Math.abs(content) < 1e-3 * wellSpacing) return { burgers_content: content };
  return {
    burgers_content: content,
    centroid: wall.moment() / content,
    midpoint: bisect((x) => wall.at(x).distortion + content / 2, vertices[0], vertices[vertices.length - 1]),
  };
}

/** L² distances of α and φ, integrated on the elements of `fine`, whose mesh must refine the other's. */
export function distances(wall: Wall, fine: Wall): { density: number; distortion: number } {
  const { points, weights } = gaussLegendre(8);
  const { vertices } = fine;
  let [density, distortion] = [0, 0];
  for (let e = 0; e + 1 < vertices.length; e++) {
    const half = (vertices[e + 1] - vertices[e]) / 2;
    points.forEach((xi, q) => {
      const x = vertices[e] + half * (1 + xi);
      const [own, better] = [wall.at(x), fine.at(x)];
      density += half * weights[q] * (own.density - better.density) ** 2;
      distortion += half * weights[q] * (own.distortion - better.distortion) ** 2;
    });
  }
  return { density: Math.sqrt(density), distortion: Math.sqrt(distortion) };
}
