/** The phase-field crystal's liquid and triangular solid in the one-mode approximation. */
import { bisect } from '../../../numerics/search';

/** A of ρ = ρₛ + A[cos(√3x/2 + π) cos(y/2) − ½ cos y]; NaN where there is no solid. */
export function solidAmplitude(undercooling: number, density: number): number {
  const phi = density - 1.5;
  return 0.8 * phi - ((4 * Math.sqrt(3)) / 15) * Math.sqrt(15 * undercooling - 12 * phi ** 2);
}

/** The densities with a common tangent to both free energies. */
export function coexistence(undercooling: number): { liquid: number; solid: number } {
  const alpha = 1 - undercooling;
  const liquid = (phi: number): [number, number] => [
    phi ** 4 / 12 + (alpha * phi ** 2) / 2,
    phi ** 3 / 3 + alpha * phi,
  ];
  // The mode's second, third and fourth moments are 3A²/8, −3A³/16 and 45A⁴/128.
  const solid = (phi: number): [number, number] => {
    const a = solidAmplitude(undercooling, phi + 1.5);
    const [energy, potential] = liquid(phi);
    const ordering =
      (3 / 16) * (phi ** 2 - undercooling) * a ** 2 - (phi * a ** 3) / 16 + (15 / 512) * a ** 4;
    return [energy + ordering, potential + (3 / 8) * phi * a ** 2 - a ** 3 / 16];
  };
  const liquidAt = (phi: number): number => bisect((other) => liquid(other)[1] - solid(phi)[1], -10, 0);
  const pressureGap = (phi: number): number =>
    solid(phi)[0] - liquid(liquidAt(phi))[0] - solid(phi)[1] * (phi - liquidAt(phi));
  // The two energies cross at φ = −√(45ε/37), and the solid's end of the tangent is a little above that.
  const phi = bisect(pressureGap, -Math.sqrt((45 * undercooling) / 37), -0.6 * Math.sqrt(undercooling));
  return { liquid: liquidAt(phi) + 1.5, solid: phi + 1.5 };
}
