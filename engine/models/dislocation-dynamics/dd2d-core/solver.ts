/** The time loop of both models: solve for the stress, apply the rules, raise the load. */
import type { LayerData } from '../../../declaration/layers';
import type { Domain, FieldValues, Outputs } from '../../../declaration/outputs';
import {
  readArray,
  type Position,
  type SavedState,
  type Solver,
  type SolverContext,
  type SolverState,
} from '../../../declaration/solver';
import { refuse, SolverError } from '../../../errors';
import { packed, unpacked } from './checkpoint';
import { Hold, positionsOf, type Configuration, type Crystal } from './crystal';
import type { Rules } from './glide';
import { advance } from './rules';
import type { SharedParameters } from './schema';
import { cellsWithin, components, defectLayer, layerPoints, tensorField } from './views';

const MAX_STEPS = 1e8;
const MAX_DISLOCATIONS = 1e6;

/** The elastic state of the body. Its methods work only until the body solves again. */
export interface Equilibrium {
  /** The resolved shear stress on each dislocation, and then on each source. */
  shear: Float64Array;
  /** The model's own scalars and columns, by name. */
  measures: Record<string, number>;
  /** What the next solution starts from. */
  memory: Float64Array;
  /** The stress at points (see `resolvedShear`). A dislocation's own falls to zero within `core` of it. */
  stressAt(xy: Float64Array, core: number): Float64Array;
  /** The model's own outputs. */
  layer(name: string): LayerData;
  table(name: string): number[][];
  field?(name: string): FieldValues;
}

/** A method for the stress in a loaded body with dislocations. */
export interface Body {
  domain: Domain;
  contains(x: number, y: number): boolean;
  /** `load` runs from 0 to 1. The result depends on the arguments alone. `memory` is empty at first. */
  solve(configuration: Configuration, load: number, memory: Float64Array): Equilibrium;
  dispose(): Promise<void>;
}

export interface Schedule {
  steps: number;
  timeStep: number;
  /** The time at which the load is reached. It is held from then on. */
  rampTime: number;
}

export interface Experiment {
  parameters: SharedParameters;
  crystal: Crystal;
  initial: Configuration;
  rules: Rules;
  schedule: Schedule;
  outputs: Outputs;
}

export function canMove({ crystal, initial }: Pick<Experiment, 'crystal' | 'initial'>): boolean {
  return crystal.sources.length > 0 || initial.dislocations.some(({ hold }) => hold !== Hold.Always);
}

/** If nothing can move, a step for each point of the curves is enough. */
export function scheduleOf(
  rampTime: number,
  holdTime: number,
  moving: boolean,
  { glide, output }: SharedParameters,
): Schedule {
  const timeStep = glide.timeStep * 1e-9;
  const duration = Math.max(rampTime + holdTime, timeStep);
  const steps = Math.ceil(duration / timeStep - 1e-9);
  if (!moving && steps > output.rows)
    return { steps: output.rows, timeStep: duration / output.rows, rampTime };
  if (steps > MAX_STEPS)
    refuse(
      ['glide', 'timeStep'],
      `this loading would take ${steps} steps, and the most is ${MAX_STEPS}: raise the step or the rate`,
    );
  return { steps, timeStep, rampTime };
}

export class DislocationSolver implements Solver {
  private taken = 0;
  private configuration: Configuration;
  /** What the current equilibrium started from, so that a resumed run finds the very same one. */
  private memory: Float64Array = new Float64Array(0);
  private solved: Equilibrium | undefined;
  /** The cells of the map that lie in the body. */
  private mapped: ReturnType<typeof cellsWithin> | undefined;

  constructor(
    private readonly experiment: Experiment,
    private readonly body: Body,
    private readonly context: SolverContext,
  ) {
    this.configuration = experiment.initial;
  }

  position(): Position {
    const { steps, timeStep } = this.experiment.schedule;
    return { step: this.taken, steps, time: this.taken * timeStep, finished: this.taken === steps };
  }

