/** A run is one loading, or in a study several: the reference first, and the finest adaptive one last. */
import { ThreadPool } from '../../../compute/thread-pool';
import type { LayerData } from '../../../declaration/layers';
import type { Domain } from '../../../declaration/outputs';
import {
  readArray,
  type Position,
  type SavedState,
  type Solver,
  type SolverContext,
  type SolverState,
} from '../../../declaration/solver';
import { cornerAreas } from '../../../fem/conditions';
import { Hierarchy } from '../../../fem/hierarchy';
import { clusters, positionOf } from '../../../fem/mesh';
import { iterate } from '../cpfe-core/body';
import { MICRONEWTONS_PER_MILLINEWTON, type Boundary } from '../cpfe-core/boundary';
import { domainOf, specimenFields } from '../cpfe-core/outputs';
import type { Specimen } from '../cpfe-core/specimen';
import type { Ground } from './enrichment';
import { errorsOf, type Solution } from './errors';
import { convergence, load } from './outputs';
import type { Parameters } from './schema';
import { historyOf, Simulation, type Course, type State } from './simulation';

export function coursesOf({ mode, scales, tolerance, studyTolerances }: Parameters['enrichment']): Course[] {
  if (mode !== 'study') return [mode === 'uniform' ? { scale: scales } : { scale: 0, tolerance }];
  const uniform = [scales, ...Array(scales).keys()].map((scale) => ({ scale }));
  return [
    ...uniform,
    ...[...studyTolerances].sort((a, b) => b - a).map((each) => ({ scale: 0 as const, tolerance: each })),
  ];
}

/** Elements without siblings are grouped with neighbours of their grain, or they would lock. */
export function groundOf({ mesh, siblings }: Specimen, boundary: Boundary, basis: Ground['basis']): Ground {
  const patches = siblings
    ? Array.from({ length: mesh.grain.length / 8 }, (_, parent) =>
        [0, 1, 2, 3, 4, 5, 6, 7].map((child) => 8 * parent + child),
      )
    : clusters(mesh, 6, (a, b) => mesh.grain[a] === mesh.grain[b]);
  const marks = new Array<number>(mesh.nodes.length / 3).fill(0);
  boundary.conditions.forEach(({ nodes, prescribed }, index) =>
    nodes.forEach((node) => (marks[node] |= +prescribed << index)),
  );
  return { hierarchy: new Hierarchy(mesh), patches, boundary, basis, marks };
}

export class WaveletSolver implements Solver {
  private readonly pool: ThreadPool;
  private readonly ground: Ground;
  private readonly simulation: Simulation;
  private readonly courses: Course[];
  private readonly times: number[];
  private taken = 0;
  private seconds = 0;
  private values: Record<string, number> = {};
  private state: State;
  private reference?: Solution;

  constructor(
    private readonly parameters: Parameters,
    specimen: Specimen,
    boundary: Boundary,
    private readonly context: SolverContext,
  ) {
    this.pool = new ThreadPool(context.threads);
    this.ground = groundOf(specimen, boundary, parameters.enrichment.basis);
    this.simulation = new Simulation(this.pool.createHeap('cpfe'), this.ground, specimen, parameters);
    this.courses = coursesOf(parameters.enrichment);
    this.times = historyOf(parameters).times;
    this.state = this.simulation.initialState({ scale: 0 });
  }

  private get increments(): number {
    return this.times.length - 1;
  }

  position(): Position {
    const { taken, increments } = this;
    const steps = increments * this.courses.length;
    return {
      step: taken,
      steps,
      time: taken && this.times[1 + ((taken - 1) % increments)],
      finished: taken === steps,
    };
  }

  async step(): Promise<{ storeFields: boolean }> {
    const { simulation, context, increments, courses } = this;
    const [run, index] = [Math.floor(this.taken / increments), this.taken % increments];
    const started = performance.now();
    const last = index === 0 ? simulation.initialState(courses[run]) : this.state;
    this.state = await iterate(simulation.increment(courses[run], index, last), context);
    this.taken++;
    if (courses.length > 1)
      this.seconds = (index === 0 ? 0 : this.seconds) + (performance.now() - started) / 1000;
    const { points, trial, counts } = simulation.body;
    const values = (this.values = {
      time_s: this.times[index + 1],
      ...this.loadedFace(index + 1),
      unknowns: trial.length,
      elements: points.count,
      iterations: counts.iterations,
    }) as Record<string, number>;
    if (trial.length + 3 > this.parameters.enrichment.mostUnknowns && courses[run].tolerance)
      context.warn('The enrichment reached its most unknowns, so it does not meet its tolerance.');
    if (run + 1 === courses.length) {
      const { strain, stress } = points.means(this.state.stresses);
      context.append('stress-strain', [values.time_s, ...strain, ...stress]);
      context.append(
        load.name,
        load.columns.map(({ name }) => values[name]),
      );
    }
    if (courses.length === 1) {
      const frames = this.parameters.solver.fieldFrames / increments;
      return { storeFields: Math.floor(this.taken * frames) > Math.floor(index * frames) };
    }
    if (index + 1 === increments) this.compare(courses[run]);
    return { storeFields: index + 1 === increments };
  }

