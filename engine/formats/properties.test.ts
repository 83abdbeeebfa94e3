/** Every parser against small files written here: what goes in comes out, and damage is reported, never a crash. */
import fs from 'node:fs';
import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { encode as encodePng } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { DEGREE, quaternionAt, toBunge } from '../crystal/orientation';
import { misorientation } from '../crystal/symmetry';
import { InputError } from '../errors';
import { buildMicrostructure } from '../microstructure/build';
import { fileGeometry } from '../microstructure/file-geometry';
import { geometrySchema } from '../microstructure/geometry';
import { renumber } from '../microstructure/grains';
import { scratch } from '../testing/scratch';
import { readDamaskLoad } from './damask-load';
import { readDamaskMaterial } from './damask-material';
import { damaskPhaseMaterial } from './damask-phase';
import { loadHdf5 } from './hdf5';
import { readMeasuredCurve } from './measured-curve';
import { writeMicrostructure } from './write-map';

const orientationAt = (s, voxel) => quaternionAt(s.orientations, s.orientationIndex[voxel]);
const rows = (s, row) =>
  Array.from(s.grain, (grain, v) =>
    row({
      v,
      grain,
      euler: toBunge(orientationAt(s, v)),
      at: [v % s.size[0], Math.floor(v / s.size[0]) % s.size[1], Math.floor(v / (s.size[0] * s.size[1]))],
    }),
  );
const eulers = (s) => Float32Array.from(rows(s, ({ euler }) => euler).flat());
const ones = (s) => new Uint8Array(s.grain.length).fill(1);
const text = (write) => (file, s) => fs.writeFileSync(file, write(s));

function hdf5(tree) {
  const fill = (group, entries) => {
    for (const [name, data] of Object.entries(entries)) {
      if (name.startsWith('@')) group.create_attribute(name.slice(1), data);
      else if (data.constructor === Object) fill(group.create_group(name), data);
      else group.create_dataset({ name, data });
    }
  };
  return async (path, s) => {
    const file = new (await loadHdf5()).File(path, 'w');
    fill(file, tree(s));
    file.close();
  };
}

function tiff({ size: [width, height], grain }) {
  const pixels = deflateSync(Uint8Array.from(grain));
  const tags = [
    [256, width],
    [257, height],
    [258, 8],
    [259, 8],
    [262, 1],
    [273, 8 + 2 + 12 * 7 + 4],
    [279, pixels.length],
  ];
  const entries = Uint32Array.from(tags.flatMap(([tag, value]) => [tag + (4 << 16), 1, value]));
  return Buffer.concat([
    Buffer.from('II*\0\x08\0\0\0\x07\0', 'latin1'),
    Buffer.from(entries.buffer),
    Buffer.alloc(4),
    pixels,
  ]);
}

/** Each voxel is a square cell of its own. */
function tess(s) {
  const [nx, ny] = s.size;
  const corner = (x, y) => 1 + x + (nx + 1) * y;
  const vertices = Array.from(
    { length: (nx + 1) * (ny + 1) },
    (_, k) => `${k + 1} ${k % (nx + 1)} ${Math.floor(k / (nx + 1))} 0 0`,
  );
  const faces = rows(
    s,
    ({ v, at: [x, y] }) =>
      `${v + 1} 4 ${[corner(x, y), corner(x + 1, y), corner(x + 1, y + 1), corner(x, y + 1)].join(' ')}\n4 1 2 3 4\n0 0 0 1\n0 0 0 0 0`,
  );
  const angles = rows(s, ({ euler }) => euler.map((angle) => angle / DEGREE).join(' '));
  return [
    '***tess',
    '**format 3.5',
    '**general 2 standard',
    '**cell',
    faces.length,
    '*ori euler-bunge:passive',
    ...angles,
    '**vertex',
    vertices.length,
    ...vertices,
    '**face',
    faces.length,
    ...faces,
    '***end',
  ].join('\n');
}

