/**
 * Samples a network's stress on the GPU. The device takes the direct sums, by the method of segment.as.ts, one stress
 * component to a thread. The Taylor series cost little, and stay on the processor.
 */
import { tabulate, type FieldData, type Gpu, type Pass } from '../../../compute/gpu/program';
import { cellAt, type DirectField } from '../ddd-core/direct-field';
import {
  CORE_MONOMIALS,
  PIECE_VECTOR,
  SOURCE_BURGERS,
  SOURCE_LENGTH,
  TABLE_NODE_FLOATS,
} from '../ddd-core/layout';
import { coreRange, gaussReach } from '../ddd-core/medium';
import { GRADIENT_LENGTH, KERNEL_LENGTH, kernelMap } from '../ddd-core/mura';
import type { Box } from '../ddd-core/network';
import { MultipoleField, placeOf } from './tree';

/** Sources and points are stored in rows of this length. */
const ROW = 256;
/** About this many pairs go into one call, because drivers reset a device that stays busy for seconds. */
const PAIRS_PER_CALL = 2e7;

const source = (component: string | number): string => `sources[${component}][row][column]`;

/** Lagrange's weight of node `n`, from 0 to 3, at `f` between the middle two. */
const cubicWeight = (f: string, n: string): string => {
  const factors = [0, 1, 2, 3].map(
    (node) => `(Math.abs(${n} - ${node}) < 0.5 ? one : (${f} + 1 - ${node}) / (${n} - ${node}))`,
  );
  return factors.join(' * ');
};

const CORE_TERMS = [
  'dx',
  'dy',
  'dz',
  'xxx',
  'xxy',
  'xxz',
  'xyy',
  'xyz',
  'xzz',
  'yyy',
  'yyz',
  'yzz',
  'zzz',
].map((name, term) => {
  const monomial =
    term < 3 ? `linear * ${name}` : `cubic * ${[...name].map((axis) => `d${axis}`).join(' * ')}`;
  return `${monomial} * moments[0][${term}][6 * mh + c]`;
});

const ADD_POINT = `
  const squared = dx * dx + dy * dy + dz * dz;
  let share = weight;
  if (squared < range) {
    const inverse = 1 / (squared + core);
    const rho2 = squared * inverse;
    const rho7 = rho2 * rho2 * rho2 * Math.sqrt(rho2);
    const fade = (4 + 7 * rho7 * rho2 * rho2) / 11;
    const scale = weight * inverse * Math.sqrt(inverse);
    const linear = scale * (3 * (2.5 - 1.5 * rho2 - rho2 * rho2 * fade) - 10.5 * rho2 * (1 - rho2 * fade));
    const cubic = 17.5 * scale * inverse * (1 - rho2 * fade);
    for (let mh = zero; mh < 8.5; mh += one) { sum += ${source('6 + mh')} * (${CORE_TERMS.join(' + ')}); }
    share = weight * rho7 * fade;
  }
  if (share > 1e-20) {
    let face = 2 * one;
    let major = dz;
    let u = dx;
    let v = dy;
    if (Math.abs(dx) >= Math.abs(dy) && Math.abs(dx) >= Math.abs(dz)) { face = zero; major = dx; u = dy; v = dz; }
    else if (Math.abs(dy) >= Math.abs(dz)) { face = one; major = dy; u = dz; v = dx; }
    u = (u / major + 1) * 0.5 * cells;
    v = (v / major + 1) * 0.5 * cells;
    const i = Math.max(Math.min(Math.floor(u), cells - 1), zero);
    const j = Math.max(Math.min(Math.floor(v), cells - 1), zero);
    for (let m = zero; m < 3.5; m += one) {
      const across = ${cubicWeight('v - j', 'm')} * share / (major * Math.abs(major));
      for (let n = zero; n < 3.5; n += one) {
        let value = zero;
        for (let mh = zero; mh < 8.5; mh += one) {
          value += ${source('6 + mh')} * table[6 * mh + c][face * (cells + 3) + j + m][i + n];
        }
        sum += value * across * ${cubicWeight('u - i', 'n')};
      }
    }
  }`;

/** Walks along the source in steps that two Gauss points can bridge. */
const ADD_SOURCE = `
  const ${[...'xyz'].map((axis, at) => `s${axis} = points[${at}][y][x] - ${source(at)}; const t${axis} = ${source(3 + at)}`).join('; const ')};
  const size = Math.sqrt(tx * tx + ty * ty + tz * tz);
  let done = zero;
  while (done < 0.999999) {
    const distance2 = ${[...'xyz'].map((axis) => `(s${axis} - done * t${axis}) * (s${axis} - done * t${axis})`).join(' + ')};
    const weight = Math.min(0.5 * (1 - done), Math.max(Math.sqrt(distance2 + core) / ((reach + 1) * size), 0.0000001));
    for (let point = zero; point < 1.5; point += one) {
      const place = done + weight * (0.42264973 + 1.15470054 * point);
      const ${[...'xyz'].map((axis) => `d${axis} = s${axis} - place * t${axis}`).join('; const ')};
      ${ADD_POINT}
    }
    done += 2 * weight;
  }`;

