import { describe, expect, it } from 'vitest';
import { phaseMaterialSchema } from '../../engine/crystal/material';
import { plasticitySchema } from '../../engine/crystal/plasticity';
import { MODELS } from '../../engine/models/registry';
import { presetCase } from '../../engine/project/case';
import { jsonSchemaOf } from '../../engine/project/json-schema';
import { complete, describePath, switchVariant, withValue } from './schema';

function* nodes(schema) {
  yield schema;
  if (schema.editor === 'matrix') return;
  for (const child of [...Object.values(schema.properties ?? {}), ...(schema.oneOf ?? []), schema.items])
    if (child) yield* nodes(child);
}

describe.each(MODELS)('the form of $id', (model) => {
  const schema = jsonSchemaOf(model.schema);

  it('fills in the same defaults as the engine', () => {
    for (const { name, parameters } of model.presets)
      expect(complete(schema, parameters)).toEqual(presetCase(model, name).parameters);
  });

  it('has a control and a label for every field', () => {
    for (const node of [...nodes(schema)].slice(1).filter((field) => field.const === undefined)) {
      const drawable = node.editor || node.tag || node.properties || typeof node.type === 'string';
      expect(drawable, JSON.stringify(node)).toBeTruthy();
      expect(node.title, JSON.stringify(node)).toBeTruthy();
    }
  });
});

it('keeps what two alternatives share, and stays valid', () => {
  const voce = plasticitySchema.parse({
    law: 'voce',
    families: [{ family: 'bcc-110', exponent: 7, tau0: 90 }],
  });
  const switched = switchVariant(jsonSchemaOf(plasticitySchema), voce, 'phenopowerlaw');
  expect(switched).toEqual(
    plasticitySchema.parse({ law: 'phenopowerlaw', families: [{ family: 'bcc-110', exponent: 7 }] }),
  );
});

it('sets and removes values without touching the original', () => {
  const original = Object.freeze({ a: Object.freeze([{ b: 1, c: 2 }]) });
  expect(withValue(original, ['a', 0, 'b'], 5)).toEqual({ a: [{ b: 5, c: 2 }] });
  expect(withValue(original, ['a', 0, 'b'], undefined)).toStrictEqual({ a: [{ c: 2 }] });
  expect(original.a[0].b).toBe(1);
});

it('words a path as the form does', () => {
  const material = phaseMaterialSchema.parse({ kind: 'crystal' });
  const words = describePath(jsonSchemaOf(phaseMaterialSchema), material, [
    'plasticity',
    'families',
    0,
    'tau0',
  ]);
  expect(words).toEqual(['Plasticity', 'Slip families', '1', 'Initial slip resistance']);
});
