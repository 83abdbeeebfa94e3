// The batch that this thread is working on. Globals belong to an instance, and so to one thread.
import {
  accumulate,
  broadcast,
  get,
  laneSum,
  mul,
  real,
  set,
  splat,
  word,
} from '../../../../compute/simd.as';
import * as P from './layout';

export let phase: usize = 0;
export let law: i32 = 0;
export let systemCount: usize = 0;
export let resistanceCount: usize = 0;
export let constants: usize = 0;
/** The four records of the present pair. */
export let crystal: usize = 0;
export let history: usize = 0;
export let iterate: usize = 0;
export let scratch: usize = 0;

let batch: usize = 0;
let pairsLeft: usize = 0;
let field: usize = 0;
let fieldBytes: usize = 0;
let batchSums: usize = 0;
let locals: usize = 0;

// This thread's local arrays of lane pairs, as offsets for `local`.
const SUMS: usize = 0;
export const ROTATION: usize = 256;
/** Four tensors, for a kernel's own use. */
export const TENSORS: usize = 400;
/** The rest belongs to the voxel law. */
export const LAW_LOCALS: usize = 800;

// @inline
export function local(offset: usize): usize {
  return locals + offset;
}

// @inline
export function localTensor(index: usize): usize {
  return local(TENSORS + 96 * index);
}

/** Starts before the first pair. Use as `for (openBatch(…); nextPair(); )`. */
export function openBatch(index: usize, thread: usize, shard: usize): void {
  batch = word(shard, P.SHARD_BATCHES) + 4 * P.BATCH_WORDS * index;
  phase = word(batch, P.BATCH_PHASE);
  law = i32(real(phase, P.PHASE_LAW));
  systemCount = usize(real(phase, P.PHASE_SYSTEMS));
  resistanceCount = usize(real(phase, P.PHASE_RESISTANCES));
  constants = word(shard, P.SHARD_CONSTANTS);
  field = word(shard, P.SHARD_FIELD);
  fieldBytes = word(shard, P.SHARD_FIELD_BYTES);
  locals = word(shard, P.SHARD_LOCALS) + thread * word(shard, P.SHARD_LOCALS_STRIDE);
  batchSums = word(shard, P.SHARD_SUMS) + 8 * P.SUM_COUNT * index;
  pairsLeft = word(batch, P.BATCH_PAIRS);
  crystal = word(batch, P.BATCH_RECORDS) - word(batch, P.BATCH_RECORD_BYTES);
  history = word(batch, P.BATCH_RECORDS + 1) - word(batch, P.BATCH_RECORD_BYTES + 1);
  iterate = word(batch, P.BATCH_RECORDS + 2) - word(batch, P.BATCH_RECORD_BYTES + 2);
  scratch = word(batch, P.BATCH_RECORDS + 3) - word(batch, P.BATCH_RECORD_BYTES + 3);
  for (let sum = 0; sum < P.SUM_COUNT; sum++) set(local(SUMS), sum, splat(0));
}

function publishSums(): void {
  for (let sum = 0; sum < P.SUM_COUNT; sum++) store<f64>(batchSums + 8 * sum, laneSum(get(local(SUMS), sum)));
}

// @inline
export function nextPair(): bool {
  if (pairsLeft == 0) {
    publishSums();
    return false;
  }
  pairsLeft--;
  crystal += P.CRYSTAL_BYTES;
  history += word(batch, P.BATCH_RECORD_BYTES + 1);
  iterate += word(batch, P.BATCH_RECORD_BYTES + 2);
  scratch += word(batch, P.BATCH_RECORD_BYTES + 3);
  return true;
}

/** 1 in each lane that is a voxel of its own. */
// @inline
export function laneWeights(): v128 {
  return word(crystal, 0) == word(crystal, 1) ? f64x2(1, 0) : splat(1);
}

/** Adds to entry `index` of the sums that `MaterialPoints.run` returns. */
// @inline
export function addToSum(index: usize, weights: v128, value: v128): void {
  accumulate(local(SUMS), index, mul(weights, value));
}

/** One of the numbers that `MaterialPoints.run` was given. */
// @inline
export function argument(index: usize): v128 {
  return broadcast(constants, P.ARGUMENTS + index);
}

// @inline
export function readField(component: usize): v128 {
  return readFrom(field, component);
}

/** The pair's values in one of the grid's fields that start at `fields`. */
// @inline
export function readFrom(fields: usize, component: usize): v128 {
  const plane = fields + component * fieldBytes;
  return v128.load_lane<f64>(plane + word(crystal, 1), v128.load64_zero(plane + word(crystal, 0)), 1);
}

// @inline
export function writeField(component: usize, value: v128): void {
  writeTo(field, component, value);
}

// @inline
export function writeTo(fields: usize, component: usize, value: v128): void {
  const plane = fields + component * fieldBytes;
  v128.store_lane<f64>(plane + word(crystal, 1), value, 1);
  v128.store_lane<f64>(plane + word(crystal, 0), value, 0);
}

/** The diagonal of the law's linear part. */
// @inline
export function linearPart(): usize {
  return phase + 8 * P.PHASE_LINEAR;
}

// @inline
export function slipSystem(index: usize): usize {
  return phase + 8 * (P.PHASE_FIRST_SYSTEM + P.SYSTEM_DOUBLES * index);
}
