/**
 * The surface on which a field of a 3D grid has the value `level`, as a net of quadrilaterals: a vertex in each cube
 * that it cuts, and a face across each edge that it cuts. Value (i, j, k) lies at (i, j, k) times the spacing.
 */
export function isosurface(
  values: ArrayLike<number>,
  size: number[],
  spacing: number[],
  level: number,
): { points: Float32Array; cells: Int32Array } {
  const strides = [1, size[0], size[0] * size[1]];
  const corners = Array.from(
    { length: 8 },
    (_, corner) => (corner & 1) + strides[1] * ((corner >> 1) & 1) + strides[2] * (corner >> 2),
  );
  const vertexOf = new Int32Array(values.length);
  const [points, cells]: number[][] = [[], []];

  function visit(index: number[], at: number): void {
    const centre = [0, 0, 0];
    let cuts = 0;
    vertexOf[at] = points.length / 3;
    for (let axis = 0; axis < 3; axis++)
      for (let corner = 0; corner < 8; corner++) {
        if (corner & (1 << axis)) continue;
        const [low, high] = [values[at + corners[corner]], values[at + corners[corner] + strides[axis]]];
        if (low > level === high > level) continue;
        cuts++;
        for (let a = 0; a < 3; a++)
          centre[a] += a === axis ? (level - low) / (high - low) : (corner >> a) & 1;
        const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
        if (corner > 0 || index[u] === 0 || index[v] === 0) continue;
        const face = [0, strides[u], strides[u] + strides[v], strides[v]].map((back) => vertexOf[at - back]);
        cells.push(...(low > level ? face : face.reverse()));
      }
    points.push(...centre.map((total, axis) => (index[axis] + total / cuts) * spacing[axis]));
  }

  for (let k = 0; k < size[2] - 1; k++)
    for (let j = 0; j < size[1] - 1; j++)
      for (let i = 0, at = j * strides[1] + k * strides[2]; i < size[0] - 1; i++, at++) {
        let inside = 0;
        for (const corner of corners) if (values[at + corner] > level) inside++;
        if (inside % 8 !== 0) visit([i, j, k], at);
      }
  return { points: Float32Array.from(points), cells: Int32Array.from(cells) };
}
