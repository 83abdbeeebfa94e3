import { ThreadPool } from '../../../compute/thread-pool';
import { DEGREE, fromAxisAngle, fromBunge } from '../../../crystal/orientation';
import { toMatrix } from '../../../crystal/tensor';
import { absolute, relative, type Check, type Comparison } from '../../../declaration/check';
import { TENSOR_COMPONENTS } from '../../../declaration/outputs';
import { completed } from '../../../declaration/work';
import { refineUniformly } from '../../../fem/hierarchy';
import { brickMesh, toTetrahedra, type Mesh } from '../../../fem/mesh';
import { meshSpace, type Space } from '../../../fem/space';
import {
  addMatrices,
  identity,
  invert,
  matrixOf,
  product,
  transpose,
  type Matrix,
} from '../../../numerics/matrix';
import { seededRandom } from '../../../numerics/random';
import { maxNorm } from '../../../numerics/search';
import { TI_6242, TI_6AL, type Alloy } from './alloy';
import type { Body, Loads } from './body';
import { boundaryOf } from './boundary';
import { initialResistances, rotationMatrix, systemsOf, voigtStiffness } from './law';
import { FROM_OLD, STATE_RESISTANCES } from './layout';
import { plainBody } from './plain';
import { determinantAt } from './points';
import { conditionsSchema } from './schema';

const CUBE = brickMesh([1, 1, 1], [1, 1, 1], () => 0);

/** One point whose three functions are x, y and z, so that its unknowns are the columns of F − I. */
const POINT: Space = {
  positions: new Float64Array(9).fill(NaN),
  volumes: Float64Array.of(1),
  entries: { starts: Uint32Array.of(0, 3), columns: Uint32Array.of(0, 1, 2) },
  gradients: Float64Array.from(identity(3).flat()),
  patches: Uint32Array.of(0, 1),
};

function crystal(
  alloy: Alloy,
  [a, b, c]: number[],
  mesh: Mesh,
  space: Space,
  loads: Loads,
  fBar = false,
): Body {
  const specimen = {
    mesh,
    phases: mesh.grain,
    orientationOf: () => fromBunge(a * DEGREE, b * DEGREE, c * DEGREE),
    siblings: false,
    warnings: [],
  };
  return plainBody(
    new ThreadPool(1).createHeap('cpfe'),
    specimen,
    loads,
    { alloys: [alloy], fBar, tolerance: 1e-9, method: 'newton' },
    space,
  );
}

/** A point that is stretched along an axis, with no stress across it. */
function point(alloy: Alloy, angles: number[], axis = 0, stretch = 0): Body {
  const loads = { fixed: [6, 5, 3], displacements: new Float64Array(9), forces: new Float64Array(9) };
  loads.fixed[axis] = 7;
  loads.displacements[4 * axis] = stretch;
  return crystal(alloy, angles, CUBE, POINT, loads);
}

function pull(body: Body, time: number, steps: number): Float64Array {
  for (let step = 0; step < steps; step++)
    completed(body.advance((step * time) / steps, ((step + 1) * time) / steps, (now) => now / time));
  return body.points.cauchyStresses();
}

function deform(body: Body, f: Matrix, step: number): void {
  body.trial.set(transpose(addMatrices(f, -1, identity(3))).flat());
  if (!body.evaluate(step, FROM_OLD, true)) throw new Error('The point did not converge.');
}

function driven(alloy: Alloy, time: number, steps: number, path: (share: number) => Matrix): Body {
  const body = point(alloy, [30, 40, 50]);
  for (let step = 1; step <= steps; step++) {
    deform(body, path(step / steps), time / steps);
    body.points.commit();
  }
  return body;
}

const sheared = (column: number, amount: number): Matrix =>
  matrixOf(3, (i, j) => (i === j ? 1 : i === 0 && j === column ? amount : 0));
const simpleShear = (share: number): Matrix => sheared(1, 0.2 * share);

function stressRows({ points }: Body, expected: number[]): Comparison[] {
  return [...points.cauchyStresses()].map((stress, index) =>
    absolute(`σ${TENSOR_COMPONENTS[index]} (MPa)`, expected[index], stress, 1.5),
  );
}

function tensionRows(
  alloy: Alloy,
  stretch: number,
  time: number,
  steps: number,
  expected: number[],
): Comparison[] {
  return [1, 2].map((axis) =>
    relative(
      `Stress along ${'xyz'[axis]} (MPa)`,
      expected[axis - 1],
      pull(point(alloy, [0, 0, 0], axis, stretch), time, steps)[axis],
      0.002,
    ),
  );
}

function patchTest(shape: Mesh['shape'], fBar: boolean, expected: number): Comparison {
  const mesh =
    shape === 'hexahedron'
      ? brickMesh([2, 2, 2], [0.5, 0.5, 0.5], () => 0)
      : refineUniformly(toTetrahedra(CUBE));
  const random = seededRandom(3);
  mesh.nodes = mesh.nodes.map((x) => (x === 0.5 ? x + 0.2 * (random() - 0.5) : x));
  const space = meshSpace(mesh);
  if (shape === 'tetrahedron') space.patches = space.patches.filter((start) => start % 8 === 0);
  const { loads } = boundaryOf(
    mesh,
    conditionsSchema.parse({ loads: [{ face: 'y1', direction: 'y', value: 0.012 }] }),
  );
  const stresses = pull(crystal(TI_6242, [0, 0, 0], mesh, space, loads, fBar), 100, 10);
  const error = maxNorm(stresses.map((stress, at) => stress / expected - (at % 6 === 1 ? 1 : 0)));
  return absolute(`Largest relative error, ${shape}, F-bar ${fBar ? 'on' : 'off'}`, 0, error, 1e-6);
}

