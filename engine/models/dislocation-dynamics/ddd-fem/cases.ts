/** The paper's set-ups, from which presets and checks are made. */
import type { Point2 } from '../../../numerics/polygons';
import { COPPER, type Input, type LoopInput } from './schema';

/** Copper's Burgers vector, in nm. */
export const B = 0.25;

/** Voigt's average of copper: μ = 54.64 and λ = 100.64 GPa. */
export const ISOTROPIC = {
  symmetry: 'isotropic',
  youngsModulus: (54_640 * (3 * 100_640 + 2 * 54_640)) / (100_640 + 54_640),
  poissonRatio: 100_640 / (2 * (100_640 + 54_640)),
} as const;

export const withLoops = (coreWidth: number, ...loops: LoopInput[]): Input['dislocations'] => ({
  coreWidth,
  source: { kind: 'loops', loops },
});

/** An ellipse of 40 b × 20 b in the middle of a film, 20 b below a layer whose c11 is four times as large. */
export const bimaterial = (coreWidth: number): Input => ({
  body: { shape: 'box', size: [320 * B, 320 * B, 80 * B], periodic: 'sides' },
  dislocations: withLoops(coreWidth, { outline: { shape: 'ellipse', size: [40 * B, 20 * B] } }),
  material: { layers: [{ thickness: 20 * B, elasticity: { ...COPPER, c11: 4 * COPPER.c11 } }] },
});

/** A prismatic loop whose radius in nm is a function of the polar angle. */
function prismatic(radius: (angle: number) => number): LoopInput {
  const corners = Array.from({ length: 120 }, (_, at) => {
    const angle = (Math.PI * at) / 60;
    return [Math.cos(angle), Math.sin(angle)].map(
      (part) => Math.round(1000 * radius(angle) * part) / 1000 + 0,
    ) as Point2;
  });
  return { burgers: [0, 0, 1], outline: { shape: 'polygon', corners } };
}

// The paper's dimensions of these two are not published.
export const BUTTERFLY = prismatic(
  (t) => 14 + 3 * Math.cos(2 * t) - 4 * Math.cos(4 * t) - 1.5 * Math.sin(3 * t),
);
export const SKULL = prismatic(
  (t) => 14 - 1.2 * Math.cos(2 * t) + 1.8 * Math.sin(3 * t) - 0.9 * Math.sin(5 * t),
);

const circle = (radius: number): LoopInput['outline'] => ({ shape: 'ellipse', size: [radius, radius] });

/** Loops of radius 15 b on (111) and (−1 −1 1) in a periodic cell of 160 b. A void lies on the planes' intersection. */
export const COLLINEAR: Input = {
  body: { shape: 'box', size: [40, 40, 40], periodic: 'all' },
  dislocations: withLoops(
    5 * B,
    { centre: [2.5, 2.5, -5], normal: [1, 1, 1], burgers: [1, -1, 0], outline: circle(15 * B) },
    { centre: [2.5, 2.5, 5], normal: [1, 1, -1], burgers: [1, -1, 0], outline: circle(15 * B) },
  ),
  inclusions: [{ kind: 'void', centre: [5, -5, 0], semiAxes: [2.5, 2.5, 2.5] }],
  loading: { kind: 'stress', stress: [0.08 * COPPER.c11, 0, 0, 0, 0, 0] },
};

/**
 * A pillar under 7.1 % compression. The first grain lies at its side, with (111)[−1 1 0] at 45° to the axis. In it are a
 * loop and, beside the loop, a precipitate 6 nm wide.
 */
export function pillar(height: number, count: number, seed: number): Input {
  const diameter = 0.6 * height;
  const y = diameter / 2 - 10;
  return {
    body: { shape: 'pillar', diameter, height },
    material: { orientation: [153.435, 65.905, 95.768], grains: { count, seed, firstCentre: [0, y, 0] } },
    dislocations: withLoops(5 * B, {
      centre: [-3, y, 3],
      normal: [1, 1, 1],
      burgers: [-1, 1, 0],
      axes: 'crystal',
      outline: circle(3.5),
    }),
    inclusions: [{ kind: 'precipitate', centre: [3, y, -3], semiAxes: [3, 3, 3] }],
    loading: { kind: 'grips', strain: -0.071 },
  };
}
