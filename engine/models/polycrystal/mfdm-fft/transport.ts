/** The Nye tensor α, the back stress B and the plastic distortion Uᵖ on the grid, and how an increment changes them. */
import type { Vector3 } from '../../../declaration/outputs';
import { frequency, type RealFft } from '../../../numerics/fft/real-fft';
import { maxNorm } from '../../../numerics/search';
import * as M from './layout';

/** The filter is κ = 0.2^Σ(mᵢ/Nᵢ)². */
const FILTER = 0.2;

interface Term {
  target: number;
  source: number;
  shift: Vector3;
  weight: number;
}

type Stencil = Pick<Term, 'shift' | 'weight'>[];

const AXES = [0, 1, 2];
const HERE: Stencil = [{ shift: [0, 0, 0], weight: 1 }];

export class Transport {
  readonly fields: Float64Array;
  private readonly beforeFilter: Float64Array;
  private readonly afterFilter: Float64Array;
  private readonly backStress: Float64Array;
  private readonly filter: Float64Array[];

  /** `defectModulus` is A = τ₀l², in MPa µm². */
  constructor(
    private readonly fft: RealFft,
    private readonly spacing: Vector3,
    defectModulus: number,
  ) {
    const { heap, size, pitch } = fft;
    this.fields = fft.allocate(M.FIELD_COUNT);
    this.beforeFilter = this.compile(this.curl(M.NYE, M.FLUX, -1));
    this.afterFilter = this.compile(this.curl(M.NYE, M.SLIP_FLOW, -1));
    this.backStress = this.compile([
      ...this.sum(M.DISTORTION, M.SLIP_FLOW),
      ...(defectModulus > 0 ? this.curlCurl(M.BACK_STRESS, M.SLIP_FLOW, defectModulus) : []),
    ]);
    // Each table also carries its axis's share of the transform's 1/N.
    this.filter = size.map((length, axis) =>
      heap.float64(
        Array.from(
          { length: axis === 0 ? pitch / 2 : length },
          (_, m) => FILTER ** ((frequency(m, length) / length) ** 2) / length,
        ),
      ),
    );
  }

  /** `count` fields from the one numbered `first`. */
  slice(first: number, count = 1): Float64Array {
    return this.fields.subarray(first * this.fft.fieldLength, (first + count) * this.fft.fieldLength);
  }

  /** One field by voxel, without the rows' padding. */
  byVoxel(field: number): Float64Array {
    const [nx, ny, nz] = this.fft.size;
    const source = this.slice(field);
    const out = new Float64Array(nx * ny * nz);
    for (let row = 0; row < ny * nz; row++)
      out.set(source.subarray(row * this.fft.pitch, row * this.fft.pitch + nx), row * nx);
    return out;
  }

  largest(field: number): number {
    return maxNorm(this.slice(field));
  }

  /** α ← κ∗[α − curl (α × v) Δt] − curl Lᵖ Δt; then B ← B + A curl curl ΔUᵖ, which never sees the filter. */
  advance(): void {
    const { fft } = this;
    const [, ny, nz] = fft.size;
    const nye = this.slice(M.NYE, 9);
    this.apply(this.beforeFilter);
    fft.forward(nye);
    fft.heap.run(
      'filterSpectra',
      9 * nz,
      nye.byteOffset,
      ...this.filter.map(({ byteOffset }) => byteOffset),
      ny,
      nz,
      8 * fft.pitch,
    );
    fft.inverse(nye);
    this.apply(this.afterFilter);

    const [total, flux] = [this.slice(M.SLIP_FLOW, 9), this.slice(M.FLUX, 9)];
    for (let index = 0; index < total.length; index++) total[index] += flux[index];
    this.apply(this.backStress);
  }

  private apply(terms: Float64Array): void {
    const { heap, size, pitch } = this.fft;
    heap.run('addStencils', size[2], terms.byteOffset, terms.length / M.TERM_DOUBLES, ...size, 8 * pitch);
  }

  private compile(terms: Term[]): Float64Array {
    return this.fft.heap.float64(
      terms.flatMap(({ target, source, shift, weight }) => [
        this.slice(target).byteOffset,
        this.slice(source).byteOffset,
        ...shift,
        weight,
      ]),
    );
  }

  private along(axis: number, weights: [number, number][]): Stencil {
    if (this.fft.size[axis] === 1) return [];
    return weights.map(([offset, weight]) => ({
      shift: AXES.map((other) => (other === axis ? offset : 0)) as Vector3,
      weight,
    }));
  }

  /** i sin q/δ */
  private first(axis: number): Stencil {
    const weight = 0.5 / this.spacing[axis];
    return this.along(axis, [
      [1, weight],
      [-1, -weight],
    ]);
  }

  /** 2(cos q − 1)/δ² along one axis, and −sin qⱼ sin qₖ/δ² across two. */
  private second(j: number, k: number): Stencil {
    const weight = 1 / this.spacing[j] ** 2;
    if (j === k)
      return this.along(j, [
        [1, weight],
        [0, -2 * weight],
        [-1, weight],
      ]);
    return this.first(j).flatMap((a) =>
      this.first(k).map((b) => ({
        shift: AXES.map((axis) => a.shift[axis] + b.shift[axis]) as Vector3,
        weight: a.weight * b.weight,
      })),
    );
  }

  private terms(target: number, source: number, factor: number, stencil: Stencil): Term[] {
    return stencil.map(({ shift, weight }) => ({ target, source, shift, weight: factor * weight }));
  }

  private sum(target: number, source: number): Term[] {
    return Array.from({ length: 9 }, (_, c) => this.terms(target + c, source + c, 1, HERE)).flat();
  }

  /** (curl A)ᵢⱼ = eⱼₖₗ Aᵢₗ,ₖ */
  private curl(target: number, source: number, factor: number): Term[] {
    return AXES.flatMap((i) =>
      AXES.flatMap((j) => {
        const [k, l] = [(j + 1) % 3, (j + 2) % 3];
        return [
          ...this.terms(target + 3 * i + j, source + 3 * i + l, factor, this.first(k)),
          ...this.terms(target + 3 * i + j, source + 3 * i + k, -factor, this.first(l)),
        ];
      }),
    );
  }

  /** (curl curl A)ᵢⱼ = Aᵢₖ,ₖⱼ − Aᵢⱼ,ₖₖ, in which the terms with k = j cancel. */
  private curlCurl(target: number, source: number, factor: number): Term[] {
    return AXES.flatMap((i) =>
      AXES.flatMap((j) =>
        AXES.filter((k) => k !== j).flatMap((k) => [
          ...this.terms(target + 3 * i + j, source + 3 * i + k, factor, this.second(k, j)),
          ...this.terms(target + 3 * i + j, source + 3 * i + j, -factor, this.second(k, k)),
        ]),
      ),
    );
  }
}
