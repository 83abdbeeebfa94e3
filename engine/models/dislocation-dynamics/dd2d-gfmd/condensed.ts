/**
 * The same finite elements, condensed onto the faces. The mesh repeats along x, so each wave is a block-tridiagonal
 * system of its own. Its stiffness then takes the place of the exact one in the relaxation, which finds the contact.
 */
import type { Heap } from '../../../compute/heap';
import { addMatrices, identity, invert, matrixOf, product, type Matrix } from '../../../numerics/matrix';
import { elementField, meshOf, type ElementMesh } from './elements';
import { Relaxation } from './relaxation';
import type { ImageMethod, Slab } from './slab';
import { Spectra } from './spectra';

/** One layer of elements' stiffness between two of its levels, for a wave with this phase from node to node. */
function layerBlock({ stiffness, width }: ElementMesh, phase: number, level: number, other: number): Matrix {
  return matrixOf(2, (i, j) => {
    let sum = 0;
    for (const a of [0, 1])
      for (const b of [0, 1]) {
        const angle = phase * (b - a);
        sum +=
          stiffness[2 * (a + 2 * level) + i][2 * (b + 2 * other) + j] *
          (i === j ? Math.cos(angle) : (j - i) * Math.sin(angle));
      }
    return sum / width;
  });
}

/** What has decayed this far is dropped, because subnormal numbers are slow. */
const flushed = (matrix: Matrix): Matrix =>
  matrix.map((row) => row.map((entry) => (Math.abs(entry) < 1e-30 ? 0 : entry)));

/** The 2 × 4 matrix from the faces' amplitudes to those of each level, and the 4 × 4 stiffness of the faces. */
function condense(mesh: ElementMesh, phase: number): { shapes: Matrix[]; stiffness: Matrix } {
  const [lower, up, down, upper] = [0, 1, 2, 3].map((block) =>
    layerBlock(mesh, phase, block >> 1, block % 2),
  );
  const [bottom, top] = [identity(4).slice(0, 2), identity(4).slice(2)];
  // Each level's amplitudes are `above` times those of the next, plus `shapes` times those of the faces.
  const above = [matrixOf(2, () => 0)];
  const shapes = [bottom];
  for (let level = 1; level < mesh.layers; level++) {
    const inverse = invert(addMatrices(addMatrices(lower, 1, upper), 1, product(down, above[level - 1]))).map(
      (row) => row.map((entry) => -entry),
    );
    above.push(product(inverse, up));
    shapes.push(flushed(product(product(inverse, down), shapes[level - 1])));
  }
  shapes.push(top);
  for (let level = mesh.layers - 1; level > 0; level--)
    shapes[level] = flushed(addMatrices(shapes[level], 1, product(above[level], shapes[level + 1])));
  const stiffness = [
    ...addMatrices(product(lower, bottom), 1, product(up, shapes[1])),
    ...addMatrices(product(down, shapes[mesh.layers - 1]), 1, product(upper, top)),
  ];
  return { shapes, stiffness };
}

export function condensedMethod(heap: Heap, slab: Slab, tolerance: number): ImageMethod {
  const mesh = meshOf(slab);
  const rows = 2 * (mesh.layers + 1);
  const body = new Spectra(heap, slab.nodes, rows);
  const { modes, data, fft } = body;
  const shapes = new Float64Array(4 * rows * modes);
  const { solve, spectra } = new Relaxation(heap, slab, tolerance, (mode) => {
    const condensed = condense(mesh, (2 * Math.PI * mode) / slab.nodes);
    condensed.shapes.flat().forEach((weights, row) => shapes.set(weights, 4 * (row * modes + mode)));
    return condensed.stiffness;
  });
  return {
    solve,
    bodyField(displacement) {
      const faces = spectra.faceAmplitudes(displacement);
      for (let row = 0, from = 0; row < rows; row++)
        for (let mode = 0; mode < modes; mode++) {
          let re = 0,
            im = 0;
          for (let at = 8 * mode; at < 8 * mode + 8; at += 2, from++) {
            re += shapes[from] * faces[at];
            im += shapes[from] * faces[at + 1];
          }
          const to = body.indexOf(row, mode);
          data[to] = row % 2 ? im : re;
          data[to + 2] = row % 2 ? -re : im;
        }
      fft.inverse(data);
      return elementField(slab, mesh, (column, level, axis) => data[(2 * level + axis) * fft.pitch + column]);
    },
  };
}
