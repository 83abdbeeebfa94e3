import { expect, test } from 'vitest';
import { jsonSchemaOf } from '../../../engine/project/json-schema';
import { loopModel } from '../../../engine/testing/loop-model';
import { outlineOf } from './handles';
import { drawingOf } from './shapes';

const schema = jsonSchemaOf(loopModel.schema);
const drawing = (body = {}) => drawingOf(schema, loopModel.schema.parse({ body }), ['body']);
const handle = (shape, kind) => outlineOf(shape, Math.round, 1).handles.find((found) => found.kind === kind);

test('finds shapes, their box and the tools that add to them', () => {
  const { shapes, tools, box } = drawing({ side: 20 });
  expect(box).toEqual({ low: [-10, -10], high: [10, 10], unit: 'µm' });
  expect(shapes.map(({ label, entry }) => [label, entry?.join()])).toEqual([
    ['Loop 1', 'body,loops,0'],
    ['Loop 2', 'body,loops,1'],
    ['Fence', undefined],
  ]);
  expect(tools.map(({ label, path }) => [label, path.join()])).toEqual([
    ['Add loop', 'body,loops,2'],
    ['Redraw fence', 'body,fence'],
  ]);
  expect(drawingOf(schema, loopModel.schema.parse({}), ['steps'])).toBeUndefined();
});

test('handles move, resize and turn a disc, and add a corner to a polygon', () => {
  const [disc, , fence] = drawing().shapes;
  expect(handle(disc, 'centre').moveTo([1, 1])).toEqual({ centre: [1, 1], radius: 1, angle: 0 });
  expect(handle(disc, 'size').moveTo([0, 6]).radius).toBe(5);
  expect(handle(disc, 'angle').moveTo([-4, 3]).angle).toBe(135);
  expect(handle(fence, 'edge').moveTo([-5, 0])).toEqual([
    [-7, -2],
    [-5, 0],
    [-3, -2],
    [-5, -6],
  ]);
  expect(outlineOf({ ...disc, value: { ...disc.value, radius: '1e' } }, Math.round, 1)).toBeUndefined();
});
