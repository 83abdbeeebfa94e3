// Users' scripts rely on these names, so a release may add to them but never drop one.
// Before a release, SLIPLINE_RELEASE=1 adds the new ones to the fixture.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { MODELS } from '../../engine/models/registry';
import { jsonSchemaOf } from '../../engine/project/json-schema';
import { designSchema } from '../../engine/studies/design';
import { createProgram } from './program';

const FIXTURE = 'main/cli/fixtures/released-names.json';

/** Every key, and every choice as KEY=CHOICE. */
function keysOf(node, path = '') {
  const choices = node.enum ?? (node.const === undefined ? [] : [node.const]);
  return [
    ...choices.map((choice) => `${path}=${choice}`),
    ...Object.entries(node.properties ?? {}).flatMap(([key, child]) => [
      `${path}.${key}`,
      ...keysOf(child, `${path}.${key}`),
    ]),
    ...[node.items || [], node.prefixItems ?? [], node.oneOf ?? [], node.anyOf ?? []]
      .flat()
      .flatMap((child) => keysOf(child, path)),
  ];
}

const namesIn = (kind, items = []) =>
  items.flatMap(({ name, columns }) => [`${kind}:${name}`, ...namesIn(name, columns)]);

const present = {
  commands: createProgram(MODELS).commands.flatMap((command) => [
    command.name(),
    ...command.options.map(({ long }) => command.name() + long),
  ]),
  studies: keysOf(jsonSchemaOf(designSchema)),
  ...Object.fromEntries(
    MODELS.map(({ id, schema, presets, studies, outputs }) => [
      id,
      [
        ...keysOf(jsonSchemaOf(schema)),
        ...Object.entries({ presets, studies, ...outputs }).flatMap(([kind, items]) => namesIn(kind, items)),
      ],
    ]),
  ),
};

const released = JSON.parse(fs.readFileSync(FIXTURE, 'utf8'));
if (process.env.SLIPLINE_RELEASE) {
  for (const [owner, names] of Object.entries(present))
    released[owner] = [...new Set([...(released[owner]?.split(' ') ?? []), ...names])].join(' ');
  fs.writeFileSync(FIXTURE, `${JSON.stringify(released, null, 2)}\n`);
}

test.each(Object.keys(released))('%s keeps its released names', (owner) => {
  expect(released[owner].split(' ').filter((name) => !present[owner]?.includes(name))).toEqual([]);
});
