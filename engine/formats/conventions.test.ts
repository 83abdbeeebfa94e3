/** Frames, grids and limits, on files small enough to check by hand. */
import fs from 'node:fs';
import { deflateSync } from 'node:zlib';
import { encode as encodePng } from 'fast-png';
import { expect, test } from 'vitest';
import { DEGREE, fromBunge, inverse, quaternionAt, rotate } from '../crystal/orientation';
import { slipSystems } from '../crystal/slip-systems';
import { misorientation } from '../crystal/symmetry';
import { buildMicrostructure } from '../microstructure/build';
import { fileGeometry } from '../microstructure/file-geometry';
import { datasetOf, microstructureOfDataset } from '../microstructure/microstructure';
import { dot } from '../numerics/vector3';
import { scratch } from '../testing/scratch';
import { decodeLz4 } from './decompress';
import { readMeasuredCurve } from './measured-curve';
import { readMap } from './read-map';
import { decodeText, forEachLine } from './text';
import { writeMicrostructure } from './write-map';

function saved(name, content) {
  const file = scratch()(name);
  fs.writeFileSync(file, content);
  return file;
}
const build = (name, content, choices) => buildMicrostructure(fileGeometry(saved(name, content), choices));
const first = ({ orientations, orientationIndex }) => quaternionAt(orientations, orientationIndex[0]);

const ang = (rows, header = '') =>
  `# MaterialName Ti\n# Symmetry 62\n${header}${rows.map((row) => `${row} 50 0.9 0\n`).join('')}`;
const ctf = (euler, header = '') =>
  `Channel Text File\n${header}Phases\t1\n3;3;5\t90;90;120\tTi\t9\t194\nPhase\tX\tY\tEuler1\tEuler2\tEuler3\n1\t0\t0\t${euler}\n1\t1\t0\t${euler}\n`;
const gridRows = (nx, ny) =>
  Array.from({ length: nx * ny }, (_, k) => `${1 + k / 100} 1 1 ${k % nx} ${Math.floor(k / nx)}`);

/** The Schmid factors of a family for a load in the basal plane, 15° from the map's x. */
function schmidFactors(structure, family) {
  const load = rotate(inverse(first(structure)), [Math.cos(15 * DEGREE), Math.sin(15 * DEGREE), 0]);
  return slipSystems(family, 1.587).map(({ normal, direction }) =>
    Math.abs(dot(normal, load) * dot(direction, load)),
  );
}

test('Schmid factors pin the hexagonal frame', async () => {
  // With φ2 = 15° the load is 15° behind or along the file's x axis, which is a for EDAX and a* for Oxford.
  const alongA = await build('a.ang', ang([`0 0 ${15 * DEGREE} 0 0`]), { frame: 'aligned' });
  const alongAStar = await build('a.ctf', ctf('0\t0\t15'), { frame: 'aligned' });
  const largest = (structure) => Math.max(...schmidFactors(structure, 'hcp-pyramidal-2'));
  // ⟨c+a⟩ slip on {11-22} has m = (c/a) / (1 + (c/a)²) for a load along a, and cos² 30° of that along a*.
  const peak = 1.587 / (1 + 1.587 ** 2);
  expect(largest(alongA)).toBeCloseTo(peak, 9);
  expect(largest(alongAStar)).toBeCloseTo(0.75 * peak, 9);
  // Prismatic ⟨a⟩ has m = sin(2θ)/2 for a load at θ from a, which tells the frames apart 15° further on.
  const turned = await build('b.ctf', ctf('0\t0\t0'), { frame: 'aligned' });
  expect(schmidFactors(turned, 'hcp-prismatic').sort()).toEqual(
    [0.25, 0.25, 0.5].map((m) => expect.closeTo(m, 9)),
  );
  expect(
    largest(await build('c.ctf', ctf('0\t0\t15'), { frame: 'aligned', hexagonalAxis: 'a' })),
  ).toBeCloseTo(peak, 9);
  expect(
    largest(await build('c.ang', ang([`0 0 ${15 * DEGREE} 0 0`]), { frame: 'aligned', hexagonalAxis: 'a*' })),
  ).toBeCloseTo(0.75 * peak, 9);
});

test.each([
  ['aligned', [1, 2, 3]],
  ['edax-1', [2, 1, -3]],
  ['edax-2', [-2, -1, -3]],
  ['auto', [-2, -1, -3]],
  ['edax-3', [1, -2, -3]],
  ['edax-4', [-1, 2, -3]],
  ['oxford-z', [-1, -2, 3]],
])('the frame %s takes the direction (1, 2, 3) of the angles to %j in the map', async (frame, expected) => {
  const structure = await build('a.ang', ang(['0.3 0.7 1.1 0 0']), { frame });
  const inCrystal = rotate(inverse(fromBunge(0.3, 0.7, 1.1)), [1, 2, 3]);
  expect(rotate(first(structure), inCrystal)).toEqual(expected.map((value) => expect.closeTo(value, 9)));
});

