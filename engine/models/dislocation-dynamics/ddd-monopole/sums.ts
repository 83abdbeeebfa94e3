/** The fields of monopoles in an infinite isotropic solid. Lengths are in nm and stresses in MPa. */
import type { Heap } from '../../../compute/heap';
import type { Vector3 } from '../../../declaration/outputs';
import { positionOf } from '../../../fem/mesh';
import { cross, plus, scaled } from '../../../numerics/vector3';
import type { IsotropicModuli } from '../ddd-core/stiffness';
import type { Core, StressField } from '../ddd-core/stress-field';
import * as layout from './layout';

export const MODULE = 'monopoles';

const { PAIR_CHUNK, PAIR_LENGTH, POLE_LENGTH } = layout;

/** The line elements of one closed loop. */
export interface Elements {
  positions: Vector3[];
  elements: Vector3[];
  burgers: Vector3;
  normal: Vector3;
}

export interface EnergySlopes {
  byPosition: Vector3;
  byElement: Vector3;
}

/** Room in a heap that grows with what it must hold. */
class Room {
  private values: Float64Array = new Float64Array(0);

  constructor(private readonly heap: Heap) {}

  zeros(length: number): Float64Array {
    if (length > this.values.length) this.values = this.heap.float64(2 * length);
    return this.values.subarray(0, length).fill(0);
  }
}

export class MonopoleSums implements StressField {
  readonly core: Core;
  private readonly rooms: Room[];
  private poles: Float64Array = new Float64Array(0);
  /** The first monopole of each loop, and the end of the last. */
  private starts = [0];

  constructor(
    private readonly heap: Heap,
    readonly moduli: IsotropicModuli,
    width: number,
  ) {
    this.core = { kind: 'strain-gradient', width };
    this.rooms = [0, 1, 2].map(() => new Room(heap));
  }

  /** Replaces the sources of all sums. */
  load(loops: Elements[]): this {
    const starts = (this.starts = [0]);
    loops.forEach(({ positions }, loop) => starts.push(starts[loop] + positions.length));
    const poles = (this.poles = this.rooms[0].zeros(POLE_LENGTH * starts[loops.length]));
    loops.forEach(({ positions, elements, burgers, normal }, loop) =>
      positions.forEach((position, index) => {
        const at = POLE_LENGTH * (starts[loop] + index);
        const moment = cross(burgers, elements[index]);
        for (let axis = 0; axis < 3; axis++) {
          poles[at + layout.POLE_POSITION + axis] = position[axis];
          poles[at + layout.POLE_ELEMENT + axis] = elements[index][axis];
          poles[at + layout.POLE_BURGERS + axis] = burgers[axis];
          poles[at + layout.POLE_MOMENT + axis] = moment[axis];
          poles[at + layout.POLE_NORMAL + axis] = normal[axis];
        }
        poles[at + layout.POLE_LOOP_START] = starts[loop];
        poles[at + layout.POLE_LOOP_END] = starts[loop + 1];
      }),
    );
    return this;
  }

  stress(points: Float64Array): Float64Array {
    return this.stressOf([points], false);
  }

  /** At some points for each loop, one loop after another, without that loop's own field. */
  stressOfOthers(points: Float64Array[]): Float64Array {
    return this.stressOf(points, true);
  }

  /** The derivatives of each loop's own energy, by the position and the line element of its monopole `index`. */
  energySlopes(): (loop: number, index: number) => EnergySlopes {
    const { poles, starts } = this;
    const results = this.rooms[2].zeros(8 * this.count);
    this.heap.run(
      'sumEnergySlopes',
      Math.ceil(this.count / PAIR_CHUNK),
      poles.byteOffset,
      this.count,
      results.byteOffset,
      this.core.width,
      this.poisson,
    );
    const sums = results.map((sum) => (sum * this.moduli.shearModulus) / (4 * Math.PI));
    return (loop, index) => {
      const pole = starts[loop] + index;
      const b = positionOf(poles, (POLE_LENGTH * pole + layout.POLE_BURGERS) / 3);
      const [x, y, z, alongB, ...across] = sums.subarray(8 * pole, 8 * pole + 7);
      return { byPosition: [x, y, z], byElement: plus(scaled(b, alongB), cross(across as Vector3, b)) };
    };
  }

