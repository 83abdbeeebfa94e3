/**
 * Conjugate gradients for G:C:(E + e) = 0, where G projects on compatible strains and e is the fluctuation. Tensors
 * are Mandel's vectors. G is real and even, so two load cases go together, as the parts of six complex fields.
 */
import { fft, fftTables } from '../../../../compute/gpu/fft';
import {
  at,
  lengthOf,
  tabulate,
  type FieldData,
  type Pass,
  type Shape,
} from '../../../../compute/gpu/program';
import { gridSum, innerProduct, total } from '../../../../compute/gpu/sums';
import { stiffness } from '../../../../crystal/elasticity';
import { quaternionAt, rotate, type Quaternion } from '../../../../crystal/orientation';
import { symmetricProduct, toMandel } from '../../../../crystal/tensor';
import type { Vector3 } from '../../../../declaration/outputs';
import { TENSOR_INDICES } from '../../../../loading/stages';
import { identity, product, transpose, type Matrix } from '../../../../numerics/matrix';
import { symbols } from '../green/green-operator';
import type { DriverSetup } from '../load-driver';

function inSampleFrame(mandel: Matrix, orientation: Quaternion): Matrix {
  const axes = identity(3).map((axis) => rotate(orientation, axis as Vector3));
  const basis = TENSOR_INDICES.map(([i, j]) =>
    toMandel(symmetricProduct(axes[i], axes[j])).map((value) => (i === j ? value : Math.SQRT2 * value)),
  );
  return product(transpose(basis), product(mandel, basis));
}

/** Each voxel's stiffness as a multiple of `unit`: its lower triangle, by rows. */
function stiffnessField({ microstructure, materials }: DriverSetup, unit: number): FieldData {
  const { size, phase, orientations, orientationIndex } = microstructure;
  const shape = { size, components: 21 };
  const values = new Float32Array(lengthOf(shape));
  const crystals = materials.map((each) =>
    each.kind === 'crystal' ? stiffness(each.elasticity) : undefined,
  );
  let entries: number[] = [];
  for (let voxel = 0; voxel < phase.length; voxel++) {
    const crystal = crystals[phase[voxel]];
    if (!crystal) continue;
    if (phase[voxel] !== phase[voxel - 1] || orientationIndex[voxel] !== orientationIndex[voxel - 1]) {
      const turned = inSampleFrame(crystal, quaternionAt(orientations, orientationIndex[voxel]));
      entries = turned.flatMap((row, i) => row.slice(0, i + 1));
    }
    for (let c = 0; c < 21; c++) values[c * phase.length + voxel] = entries[c] / unit;
  }
  return { shape, values };
}

/** Each wave's unit vector, or zero where G vanishes; then 1 where G is the identity, as on Nyquist planes. */
function directionField({
  microstructure: { size, spacing },
  settings: { operator },
}: DriverSetup): FieldData {
  const [[dx, ax], [dy, ay], [dz, az]] = size.map((length) => symbols(operator, length, length));
  return tabulate({ size, components: 4 }, (x, y, z, c) => {
    if (operator === 'continuous' && [x, y, z].some((index, axis) => 2 * index === size[axis]))
      return Number(c === 3);
    const k = [dx[x] * ay[y] * az[z], ax[x] * dy[y] * az[z], ax[x] * ay[y] * dz[z]].map(
      (value, axis) => value / spacing[axis],
    );
    return c === 3 ? 0 : k[c] / (Math.hypot(...k) || 1);
  });
}

const HOOKE = `
  const row = quotient(c, 2);
  const part = remainder(c, 2);
  let sum = 0 * row;
  let column = 0 * row;
  for (let k = 0; k < 6; k++) {
    const high = Math.max(row, column);
    const entry = quotient(high * (high + 1), 2) + Math.min(row, column);
    sum += ${at('moduli', 'entry')} * ${at('strain', '2 * column + part')};
    column += 1;
  }
  return sum;`;

