/** One periodic polycrystal in tension, by finite elements and by the FFT solver, which share no mechanics. */
import { ThreadPool } from '../../../compute/thread-pool';
import { completed } from '../../../declaration/work';
import { meshSpace } from '../../../fem/space';
import { geometrySchema } from '../../../microstructure/geometry';
import { mean } from '../../../numerics/statistics';
import { simulate } from '../../../run/simulate';
import { polycrystalFft } from '../polycrystal-fft/model';
import { alloySchema } from './alloy';
import { plainBody } from './plain';
import { loadSpecimen } from './specimen';

const [STRAIN, RATE] = [0.002, 0.001];
const ELASTICITY = { symmetry: 'cubic', c11: 168_400, c12: 121_400, c44: 75_400 } as const;
const SLIP = { family: 'fcc-octahedral', referenceRate: RATE } as const;

export interface Tension {
  /** σ₃₃ of the cell, and of each grain. */
  stress: number;
  grains: number[];
}

export async function compareWithFft(
  size: number,
  steps: number,
): Promise<{ finiteElements: Tension; fft: Tension }> {
  const geometry = geometrySchema.parse({ source: 'voronoi', size: [size, size, size], grains: 8 });
  const alloys = [
    alloySchema.parse({
      elasticity: ELASTICITY,
      families: [{ ...SLIP, rateSensitivity: 0.1, resistance: 40 }],
      hardening: { modulus: 0 },
    }),
  ];
  const specimen = await loadSpecimen(geometry, alloys);
  const { grain, grainCount } = specimen.mesh;
  const summarise = (stresses: ArrayLike<number>): Tension => {
    const each = stresses.length / 6 / grain.length;
    const axial = Array.from({ length: stresses.length / 6 }, (_, point) => stresses[6 * point + 2]);
    const grains = Array.from({ length: grainCount }, (_, number) =>
      mean(axial.filter((_, point) => grain[Math.floor(point / each)] === number)),
    );
    return { stress: mean(axial), grains };
  };

  // One node is held. The mean gradient is kept triangular, which stops rotation, and only its 33 entry is prescribed.
  const space = meshSpace(specimen.mesh, true);
  const { length } = space.positions;
  const loads = {
    fixed: new Uint8Array(length / 3),
    displacements: new Float64Array(length),
    forces: new Float64Array(length),
  };
  loads.fixed[0] = 7;
  loads.fixed.set([6, 4, 4], length / 3 - 3);
  loads.displacements[length - 1] = RATE;
  const body = plainBody(
    new ThreadPool(1).createHeap('cpfe'),
    specimen,
    loads,
    { alloys, fBar: true, tolerance: 1e-6, method: 'broyden' },
    space,
  );
  const step = STRAIN / RATE / steps;
  for (let taken = 0; taken < steps; taken++)
    completed(body.advance(taken * step, (taken + 1) * step, (time) => time));

  const families = [{ ...SLIP, exponent: 10, tau0: 40, tau1: 0, theta0: 0, theta1: 0 }];
  const { fields } = await simulate(
    polycrystalFft,
    {
      geometry,
      phases: [{ kind: 'crystal', elasticity: ELASTICITY, plasticity: { law: 'voce', families } }],
      loading: { segments: [{ type: 'ramp', axis: 'z', strainRate: RATE, strain: STRAIN, steps }] },
    },
    { fields: ['stress'] },
  );
  return { finiteElements: summarise(body.points.cauchyStresses()), fft: summarise(fields.stress) };
}
