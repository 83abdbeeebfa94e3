/** Evolves the channel through its stages. A step is a row of the history. */
import { ThreadPool } from '../../../compute/thread-pool';
import type { Domain, FieldValues } from '../../../declaration/outputs';
import type { Position, SavedState, Solver, SolverContext, SolverState } from '../../../declaration/solver';
import { SolverError } from '../../../errors';
import { domainOf } from '../planning';
import { Channel } from './channel';
import { boundaryRows, tieLines } from './diagram';
import { GpuChannel } from './gpu-channel';
import * as X from './layout';
import { measuresOf } from './outputs';
import { liquidLength, profilesOf, slabMeasures, type Profiles } from './profiles';
import type { Conditions, Parameters } from './schema';
import { seed, type Layout } from './slabs';

export interface Stage {
  start: number;
  duration: number;
  from: Conditions;
  to: Conditions;
  longWaves: boolean;
}

type Progress = { row: number; time: number; spacing: number[]; swings: number; excess: number };

const PROFILE_POINTS = 128;
/** The pressure has crossed its target at this many steps in a row, at the volume's full stride. */
const RINGING = 200;

export class BinarySolver implements Solver {
  private readonly pool: ThreadPool;
  private readonly channel: Channel;
  /** The densities at the last row, to which a stop or a failure returns. */
  private readonly kept: Float64Array;
  private progress: Progress;
  private profiles: Profiles;
  private begun = false;
  private diagram: number[][] | undefined;

  constructor(
    private readonly parameters: Parameters,
    private readonly layout: Layout,
    private readonly stages: Stage[],
    private readonly context: SolverContext,
  ) {
    const { columns, rows } = parameters.channel;
    this.pool = new ThreadPool(context.threads);
    const channel = (this.channel = new Channel(
      this.pool.createHeap('binary-alloy'),
      parameters.alloy,
      [columns, rows],
      layout.spacing,
    ));
    const { densities, penalty } = seed(layout, parameters.channel, channel.fft.pitch);
    channel.densities.set(densities);
    channel.penalty.set(penalty);
    channel.matchPressure(parameters.state);
    this.kept = channel.densities.slice();
    this.progress = { row: 0, time: 0, spacing: layout.spacing, swings: 0, excess: 0 };
    this.profiles = profilesOf(channel, layout.slabs);
  }

  position(): Position {
    const steps = this.stages.length * this.parameters.output.rows;
    return {
      step: this.progress.row,
      steps,
      time: this.progress.time,
      finished: this.progress.row === steps,
    };
  }

  async step(): Promise<{ storeFields: boolean }> {
    const { output } = this.parameters;
    // A step is taken again if the GPU fails.
    if (this.progress.row === 0 && !this.begun) this.record(true);
    this.begun = true;
    try {
      this.progress = await this.evolveOneRow();
      this.kept.set(this.channel.densities);
    } catch (error) {
      this.returnToLastRow();
      throw error;
    }
    this.profiles = profilesOf(this.channel, this.layout.slabs);
    const frameOf = (row: number): number => Math.floor((row * output.fieldFrames) / this.position().steps);
    const storeFields = frameOf(this.progress.row) > frameOf(this.progress.row - 1);
    this.record(storeFields);
    return { storeFields };
  }

  scalars(): Record<string, number> {
    const names = measuresOf(this.layout.slabs.map(({ bulk }) => bulk.phase));
    return Object.fromEntries(this.measure().map((value, index) => [names[index].name, value]));
  }

  /** The diagram around the present state, and the slabs' middles as boundary 0. It takes seconds, so only at the end. */
  table(): number[][] {
    if (!this.position().finished) return [];
    const { alloy, solver } = this.parameters;
    const { temperature, pressure } = this.conditionsAt(this.progress.time);
    const levels = [-3, -2, -1, 0, 1, 2, 3].map((index) => temperature * (1 + 0.05 * index));
    this.diagram ??= levels.flatMap((level) =>
      boundaryRows(
        level,
        tieLines({ alloy, conditions: { temperature: level, pressure }, shells: solver.shells }),
      ),
    );
    const scalars = this.scalars();
    const simulated = this.layout.slabs.map((_, index) => [
      temperature,
      0,
      scalars[`composition_${index + 1}`],
      scalars[`density_${index + 1}`],
    ]);
    return [...this.diagram, ...simulated];
  }

  domain(): Domain {
    const { size, spacing } = this.channel;
    return domainOf([...size, 1], [size[0] * spacing[0], size[1] * spacing[1], 1]);
  }

