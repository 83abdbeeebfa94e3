import fs from 'node:fs';
import { expect, test } from 'vitest';
import { simulate } from '../../../run/simulate';
import { wholeAndInterrupted } from '../../../testing/interrupted';
import { scratch } from '../../../testing/scratch';
import { dd2dGfmd as model } from './model';
import { PERFECT } from './presets';

const [MU, NU] = [70_000 / 2.66, 0.33];
const CONTACT_MODULUS = 70_000 / (1 - NU ** 2);
const run = (input, options?) =>
  simulate(model, { defects: PERFECT, output: { rows: 1 }, ...input }, options);
const bare = (layer, more) =>
  run({
    layer: { period: 2, height: 1, nodes: 64, ...layer },
    indenter: { kind: 'none' },
    loading: { kind: 'time' },
    ...more,
  });
const pressed = (indenter, pressure, layer = {}) =>
  run({ layer: { bottom: 'half-space', ...layer }, indenter, loading: { kind: 'pressure', pressure } });
const close = (a, b, tolerance) =>
  a.forEach((value, at) => expect(Math.abs(value - b[at])).toBeLessThan(tolerance));

function profileFile(count, from, to, height) {
  const path = scratch()('profile.csv');
  const xs = Array.from({ length: count }, (_, row) => from + ((to - from) * row) / (count - 1));
  fs.writeFileSync(path, ['x,height', ...xs.map((x) => `${x},${height(x)}`)].join('\n'));
  return path;
}

test('the mean displacement of a free top is that of the slipped segments, for many long dipoles', async () => {
  const dislocations = [];
  const slip = [0, 0];
  for (let index = 0; index < 80; index++) {
    const angle = [0, 20, 60, 120][index % 4];
    const [cos, sin] = [Math.cos, Math.sin].map((part) => part((angle * Math.PI) / 180));
    const half = (angle ? 0.37 / sin : 1.3) * (0.5 + index / 160);
    const [x, y] = [0.9 + 0.004 * index, angle ? 0.5 : 0.2 + 0.007 * index];
    for (const sign of [1, -1])
      dislocations.push({
        position: [x + sign * half * cos, y + sign * half * sin],
        angle,
        strength: sign,
        pinned: true,
      });
    slip[0] += 0.25 * half * (cos ** 2 - sin ** 2);
    slip[1] += (0.25 * half * sin * cos * (1 - 2 * NU)) / (1 - NU);
  }
  const { scalars } = await bare({}, { placed: { dislocations } });
  close([scalars.mean_displacement_x_nm, scalars.mean_displacement_y_nm], slip, 1e-4);
});

test('dislocations that leave by both faces, or meet round the period, leave rigid slip and no stress', async () => {
  const sheared = await bare(
    {},
    {
      placed: {
        dislocations: [
          { position: [0.5, 0.5], angle: 0, strength: -1 },
          { position: [1.6, 0.5], angle: 0 },
        ],
      },
      loading: { kind: 'time', duration: 200 },
    },
  );
  expect(sheared.scalars.dislocations).toBe(0);
  expect(sheared.scalars.mean_displacement_x_nm).toBeCloseTo(0.25, 6);

  const cut = await bare(
    { bottom: 'free' },
    {
      placed: { dislocations: [{ position: [1.01, 0.15], angle: 90 }], probes: [{ position: [0.3, 0.4] }] },
      loading: { kind: 'time', duration: 100 },
    },
  );
  expect(cut.scalars).toMatchObject({ dislocations: 0, exited: 1 });
  const [top, bottom] = ['top', 'bottom'].map((face) => cut.column(face, 'displacement_y_nm'));
  close(top, bottom, 1e-4);
  expect(Math.abs(top[33] - top[32])).toBeCloseTo(0.25 * (63 / 64), 4);
  close(
    ['11', '22', '12'].map((part) => cut.column('probes', `stress_${part}_MPa`)[0]),
    [0, 0, 0],
    1e-3,
  );
});

test('tractions on a layer and on a half-space give the closed forms', async () => {
  const sliding = await bare({ bottom: 'sliding' }, { patches: [{ kind: 'traction', traction: -30 }] });
  expect(sliding.scalars.mean_displacement_y_nm).toBeCloseTo(
    (-30_000 * (1 - 2 * NU)) / (2 * MU * (1 - NU)),
    4,
  );

  const wave = await bare(
    { bottom: 'half-space' },
    {
      patches: [
        { kind: 'traction', traction: 30, waves: 2 },
        { kind: 'traction', direction: 'x', traction: 7 },
      ],
      placed: { probes: [{ position: [0.25, 0.8] }] },
    },
  );
  const depth = 0.4 * Math.PI;
  close(
    ['11', '22', '12'].map((part) => wave.column('probes', `stress_${part}_MPa`)[0]),
    [30 * (1 - depth) * Math.exp(-depth), 30 * (1 + depth) * Math.exp(-depth), 7],
    1e-3,
  );
});

