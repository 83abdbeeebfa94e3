import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { convertMicrostructure } from '../../microstructure/convert';
import { fileGeometry } from '../../microstructure/file-geometry';
import { scratch } from '../../testing/scratch';
import { hasTestData, testData } from '../../testing/test-data';
import { adoptFiles } from './adopt-files';
import { schema } from './polycrystal-fft/schema';

async function adopt(files) {
  const { parameters, notes } = await adoptFiles(schema.parse({}), files);
  return { ...schema.parse(parameters), notes: notes.join('\n') };
}

test('a map gets its frame, its clean-up and a material written into the case', async () => {
  const at = scratch();
  const rows = Array.from(
    { length: 25 },
    (_, k) => `1 1 1 ${k % 5} ${Math.floor(k / 5)} 50 0.9 ${k === 7 ? 2 : 1}`,
  );
  fs.writeFileSync(
    at('map.ang'),
    ['# MaterialName Nickel', '# Symmetry 43', '# MaterialName Cementite', '# Symmetry 22', ...rows].join(
      '\n',
    ),
  );
  const { geometry, phases, notes } = await adopt({ microstructure: at('map.ang') });
  expect(geometry).toMatchObject({
    frame: 'edax-2',
    operations: [{ type: 'remove-phase', name: 'Cementite' }, { type: 'fill-unindexed' }],
  });
  expect(phases).toMatchObject([{ name: 'Nickel' }]);
  expect(notes).toMatch(/Cementite was removed.*periodic.*columnar.*assumed the library's Nickel/s);

  const { files } = await convertMicrostructure(fileGeometry(at('map.ang')), at('grid.vti'));
  const converted = await adopt({ microstructure: files[0], material: files[1] });
  expect(converted).toMatchObject({
    geometry: { materialFile: files[1] },
    phases: [{ name: 'Nickel', lattice: 'fcc' }],
  });
  await expect(convertMicrostructure(fileGeometry(at('map.ang')), at('map.ang'))).rejects.toThrow(
    'is the input file',
  );
});

describe.skipIf(!hasTestData)("DAMASK's example", () => {
  const microstructure = testData('damask/20grains16x16x16.vti');

  test('a load within 2% is run as small strain, and a longer one is not', async () => {
    const small = await adopt({ load: testData('reference/polycrystal-20grains/load.yaml') });
    const large = await adopt({ load: testData('damask/tensionX.yaml') });
    expect([small, large]).toMatchObject([
      { solver: { cellStretch: false }, output: { fieldFrames: 1 } },
      { solver: { cellStretch: true }, output: { fieldFrames: 25 } },
    ]);
  });

  test('families without systems are left out, and a material of another symmetry is refused', async () => {
    const material = testData('reference/polycrystal-20grains/hcp_material.yaml');
    const { phases } = await adopt({ microstructure, material });
    expect(phases[0].plasticity.families.map(({ family, xi0 }) => [family, xi0])).toEqual([
      ['hcp-basal', 349],
      ['hcp-prismatic', 150],
      ['hcp-pyramidal-1', 1107],
    ]);
    await expect(adopt({ microstructure: testData('ang/ACOM.ang'), material })).rejects.toThrow(
      /Titanium is hexagonal, but/,
    );
  });
});
