import { absolute, atLeast, atMost, once, relative, type Check } from '../../../declaration/check';
import { fittedExponent } from '../../../numerics/fit';
import { maxNorm } from '../../../numerics/search';
import { simulate, type Simulation } from '../../../run/simulate';
import { slabMatrix } from './green';
import { dd2dGfmd as model } from './model';
import { PERFECT, PINNED, SINGLE_SOURCE, UNDULATED, UNLOADED } from './presets';
import type { Input } from './schema';
import { coldPunch } from './timing';

const [COS, SIN] = [0.5, Math.sqrt(0.75)];

const punch = (depth: number, changes: Input = {}): Promise<Simulation> =>
  simulate(model, {
    defects: PERFECT,
    loading: { kind: 'depth', depth },
    placed: { probes: [{ position: [6.5, 4.8] }] },
    output: { rows: 1 },
    ...changes,
  });

/** On a plane at 60°, at the first probe. */
function probeShear({ column }: Simulation): number {
  const [xx, yy, xy] = ['11', '22', '12'].map((part) => column('probes', `stress_${part}_MPa`)[0]);
  return (yy - xx) * SIN * COS + xy * (COS ** 2 - SIN ** 2);
}

const dipole = once(() =>
  simulate(model, {
    ...UNLOADED,
    placed: {
      dislocations: [1, -1].map((sign) => ({
        position: [6 + sign * COS, 3 + sign * SIN] as [number, number],
        strength: sign,
        pinned: true,
      })),
    },
  }),
);

function rootMeanSquare(a: number[], b: number[]): number {
  return Math.sqrt(a.reduce((sum, value, at) => sum + (value - b[at]) ** 2, 0) / a.length);
}

async function pressureCurves(solver: Input['solver']): Promise<number[][]> {
  const curves = [];
  for (const seed of [1, 2, 3])
    curves.push(
      (await simulate(model, { defects: { seed }, solver })).column('response', 'contact_pressure_MPa'),
    );
  return curves;
}

