/** The nodes of the periodic box, at −l/2 + i Δ. */
import type { Box } from './schema';

export function spacingOf({ size, nodes }: Box): [number, number] {
  return [size[0] / nodes[0], size[1] / nodes[1]];
}

export function firstNodeOf({ size }: Box): [number, number] {
  return [-size[0] / 2, -size[1] / 2];
}

export function sample(box: Box, f: (x: number, y: number) => number): Float64Array {
  const [[nx, ny], [dx, dy]] = [box.nodes, spacingOf(box)];
  const values = new Float64Array(nx * ny);
  for (let j = 0; j < ny; j++)
    for (let i = 0; i < nx; i++) values[i + nx * j] = f((i - nx / 2) * dx, (j - ny / 2) * dy);
  return values;
}

export function refinedBox(box: Box, halvings: number): Box {
  return { ...box, nodes: [box.nodes[0] * 2 ** halvings, box.nodes[1] * 2 ** halvings] };
}