  field(name: string): FieldValues {
    const { channel } = this;
    const [a, b, c, smooth] = [X.RHO_A, X.RHO_B, X.COMPOSITION, X.SMOOTH].map((index) =>
      channel.field(index),
    );
    return new Float32Array(channel.size[0] * channel.size[1]).map((_, point) => {
      const at = channel.fft.indexOf(point);
      if (name === 'density') return a[at] + b[at] - 1;
      return name === 'composition' || a[at] + b[at] > smooth[at] - 0.1 ? c[at] : NaN;
    });
  }

  save(): SolverState {
    return { values: this.progress, arrays: { densities: this.kept } };
  }

  restore(saved: SavedState): void {
    this.progress = saved.values as Progress;
    saved.readInto('densities', this.kept);
    this.returnToLastRow();
    this.profiles = profilesOf(this.channel, this.layout.slabs);
  }

  dispose(): Promise<void> {
    return this.pool.dispose();
  }

  private conditionsAt(time: number): Conditions {
    const { start, duration, from, to } =
      this.stages.findLast((stage) => stage.start <= time) ?? this.stages[0];
    const between = (key: keyof Conditions): number =>
      from[key] + ((to[key] - from[key]) * (time - start)) / duration;
    return { temperature: between('temperature'), pressure: between('pressure') };
  }

  private returnToLastRow(): void {
    this.channel.densities.set(this.kept);
    this.channel.spacing = this.progress.spacing;
    this.channel.evaluate(this.conditionsAt(this.progress.time).temperature);
  }

  private async evolveOneRow(): Promise<Progress> {
    const { channel, parameters } = this;
    const { barostat, solver, output } = parameters;
    const { row } = this.progress;
    const { start, duration, longWaves } = this.stages[Math.floor(row / output.rows)];
    const end = start + (duration * ((row % output.rows) + 1)) / output.rows;
    let { time, swings, excess } = this.progress;
    const device = this.context.gpu && new GpuChannel(this.context.gpu, channel);
    const mover = device ?? channel;
    await device?.load();
    while (time < end) {
      const { pressure } = this.conditionsAt(time);
      const timeStep = (end - time) / Math.ceil((end - time) / solver.step - 1e-9);
      const crossed = excess * (channel.pressure - pressure) < 0;
      excess = channel.pressure - pressure;
      const taken = mover.advance(pressure, {
        barostat,
        timeStep,
        volumeStep: solver.volumeStep,
        longWaves,
      });
      swings = crossed && taken < timeStep ? swings + 1 : 0;
      if (swings > RINGING)
        throw new SolverError(
          'The barostat rings: the pressure swings about its target at every step. Lower its mobility or the time step.',
        );
      time = end - time - taken < 1e-9 * solver.step ? end : time + taken;
      await mover.evaluate(this.conditionsAt(time).temperature);
      await this.context.pausePoint();
    }
    await device?.unload();
    return { row: row + 1, time, spacing: channel.spacing, swings, excess };
  }

  private record(withProfiles: boolean): void {
    const { time } = this.progress;
    const { composition, density, amplitude } = this.profiles;
    this.context.append('history', [time, ...this.measure()]);
    for (
      let i = 0;
      withProfiles && i < composition.length;
      i += Math.ceil(composition.length / PROFILE_POINTS)
    )
      this.context.append('profiles', [
        time,
        i / composition.length,
        composition[i],
        density[i],
        amplitude[i],
      ]);
  }

  private measure(): number[] {
    const { channel, profiles, layout } = this;
    const { owner, amplitude, composition } = profiles;
    const { temperature, pressure } = this.conditionsAt(this.progress.time);
    const [nx] = channel.size;
    const volume = (channel.spacing[0] * channel.spacing[1]) / (layout.spacing[0] * layout.spacing[1]);
    // From the middle of the first slab, along x, to where its phase ends.
    let boundary = Math.floor((nx * layout.slabs[0].to) / 2);
    while (boundary < nx - 1 && owner[boundary + 1] === owner[boundary]) boundary++;
    const near = composition.map((value, i) => (Math.abs(i - boundary) * channel.spacing[0] < 5 ? value : 0));
    return [
      ...[channel.pressure, volume, ...slabMeasures(profiles, layout.slabs)],
      liquidLength(profiles) * channel.spacing[0],
      Math.min(...amplitude) / Math.max(...amplitude, 1e-6),
      ...[
        boundary / nx,
        near.indexOf(Math.max(...near)) / nx,
        pressure,
        temperature,
        channel.energy,
        ...channel.counts(),
      ],
    ];
  }
}
