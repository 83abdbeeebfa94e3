import fs from 'node:fs';
import fc from 'fast-check';
import { z } from 'zod';
import { describe, expect, test } from 'vitest';
import { phaseMaterialSchema } from '../crystal/material';
import { InputError } from '../errors';
import { geometrySchema } from '../microstructure/geometry';
import { diffusionModel } from '../testing/diffusion-model';
import { scratch } from '../testing/scratch';
import { caseSchema, findModel, presetCase, resolveCase } from './case';
import { readCase } from './case-file';
import { applyOverrides } from './overrides';
import { validate } from './validation';

const models = [diffusionModel];
const schema = z.strictObject({
  geometry: geometrySchema.prefault({ source: 'voronoi' }),
  phases: z.array(phaseMaterialSchema).prefault([{ kind: 'crystal' }]),
});
const set = (parameters, ...settings) =>
  validate(
    schema,
    applyOverrides(schema, parameters, settings, (file) => file),
  );

describe('validation', () => {
  test('reports every fault with its path, its value and the nearest name', () => {
    const faulty = {
      geometry: { source: 'voronoi', grians: 3, size: [4, 4], seed: 1.5 },
      phases: [
        { kind: 'crystal', lattice: 'fccc', elasticity: { symmetry: 'cubic', c11: -5, c44: 'x' } },
        { knid: 'void' },
      ],
    };
    expect(() => validate(schema, faulty)).toThrowErrorMatchingInlineSnapshot(`
      [InputError: geometry.size: must have 3 entries, but has 2
      geometry.seed: must be a whole number, not 1.5
      geometry.grians: unknown key; did you mean "grains"?
      phases.0.lattice: must be one of fcc, bcc, hcp, not "fccc"; did you mean "fcc"?
      phases.0.elasticity.c11: must be greater than 0, not -5 MPa
      phases.0.elasticity.c44: must be a finite number, not "x"
      phases.1.kind: must be one of crystal, void, but is missing
      phases.1.knid: unknown key; did you mean "kind"?]
    `);
  });

  test('suggests models, presets and the keys of a case', () => {
    expect(() => findModel(models, 'difusion')).toThrow('did you mean "diffusion"?');
    expect(() => presetCase(diffusionModel, 'wav')).toThrow('did you mean "wave"?');
    expect(() => resolveCase(models, { formatVersion: 1, model: 'diffusion', parameter: {} })).toThrow(
      'did you mean "parameters"?',
    );
  });

  test('refuses a newer format', () => {
    expect(() => resolveCase(models, { formatVersion: 2, model: 'later' })).toThrow('newer Slipline');
  });

  test('answers any JSON with a case or an InputError', () => {
    const key = fc.constantFrom('cells', 'start', 'source', 'file', '__proto__', 'constructor');
    const nested = fc.dictionary(key, fc.oneof(fc.jsonValue(), fc.dictionary(key, fc.jsonValue())));
    const property = fc.property(fc.oneof(nested, fc.jsonValue()), (parameters) => {
      try {
        expect(resolveCase(models, { formatVersion: 1, model: 'diffusion', parameters }).model).toBe(
          'diffusion',
        );
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test('the JSON Schema carries units', () => {
    expect(caseSchema(diffusionModel).properties.parameters.properties.diffusivity).toMatchObject({
      unit: 'µm²/s',
      default: 0.1,
    });
  });
});

describe('--set', () => {
  test.each(['phases.0.elasticity.c11', 'phases[0].elasticity.c11', 'parameters.phases.0.elasticity.c11'])(
    '%s reaches into defaults',
    (path) => {
      expect(set({}, `${path}=1.2e5`).phases[0].elasticity).toMatchObject({ c11: 120_000, c12: 59_000 });
    },
  );

  test('reads lists, entries and text by the field', () => {
    const { geometry, phases } = set(
      {},
      'geometry.size=[3,5,7]',
      'geometry.spacing.1=2',
      'phases.0.name=316',
    );
    expect([geometry.size, geometry.spacing, phases[0].name]).toEqual([[3, 5, 7], [1, 2, 1], '316']);
  });

  test('switches a union and keeps the shared keys', () => {
    expect(set(set({}), 'geometry.source=laminate').geometry).toMatchObject({
      source: 'laminate',
      size: [16, 16, 16],
    });
  });

  test.each([
    ['geometry.grians=3', 'did you mean "grains"?'],
    ['geometry.source=voronio', 'did you mean "voronoi"?'],
    ['phases.5.name=x', 'no such entry'],
    ['geometry.size.3=1', 'no such entry'],
    ['__proto__.polluted=1', 'unknown key'],
    ['geometry.constructor.prototype.polluted=1', 'unknown key'],
    ['geometry.grains', 'path=value'],
  ])('refuses %s', (setting, message) => {
    expect(() => set({}, setting)).toThrow(message);
    expect({}.polluted).toBeUndefined();
  });
});

describe('case files', () => {
  const yaml =
    'formatVersion: 1\r\nmodel: diffusion\r\nparameters:\r\n  name: µ\r\n  diffusivity: 1e-2\r\n  start: {source: file, file: a.txt}\r\n';

  test.each([
    ['utf8', ''],
    ['utf8', '\uFEFF'],
    ['utf16le', '\uFEFF'],
    ['latin1', ''],
  ])('reads YAML in %s, with paths relative to it', (encoding, mark) => {
    const at = scratch();
    fs.writeFileSync(at('case.YAML'), mark + yaml, encoding);
    expect(readCase(models, at('case.YAML')).parameters).toMatchObject({
      name: 'µ',
      diffusivity: 0.01,
      start: { file: at('a.txt') },
    });
  });

  test('reads JSON that is indented with tabs', () => {
    const at = scratch();
    fs.writeFileSync(at('c.json'), JSON.stringify(presetCase(diffusionModel), null, '\t'));
    expect(readCase(models, at('c.json'))).toEqual(presetCase(diffusionModel));
  });

  test.each([
    ['c.json', '', 'is empty'],
    ['c.json', '{\n"formatVersion": 1,\n"model": diffusion\n}', 'line 3'],
    ['c.json', '{\n"formatVersion": 1\n"model": "diffusion"\n}', /line [23]/],
    ['c.json', '{\n"model": "a",\n"model": "b"\n}', 'line 3'],
    ['c.json', '['.repeat(10_000), 'c.json'],
    ['c.yaml', 'model: a\n  b: [\n', /line \d/],
    ['c.yaml', 'model: &a [*a]\n', 'aliases'],
    [
      'c.yaml',
      `a: &a [${'0,'.repeat(50)}]\nb: &b [${'*a,'.repeat(50)}]\nc: [${'*b,'.repeat(50)}]`,
      'aliases',
    ],
    ['c.yaml', 'formatVersion: 1\nmodel: !!js/function "() => 1"', '() => 1'],
  ])('names the fault in %s (%#)', (name, text, message) => {
    const at = scratch();
    fs.writeFileSync(at(name), text);
    expect(() => readCase(models, at(name))).toThrow(message);
  });
});
