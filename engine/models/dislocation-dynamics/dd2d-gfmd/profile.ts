/** The indenter's lower surface, as its height above its lowest point at each node. It is infinite where there is none. */
import { ThreadPool } from '../../../compute/thread-pool';
import { refuse } from '../../../errors';
import { formatNumber } from '../../../format';
import { readCurve } from '../../../formats/number-table';
import { randomStream } from '../dd2d-core/populate';
import type { Parameters } from './schema';
import type { Slab } from './slab';
import { Spectra } from './spectra';

type Indenter<Kind> = Extract<Parameters['indenter'], { kind: Kind }>;

/** Nodes in the shortest wave of a profile. */
const WAVE_NODES = 4;

function flat({ width }: Indenter<'flat'>, { period, nodes }: Slab): Float64Array {
  const spacing = period / nodes;
  if (width > period) refuse(['indenter', 'width'], `must be at most the period, ${period} µm`);
  if (width < 2 * spacing)
    refuse(
      ['indenter', 'width'],
      `must be at least two node spacings, ${formatNumber(2 * spacing)} µm; or raise the number of nodes`,
    );
  return new Float64Array(nodes).map((_, node) =>
    Math.abs(node - nodes / 2) * spacing <= (width / 2) * (1 + 1e-12) ? 0 : Infinity,
  );
}

function sinusoid({ amplitude, waves }: Indenter<'sinusoid'>, { nodes }: Slab): Float64Array {
  if (WAVE_NODES * waves > nodes)
    refuse(['indenter', 'waves'], `must be at most ${Math.floor(nodes / WAVE_NODES)} with ${nodes} nodes`);
  return new Float64Array(nodes).map(
    (_, node) => -1e-3 * amplitude * Math.cos(2 * Math.PI * waves * (node / nodes - 0.5)),
  );
}

/** The power spectrum falls like q^(−1 − 2H). The profile does not depend on the number of nodes. */
function rough(
  { roughness, hurst, longest, shortest, seed }: Indenter<'rough'>,
  { period, nodes }: Slab,
): Float64Array {
  const [first, last] = [
    Math.max(1, Math.ceil(period / longest - 1e-9)),
    Math.floor(period / shortest + 1e-9),
  ];
  if (last < first)
    refuse(
      ['indenter', 'shortest'],
      `no wave between this and the longest wavelength fits the period; it must be at most ${formatNumber(period / first)} µm`,
    );
  if (WAVE_NODES * last > nodes)
    refuse(
      ['indenter', 'shortest'],
      `must be at least ${WAVE_NODES} node spacings, ${formatNumber((WAVE_NODES * period) / nodes)} µm`,
    );
  const spectra = new Spectra(new ThreadPool(1).createHeap('gfmd'), nodes, 1);
  const random = randomStream(seed, 2);
  let power = 0;
  for (let mode = first; mode <= last; mode++) {
    const [size, phase] = [mode ** (-0.5 - hurst), 2 * Math.PI * random()];
    spectra.data[spectra.indexOf(0, mode)] = size * Math.cos(phase);
    spectra.data[spectra.indexOf(0, mode) + 2] = size * Math.sin(phase);
    power += 2 * size ** 2;
  }
  spectra.fft.inverse(spectra.data);
  return spectra.unpad().map((height) => (1e-3 * roughness * height) / Math.sqrt(power));
}

async function imported(
  { path, heightUnit }: Indenter<'file'>,
  { period, nodes }: Slab,
): Promise<Float64Array> {
  const { x, y } = await readCurve(path, ['position', 'height'], 2);
  const span = x[x.length - 1] - x[0];
  if (span > period * (1 + 1e-6))
    refuse(['layer', 'period'], `must be at least the length of the profile, ${formatNumber(span, 7)} µm`);
  // A profile that lacks no more than its closing point is one whole period.
  const repeats = x.length > 8 && period - span < (1.5 * span) / (x.length - 1);
  const start = repeats ? x[0] : x[0] - (period - span) / 2;
  if (repeats && span < period) {
    x.push(x[0] + period);
    y.push(y[0]);
  }
  let row = 0;
  const heights = new Float64Array(nodes).map((_, node) => {
    const at = start + (node * period) / nodes;
    if (at < x[0] || at > x[x.length - 1]) return Infinity;
    while (at > x[row + 1]) row++;
    return (
      (heightUnit === 'nm' ? 1e-3 : 1) *
      (y[row] + ((y[row + 1] - y[row]) * (at - x[row])) / (x[row + 1] - x[row]))
    );
  });
  if (heights.filter(Number.isFinite).length < 2)
    refuse(
      ['layer', 'nodes'],
      `fewer than two nodes lie under the profile, which is ${formatNumber(span)} µm long`,
    );
  return heights;
}

export async function gapOf(indenter: Parameters['indenter'], slab: Slab): Promise<Float64Array> {
  if (indenter.kind === 'none') return new Float64Array(slab.nodes).fill(Infinity);
  if (indenter.kind === 'flat') return flat(indenter, slab);
  const heights =
    indenter.kind === 'file'
      ? await imported(indenter, slab)
      : indenter.kind === 'rough'
        ? rough(indenter, slab)
        : sinusoid(indenter, slab);
  const lowest = heights.reduce((least, height) => Math.min(least, height));
  return heights.map((height) => height - lowest);
}
