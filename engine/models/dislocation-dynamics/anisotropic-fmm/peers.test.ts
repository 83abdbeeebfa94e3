// Forces in the isotropic limit against the stored results of OpenDiS and ExaDiS, by the closed form and by the
// anisotropic code with an isotropic stiffness. `SLIPLINE_SHOW_DIFFERENCES=1` prints the differences.
import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { ThreadPool } from '../../../compute/thread-pool';
import { dot, normalise } from '../../../numerics/vector3';
import { simulate } from '../../../run/simulate';
import { hasTestData, testData } from '../../../testing/test-data';
import { DirectField } from '../ddd-core/direct-field';
import { forcesOn } from '../ddd-core/forces';
import { mediumOf } from '../ddd-core/medium';
import { nearestImage, networkOf, segmentCount, segmentVector } from '../ddd-core/network';
import { readNetwork } from '../ddd-core/paradis-network';
import { isotropicVoigt } from '../ddd-core/stiffness';
import { relativeRms } from '../ddd-core/stress-field';
import { MODULE } from './expansion';
import { anisotropicFmm } from './model';

const rowsOf = (...path) =>
  fs
    .readFileSync(testData('reference', ...path), 'utf8')
    .split('\n')
    .filter((line) => /^\s*[-\d]/.test(line))
    .map((line) => line.trim().split(/\s+/).map(Number));

function expectWithin(bound, values, reference) {
  const difference = relativeRms(values, reference);
  if (process.env.SLIPLINE_SHOW_DIFFERENCES) console.log(expect.getState().currentTestName, difference);
  expect(difference).toBeLessThan(bound);
}

const moduli = { shearModulus: 50, poissonRatio: 0.3 };

describe.skipIf(!hasTestData).each([
  ['closed form', () => mediumOf(moduli, 0.01, 1e-12), 1e-9],
  ['anisotropic code', () => mediumOf(isotropicVoigt(moduli), 0.01, 1e-5), 1e-4],
])('OpenDiS, by the %s', (_, make, bound) => {
  const medium = make();
  const heap = new ThreadPool(1).createHeap(MODULE);
  const release = heap.scope();
  const nodal = async (network) => (
    release(),
    (await forcesOn(new DirectField(heap, network, medium, { cutoff: 1e9 }))).nodal
  );

  it('100 pairs of segments', async () => {
    const [values, reference] = [[], []];
    for (const row of rowsOf('opendis-forces', 'segsep_min_2.5_max_32.5_iso_randombvecs_a0.010.dat')) {
      const triple = (at) => row.slice(3 * at, 3 * at + 3);
      const lines = [0, 1].map((at) => ({
        points: [triple(2 * at), triple(2 * at + 1)],
        burgers: triple(4 + at),
        open: true,
      }));
      // Reversing one Burgers vector reverses the interaction and leaves the self-forces.
      const reversed = [lines[0], { ...lines[1], burgers: lines[1].burgers.map((b) => -b) }];
      const [along, against] = [await nodal(networkOf(lines)), await nodal(networkOf(reversed))];
      values.push(...along.map((force, at) => (force - against[at]) / 2));
      reference.push(...row.slice(18));
    }
    expectWithin(bound, values, reference);
  });

  it('ten loops', async () => {
    const [nodes, links] = ['loop_rn.dat', 'loop_links.dat'].map((name) => rowsOf('opendis-forces', name));
    const network = {
      nodes: Float64Array.from(nodes.flatMap((row) => row.slice(1))),
      kinds: new Uint8Array(nodes.length),
      segments: Int32Array.from(links.flatMap((row) => row.slice(0, 2))),
      burgers: Float64Array.from(links.flatMap((row) => row.slice(2))),
    };
    expectWithin(
      Math.max(bound, 1e-6),
      await nodal(network),
      rowsOf('opendis-forces', 'force_stress_analytic_python.dat').flat(),
    );
  });
});

describe.skipIf(!hasTestData)('ExaDiS, 5930 segments in a periodic box', () => {
  const copper = { shearModulus: 54_600, poissonRatio: 0.324 };
  const file = testData('paradis', '180chains_16.10e.data');
  /** The second file holds the applied stress and the core's line tension, which the first includes. Both are in Pa b². */
  const elastic = () => {
    const [total, others] = ['cutoff', 'lt'].map((name) =>
      rowsOf('exadis-forces', `test_force_${name}.dat`).flat(),
    );
    return total.map((force, at) => 1e-6 * (force - others[at]));
  };

  /** Nodes with no arm within 0.01 rad of parallel to a nearby segment, unless exactly. At the others ExaDiS differs. */
  function plainNodes(network) {
    const vectors = Array.from({ length: segmentCount(network) }, (_, segment) =>
      segmentVector(network, segment),
    );
    const units = vectors.map(normalise);
    const middles = vectors.map((vector, at) =>
      vector.map((part, axis) => network.nodes[3 * network.segments[2 * at] + axis] + part / 2),
    );
    const apart = (i, j) =>
      Math.hypot(...middles[i].map((x, axis) => nearestImage(x - middles[j][axis], axis, network.periodic)));
    const plain = new Uint8Array(network.kinds.length).fill(1);
    for (let i = 0; i < units.length; i++)
      for (let j = 0; j < i; j++) {
        const sineSquared = 1 - dot(units[i], units[j]) ** 2;
        if (sineSquared < 1e-4 && sineSquared > 1e-12 && apart(i, j) < 9500)
          for (const end of [2 * i, 2 * i + 1, 2 * j, 2 * j + 1]) plain[network.segments[end]] = 0;
      }
    return plain;
  }

  // ExaDiS looks for pairs among those whose middles are within the cutoff plus maxseg, 2000 b. Segments here are up to twice that.
  it.each([
    ['closed form', () => mediumOf(copper, 6, 1e-6), 1e-5],
    ['anisotropic code', () => mediumOf(isotropicVoigt(copper), 6, 1e-3), 1e-3],
  ])('with its own pairs, by the %s', async (_, medium, bound) => {
    const heap = new ThreadPool(1).createHeap(MODULE);
    const network = await readNetwork(file, 1);
    const { nodal } = await forcesOn(
      new DirectField(heap, network, medium(), { cutoff: 7500, searchRadius: 9500 }),
    );
    const plain = plainNodes(network);
    const atPlain = (forces) => forces.filter((_, at) => plain[Math.floor(at / 3)]);
    expect(atPlain(nodal).length).toBe(3 * 2194);
    expectWithin(bound, atPlain(nodal), atPlain(elastic()));
    expectWithin(0.02, nodal, elastic());
  });

  it('from a case, with every pair within the cutoff', async () => {
    const run = await simulate(anisotropicFmm, {
      geometry: { kind: 'file', file, burgersLength: 1 },
      material: {
        elasticity: { symmetry: 'isotropic', youngsModulus: 2 * 54_600 * 1.324, poissonRatio: 0.324 },
        coreRadius: 6,
      },
      solver: { method: { kind: 'cutoff', radius: 7500 } },
      output: { grid: [1, 1, 1], linePoints: 2 },
    });
    const columns = [...'xyz'].map((axis) => run.column('nodes', `force_${axis}_nN`));
    expectWithin(
      0.02,
      columns[0].flatMap((_, node) => columns.map((column) => 1e3 * column[node])),
      elastic(),
    );
  });
});
