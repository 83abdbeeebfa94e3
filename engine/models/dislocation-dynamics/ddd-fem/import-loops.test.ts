import fs from 'node:fs';
import { expect, test } from 'vitest';
import { validate } from '../../../project/validation';
import { scratch } from '../../../testing/scratch';
import { hasTestData, testData } from '../../../testing/test-data';
import { readNetwork } from '../ddd-core/paradis-network';
import { NODE_KINDS } from '../ddd-core/network';
import { COLLINEAR, withLoops } from './cases';
import { dddFem } from './model';

async function started(parameters) {
  const plan = await dddFem.plan(validate(dddFem.schema, parameters));
  return plan.start({ threads: 1, backend: 'cpu', append() {}, warn() {}, pausePoint: async () => {} });
}

async function exported(parameters) {
  const [solver, path] = [await started(parameters), scratch()('network.data')];
  fs.writeFileSync(path, solver.file('network.data'));
  return { solver, path };
}

const fromFile = (path) => ({ source: { kind: 'file', path } });

test.each([
  [
    'a tilted loop',
    { dislocations: withLoops(1.25, { centre: [3, -2, 5], normal: [1, 1, 1], burgers: [1, -1, 0] }) },
  ],
  [
    'a loop that the surface cuts',
    { dislocations: withLoops(1.25, { centre: [35, 0, 0], normal: [0, 1, 1] }) },
  ],
  ['a loop round an Orowan loop', { inclusions: [{ kind: 'precipitate', centre: [1, 0, 1] }] }],
])('%s comes back from a ParaDiS file as it was', async (_, parameters) => {
  const { solver, path } = await exported(parameters);
  const again = await started({ ...parameters, dislocations: fromFile(path) });
  for (const name of ['slipped_area', 'mobile_length', 'pinned_length'])
    expect(Math.abs(again.scalars()[name] - solver.scalars()[name])).toBeLessThanOrEqual(
      0.005 * solver.scalars()[name],
    );
  // Σ b (x × dx) does not depend on how the lines are described, and changes sign with the slip.
  const moment = ({ points, fields }) =>
    fields.character.reduce(
      (sum, _, at) =>
        sum +
        fields.burgers[3 * at] *
          (points[6 * at] * points[6 * at + 4] - points[6 * at + 1] * points[6 * at + 3]),
      0,
    );
  expect(moment(again.layer('lines')) / moment(solver.layer('lines'))).toBeCloseTo(1, 2);
});

test('loops that have joined are exported as one free line, which is not flat', async () => {
  const loops = COLLINEAR.dislocations.source.loops.map((loop) => ({
    ...loop,
    outline: { shape: 'ellipse', size: [6.5, 6.5] },
  }));
  const { path } = await exported({ dislocations: withLoops(1.25, ...loops) });
  expect(new Set((await readNetwork(path, 0.25)).kinds)).toEqual(new Set([NODE_KINDS.free]));
  await expect(started({ dislocations: fromFile(path) })).rejects.toThrow(/is not flat/);
});

test.skipIf(!hasTestData).each(['form_binaryjunc', 'ta-elemental-single', 'copper_x8', '180chains_16.10e'])(
  '%s is refused with its cause',
  async (name) => {
    const body = { shape: 'box', size: [1e5, 1e5, 1e5] };
    await expect(
      started({ body, dislocations: fromFile(testData('paradis', `${name}.data`)) }),
    ).rejects.toThrow(/ends inside the body|has a junction|without end|is not flat/);
  },
);
