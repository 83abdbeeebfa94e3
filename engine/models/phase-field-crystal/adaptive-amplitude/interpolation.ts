import type { Mesh } from './mesh';

/**
 * Values inside a cell, from its corners. Moduli and phase gradients are interpolated. Between polar corners the
 * phase is carried along w: each corner predicts it, and the predictions are averaged as complex numbers. Re A and
 * Im A themselves could not be interpolated there, since the cell may be wider than their beat.
 */
export class Interpolation {
  /** Set these, in the order (0, 0), (1, 0), (0, 1), (1, 1), before `evaluate`. */
  readonly corners = [0, 0, 0, 0];
  readonly amplitudes = new Float64Array(6);
  readonly gradients = new Float64Array(6);
  readonly moduli = new Float64Array(3);
  polar = false;
  private readonly weights = new Float64Array(4);
  private readonly fractions = new Float64Array(2);

  constructor(private readonly mesh: Mesh) {}

  /** At the fractions (u, v) of a cell with the given sides. */
  evaluate(u: number, v: number, width: number, height: number): void {
    const { mesh, corners, weights, gradients, amplitudes, moduli } = this;
    const [values, slopes] = [mesh.amplitudes, mesh.gradients];
    this.polar = true;
    gradients.fill(0);
    for (let c = 0; c < 4; c++) {
      weights[c] = (c & 1 ? u : 1 - u) * (c & 2 ? v : 1 - v);
      this.polar &&= mesh.polar[corners[c]] === 1;
      for (let part = 0; part < 6; part++) gradients[part] += weights[c] * slopes[6 * corners[c] + part];
    }
    for (let j = 0; j < 3; j++) {
      let [re, im] = [0, 0];
      moduli[j] = 0;
      for (let c = 0; c < 4; c++) {
        if (weights[c] === 0) continue;
        const at = 6 * corners[c] + 2 * j;
        const dx = (u - (c & 1)) * width;
        const dy = (v - (c >> 1)) * height;
        const turn = this.polar
          ? ((slopes[at] + gradients[2 * j]) * dx + (slopes[at + 1] + gradients[2 * j + 1]) * dy) / 2
          : 0;
        const cos = turn === 0 ? 1 : Math.cos(turn);
        const sin = turn === 0 ? 0 : Math.sin(turn);
        re += weights[c] * (values[at] * cos - values[at + 1] * sin);
        im += weights[c] * (values[at] * sin + values[at + 1] * cos);
        moduli[j] += weights[c] * mesh.modulus(corners[c], j);
      }
      const scale = moduli[j] / (Math.sqrt(re * re + im * im) || Infinity);
      amplitudes[2 * j] = scale * re;
      amplitudes[2 * j + 1] = scale * im;
    }
  }

  /** Finds the leaf that holds a point, given in finest spacings, and returns its level. */
  locate(x: number, y: number): number {
    const { mesh } = this;
    const level = mesh.tree.leafLevel(Math.floor(x), Math.floor(y));
    const side = 1 << level;
    const i = Math.floor(x) & -side;
    const j = Math.floor(y) & -side;
    for (let c = 0; c < 4; c++) this.corners[c] = mesh.nodeAt(i + (c & 1) * side, j + (c >> 1) * side);
    this.fractions[0] = (x - i) / side;
    this.fractions[1] = (y - j) / side;
    return level;
  }

  /** The bilinear mean of any value of the nodes, at the point last located. */
  blend(value: (node: number) => number): number {
    const { corners, fractions } = this;
    let sum = 0;
    for (let c = 0; c < 4; c++)
      sum +=
        (c & 1 ? fractions[0] : 1 - fractions[0]) *
        (c & 2 ? fractions[1] : 1 - fractions[1]) *
        value(corners[c]);
    return sum;
  }

  sample(x: number, y: number, spacing: number): void {
    const side = spacing * (1 << this.locate(x, y));
    this.evaluate(this.fractions[0], this.fractions[1], side, side);
  }
}
