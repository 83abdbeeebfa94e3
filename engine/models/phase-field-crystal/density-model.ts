/** The free energy f = (λ − κ)ψ²/2 − δψ³/6 + ψ⁴/12 + κ(Dψ)²/2 of Punke and Salvalaglio's equation 1. */
import type { Vector3 } from '../../declaration/outputs';
import { dot } from '../../numerics/vector3';
import { offsetFrom, wavesOf, type GrainMap } from './grains';
import type { Lattice } from './lattices';

export interface DensityModel {
  lattice: Lattice;
  lambda: number;
  kappa: number;
  delta: number;
  mobility: number;
  meanDensity: number;
}

/** The symbol of D, which vanishes on each shell of the lattice. */
export function correlation({ lattice }: DensityModel, k2: number): number {
  return lattice.name === 'square' ? (1 - k2) * (2 - k2) : 1 - k2;
}

export function localEnergy({ lambda, kappa, delta }: DensityModel, psi: number): number {
  return psi * psi * ((lambda - kappa) / 2 + psi * (psi / 12 - delta / 6));
}

/** n(ψ), the part of the chemical potential that is stepped explicitly. */
export function nonlinearity({ delta }: DensityModel, psi: number): number {
  return psi * psi * (psi / 3 - delta / 2);
}

/** The factors R and S of the semi-implicit step ψ̂ ← R ψ̂ + S n̂ (equation 8). */
export function stepFactors(model: DensityModel, timeStep: number, k2: number): [number, number] {
  const { lambda, kappa, mobility } = model;
  const flux = timeStep * mobility * k2;
  const r = 1 / (1 + flux * (lambda - kappa + kappa * correlation(model, k2) ** 2));
  return [r, -flux * r];
}

/** Σ 2 cos(q·r) of one shell. */
function shellWave(shell: Vector3[], point: Vector3): number {
  let sum = 0;
  for (const wave of shell) sum += 2 * Math.cos(dot(wave, point));
  return sum;
}

/**
 * The amplitude of each shell that minimises the energy when no other waves are allowed, or undefined if that
 * leaves only the liquid. The quadrature is exact for a quartic in these waves.
 */
export function bulkAmplitudes(model: DensityModel): number[] | undefined {
  const { shells, cell, dimensions } = model.lattice;
  const side = dimensions === 3 ? 5 : 9;
  const samples = Array.from({ length: side ** dimensions }, (_, index) => {
    const point = cell.map((length, axis) => (length * (Math.floor(index / side ** axis) % side)) / side);
    return shells.map((shell) => shellWave(shell, point as Vector3));
  });
  const density = (amplitudes: number[], waves: number[]): number =>
    waves.reduce((psi, wave, shell) => psi + amplitudes[shell] * wave, model.meanDensity);
  const energy = (amplitudes: number[]): number =>
    samples.reduce((sum, waves) => sum + localEnergy(model, density(amplitudes, waves)), 0);

  // A compass search inwards from beyond any minimum stops at the crystal, even if the liquid lies lower.
  const far = 1 + Math.abs(model.meanDensity) + Math.abs(model.delta) + Math.sqrt(model.kappa);
  const descend = (sign: number): number[] => {
    let best = shells.map(() => (sign * far) / 2);
    let least = energy(best);
    for (let stride = far / 400; stride > 1e-9;) {
      const before = least;
      for (let move = 0; move < 2 * shells.length; move++) {
        const trial = best.map((value, s) =>
          s === move >> 1 ? value + (move & 1 ? stride : -stride) : value,
        );
        const value = energy(trial);
        if (value < least) [best, least] = [trial, value];
      }
      if (least === before) stride /= 2;
    }
    return best;
  };
  const crystals = [descend(1), descend(-1)].filter(([first]) => Math.abs(first) > 1e-4);
  return crystals.sort((a, b) => energy(a) - energy(b))[0];
}

/** ψ of rotated bulk crystals in liquid (equation 10). */
export function grainDensity(
  { lattice, meanDensity }: DensityModel,
  amplitudes: number[],
  map: GrainMap,
): (point: Vector3) => number {
  const turned = map.grains.map((grain) => lattice.shells.map((shell) => wavesOf(grain, shell)));
  return (point) => {
    const grain = map.grainAt(point);
    if (grain < 0) return meanDensity;
    const offset = offsetFrom(map.grains[grain], point, map.box);
    return turned[grain].reduce(
      (psi, shell, s) => psi + amplitudes[s] * shellWave(shell, offset),
      meanDensity,
    );
  };
}
