/** The start: slabs of each phase as the mode expansion gives it at the target pressure. */
import { DEGREE } from '../../../crystal/orientation';
import { InputError } from '../../../errors';
import { bulkState, SHELL_WAVES, type BulkState } from './mode-expansion';
import type { Parameters } from './schema';

export interface Slab {
  bulk: BulkState;
  /** Its ends, as shares of the length. */
  from: number;
  to: number;
  /** A solid's two reciprocal vectors (kx, ky), its true rotation, and its strain across the channel. */
  lattice?: { vectors: number[][]; angle: number; strain: number; wavesAcross: number[] };
}

export interface Layout {
  slabs: Slab[];
  spacing: number[];
}

const latticeConstant = ({ unknowns }: BulkState): number => (4 * Math.PI) / (Math.sqrt(3) * unknowns[1]);

/** Turns the lattice vector nearest to the width so that it lies along y, and stretches it to fit. */
function fitAcross(bulk: BulkState, width: number, wanted: number): Slab['lattice'] {
  const atoms = width / latticeConstant(bulk);
  const q = Math.round((2 * atoms * Math.sin(wanted)) / Math.sqrt(3));
  const p = Math.max(1, Math.round(atoms * Math.cos(wanted) - q / 2));
  const angle = Math.atan2((Math.sqrt(3) * q) / 2, p + q / 2);
  const stretch = atoms / Math.sqrt(p * p + p * q + q * q);
  const vectors = [0, Math.PI / 3].map((direction) =>
    [Math.cos(direction + angle), Math.sin(direction + angle) / stretch].map(
      (value) => value * bulk.unknowns[1],
    ),
  );
  return {
    vectors,
    angle,
    strain: stretch - 1,
    wavesAcross: [p, p + q, q].map(Math.abs).filter((count) => count > 0),
  };
}

export function layOut({ channel, alloy, state, solver }: Parameters): Layout {
  const bulks = channel.slabs.map(({ phase, composition }, index) => {
    const bulk = bulkState({ alloy, conditions: state, shells: solver.shells }, phase, composition);
    if (bulk) return bulk;
    const message = `${phase} does not exist at this composition, temperature and pressure, not even as a metastable phase`;
    throw new InputError([{ path: ['channel', 'slabs', index, 'phase'], message }]);
  });
  const firstSolid = bulks.find(({ phase }) => phase !== 'liquid');
  const width =
    firstSolid && channel.atomsAcross
      ? channel.atomsAcross * latticeConstant(firstSolid)
      : channel.rows * channel.spacing;
  const total = channel.slabs.reduce((sum, { share }) => sum + share, 0);
  let to = 0;
  const slabs = channel.slabs.map(({ share, angle }, index) => {
    const bulk = bulks[index];
    return {
      bulk,
      from: to,
      to: (to += share / total),
      lattice: bulk.phase === 'liquid' ? undefined : fitAcross(bulk, width, angle * DEGREE),
    };
  });
  return { slabs, spacing: [channel.spacing, width / channel.rows] };
}

/** n of a slab, with an atom at its middle. */
function densityOf({ bulk, lattice }: Slab, x: number, y: number): number {
  const [mean, , ...amplitudes] = bulk.unknowns;
  if (!lattice) return mean;
  const [first, second] = lattice.vectors.map(([kx, ky]) => kx * x + ky * y);
  let sum = mean;
  // The outer shells are too weak to matter, and may not fit the grid.
  for (let shell = 0; shell < Math.min(3, amplitudes.length); shell++)
    for (const [h, k] of SHELL_WAVES[shell]) sum += amplitudes[shell] * Math.cos(h * first + k * second);
  return sum;
}

/** 1 inside the interval and 0 outside, over about a lattice plane, on a periodic line. */
function window(position: number, from: number, to: number, edge: number): number {
  return [-1, 0, 1].reduce(
    (sum, image) =>
      sum + (Math.tanh((position + image - from) / edge) - Math.tanh((position + image - to) / edge)) / 2,
    0,
  );
}

/** The stiffness that the artificial liquid adds to the lattice. The correlation peaks are all below 1. */
const END_PENALTY = 0.5;

export function seed(
  { slabs, spacing }: Layout,
  { columns, rows, liquidEnds }: Parameters['channel'],
  pitch: number,
): { densities: Float64Array; penalty: Float64Array } {
  const length = columns * spacing[0];
  const [densities, penalty] = [new Float64Array(2 * pitch * rows), new Float64Array(columns)];
  for (let i = 0; i < columns; i++) {
    const ends = window(i / columns, -liquidEnds, liquidEnds, 0.5 / length);
    penalty[i] = END_PENALTY * ends;
    const weights = slabs.map(({ from, to }) => window(i / columns, from, to, 0.3 / length));
    for (const [index, slab] of slabs.entries()) {
      const weight = weights[index] / weights.reduce((a, b) => a + b);
      const offset = i / columns - (slab.from + slab.to) / 2;
      for (let j = 0; j < rows && weight > 1e-14; j++) {
        const n =
          ends * slab.bulk.unknowns[0] +
          (1 - ends) * densityOf(slab, (offset - Math.round(offset)) * length, j * spacing[1]);
        densities[j * pitch + i] += weight * (1 - slab.bulk.composition) * (1 + n);
        densities[(rows + j) * pitch + i] += weight * slab.bulk.composition * (1 + n);
      }
    }
  }
  return { densities, penalty };
}
