/** The misfit energy F(η), its wells under a stress, and the stresses at which they vanish. */
import { refuse } from '../../../errors';
import { readCurve } from '../../../formats/number-table';
import { parseFormula } from '../../../numerics/formula';
import { bisect, goldenSection } from '../../../numerics/search';
import { cubicSpline } from '../../../numerics/spline';
import type { Parameters } from './schema';

interface Law {
  energy(slip: number): number;
  /** F′, without the stress. */
  force(slip: number): number;
  /** Near the two wells, in increasing order. */
  guesses: [number, number];
  /** Where the law is known, if not everywhere. */
  span?: [number, number];
}

export interface Potential extends Law {
  /** Both wells exist strictly between these stresses. */
  limits: [number, number];
  /** For each well, the interval around it on which F′ increases. */
  basins: [number, number][];
}

/** Of F_σ = F − ση. The core has `left` behind it, and `left` > `right`. */
export interface Wells {
  left: number;
  right: number;
  /** F″ in each. */
  leftCurvature: number;
  rightCurvature: number;
}

const TAU = 2 * Math.PI;
/** Steps in which the distance between the wells is searched. */
const SCAN = 2000;

/** Equation (8). */
function camelHump(depth: number): Law {
  const phi = Math.atan(depth);
  const sine = Math.sin(phi);
  return {
    guesses: [0, 1],
    energy(slip) {
      const theta = sine * Math.cos(TAU * slip);
      const hump = theta * Math.sqrt(1 - theta ** 2) + Math.asin(theta) - phi;
      return (1 - theta ** 2 - hump / depth) / (2 * TAU);
    },
    force(slip) {
      const theta = sine * Math.cos(TAU * slip);
      return sine * Math.sin(TAU * slip) * (theta + Math.sqrt(1 - theta * theta) / depth);
    },
  };
}

async function lawOf(choice: Parameters['potential']): Promise<Law> {
  switch (choice.kind) {
    case 'sinusoid':
      return {
        energy: (slip) => Math.sin(Math.PI * slip) ** 2 / Math.PI,
        force: (slip) => Math.sin(TAU * slip),
        guesses: [0, 1],
      };
    case 'camel-hump':
      return camelHump(choice.depth);
    case 'tanh-front': {
      const c = choice.speed;
      return {
        energy: (u) => c * (u ** 3 / 3 - u) - u * u + u ** 4 / 2,
        force: (u) => (-c - 2 * u) * (1 - u * u),
        guesses: [-1, 1],
      };
    }
    case 'formula': {
      const energy = parseFormula(choice.energy.replaceAll('η', 'eta'), ['eta'], ['potential', 'energy']);
      const { unchecked } = energy.derivative('eta');
      const guesses: Law['guesses'] = [choice.lowerWell, choice.upperWell];
      for (let i = 0; i <= SCAN; i++) energy.at(guesses[0] + (i / SCAN) * (guesses[1] - guesses[0]));
      return { energy: energy.at, force: (slip) => unchecked(slip, 0, 0), guesses };
    }
    case 'table': {
      const { x, y } = await readCurve(choice.file, ['slip', 'energy'], 5);
      const last = x.length - 1;
      const height = y.reduce((most, value) => Math.max(most, Math.abs(value - y[0])), 0);
      if (choice.periodic && Math.abs(y[last] - y[0]) > 1e-4 * height)
        refuse(
          ['potential', 'periodic'],
          `one period must end at its first energy, ${y[0]}, not at ${y[last]}`,
        );
      if (choice.periodic) y[last] = y[0];
      const { value, slope } = cubicSpline(x, y, choice.periodic);
      const span: Law['span'] = choice.periodic ? undefined : [x[0], x[last]];
      return { energy: value, force: slope, guesses: [choice.lowerWell, choice.upperWell], span };
    }
  }
}

export function curvature({ force, guesses }: Law, slip: number): number {
  const step = 1e-6 * (guesses[1] - guesses[0]);
  return (force(slip + step) - force(slip - step)) / (2 * step);
}

/** Goes downhill from a guess to a minimum of F. */
function wellNear(law: Law, guess: number, field: string): number {
  const step = (law.guesses[1] - law.guesses[0]) / SCAN;
  const direction = law.force(guess) > 0 ? -1 : 1;
  const [low, high] = law.span ?? [-Infinity, Infinity];
  for (let i = 0, slip = guess; i < SCAN / 2 && slip >= low && slip <= high; i++, slip += direction * step) {
    if (!(law.force(slip - step) < 0 && law.force(slip + step) > 0)) continue;
    const well = bisect(law.force, slip - step, slip + step);
    const [near, far] = [0, 0.1 * step].map((offset) => curvature(law, well + offset));
    if (near > 0.5 * far && near < 2 * far) return well;
    refuse(['potential', field], `the well at ${guess} needs a finite, positive curvature F″`);
  }
  return refuse(['potential', field], `the energy has no minimum near ${guess}`);
}

/** Walks from a well for as long as F′ keeps growing in size. */
function basinEdge(law: Law, well: number, direction: 1 | -1): number {
  const step = (direction * (law.guesses[1] - law.guesses[0])) / SCAN;
  const [low, high] = law.span ?? [-Infinity, Infinity];
  const pull = (slip: number): number => direction * law.force(slip);
  let slip = well;
  for (let i = 0; i < 2 * SCAN; i++, slip += step) {
    const next = slip + step;
    if (next < low || next > high || !Number.isFinite(pull(next))) break;
    if (pull(next) < pull(slip)) return goldenSection((at) => -pull(at), slip - step, next);
  }
  return slip;
}

export async function loadPotential(choice: Parameters['potential']): Promise<Potential> {
  if ('upperWell' in choice && choice.upperWell <= choice.lowerWell)
    refuse(
      ['potential', 'upperWell'],
      `must be greater than the slip ahead of the core, ${choice.lowerWell}`,
    );
  const law = await lawOf(choice);
  const wells = [wellNear(law, law.guesses[0], 'lowerWell'), wellNear(law, law.guesses[1], 'upperWell')];
  if (wells[1] - wells[0] < 1e-3 * (law.guesses[1] - law.guesses[0]))
    refuse(['potential', 'upperWell'], 'leads to the same minimum as the lower well; the energy needs two');
  const basins = wells.map((well): [number, number] => [basinEdge(law, well, -1), basinEdge(law, well, 1)]);
  const [lowest, highest] = [0, 1].map((side) => basins.map((basin) => law.force(basin[side])));
  return { ...law, basins, limits: [Math.max(...lowest), Math.min(...highest)] };
}

export function wellsOf(potential: Potential, stress: number): Wells {
  const [right, left] = potential.basins.map(([from, to]) =>
    bisect((slip) => potential.force(slip) - stress, from, to),
  );
  return {
    left,
    right,
    leftCurvature: curvature(potential, left),
    rightCurvature: curvature(potential, right),
  };
}

/** F_σ(η_r) − F_σ(η_l), which drives the core. */
export function drivingForce({ energy }: Potential, { left, right }: Wells, stress: number): number {
  return energy(right) - energy(left) + stress * (left - right);
}

/** The largest F″ between the wells, which limits the explicit treatment of the force. */
export function stiffest(potential: Potential, { left, right }: Wells): number {
  const samples = Array.from({ length: SCAN + 1 }, (_, i) => right + ((left - right) * i) / SCAN);
  return Math.max(...samples.map((slip) => curvature(potential, slip)));
}
