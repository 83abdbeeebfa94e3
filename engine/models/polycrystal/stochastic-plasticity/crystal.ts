/** The twelve {110}⟨111⟩ systems in the paper's order, and the table that the kernel reads. */
import type { Vector3 } from '../../../declaration/outputs';
import { matrixOf, transpose, type Matrix } from '../../../numerics/matrix';
import { indexOfLargest } from '../../../numerics/search';
import { dot, normalise } from '../../../numerics/vector3';
import { LAW_BOUND, LAW_FOREST, LAW_LENGTH } from './layout';
import type { Parameters } from './schema';

const BOLTZMANN = 8.617333262e-5;

// prettier-ignore
const PLANES: Vector3[] = [[0, 1, 1], [0, -1, 1], [1, 0, 1], [-1, 0, 1], [1, 1, 0], [-1, 1, 0]];
// prettier-ignore
const DIRECTIONS: Vector3[] = [
  [1, -1, 1], [-1, -1, 1], [1, 1, 1], [-1, 1, 1], [-1, 1, 1], [-1, -1, 1],
  [1, 1, 1], [1, -1, 1], [-1, 1, 1], [-1, 1, -1], [1, 1, 1], [1, 1, -1],
];

export const SLIP_SYSTEMS = DIRECTIONS.map((direction, index) => ({
  s: normalise(direction),
  n: normalise(PLANES[index >> 1]),
  name: `(${PLANES[index >> 1].join(' ')})[${direction.join(' ')}]`,
}));

const CLASSES = {
  a: 'self',
  p: 'coplanar',
  c: 'collinear',
  o: 'orthogonal',
  g: 'glissile',
  s: 'sessile',
} as const;

/** The lower triangle of the paper's Table 3. */
const TRIANGLE =
  'a pa ssa sspa gooca ocgopa ogcossa coogsspa ogoccogoa cogoogocpa gocogocossa ocogocogsspa'.split(' ');

export const INTERACTIONS = SLIP_SYSTEMS.map((_, i) =>
  SLIP_SYSTEMS.map((_, j) => CLASSES[TRIANGLE[Math.max(i, j)][Math.min(i, j)] as keyof typeof CLASSES]),
);

const FOREST = matrixOf(12, (i, j) => Math.abs(dot(SLIP_SYSTEMS[j].s, SLIP_SYSTEMS[i].n)));

/** All three readings of the hardening law are linear in the densities. */
function hardeningMatrix({ hardening, interaction }: Parameters['material']): Matrix {
  const xi = INTERACTIONS.map((row) => row.map((name) => interaction[name]));
  if (hardening === 'density') return xi;
  return matrixOf(12, (i, j) => {
    const others =
      hardening === 'listing'
        ? xi[i][j] * FOREST[i][j]
        : xi[i].reduce((sum, value, k) => sum + (k === i ? 0 : value * FOREST[k][j]), 0);
    return others + (i === j ? xi[i][i] : 0);
  });
}

/** In µm. */
function burgersOf({ latticeConstant }: Parameters['material']): number {
  return (1e-4 * latticeConstant * Math.sqrt(3)) / 2;
}

/** The six strain rates, of which a uniaxial stress has one. */
export function ratesOf({ control }: Parameters['loading']): number[] {
  return control.kind === 'uniaxial' ? [control.rate, 0, 0, 0, 0, 0] : [...control.normal, ...control.shear];
}

/** The magnitude of the largest, which is the one that is plotted. */
export function leadingRate(loading: Parameters['loading']): number {
  return Math.max(...ratesOf(loading).map(Math.abs));
}

/** δt* of Eq. 31, for a dislocation velocity in m/s. */
export function timeBound({ material, loading }: Parameters, velocity: number): number {
  const flux = material.density * burgersOf(material) * 1e6 * velocity;
  return ((material.shearModulus / material.youngsModulus) ** 2 * flux) / (leadingRate(loading) - flux) ** 2;
}

/** For each system, the resolved stress of a unit of each elastic strain and the plastic strain of a unit slip. */
function kinematicsOf(
  { material, loading: { control } }: Parameters,
  component: number,
): { resolve: Matrix; schmid: Matrix; stress: number[] } {
  const [young, mu, bulk] = [material.youngsModulus, material.shearModulus, material.bulkModulus].map(
    (modulus) => 1e3 * modulus,
  );
  if (control.kind === 'uniaxial') {
    const axis = normalise(control.axis);
    const schmid = SLIP_SYSTEMS.map(({ s, n }) =>
      [dot(s, axis) * dot(n, axis), 0, 0, 0, 0, 0].map((m) => (Math.abs(m) < 1e-12 ? 0 : m)),
    );
    return {
      schmid,
      resolve: schmid.map((row) => row.map((m) => young * m)),
      stress: [young, 0, 0, 0, 0, 0],
    };
  }
  const schmid = SLIP_SYSTEMS.map(({ s, n }) =>
    [0, 1, 2, 3, 4, 5].map((k) =>
      k < 3 ? s[k] * n[k] : (s[(k + 1) % 3] * n[(k + 2) % 3] + s[(k + 2) % 3] * n[(k + 1) % 3]) / 2,
    ),
  );
  const stress = [0, 1, 2, 3, 4, 5].map(
    (k) => (k === component ? 2 * mu : 0) + (k < 3 && component < 3 ? bulk - (2 * mu) / 3 : 0),
  );
  return {
    schmid,
    resolve: schmid.map((row) => row.map((value, k) => (k < 3 ? 2 : 4) * mu * value)),
    stress,
  };
}

/** As in layout.ts. */
export function lawTable(parameters: Parameters): Float64Array {
  const { material, loading, solver } = parameters;
  const b = burgersOf(material);
  const rates = ratesOf(loading);
  const component = indexOfLargest(rates.map(Math.abs));
  const sign = Math.sign(rates[component]);
  const { resolve, schmid, stress } = kinematicsOf(parameters, component);
  const { enthalpy, p, q, peierlsStress, attemptFrequency, kinkWidth } = material.mobility;
  const table = new Float64Array(LAW_LENGTH);
  table.set([
    // The spacing of Peierls valleys is h = a₀ √(2/3).
    ...[
      b,
      material.grainSize ? 1 / material.grainSize : 0,
      kinkWidth * b,
      (attemptFrequency * 2 * Math.SQRT2) / 3,
    ],
    ...[enthalpy / (BOLTZMANN * loading.temperature), p, q, 1e3 * peierlsStress],
    ...[
      solver.fluctuation,
      solver.boundVelocity ? timeBound(parameters, solver.boundVelocity) : Infinity,
      solver.nullRate,
    ],
    ...[component, sign, 0, ...rates, ...stress.map((modulus) => sign * modulus)],
    ...schmid.map(([m]) => (loading.control.kind === 'uniaxial' ? Math.abs(m) : 1)),
    ...[resolve, schmid, FOREST].flatMap((matrix) => transpose(matrix).flat()),
    ...transpose(hardeningMatrix(material)).flatMap((row) =>
      row.map((value) => (1e3 * material.shearModulus * b) ** 2 * value),
    ),
  ]);
  table[LAW_BOUND] = Math.max(...table.subarray(LAW_FOREST));
  // Entries that symmetry makes equal must be so to the last bit.
  return table.map((value) => Number(value.toPrecision(12)));
}
