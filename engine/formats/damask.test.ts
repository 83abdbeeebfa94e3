import fs from 'node:fs';
import { expect, test } from 'vitest';
import { LIBRARY } from '../crystal/library';
import { parallel, slipSystems } from '../crystal/slip-systems';
import { buildMicrostructure } from '../microstructure/build';
import { fileGeometry } from '../microstructure/file-geometry';
import { geometrySchema } from '../microstructure/geometry';
import { dot } from '../numerics/vector3';
import { scratch } from '../testing/scratch';
import { interactionTypes } from './damask-interaction';
import { readDamaskLoad } from './damask-load';
import { readDamaskMaterial } from './damask-material';
import { DAMASK_FAMILIES, damaskPhaseMaterial } from './damask-phase';
import { writeMicrostructure } from './write-map';

const MATERIAL = `homogenization:
  SX: {N_constituents: 1, mechanical: {type: pass}}
phase:
  Al:
    lattice: cF
    mechanical:
      elastic: {type: Hooke, C_11: 106.75e9, C_12: 60.41e9, C_44: 28.34e9}
      plastic:
        type: phenopowerlaw
        N_sl: [12]
        a_sl: 2.25
        dot_gamma_0_sl: [0.001]
        h_0_sl-sl: 75e6
        h_sl-sl: [1, 1, 1.4, 1.4, 1.4, 1.4, 1.4]
        n_sl: 20
        xi_0_sl: ['31e6']
        xi_inf_sl: [63.e+6]
material:
  - homogenization: SX
    constituents:
      - {phase: Al, v: 1.0, O: [1, 0, 0, 0]}
`;

function saved(content) {
  const file = scratch()('file.yaml');
  fs.writeFileSync(file, content);
  return file;
}
const materialOf = async (content) => damaskPhaseMaterial(await readDamaskMaterial(saved(content)), 0);

test('scalars, lists and numbers in strings', async () => {
  expect((await materialOf(MATERIAL)).plasticity).toEqual({
    law: 'phenopowerlaw',
    families: [
      { family: 'fcc-octahedral', referenceRate: 0.001, exponent: 20, xi0: 31, xiInf: 63, h0: 75, a: 2.25 },
    ],
    interaction: { type: 'planes', self: 1, coplanar: 1, other: 1.4 },
  });
});

test.each([
  ['type: phenopowerlaw', 'type: dislotwin', /line 9: .*dislotwin is not supported/],
  ['N_sl: [12]', 'N_sl: [12]\n        N_tw: [12]', /twinning/],
  ['N_sl: [12]', 'N_sl: [6]', /partial slip families/],
  ['N_sl: [12]', 'N_sl: [12]\n        a_non-Schmid: [[0.9, 0, 0]]', /non-Schmid/],
  ['lattice: cF', 'lattice: tI', /lattice tI/],
  ['lattice: cF', 'lattice: cF\n    thermal: {C_p: 900}', /thermal: is not supported/],
  ['      elastic:', '      eigen: [{type: thermalexpansion}]\n      elastic:', /eigen: is not supported/],
  ['C_44: 28.34e9', "C_44: 28.34e9, 'C_44,T': -1e7", /temperature-dependent/],
  ['C_44: 28.34e9', 'C_44: -28.34e9', /c44 must be greater than 0/],
  ['N_constituents: 1', 'N_constituents: 2', /several constituents/],
  ['type: pass', 'type: RGC', /RGC/],
  [', 1.4, 1.4]', ']', /has 5 values, but these slip families need 7/],
  ['phase: Al,', 'phase: Cu,', /line 21: material.0.constituents.0.phase: Cu is not defined/],
])('%s as %s is refused by name', async (from, to, message) => {
  await expect(materialOf(MATERIAL.replace(from, to))).rejects.toThrow(message);
});

