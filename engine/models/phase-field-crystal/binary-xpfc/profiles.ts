/** What is measured along the channel, from averages across it. */
import type { Channel } from './channel';
import * as X from './layout';
import type { Slab } from './slabs';

export interface Profiles {
  composition: number[];
  density: number[];
  /** The standard deviation of n across the channel, over about one lattice plane. */
  amplitude: number[];
  /** The slab whose lattice is at each point, or −1 in liquid. */
  owner: number[];
}

/** Smooths a periodic line with a Gaussian of the given width in points. */
function smooth(line: number[], width: number): number[] {
  const reach = Math.min(line.length >> 1, Math.ceil(3 * width));
  const weights = Array.from({ length: 2 * reach + 1 }, (_, index) =>
    Math.exp(-(((index - reach) / width) ** 2) / 2),
  );
  const total = weights.reduce((a, b) => a + b);
  return line.map(
    (_, i) =>
      weights.reduce(
        (sum, weight, index) => sum + weight * line[(i + index - reach + line.length) % line.length],
        0,
      ) / total,
  );
}

/** Solid is where the amplitude is at least this share of a perfect crystal's. */
const SOLID_SHARE = 0.5;

/** Call after `Channel.evaluate`. */
export function profilesOf(channel: Channel, slabs: Slab[]): Profiles {
  const [nx, ny] = channel.size;
  const [a, b, c, mean] = [X.RHO_A, X.RHO_B, X.COMPOSITION, X.SMOOTH].map((index) => channel.field(index));
  const across = (value: (at: number, j: number) => number): number[] =>
    Array.from({ length: nx }, (_, i) => {
      let sum = 0;
      for (let j = 0; j < ny; j++) sum += value(j * channel.fft.pitch + i, j);
      return sum / ny;
    });
  const width = 0.4 / channel.spacing[0];
  const [first, second] = [1, 2].map((power) => across((at) => (a[at] + b[at]) ** power));
  const amplitude = smooth(
    second.map((value, i) => Math.max(0, value - first[i] ** 2)),
    width,
  ).map(Math.sqrt);

  const powerOf = (waves: number): number[] => {
    const [re, im] = [Math.cos, Math.sin].map((wave) => {
      const table = Array.from({ length: ny }, (_, j) => wave((2 * Math.PI * waves * j) / ny));
      return across((at, j) => table[j] * (a[at] + b[at]));
    });
    return re.map((value, i) => value ** 2 + im[i] ** 2);
  };
  const solids = slabs.flatMap(({ lattice, bulk, from, to }, index) => {
    if (!lattice) return [];
    const powers = [...new Set(lattice.wavesAcross)].map(powerOf);
    const power = smooth(
      first.map((_, i) => powers.reduce((sum, line) => sum + line[i], 0)),
      width,
    );
    return [
      {
        index,
        power,
        rich: bulk.phase === 'beta',
        perfect: 2 * Math.abs(bulk.unknowns[2]),
        middle: (from + to) / 2,
      },
    ];
  });
  const composition = across((at) => c[at]);
  const owner = amplitude.map((value, i) => {
    // Slabs with the same lattice are told apart by which is nearer.
    const score = ({ power, middle }: (typeof solids)[number]): number =>
      power[i] * (1 + 1e-9 * Math.cos(2 * Math.PI * (i / nx - middle)));
    // A solid that forms anew may have turned, so the composition decides between α and β.
    const alike = solids.filter(({ rich }) => rich === composition[i] > 0.5);
    const [best] = (alike.length > 0 ? alike : [...solids]).sort((one, other) => score(other) - score(one));
    return best && value >= SOLID_SHARE * best.perfect ? best.index : -1;
  });
  return { composition, density: across((at) => mean[at] - 1), amplitude, owner };
}

/** Per slab: the share of the length that its lattice holds, and the composition and density where its middle began. */
export function slabMeasures({ composition, density, owner }: Profiles, slabs: Slab[]): number[] {
  const nx = owner.length;
  return slabs.flatMap(({ from, to, lattice }, index) => {
    const [start, end] = [0.4, 0.6].map((share) => Math.floor(nx * (from + share * (to - from))));
    const middle = (line: number[]): number =>
      line.slice(start, end + 1).reduce((a, b) => a + b) / (end + 1 - start);
    return [
      middle(composition),
      middle(density),
      ...(lattice ? [owner.filter((slab) => slab === index).length / nx] : []),
    ];
  });
}

/** In points: how much of the channel the lattice's amplitude is missing from, ∑(1 − A/A_max). */
export function liquidLength({ amplitude, owner }: Profiles): number {
  if (owner.every((slab) => slab < 0)) return owner.length;
  const peak = (slab: number): number =>
    Math.max(...amplitude.filter((_, i) => slab < 0 || owner[i] === slab));
  const peaks = new Map([...new Set(owner)].map((slab) => [slab, peak(slab)]));
  return amplitude.reduce((sum, value, i) => sum + 1 - value / (peaks.get(owner[i]) ?? value), 0);
}
