/** The material points of one heap: a range of the grid's rows, sorted by phase into batches. */
import { alignedSize, type Heap } from '../../../../compute/heap';
import type { RealFft } from '../../../../numerics/fft/real-fft';
import type { Microstructure } from '../../../../microstructure/microstructure';
import * as P from './layout';
import type { PhaseTable } from './phase-table';

/** The records of a batch should fit in the second-level cache together. */
const BATCH_PAIRS = 128;

export const RECORD = { crystal: 0, history: 1, iterate: 2, scratch: 3 };

/** A quantity in the committed state. */
export interface Slot {
  record: 'crystal' | 'history';
  offset: number;
  precision: 'single' | 'double';
  components: number;
}

/** Bytes of a pair's four records. `schemeBytes` is the scratch that the iteration scheme needs. */
export function recordBytes(phase: PhaseTable, schemeBytes: number): number[] {
  const variables = phase.initialHardening.length;
  const flow = 8 * phase.flowVariables;
  const sizes = [
    P.CRYSTAL_BYTES,
    P.HARDENING + 16 * variables,
    P.FLOW + flow + phase.workBytes,
    Math.max(schemeBytes, P.NEW_HARDENING + 8 * variables),
  ];
  return sizes.map((bytes) => 16 * Math.ceil(bytes / 16));
}

interface Batch {
  phase: number;
  pairs: number;
  sizes: number[];
  addresses: number[];
}

export interface ShardSetup {
  heap: Heap;
  fft: RealFft;
  microstructure: Microstructure;
  /** One per phase of the microstructure, after one for its voids. */
  phases: PhaseTable[];
  schemeBytes: number;
  firstRow: number;
  rows: number;
  /** Six fields that hold just these rows. */
  field: Float64Array;
}

export class Shard {
  /** The crystal and history records, which are all that a checkpoint needs. */
  readonly state: Uint8Array;
  readonly constants: Float64Array;
  private readonly batches: Batch[];
  private readonly tables: Float64Array[];
  private readonly sums: Float64Array;
  private readonly address: number;
  private readonly scratch: Float32Array;
  private lent = false;

  constructor(readonly setup: ShardSetup) {
    const { heap, phases, schemeBytes, field } = setup;
    const members = this.voxelsByPhase();
    this.batches = members.flatMap(({ length }, phase) => {
      const pairs = Math.ceil(length / 2);
      const sizes = recordBytes(phases[phase], schemeBytes);
      return Array.from({ length: Math.ceil(pairs / BATCH_PAIRS) }, (_, index) => {
        return { phase, pairs: Math.min(BATCH_PAIRS, pairs - index * BATCH_PAIRS), sizes, addresses: [] };
      });
    });
    const [start, bytes] = this.allocate([RECORD.crystal, RECORD.history]);
    this.state = new Uint8Array(heap.buffer, start, bytes);
    this.allocate([RECORD.iterate]);
    const [scratch, scratchBytes] = this.allocate([RECORD.scratch]);
    this.scratch = new Float32Array(heap.buffer, scratch, scratchBytes / 4);
    this.tables = phases.map(({ values }) => heap.float64(values));
    this.constants = heap.float64(P.CONSTANT_COUNT);
    this.sums = heap.float64(P.SUM_COUNT * this.batches.length);
    const locals = heap.allocatePerThread(P.LOCALS_BYTES);
    const batches = heap.uint32(
      this.batches.flatMap(({ phase, pairs, addresses, sizes }) => [
        this.tables[phase].byteOffset,
        pairs,
        ...addresses,
        ...sizes,
      ]),
    );
    this.address = heap.uint32([
      ...[batches.byteOffset, field.byteOffset, field.byteLength / 6, locals.address, locals.stride],
      ...[this.sums.byteOffset, this.constants.byteOffset],
    ]).byteOffset;
    this.fillVirginState(members);
  }

  updateTables(): void {
    this.setup.phases.forEach(({ values }, phase) => this.tables[phase].set(values));
  }

  lendScratch(): Float32Array {
    this.lent = true;
    return this.scratch;
  }

