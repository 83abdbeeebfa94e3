import type { z } from 'zod';
import type { Preset } from '../../../declaration/model';
import { seededRandom } from '../../../numerics/random';
import type { schema } from './schema';

type Input = z.input<typeof schema>;

const PI = Math.PI;

/** A square box of side `side` π, with nuclei of radius 8π at fractions (x, y) of it and turned by some degrees. */
export function film(side: number, end: number, nuclei: number[][]): Input {
  return {
    geometry: {
      start: 'nuclei',
      box: [side * PI, side * PI],
      nuclei: nuclei.map(([x, y, angle]) => ({
        centre: [x * side * PI, y * side * PI],
        radius: 8 * PI,
        angle,
      })),
    },
    time: { end },
  };
}

/** The paper's places and angles are not given, so these are drawn at random, with rotations from 0° to 15°. */
export function twelveGrains(): Input {
  const random = seededRandom(1);
  return film(
    256,
    552,
    Array.from({ length: 12 }, () => [random(), random(), 15 * random()]),
  );
}

/** As in the paper, two are close enough to meet early. Their places and angles are not given there. */
// prettier-ignore
export const THREE_GRAINS = [[0.42, 0.42, 0], [0.5, 0.42, 7.5], [0.5, 0.55, 15]];

/** Nearly all its nodes lie in fronts, so their faint tails are cut shorter than by default. */
export const MICROMETRE: Input = { ...film(4096, 2800, THREE_GRAINS), solver: { liquidLevel: 0.02 } };

export const presets: Preset<Input>[] = [
  {
    name: 'film',
    title: 'Four grains on an adaptive mesh',
    description:
      'The mesh follows the fronts, then coarsens inside the grains and stays fine at their dislocations.',
    parameters: {
      geometry: {
        start: 'nuclei',
        box: [402, 402],
        nuclei: [
          { centre: [110, 120], angle: 0 },
          { centre: [260, 100], angle: 6 },
          { centre: [130, 280], angle: -7 },
          { centre: [290, 260], angle: 13 },
        ],
      },
      time: { end: 280 },
    },
  },
  {
    name: 'beats',
    title: 'Beats in rotated grains',
    description: 'Re A₁ ripples in nuclei turned by 7.5° and 30°, although the modulus is flat.',
    // prettier-ignore
    parameters: { ...film(64, 40, [[0.25, 0.27, 0], [0.75, 0.27, 7.5], [0.5, 0.73, 30]]), solver: { mode: 'uniform-cartesian' } },
  },
  {
    name: 'two-grains',
    title: 'Two grains, hybrid against Cartesian',
    description:
      'The polar region on a uniform grid, with line cuts beside those of the Cartesian equations.',
    parameters: {
      time: { end: 248 },
      solver: { mode: 'uniform-hybrid' },
      output: { compareWith: 'uniform-cartesian' },
    },
  },
  {
    name: 'large-film',
    title: 'Three grains in a wide box',
    description: 'A box of side 1024π, which would take 4.2 million nodes at the finest spacing.',
    parameters: {
      ...film(1024, 160, THREE_GRAINS),
      output: { zoom: { centre: [0.46 * 1024 * PI, 0.42 * 1024 * PI], size: [200, 120] } },
    },
  },
  {
    name: 'paper-film',
    title: "The paper's twelve grains",
    description: 'A box of side 256π with five levels, to t = 552.',
    parameters: { ...twelveGrains(), solver: { levels: 4 }, output: { cutsThrough: [70 * PI, 118 * PI] } },
  },
  {
    name: 'paper-micrometre',
    title: "The paper's micrometre film",
    description: 'Three grains in a box of side 4096π, about 0.7 µm, to t = 2800.',
    parameters: {
      ...MICROMETRE,
      output: { resolution: 1024, zoom: { centre: [0.46 * 4096 * PI, 0.42 * 4096 * PI], size: [300, 300] } },
    },
  },
];
