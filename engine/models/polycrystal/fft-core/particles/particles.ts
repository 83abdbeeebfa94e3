/**
 * Particle-in-cell (Wen and Zabaras, section 4.3). The grid deforms uniformly, and the material points, which
 * start on its nodes, move on with the displacement fluctuation.
 */
import type { GreenOperator } from '../green/green-operator';

/** Per particle: its field, offset, link and place, and a node's mass. */
export const PARTICLE_BYTES = 48 + 24 + 96 + 4 + 8;

const LINK_DOUBLES = 12;

export class Particles {
  /** Six fields, in which each particle has the place of the voxel that it started in. */
  readonly field: Float64Array;
  /** How far each particle is from the node that it started on, in voxels along the grid's axes. */
  readonly offsets: Float64Array;
  private readonly places: Uint32Array;
  private readonly links: Float64Array;
  private readonly inverseMass: Float64Array;

  constructor(private readonly green: GreenOperator) {
    const { fft, heap } = green;
    const count = fft.size[0] * fft.size[1] * fft.size[2];
    this.field = fft.allocate(6);
    this.inverseMass = fft.allocate();
    this.offsets = new Float64Array(3 * count);
    this.places = heap.uint32(new Uint32Array(count).map((_, voxel) => 8 * fft.indexOf(voxel)));
    this.links = heap.float64(LINK_DOUBLES * count);
    this.locate();
  }

  toGrid(): void {
    this.transfer('particlesToGrid', 6, this.inverseMass.byteOffset);
  }

  fromGrid(components = 6): void {
    this.transfer('gridToParticles', components);
  }

  /** x ← x + ũ(x), after a converged increment. Overwrites the fields. */
  move(): void {
    const { offsets, field, places } = this;
    const { metric, fft } = this.green;
    this.centreDisplacement();
    this.fromGrid(3);
    for (let particle = 0; particle < places.length; particle++) {
      for (let b = 0; b < 3; b++) {
        const displacement = field[b * fft.fieldLength + places[particle] / 8];
        for (let axis = 0; axis < 3; axis++)
          offsets[3 * particle + axis] += metric[3 * b + axis] * displacement;
      }
    }
    this.locate();
  }

  /** Finds each particle's eight nodes and weights, and each node's mass. */
  locate(): void {
    const { links, inverseMass, offsets, places } = this;
    const nodes = new Uint32Array(links.buffer, links.byteOffset, 2 * links.length);
    const [nx, ny] = this.green.fft.size;
    inverseMass.fill(0);
    for (let particle = 0; particle < places.length; particle++) {
      const x = (particle % nx) + offsets[3 * particle];
      const y = (Math.floor(particle / nx) % ny) + offsets[3 * particle + 1];
      const z = Math.floor(particle / (nx * ny)) + offsets[3 * particle + 2];
      for (let corner = 0; corner < 8; corner++) {
        const i = Math.floor(x) + (corner & 1);
        const j = Math.floor(y) + ((corner >> 1) & 1);
        const k = Math.floor(z) + (corner >> 2);
        const weight = (1 - Math.abs(x - i)) * (1 - Math.abs(y - j)) * (1 - Math.abs(z - k));
        const node = this.nodeAt(i, j, k);
        nodes[2 * LINK_DOUBLES * particle + corner] = 8 * node;
        links[LINK_DOUBLES * particle + 4 + corner] = weight;
        inverseMass[node] += weight;
      }
    }
    for (let node = 0; node < inverseMass.length; node++)
      inverseMass[node] = inverseMass[node] > 1e-9 ? 1 / inverseMass[node] : 0;
  }

  private nodeAt(i: number, j: number, k: number): number {
    const { size, pitch } = this.green.fft;
    const wrap = (index: number, length: number): number => index - length * Math.floor(index / length);
    return wrap(i, size[0]) + pitch * (wrap(j, size[1]) + size[1] * wrap(k, size[2]));
  }

  /** The mean of a voxel's eight corners, which also removes the rotated operator's hourglass modes. */
  private centreDisplacement(): void {
    const { tensor, vector, fft } = this.green;
    const [nx, ny] = fft.size;
    tensor.fill(0);
    for (let voxel = 0; voxel < this.places.length; voxel++) {
      for (let corner = 0; corner < 8; corner++) {
        const j = (Math.floor(voxel / nx) % ny) - ((corner >> 1) & 1);
        const node = this.nodeAt(
          (voxel % nx) - (corner & 1),
          j,
          Math.floor(voxel / (nx * ny)) - (corner >> 2),
        );
        for (let b = 0; b < 3; b++)
          tensor[b * fft.fieldLength + this.places[voxel] / 8] += vector[b * fft.fieldLength + node] / 8;
      }
    }
  }

  private transfer(kernel: string, components: number, ...more: number[]): void {
    const { heap, fft, tensor } = this.green;
    const tables = [this.links.byteOffset, this.places.byteOffset, this.places.length, 8 * fft.fieldLength];
    heap.run(kernel, components, ...tables, this.field.byteOffset, tensor.byteOffset, ...more);
  }
}
