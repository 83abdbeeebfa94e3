/** The solid's energy from a few shells of reciprocal vectors, each with one amplitude. */
import { anneal, quasiNewton, type Minimum, type Objective } from '../../../numerics/minimise';
import { seededRandom } from '../../../numerics/random';
import { sum } from '../../../numerics/statistics';
import { correlation, liquidEnergy, peakWavenumber, weights } from './alloy';
import type { Alloy } from './schema';

/** |A₁| stays above this, so that the solid's branch goes on where the liquid is more stable. */
const LEAST_AMPLITUDE = 0.075;
/** A variable is q over this, which makes the energy's curvature in it near 1. */
const Q_SCALE = 2;
const DIFFERENCE = 1e-5;

export interface Solid {
  energy: number;
  q: number;
  amplitudes: number[];
  /** The variables of the search, from which another can start. */
  x: number[];
}

function reciprocalShells(lattice: Alloy['lattice'], count: number): number[][][] {
  const range = Array.from({ length: 13 }, (_, i) => i - 6);
  const vectors = range
    .flatMap((h) => range.flatMap((k) => (lattice === 'fcc' ? range : [0]).map((l) => [h, k, l])))
    .filter(([h, k, l]) => lattice === 'square' || ((h + k) % 2 === 0 && (k + l) % 2 === 0));
  const squared = ([h, k, l]: number[]): number => h * h + k * k + l * l;
  const lengths = [...new Set(vectors.map(squared))].sort((a, b) => a - b).slice(1, count + 1);
  return lengths.map((length) => vectors.filter((vector) => squared(vector) === length));
}

/** One of each set of points that symmetry makes alike, on a cell of `side` points, with the set's share. */
function distinctPoints(side: number, dimensions: number): { point: number[]; share: number }[] {
  const found = new Map<string, { point: number[]; share: number }>();
  for (let index = 0; index < side ** dimensions; index++) {
    const along = Array.from({ length: dimensions }, (_, axis) => Math.floor(index / side ** axis) % side);
    const point = along.map((i) => Math.min(i, side - i) / side).sort((a, b) => a - b);
    const entry = found.get(point.join()) ?? { point, share: 0 };
    entry.share += side ** -dimensions;
    found.set(point.join(), entry);
  }
  return [...found.values()];
}

/** The variables are q, then t with √N₁A₁ = √N₁ × 0.075 + t², then √N_j A_j for the other shells. */
export class ShellModel {
  private readonly lengths: number[];
  private readonly norms: number[];
  private readonly shares: number[];
  /** Each shell's sum of waves over √N, point by point. */
  private readonly modes: Float64Array;

  constructor(
    readonly alloy: Alloy,
    readonly count: number,
  ) {
    const shells = reciprocalShells(alloy.lattice, count);
    this.lengths = shells.map(([vector]) => Math.hypot(...vector));
    this.norms = shells.map((shell) => Math.sqrt(shell.length));
    // With more points than four times the highest index, the mean of n⁴ is exact.
    const points = distinctPoints(4 * Math.max(...shells.flat(2)) + 2, alloy.lattice === 'fcc' ? 3 : 2);
    this.shares = points.map(({ share }) => share);
    const mode = ([x, y, z = 0]: number[], j: number): number =>
      sum(shells[j].map(([h, k, l]) => Math.cos(2 * Math.PI * (h * x + k * y + l * z)))) / this.norms[j];
    this.modes = Float64Array.from(points.flatMap(({ point }) => shells.map((_, j) => mode(point, j))));
  }

  /** The solid's energy above the liquid's, for weights `h`. `byWeight` receives its derivative in each. */
  excess(temperature: number, h: number[], x: number[], gradient?: number[], byWeight?: number[]): number {
    const { count, modes, shares, lengths } = this;
    const { eta, chi, components } = this.alloy;
    const a = this.scaledAmplitudes(x);
    let energy = 0;
    gradient?.fill(0);
    byWeight?.fill(0);
    for (let j = 0; j < count; j++) {
      const [k, power] = [Q_SCALE * x[0] * lengths[j], (a[j] * a[j]) / 2];
      let stiffness = 1;
      for (let i = 0; i < h.length; i++) {
        const own = correlation(components[i], temperature, k);
        stiffness -= h[i] * own;
        if (byWeight) byWeight[i] -= power * own;
        if (!gradient || own < 1e-14) continue;
        const rise =
          correlation(components[i], temperature, k + DIFFERENCE) -
          correlation(components[i], temperature, k - DIFFERENCE);
        gradient[0] -= (power * h[i] * Q_SCALE * lengths[j] * rise) / (2 * DIFFERENCE);
      }
      energy += power * stiffness;
      if (gradient) gradient[j + 1] = a[j] * stiffness;
    }
    for (let point = 0, first = 0; point < shares.length; point++, first += count) {
      let n = 0;
      for (let j = 0; j < count; j++) n += a[j] * modes[first + j];
      energy += shares[point] * n * n * n * ((chi * n) / 12 - eta / 6);
      const force = shares[point] * n * n * ((chi * n) / 3 - eta / 2);
      if (gradient) for (let j = 0; j < count; j++) gradient[j + 1] += force * modes[first + j];
    }
    if (gradient) gradient[1] *= 2 * x[1];
    return energy;
  }

  /** A strong crystal, with q from the peak of Ĉ_eff. */
  guess(temperature: number, c: number[]): number[] {
    const higher = Array.from({ length: this.count - 1 }, (_, j) => (j === 0 ? 0.35 : 0));
    return [peakWavenumber(this.alloy, temperature, c) / Q_SCALE, 0.6, ...higher];
  }

  /** The lower of the minima nearest to a strong crystal and to the weakest one allowed. */
  relax(temperature: number, c: number[]): Solid {
    const strong = this.guess(temperature, c);
    const weak = strong.map((value, index) => (index === 0 ? value : 0));
    const energy = this.objective(temperature, c);
    return this.lowest(
      c,
      [strong, weak].map((start) => quasiNewton(energy, start, 0.1)),
    );
  }

  /** The best of several attempts at annealing from random amplitudes, each finished by a descent. */
  anneal(temperature: number, c: number[], attempts: number, seed: number): Solid {
    const [energy, random, guess] = [
      this.objective(temperature, c),
      seededRandom(seed),
      this.guess(temperature, c),
    ];
    const minima = Array.from({ length: attempts }, () => {
      const start = guess.map((value, j) =>
        j === 0 ? value * (0.98 + 0.04 * random()) : (2 * random() - 0.5) / (j + 1),
      );
      return quasiNewton(energy, anneal(energy, start, 2e-4, 150 * start.length, random).x, 0.1);
    });
    return this.lowest(c, minima);
  }

  private objective(temperature: number, c: number[]): Objective {
    const h = weights(this.alloy.interpolation, c);
    return (x, gradient) => this.excess(temperature, h, x, gradient);
  }

  private scaledAmplitudes(x: number[]): number[] {
    const a = x.slice(1, this.count + 1);
    a[0] = this.norms[0] * LEAST_AMPLITUDE + a[0] * a[0];
    return a;
  }

  private lowest(c: number[], minima: Minimum[]): Solid {
    const { x, value } = minima.reduce((best, other) => (other.value < best.value ? other : best));
    const amplitudes = this.scaledAmplitudes(x).map((a, j) => a / this.norms[j]);
    return { energy: value + liquidEnergy(this.alloy, c), q: Q_SCALE * x[0], amplitudes, x };
  }
}
