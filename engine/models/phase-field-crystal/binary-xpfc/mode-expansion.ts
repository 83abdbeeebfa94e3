/** The Gibbs energy per atom of a uniform phase, G = (⟨f⟩ + P₀)/(1 + n₀), whose minimum is at the pressure P₀. */
import { apply, inner, invert, matrixOf } from '../../../numerics/matrix';
import { correlation, enthalpyAt } from './correlation';
import type { Alloy, Conditions, Phase } from './schema';

/** |k|²/k₁² of the triangular lattice's shells. */
const SHELLS = [1, 3, 4, 7, 9, 12, 13, 16, 19, 21, 25, 27];
/** Indices reach 6, so a cell of 25² points averages n⁴ exactly. */
const POINTS = 25;

/** The waves of each shell, as indices on two reciprocal vectors 60° apart. */
export const SHELL_WAVES: [number, number][][] = SHELLS.map((shell) =>
  Array.from({ length: 169 }, (_, index): [number, number] => [
    (index % 13) - 6,
    Math.floor(index / 13) - 6,
  ]).filter(([h, k]) => h * h + h * k + k * k === shell),
);

/** The cell's points, gathered by symmetry: each shell's sum of waves there, and their share of the cell. */
const SAMPLES = (() => {
  const found = new Map<string, { shells: number[]; weight: number }>();
  for (let point = 0; point < POINTS ** 2; point++) {
    const phase = ([h, k]: number[]): number =>
      (2 * Math.PI * (h * (point % POINTS) + k * Math.floor(point / POINTS))) / POINTS;
    const shells = SHELL_WAVES.map((waves) => waves.reduce((sum, wave) => sum + Math.cos(phase(wave)), 0));
    const key = shells.map((value) => Math.round(1e6 * value + 0.25)).join();
    found.set(key, { shells, weight: (found.get(key)?.weight ?? 0) + 1 / POINTS ** 2 });
  }
  return [...found.values()];
})();

export interface BulkState {
  phase: Phase;
  composition: number;
  gibbs: number;
  /** dG/dc */
  slope: number;
  /** n₀; then, for a solid, k₁ and the shells' amplitudes. */
  unknowns: number[];
}

interface Evaluation {
  gibbs: number;
  slope: number;
  gradient: number[];
}

function evaluate(
  alloy: Alloy,
  { temperature, pressure }: Conditions,
  c: number,
  [n0, k1, ...amplitudes]: number[],
): Evaluation {
  const { cubic: t, quartic: v, mixing: w, reference: c0 } = alloy;
  const [logB, logA] = [Math.log(c / c0), Math.log((1 - c) / (1 - c0))];
  const [entropy, enthalpy, ofB] = [
    c * logB + (1 - c) * logA,
    enthalpyAt(alloy, temperature),
    c * c * (3 - 2 * c),
  ];
  const gradient = [w * entropy, ...(amplitudes.length > 0 ? [0, ...amplitudes.map(() => 0)] : [])];
  let energy = w * (1 + n0) * entropy + (w * enthalpy * (c - c0) ** 2) / 2;
  let slope = w * (1 + n0) * (logB - logA) + w * enthalpy * (c - c0);

  for (const { shells, weight } of amplitudes.length > 0 ? SAMPLES : [{ shells: [], weight: 1 }]) {
    const n = n0 + inner(amplitudes, shells);
    const force = weight * n * (1 - (t * n) / 2 + (v * n * n) / 3);
    energy += weight * n * n * (1 / 2 - (t * n) / 6 + (v * n * n) / 12);
    gradient[0] += force;
    for (let j = 0; j < amplitudes.length; j++) gradient[2 + j] += force * shells[j];
  }
  for (let j = -1; j < amplitudes.length; j++) {
    const [ratio, count, amplitude] =
      j < 0 ? [0, 1, n0] : [Math.sqrt(SHELLS[j]), SHELL_WAVES[j].length, amplitudes[j]];
    const [a, b] = (['alpha', 'beta'] as const).map((solid) =>
      correlation(alloy, solid, temperature, j < 0 ? 0 : ratio * k1),
    );
    const [mixed, power] = [a[0] + ofB * (b[0] - a[0]), (count * amplitude ** 2) / 2];
    energy -= mixed * power;
    slope -= 6 * c * (1 - c) * (b[0] - a[0]) * power;
    gradient[j < 0 ? 0 : 2 + j] -= mixed * count * amplitude;
    if (j >= 0) gradient[1] -= ratio * (a[1] + ofB * (b[1] - a[1])) * power;
  }
  const perAtom = temperature / (1 + n0);
  const gibbs = n0 > -1 ? perAtom * energy + pressure / (1 + n0) : Infinity;
  return {
    gibbs,
    slope: perAtom * slope,
    gradient: gradient.map((value, i) => perAtom * value - (i === 0 ? gibbs / (1 + n0) : 0)),
  };
}

/** Newton's method with a differenced Hessian, shifted towards steepest descent until G falls. */
function minimise(
  at: (unknowns: number[]) => Evaluation,
  start: number[],
): { unknowns: number[]; best: Evaluation } | undefined {
  let [unknowns, best] = [start, at(start)];
  for (let iteration = 0; iteration < 80; iteration++) {
    if (Math.hypot(...best.gradient) < 1e-10) return { unknowns, best };
    const { gradient } = best;
    const hessian = unknowns.map((_, i) =>
      at(unknowns.map((value, j) => value + (i === j ? 1e-7 : 0))).gradient.map(
        (value, j) => (value - gradient[j]) / 1e-7,
      ),
    );
    for (let shift = 0; ; shift = Math.max(4 * shift, 1e-3)) {
      const step = apply(
        invert(matrixOf(unknowns.length, (i, j) => hessian[i][j] + (i === j ? shift : 0))),
        gradient,
      );
      const next = unknowns.map((value, i) => value - step[i]);
      const trial = Math.hypot(...step) < 0.3 && inner(step, gradient) > 0 ? at(next) : undefined;
      if (trial && trial.gibbs <= best.gibbs + 1e-16) {
        [unknowns, best] = [next, trial];
        break;
      }
      if (shift > 1e6) return undefined;
    }
  }
  return undefined;
}

export interface Thermodynamics {
  alloy: Alloy;
  conditions: Conditions;
  shells: number;
}

/** A phase at its local minimum, from a nearby state if there is one. `undefined` if a solid melts. */
export function bulkState(
  { alloy, conditions, shells }: Thermodynamics,
  phase: Phase,
  composition: number,
  near?: BulkState,
): BulkState | undefined {
  const amplitudes = Array.from({ length: shells }, (_, j) => (j === 0 ? 0.35 : 0));
  const start =
    near?.unknowns ?? (phase === 'liquid' ? [0.1] : [0.2, alloy[phase].peaks[0].wavenumber, ...amplitudes]);
  const found = minimise((unknowns) => evaluate(alloy, conditions, composition, unknowns), start);
  if (!found || (phase !== 'liquid' && Math.abs(found.unknowns[2]) < 0.01)) return undefined;
  return { phase, composition, gibbs: found.best.gibbs, slope: found.best.slope, unknowns: found.unknowns };
}