test('both kinds of finite elements agree, and Green’s functions nearly, with both faces partitioned', async () => {
  const of = (method) =>
    run({
      layer: { period: 2, height: 0.5, nodes: 90, bottom: 'free' },
      indenter: { kind: 'flat', width: 0.5, contact: 'frictionless' },
      patches: [
        { kind: 'displacement', face: 'bottom', to: 0.3 },
        { kind: 'traction', direction: 'x', traction: 5, waves: 1 },
      ],
      placed: {
        dislocations: [{ position: [0.71, 0.26], pinned: true }],
        probes: [{ position: [1.31, 0.21] }],
      },
      loading: { kind: 'depth', depth: 1 },
      output: { rows: 1 },
      solver: { method, tolerance: 1e-9 },
    }).then(({ scalars, column }) => [
      scalars.contact_pressure_MPa,
      column('dislocations', 'shear_MPa')[0],
      column('probes', 'stress_11_MPa')[0],
    ]);
  const sparse = await of('elements');
  close(await of('condensed-elements'), sparse, 1e-5);
  close(await of('green'), sparse, 0.02 * sparse[0]);
});

test('an imported tip gives Hertz’s contact, and an imported wave that of the built-in one', async () => {
  const radius = 20;
  const tip = await pressed(
    { kind: 'file', path: profileFile(401, -1, 1, (x) => x ** 2 / (2 * radius)) },
    10,
    { nodes: 2048 },
  );
  const half = Math.sqrt((4 * 120 * radius) / (Math.PI * CONTACT_MODULUS));
  expect(tip.scalars.peak_pressure_MPa / ((2 * 120) / (Math.PI * half))).toBeCloseTo(1, 2);
  expect(Math.abs(6 * tip.scalars.contact_fraction - half)).toBeLessThan(12 / 2048);

  const path = profileFile(512, 0, 12 - 12 / 512, (x) => 10 * Math.cos((Math.PI * x) / 6));
  const [imported, builtIn] = [
    await pressed({ kind: 'file', path, heightUnit: 'nm' }, 50),
    await pressed({ kind: 'sinusoid' }, 50),
  ];
  close(imported.column('top', 'traction_y_MPa'), builtIn.column('top', 'traction_y_MPa'), 1e-3);
});

test('a rough profile neither pulls nor penetrates, and only a sticking one shears', async () => {
  const of = (contact) =>
    run(
      {
        layer: { period: 3, height: 1, nodes: 128 },
        indenter: { kind: 'rough', contact },
        loading: { kind: 'depth', depth: 10, rate: 4e5 },
      },
      { layers: ['indenter'] },
    );
  for (const contact of ['frictionless', 'sticking']) {
    const { column, layers, scalars } = await of(contact);
    const [heights, normal, shear] = [
      'displacement_y_nm',
      'nodal_traction_y_MPa',
      'nodal_traction_x_MPa',
    ].map((name) => column('top', name));
    for (let node = 0; node < 127; node++) {
      const gap = 1000 * (layers.indenter.points[6 * node + 1] - 1) - heights[node];
      expect(gap).toBeGreaterThan(-1e-9);
      expect(normal[node]).toBeLessThan(0.01);
      if (gap > 1e-9) expect(Math.hypot(normal[node], shear[node])).toBeLessThan(0.01);
    }
    expect(scalars.contact_fraction).toBeGreaterThan(0.05);
    expect(Math.max(...shear) > 10).toBe(contact === 'sticking');
  }
});

test.each([
  [{ layer: { bottom: 'half-space' } }, /must be "pressure"/],
  [{ layer: { bottom: 'free' } }, /nothing holds the layer against the indenter/],
  [
    {
      layer: { bottom: 'sliding' },
      indenter: { kind: 'sinusoid' },
      patches: [{ kind: 'traction', direction: 'x', traction: 2 }],
    },
    /do not balance: their mean along x is 2 MPa/,
  ],
  [{ indenter: { kind: 'flat', width: 13 } }, /at most the period/],
  [{ indenter: { kind: 'rough', shortest: 0.01 } }, /4 node spacings/],
  [{ indenter: { kind: 'sinusoid' }, solver: { method: 'elements' } }, /contact area that is known/],
  [{ layer: { nodes: 4096 }, solver: { method: 'elements' } }, /would need about/],
  [{ placed: { dislocations: [{ position: [1, 1], angle: 0 }] } }, /opposite pairs/],
])('refuses %j', async (input, cause) => {
  await expect(run(input)).rejects.toThrow(cause);
});

test('a stop, a resume and the thread count change nothing', async () => {
  const [whole, broken] = await wholeAndInterrupted(model, {
    layer: { period: 2, height: 1, nodes: 64 },
    indenter: { kind: 'sinusoid', contact: 'sticking' },
    loading: { kind: 'depth', depth: 12, rate: 1e5 },
    output: { frames: 3, mapCells: 16 },
  });
  expect(broken).toEqual(whole);
  expect(whole['dislocations.csv'].split('\n').length).toBeGreaterThan(30);
});
