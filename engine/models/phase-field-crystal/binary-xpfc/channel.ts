/** The two species' densities on a periodic grid whose cells change with the pressure. */
import type { Heap } from '../../../compute/heap';
import { SolverError } from '../../../errors';
import { frequency, RealFft } from '../../../numerics/fft/real-fft';
import { correlation, enthalpyAt } from './correlation';
import * as X from './layout';
import type { Alloy, Conditions, Parameters } from './schema';

const CHUNK_POINTS = 4096;

export interface Move extends Pick<Parameters, 'barostat'> {
  timeStep: number;
  /** The largest |z|. */
  volumeStep: number;
  longWaves: boolean;
}

/** A time step, with the logarithmic changes of the cell's area and of its shape. */
export interface Stride {
  step: number;
  z: number;
  shape: number;
}

export class Channel {
  readonly fft: RealFft;
  /** ρ_A, then ρ_B. */
  readonly densities: Float64Array;
  /** Along x: the stiffness that keeps the lattice from forming. */
  readonly penalty: Float64Array;
  /** Of the last `evaluate`. */
  energy = 0;
  pressure = 0;
  temperature = 0;
  private readonly fields: Float64Array;
  private readonly constants: Float64Array;
  private readonly sums: Float64Array;

  constructor(
    private readonly heap: Heap,
    readonly alloy: Alloy,
    readonly size: [number, number],
    /** Δx and Δy. */
    public spacing: number[],
  ) {
    const fft = (this.fft = new RealFft(heap, [...size, 1]));
    const chunkRows = Math.ceil(CHUNK_POINTS / size[0]);
    this.fields = fft.allocate(X.FIELD_COUNT);
    this.densities = this.field(X.RHO_A, 2);
    this.penalty = heap.float64(size[0]);
    this.sums = heap.float64(3 * Math.ceil(size[1] / chunkRows));
    this.constants = heap.float64(X.CONSTANT_COUNT);
    const peaks = [alloy.alpha, alloy.beta].flatMap((solid) => [
      heap.float64(solid.peaks.flatMap(({ wavenumber, width }) => [wavenumber, -0.5 / width ** 2]))
        .byteOffset,
      solid.peaks.length,
    ]);
    this.constants.set([
      ...[
        this.fields.byteOffset,
        8 * fft.fieldLength,
        8 * fft.pitch,
        ...size,
        chunkRows,
        this.sums.byteOffset,
        this.penalty.byteOffset,
      ],
      ...[
        alloy.cubic,
        alloy.quartic,
        alloy.mixing,
        alloy.reference,
        alloy.gradient,
        -0.5 / alloy.smoothing,
        -0.5 / alloy.wellWidth ** 2,
      ],
      ...peaks,
    ]);
  }

  field(index: number, count = 1): Float64Array {
    return this.fields.subarray(index * this.fft.fieldLength, (index + count) * this.fft.fieldLength);
  }

  /** The atoms of A and of B. */
  counts(): number[] {
    return [0, 1].map(
      (species) => this.mean(species) * this.size[0] * this.size[1] * this.spacing[0] * this.spacing[1],
    );
  }

  mean(index: number): number {
    const [values, [nx, ny]] = [this.field(index), this.size];
    let sum = 0;
    for (let j = 0; j < ny; j++) for (let i = 0; i < nx; i++) sum += values[j * this.fft.pitch + i];
    return sum / (nx * ny);
  }

  /** The composition, energy, pressure and chemical potentials of the present densities. */
  evaluate(temperature: number): void {
    const { fft, alloy, size, spacing } = this;
    this.temperature = temperature;
    const heights = [alloy.alpha, alloy.beta].map(({ meltingScale }) =>
      Math.exp(-temperature / meltingScale),
    );
    const units = size.map((points, axis) => (2 * Math.PI) / (points * spacing[axis]));
    this.constants.set(
      [temperature, enthalpyAt(alloy, temperature), alloy.wellDepth / temperature, ...heights, ...units],
      X.TEMPERATURE,
    );
    this.run('buildKernels');
    fft.forward(this.densities, this.field(X.SPECTRA, 2));
    this.run('firstConvolutions');
    fft.inverse(this.field(X.SMOOTH, 4));
    this.run('composition');
    fft.forward(this.field(X.SECOND, 2));
    this.run('secondConvolutions');
    fft.inverse(this.field(X.SECOND, 2));
    this.run('forces');
    fft.forward(this.field(X.FORCES, 3));
    this.run('potentials');
    this.takeSums(
      [0, 1, 2].map((sum) => this.sums.reduce((total, value, at) => total + (at % 3 === sum ? value : 0), 0)),
    );
  }

  /** From the sums over the grid of f/τ, of (1 + n) F_n, and of marks where the composition left its range. */
  takeSums([energy, work, outside]: number[]): void {
    const { temperature, size } = this;
    if (outside > 0 || !Number.isFinite(energy))
      throw new SolverError(
        'The smoothed composition left the range from 0 to 1. Shorten the time step, or start further from a pure element.',
      );
    this.energy = (temperature * energy) / (size[0] * size[1]);
    this.pressure = (temperature * work) / (size[0] * size[1]) - this.energy;
  }