test('FCC interaction types follow the junctions that the two systems form', async () => {
  const { interaction } = (
    await materialOf(MATERIAL.replace('[1, 1, 1.4, 1.4, 1.4, 1.4, 1.4]', '[1, 2, 3, 4, 5, 6, 7]'))
  ).plasticity;
  const systems = slipSystems('fcc-octahedral');
  const junction = (a, b) => {
    if (parallel(a.normal, b.normal)) return a === b ? 1 : 2;
    if (parallel(a.direction, b.direction)) return 3;
    const across = (u, v) => Math.abs(dot(u, v)) < 1e-9;
    if (across(a.direction, b.direction)) return 4;
    return across(a.direction, b.normal) ? 5 : across(b.direction, a.normal) ? 6 : 7;
  };
  expect(interaction.rows).toEqual(systems.map((a) => systems.map((b) => junction(a, b))));
});

test.each([
  ['fcc', 13],
  ['bcc', 28],
  ['hcp', 69],
])('every pair of %s systems has one of %i types', (lattice, count) => {
  const types = interactionTypes(DAMASK_FAMILIES[lattice].flatMap((family) => slipSystems(family)));
  expect([...new Set(types.flat())].sort((a, b) => a - b)).toEqual(
    Array.from({ length: count }, (_, k) => k + 1),
  );
});

test('written materials are read back, and no other material.yaml is replaced', async () => {
  const at = scratch();
  const materials = LIBRARY.map(({ material }) => material).filter(
    ({ plasticity }) => plasticity.law === 'phenopowerlaw',
  );
  const structure = await buildMicrostructure(
    geometrySchema.parse({ source: 'voronoi', phaseFractions: materials.map(() => 1), voids: 1 }),
  );
  fs.writeFileSync(at('material.yaml'), 'mine');
  const { files } = await writeMicrostructure(at('cell.vti'), structure, { materials });
  expect([files[1], fs.readFileSync(at('material.yaml'), 'utf8')]).toEqual([
    at('cell.material.yaml'),
    'mine',
  ]);
  const read = await readDamaskMaterial(files[1]);
  materials.forEach(({ elasticity, plasticity }, index) =>
    expect(damaskPhaseMaterial(read, index)).toMatchObject({ elasticity, plasticity }),
  );
  expect((await buildMicrostructure(fileGeometry(files[0], { materialFile: files[1] }))).phase).toEqual(
    structure.phase,
  );
});

const step = (mechanical, discretization = 't: 10, N: 4') =>
  `  - {boundary_conditions: {mechanical: {${mechanical}}}, discretization: {${discretization}}}\n`;
const loadOf = (...steps) => readDamaskLoad(saved(`loadstep:\n${steps.join('')}`));
const along = (value) => `[[${value}, 0, 0], [0, x, 0], [0, 0, x]]`;
const lateral = (value) => `[[x, x, x], [x, ${value}, x], [x, x, 0]]`;

test('targets of F and rates of P start from where the last step ended', async () => {
  const { loading, largestStrain } = await loadOf(
    step(`dot_F: ${along('1e-3')}, P: ${lateral('5e6')}`),
    step(`F: ${along(0.99)}, dot_P: ${lateral('1e6')}`),
  );
  expect(loading.segments[1]).toMatchObject({
    measure: 'nominal',
    rate: [
      [expect.closeTo(-0.002, 12), 0, 0],
      [0, null, 0],
      [0, 0, null],
    ],
  });
  expect([loading.segments[1].stress[1][1], largestStrain]).toEqual([15, Infinity]);
});

test('L is a true rate, and r makes the steps grow', async () => {
  const { segments } = (await loadOf(step(`L: ${along('1e-3')}, P: ${lateral(0)}`, 't: 15, N: 4, r: 2')))
    .loading;
  expect(segments).toMatchObject(
    [1, 2, 4, 8].map((time) => ({ measure: 'true', steps: 1, duration: expect.closeTo(time, 12) })),
  );
});

test.each([
  [`dot_F: ${along(1)}, P: ${lateral(0)}, R: [0, 0, 1, 30]`, /R: a rotated load/],
  [`dot_F: ${along(1)}`, /line 2: .*component 22 needs a rate or a stress/],
  [`L: ${along(1)}, P: ${lateral(5)}`, /non-zero P/],
])('the load %s is refused', async (mechanical, message) => {
  await expect(loadOf(step(mechanical))).rejects.toThrow(message);
});