  /** A stress function: at each point the 3 × 3 matrix Φ, by rows, for which a line element (b′, t) has the energy b′·Φ·t. */
  potential(points: Float64Array, softening: number): Float64Array {
    const sums = this.sum('sumPotential', [points], false, layout.POTENTIAL_RESULTS, softening ** 2);
    const potential = new Float64Array(3 * points.length);
    const scale = this.moduli.shearModulus / (4 * Math.PI);
    for (let point = 0; 3 * point < points.length; point++) {
      const at = layout.POTENTIAL_RESULTS * point;
      const trace = sums[at] + sums[at + 4] + sums[at + 8];
      for (let i = 0; i < 3; i++)
        for (let l = 0; l < 3; l++) {
          const rest =
            i === l ? -trace / 2 : ((l - i + 3) % 3 === 1 ? 1 : -1) * this.poisson * sums[at + 12 - i - l];
          potential[9 * point + 3 * i + l] = scale * (sums[at + 3 * i + l] + rest);
        }
    }
    return potential;
  }

  /** It jumps by b across the area of each loop. */
  displacement(points: Float64Array, softening: number): Float64Array {
    return this.sum(
      'sumDisplacement',
      [points],
      false,
      layout.DISPLACEMENT_RESULTS,
      softening ** 2,
      this.poisson,
    ).map((sum) => sum / (4 * Math.PI));
  }

  private get count(): number {
    return this.poles.length / POLE_LENGTH;
  }

  private get poisson(): number {
    return 1 / (1 - this.moduli.poissonRatio);
  }

  private stressOf(groups: Float64Array[], skipOwn: boolean): Float64Array {
    const scale = this.moduli.shearModulus / (8 * Math.PI);
    return this.sum('sumStress', groups, skipOwn, layout.STRESS_RESULTS, this.core.width, this.poisson).map(
      (sum, at) => (at % 6 < 3 ? 2 : 1) * scale * sum,
    );
  }

  /** Puts each group's points into lane pairs, runs a kernel on them, and returns `size` results for each point. */
  private sum(
    kernel: string,
    groups: Float64Array[],
    skipOwn: boolean,
    size: number,
    ...constants: number[]
  ): Float64Array {
    const pairCount = groups.reduce((count, points) => count + Math.ceil(points.length / 6), 0);
    const [pairs, results] = [
      this.rooms[1].zeros(PAIR_LENGTH * pairCount),
      this.rooms[2].zeros(2 * size * pairCount),
    ];
    const lanes: number[] = [];
    let pair = 0;
    groups.forEach((points, loop) => {
      for (let at = 0; at < points.length; at += 6, pair++) {
        const second = Math.min(at + 3, points.length - 3);
        for (let axis = 0; axis < 3; axis++) {
          pairs[PAIR_LENGTH * pair + 2 * axis] = points[at + axis];
          pairs[PAIR_LENGTH * pair + 2 * axis + 1] = points[second + axis];
        }
        if (skipOwn) {
          pairs[PAIR_LENGTH * pair + layout.PAIR_SKIP_START] = this.starts[loop];
          pairs[PAIR_LENGTH * pair + layout.PAIR_SKIP_END] = this.starts[loop + 1];
        }
        lanes.push(2 * size * pair);
        if (second > at) lanes.push(2 * size * pair + 1);
      }
    });
    this.heap.run(
      kernel,
      Math.ceil(pairCount / PAIR_CHUNK),
      this.poles.byteOffset,
      this.count,
      pairs.byteOffset,
      pairCount,
      results.byteOffset,
      ...constants,
    );
    const values = new Float64Array(size * lanes.length);
    lanes.forEach((first, point) => {
      for (let c = 0; c < size; c++) values[size * point + c] = results[first + 2 * c];
    });
    return values;
  }
}