const own = (file, s) => writeMicrostructure(file, s);
const aligned = { frame: 'aligned' };

/** `flat` formats hold one section. `keeps` lists what survives besides the grid's size. */
const FORMATS = {
  'map.ang': { write: own, flat: true, keeps: 'orientations spacing' },
  'map.ctf': { write: own, keeps: 'orientations spacing' },
  'map.csv': { write: own, keeps: 'orientations grains spacing' },
  'grid.vti': { write: own, keeps: 'orientations grains spacing' },
  'grid.txt': {
    write: text((s) =>
      rows(
        s,
        ({ euler, at, grain }) =>
          `${[...euler.map((a) => a / DEGREE), ...at.map((i) => i + 1), 3 * grain + 1, 1].join(' ')}\n`,
      ).join(''),
    ),
    keeps: 'orientations grains',
  },
  'grid.vtk': {
    write: text(
      (s) =>
        `# vtk DataFile Version 3.0\n\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS ${s.size.map((n) => n + 1).join(' ')}\nSPACING ${s.spacing.join(' ')}\nCELL_DATA ${s.grain.length}\nSCALARS material int\nLOOKUP_TABLE default\n${s.grain.join(' ')}\n`,
    ),
    keeps: 'grains spacing',
  },
  'grid.tesr': {
    write: text((s) =>
      Buffer.concat([
        Buffer.from(
          `***tesr\n**format\n2.2\n**general\n3\n${s.size.join(' ')}\n${s.spacing.join(' ')}\n**cell\n${s.grainCount}\n*ori\nquaternion\n${s.orientations.join(' ')}\n**data\nbinary16\n`,
        ),
        Buffer.from(Uint16Array.from(s.grain, (grain) => grain + 1).buffer),
        Buffer.from('\n***end'),
      ]),
    ),
    keeps: 'orientations grains spacing',
  },
  'cells.tess': {
    write: text(tess),
    flat: true,
    keeps: 'orientations',
    choices: (s) => ({ raster: s.size }),
  },
  'map.crc': {
    write(file, s) {
      fs.writeFileSync(
        file.replace(/crc$/, 'cpr'),
        `[Job]\nxCells=${s.size[0]}\nyCells=${s.size[1]}\nGridDistX=0,25\nGridDistY=0,25\n[Fields]\nCount=3\nField1=3\nField2=4\nField3=5\n[Phases]\nCount=1\n[Phase1]\nLaueGroup=11\n`,
      );
      fs.writeFileSync(
        file,
        Buffer.concat(
          rows(s, ({ euler }) => [Buffer.of(1), Buffer.from(Float32Array.from(euler).buffer)]).flat(),
        ),
      );
    },
    flat: true,
    keeps: 'orientations spacing',
    choices: () => aligned,
  },
  'map.h5oina': {
    write: hdf5((s) => ({
      1: {
        EBSD: {
          Header: { 'X Cells': [s.size[0]], 'Y Cells': [s.size[1]], 'X Step': [0.25], 'Y Step': [0.25] },
          Data: { Euler: eulers(s), Phase: ones(s) },
        },
      },
    })),
    flat: true,
    keeps: 'orientations spacing',
    choices: () => aligned,
  },
  'map.h5': {
    write: hdf5((s) => ({
      Scan: {
        EBSD: {
          Header: { 'Step X': [0.25] },
          Data: {
            Phase: ones(s),
            ...Object.fromEntries([
              ...['Phi1', 'Phi', 'Phi2'].map((name, k) => [
                name,
                Float32Array.from(rows(s, ({ euler }) => euler[k])),
              ]),
              ...['X Position', 'Y Position'].map((name, k) => [
                name,
                Float32Array.from(rows(s, ({ at }) => 0.25 * at[k])),
              ]),
            ]),
          },
        },
      },
    })),
    flat: true,
    keeps: 'orientations spacing',
    choices: () => aligned,
  },
  'grid.dream3d': {
    write: hdf5((s) => ({
      DataStructure: {
        Mine: {
          '@_DIMENSIONS': s.size,
          '@_SPACING': s.spacing,
          Cells: {
            GrainIds: s.grain.map((grain) => grain + 1),
            Quats: Float32Array.from(
              rows(s, ({ v }) => {
                const [w, x, y, z] = orientationAt(s, v);
                return [-x, -y, -z, w];
              }).flat(),
            ),
          },
        },
      },
    })),
    keeps: 'orientations grains spacing',
  },
  'labels.png': {
    write: text((s) =>
      encodePng({
        width: s.size[0],
        height: s.size[1],
        channels: 1,
        depth: 16,
        data: Uint16Array.from(s.grain, (grain) => 1000 * grain),
      }),
    ),
    flat: true,
    keeps: 'grains',
    choices: () => ({ image: { segmentation: 'grains' } }),
  },
  'labels.tif': {
    write: text(tiff),
    flat: true,
    keeps: 'grains',
    choices: () => ({ image: { segmentation: 'grains' } }),
  },
};

