/** The mesh, its regions and a patch of its atoms, for drawing. */
import type { LayerData } from '../../../declaration/layers';
import { wrap } from '../lattices';
import { zoomData, zoomSamples } from '../layers';
import type { WindowShape } from '../spectral/window';
import { densityAt } from './analysis';
import type { Film } from './film';
import { Interpolation } from './interpolation';

/** A larger mesh is drawn without its finest levels. */
const MOST_CELLS = 100_000;

/** The finest cells would hide the fronts and cores that they resolve, so they are drawn apart from the others. */
export function meshData({ mesh: { tree }, setup }: Film, finest: boolean): LayerData {
  const { spacing } = setup.equation;
  const leaves = (lowest: number): number => {
    let count = 0;
    tree.forEachLeaf(() => count++, lowest);
    return count;
  };
  let lowest = 0;
  while (lowest < tree.levels && leaves(lowest) > MOST_CELLS) lowest++;
  const points: number[] = [];
  tree.forEachLeaf((i, j, level) => {
    if ((level === lowest) !== finest) return;
    const [x, y, side] = [i * spacing, j * spacing, spacing * (1 << level)];
    points.push(x, y, 0, x + side, y, 0, x + side, y + side, 0, x, y + side, 0);
  }, lowest);
  return { points: Float32Array.from(points) };
}

/** A segment between each two neighbours of which one is polar. The border always runs through the finest cells. */
export function borderData({ mesh, setup }: Film): LayerData {
  const { spacing } = setup.equation;
  const points: number[] = [];
  for (let node = 1; node <= mesh.count; node++)
    for (let up = 0; up < 2; up++) {
      const next = mesh.nodeAt(mesh.i[node] + 1 - up, mesh.j[node] + up);
      if (next === 0 || mesh.polar[next] === mesh.polar[node]) continue;
      const [x, y] = [(mesh.i[node] + 0.5) * spacing, (mesh.j[node] + 0.5) * spacing];
      points.push(x, y, 0, x - up * spacing, y - (1 - up) * spacing, 0);
    }
  return { points: Float32Array.from(points) };
}

export function patchData(film: Film, patch: WindowShape): LayerData {
  const { size, equation } = film.setup;
  const samples = zoomSamples(patch);
  const [xs, ys] = samples.map((places, axis) =>
    places.map((place) => wrap(place / equation.spacing, size[axis]) % size[axis]),
  );
  const point = new Interpolation(film.mesh);
  return zoomData(samples, (i, j) => {
    point.sample(xs[i], ys[j], equation.spacing);
    return densityAt(film, point.amplitudes, samples[0][i], samples[1][j]);
  });
}
