import type { z } from 'zod';
import { ThreadPool } from '../../../compute/thread-pool';
import { absolute, atLeast, atMost, relative, type Check, type Comparison } from '../../../declaration/check';
import { validate } from '../../../project/validation';
import { secondsPerStep } from '../timing';
import { windowPoints } from './plan';
import { dendrite } from './presets';
import { densityGap, uniformPfc } from './reference';
import { schema } from './schema';
import { setUp } from './setup';
import { HybridEvolution } from './solver';

type Input = z.input<typeof schema>;

export function hybridEvolution(input: Input): HybridEvolution {
  return new HybridEvolution(new ThreadPool(1), setUp(validate(schema, input)));
}

const COUPLINGS = ['one-way', 'two-way'] as const;

/** The slab is thick enough for its middle to be bulk. */
async function coexistence(): Promise<Comparison[]> {
  const evolution = hybridEvolution({
    geometry: { start: 'bicrystal', n: 0, m: 2, repeats: 16, liquidGap: 174 },
    material: { meanDensity: 0.862 },
    time: { step: 2 },
    solver: { coupling: 'none', coarsePoints: [384, 2] },
  });
  evolution.advance(60_000);
  const { mean } = evolution.coarse;
  return [
    absolute('ψ₀ in the solid', 0.835585, mean[96], 2e-5),
    absolute('ψ₀ in the liquid', 0.888182, mean[0], 2e-5),
  ];
}

async function demodulation(): Promise<Comparison[]> {
  // One grain of the (2, 4, 1) bicrystal fills the box, and one window spans it.
  const base = setUp(
    validate(schema, {
      geometry: { start: 'bicrystal', repeats: 1, windowWidth: 10 },
      solver: { coupling: 'two-way' },
    }),
  );
  const map = { ...base.map, grainAt: () => 0, ownerOf: () => 0 };
  const whole = {
    first: [0, 0] as [number, number],
    size: [base.fineSize[0], base.fineSize[1]] as [number, number],
  };
  const { coarse, windows } = new HybridEvolution(new ThreadPool(1), { ...base, map, windows: [whole] });
  const [{ frame, demodulation: demodulator }] = windows;
  const exact = coarse.fields.slice();
  coarse.fields.fill(0);
  demodulator?.read(frame.plane, 0);
  demodulator?.overwrite();
  const farthest = (target: number, value: (at: number) => number): number => {
    let worst = target;
    coarse.grid.forEachPoint(
      (at) => (worst = Math.abs(value(at) - target) <= Math.abs(worst - target) ? worst : value(at)),
    );
    return worst;
  };
  const { parts, mean, fields } = coarse;
  return [
    ...[0, 1, 2].map((j) =>
      absolute(
        `|η${'₁₂₃'[j]}|`,
        0.13894,
        farthest(0.13894, (at) => Math.hypot(parts[2 * j][at], parts[2 * j + 1][at])),
        1e-5,
      ),
    ),
    absolute(
      'ψ₀',
      0.82,
      farthest(0.82, (at) => mean[at]),
      1e-5,
    ),
    atMost(
      'largest error of any part, with its phase',
      1e-5,
      Math.max(...fields.map((value, at) => Math.abs(value - exact[at]))),
    ),
  ];
}

async function tiltBoundary(): Promise<Comparison[]> {
  const comparisons: Comparison[] = [];
  for (const coupling of COUPLINGS) {
    const hybrid = hybridEvolution({
      geometry: { start: 'bicrystal' },
      solver: { coupling, finePoints: [480, 36], coarsePoints: [100, 10] },
    });
    const pfc = uniformPfc(new ThreadPool(1), hybrid.setup);
    hybrid.advance(2000);
    await pfc.advance(2000);
    comparisons.push(
      relative(`γ_w, ${coupling}`, 8.85e-3, hybrid.measure().central_boundary_energy, 0.01),
      atMost(
        `gap to PFC, ${coupling}`,
        0.02,
        densityGap(hybrid.setup, hybrid.field('density'), pfc.field('density')),
      ),
    );
  }
  return comparisons;
}