test('a crystal that is aligned with a turned acquisition surface is aligned with the map', async () => {
  const structure = await build('a.ctf', ctf('10\t90\t20', 'AcqE1\t10\nAcqE2\t90\nAcqE3\t20\n'), {
    hexagonalAxis: 'a',
  });
  expect(misorientation(first(structure), [1, 0, 0, 0], 'hexagonal')).toBeLessThan(1e-6);
});

test("a run's hexagonal orientations survive .ang and .ctf, the identity too", async () => {
  for (const euler of [
    [0.3, 0.7, 1.1],
    [2 * Math.PI, 0, 0],
  ]) {
    const source = await build('a.ang', ang([`${euler.join(' ')} 0 0`]));
    for (const name of ['out.ang', 'out.ctf']) {
      const file = scratch()(name);
      await writeMicrostructure(file, microstructureOfDataset(datasetOf(source)));
      expect(
        misorientation(first(await buildMicrostructure(fileGeometry(file))), first(source), 'triclinic'),
      ).toBeLessThan(1e-5);
    }
  }
});

test.each([
  ['rodrigues:passive', '0.267949192 0 0'],
  ['rodrigues:active', '-0.267949192 0 0'],
  ['euler-kocks', '270 30 90'],
  ['euler-roe', '270 30 90'],
  ['rotmat', '1 0 0 0 0.866025404 0.5 0 -0.5 0.866025404'],
  ['axis-angle', '1 0 0 30'],
])("Neper's %s", async (descriptor, values) => {
  const structure = await build(
    'a.tesr',
    `***tesr **format 2.2 **general 2 1 1 1 1 **cell 1 *ori ${descriptor} ${values} **data ascii 1 ***end`,
  );
  expect(misorientation(first(structure), fromBunge(0, 30 * DEGREE, 0), 'triclinic')).toBeLessThan(1e-6);
});

test('rows are placed by their coordinates, in any order', async () => {
  const rows = gridRows(5, 4);
  const shuffled = rows.map((_, k) => rows[(7 * k + 3) % rows.length]);
  expect((await build('a.ang', ang(shuffled))).orientations).toEqual(
    (await build('b.ang', ang(rows))).orientations,
  );
});

test('a hexagonal grid keeps every point, and says that it was resampled', async () => {
  const rows = ['1 1 1 0 0', '2 1 1 1 0', '3 1 1 2 0', '1.5 2 1 0.5 0.866', '2.5 2 1 1.5 0.866'];
  const { size, spacing, orientationIndex, warnings } = await build('a.ang', ang(rows));
  expect([size, spacing, [...orientationIndex]]).toEqual([
    [3, 2, 1],
    [1, 0.866, 1],
    [0, 1, 2, 3, 4, 4],
  ]);
  expect(warnings.join()).toMatch(/hexagonal grid was resampled/);
});

test('inconsistent rows are reported with their line', async () => {
  const rows = gridRows(5, 4);
  const header = '# NCOLS_ODD: 5\n# NROWS: 4\n';
  await expect(build('a.ang', ang([...rows, rows[2]]))).rejects.toThrow(
    'line 23: a point has the same position as line 5',
  );
  await expect(build('a.ang', ang(rows.with(6, '1 oops 1 1 1')))).rejects.toThrow(
    'line 9: "oops" in column 2',
  );
  await expect(build('a.ang', ang(rows.with(6, '1 99 1 1 1')))).rejects.toThrow('line 9: the Euler angle 99');
  await expect(build('a.ang', ang(rows.slice(0, 17)))).rejects.toThrow('line 19: the file is truncated');
  expect((await build('a.ang', ang(rows.slice(0, 15), header))).warnings.join()).toMatch(
    'truncated after line 19',
  );
  expect((await build('a.ang', ang(rows.toSpliced(6, 1)))).warnings.join()).toMatch(
    /1 points of the grid are missing.*line 8/,
  );
  expect((await build('a.ctf', ctf('1\t2\t3'))).warnings.join()).toMatch('may be radians');
});

const vti = (extent, array, attributes = '') =>
  `<VTKFile type="ImageData" ${attributes}><ImageData WholeExtent="${extent}" Spacing="1e-6 1e-6 1e-6"><Piece Extent="${extent}"><CellData>${array}</CellData></Piece></ImageData></VTKFile>`;

