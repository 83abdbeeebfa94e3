/** What is read off a core: its width, its partials, and its errors against a better solution. */
import { apex, bisect, goldenSection, maxNorm } from '../../../numerics/search';
import type { Core } from './core';
import type { Parameters } from './schema';

export interface Profile {
  velocity: number;
  slip(x: number): number;
  gradient(x: number): number;
}

const { PI } = Math;

/** Equations (32), (64) and (67), where one of them solves the problem. */
export function exactProfile({ potential, solver }: Parameters, stress: number): Profile | undefined {
  if (solver.operator === 'laplacian') {
    if (potential.kind !== 'tanh-front' || stress !== 0) return undefined;
    return { velocity: potential.speed, slip: (x) => -Math.tanh(x), gradient: (x) => -1 / Math.cosh(x) ** 2 };
  }
  if (potential.kind !== 'sinusoid' && !(potential.kind === 'camel-hump' && stress === 0)) return undefined;
  const r = potential.kind === 'camel-hump' ? potential.depth : 0;
  const width = 1 / Math.sqrt(1 - stress ** 2);
  const k = (2 * PI) / width;
  return {
    velocity: stress * width,
    slip: (x) => (Math.asin(stress) + PI - Math.atan(k * x - r) - Math.atan(k * x + r)) / (2 * PI),
    gradient: (x) => -(1 / (1 + (k * x - r) ** 2) + 1 / (1 + (k * x + r) ** 2)) / width,
  };
}

/** Samples from −L on, joined by cubics, with `outside` beyond them. */
export function sampled(
  values: Float64Array,
  halfLength: number,
  outside: (x: number) => number,
): (x: number) => number {
  return (x) => {
    const place = ((x + halfLength) * values.length) / (2 * halfLength);
    if (place < 0 || place > values.length - 1) return outside(x);
    const j = Math.min(Math.max(Math.floor(place), 1), values.length - 3);
    const t = place - j;
    const outer = (t * (t - 1) * (values[j + 2] * (t + 1) - values[j - 1] * (t - 2))) / 6;
    return outer + ((t + 1) * (t - 2) * (values[j] * (t - 1) - values[j + 1] * t)) / 2;
  };
}

export function profileOf({ slip, gradient, velocity, reference, spacing, problem }: Core): Profile {
  const tailGradient = (x: number): number =>
    (reference.slip(x + spacing) - reference.slip(x - spacing)) / (2 * spacing);
  return {
    velocity,
    slip: sampled(slip, problem.halfLength, reference.slip),
    gradient: sampled(gradient, problem.halfLength, tailGradient),
  };
}

function crossing(core: Core, slip: (x: number) => number, fraction: number): number {
  const { left, right } = core.wells;
  const reach = core.problem.halfLength;
  return bisect((x) => slip(x) - right - fraction * (left - right), -reach, reach);
}

/** The width a of the arctangent (65) that is nearest in L², by Gauss–Newton in log a and the centre. */
export function fittedWidth(core: Core): number {
  const { x, slip, wells } = core;
  const profile = profileOf(core).slip;
  const height = (wells.left - wells.right) / PI;
  const middle = (wells.left + wells.right) / 2;
  const [behind, ahead] = [0.75, 0.25].map((fraction) => crossing(core, profile, fraction));
  let width = PI * Math.max(ahead - behind, core.spacing);
  let centre = (ahead + behind) / 2;
  for (let iteration = 0, moved = 1; iteration < 100 && moved > 1e-9; iteration++) {
    let [ww, wc, cc, wr, cr] = [0, 0, 0, 0, 0];
    for (let j = 0; j < x.length; j++) {
      const y = (2 * PI * (x[j] - centre)) / width;
      const residual = slip[j] - middle + height * Math.atan(y);
      const byCentre = height / (1 + y * y);
      const byWidth = y * byCentre;
      ww += byWidth * byWidth;
      wc += byWidth * byCentre;
      cc += byCentre * byCentre;
      wr += byWidth * residual;
      cr += byCentre * residual;
    }
    const [stretch, shift] = [cc * wr - wc * cr, ww * cr - wc * wr].map((part) =>
      Math.min(0.5, Math.max(-0.5, part / (ww * cc - wc * wc) || 0)),
    );
    centre += (shift * width) / (2 * PI);
    width *= Math.exp(stretch);
    moved = Math.hypot(stretch, shift);
  }
  return width;
}

/** The peaks of the density −η′ from left to right, without the ripples where the box meets its tails. */
function densityPeaks({ x, gradient }: Core): { x: number; y: number }[] {
  const density = gradient.map((value) => -value);
  const least = 0.1 * maxNorm(density);
  const peaks = [];
  for (let j = 4; j < x.length - 4; j++)
    if (density[j] > least && density[j] > density[j - 1] && density[j] >= density[j + 1])
      peaks.push(apex(x, density, j));
  return peaks;
}

/** The indicators (61). The velocity's is relative, or absolute for a core at rest. */
export function errorsOf(core: Core, better: Profile): Record<string, number> {
  const { x, spacing } = core;
  const own = profileOf(core).slip;
  const shifts = [0.25, 0.75].map((level) => crossing(core, better.slip, level) - crossing(core, own, level));
  const [from, to] = [Math.min(...shifts) - spacing, Math.max(...shifts) + spacing];
  const leastGap = (values: Float64Array, target: (x: number) => number): number => {
    const gap = (shift: number): number => {
      let most = 0;
      for (let j = 0; j < x.length; j++) most = Math.max(most, Math.abs(values[j] - target(x[j] + shift)));
      return most;
    };
    return gap(goldenSection(gap, from, to, 36));
  };
  const speed = Math.abs(better.velocity);
  return {
    slip_error: leastGap(core.slip, better.slip),
    density_error: leastGap(core.gradient, better.gradient) / maxNorm(x.map(better.gradient)),
    velocity_error: Math.abs(core.velocity - better.velocity) / (speed > 1e-6 ? speed : 1),
  };
}

/** The scalars of a converged core. */
export function summarise(core: Core, exact?: Profile): Record<string, number> {
  const peaks = densityPeaks(core);
  return {
    velocity_parameter: core.velocity,
    core_width: fittedWidth(core),
    partial_spacing: peaks.length > 1 ? peaks[peaks.length - 1].x - peaks[0].x : 0,
    ...(peaks.length > 0 && { left_peak_density: peaks[0].y, right_peak_density: peaks[peaks.length - 1].y }),
    left_tail_length: core.reference.leftLength,
    right_tail_length: core.reference.rightLength,
    iterations: core.iterations,
    ...(exact && errorsOf(core, exact)),
  };
}
