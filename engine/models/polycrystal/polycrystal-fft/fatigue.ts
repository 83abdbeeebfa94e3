/**
 * Fatigue indicator parameters of each voxel, over the last completed loop. The paper does not define them; these
 * are the project's definitions:
 *
 * - P_cyc = ∫ √(⅔ ε̇ᵖ:ε̇ᵖ) dt.
 * - P_mps = (λ₁ − λ₃)/2 of the plastic strain's change between its two most distant instants.
 * - P_FS = P_mps (1 + k σₙ/σ_y), with σₙ the peak normal stress on the two planes of that largest shear.
 */
import type { FieldOutput } from '../../../declaration/outputs';
import type { Stage } from '../../../loading/stages';
import { Eigen3 } from '../../../numerics/eigen3';

export const FATIGUE_FIELDS: FieldOutput[] = [
  { name: 'fip_fatemi_socie', label: 'Fatemi–Socie indicator', unit: '', kind: 'scalar' },
  { name: 'fip_max_shear', label: 'Plastic shear range', unit: '', kind: 'scalar' },
  { name: 'fip_cyclic', label: 'Plastic strain per cycle', unit: '', kind: 'scalar' },
];

/** Extremes come at or soon after a reversal and then persist through unloading, so a few instants find them. */
const SAMPLES_PER_REVERSAL = 8;
const INSTANTS = 2 * SAMPLES_PER_REVERSAL + 1;

export const FATIGUE_BYTES_PER_VOXEL = 4 * (12 * INSTANTS + 1 + FATIGUE_FIELDS.length);

export interface FatigueConstants {
  normalStressFactor: number;
  yieldStress: number;
}

type FieldReader = (name: string) => ArrayLike<number>;

export class Fatigue {
  /** Everything that a checkpoint needs: the indicators, and the samples of the loop under way. */
  readonly arrays: Record<string, Float32Array> = {};
  private readonly plasticStrains: Float32Array[];
  private readonly stresses: Float32Array[];

  constructor(
    private readonly voxels: number,
    private readonly stages: Stage[],
    private readonly constants: FatigueConstants,
  ) {
    const array = (name: string, components: number): Float32Array =>
      (this.arrays[name] = new Float32Array(components * voxels));
    for (const { name } of FATIGUE_FIELDS) array(name, 1);
    array('loop-start', 1);
    this.plasticStrains = Array.from({ length: INSTANTS }, (_, instant) =>
      array(`loop-plastic-strain-${instant}`, 6),
    );
    this.stresses = Array.from({ length: INSTANTS }, (_, instant) => array(`loop-stress-${instant}`, 6));
  }

  /** Call after each step with its stage and the steps done in it. Returns the number of a loop that it completed. */
  afterStep(stage: number, done: number, read: FieldReader): number | undefined {
    const { cycle, steps } = this.stages[stage];
    const returning = cycle > 0 && this.stages[stage - 1]?.cycle === cycle;
    const reached = (step: number): number =>
      (returning ? SAMPLES_PER_REVERSAL : 0) + Math.floor((step * SAMPLES_PER_REVERSAL) / steps);
    if (cycle > 0) this.sample(reached(done - 1) + 1, reached(done), read);
    if (done < steps) return undefined;
    if (returning) this.evaluate(read('cumulative_plastic_strain'));
    if (this.stages[stage + 1]?.cycle > cycle) {
      this.sample(0, 0, read);
      this.arrays['loop-start'].set(read('cumulative_plastic_strain'));
    }
    return returning ? cycle : undefined;
  }

  private sample(first: number, last: number, read: FieldReader): void {
    for (let instant = first; instant <= last; instant++) {
      this.plasticStrains[instant].set(read('plastic_strain'));
      this.stresses[instant].set(read('stress'));
    }
  }

  private evaluate(cumulative: ArrayLike<number>): void {
    const { normalStressFactor, yieldStress } = this.constants;
    const {
      fip_fatemi_socie: fatemiSocie,
      fip_max_shear: shear,
      fip_cyclic: cyclic,
      'loop-start': start,
    } = this.arrays;
    const range = new Eigen3();
    for (let voxel = 0; voxel < this.voxels; voxel++) {
      cyclic[voxel] = cumulative[voxel] - start[voxel];
      if (Number.isNaN(cyclic[voxel])) {
        fatemiSocie[voxel] = shear[voxel] = NaN;
        continue;
      }
      this.largestRange(6 * voxel, range);
      let most = 0;
      let least = 0;
      for (let n = 1; n < 3; n++) {
        if (range.value(n) > range.value(most)) most = n;
        if (range.value(n) < range.value(least)) least = n;
      }
      shear[voxel] = (range.value(most) - range.value(least)) / 2;
      const normal = this.peakNormalStress(6 * voxel, range.directions, 3 * most, 3 * least);
      fatemiSocie[voxel] = shear[voxel] * (1 + (normalStressFactor * normal) / yieldStress);
    }
  }

  /** Leaves in `range` the principal form of the change of plastic strain between its two most distant instants. */
  private largestRange(at: number, range: Eigen3): void {
    const samples = this.plasticStrains;
    let largest = -1;
    for (let first = 0; first < INSTANTS; first++) {
      for (let second = 0; second < first; second++) {
        const a = samples[first];
        const b = samples[second];
        let squared = 0;
        for (let c = 0; c < 6; c++) squared += (c < 3 ? 1 : 2) * (a[at + c] - b[at + c]) ** 2;
        if (squared <= largest) continue;
        largest = squared;
        range.set(
          a[at] - b[at],
          a[at + 1] - b[at + 1],
          a[at + 2] - b[at + 2],
          a[at + 3] - b[at + 3],
          a[at + 4] - b[at + 4],
          a[at + 5] - b[at + 5],
        );
      }
    }
    range.solve();
  }

  /** The planes of largest shear have the normals (e₁ ± e₃)/√2. */
  private peakNormalStress(at: number, directions: Float64Array, most: number, least: number): number {
    let peak = -Infinity;
    for (let sign = -1; sign <= 1; sign += 2) {
      const x = directions[most] + sign * directions[least];
      const y = directions[most + 1] + sign * directions[least + 1];
      const z = directions[most + 2] + sign * directions[least + 2];
      for (const s of this.stresses) {
        const normal =
          (s[at] * x * x + s[at + 1] * y * y + s[at + 2] * z * z) / 2 +
          s[at + 3] * y * z +
          s[at + 4] * x * z +
          s[at + 5] * x * y;
        peak = Math.max(peak, normal);
      }
    }
    return peak;
  }
}
