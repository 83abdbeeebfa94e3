/** The periodic cell: its material points, its Green operator, and the threads that work on them. */
import { HEAP_CAPACITY } from '../../../compute/heap';
import { ThreadPool } from '../../../compute/thread-pool';
import type { Material, PhaseMaterial } from '../../../crystal/material';
import type { Vector3 } from '../../../declaration/outputs';
import { voxelCount, type Microstructure } from '../../../microstructure/microstructure';
import { rowPitch } from '../../../numerics/fft/real-fft';
import { greenBytes, GreenOperator } from './green/green-operator';
import { PARTICLE_BYTES, Particles } from './particles/particles';
import type { CrystalLaw } from './points/crystal-law';
import * as P from './points/layout';
import { PhaseTable, type LawSetting } from './points/phase-table';
import { recordBytes, Shard, type Slot } from './points/shard';
import type { CoreSettings } from './settings';

export interface CellSetup {
  microstructure: Microstructure;
  materials: PhaseMaterial[];
  settings: Pick<CoreSettings, 'operator' | 'scheme' | 'particles'>;
  /** For a model with a law of its own: its kernels, which must include the core's, and its reading of a material. */
  own?: { module: string; lawOf(material: Material): CrystalLaw };
  /** The iterations that Anderson mixing remembers; by default as many as it can. */
  mixingDepth?: number;
  /** The bytes that one heap may take. Tests lower it. */
  heapCapacity?: number;
}

export type Allocate = (length: number) => Float32Array;
export const newFloats: Allocate = (length) => new Float32Array(length);

/** Leaves room in each heap for tables and scratch. */
export const USABLE_HEAP = HEAP_CAPACITY - 2 ** 28;

function phaseTables(materials: PhaseMaterial[], own: CellSetup['own']): PhaseTable[] {
  return [{ kind: 'void', name: 'Void' } as const, ...materials].map(
    (material) => new PhaseTable(material, own?.lawOf),
  );
}

function schemeBytes({
  settings,
  mixingDepth = P.ANDERSON_DEPTH,
}: Omit<CellSetup, 'microstructure'>): number {
  return settings.scheme === 'newton-cg' ? P.CG_BYTES : mixingDepth * P.ANDERSON_SLOT_BYTES;
}

/** The bytes of a voxel of each phase, with the voids first. */
export function pointBytes(setup: Omit<CellSetup, 'microstructure'>): number[] {
  return phaseTables(setup.materials, setup.own).map(
    (phase) => recordBytes(phase, schemeBytes(setup)).reduce((a, b) => a + b) / 2,
  );
}

/** How many of the grid's rows go into each heap of points; `undefined` if they fit beside the grid's fields. */
export function rowsPerHeap(size: Vector3, setup: Omit<CellSetup, 'microstructure'>): number | undefined {
  const { settings, heapCapacity = USABLE_HEAP } = setup;
  const perVoxel = Math.max(...pointBytes(setup)) + (settings.particles ? PARTICLE_BYTES : 0);
  if (greenBytes(size, settings.operator) + perVoxel * voxelCount(size) <= heapCapacity) return undefined;
  return Math.floor(heapCapacity / (perVoxel * size[0] + 48 * rowPitch(size[0])));
}

export class Cell {
  readonly green: GreenOperator;
  readonly phases: PhaseTable[];
  readonly voxels: number;
  readonly mixingDepth: number;
  /** Present when the points move through the grid. */
  readonly particles: Particles | undefined;
  private readonly pool: ThreadPool;
  private readonly shards: Shard[] = [];
  private setting: LawSetting | undefined;

