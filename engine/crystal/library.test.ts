import fs from 'node:fs';
import { expect, test } from 'vitest';
import { scratch } from '../testing/scratch';
import { LIBRARY } from './library';
import { materialSchema } from './material';
import { pickMaterial } from './pick-material';
import { listUserMaterials, removeUserMaterial, saveUserMaterial } from './user-materials';

test.each(LIBRARY)('$id is valid and complete', ({ material }) => {
  expect(materialSchema.parse(material)).toEqual(material);
  if (material.lattice !== 'hcp') return;
  expect(material.plasticity.families.map(({ family }) => family).join()).toMatch(/pyramidal-[12]/);
  expect(material.source).toContain('Twinning is not modelled');
});

test.each([
  ['austenite/austenite', 'cubic', undefined, 'Austenitic steel', false],
  ['Iron (Gamma)', 'cubic', undefined, 'Austenitic steel', false],
  ['Iron bcc (old)', 'cubic', undefined, 'Ferritic steel', false],
  ['α-Fe', 'cubic', undefined, 'Ferritic steel', false],
  ['Iron', 'cubic', 'fcc', 'Austenitic steel', false],
  ['Aluminum', 'cubic', undefined, 'Aluminium', false],
  ['Cu', 'unknown', undefined, 'Copper', false],
  ['Titanium (Alpha)', 'hexagonal', undefined, 'Titanium', false],
  ['Magnesium', 'hexagonal', 'hcp', 'Magnesium', false],
  ['Iron', 'cubic', undefined, 'Ferritic steel', true],
  ['Titanium (Beta)', 'cubic', undefined, 'Ferritic steel', true],
  ['Nickel oxide', 'cubic', undefined, 'Nickel', true],
  ['Nickel', 'cubic', 'bcc', 'Ferritic steel', true],
  ['Magnesium oxide', 'cubic', undefined, 'Aluminium', true],
  ['Zirconium', 'hexagonal', undefined, 'Titanium', true],
  ['Aluminium oxide', 'trigonal', undefined, undefined, true],
])('%s (%s, %s) gets %s', (name, symmetry, lattice, picked, standIn) => {
  const pick = pickMaterial({ name, symmetry, lattice });
  expect([pick.material?.name, pick.standIn]).toEqual([picked, standIn]);
  expect(pick.note.includes('stand-in')).toBe(standIn && picked !== undefined);
});

test("stores, replaces and removes the user's materials, and skips a damaged one", () => {
  const at = scratch();
  const { id, material } = saveUserMaterial(at('mine'), { ...LIBRARY[0].material, name: '../6061' });
  saveUserMaterial(at('mine'), { ...material, name: '6082' }, id);
  expect(() => saveUserMaterial(at('mine'), { ...material, lattice: 'hcp' }, id)).toThrow('axial ratio');
  expect(() => removeUserMaterial(at('mine'), '../other')).toThrow('not the id');
  fs.writeFileSync(at('mine/broken.json'), '{');
  expect(listUserMaterials(at('mine'))).toMatchObject({
    materials: [{ id, material: { name: '6082' } }],
    problems: [expect.stringContaining('broken.json')],
  });
  removeUserMaterial(at('mine'), id);
  expect(listUserMaterials(at('mine')).materials).toEqual([]);
});