  async step(): Promise<{ storeFields: boolean }> {
    const { crystal, rules, schedule, parameters } = this.experiment;
    const { shear, memory } = this.equilibrium();
    const next = advance(crystal, this.configuration, shear, rules);
    if (next.dislocations.length > MAX_DISLOCATIONS)
      throw new SolverError(`There are more than ${MAX_DISLOCATIONS} dislocations.`);
    this.solved = undefined;
    this.solved = this.solve(next, this.taken + 1, memory);
    this.configuration = next;
    this.memory = memory;
    this.taken++;

    const isDue = (count: number): boolean =>
      Math.floor((this.taken * count) / schedule.steps) >
      Math.floor(((this.taken - 1) * count) / schedule.steps);
    if (isDue(parameters.output.rows)) this.appendRows();
    return { storeFields: isDue(parameters.output.frames) };
  }

  scalars(): Record<string, number> {
    const { dislocations, nucleated, exited } = this.configuration;
    return {
      time_s: this.position().time,
      dislocations: dislocations.length,
      density: dislocations.length / this.experiment.crystal.region.area,
      nucleated,
      exited,
      ...this.equilibrium().measures,
    };
  }

  table(name: string): number[][] {
    const equilibrium = this.equilibrium();
    if (name === 'probes') {
      const probes = this.experiment.parameters.placed.probes.map(({ position }) => position);
      const stresses = equilibrium.stressAt(Float64Array.from(probes.flat()), this.experiment.rules.burgers);
      return probes.map((position, index) => [...position, ...components(stresses, index)]);
    }
    if (name !== 'dislocations') return equilibrium.table(name);
    const { dislocations } = this.configuration;
    const points = layerPoints(positionsOf(dislocations), this.experiment.crystal.region.period);
    return dislocations.map(({ plane, strength }, index) => {
      const shear = equilibrium.shear[index];
      const angle = (Math.atan2(plane.sin, plane.cos) * 180) / Math.PI;
      return [points[3 * index], points[3 * index + 1], angle, strength, shear, strength * shear];
    });
  }

  domain(): Domain {
    return this.body.domain;
  }

  field(name: string): FieldValues {
    const equilibrium = this.equilibrium();
    if (name !== 'stress' && equilibrium.field) return equilibrium.field(name);
    const { domain, contains } = this.body;
    const { cells, xy } = (this.mapped ??= cellsWithin(domain, contains));
    return tensorField(
      domain,
      cells,
      equilibrium.stressAt(xy, domain.spacing[2]),
      this.experiment.rules.poissonRatio,
    );
  }

  layer(name: string): LayerData {
    const equilibrium = this.equilibrium();
    return (
      defectLayer(name, this.experiment.crystal, this.configuration.dislocations, equilibrium.shear) ??
      equilibrium.layer(name)
    );
  }

  save(): SolverState {
    return {
      values: this.taken,
      arrays: { ...packed(this.experiment.crystal, this.configuration), memory: this.memory },
    };
  }

  restore(state: SavedState): void {
    this.taken = state.values as number;
    this.configuration = unpacked(this.experiment.crystal, state);
    this.memory = readArray(state, 'memory');
    this.solved = undefined;
  }

  dispose(): Promise<void> {
    return this.body.dispose();
  }

  private equilibrium(): Equilibrium {
    return (this.solved ??= this.solve(this.configuration, this.taken, this.memory));
  }

  private solve(configuration: Configuration, step: number, memory: Float64Array): Equilibrium {
    const { timeStep, rampTime, steps } = this.experiment.schedule;
    const load = step === 0 ? 0 : step === steps ? 1 : Math.min(1, (step * timeStep) / rampTime);
    const equilibrium = this.body.solve(configuration, load, memory);
    if (!equilibrium.shear.every(Number.isFinite))
      throw new SolverError(`The stress is not finite at step ${step}.`);
    return equilibrium;
  }

  private appendRows(): void {
    const values = this.scalars();
    for (const { name, columns } of this.experiment.outputs.series)
      this.context.append(
        name,
        columns.map((column) => values[column.name]),
      );
  }
}
