// The bricks of engine/fem, in this model's kernel module.
import { describe, expect, it } from 'vitest';
import { ThreadPool } from '../../../compute/thread-pool';
import { BrickSolid } from '../../../fem/bricks/brick-solid';
import { BrickLocator } from '../../../fem/bricks/locator';
import { cylinderMesh } from '../../../fem/bricks/mapped';
import { StressRecovery } from '../../../fem/bricks/recovery';
import { surfaceRule } from '../../../fem/bricks/surface';
import { apply } from '../../../numerics/matrix';
import { seededRandom } from '../../../numerics/random';
import { rotatedStiffness, voigtStiffness } from '../ddd-core/stiffness';
import { relativeRms } from '../ddd-core/stress-field';
import { MODULE } from './sums';

describe.each([8, 20])('an O-grid of %i-node bricks', (size) => {
  const mesh = cylinderMesh(1, 2, { core: 3, rings: 2, layers: 3 }, size);

  it('carries a uniform stress exactly, in any crystal', () => {
    const stiffness = rotatedStiffness(
      voigtStiffness({ symmetry: 'cubic', c11: 168, c12: 121, c44: 75 }),
      [0.8, 0.2, 0.4, 0.4],
    );
    const gradient = [
      [1, 2, 3],
      [4, 5, 6],
      [7, 8, 10],
    ];
    const exact = mesh.nodes.map(
      (_, at, all) => apply(gradient, all.subarray(at - (at % 3)).slice(0, 3))[at % 3],
    );
    const fixed = new Uint32Array(mesh.nodes.length / 3);
    for (const node of surfaceRule(mesh, 1).nodes) fixed[node] = 7;
    const solid = new BrickSolid(new ThreadPool(1).createHeap(MODULE), mesh, stiffness, fixed);
    const { displacements, reactions } = solid.solve(
      new Float64Array(exact.length),
      exact.map((u, at) => (fixed[Math.floor(at / 3)] ? u : NaN)),
    );
    expect(relativeRms(displacements, exact)).toBeLessThan(1e-10);
    const stress = apply(stiffness, [1, 5, 10, 14, 10, 6]);
    const nodal = new StressRecovery(mesh, stiffness).stresses(displacements);
    expect(
      relativeRms(
        nodal,
        nodal.map((_, at) => stress[at % 6]),
      ),
    ).toBeLessThan(1e-10);
    // Σ z r_z = σ33 V, and the linear mesh is a twelve-sided prism.
    const moment = reactions.reduce((sum, force, at) => sum + (at % 3 === 2 ? force * mesh.nodes[at] : 0), 0);
    expect(moment / stress[2]).toBeCloseTo(size === 8 ? 6 : 2 * Math.PI, 2);
  });

  it('finds points inside, and puts those outside on the surface', () => {
    const random = seededRandom(3);
    // More than one block of the kernel.
    const points = new Float64Array(15_000).map((_, at) =>
      at % 3 === 2 ? 2 * random() : 1.3 * (random() - 0.5),
    );
    const locator = new BrickLocator(new ThreadPool(1).createHeap(MODULE), mesh);
    const twice = new Float64Array(2 * mesh.nodes.length).map(
      (_, at) => mesh.nodes[3 * Math.floor(at / 6) + (at % 3)],
    );
    const terms = [3, -2].map((factor) => ({ values: twice, factor }));
    const placed = (where) => locator.interpolate(terms, where).filter((_, at) => at % 6 >= 3);
    expect(relativeRms(placed(points), points)).toBeLessThan(1e-6);
    const [x, y, z] = placed(Float64Array.of(1.2, 0.1, 2.5));
    expect([Math.hypot(x, y), z]).toEqual([expect.closeTo(0.98, 1), expect.closeTo(2, 9)]);
  });
});
