import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ThreadPool } from '../../compute/thread-pool';
import { seededRandom } from '../../numerics/random';
import { distance, normalise } from '../../numerics/vector3';
import { positionOf } from '../mesh';
import { STATE_LENGTH, STATE_STRESS } from '../mixed/layout';
import { cornersOfElement } from '../mixed/mesh';
import { ElasticSolid } from '../mixed/solid';
import { ALL_AXES, unsupported } from '../mixed/supports';
import { Cell } from './cell';
import { centroidOf } from './conform';
import { delaunay } from './delaunay';
import { generateMesh } from './mesher';
import { ellipsoidSurface, planeSurface } from './surfaces';
import { volumeOf } from './tetrahedra';
import { validateMesh } from './validate';

/** λ = μ = 1 */
const MODULI = Array.from({ length: 81 }, (_, at) => {
  const [i, j, k, l] = [27, 9, 3, 1].map((stride) => Math.floor(at / stride) % 3);
  return +(i === j && k === l) + +(i === k && j === l) + +(i === l && j === k);
});
const solidOf = ({ mesh }) =>
  new ElasticSolid(new ThreadPool(1).createHeap('elasticity'), mesh, [MODULI, MODULI, MODULI]);

test('Delaunay tetrahedra fill the box even when all points lie on a lattice', () => {
  const lattice = Array.from({ length: 125 }, (_, at) =>
    [1, 5, 25].map((stride) => Math.floor(at / stride) % 5),
  );
  const isCorner = (point) => point.every((x) => x % 4 === 0);
  const points = [...lattice.filter(isCorner), ...lattice.filter((point) => !isCorner(point))];
  const volumes = delaunay(points, seededRandom(1)).map((four) =>
    volumeOf(...four.map((point) => points[point])),
  );
  expect(Math.min(...volumes)).toBeGreaterThan(0.1);
  expect(volumes.reduce((sum, volume) => sum + volume)).toBeCloseTo(64, 10);
});

test('any plane and ellipsoid are followed by a valid mesh, with matching periodic faces', () => {
  const vector = (max) => fc.tuple(...[0, 1, 2].map(() => fc.integer({ min: -max, max })));
  const normals = vector(2).filter((normal) => normal.some(Boolean));
  fc.assert(
    fc.property(normals, vector(2), fc.boolean(), (normal, origin, periodic) => {
      const cell = new Cell([10, 10, 10], [periodic, periodic, false], 1e-6);
      const [plane, ball] = [planeSurface(origin, normalise(normal)), ellipsoidSurface([1, 0, 0], [3, 2, 2])];
      const labelOf = (corners) =>
        corners.every((corner) => ball.level(corner) < 1e-6) ? 2 : +(plane.level(centroidOf(corners)) > 0);
      const meshed = generateMesh({
        cell,
        surfaces: [plane, ball],
        curves: [],
        sizeAt: () => 1.6,
        labelOf,
        mostPoints: 1e4,
        seed: 1,
      });
      const { mesh } = meshed;
      const { open } = validateMesh(meshed, cell, solidOf(meshed));
      const across = Array.from(mesh.labels.keys()).filter((element) => {
        const levels = cornersOfElement(mesh, element).map((node) =>
          plane.level(positionOf(mesh.nodes, node)),
        );
        return Math.min(...levels) < -1e-6 && Math.max(...levels) > 1e-6;
      });
      expect(across).toEqual([]);
      const trianglesAt = (x) =>
        open
          .filter(({ nodes }) => nodes.every((node) => mesh.nodes[3 * node] === x))
          .map(({ nodes }) =>
            nodes
              .map((node) => positionOf(mesh.nodes, node).slice(1).join())
              .sort()
              .join(' '),
          )
          .sort();
      if (periodic) expect(trianglesAt(5)).toEqual(trianglesAt(-5));
    }),
    { seed: 5, numRuns: 6 },
  );
});

/** A ring that passes through a plane, so that its web has ends. */
function webbedRing() {
  const cell = new Cell([24, 24, 16], [false, false, false], 1e-6);
  const plane = planeSurface([0, 0, 0], [0, 0, 1]);
  const points = Array.from({ length: 40 }, (_, at) => [
    6.5 * Math.cos(0.05 * Math.PI * at),
    6 * Math.sin(0.05 * Math.PI * at),
    0,
  ]);
  const meshed = generateMesh({
    cell,
    surfaces: [plane, planeSurface([5, 0, 0], [1, 0, 0])],
    curves: [{ plane, points, closed: true }],
    web: { radii: [0.5, 1], sectors: 8 },
    sizeAt: (point) =>
      Math.min(4, 0.8 * Math.max(1, Math.min(...points.map((other) => distance(other, point))))),
    labelOf: () => 0,
    mostPoints: 1e4,
    seed: 3,
  });
  return { cell, meshed };
}

test('a web of all four shapes passes the patch test, through multigrid', () => {
  const { cell, meshed } = webbedRing();
  const { mesh } = meshed;
  const solid = solidOf(meshed);
  const { open } = validateMesh(meshed, cell, solid);
  expect(new Set(Array.from(mesh.labels, (_, element) => cornersOfElement(mesh, element).length))).toEqual(
    new Set([4, 5, 6, 8]),
  );
  expect(meshed.webShare).toBeGreaterThan(0.4);
  expect(meshed.webShare).toBeLessThan(0.9);

  const supports = unsupported(mesh.nodes);
  for (const node of open.flatMap(({ nodes }) => nodes)) {
    const [x, y, z] = positionOf(mesh.nodes, node);
    supports.fixed[node] = ALL_AXES;
    supports.prescribed.set([x + 2 * y, 3 * z, -z], 3 * node);
  }
  const work = solid.solve(
    new Float64Array(3 * mesh.corners.length),
    new Float64Array(mesh.nodes.length),
    supports,
    1e-11,
  );
  let next = work.next();
  while (!next.done) next = work.next();
  const { states, iterations } = next.value;
  const expected = [2, 2, 0, 2, 0, 3, 0, 3, -2];
  const errors = states.map((value, at) =>
    Math.abs(value - (expected[(at % STATE_LENGTH) - STATE_STRESS] ?? value)),
  );
  expect(errors.reduce((most, error) => Math.max(most, error))).toBeLessThan(1e-7);
  expect(iterations).toBeGreaterThan(2);
  expect(iterations).toBeLessThan(35);
});

test('validation finds an inverted element, a missing one, and one too many', () => {
  const { cell, meshed } = webbedRing();
  const { mesh } = meshed;
  const check =
    (changes, emptyVolume = 0) =>
    () => {
      const broken = { ...meshed, emptyVolume, mesh: { ...mesh, ...changes } };
      validateMesh(broken, cell, solidOf(broken));
    };
  expect(check({ corners: mesh.corners.map((node, at) => (at < 2 ? mesh.corners[1 - at] : node)) })).toThrow(
    /Jacobian/,
  );
  expect(
    check({
      labels: mesh.labels.slice(0, -1),
      starts: mesh.starts.slice(0, -1),
      corners: mesh.corners.slice(0, mesh.starts.at(-2)),
    }),
  ).toThrow(/no neighbour/);
  expect(check({}, 0.01)).toThrow(/volume/);
});