export const coreChecks: Check[] = [
  {
    id: 'cpfe-core.1',
    title: 'Young’s moduli and Schmid factors of titanium',
    tier: 'quick',
    async run() {
      const compliance = invert(voigtStiffness(TI_6242));
      const schmid = (name: string): number =>
        maxNorm(
          systemsOf(TI_6242).map(({ family, direction, normal }) =>
            family === name ? direction[2] * normal[2] : 0,
          ),
        );
      return [
        relative('Modulus across c (GPa)', 105.24, 1e-3 / compliance[0][0], 2e-4),
        relative('Modulus along c (GPa)', 148.81, 1e-3 / compliance[2][2], 2e-4),
        relative('Schmid factor, first order', 0.4053, schmid('hcp-pyramidal-1'), 2e-4),
        relative('Schmid factor, second order', 0.451, schmid('hcp-pyramidal-2'), 2e-4),
      ];
    },
  },
  {
    id: 'cpfe-core.2',
    title: 'Ti-6242 in tension',
    tier: 'quick',
    run: async () => tensionRows(TI_6242, 0.012, 100, 10, [598.5, 1298.1]),
  },
  {
    id: 'cpfe-core.3',
    title: 'Ti-6Al in tension',
    tier: 'quick',
    run: async () => tensionRows(TI_6AL, 0.02, 20, 200, [822.5, 1491.4]),
  },
  {
    id: 'cpfe-core.4',
    title: 'Ti-6242 in simple shear',
    tier: 'quick',
    async run() {
      const body = driven(TI_6242, 200, 200, simpleShear);
      const rise = body.points.state[STATE_RESISTANCES] - initialResistances(TI_6242)[0];
      return [
        ...stressRows(body, [144.1, -102.4, -103.2, 300.5, -179.7, 604.3]),
        relative('Rise of g (MPa)', 27.3, rise, 0.01),
      ];
    },
  },
  {
    id: 'cpfe-core.5',
    title: 'Ti-6Al in one cycle of shear',
    tier: 'quick',
    async run() {
      const body = driven(TI_6AL, 1, 400, (share) => sheared(2, 0.03 * Math.sin(2 * Math.PI * share)));
      const back = maxNorm(body.points.state.subarray(STATE_RESISTANCES + 30));
      return [
        ...stressRows(body, [74.3, 50.5, -49.6, 58.2, 518.6, -26.8]),
        relative('Largest back stress (MPa)', 3.07, back, 0.03),
      ];
    },
  },
  {
    id: 'cpfe-core.6',
    title: 'Objectivity',
    tier: 'quick',
    async run() {
      const turn = (share: number): Matrix => rotationMatrix(fromAxisAngle([1, 2, 3], 1.2 * share));
      const [plain, turned] = [simpleShear, (share: number) => product(turn(share), simpleShear(share))].map(
        (path) => driven(TI_6242, 200, 200, path).points,
      );
      const [before, after] = [plain, turned].map((points) => toMatrix([...points.cauchyStresses()]));
      const gap = addMatrices(after, -1, product(product(turn(1), before), transpose(turn(1))));
      return [
        absolute('Relative difference from QσQᵀ', 0, maxNorm(gap.flat()) / maxNorm(before.flat()), 1e-8),
        absolute('det Fp', 1, 1 / determinantAt(turned.state, 0), 1e-8),
      ];
    },
  },
  {
    id: 'cpfe-core.7',
    title: 'The tangent against central differences',
    tier: 'quick',
    async run() {
      return [TI_6242, TI_6AL].map((alloy) => {
        const body = driven(alloy, 40, 40, (share) => simpleShear(0.2 * share));
        const stressAt = (entry: number, change: number): Float64Array => {
          deform(
            body,
            simpleShear(0.205).map((row, i) =>
              row.map((value, j) => value + (3 * i + j === entry ? change : 0)),
            ),
            1,
          );
          return body.points.stresses.slice();
        };
        const numerical = transpose(
          identity(9).map((_, entry) => {
            const [ahead, behind] = [stressAt(entry, 1e-7), stressAt(entry, -1e-7)];
            return [...ahead].map((value, row) => (value - behind[row]) / 2e-7);
          }),
        ).flat();
        stressAt(0, 0);
        const error =
          maxNorm(numerical.map((value, at) => value - body.points.tangents[at])) / maxNorm(numerical);
        return absolute(`Relative error, ${alloy.name}`, 0, error, 1e-3);
      });
    },
  },
  {
    id: 'cpfe-core.8',
    title: 'Patch test on distorted meshes',
    tier: 'quick',
    async run() {
      const expected = pull(point(TI_6242, [0, 0, 0], 1, 0.012), 100, 10)[1];
      return (['tetrahedron', 'hexahedron'] as const).flatMap((shape) =>
        [false, true].map((fBar) => patchTest(shape, fBar, expected)),
      );
    },
  },
];