const polycrystal = (size, grains, seed) =>
  buildMicrostructure(
    geometrySchema.parse({ source: 'voronoi', size, grains, seed, spacing: [0.25, 0.25, 0.25] }),
  );

const damage = fc.record({
  kind: fc.constantFrom('cut', 'replace', 'remove', 'repeat'),
  place: fc.nat(),
  length: fc.integer({ min: 1, max: 30 }),
  byte: fc.constantFrom(...Buffer.from('09-. \nxe,'), 0, 255),
});

function damaged(bytes, { kind, place, length, byte }) {
  const at = place % bytes.length;
  const rest = {
    cut: [],
    replace: [Buffer.of(byte), bytes.subarray(at + 1)],
    remove: [bytes.subarray(at + length)],
    repeat: [bytes.subarray(at, at + length), bytes.subarray(at)],
  };
  return Buffer.concat([bytes.subarray(0, at), ...rest[kind]]);
}

async function survivesDamage(file, read, numRuns = 80) {
  const bytes = fs.readFileSync(file);
  const property = fc.asyncProperty(damage, async (change) => {
    fs.writeFileSync(file, damaged(bytes, change));
    await read().catch((error) => {
      if (!(error instanceof InputError)) throw error;
      expect(error.message).toContain('slipline-test-');
    });
  });
  await fc.assert(property, { seed: 7, numRuns });
}

describe.each(Object.entries(FORMATS))('%s', (name, { write, flat, keeps, choices }) => {
  test('round trip', async () => {
    const file = scratch()(name);
    const side = fc.integer({ min: 2, max: 7 });
    const property = fc.asyncProperty(
      side,
      side,
      fc.integer({ min: 1, max: flat ? 1 : 3 }),
      side,
      fc.integer({ min: 1, max: 1e6 }),
      async (nx, ny, nz, grains, seed) => {
        const written = await polycrystal([nx, ny, nz], grains, seed);
        await write(file, written);
        const read = await buildMicrostructure(fileGeometry(file, choices?.(written)));
        expect(read.size).toEqual(written.size);
        if (keeps.includes('spacing')) expect(read.spacing).toEqual(written.spacing);
        if (keeps.includes('grains')) expect(read.grain).toEqual(renumber(written.grain).grain);
        const errors = rows(written, ({ v }) =>
          misorientation(orientationAt(read, v), orientationAt(written, v), 'triclinic'),
        );
        if (keeps.includes('orientations')) expect(Math.max(...errors)).toBeLessThan(1e-5);
      },
    );
    await fc.assert(property, { seed: 3, numRuns: 12 });
  });

  test('damage gives an error that names the file, or a whole microstructure', async () => {
    const file = scratch()(name);
    const written = await polycrystal([5, 4, flat ? 1 : 2], 3, 1);
    await write(file, written);
    await survivesDamage(file, async () => {
      const read = await buildMicrostructure(fileGeometry(file, choices?.(written)));
      expect(read.phase.length).toBe(read.size[0] * read.size[1] * read.size[2]);
      expect(read.spacing.every((step) => step > 0 && step < Infinity)).toBe(true);
      for (const length of rows(read, ({ v }) =>
        read.phase[v] < 0 ? 1 : Math.hypot(...orientationAt(read, v)),
      ))
        expect(length).toBeCloseTo(1, 9);
    });
  });

  test('a file that stops short is refused', async () => {
    const file = scratch()(name);
    const written = await polycrystal([7, 6, 1], 3, 1);
    await write(file, written);
    fs.truncateSync(file, Math.floor(0.93 * fs.statSync(file).size));
    const place = /\.(crc|h5|h5oina|dream3d|png|tif)$/.test(name) ? /truncated/ : /line \d+/;
    await expect(buildMicrostructure(fileGeometry(file, choices?.(written)))).rejects.toThrow(place);
  });
});

