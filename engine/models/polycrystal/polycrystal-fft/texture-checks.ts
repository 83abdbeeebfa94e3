/** Checks at 50% reduction. */
import { DEGREE, inverse, quaternionAt, rotate } from '../../../crystal/orientation';
import { ThreadPool } from '../../../compute/thread-pool';
import { absolute, atLeast, relative, type Check } from '../../../declaration/check';
import { buildMicrostructure } from '../../../microstructure/build';
import { geometrySchema } from '../../../microstructure/geometry';
import { datasetOf } from '../../../microstructure/microstructure';
import { seededRandom } from '../../../numerics/random';
import { simulate, type Simulation } from '../../../run/simulate';
import { fieldStatistics } from '../fft-core/fields';
import { GreenOperator } from '../fft-core/green/green-operator';
import { Particles } from '../fft-core/particles/particles';
import type { CoreSettings } from '../fft-core/settings';
import { polycrystalFft } from './model';
import { ROLLING, UPSETTING } from './presets';

function reduceByHalf(
  segment: typeof ROLLING | typeof UPSETTING,
  settings: Partial<CoreSettings> = {},
): Promise<Simulation> {
  const solver = { behaviour: 'viscoplastic' as const, tolerance: 2e-3, ...settings };
  const fields = ['orientation', 'lattice_rotation', ...(settings.particles ? ['particle_drift'] : [])];
  return simulate(polycrystalFft, { loading: { segments: [segment] }, solver }, { fields });
}

/** The share of voxels in which z is within 15° of a ⟨110⟩ direction. */
function fibreShare(orientations: ArrayLike<number>): number {
  const voxels = Array.from({ length: orientations.length / 4 }, (_, voxel) => {
    const [, middle, largest] = rotate(inverse(quaternionAt(orientations, voxel)), [0, 0, 1])
      .map(Math.abs)
      .sort((a, b) => a - b);
    return (middle + largest) * Math.SQRT1_2 >= Math.cos(15 * DEGREE);
  });
  return voxels.filter(Boolean).length / voxels.length;
}

/** The largest error of a constant field, taken from scattered particles to the grid and back. */
function constantFieldError(): number {
  const particles = new Particles(
    new GreenOperator(new ThreadPool(1).createHeap('fft-core'), [7, 6, 5], [1, 1, 1], 'rotated'),
  );
  const random = seededRandom(1);
  particles.offsets.set(particles.offsets.map(() => 6 * random() - 3));
  particles.locate();
  particles.field.fill(3);
  particles.toGrid();
  particles.fromGrid();
  return particles.field.reduce((largest, value) => Math.max(largest, Math.abs(value - 3)), 0);
}

export const textureChecks: Check[] = [
  {
    id: 'polycrystal-fft.5',
    title: 'Compression to 50%: stress and the ⟨110⟩ fibre',
    tier: 'full',
    async run() {
      const [initial] = datasetOf(
        await buildMicrostructure(geometrySchema.parse({ source: 'voronoi' })),
      ).fields;
      const comparisons = [];
      for (const scheme of ['polarisation', 'augmented-lagrangian', 'basic'] as const) {
        const { scalars, fields } = await reduceByHalf(
          UPSETTING,
          scheme === 'basic' ? { scheme, fixedIterations: 30 } : { scheme },
        );
        comparisons.push(
          relative(`Stress, ${scheme}, MPa`, 215.1, scalars.von_mises_stress, 0.02),
          absolute(`Share in the fibre, ${scheme}`, 0.478, fibreShare(fields.orientation), 0.03),
        );
      }
      return [
        ...comparisons,
        absolute('Share in the fibre at the start', 0.146, fibreShare(initial.values), 0.03),
      ];
    },
  },
  {
    id: 'polycrystal-fft.6',
    title: 'Plane strain to 50%: stress and lattice rotation',
    tier: 'full',
    async run() {
      const { scalars, fields } = await reduceByHalf(ROLLING);
      return [
        relative('Stress, MPa', 221.8, scalars.von_mises_stress, 0.02),
        absolute('Mean lattice rotation, °', 19.0, fieldStatistics(fields.lattice_rotation)[0], 1),
      ];
    },
  },
  {
    id: 'polycrystal-fft.7',
    title: 'Particle-in-cell against the single grid',
    tier: 'full',
    async run() {
      const curve = (run: Simulation): number[] => run.column('plastic-flow', 'von_mises_stress_MPa');
      const single = curve(await reduceByHalf(ROLLING));
      const moving = await reduceByHalf(ROLLING, { particles: true });
      const departure = Math.max(...curve(moving).map((stress, step) => Math.abs(stress / single[step] - 1)));
      return [
        absolute('Largest relative departure of the curve', 0, departure, 0.05),
        atLeast(
          'Largest drift of a particle, voxels',
          1,
          fieldStatistics(moving.fields.particle_drift.map(Math.abs))[1],
        ),
        absolute('Error of a constant field', 0, constantFieldError(), 1e-13),
      ];
    },
  },
];
