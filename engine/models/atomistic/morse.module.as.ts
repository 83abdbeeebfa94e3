// Morse forces in two passes, so that each bond is evaluated once and no two chunks write to the same atom.
import { exp } from '../../compute/simd-math.as';
import {
  add,
  addMul,
  div,
  firstLanes,
  get,
  laneSum,
  mul,
  secondLanes,
  set,
  splat,
  sub,
  word,
} from '../../compute/simd.as';
import {
  ATOMS_PER_CHUNK,
  BOND_DECAY,
  BOND_DEPTH,
  BOND_DISTANCE,
  BOND_ENERGY,
  BOND_RECORD,
  BOND_X,
  BOND_Y,
  PAIRS_PER_CHUNK,
} from './layout';

/** Entries 2b and 2b + 1 of `pulls` receive the energy's gradient at the two `ends` of bond b. */
export function stretchBonds(
  chunk: usize,
  _thread: usize,
  pairs: usize,
  records: usize,
  ends: usize,
  u: usize,
  pulls: usize,
  energies: usize,
): void {
  const one = splat(1),
    two = splat(2);
  let energy = splat(0);
  const last = min(pairs, (chunk + 1) * PAIRS_PER_CHUNK);
  for (let pair = chunk * PAIRS_PER_CHUNK; pair < last; pair++) {
    const record = records + ((pair * BOND_RECORD) << 4),
      end = pair << 2;
    const first = sub(get(u, word(ends, end + 1)), get(u, word(ends, end)));
    const second = sub(get(u, word(ends, end + 3)), get(u, word(ends, end + 2)));
    const x = add(get(record, BOND_X), firstLanes(first, second));
    const y = add(get(record, BOND_Y), secondLanes(first, second));
    const length = f64x2.sqrt(addMul(mul(x, x), y, y));
    const decay = get(record, BOND_DECAY);
    const e = exp(mul(decay, sub(get(record, BOND_DISTANCE), length)));
    const well = mul(get(record, BOND_DEPTH), e);
    energy = add(energy, sub(mul(well, sub(e, two)), get(record, BOND_ENERGY)));
    // φ′(d)/d
    const tension = div(mul(mul(two, decay), mul(well, sub(one, e))), length);
    const alongX = mul(tension, x),
      alongY = mul(tension, y);
    set(pulls, end, f64x2.neg(firstLanes(alongX, alongY)));
    set(pulls, end + 1, firstLanes(alongX, alongY));
    set(pulls, end + 2, f64x2.neg(secondLanes(alongX, alongY)));
    set(pulls, end + 3, secondLanes(alongX, alongY));
  }
  store<f64>(energies + (chunk << 3), laneSum(energy));
}

/** Sums for each atom the `pulls` that `members` lists from its entry of `starts` on. */
export function gatherPulls(
  chunk: usize,
  _thread: usize,
  atoms: usize,
  starts: usize,
  members: usize,
  pulls: usize,
  gradient: usize,
): void {
  const last = min(atoms, (chunk + 1) * ATOMS_PER_CHUNK);
  for (let atom = chunk * ATOMS_PER_CHUNK; atom < last; atom++) {
    let sum = splat(0);
    for (let at = word(starts, atom), end = word(starts, atom + 1); at < end; at++)
      sum = add(sum, get(pulls, word(members, at)));
    set(gradient, atom, sum);
  }
}
