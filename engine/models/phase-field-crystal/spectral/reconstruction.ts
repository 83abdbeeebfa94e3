/** The density on a small rectangle, rebuilt from amplitudes on a coarse periodic plane. */
import type { Heap } from '../../../compute/heap';
import type { Pair } from './convolution';
import { allocatePlane, SeparableMap, type Band, type Plane } from './separable-map';

/** Coordinates along x and along y, in increasing order. They may lie outside the box. */
export type Samples = [number[], number[]];

/** With this taper, waves up to three quarters of the Nyquist limit are interpolated to about 10⁻⁴. */
const TAPER = { taps: 24, steepness: 9 };

/**
 * Fourier interpolation of a periodic axis. A short axis gets the whole Dirichlet kernel, which is zero padding
 * exactly; a long one gets it tapered, so that the work stays local.
 */
function interpolationBand(inputs: number, spacing: number, places: number[]): Band {
  const whole = inputs <= 2 * TAPER.taps;
  const taps = whole ? inputs : TAPER.taps;
  const starts = places.map((place) => Math.floor(place / spacing) - ((taps - 1) >> 1));
  const weight = (t: number): number => {
    if (Math.abs(t) < 1e-9) return 1;
    const angle = Math.PI * t;
    if (whole)
      return Math.sin(angle) / (inputs * (inputs % 2 ? Math.sin(angle / inputs) : Math.tan(angle / inputs)));
    return (
      (Math.sin(angle) / angle) *
      Math.exp(TAPER.steepness * (Math.sqrt(Math.max(0, 1 - ((2 * t) / taps) ** 2)) - 1))
    );
  };
  const weights = places.map((place, output) => {
    const row = Float64Array.from({ length: taps }, (_, tap) =>
      weight(place / spacing - starts[output] - tap),
    );
    const sum = row.reduce((a, b) => a + b);
    return row.map((value) => value / sum);
  });
  return { inputs, starts, weights };
}

/** Multiplies planes from `allocatePlane` by scale cos(q·r + phase). */
export class Carrier {
  private readonly alongX: Plane;
  private readonly alongY: Float64Array;

  constructor(
    private readonly heap: Heap,
    [xs, ys]: Samples,
    wave: number[],
    phase: number,
    scale: number,
  ) {
    this.alongX = allocatePlane(heap, xs.length, 2);
    const { values, pitch } = this.alongX;
    xs.forEach((x, i) => {
      values[i] = scale * Math.cos(wave[0] * x + phase);
      values[pitch + i] = scale * Math.sin(wave[0] * x + phase);
    });
    this.alongY = heap.float64(ys.flatMap((y) => [Math.cos(wave[1] * y), Math.sin(wave[1] * y)]));
  }

  /** The real and imaginary parts of scale exp(−i q·r). */
  static pair(heap: Heap, samples: Samples, wave: number[], scale: number, z = 0): Carrier[] {
    return [0, Math.PI / 2].map((phase) => new Carrier(heap, samples, wave, phase + wave[2] * z, scale));
  }

  apply(source: Plane, target: Plane, accumulate: boolean): void {
    const { alongX, alongY } = this;
    const [rows, chunkRows] = [alongY.length / 2, Math.ceil(50_000 / alongX.pitch)];
    // prettier-ignore
    this.heap.run(
      'modulate', Math.ceil(rows / chunkRows), rows, chunkRows, 8 * alongX.pitch, alongX.values.byteOffset,
      alongY.byteOffset, source.values.byteOffset, target.values.byteOffset, +accumulate,
    );
  }
}

export interface CoarsePlane {
  size: Pair;
  spacing: Pair;
  /** Re η₁, Im η₁, Re η₂ and so on. */
  parts: Plane[];
  mean?: Plane;
  waves: number[][];
  /** Where the plane lies in a 3D box. */
  z?: number;
}

/** ψ = ψ₀ + Σ η_j exp(i q_j·r) + c.c. */
export class Reconstruction {
  readonly density: Plane;
  private readonly scratch: Plane;
  private readonly interpolate: SeparableMap;
  private readonly carriers: Carrier[];

  constructor(
    heap: Heap,
    private readonly coarse: CoarsePlane,
    samples: Samples,
  ) {
    const [x, y] = samples.map((places, axis) =>
      interpolationBand(coarse.size[axis], coarse.spacing[axis], places),
    );
    this.interpolate = new SeparableMap(heap, x, y);
    [this.density, this.scratch] = [0, 1].map(() =>
      allocatePlane(heap, samples[0].length, samples[1].length),
    );
    this.carriers = coarse.waves.flatMap((wave) => Carrier.pair(heap, samples, wave, 2, coarse.z));
  }

  update(): Plane {
    const { density, scratch, interpolate, carriers } = this;
    const { parts, mean } = this.coarse;
    if (mean) interpolate.apply(mean, density);
    for (let index = 0; index < parts.length; index++) {
      interpolate.apply(parts[index], scratch);
      carriers[index].apply(scratch, density, index > 0 || mean !== undefined);
    }
    return density;
  }
}
