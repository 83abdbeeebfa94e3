/** The periodic crystal: its state, and the stages of a time step. */
import type { Heap } from '../../../compute/heap';
import type { ThreadPool } from '../../../compute/thread-pool';
import type { Vector3 } from '../../../declaration/outputs';
import { SolverError } from '../../../errors';
import { apply, inner } from '../../../numerics/matrix';
import { dot, normalise } from '../../../numerics/vector3';
import { Elasticity } from './elasticity';
import type { Lattice } from './lattice';
import { CHUNK, PAIRS, SYSTEMS, TRANSPORT_SCRATCH } from './layout';
import type { Parameters } from './schema';
import { FRAMES, inLanes, JUNCTIONS, reactionTable, toMeshAxes } from './systems';

/** |ρ| is kept above this share of its largest value where it divides. */
const DENSITY_FLOOR = 1e-3;

export interface DensityMeasures {
  /** The mean |ρ| of each system. */
  means: number[];
  largest: number;
  /** The largest Σ|ρ| of a node. */
  densest: number;
}

/** In MPa, µm and s. */
export function constantsOf({
  youngsModulus,
  poissonRatio: nu,
  burgersVector,
  drag,
}: Parameters['material']): Record<'young' | 'mu' | 'lambda' | 'burgers' | 'mobility', number> {
  const young = 1e3 * youngsModulus;
  const mu = young / (2 + 2 * nu);
  const burgers = 1e-3 * burgersVector;
  return { young, mu, lambda: (2 * mu * nu) / (1 - 2 * nu), burgers, mobility: burgers / (1e-6 * drag) };
}

/** For each system: the operator, and what multiplies the old and the reacted density on the right-hand side. */
function transportStencils(lattice: Lattice, penalty: number): number[] {
  const half = lattice.stencil().filter((_, index) => index === 0 || index % 2 === 1);
  return inLanes((system) => {
    const { s, e2 } = FRAMES[system];
    const stencil = (density: number, divergence: number): number[] =>
      half.flatMap(({ mass, gradient, stiffness }) => {
        const between = (a: Vector3, b: Vector3): number => inner(a, apply(stiffness, b));
        const [k11, k12, k22] = [between(s, s), (between(s, e2) + between(e2, s)) / 2, between(e2, e2)];
        const c = divergence * penalty * lattice.size ** 2;
        const block = [density * mass + c * k11, c * k12, density * mass + c * k22];
        return [...block, density * dot(gradient, s), density * dot(gradient, e2), k11 + k22];
      });
    return [...stencil(1, 1), ...stencil(1, 0), ...stencil(0, 1)];
  });
}

export class Crystal {
  readonly heap: Heap;
  readonly constants: ReturnType<typeof constantsOf>;
  /** The load axis. */
  readonly axis: Vector3;
  readonly elasticity: Elasticity;
  readonly neighbours: Uint32Array;
  readonly density: Float64Array;
  /** ρ_cp, the accumulated change by reactions. */
  readonly reacted: Float64Array;
  readonly slip: Float64Array;
  readonly velocity: Float64Array;
  readonly resolved: Float64Array;
  private readonly chunks: number;
  private readonly partials: Float64Array;
  private readonly law: Float64Array;
  private readonly reactions: Float64Array;
  private readonly transportArrays: Uint32Array;
  private readonly scratch: number;

  constructor(
    pool: ThreadPool,
    readonly lattice: Lattice,
    private readonly parameters: Parameters,
  ) {
    const { material, loading, solver } = parameters;
    const heap = (this.heap = pool.createHeap('continuum'));
    const { mu, burgers, mobility } = (this.constants = constantsOf(material));
    const values = SYSTEMS * lattice.nodes;
    this.axis = loading.kind === 'strain-rate' ? normalise(toMeshAxes(loading.axis)) : [0, 0, 1];
    this.elasticity = new Elasticity(heap, lattice, this.constants, burgers, this.axis);
    this.neighbours = heap.uint32(lattice.neighbours());
    [this.density, this.reacted, this.velocity, this.slip, this.resolved] = [2, 2, 2, 1, 1].map(
      (components) => heap.float64(components * values),
    );
    this.chunks = Math.ceil(lattice.nodes / CHUNK);
    this.partials = heap.float64(this.chunks * (SYSTEMS + 2));
    const strengths: Record<string, number> = { lomer: material.lomer, hirth: material.hirth };
    this.law = heap.float64([
      ...(loading.kind === 'strain-rate'
        ? [mobility, material.friction, 0, 0]
        : [0, 0, loading.kind === 'speed' ? 1e6 * loading.speed : 0, 0]),
      ...inLanes((system) => JUNCTIONS[system].map((kind) => (mu * burgers) ** 2 * (strengths[kind] ?? 0))),
    ]);
    this.reactions = heap.float64(reactionTable());
    this.scratch = heap.allocatePerThread(128).address;
    const stencils = heap.float64(transportStencils(lattice, solver.penalty));
    const work = heap.float64(heap.threads * 2 * TRANSPORT_SCRATCH * lattice.nodes);
    const arrays = [
      this.neighbours,
      stencils,
      this.density,
      this.reacted,
      this.velocity,
      this.slip,
      work,
      this.partials,
    ];
    this.transportArrays = heap.uint32(arrays.map(({ byteOffset }) => byteOffset));
  }

