/** Steps 5 and 6 of the coupling: the amplitudes in a window are replaced by those of its density (equation B.4). */
import type { Vector3 } from '../../../declaration/outputs';
import { wavesOf, type GrainMap } from '../grains';
import { LATTICES, wrap } from '../lattices';
import type { Pair } from '../spectral/convolution';
import { Carrier, type Samples } from '../spectral/reconstruction';
import { allocatePlane, SeparableMap, type Band, type Plane } from '../spectral/separable-map';
import type { Rectangle } from '../spectral/window';
import { WAVES, type CoarseModel } from './coarse';
import { Frame, samplesOf } from './frame';

/** The filter exp(−2π (p/2)² k²) is a Gaussian of width √π p, where p is the spacing of sites or of their rows. */
const WIDTHS = [LATTICES.triangular.constant, 2 * Math.PI].map((p) => Math.sqrt(Math.PI) * p);
export const FILTER_REACH = WIDTHS.map((width) => 4.5 * width);

/**
 * The filter reads points at most this far apart. Only waves above 3.4 then alias into its band, and the density has
 * next to none of those.
 */
const WIDEST_SAMPLING = 1.31;

/** How many fine points lie between those that the filter reads. Along an axis that it spans, they must be periodic. */
function strideOf(spacing: number, period?: number): number {
  let stride = Math.max(1, Math.floor(WIDEST_SAMPLING / spacing));
  while (period !== undefined && period % stride !== 0) stride--;
  return stride;
}

/** From the points of `frame` along an axis to `places`. Along an axis that it spans, the filter wraps around. */
function gaussianBand({ first, size }: Rectangle, axis: number, spacing: number, places: number[]): Band {
  const reach = Math.floor(FILTER_REACH[axis] / spacing);
  const taps = Math.min(size[axis], 2 * reach + 1);
  const nearest = places.map((place) => Math.round(place / spacing));
  const weights = places.map((place, output) => {
    const row = new Float64Array(taps);
    for (let tap = 0; tap <= 2 * reach; tap++)
      row[tap % taps] += Math.exp(
        -0.5 * (((nearest[output] - reach + tap) * spacing - place) / WIDTHS[axis]) ** 2,
      );
    const sum = row.reduce((a, b) => a + b);
    return row.map((value) => value / sum);
  });
  return { inputs: size[axis], starts: nearest.map((index) => index - reach - first[axis]), weights };
}

/** The coarse points of a window that belong to one grain, and are demodulated along its rotated waves q′. */
interface Share {
  filter: SeparableMap;
  carriers: Carrier[];
  filtered: Plane[];
  /** Each point's place in `filtered` and in the coarse fields, and exp(i(q′ − q)·r) there for each wave. */
  points: { from: number; to: number; turns: number[] }[];
}

export class Demodulation {
  /** The filter is wider than the buffer, so the window is padded further, with the amplitudes' own density. */
  private readonly frame: Frame;
  private readonly product: Plane;
  private readonly shares: Share[];
  private readonly stride: Pair;
  /** Of the points that are read, and the first of them within the window. */
  private readonly spacing: Vector3;
  private readonly offset: Pair;