test('damaged .cpr, material, load and curve files', async () => {
  const at = scratch();
  const structure = await polycrystal([3, 3, 1], 2, 1);
  FORMATS['map.crc'].write(at('map.crc'), structure);
  await survivesDamage(at('map.cpr'), () => buildMicrostructure(fileGeometry(at('map.cpr'))));
  await writeMicrostructure(at('grid.vti'), structure);
  await survivesDamage(at('material.yaml'), async () => {
    const material = await readDamaskMaterial(at('material.yaml'));
    material.phases.forEach((_, index) => damaskPhaseMaterial(material, index));
  });
  fs.writeFileSync(
    at('load.yaml'),
    'loadstep:\n  - boundary_conditions:\n      mechanical:\n        F: [[1.01, 0, 0], [0, x, 0], [0, 0, x]]\n        dot_P: [[x, x, x], [x, 0, x], [x, x, 0]]\n    discretization: {t: 10, N: 4, r: 2}\n    f_out: 2\n',
  );
  await survivesDamage(at('load.yaml'), () => readDamaskLoad(at('load.yaml')));
  fs.writeFileSync(at('curve.csv'), 'Strain;Stress\n%;MPa\n0;0\n0,1;70,5\n0,2;141\n1,5;200\n');
  await survivesDamage(at('curve.csv'), async () =>
    expect((await readMeasuredCurve(at('curve.csv'))).trueStress.every(Number.isFinite)).toBe(true),
  );
});

test('a curve reads the same with any separator, decimal mark, encoding and line end', async () => {
  const file = scratch()('curve.CSV');
  const points = fc.array(
    fc.tuple(fc.double({ min: -0.5, max: 1, noNaN: true }), fc.double({ min: -900, max: 900, noNaN: true })),
    { minLength: 2 },
  );
  const dialect = fc.constantFrom([',', '.'], [';', ','], [';', '.'], ['\t', ','], [' ', '.']);
  const encoding = fc.constantFrom(
    ['utf8', ''],
    ['utf8', '\uFEFF'],
    ['utf16le', '\uFEFF'],
    ['utf16le', ''],
    ['latin1', ''],
  );
  const property = fc.asyncProperty(
    points,
    dialect,
    encoding,
    fc.constantFrom('\n', '\r\n', '\r'),
    async (values, [separator, mark], [charset, bom], end) => {
      const lines = [
        'Zugversuch bei 20 °C',
        '',
        `Stress_MPa${separator}Strain`,
        ...values.map(([e, s]) => [s, e].map((x) => String(x).replace('.', mark)).join(separator)),
        '',
      ];
      fs.writeFileSync(file, bom + lines.join(end), charset);
      const { strain, stress } = await readMeasuredCurve(file);
      expect([...strain].map((e, row) => [e + 0, stress[row] + 0])).toEqual(
        values.map(([e, s]) => [e + 0, s + 0]),
      );
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 60 });
});