export const checks: Check[] = [
  {
    id: 'dd2d-gfmd.1',
    title: 'The stiffness of a layer, and its limit for a half-space',
    tier: 'quick',
    async run() {
      const entries = [
        [1, 11, 0.480213],
        [1, 12, 0.036968],
        [1, 13, -0.101192],
        [1, 14, -0.275754],
        [1, 22, 0.949501],
        [1, 24, -0.82534],
        [5000, 33, 0.404762],
        [5000, 34, 0.102701],
      ];
      return entries.map(([X, entry, value]) =>
        absolute(
          `H${entry} at X = ${X}`,
          value,
          slabMatrix(0.33, X)[Math.floor(entry / 10) - 1][(entry % 10) - 1],
          1e-6,
        ),
      );
    },
  },
  {
    id: 'dd2d-gfmd.2',
    title: 'The displacement in an undulated layer is that of finite elements',
    tier: 'quick',
    async run() {
      const fieldOf = async (solver: Input['solver']): Promise<Float32Array> =>
        (await simulate(model, { ...UNDULATED, solver }, { fields: ['displacement'] })).fields
          .displacement as Float32Array;
      const [green, elements] = [await fieldOf({}), await fieldOf({ method: 'elements' })];
      return [
        atMost(
          'Largest difference over the top’s amplitude',
          0.0025,
          maxNorm(green.map((u, at) => u - elements[at])) / 0.1,
        ),
        relative('Largest displacement in the map, nm', 0.1, maxNorm(green), 0.01),
      ];
    },
  },
  {
    id: 'dd2d-gfmd.3',
    title: 'A dipole under a free top',
    tier: 'quick',
    async run() {
      const { column } = await dipole();
      const [plus, minus] = [1, -1].map(
        (sign) => column('dislocations', 'shear_MPa')[column('dislocations', 'strength').indexOf(sign)],
      );
      return [
        absolute('τ at +b, MPa', -0.682324, plus, 1e-4),
        absolute('τ at −b, MPa', -0.844949, minus, 1e-4),
        absolute(
          'σxy on the bottom at x = 6, MPa',
          -0.174556,
          -column('bottom', 'nodal_traction_x_MPa')[128],
          1e-4,
        ),
        absolute('σyy there, MPa', -1.069038, -column('bottom', 'nodal_traction_y_MPa')[128], 1e-4),
      ];
    },
  },
  {
    id: 'dd2d-gfmd.4',
    title: 'The dipole’s slip moves the top',
    tier: 'quick',
    async run() {
      const { scalars } = await dipole();
      return [
        relative('Mean along x, nm', -0.0208333, scalars.mean_displacement_x_nm, 1e-4),
        relative('Mean along y, nm', 0.0091557, scalars.mean_displacement_y_nm, 1e-4),
      ];
    },
  },
  {
    id: 'dd2d-gfmd.5',
    title: 'A dislocation whose partner has left through the top',
    tier: 'quick',
    async run() {
      const { column } = await simulate(model, PINNED);
      return [
        relative('τ, MPa', -0.413866, column('dislocations', 'shear_MPa')[0], 0.005),
        relative(
          'Displacement along x at x = 9, nm',
          -0.083324,
          column('top', 'displacement_x_nm')[192],
          0.005,
        ),
        relative('Displacement along y there, nm', -0.027056, column('top', 'displacement_y_nm')[192], 0.005),
      ];
    },
  },
  {
    id: 'dd2d-gfmd.6',
    title: 'The elastic punch, sticking and frictionless',
    tier: 'quick',
    async run() {
      const [sticking, frictionless] = [
        await punch(1),
        await punch(1, { indenter: { kind: 'flat', contact: 'frictionless' } }),
      ];
      return [
        relative('Pressure, sticking, MPa', 48.73, sticking.scalars.contact_pressure_MPa, 0.001),
        relative('Pressure, frictionless, MPa', 47.926, frictionless.scalars.contact_pressure_MPa, 0.001),
        relative('τ at (6.5, 4.8), MPa', -9.7297, probeShear(sticking), 0.001),
      ];
    },
  },
  {
    id: 'dd2d-gfmd.7',
    title: 'The punch above a dislocation and its step',
    tier: 'quick',
    async run() {
      const run = await punch(5, {
        material: { burgers: 1 },
        placed: {
          dislocations: [{ position: [6.5 - 2 * COS, 4.8 - 2 * SIN], pinned: true }],
          probes: [{ position: [6.5, 4.8] }],
        },
      });
      return [
        relative('Pressure, MPa', 223.59, run.scalars.contact_pressure_MPa, 0.003),
        relative('τ at (6.5, 4.8), MPa', -39.77, probeShear(run), 0.003),
      ];
    },
  },
  {
    id: 'dd2d-gfmd.8',
    title: 'Westergaard’s sinusoid on a half-space',
    tier: 'quick',
    async run() {
      const { scalars } = await punch(0, {
        layer: { bottom: 'half-space' },
        indenter: { kind: 'sinusoid' },
        loading: { kind: 'pressure', pressure: 51.414 },
      });
      return [
        absolute('Contact fraction', 1 / 3, scalars.contact_fraction, 2 / 512),
        relative('Peak pressure, MPa', 205.66, scalars.peak_pressure_MPa, 0.01),
      ];
    },
  },
  {
    id: 'dd2d-gfmd.9',
    title: 'Relaxation steps grow like the root of the number of nodes',
    tier: 'quick',
    async run() {
      const sizes = [128, 512, 2048];
      const counts = [];
      for (const nodes of sizes) counts.push((await punch(1, { layer: { nodes } })).scalars.iterations);
      return [absolute(`Exponent of ${counts.join(', ')} steps`, 0.55, fittedExponent(sizes, counts), 0.15)];
    },
  },
  {
    id: 'dd2d-gfmd.10',
    title: 'One source under the punch, with both methods',
    tier: 'full',
    async run() {
      const [green, elements] = [
        await simulate(model, SINGLE_SOURCE),
        await simulate(model, { ...SINGLE_SOURCE, solver: { method: 'elements' } }),
      ];
      // A dipole appears in the step after the one that overloads its source.
      const threshold = green.column('response', 'depth_nm')[
        green.column('response', 'nucleated').findIndex((count) => count > 0) - 1
      ];
      return [
        absolute('Depth at which the source is first overloaded, nm', 5.158, threshold, 0.1),
        relative(
          'Final pressure against finite elements, MPa',
          elements.scalars.contact_pressure_MPa,
          green.scalars.contact_pressure_MPa,
          0.01,
        ),
      ];
    },
  },
  {
    id: 'dd2d-gfmd.11',
    title: 'The methods’ mean curves differ less than realisations do',
    tier: 'full',
    async run() {
      const methods = [await pressureCurves({}), await pressureCurves({ method: 'condensed-elements' })];
      const [green, elements] = methods.map((curves) =>
        curves[0].map((_, row) => curves.reduce((sum, curve) => sum + curve[row] / 3, 0)),
      );
      const between = methods.flatMap((curves) =>
        curves.map((curve, index) => rootMeanSquare(curve, curves[(index + 1) % 3])),
      );
      return [
        atMost(
          'Root-mean-square difference of the means, against that of two realisations, MPa',
          between.reduce((sum, value) => sum + value) / between.length,
          rootMeanSquare(green, elements),
        ),
      ];
    },
  },
  {
    id: 'dd2d-gfmd.12',
    title: 'The cost of a cold elastic solution, and its lead over finite elements',
    tier: 'full',
    async run() {
      const sizes = [128, 256, 512, 1024, 2048, 4096, 8192];
      const [seconds, leads]: number[][] = [[], []];
      for (const nodes of sizes) seconds.push((await coldPunch(nodes)).seconds);
      for (const level of [0, 1, 2])
        leads.push((await coldPunch(sizes[level], 'elements')).seconds / seconds[level]);
      return [
        atMost('Exponent of the time', 1.8, fittedExponent(sizes, seconds)),
        atLeast('Lead with 256 nodes, against that with 128', leads[0], leads[1]),
        atLeast('Lead with 512 nodes, against that with 256', leads[1], leads[2]),
      ];
    },
  },
];