  constructor(
    private readonly coarse: CoarseModel,
    window: Rectangle,
    spans: boolean[],
    spacing: Vector3,
    map: GrainMap,
  ) {
    const { grid } = coarse;
    const both = (of: (axis: number) => number): Pair => [of(0), of(1)];
    const stride = (this.stride = both((axis) =>
      strideOf(spacing[axis], spans[axis] ? window.size[axis] : undefined),
    ));
    this.spacing = [...both((axis) => stride[axis] * spacing[axis]), 1];
    const start = both((axis) => Math.ceil(window.first[axis] / stride[axis]));
    this.offset = both((axis) => start[axis] * stride[axis] - window.first[axis]);
    const size = both((axis) => Math.ceil((window.size[axis] - this.offset[axis]) / stride[axis]));
    // A coarse point may lie beyond the last that is read.
    const margin = both((axis) =>
      spans[axis] ? 0 : Math.ceil(FILTER_REACH[axis] / this.spacing[axis]) + Number(stride[axis] > 1),
    );
    this.frame = new Frame(coarse, { first: start, size }, margin, this.spacing);
    this.product = allocatePlane(grid.heap, ...this.frame.outer.size);
    const [columns, rows] = spans.map((whole, axis) => {
      const ratio = spacing[axis] / grid.spacing[axis];
      const first = Math.ceil(window.first[axis] * ratio);
      const count = whole
        ? grid.size[axis]
        : Math.floor((window.first[axis] + window.size[axis] - 1) * ratio) - first + 1;
      return Array.from({ length: count }, (_, index) => first + index);
    });
    const owned = map.grains.map((): Pair[] => []);
    for (const j of rows)
      for (const i of columns) owned[map.ownerOf([i * grid.spacing[0], j * grid.spacing[1], 0])].push([i, j]);
    this.shares = owned.flatMap((nodes, grain) => {
      // Along a periodic axis only the box's own waves can be filtered.
      const waves = wavesOf(map.grains[grain], WAVES).map((wave) =>
        wave.map((value, axis) =>
          spans[axis]
            ? (Math.round((value * grid.box[axis]) / (2 * Math.PI)) * 2 * Math.PI) / grid.box[axis]
            : value,
        ),
      );
      return nodes.length > 0 ? [this.share(nodes, waves)] : [];
    });
  }

  /** Reads the window's density, whose first point is at `from` in the source. */
  read(source: Plane, from: number): void {
    const { frame, product, offset, stride } = this;
    frame.write(frame.inner, source, from + offset[0] + source.pitch * offset[1], stride);
    frame.fillMargin();
    for (const { filter, carriers, filtered } of this.shares) {
      carriers.forEach((carrier, index) => {
        carrier.apply(frame.plane, product, false);
        filter.apply(product, filtered[index]);
      });
      filter.apply(frame.plane, filtered[6]);
    }
  }

  overwrite(): void {
    const { parts, mean } = this.coarse;
    for (const { filtered, points } of this.shares)
      for (const { from, to, turns } of points) {
        for (let j = 0; j < 6; j += 2) {
          const re = filtered[j].values[from];
          const im = filtered[j + 1].values[from];
          parts[j][to] = re * turns[j] - im * turns[j + 1];
          parts[j + 1][to] = re * turns[j + 1] + im * turns[j];
        }
        mean[to] = filtered[6].values[from];
      }
  }

  private share(nodes: Pair[], waves: number[][]): Share {
    const { grid, waves: reference } = this.coarse;
    const { outer } = this.frame;
    const least = [0, 1].map((axis) => nodes.reduce((bound, node) => Math.min(bound, node[axis]), Infinity));
    const places = least.map((first, axis) => {
      const last = nodes.reduce((bound, node) => Math.max(bound, node[axis]), -Infinity);
      return Array.from({ length: last - first + 1 }, (_, index) => (first + index) * grid.spacing[axis]);
    }) as Samples;
    const [x, y] = places.map((along, axis) => gaussianBand(outer, axis, this.spacing[axis], along));
    const filtered = Array.from({ length: 7 }, () =>
      allocatePlane(grid.heap, places[0].length, places[1].length),
    );
    return {
      filter: new SeparableMap(grid.heap, x, y),
      carriers: waves.flatMap((wave) => Carrier.pair(grid.heap, samplesOf(outer, this.spacing), wave, 1)),
      filtered,
      points: nodes.map(([i, j]) => ({
        from: i - least[0] + filtered[0].pitch * (j - least[1]),
        to: wrap(i, grid.size[0]) + grid.pitch * wrap(j, grid.size[1]),
        turns: waves.flatMap((wave, m) => {
          const phase =
            (wave[0] - reference[m][0]) * i * grid.spacing[0] +
            (wave[1] - reference[m][1]) * j * grid.spacing[1];
          return [Math.cos(phase), Math.sin(phase)];
        }),
      })),
    };
  }
}
