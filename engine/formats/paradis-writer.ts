/** Writes ParaDiS's nodal data, version 4, as one domain. */
import type { ParadisData } from './paradis';

const triple = (values: ArrayLike<number>, index: number, sign = 1): string =>
  [0, 1, 2].map((axis) => sign * values[3 * index + axis] + 0).join(' ');

/** `comment` is one line, such as the length of the Burgers vector, which the format does not hold. */
export function paradisText(data: ParadisData, comment: string): string {
  const { low, high, nodes, constraints, segments, burgers, normals } = data;
  const arms = Array.from(constraints, (): string[] => []);
  segments.forEach((node, end) => {
    const segment = end >> 1;
    const b = triple(burgers, segment, end % 2 ? -1 : 1);
    arms[node].push(`   0,${segments[end ^ 1]} ${b}\n       ${triple(normals, segment)}`);
  });
  const list = (name: string, values: number[]): string[] => [
    `${name} = [`,
    ...values.map((value) => `  ${value}`),
    '  ]',
  ];
  return [
    `#  ${comment}`,
    'dataFileVersion = 4',
    'numFileSegments = 1',
    ...list('minCoordinates', low),
    ...list('maxCoordinates', high),
    `nodeCount = ${constraints.length}`,
    'dataDecompType = 2',
    ...list('dataDecompGeometry', [1, 1, 1]),
    '',
    'domainDecomposition =',
    `  0 ${low.join(' ')} ${high.join(' ')}`,
    'nodalData =',
    '#  A node: tag, x, y, z, number of arms, constraint',
    '#  Each of its arms: the other node, Burgers vector, normal of the glide plane',
    ...arms.flatMap((own, node) => [
      ` 0,${node} ${triple(nodes, node)} ${own.length} ${constraints[node]}`,
      ...own,
    ]),
    '',
  ].join('\n');
}
