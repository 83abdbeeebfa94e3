/** The finite-element field that corrects the loops' infinite-body fields at the boundary (4 to 8). */
import type { Heap } from '../../../compute/heap';
import type { Vector3 } from '../../../declaration/outputs';
import type { BrickMesh } from '../../../fem/bricks/brick';
import { BrickSolid } from '../../../fem/bricks/brick-solid';
import { BrickLocator, type NodalTerm } from '../../../fem/bricks/locator';
import { StressRecovery } from '../../../fem/bricks/recovery';
import { surfaceRule, type SurfaceRule } from '../../../fem/bricks/surface';
import { positionOf } from '../../../fem/mesh';
import { dot, minus, plus } from '../../../numerics/vector3';
import { isotropicVoigt, type IsotropicModuli } from '../ddd-core/stiffness';
import type { Body } from './body';
import { outlineOf } from './closure';
import type { Loop, Plane } from './loop';
import { flattened } from './motion';
import { MonopoleSums } from './sums';

/** A wire's two end faces are held. A free body is held only against rigid motion. */
export type Support = 'ends' | 'free';

/** A loop that has passed right through the body. It leaves no stress, but the two parts are offset. */
export interface Cut {
  plane: Plane;
  slip: Vector3;
}

export interface Image {
  /** Six for each node. */
  stresses: Float64Array;
  /** The moment about z of the reactions on the top face, in MPa nm³. */
  torque: number;
}

function fixedBits({ nodes }: BrickMesh, { box: { low, high } }: Body, support: Support): Uint32Array {
  const at = (node: number, axis: number, corner: Vector3): boolean =>
    Math.abs(nodes[3 * node + axis] - corner[axis]) < 1e-9 * (high[axis] - low[axis]);
  return new Uint32Array(nodes.length / 3).map((_, node) => {
    if (support === 'ends') return at(node, 2, low) || at(node, 2, high) ? 0b111 : 0;
    if (!at(node, 2, low)) return 0;
    if (at(node, 1, low)) return at(node, 0, low) ? 0b111 : at(node, 0, high) ? 0b110 : 0;
    return at(node, 0, low) && at(node, 1, high) ? 0b100 : 0;
  });
}

export class ImageField {
  private readonly solid: BrickSolid;
  private readonly recovery: StressRecovery;
  private readonly locator: BrickLocator;
  private readonly rule: SurfaceRule;
  private readonly chords: MonopoleSums;
  private readonly heldNodes: number[];
  /** The mean distance between quadrature points on the surface. */
  readonly spacing: number;

  constructor(
    heap: Heap,
    private readonly mesh: BrickMesh,
    private readonly body: Body,
    support: Support,
    moduli: IsotropicModuli,
  ) {
    const [stiffness, fixed] = [isotropicVoigt(moduli), fixedBits(mesh, body, support)];
    this.solid = new BrickSolid(heap, mesh, stiffness, fixed);
    this.recovery = new StressRecovery(mesh, stiffness);
    this.locator = new BrickLocator(heap, mesh);
    this.rule = surfaceRule(mesh, mesh.nodesPerBrick === 20 ? 3 : 2);
    this.spacing = Math.sqrt((3 * this.rule.area) / this.rule.points.length);
    this.chords = new MonopoleSums(heap, moduli, 0);
    this.heldNodes = support === 'ends' ? Array.from(fixed.keys()).filter((node) => fixed[node]) : [];
  }

  /** For a turn of the top face by one radian, without dislocations. */
  ofTwist(): Image {
    const { nodes } = this.mesh;
    const prescribed = new Float64Array(nodes.length);
    for (const node of this.heldNodes)
      if (this.isTop(node)) prescribed.set([-nodes[3 * node + 1], nodes[3 * node], 0], 3 * node);
    return this.solve(new Float64Array(nodes.length), prescribed);
  }

  /** With the loads −f̃ and the displacements −ũ. */
  ofLoops(loops: Loop[], cuts: Cut[]): Image {
    const { nodes } = this.mesh;
    this.chords.load(loops.map((loop) => outlineOf(loop, this.body, 2 * this.spacing)));
    // A chord may lie on a quadrature point, so the kernel is softened, on a scale that the mesh does not resolve.
    const softening = this.spacing / 4;
    const held = this.heldNodes.map((node) => positionOf(nodes, node));
    const displacements = this.chords.displacement(flattened(held), softening);
    const prescribed = new Float64Array(nodes.length);
    held.forEach((x, at) => {
      const total = cuts.reduce(
        (sum, { plane, slip }) => plus(sum, slip, Math.sign(dot(minus(x, plane.centre), plane.normal)) / 2),
        positionOf(displacements, at),
      );
      prescribed.set(
        total.map((part) => -part),
        3 * this.heldNodes[at],
      );
    });
    return this.solve(this.surfaceLoads(this.chords.potential(this.rule.points, softening)), prescribed);
  }

  stressAt(terms: NodalTerm[], points: Float64Array): Float64Array {
    return this.locator.interpolate(terms, points);
  }

  /**
   * −f̃ = −∮ N σ̃·n dS, integrated by parts: the energy between the loops and a slip N e_i over the surface, whose lines
   * have the density n × ∇N. The integrand falls as 1/r and not 1/r², and the forces sum to zero under any quadrature.
   */
  private surfaceLoads(potential: Float64Array): Float64Array {
    const { nodes, curls, points } = this.rule;
    const perPoint = (3 * nodes.length) / points.length;
    const loads = new Float64Array(this.mesh.nodes.length);
    for (let entry = 0; entry < nodes.length; entry++)
      for (let i = 0, row = 9 * Math.floor(entry / perPoint); i < 3; i++, row += 3)
        loads[3 * nodes[entry] + i] +=
          potential[row] * curls[3 * entry] +
          potential[row + 1] * curls[3 * entry + 1] +
          potential[row + 2] * curls[3 * entry + 2];
    return loads;
  }

  private isTop(node: number): boolean {
    return this.mesh.nodes[3 * node + 2] > this.body.box.high[2] / 2;
  }

  /** The reactions are f̂ + f̃, so their moment is the whole torque. */
  private solve(forces: Float64Array, prescribed: Float64Array): Image {
    const { nodes } = this.mesh;
    const { displacements, reactions } = this.solid.solve(forces, prescribed);
    const torque = this.heldNodes
      .filter((node) => this.isTop(node))
      .reduce(
        (sum, node) =>
          sum + nodes[3 * node] * reactions[3 * node + 1] - nodes[3 * node + 1] * reactions[3 * node],
        0,
      );
    return { stresses: this.recovery.stresses(displacements), torque };
  }
}
