/** The Morse pair potential, φ(d) = D (e^{−2a(d − r₀)} − 2 e^{−a(d − r₀)}), and the triangular crystal that it binds. */
import { bisect } from '../../numerics/search';
import type { Spring } from './bonds';
import { neighbourOffsets, squaredLength } from './lattice';

export interface Morse {
  /** D */
  depth: number;
  /** a */
  decay: number;
  /** r₀ */
  distance: number;
}

/** φ, φ′ and φ″. */
function morseAt({ depth, decay, distance }: Morse, d: number): [number, number, number] {
  const e = Math.exp(-decay * (d - distance));
  return [depth * e * (e - 2), 2 * depth * decay * e * (1 - e), 2 * depth * decay ** 2 * e * (2 * e - 1)];
}

/** The expansion about the bond vector (x, y). */
export function morseSpring(morse: Morse, x: number, y: number): Spring {
  const d = Math.sqrt(x * x + y * y);
  const [energy, slope, curvature] = morseAt(morse, d);
  const [across, along] = [slope / d, (curvature - slope / d) / (d * d)];
  return {
    energy,
    tension: [across * x, across * y],
    stiffness: [across + along * x * x, along * x * y, along * x * y, across + along * y * y],
  };
}

export interface GroundState {
  /** a₀ */
  spacing: number;
  /** k̄, of the nearest-neighbour springs with the crystal's elastic constants. */
  stiffness: number;
  /** Of one atom. */
  energy: number;
}

/** The crystal at zero pressure, with bonds up to `range` lattice constants. A potential that is too soft has none. */
export function groundState(morse: Morse, range: number): GroundState | undefined {
  const lengths = neighbourOffsets(2, range).map((offset) => Math.sqrt(squaredLength(offset)));
  const moment = (spacing: number, order: number): number =>
    lengths.reduce((sum, length) => sum + length ** order * morseAt(morse, spacing * length)[order], 0);
  for (let percent = 100; percent >= 50; percent--) {
    const low = ((percent - 0.5) / 100) * morse.distance;
    if (moment(low, 1) > 0) continue;
    const spacing = bisect((trial) => moment(trial, 1), low, low + 0.01 * morse.distance);
    return { spacing, stiffness: moment(spacing, 2) / 6, energy: moment(spacing, 0) / 2 };
  }
  return undefined;
}
