/** A wave of slip has a closed form for its stress, and for its transport at a uniform velocity. */
import type { Vector3 } from '../../../declaration/outputs';
import type { SolverContext } from '../../../declaration/solver';
import { dot, normalise } from '../../../numerics/vector3';
import { observedOrder } from '../common';
import { NOTHING, type Procedure } from '../procedure';
import type { Crystal } from './crystal';
import { waveVector } from './initial';
import { STUDIED } from './outputs';
import type { Parameters } from './schema';
import { createCrystal, poolFor } from './solver';
import { FRAMES } from './systems';

type Wave = Extract<Parameters['initial'], { kind: 'wave' }>;
type Motion = Extract<Parameters['loading'], { kind: 'velocity' }>;

/** The root mean square over the nodes. */
function rootMeanSquare({ lattice }: Crystal, value: (node: number, position: Vector3) => number): number {
  let sum = 0;
  for (let node = 0; node < lattice.nodes; node++)
    sum += value(node, lattice.position(lattice.siteOf(node))) ** 2;
  return Math.sqrt(sum / lattice.nodes);
}

export function refined(parameters: Parameters, level: number): Parameters {
  const { cells, size } = parameters.mesh;
  return {
    ...parameters,
    mesh: { cells: cells.map((count) => count << level) as Vector3, size: size / 2 ** level },
  };
}

/** Stresses are measured in μγ₀, and densities in γ₀|k|/b. */
async function errorsOf(
  crystal: Crystal,
  poissonRatio: number,
  wave: Wave,
  motion: Motion,
  level: number,
  context: SolverContext,
): Promise<Record<string, number>> {
  const system = wave.system - 1;
  const { m, s, e2 } = FRAMES[system];
  const { mu, burgers } = crystal.constants;
  const k = waveVector(crystal.lattice.box, wave.indices);
  const [a, b] = [m, s].map((axis) => dot(normalise(k), axis) ** 2);
  const stiffness = a + b - 1 - (2 * a * b) / (1 - poissonRatio);
  const [slip, density] = (['slip', 'density'] as const).map((update) => {
    crystal.equilibrate(0, update);
    return rootMeanSquare(
      crystal,
      (node, x) =>
        crystal.resolved[crystal.at(system, node)] / (mu * wave.slip) - stiffness * Math.sin(dot(k, x)),
    );
  });
  crystal.glide(crystal.measureDensity());
  for (let step = 0; step < motion.steps * 2 ** level; step++) {
    await context.pausePoint();
    crystal.transport((1e-9 * motion.step) / 2 ** level);
  }
  const shift = 1e-3 * motion.step * motion.steps * (motion.along * dot(k, s) + motion.across * dot(k, e2));
  const transport = rootMeanSquare(crystal, (node, x) => {
    const [at, slope] = [crystal.vectorAt(system, node), Math.cos(dot(k, x) - shift)];
    const scale = burgers / wave.slip;
    return (
      Math.hypot(
        scale * crystal.density[at] + slope * dot(k, e2),
        scale * crystal.density[at + 2] - slope * dot(k, s),
      ) / Math.hypot(...k)
    );
  });
  return { transport, slip, density };
}

export function convergenceStudy(
  parameters: Parameters,
  wave: Wave,
  motion: Motion,
  context: SolverContext,
): Procedure {
  const pool = poolFor(context);
  const names = Object.keys(STUDIED);
  return {
    steps: parameters.solver.meshes,
    initial: NOTHING,
    async advance(level, last) {
      const crystal = createCrystal(refined(parameters, level), pool);
      const errors = await errorsOf(crystal, parameters.material.poissonRatio, wave, motion, level, context);
      const values: Record<string, number> = {};
      for (const name of names) {
        values[`${name}_error`] = errors[name];
        if (level > 0) values[`${name}_order`] = observedOrder(last.values[`${name}_error`], errors[name]);
      }
      const row = (word: string): number[] => [
        crystal.lattice.size,
        ...names.map((name) => values[`${name}_${word}`]),
      ];
      context.append('convergence', row('error'));
      if (level > 0) context.append('orders', row('order'));
      return { values, arrays: {} };
    },
    dispose: () => pool.dispose(),
  };
}
