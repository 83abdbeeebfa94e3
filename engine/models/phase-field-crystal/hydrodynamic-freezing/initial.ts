import { DEGREE } from '../../../crystal/orientation';
import { seededRandom } from '../../../numerics/random';
import type { Box } from './box';
import { coexistence, solidAmplitude } from './coexistence';
import { ATOM_SPACING, type Parameters } from './schema';
import type { FluidState } from './stepper';

type Profile = (x: number, y: number) => number;

/** Equation 71, stretched to the box. */
function smoothField(width: number, height: number): Profile {
  return (x, y) => {
    const [a, b] = [(32 * x) / width, (32 * y) / height].map(
      (value) => (shift: number, waves: number) => (Math.PI * waves * (value + shift)) / 32,
    );
    return (
      -0.02 * Math.cos(a(-12, 2)) * Math.sin(b(-1, 2)) +
      0.02 * (Math.cos(a(10, 1)) * Math.cos(b(3, 1))) ** 2 -
      0.01 * (Math.sin(a(0, 4)) * Math.sin(b(-6, 4))) ** 2
    );
  };
}

/** Equation 76 inside a hexagon with an atom at its centre and its diagonal along a close-packed row. */
function crystalInLiquid(
  undercooling: number,
  diagonal: number,
  angle: number,
  centre: [number, number],
): Profile {
  const { liquid, solid } = coexistence(undercooling);
  const amplitude = solidAmplitude(undercooling, solid);
  const apothem = (Math.sqrt(3) / 4) * diagonal * ATOM_SPACING;
  return (px, py) => {
    const x = (px - centre[0]) * Math.cos(angle) + (py - centre[1]) * Math.sin(angle);
    const y = (py - centre[1]) * Math.cos(angle) - (px - centre[0]) * Math.sin(angle);
    if (Math.max(Math.abs(y), (Math.sqrt(3) * Math.abs(x) + Math.abs(y)) / 2) > apothem) return liquid;
    return (
      solid + amplitude * (Math.cos((Math.sqrt(3) * x) / 2 + Math.PI) * Math.cos(y / 2) - Math.cos(y) / 2)
    );
  };
}

/** Density, u and v. */
function profiles({ initial, energy }: Parameters, { nx, ny, spacing }: Box): Profile[] {
  const [width, height] = [nx * spacing, ny * spacing];
  switch (initial.type) {
    case 'noise': {
      const random = seededRandom(initial.seed);
      return [() => initial.density * (1 + initial.noise * (random() - (initial.centred ? 0.5 : 0)))];
    }
    case 'smooth': {
      const field = smoothField(width, height);
      return [(x, y) => initial.density + (energy.type === 'pfc' ? Math.sqrt(3) : 1) * field(x, y)];
    }
    case 'wave': {
      const wave: Profile = (x, y) =>
        Math.cos(2 * Math.PI * ((initial.wavesX * x) / width + (initial.wavesY * y) / height));
      return [
        (x, y) => initial.density * (1 + initial.amplitude * wave(x, y)),
        () => initial.drift,
        (x, y) => initial.shear * wave(x, y),
      ];
    }
    case 'crystal': {
      const undercooling = energy.type === 'pfc' ? energy.undercooling : NaN;
      return [
        crystalInLiquid(undercooling, initial.diagonal, initial.angle * DEGREE, [
          (width - spacing) / 2,
          (height - spacing) / 2,
        ]),
      ];
    }
  }
}

/** Cell (i, j) is at (ih, jh), so that the cells of a coarser grid lie on those of a finer one. */
export function initialState(parameters: Parameters, box: Box): Omit<FluidState, 'earlier'> {
  const cells = box.nx * box.ny;
  const all = new Float64Array(3 * cells);
  profiles(parameters, box).forEach((profile, field) => {
    for (let cell = 0; cell < cells; cell++)
      all[field * cells + cell] = profile(
        (cell % box.nx) * box.spacing,
        Math.floor(cell / box.nx) * box.spacing,
      );
  });
  return { density: all.subarray(0, cells), velocity: all.subarray(cells) };
}
