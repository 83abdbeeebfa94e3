import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { layerFault } from '../../../run/layers';
import { scratch } from '../../../testing/scratch';
import { hasTestData, testData } from '../../../testing/test-data';
import { burgersFamilies, FORCE_FIELD, lineLayer, lineLayerOutput } from './line-layers';
import { armCounts, burgersViolations, lineLength, networkOf, NODE_KINDS, segmentCount } from './network';
import { networkText, readNetwork } from './paradis-network';

const box = { low: [-10, -10, -10], high: [10, 10, 10] };
// prettier-ignore
const lines = networkOf([
  { points: [[0, 0, 0], [0, 4, 0], [3, 0, 0]], burgers: [0.25, 0, 0], normal: [0, 0, 1] },
  { points: [[8, 1, 1], [-8, 1, 1]], burgers: [0, -0.25, 0.25], open: true },
]);

describe('a network', () => {
  it('finds the nodes that lose a Burgers vector', () => {
    expect(burgersViolations(lines)).toEqual([]);
    expect(burgersViolations({ ...lines, burgers: lines.burgers.map((b, at) => (at ? b : 0.5)) })).toEqual([
      0, 1,
    ]);
  });

  it('is drawn cut at the faces of a periodic box', () => {
    const families = burgersFamilies(lines.burgers);
    const force = new Float64Array(12).map((_, at) => at);
    const layer = lineLayer({ ...lines, periodic: box }, families, { force });
    expect(families.names).toEqual(['[1 0 0]', '[0 1 -1]']);
    expect(layerFault({ ...layer, output: lineLayerOutput(families, [FORCE_FIELD]) })).toBeUndefined();
    expect([...Float32Array.from(layer.points.slice(18))]).toEqual([8, 1, 1, 10, 1, 1, -10, 1, 1, -8, 1, 1]);
    expect([...layer.fields.force.slice(9)]).toEqual([9, 10, 11, 9, 10, 11]);
    expect([...layer.fields.character].map(Math.round)).toEqual([90, 53, 0, 90, 90]);
  });
});

describe('ParaDiS files', () => {
  const read = (text) => {
    const file = scratch()('a.data');
    fs.writeFileSync(file, text);
    return readNetwork(file, 0.25);
  };
  const text = networkText(lines, box, 0.25);

  it('come back as they were written, also from Windows', async () => {
    const back = await read(Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le'));
    expect(back.nodes).toEqual(lines.nodes);
    expect(back.kinds).toEqual(lines.kinds);
    expect(networkText(await read(networkText(back, box, 0.25)), box, 0.25)).toBe(
      networkText(back, box, 0.25),
    );
    expect(lineLength(back)).toBe(16);
  });

  it.each([
    [text.slice(0, -10), /ends within node 0,4/],
    [text.replace('nodeCount = 5', 'nodeCount = 6'), /has 5 nodes, but its nodeCount is 6/],
    [text.replace('   0,1 1 0 0', '   0,9 1 0 0'), /line \d+: node 0,0 has an arm to 0,9, which is not/],
    [text.replace('   0,1 1 0 0', '   0,1 2 0 0'), /opposite Burgers vector/],
    [text.replace(' 0,1 0 16 0', ' 0,1 0 x 0'), /line \d+: expected a number, but found "x"/],
    [text.replaceAll(' 1 7', ' 1 0'), /not conserved at 2 free nodes/],
    ['maxstep = 5\n', /is not a ParaDiS data file/],
  ])('name what is wrong with them (%#)', async (damaged, message) => {
    await expect(read(damaged)).rejects.toThrow(message);
  });

  it.skipIf(!hasTestData).each([
    ['180chains_16.10e', 5055, 0, 5930, 15274217.5],
    ['copper_x8', 274, 24, 262, 45078.82],
    ['form_binaryjunc', 6, 4, 4, 22627.42],
    ['ta-elemental-single', 26, 0, 27, 176.386],
  ])('from other programs are read: %s', async (name, nodes, pinned, segments, length) => {
    const network = await readNetwork(testData('paradis', `${name}.data`), 1);
    expect(armCounts(network).length).toBe(nodes);
    expect(network.kinds.filter((kind) => kind === NODE_KINDS.pinned).length).toBe(pinned);
    expect(segmentCount(network)).toBe(segments);
    expect(lineLength(network) / length).toBeCloseTo(1, 5);
  });
});