  /** Scales the densities in a cell of fixed size until the pressure is the target's, by the secant method. */
  matchPressure({ temperature, pressure }: Conditions): void {
    this.evaluate(temperature);
    for (let iteration = 0, step = 1e-3; Math.abs(this.pressure - pressure) > 1e-9; iteration++) {
      if (iteration > 60) throw new SolverError('No density of this start has the target pressure.');
      const before = this.pressure;
      for (let at = 0; at < this.densities.length; at++) this.densities[at] *= Math.exp(step);
      this.evaluate(temperature);
      step = Math.max(-0.05, Math.min(0.05, (step * (pressure - this.pressure)) / (this.pressure - before)));
    }
  }

  /** After `evaluate`: the barostat's move, with a time step that is shortened if the volume would jump. */
  strideOf(target: number, { barostat, timeStep, volumeStep }: Move): Stride {
    const { temperature, spacing } = this;
    const mobility = barostat.cell === 'fixed' ? 0 : barostat.mobility / (spacing[0] * spacing[1]);
    const swelling = mobility * (this.pressure - target);
    const [strainX, strainY] = barostat.cell === 'anisotropic' ? this.strainMeasures() : [0, 0];
    const shaping = (mobility * temperature * (strainY - strainX)) / 2;
    const step = Math.min(timeStep, volumeStep / Math.max(Math.abs(swelling), Math.abs(shaping)));
    return { step, z: step * swelling, shape: step * shaping };
  }

  reshape({ z, shape }: Stride, { barostat }: Move): void {
    const alongY = barostat.cell === 'long-axis' ? 0 : (z - shape) / 2;
    this.spacing = [this.spacing[0] * Math.exp(z - alongY), this.spacing[1] * Math.exp(alongY)];
  }

  /** After `evaluate`: diffusion, then the barostat. Returns the time step that it took. */
  advance(target: number, move: Move): number {
    const { alloy, temperature } = this;
    const { barostat, longWaves } = move;
    const stride = this.strideOf(target, move);
    const { step, z } = stride;
    const additive = barostat.form === 'additive';
    const shifts = additive ? [0, 1].map((species) => this.mean(species) * Math.expm1(-z)) : [];
    this.run(
      'advance',
      step * temperature * alloy.mobilityA,
      step * temperature * alloy.mobilityB,
      Number(longWaves),
      additive ? 1 : Math.exp(-z),
    );
    shifts.forEach((shift, species) => (this.field(species)[0] += shift));
    this.fft.inverse(this.densities);
    this.reshape(stride, move);
    return step;
  }

  /** εₓ = Σ kₓ (∂Ĉ/∂kₓ)|n̂|² and ε_y, with the kernel of each solid weighted by its share of the density. */
  strainMeasures(): [number, number] {
    const { fft, size, spacing, alloy, temperature } = this;
    const [a, b, c, ofB] = [
      this.field(X.SPECTRA),
      this.field(X.SPECTRA + 1),
      this.field(X.COMPOSITION),
      this.field(X.SECOND),
    ];
    const [rhoA, rhoB] = [this.field(X.RHO_A), this.field(X.RHO_B)];
    for (let at = 0; at < ofB.length; at++)
      ofB[at] = c[at] ** 2 * (3 - 2 * c[at]) * (rhoA[at] + rhoB[at] - 1);
    fft.forward(ofB);
    const measures: [number, number] = [0, 0];
    for (let j = 0; j < size[1]; j++) {
      for (let i = j === 0 ? 1 : 0; i < size[0] / 2; i++) {
        const at = fft.spectralIndexOf(i, j, 0);
        const [re, im] = [a[at] + b[at], a[at + 2] + b[at + 2]];
        const [power, powerOfB] = [re * re + im * im, re * ofB[at] + im * ofB[at + 2]];
        if (power < 1e-12 * (size[0] * size[1]) ** 2) continue;
        const [kx, ky] = [i, frequency(j, size[1])].map(
          (index, axis) => (2 * Math.PI * index) / (size[axis] * spacing[axis]),
        );
        const k = Math.hypot(kx, ky);
        const slope =
          correlation(alloy, 'alpha', temperature, k)[1] * (power - powerOfB) +
          correlation(alloy, 'beta', temperature, k)[1] * powerOfB;
        const weight = ((i === 0 ? 1 : 2) * slope) / k / (size[0] * size[1]) ** 2;
        measures[0] += weight * kx * kx;
        measures[1] += weight * ky * ky;
      }
    }
    return measures;
  }

  private run(kernel: string, ...args: number[]): void {
    this.heap.run(kernel, this.sums.length / 3, this.constants.byteOffset, ...args);
  }
}