/** G:τ = sym(n ⊗ u), with u = 2 τ·n − (n·τ·n) n. */
const PROJECTION = `
  const part = remainder(c, 2);
  const row = quotient(c, 2);
  ${[1, 2, 3].map((i) => `const n${i} = ${at('directions', i - 1)};`).join('\n')}
  ${[1, 2, 3, 4, 5, 6].map((i) => `const t${i} = ${at('tau', `${2 * i - 2} + part`)};`).join('\n')}
  const f1 = t1 * n1 + root * (t6 * n2 + t5 * n3);
  const f2 = t2 * n2 + root * (t6 * n1 + t4 * n3);
  const f3 = t3 * n3 + root * (t5 * n1 + t4 * n2);
  const normal = f1 * n1 + f2 * n2 + f3 * n3;
  const u1 = 2 * f1 - normal * n1;
  const u2 = 2 * f2 - normal * n2;
  const u3 = 2 * f3 - normal * n3;
  let value = root * (n1 * u2 + n2 * u1);
  if (row < 4.5) value = root * (n1 * u3 + n3 * u1);
  if (row < 3.5) value = root * (n2 * u3 + n3 * u2);
  if (row < 2.5) value = n3 * u3;
  if (row < 1.5) value = n2 * u2;
  if (row < 0.5) value = n1 * u1;
  return (value + ${at('directions', 3)} * ${at('tau')}) / points;`;

export interface ElasticProgram {
  tables: Record<string, FieldData>;
  /** Applies the unit strains `first` and `first + 1`. This and `iteration` leave Σ residual² in `squares`. */
  start(first: number): Pass[];
  iteration: Pass[];
  /** Leaves Σ σ in `stress`. */
  stressSum: Pass[];
}

export function elasticProgram(setup: DriverSetup, unit: number): ElasticProgram {
  const { size } = setup.microstructure;
  const shape: Shape = { size, components: 12 };
  const hooke = (strain: string): Pass => ({
    output: 'work',
    shape,
    fields: { strain, moduli: 'moduli' },
    body: HOOKE,
  });
  /** work ← G:C:strain */
  const respond = (strain: string): Pass[] => [
    hooke(strain),
    ...fft('work', shape, 'forward'),
    {
      output: 'work',
      shape,
      fields: { tau: 'work', directions: 'directions' },
      numbers: { root: Math.SQRT1_2, points: size[0] * size[1] * size[2] },
      body: PROJECTION,
    },
    ...fft('work', shape, 'inverse'),
  ];
  /** output ← a + sense (over/under) b */
  const update = (
    output: string,
    a: string,
    sense: number,
    over: string,
    under: string,
    b: string,
  ): Pass => ({
    output,
    shape,
    fields: { a, b, over, under },
    numbers: { sense },
    body: `return ${at('a')} + sense * (${total('over')} / ${total('under')}) * ${at('b')};`,
  });
  const scaled = (output: string, a: string, factor: number, of = shape): Pass => ({
    output,
    shape: of,
    fields: { a },
    numbers: { factor },
    body: `return factor * ${at('a')};`,
  });
  const squares = innerProduct('squares', 'residual', 'residual', shape);
  return {
    tables: { ...fftTables(size), moduli: stiffnessField(setup, unit), directions: directionField(setup) },
    start: (first) => [
      {
        output: 'strain',
        shape,
        fields: {},
        numbers: { first },
        body: 'return Math.max(0, 1 - Math.abs(quotient(c, 2) - remainder(c, 2) - first));',
      },
      ...respond('strain'),
      scaled('residual', 'work', -1),
      scaled('search', 'work', -1),
      ...squares,
    ],
    iteration: [
      ...respond('search'),
      ...innerProduct('curvature', 'search', 'work', shape),
      update('strain', 'strain', 1, 'squares', 'curvature', 'search'),
      update('residual', 'residual', -1, 'squares', 'curvature', 'work'),
      scaled('before', 'squares', 1, { size: [1, 1, 1], components: 1 }),
      ...squares,
      update('search', 'residual', 1, 'squares', 'before', 'search'),
    ],
    stressSum: [hooke('strain'), ...gridSum('stress', 'work', shape)],
  };
}
