/** Forces on monopoles, their glide (12 to 16), and the two-stage Runge–Kutta step. Times are in ps. */
import type { Vector3 } from '../../../declaration/outputs';
import { cross, dot, lengthOf, minus, plus, scaled } from '../../../numerics/vector3';
import { peachKoehler } from '../ddd-core/stress-field';
import type { Body } from './body';
import { surfaceNormalOf, withVirtualMonopoles } from './closure';
import { elementRates, isOpen, tipOf, transportRows, type Loop, type TransportRow } from './loop';
import type { EnergySlopes, MonopoleSums } from './sums';

/** A loop's own force: from its energy, with the change of its length; or (13) alone, whose own term is zero. */
export type SelfForce = 'energy' | 'stress';

export interface Rates {
  /** The glide force per length, positive outwards, in MPa nm. */
  forces: number[];
  velocities: Vector3[];
  stretches: Vector3[];
}

export function flattened(points: Vector3[]): Float64Array {
  const values = new Float64Array(3 * points.length);
  points.forEach((point, at) => values.set(point, 3 * at));
  return values;
}

export class Motion {
  /** `drag` is B in MPa ps. */
  constructor(
    readonly sums: MonopoleSums,
    private readonly drag: number,
    private readonly selfForce: SelfForce,
    private readonly body?: Body,
  ) {}

  /** Makes the loops the sources of `sums`. */
  load(loops: Loop[]): MonopoleSums {
    return this.sums.load(loops.map((loop) => withVirtualMonopoles(loop, this.body)));
  }

  /** `outside` is the stress that is not the monopoles' own: applied and image stress. */
  rates(loops: Loop[], outside: (points: Float64Array) => Float64Array): Rates[] {
    const sums = this.load(loops);
    const points = flattened(loops.flatMap(({ positions }) => positions));
    const byEnergy = this.selfForce === 'energy';
    const stress = byEnergy
      ? sums.stressOfOthers(loops.map(({ positions }) => flattened(positions)))
      : sums.stress(points);
    outside(points).forEach((value, at) => (stress[at] += value));
    const slopes = byEnergy ? sums.energySlopes() : undefined;
    let first = 0;
    return loops.map((loop, index) => {
      const { elements, burgers, plane } = loop;
      const rows = transportRows(loop);
      const totals = elements.map((xi, at) => peachKoehler(stress, 6 * (first + at), burgers, xi));
      first += elements.length;
      const own = slopes && elements.map((_, at) => slopes(index, at));
      if (own) addSelfForces(totals, rows, own, isOpen(loop));
      if (own && this.body) this.addEndTensions(totals, loop, this.body);
      const outward = elements.map((xi) => scaled(cross(plane.normal, xi), 1 / lengthOf(xi)));
      const forces = totals.map((force, at) => dot(force, outward[at]) / lengthOf(elements[at]));
      const velocities = outward.map((direction, at) => scaled(direction, forces[at] / this.drag));
      return { forces, velocities, stretches: elementRates(rows, velocities) };
    });
  }

  /**
   * A line can shorten by turning towards the normal of the surface where it ends, so its tension pulls in that direction.
   * The mesh is too coarse to give this part of the image force.
   */
  private addEndTensions(forces: Vector3[], loop: Loop, body: Body): void {
    const { moduli, core } = this.sums;
    const perLength = (moduli.shearModulus * dot(loop.burgers, loop.burgers)) / (8 * Math.PI * core.width);
    const pull = (index: number, side: -1 | 1): void => {
      const outward = surfaceNormalOf(body, loop.plane, tipOf(loop, index, side));
      forces[index] = plus(forces[index], outward, perLength * lengthOf(loop.elements[index]));
    };
    loop.gaps.forEach((gap, last) => {
      if (gap === null) return;
      pull(last, 1);
      pull((last + 1) % forces.length, -1);
    });
  }

  /** The longest step that keeps the shortest wave of a line from growing. Its tension is about G b² |ξ| / (8π ε). */
  stableStep(loops: Loop[]): number {
    const { moduli, core } = this.sums;
    return loops.reduce((step, { elements, burgers }) => {
      const shortest = Math.max(
        elements.reduce((least, xi) => Math.min(least, lengthOf(xi)), Infinity),
        core.width,
      );
      return Math.min(
        step,
        (8 * Math.PI * (1 - moduli.poissonRatio) * 2 * this.drag * core.width * shortest) /
          (moduli.shearModulus * dot(burgers, burgers)),
      );
    }, Infinity);
  }
}

/**
 * f_a = −∂E/∂x_a − Σ_c D_ca ∂E/∂ξ_c. The sum is a derivative along the line, taken by parts. An open line goes on into its
 * virtual monopoles, so the term that this leaves at its ends is put back.
 */
function addSelfForces(forces: Vector3[], rows: TransportRow[], slopes: EnergySlopes[], open: boolean): void {
  rows.forEach(({ monopoles, weights }, own) => {
    const { byPosition, byElement } = slopes[own];
    forces[own] = plus(forces[own], byPosition, -1);
    monopoles.forEach((other, at) => {
      forces[other] = plus(
        forces[other],
        open ? minus(byElement, slopes[other].byElement) : byElement,
        -weights[at],
      );
    });
  });
}

export function moved(loops: Loop[], rates: Rates[], time: number): Loop[] {
  return loops.map((loop, index) => ({
    ...loop,
    positions: loop.positions.map((x, at) => plus(x, rates[index].velocities[at], time)),
    elements: loop.elements.map((xi, at) => plus(xi, rates[index].stretches[at], time)),
  }));
}

export function greatestSpeed(rates: Rates[]): number {
  return rates.reduce(
    (most, { velocities }) => velocities.reduce((own, velocity) => Math.max(own, lengthOf(velocity)), most),
    0,
  );
}