  scalars(): Record<string, number> {
    return this.values;
  }

  table(name: string): never {
    throw new Error(`This run has no ${name}.`);
  }

  field(name: string): never {
    return this.table(name);
  }

  domain(): Domain {
    return domainOf(this.ground.hierarchy.mesh);
  }

  layer(name: string): LayerData {
    const { hierarchy } = this.ground;
    const { corners, nodes, nodeScales, roots, scales, mesh } = hierarchy;
    const { midpoints, leaves, stresses, points, coefficients } = this.state;
    const gather = (values: ArrayLike<number>, from: Iterable<number>): Float64Array =>
      Float64Array.from([...from].flatMap((node) => positionOf(values, node)));
    if (name === 'enrichment')
      return {
        points: gather(nodes, midpoints),
        fields: { scale: Int32Array.from(midpoints, (node) => nodeScales[node]) },
      };
    const used = new Map<number, number>();
    const cells = new Int32Array(4 * leaves.length).map((_, at) => {
      const node = corners[4 * leaves[at >> 2] + (at & 3)];
      return used.get(node) ?? used.set(node, used.size).size - 1;
    });
    const grain = Int32Array.from(leaves, (leaf) => mesh.grain[roots[leaf]]);
    const comparable = this.taken % this.increments === 0 ? this.reference : undefined;
    const fields = {
      ...specimenFields(grain, stresses, points, gather(hierarchy.toNodal(coefficients), used.keys())),
      scale: Int32Array.from(leaves, (leaf) => scales[leaf]),
      ...(this.courses.length > 1 && {
        stress_error: comparable
          ? errorsOf(hierarchy, this.state, comparable).map
          : new Float32Array(leaves.length).fill(NaN),
      }),
    };
    return { points: gather(nodes, used.keys()), cells, fields };
  }

  save(): SolverState {
    const { taken, seconds, values, reference } = this;
    const kept = Object.entries(reference ?? {}).map(([name, array]) => [`reference_${name}`, array]);
    const arrays = {
      ...this.state,
      ...Object.fromEntries(kept),
      splits: Float64Array.from(this.ground.hierarchy.splits),
    };
    return { values: { taken, seconds, values }, arrays };
  }

  restore(saved: SavedState): void {
    const read = <T>(names: string[], prefix = ''): T =>
      Object.fromEntries(names.map((name) => [name, readArray(saved, prefix + name)])) as T;
    Object.assign(this, saved.values);
    for (const element of read<{ splits: Float64Array }>(['splits']).splits)
      this.ground.hierarchy.childrenOf(element);
    this.state = read(Object.keys(this.state));
    if (this.courses.length > 1 && this.taken >= this.increments)
      this.reference = read(['leaves', 'stresses', 'coefficients'], 'reference_');
  }

  dispose(): Promise<void> {
    return this.pool.dispose();
  }

  private compare(course: Course): void {
    const { leaves, stresses, coefficients } = this.state;
    if (!this.reference) return void (this.reference = { leaves, stresses, coefficients });
    const { stress, displacement } = errorsOf(this.ground.hierarchy, this.state, this.reference);
    Object.assign(this.values, { stress_error: stress, displacement_error: displacement });
    this.context.append(convergence.name, [
      course.tolerance ? 1 : 0,
      this.values.unknowns,
      stress,
      displacement,
      this.seconds,
    ]);
  }

  /** The first load's face. A reaction is the internal force along the function that is 1 on its nodes. */
  private loadedFace(row: number): Record<string, number> {
    const { hierarchy, boundary } = this.ground;
    const { enrichment, body } = this.simulation;
    const { nodes, axis, prescribed, value, sides, area } = boundary.conditions[0];
    const level = value * historyOf(this.parameters).factors[row];
    let [displacement, force] = [level, level * area];
    if (prescribed) {
      const unit = new Float64Array(hierarchy.mesh.nodes.length);
      for (const node of nodes) unit[3 * node + axis] = 1;
      force = enrichment.toUnknowns(unit).reduce((sum, weight, at) => sum + weight * body.forces[at], 0);
    } else {
      const values = hierarchy.toNodal(this.state.coefficients);
      const mean = (corners: number[]): number => {
        const midpoints = corners.map(
          (node, index) => hierarchy.midpointOf(node, corners[(index + 1) % 3]) ?? -1,
        );
        if (!midpoints.some((node) => enrichment.midpoints.has(node)))
          return corners.reduce((sum, node) => sum + values[3 * node + axis] / 3, 0);
        return (
          corners.reduce(
            (sum, node, index) => sum + mean([node, midpoints[index], midpoints[(index + 2) % 3]]),
            mean(midpoints),
          ) / 4
        );
      };
      displacement =
        sides.reduce((sum, side) => sum + 3 * cornerAreas(hierarchy.nodes, side)[0] * mean(side), 0) / area;
    }
    return {
      displacement,
      force: force / MICRONEWTONS_PER_MILLINEWTON,
      nominal_stress: area > 0 ? force / area : 0,
    };
  }
}
