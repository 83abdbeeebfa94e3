/** ∫ exp(2πi η·x) dA over a loop that is parallel to the layers. */
import { besselJ1 } from '../../../../numerics/bessel';
import { gaussLegendre } from '../../../../numerics/legendre';
import { signedArea, type Point2 } from '../../../../numerics/polygons';
import { toSpace, type Loop } from '../loops';

export type PolygonRule = 'edges' | 'cubature';
/** For a wavenumber along x, a function of the one along y that gives the real and the imaginary part. */
export type Transform = (kx: number) => (ky: number) => Point2;

const sinc = (x: number): number => (Math.abs(x) < 1e-8 ? 1 : Math.sin(x) / x);

/** Exact, by the divergence theorem. Not for η = 0. */
function edgeSum(corners: Point2[]): Transform {
  return (kx) => (ky) => {
    let [real, imaginary] = [0, 0];
    for (let at = 0; at < corners.length; at++) {
      const from = corners[at];
      const to = corners[(at + 1) % corners.length];
      const dx = to[0] - from[0];
      const dy = to[1] - from[1];
      const flux = ((kx * dy - ky * dx) * sinc((kx * dx + ky * dy) / 2)) / (kx * kx + ky * ky);
      const phase = kx * (from[0] + dx / 2) + ky * (from[1] + dy / 2);
      real += flux * Math.sin(phase);
      imaginary -= flux * Math.cos(phase);
    }
    return [real, imaginary];
  };
}

/** (36–39): ∮ G dy by Gauss's rule, where G is the primitive along x. Each panel spans two of the shortest waves. */
function greenGauss(corners: Point2[], largestWavenumber: number): Transform {
  const rule = gaussLegendre(12);
  const nodes = corners.flatMap(([x, y], at) => {
    const [dx, dy] = corners[(at + 1) % corners.length].map((end, axis) => end - corners[at][axis]);
    const panels = dy === 0 ? 0 : Math.ceil((largestWavenumber * Math.hypot(dx, dy)) / (4 * Math.PI));
    return Array.from({ length: panels }, (_, panel) =>
      rule.points.map((point, index) => {
        const t = (panel + (1 + point) / 2) / panels;
        return { x: x + t * dx, y: y + t * dy, weight: (rule.weights[index] * dy) / (2 * panels) };
      }),
    ).flat();
  });
  return (kx) => {
    const primitives = nodes.map(({ x, weight }) => weight * x * sinc((kx * x) / 2));
    return (ky) => {
      let [real, imaginary] = [0, 0];
      for (let at = 0; at < nodes.length; at++) {
        const phase = (kx * nodes[at].x) / 2 + ky * nodes[at].y;
        real += primitives[at] * Math.cos(phase);
        imaginary += primitives[at] * Math.sin(phase);
      }
      return [real, imaginary];
    };
  };
}

export function shapeTransform(loop: Loop, rule: PolygonRule, largestWavenumber: number): Transform {
  const { outline, plane } = loop;
  if (outline.shape === 'polygon') {
    const corners = outline.corners.map((corner) => toSpace(plane, corner).slice(0, 2) as Point2);
    if (signedArea(corners) < 0) corners.reverse();
    return rule === 'edges' ? edgeSum(corners) : greenGauss(corners, largestWavenumber);
  }
  const [a, b] = outline.size;
  const { origin, first, second } = plane;
  return (kx) => (ky) => {
    const u = a * (kx * first[0] + ky * first[1]);
    const v = b * (kx * second[0] + ky * second[1]);
    const radius = Math.sqrt(u * u + v * v);
    const shape =
      outline.shape === 'ellipse' ? (2 * Math.PI * besselJ1(radius)) / radius : sinc(u / 2) * sinc(v / 2);
    const phase = kx * origin[0] + ky * origin[1];
    return [a * b * shape * Math.cos(phase), a * b * shape * Math.sin(phase)];
  };
}
