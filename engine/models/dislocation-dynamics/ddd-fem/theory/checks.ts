import { absolute, atMost, relative, type Check, type Comparison } from '../../../../declaration/check';
import { TENSOR_COMPONENTS, type Vector3 } from '../../../../declaration/outputs';
import { maxNorm } from '../../../../numerics/search';
import { B, bimaterial, ISOTROPIC, withLoops } from '../cases';
import { forceAt, runAt, stressesOf } from '../measure';
import { COPPER, type Input } from '../schema';

const solver = { method: 'theory' } as const;
const stressOnly = { method: 'theory', forces: false } as const;

async function ringStresses(material: Input['material'], expected: number[]): Promise<Comparison[]> {
  const run = await runAt(
    { dislocations: { coreWidth: 0.05 * B }, material, solver: stressOnly },
    [40, 0, 10],
    [0, 40, 10],
  );
  return [
    relative('σ11 at (40, 0, 10), GPa', expected[0], stressesOf(run, '11')[0], 0.005),
    relative('σ33 at (40, 0, 10), GPa', expected[1], stressesOf(run, '33')[0], 0.005),
    relative('σ12 at (0, 40, 10), GPa', expected[2], stressesOf(run, '12')[1], 0.005),
  ];
}

async function narrowCore(
  name: string,
  material: Input['material'],
  expected: number[],
): Promise<Comparison[]> {
  const run = await runAt({ dislocations: { coreWidth: B }, material, solver });
  return [0, 30, 55, 90].map((angle, at) =>
    absolute(`${name}: F/b at ${angle}°, GPa`, expected[at], forceAt(run, angle), 0.02),
  );
}

/** Just below and just above the interface of the bimaterial. */
export const ACROSS_INTERFACE: Vector3[] = [
  [20, 0, 20 - 1e-6],
  [20, 0, 20 + 1e-6],
];

export const theoryChecks: Check[] = [
  {
    id: 'ddd-fem.1',
    title: 'Theory: stress above an isotropic ring',
    tier: 'quick',
    run: () => ringStresses({ elasticity: ISOTROPIC }, [-1.225, -1.334, -0.673]),
  },
  {
    id: 'ddd-fem.2',
    title: 'Theory: stress above a ring in copper',
    tier: 'quick',
    run: () => ringStresses({}, [-1.068, -1.119, -1.021]),
  },
  {
    id: 'ddd-fem.3',
    title: 'Theory: force on a ring in copper with r₀ = 5 b',
    tier: 'quick',
    async run() {
      const run = await runAt({ solver });
      return [
        relative('F/b at 0°, GPa', -0.5419, forceAt(run, 0), 0.005),
        relative('F/b at 90°, GPa', -0.3112, forceAt(run, 90), 0.005),
      ];
    },
  },
  {
    id: 'ddd-fem.4',
    title: 'Theory: force on a ring with r₀ = b, against the infinite crystal',
    tier: 'full',
    run: async () => [
      ...(await narrowCore('Copper', {}, [-0.808, -0.71, -1.132, -0.18])),
      ...(await narrowCore('Isotropic', { elasticity: ISOTROPIC }, [-0.43, -0.602, -0.893, -1.12])),
    ],
  },
  {
    id: 'ddd-fem.5',
    title: 'Theory: an ellipse under a stiff layer',
    tier: 'quick',
    async run() {
      const run = await runAt({ ...bimaterial(5 * B), solver }, ...ACROSS_INTERFACE);
      return [
        relative('F/b at 0°, GPa', -1.0745, forceAt(run, 0), 0.005),
        relative('F/b at 90°, GPa', -0.2159, forceAt(run, 90), 0.005),
        relative('σ11 below the interface, GPa', -0.3186, stressesOf(run, '11')[0], 0.005),
        relative('σ11 above the interface, GPa', -1.1769, stressesOf(run, '11')[1], 0.005),
      ];
    },
  },
  {
    id: 'ddd-fem.6',
    title: 'Theory: a prismatic loop that is not convex, by Green–Gauss cubature',
    tier: 'quick',
    async run() {
      // prettier-ignore
      const corners: [number, number][] = [[-10, -10], [10, -10], [10, 0], [0, 0], [0, 10], [-10, 10]];
      const dislocations = withLoops(5 * B, { burgers: [0, 0, 1], outline: { shape: 'polygon', corners } });
      const run = await runAt(
        { dislocations, solver: { ...stressOnly, polygons: 'cubature' } },
        [0, -40, 0],
        [20, 0, 0],
      );
      return [
        relative('σ33 at (0, −40), GPa', -0.3447, stressesOf(run, '33')[0], 0.005),
        relative('σ33 at (20, 0), GPa', -0.326, stressesOf(run, '33')[1], 0.005),
      ];
    },
  },
  {
    id: 'ddd-fem.7',
    title: 'Theory: splitting a layer into 50 changes nothing',
    tier: 'quick',
    async run() {
      const lattice = { elasticity: COPPER, orientation: [20, 35, 50] as Vector3 };
      const fields = async (layers: number): Promise<number[]> => {
        const material = {
          ...lattice,
          layers: Array.from({ length: layers - 1 }, () => ({ ...lattice, thickness: 80 / layers })),
        };
        const parameters = { material, dislocations: { coreWidth: 10 * B }, solver: stressOnly };
        const run = await runAt(parameters, [40, 5, 10], [-15, 30, -23], [38, 0, 0], [70, 20, 150]);
        return TENSOR_COMPONENTS.flatMap((component) => stressesOf(run, component));
      };
      const [whole, split] = [await fields(1), await fields(50)];
      const difference = maxNorm(split.map((value, at) => value - whole[at]));
      return [atMost('Largest change over the largest stress', 1e-8, difference / maxNorm(whole))];
    },
  },
];