  /** Runs a kernel on every batch, and adds the batches' sums to `total` in a fixed order. */
  run(kernel: string, args: ArrayLike<number>, total: Float64Array): void {
    // A borrower may have left NaN, which no factor of zero would remove.
    if (this.lent) this.scratch.fill(0);
    this.lent = false;
    this.constants.set(args, P.ARGUMENTS);
    this.setup.heap.run(kernel, this.batches.length, this.address);
    for (let index = 0; index < this.sums.length; index++) total[index % P.SUM_COUNT] += this.sums[index];
  }

  /** Copies a slot of every point whose phase is `wanted` into `out`, by voxel. */
  read(
    { record, offset, precision, components }: Slot,
    wanted: (phase: PhaseTable) => boolean,
    out: Float32Array,
  ): void {
    const { heap, fft, phases, firstRow } = this.setup;
    const places = new Uint32Array(heap.buffer);
    const values = precision === 'single' ? new Float32Array(heap.buffer) : new Float64Array(heap.buffer);
    for (const { phase, pairs, addresses, sizes } of this.batches) {
      if (!wanted(phases[phase])) continue;
      for (let pair = 0; pair < pairs; pair++) {
        const first =
          (addresses[RECORD[record]] + pair * sizes[RECORD[record]] + offset) / values.BYTES_PER_ELEMENT;
        for (let lane = 0; lane < 2; lane++) {
          const place = places[(addresses[RECORD.crystal] + pair * P.CRYSTAL_BYTES) / 4 + lane] / 8;
          const row = Math.floor(place / fft.pitch);
          const voxel = (firstRow + row) * fft.size[0] + place - row * fft.pitch;
          for (let c = 0; c < components; c++) out[components * voxel + c] = values[first + 2 * c + lane];
        }
      }
    }
  }

  private voxelsByPhase(): Int32Array[] {
    const { microstructure, phases, firstRow, rows, fft } = this.setup;
    const first = firstRow * fft.size[0];
    const own = microstructure.phase.subarray(first, first + rows * fft.size[0]);
    const counts = phases.map(() => 0);
    for (let index = 0; index < own.length; index++) counts[own[index] + 1]++;
    const members = counts.map((count) => new Int32Array(count));
    for (let index = own.length - 1; index >= 0; index--)
      members[own[index] + 1][--counts[own[index] + 1]] = first + index;
    return members;
  }

  /** One block for the given records of all batches. Returns its address and size. */
  private allocate(records: number[]): [number, number] {
    const sizeOf = ({ pairs, sizes }: Batch, record: number): number => alignedSize(pairs * sizes[record]);
    let bytes = 0;
    for (const record of records) for (const batch of this.batches) bytes += sizeOf(batch, record);
    const start = this.setup.heap.allocate(bytes);
    let address = start;
    for (const record of records) {
      for (const batch of this.batches) {
        batch.addresses[record] = address;
        address += sizeOf(batch, record);
      }
    }
    return [start, bytes];
  }

  private fillVirginState(members: Int32Array[]): void {
    const { heap, fft, phases, firstRow, microstructure } = this.setup;
    const { orientations, orientationIndex } = microstructure;
    const places = new Uint32Array(heap.buffer);
    const doubles = new Float64Array(heap.buffer);
    const taken = phases.map(() => 0);
    for (const { phase, pairs, addresses, sizes } of this.batches) {
      const { initialHardening, isVoid } = phases[phase];
      for (let point = 0; point < 2 * pairs; point++) {
        const voxel = members[phase][Math.min(taken[phase]++, members[phase].length - 1)];
        const lane = point % 2;
        const crystal = addresses[RECORD.crystal] + (point >> 1) * P.CRYSTAL_BYTES;
        const history = addresses[RECORD.history] + (point >> 1) * sizes[RECORD.history];
        places[(crystal + P.VOXELS) / 4 + lane] = 8 * (fft.indexOf(voxel) - firstRow * fft.pitch);
        if (isVoid) continue;
        for (let c = 0; c < 4; c++)
          doubles[(crystal + P.ORIENTATION) / 8 + 2 * c + lane] =
            orientations[4 * orientationIndex[voxel] + c];
        for (let v = 0; v < initialHardening.length; v++)
          doubles[(history + P.HARDENING) / 8 + 2 * v + lane] = initialHardening[v];
      }
    }
  }
}