test('a header that claims a huge grid, deep nesting and a compression bomb are refused at once', async () => {
  const huge = /too large: the limit/;
  await expect(build('a.ang', ang([], '# NCOLS_ODD: 1000000\n# NROWS: 1000000\n'))).rejects.toThrow(huge);
  await expect(build('a.ctf', ctf('1\t2\t3', 'XCells\t1000000\nYCells\t1000000\n'))).rejects.toThrow(huge);
  await expect(build('a.vti', vti('0 9999 0 9999 0 9999', ''))).rejects.toThrow(huge);
  await expect(build('a.tesr', '***tesr **format 2.2 **general 3 9999 9999 9999')).rejects.toThrow(huge);
  await expect(build('a.vti', vti('0 1 0 1 0 1', '<a>'.repeat(100)))).rejects.toThrow(/nested more than 32/);
  const bomb = deflateSync(Buffer.alloc(2 ** 24));
  const data = Buffer.concat([Buffer.from(Uint32Array.of(1, 4, 4, bomb.length).buffer), bomb]).toString(
    'base64',
  );
  const array = `<DataArray type="Int32" Name="material" format="binary">${data}</DataArray>`;
  await expect(
    build('a.vti', vti('0 1 0 1 0 1', array, 'compressor="vtkZLibDataCompressor"')),
  ).rejects.toThrow(/not of the stated size/);
  const png = Buffer.from(encodePng({ width: 500, height: 500, channels: 1, data: new Uint8Array(250_000) }));
  png.writeUInt32BE(2, 20);
  await expect(build('a.png', png)).rejects.toThrow(/do not fit its size/);
});

test('a grid without orientations gets seeded random ones, and says so', async () => {
  const content = vti(
    '0 2 0 1 0 1',
    '<DataArray type="Int32" Name="material" format="ascii">7 3</DataArray>',
  );
  const [a, b, c] = await Promise.all([1, 1, 2].map((seed) => build('a.vti', content, { seed })));
  expect([[...a.grain], a.spacing]).toEqual([
    [1, 0],
    [1, 1, 1],
  ]);
  expect(a.orientations).toEqual(b.orientations);
  expect(a.orientations).not.toEqual(c.orientations);
  expect(a.warnings.join()).toMatch(/random ones/);
});

test('an LZ4 block with an overlapping match', () => {
  expect(Buffer.from(decodeLz4(Uint8Array.of(0x2f, 97, 98, 2, 0, 1, 0x10, 99), 23)).toString()).toBe(
    `${'ab'.repeat(11)}c`,
  );
});

test('reading reports progress and can be cancelled', async () => {
  const geometry = fileGeometry(
    saved('big.ang', ang(gridRows(200, 200).map((row) => row.replace(/^\S+/, '1')))),
  );
  const fractions = [];
  await readMap(geometry, { onProgress: (fraction) => fractions.push(fraction) });
  expect([fractions.length > 2, fractions.at(-1)]).toEqual([true, 1]);
  const controller = new AbortController();
  await expect(
    readMap(geometry, { signal: controller.signal, onProgress: () => controller.abort() }),
  ).rejects.toThrow(/aborted/);
});

test('characters and line ends that straddle two chunks stay whole', async () => {
  for (const tail of ['\r\nµ', 'µ\r\n']) {
    const lines = [];
    await forEachLine(saved('a.txt', `${'x'.repeat(2 ** 18 - 1)}${tail}`), (line) =>
      lines.push(line.replaceAll('x', '')),
    );
    expect(lines).toEqual(tail.startsWith('µ') ? ['µ'] : ['', 'µ']);
  }
  expect(decodeText(Buffer.from('Håkon\r', 'latin1'))).toBe('Håkon\n');
  expect(decodeText(Buffer.from('\uFEFFφ1', 'utf16le').swap16())).toBe('φ1');
});

test("a curve's columns, units and measure", async () => {
  const file = saved('a.csv', 'Specimen;A\n\nTime;Eng. strain;Eng. stress\ns;%;ksi\n0;0;\n1;10;1\n2;20;2\n');
  const curve = await readMeasuredCurve(file);
  expect(curve.choices).toEqual({
    strainColumn: 1,
    stressColumn: 2,
    strainUnit: 'percent',
    stressUnit: 'ksi',
    measure: 'engineering',
  });
  expect([curve.trueStrain[0], curve.trueStress[0]]).toEqual([
    expect.closeTo(Math.log(1.1), 12),
    expect.closeTo(1.1 * 6.894757, 5),
  ]);
  expect(curve.warnings).toEqual([expect.stringContaining('line 5')]);
  const chosen = await readMeasuredCurve(file, {
    strainColumn: 0,
    strainUnit: 'fraction',
    stressUnit: 'GPa',
    measure: 'true',
  });
  expect([[...chosen.trueStrain], [...chosen.trueStress]]).toEqual([
    [1, 2],
    [1000, 2000],
  ]);
  await expect(readMeasuredCurve(saved('b.csv', 'strain;stress\n0.01;900.5\n0.02;1,234\n'))).rejects.toThrow(
    'line 3: "1,234" is ambiguous',
  );
  await expect(
    readMeasuredCurve(saved('c.csv', 'strain,stress\n0.01,about 9\n0.02,10\n0.03,11\n')),
  ).rejects.toThrow('line 2');
});
