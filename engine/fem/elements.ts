/** Linear solid elements: shape functions and quadrature. Corners are in VTK's order. */
import type { Vector3 } from '../declaration/outputs';
import { cross, dot } from '../numerics/vector3';

export type ElementShape = 'tetrahedron' | 'pyramid' | 'hexahedron';

/** `centroid` is one point. `stiffness` is the usual rule, and `mass` is exact for products of two functions. */
export type Rule = 'centroid' | 'stiffness' | 'mass';

export interface QuadraturePoint {
  /** The weight times the Jacobian, which is negative in an inverted element. */
  volume: number;
  values: number[];
  gradients: Vector3[];
}

const HEX_SIGNS = ['---', '+--', '++-', '-+-', '--+', '+-+', '+++', '-++'].map((signs) =>
  [...signs].map((sign) => (sign === '+' ? 1 : -1)),
);

function tetrahedronAt([r, s, t]: number[], volume: number): QuadraturePoint {
  // prettier-ignore
  const gradients: Vector3[] = [[-1, -1, -1], [1, 0, 0], [0, 1, 0], [0, 0, 1]];
  return { volume, values: [1 - r - s - t, r, s, t], gradients };
}

function hexahedronAt(place: number[], volume: number): QuadraturePoint {
  const factors = HEX_SIGNS.map((signs) => signs.map((sign, axis) => (1 + sign * place[axis]) / 2));
  return {
    volume,
    values: factors.map(([a, b, c]) => a * b * c),
    gradients: factors.map(([a, b, c], corner) => {
      const [r, s, t] = HEX_SIGNS[corner];
      return [(r * b * c) / 2, (a * s * c) / 2, (a * b * t) / 2];
    }),
  };
}

/** A hexahedron whose top is one point. Its functions are linear on the triangles, so it conforms to tetrahedra. */
function pyramidAt(place: number[], volume: number): QuadraturePoint {
  const { values, gradients } = hexahedronAt(place, volume);
  return {
    volume,
    values: [...values.slice(0, 4), (1 + place[2]) / 2],
    gradients: [...gradients.slice(0, 4), [0, 0, 0.5]],
  };
}

function gaussCube(at: typeof hexahedronAt, order: 2 | 3): QuadraturePoint[] {
  const places = order === 2 ? [-Math.sqrt(1 / 3), Math.sqrt(1 / 3)] : [-Math.sqrt(0.6), 0, Math.sqrt(0.6)];
  const weights = order === 2 ? [1, 1] : [5 / 9, 8 / 9, 5 / 9];
  return places.flatMap((t, k) =>
    places.flatMap((s, j) => places.map((r, i) => at([r, s, t], weights[i] * weights[j] * weights[k]))),
  );
}

const [NEAR, FAR] = [(5 + 3 * Math.sqrt(5)) / 20, (5 - Math.sqrt(5)) / 20];
const TETRAHEDRON_CENTROID = [tetrahedronAt([0.25, 0.25, 0.25], 1 / 6)];

const RULES: Record<ElementShape, Record<Rule, QuadraturePoint[]>> = {
  tetrahedron: {
    centroid: TETRAHEDRON_CENTROID,
    stiffness: TETRAHEDRON_CENTROID,
    mass: [0, 1, 2, 3].map((corner) =>
      tetrahedronAt(
        [1, 2, 3].map((axis) => (axis === corner ? NEAR : FAR)),
        1 / 24,
      ),
    ),
  },
  pyramid: {
    centroid: [pyramidAt([0, 0, -0.5], 128 / 27)],
    stiffness: gaussCube(pyramidAt, 2),
    mass: gaussCube(pyramidAt, 3),
  },
  hexahedron: {
    centroid: [hexahedronAt([0, 0, 0], 8)],
    stiffness: gaussCube(hexahedronAt, 2),
    mass: gaussCube(hexahedronAt, 3),
  },
};

/** The quadrature points of the element with these corners. */
export function quadrature(
  shape: ElementShape,
  corners: Vector3[],
  rule: Rule = 'stiffness',
): QuadraturePoint[] {
  return RULES[shape][rule].map(({ volume, values, gradients }) => {
    const [r, s, t] = [0, 1, 2].map((direction) => {
      const tangent: Vector3 = [0, 0, 0];
      for (let corner = 0; corner < corners.length; corner++)
        for (let axis = 0; axis < 3; axis++)
          tangent[axis] += corners[corner][axis] * gradients[corner][direction];
      return tangent;
    });
    const [a, b, c] = [cross(s, t), cross(t, r), cross(r, s)];
    const jacobian = dot(r, a);
    const mapped = ([dr, ds, dt]: Vector3): Vector3 => [
      (dr * a[0] + ds * b[0] + dt * c[0]) / jacobian,
      (dr * a[1] + ds * b[1] + dt * c[1]) / jacobian,
      (dr * a[2] + ds * b[2] + dt * c[2]) / jacobian,
    ];
    return { volume: volume * jacobian, values, gradients: gradients.map(mapped) };
  });
}