  constructor(setup: CellSetup, threads: number) {
    const { microstructure, materials, settings, own } = setup;
    const module = own?.module ?? 'fft-core';
    const { size, spacing } = microstructure;
    this.voxels = voxelCount(size);
    this.mixingDepth = setup.mixingDepth ?? P.ANDERSON_DEPTH;
    // Below a few batches, waking a thread costs more than it saves.
    this.pool = new ThreadPool(Math.min(threads, Math.ceil(this.voxels / 1024)));
    this.green = new GreenOperator(this.pool.createHeap(module), size, spacing, settings.operator);
    this.phases = phaseTables(materials, own);

    const { fft, heap: gridHeap, tensor } = this.green;
    const shared = { fft, microstructure, phases: this.phases, schemeBytes: schemeBytes(setup) };
    const allRows = size[1] * size[2];
    const limit = rowsPerHeap(size, setup);
    if (settings.particles) this.particles = new Particles(this.green);
    const field = this.particles?.field ?? tensor;
    if (!limit) this.shards.push(new Shard({ ...shared, heap: gridHeap, firstRow: 0, rows: allRows, field }));
    for (let firstRow = 0; limit && firstRow < allRows; firstRow += limit) {
      const rows = Math.min(limit, allRows - firstRow);
      const heap = this.pool.createHeap(module);
      this.shards.push(
        new Shard({ ...shared, heap, firstRow, rows, field: heap.float64(6 * rows * fft.pitch) }),
      );
    }
  }

  /** Sets the time step, reference medium and form of the law for the sweeps that follow. */
  pose(setting: LawSetting): void {
    this.setting = setting;
    for (const phase of this.phases) phase.pose(setting);
    const { reference, polarised, elastic } = setting;
    for (const shard of this.shards) {
      shard.updateTables();
      shard.constants.set(
        [reference.lambda, reference.mu, Number(polarised), Number(elastic)],
        P.REFERENCE_LAMBDA,
      );
    }
  }

  setModelConstants(values: number[]): void {
    for (const shard of this.shards) shard.constants.set(values, P.MODEL_CONSTANTS);
  }

  /** Runs a kernel over all points. Returns the volume means of what it sums. */
  sweep(kernel: string, args: ArrayLike<number> = []): number[] {
    const total = new Float64Array(P.SUM_COUNT);
    for (const shard of this.shards) shard.run(kernel, args, total);
    return Array.from(total, (sum) => sum / this.voxels);
  }

  /** Turns the polarisation that the points wrote into the strain fluctuation that they will read. */
  applyGreen(medium = this.setting?.reference): void {
    if (!medium) throw new Error('the law has not been posed');
    this.exchange('to grid');
    this.green.apply(medium);
    this.exchange('to points');
  }

  /** Replaces the strain fluctuation with its spin. */
  takeSpin(): void {
    this.green.takeSpin();
    this.exchange('to points');
  }

  /** A slot of the committed state by voxel, with NaN in phases that are not `wanted`. */
  read(
    slot: Slot,
    wanted: (phase: PhaseTable) => boolean = ({ isVoid }) => !isVoid,
    allocate = newFloats,
  ): Float32Array {
    const out = allocate(this.voxels * slot.components).fill(NaN);
    for (const shard of this.shards) shard.read(slot, wanted, out);
    return out;
  }

  /** Hands out the schemes' scratch, which is idle between steps, for arrays that last until the next sweep or lender. */
  lender(): Allocate {
    let spare = this.shards[0].lendScratch();
    return (length) => {
      if (length > spare.length) return newFloats(length);
      const lent = spare.subarray(0, length);
      spare = spare.subarray(length);
      return lent;
    };
  }

  /** Views of the committed state. */
  get state(): Record<string, ArrayBufferView> {
    const points = Object.fromEntries(this.shards.map(({ state }, index) => [`points-${index}`, state]));
    return this.particles ? { ...points, particles: this.particles.offsets } : points;
  }

  dispose(): Promise<void> {
    return this.pool.dispose();
  }

  private exchange(direction: 'to grid' | 'to points'): void {
    if (this.particles) return direction === 'to grid' ? this.particles.toGrid() : this.particles.fromGrid();
    const { tensor, fft } = this.green;
    for (const { field, firstRow, rows } of this.shards.map(({ setup }) => setup)) {
      if (field === tensor) return;
      const length = rows * fft.pitch;
      for (let c = 0; c < 6; c++) {
        const start = c * fft.fieldLength + firstRow * fft.pitch;
        if (direction === 'to grid') tensor.set(field.subarray(c * length, (c + 1) * length), start);
        else field.set(tensor.subarray(start, start + length), c * length);
      }
    }
  }
}
