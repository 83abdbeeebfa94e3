/** The paper's comparator: φ_t = |φ_x| (τ + ε φ_xx)/B at the vertices, upwind and by forward Euler. */
import { gaussLegendre } from '../../../numerics/legendre';
import { interpolate } from '../../../numerics/search';
import { stressOf, type Material, type Sample, type Wall, type WallProblem } from './wall';

export class FiniteDifferenceWall implements Wall {
  readonly vertices: Float64Array;
  /** φ at the vertices, and then the strain that it was last advanced to. */
  readonly state: Float64Array;
  private readonly material: Material;
  /** The upwind difference, which is what the scheme reports as α, and τ + ε φ_xx. */
  private readonly density: Float64Array;
  private readonly force: Float64Array;

  constructor({ material, vertices, initialDensity }: WallProblem) {
    this.vertices = vertices;
    this.material = material;
    this.state = new Float64Array(vertices.length + 1);
    [this.density, this.force] = [0, 1].map(() => new Float64Array(vertices.length));
    const { points, weights } = gaussLegendre(6);
    for (let i = vertices.length - 2; i >= 0; i--) {
      const half = (vertices[i + 1] - vertices[i]) / 2;
      const sum = points.reduce(
        (total, xi, q) => total + weights[q] * initialDensity(vertices[i] + half * (1 + xi)),
        0,
      );
      this.state[i] = this.state[i + 1] - half * sum;
    }
    this.refresh();
  }

  step(time: number, step: number, strain: (time: number) => number): void {
    const { state, density, force } = this;
    const count = density.length;
    state[count] = strain(time);
    this.refresh();
    const factor = step / this.material.drag;
    for (let i = 1; i < count - 1; i++) state[i] += factor * Math.abs(density[i]) * force[i];
    state[count] = strain(time + step);
  }

  refresh(): void {
    const { vertices: x, state: phi, material, density, force } = this;
    const strain = phi[x.length];
    let behind = (phi[1] - phi[0]) / (x[1] - x[0]);
    for (let i = 1; i < x.length - 1; i++) {
      const ahead = (phi[i + 1] - phi[i]) / (x[i + 1] - x[i]);
      const bend = (2 * (ahead - behind)) / (x[i + 1] - x[i - 1]);
      force[i] = stressOf(material, strain - phi[i]) + material.coreModulus * bend;
      // The wall moves right where α and the force have opposite signs.
      density[i] = (behind + ahead) * force[i] < 0 ? behind : ahead;
      behind = ahead;
    }
  }

  vertexDensity(): Float64Array {
    return this.density;
  }

  vertexDistortion(): Float64Array {
    return this.state.subarray(0, -1);
  }

  at(x: number): Sample {
    return {
      density: interpolate(this.vertices, this.density, x),
      distortion: interpolate(this.vertices, this.state, x),
    };
  }

  moment(): number {
    const { vertices: x, state: phi } = this;
    let sum = 0;
    for (let i = 1; i < x.length; i++) sum += ((phi[i] - phi[i - 1]) * (x[i] + x[i - 1])) / 2;
    return sum;
  }
}