  /** The index of a system's value at a node, in an array of one component. */
  at(system: number, node: number): number {
    return 2 * ((system >> 1) * this.lattice.nodes + node) + (system & 1);
  }

  /** The same for the first of two components. The second is 2 further on. */
  vectorAt(system: number, node: number): number {
    return 4 * ((system >> 1) * this.lattice.nodes + node) + (system & 1);
  }

  measureDensity(): DensityMeasures {
    const { nodes } = this.lattice;
    this.heap.run('measureDensity', this.chunks, nodes, this.density.byteOffset, this.partials.byteOffset);
    const found = { means: new Array<number>(SYSTEMS).fill(0), largest: 0, densest: 0 };
    for (let at = 0; at < this.partials.length; at += SYSTEMS + 2) {
      for (let system = 0; system < SYSTEMS; system++)
        found.means[system] += this.partials[at + system] / nodes;
      found.largest = Math.max(found.largest, this.partials[at + SYSTEMS]);
      found.densest = Math.max(found.densest, this.partials[at + SYSTEMS + 1]);
    }
    return found;
  }

  /** The mean slip of each system. */
  meanSlips(): number[] {
    return FRAMES.map((_, system) => {
      let sum = 0;
      for (let at = this.at(system, 0), end = this.at(system, this.lattice.nodes); at < end; at += 2)
        sum += this.slip[at];
      return sum / this.lattice.nodes;
    });
  }

  /** The axial component of β̄. */
  plasticStrain(): number {
    return inner(this.meanSlips(), this.schmidFactors());
  }

  schmidFactors(): number[] {
    return FRAMES.map(({ m, s }) => dot(m, this.axis) * dot(s, this.axis));
  }

  equilibrate(applied: number, update = this.parameters.solver.update): void {
    this.elasticity.solve(update, this.slip, this.density);
    this.elasticity.resolve(applied, this.resolved);
  }

  /** Sets the nodal velocities, and returns the largest speed. */
  glide({ largest }: DensityMeasures): number {
    const { loading } = this.parameters;
    if (loading.kind === 'velocity') {
      for (let at = 0; at < this.velocity.length; at++)
        this.velocity[at] = 1e6 * (at & 2 ? loading.across : loading.along);
      return 1e6 * Math.hypot(loading.along, loading.across);
    }
    this.law[3] = DENSITY_FLOOR * largest || 1;
    const arrays = [this.law, this.density, this.resolved, this.velocity].map(({ byteOffset }) => byteOffset);
    this.heap.run(
      'glide',
      this.chunks,
      this.lattice.nodes,
      ...arrays,
      this.scratch,
      this.partials.byteOffset,
    );
    return this.partials.subarray(0, this.chunks).reduce((a, b) => Math.max(a, b));
  }

  /** Moves the densities and integrates the slip. Returns the most iterations that a system took. */
  transport(step: number): number {
    const { solver, loading } = this.parameters;
    const { size, nodeVolume } = this.lattice;
    const viscosity = loading.kind === 'strain-rate' ? loading.viscosity : 0;
    this.heap.run(
      'transport',
      PAIRS,
      this.transportArrays.byteOffset,
      this.lattice.nodes,
      step,
      this.constants.burgers,
      solver.tolerance,
      (viscosity * size) / nodeVolume,
    );
    const iterations = this.partials.subarray(0, PAIRS);
    if (iterations.includes(-1))
      throw new SolverError(
        'The transport of the densities did not converge. Use a shorter time step or a smaller divergence penalty.',
      );
    return Math.max(...iterations);
  }

  react(step: number): void {
    const { collinear, crossSlipRate, glissileRate } = this.parameters.reactions;
    const shares = [+collinear, -Math.expm1(-crossSlipRate * step), -Math.expm1(-glissileRate * step)];
    if (shares.every((share) => share === 0)) return;
    const arrays = [this.reactions, this.density, this.reacted, this.resolved].map(
      ({ byteOffset }) => byteOffset,
    );
    this.heap.run('react', this.chunks, this.lattice.nodes, ...arrays, ...shares);
  }
}