async function spuriousBoundary(): Promise<Comparison[]> {
  return (['none', ...COUPLINGS] as const).map((coupling) => {
    const hybrid = hybridEvolution({
      geometry: { start: 'bicrystal', n: 1, m: 1, repeats: 16 },
      solver: { coupling, finePoints: [512, 10], coarsePoints: [108, 4] },
    });
    hybrid.advance(2000);
    const measured = hybrid.measure();
    return coupling === 'none'
      ? relative('γ by amplitudes alone', 0.01, measured.amplitude_boundary_energy, 0.05)
      : atMost(`|γ_w|, ${coupling}`, 2e-4, Math.abs(measured.central_boundary_energy));
  });
}

async function feedback(): Promise<Comparison[]> {
  const [oneWay, twoWay] = COUPLINGS.map((coupling) => {
    const [plain, perturbed] = [0, 0.05].map((bump) => {
      const hybrid = hybridEvolution({
        geometry: { start: 'bicrystal', windowWidth: 60 },
        solver: { coupling },
      });
      const [{ frame, rectangle }] = hybrid.windows;
      frame.plane.values[frame.placeOf([rectangle.first[0] + 30, 10])] += bump;
      hybrid.advance(3);
      return hybrid.coarse.fields;
    });
    return plain.reduce((most, value, at) => Math.max(most, Math.abs(value - perturbed[at])), 0);
  });
  return [
    absolute('response of the coarse fields, one-way', 0, oneWay, 0),
    atLeast('response of the coarse fields, two-way', 1e-8, twoWay),
  ];
}

/** The CPU time of a step of plain PFC over that of the hybrid, and the share of the box in windows and buffers. */
export async function speedUp(input: Input): Promise<{ ratio: number; share: number }> {
  const hybrid = hybridEvolution(input);
  const { setup } = hybrid;
  const ratio = (await secondsPerStep(uniformPfc(new ThreadPool(1), setup))) / (await secondsPerStep(hybrid));
  return { ratio, share: windowPoints(setup, setup.buffer) / (setup.fineSize[0] * setup.fineSize[1]) };
}

/** A long bicrystal at the paper's spacings: 0.50 × 0.43 and 3.7 × 3. */
export const LONG_BICRYSTAL: Input = {
  geometry: { start: 'bicrystal', repeats: 60, rows: 4 },
  solver: { finePoints: [10_800, 240], coarsePoints: [1500, 36] },
};

/** The paper's dendrite at the widest spacings that each model allows: 1.33 × 1.20 and 8.9 × 7.7. */
export function dendriteGrids(): Input {
  const input = dendrite(220, 255, [180, 216], 1, 0.1);
  return { ...input, solver: { ...input.solver, finePoints: [1200, 1350] } };
}

async function hybridSpeed(): Promise<Comparison[]> {
  const { ratio, share } = await speedUp(LONG_BICRYSTAL);
  return [atLeast('speed-up', 1.5, ratio), atMost('share of the box in windows and buffers', 0.08, share)];
}

export const checks: Check[] = [
  {
    id: 'hybrid-pfc.1',
    title: 'Solid and liquid coexist at the common tangent',
    tier: 'quick',
    run: coexistence,
  },
  { id: 'hybrid-pfc.2', title: 'Demodulation of a rotated crystal', tier: 'quick', run: demodulation },
  {
    id: 'hybrid-pfc.3',
    title: 'A tilt boundary matches PFC, with either coupling',
    tier: 'full',
    run: tiltBoundary,
  },
  {
    id: 'hybrid-pfc.4',
    title: "Windows remove the amplitudes' spurious boundary at 30°",
    tier: 'full',
    run: spuriousBoundary,
  },
  { id: 'hybrid-pfc.5', title: 'Only two-way coupling feeds back', tier: 'quick', run: feedback },
  { id: 'hybrid-pfc.6', title: 'The one-way hybrid is faster than PFC', tier: 'full', run: hybridSpeed },
  {
    id: 'hybrid-pfc.7',
    title: 'Amplitudes are faster than PFC for a dendrite',
    tier: 'full',
    run: async () => [atLeast('speed-up', 5, (await speedUp(dendriteGrids())).ratio)],
  },
];