const BODY = `
  const zero = 0 * x;
  const one = zero + 1;
  let sum = zero;
  const left = Math.max(points[3][y][x] - gap, zero);
  const right = Math.min(points[3][y][x] + gap + 1, side);
  for (let ck = Math.max(points[5][y][x] - gap, zero); ck < Math.min(points[5][y][x] + gap + 1, side); ck += one) {
    for (let cj = Math.max(points[4][y][x] - gap, zero); cj < Math.min(points[4][y][x] + gap + 1, side); cj += one) {
      const first = starts[ck][cj][left];
      const last = starts[ck][cj][right];
      for (let row = quotient(first, width); row * width < last; row += one) {
        for (let column = Math.max(first - row * width, zero); column < Math.min(last - row * width, width); column += one) {
          ${ADD_SOURCE}
        }
      }
    }
  }
  return sum;`;

export class GpuSampler {
  /** Coordinates are taken from here, to keep their digits. */
  private readonly centre: number[];

  constructor(
    private readonly gpu: Gpu,
    private readonly field: DirectField,
    { low, high }: Box,
  ) {
    this.centre = low.map((start, axis) => (start + high[axis]) / 2);
  }

  /** The points must lie in the box. */
  async stress(points: Float64Array, pausePoint: () => Promise<void>): Promise<Float64Array> {
    const { field, gpu } = this;
    const { medium, range, pieces } = field;
    const grid = range.neighbours;
    const [count, side, gap] = [points.length / 3, grid?.side ?? 1, grid?.gap ?? 0];
    const seen = pieces.owners.length * Math.min((2 * gap + 1) / side, 1) ** 3;
    const rows = Math.ceil(Math.min(PAIRS_PER_CALL / seen, count, 2 ** 18) / ROW);
    const shape: Pass['shape'] = { size: [ROW, rows, 1], components: 6 };
    const tables = this.tables(side);
    const pass: Pass = {
      output: 'stress',
      shape,
      fields: Object.fromEntries(['points', ...Object.keys(tables)].map((name) => [name, name])),
      numbers: {
        side,
        gap,
        width: ROW,
        cells: medium.table().cells,
        core: medium.coreRadius ** 2,
        range: coreRange(medium) ** 2,
        reach: gaussReach(medium, 2),
      },
      body: BODY,
    };
    await gpu.run({ write: tables });
    const stress = new Float64Array(6 * count);
    for (let first = 0; first < count; first += ROW * rows) {
      await pausePoint();
      const batch = points.subarray(3 * first, 3 * (first + ROW * rows));
      const places = tabulate(shape, (x, y, _, c) => {
        const at = Math.min(3 * (x + ROW * y), batch.length - 3);
        if (c < 3) return batch[at + c] - this.centre[c];
        return grid ? placeOf(cellAt(grid, batch[at], batch[at + 1], batch[at + 2]), side)[c - 3] : 0;
      });
      const { stress: near } = await gpu.run({ write: { points: places }, passes: [pass], read: ['stress'] });
      const far =
        field instanceof MultipoleField ? field.farStress(batch) : new Float64Array(2 * batch.length);
      stress.set(
        far.map((value, at) => value + near[ROW * rows * (at % 6) + Math.floor(at / 6)]),
        6 * first,
      );
    }
    return stress;
  }

  private tables(side: number): Record<string, FieldData> {
    const { medium, sources, starts, pieces } = this.field;
    const { cells, values, coreMoments } = medium.table();
    const toKernel = kernelMap(medium.stiffness);
    const kernelsOf = (gradients: Float32Array | Float64Array, stride: number): Float32Array => {
      const kernels = new Float32Array((KERNEL_LENGTH * gradients.length) / stride);
      for (let node = 0; stride * node < gradients.length; node++)
        toKernel(gradients.subarray(stride * node), kernels, KERNEL_LENGTH * node);
      return kernels;
    };
    const [nodes, kernels] = [cells + 3, kernelsOf(values, TABLE_NODE_FLOATS)];
    return {
      // The start, the vector, and the nine products b_m ξ_h.
      sources: tabulate(
        { size: [ROW, Math.ceil(pieces.owners.length / ROW), 1], components: 15 },
        (x, y, _, c) => {
          const at = SOURCE_LENGTH * (x + ROW * y);
          if (at >= sources.length) return 0;
          if (c < 6) return sources[at + c] - (this.centre[c] ?? 0);
          return (
            sources[at + SOURCE_BURGERS + Math.floor((c - 6) / 3)] * sources[at + PIECE_VECTOR + (c % 3)]
          );
        },
      ),
      starts: tabulate(
        { size: [side + 1, side, side], components: 1 },
        (i, j, k) => starts[i + side * (j + side * k)],
      ),
      table: tabulate(
        { size: [nodes, 3 * nodes, 1], components: KERNEL_LENGTH },
        (i, j, _, c) => kernels[KERNEL_LENGTH * (i + nodes * j) + c],
      ),
      moments: {
        shape: { size: [KERNEL_LENGTH, CORE_MONOMIALS, 1], components: 1 },
        values: kernelsOf(coreMoments, GRADIENT_LENGTH),
      },
    };
  }
}
