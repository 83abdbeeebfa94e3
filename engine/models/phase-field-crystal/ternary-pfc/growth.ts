/** A growth run: its measurements, fields and layers. */
import type { ThreadPool } from '../../../compute/thread-pool';
import type { LayerData } from '../../../declaration/layers';
import type { Domain, FieldValues } from '../../../declaration/outputs';
import type { SavedState } from '../../../declaration/solver';
import { isosurface } from '../../../numerics/isosurface';
import { findSites } from '../analysis/atoms';
import { isBounded, warnOfRisingEnergy, type Evolution, type Measurements } from '../evolution';
import { domainOf } from '../planning';
import { GpuStepper } from '../spectral/gpu-stepper';
import { runPointwise } from '../spectral/grid';
import { alloyProgram } from './gpu-step';
import { crystalsOf, geometryOf, initialise, type Growth } from './initial';
import { AlloyStepper } from './stepper';

/** A point is solid where the local variance of the density exceeds this. A crystal's is 0.3 to 0.6. */
const SOLID_VARIANCE = 0.12;
/** The density on the isosurface, which wraps each atom. */
const ATOM_LEVEL = 0.8;
/** The front's speed is fitted after this share of the run. */
const SETTLING = 0.2;
/** By how much rounding may move a species' mean between two rows of the history. */
const MASS_ROUNDING = { double: 1e-7, single: 1e-5 };

export class AlloyGrowth implements Evolution {
  readonly stepper: AlloyStepper;
  /** A Gaussian over about one unit cell. */
  private readonly blur: Float64Array;
  /** The sums of 1, t, t², x and tx over the front's positions x. */
  private readonly tally = new Float64Array(5);
  private precision: keyof typeof MASS_ROUNDING = 'double';

  constructor(
    pool: ThreadPool,
    private readonly parameters: Growth,
  ) {
    const { alloy, state, task } = parameters;
    this.stepper = new AlloyStepper(pool, alloy, state.temperature, geometryOf(parameters), task);
    initialise(this.stepper, parameters);
    const width = 0.6 * crystalsOf(parameters)[0].constant;
    this.blur = this.stepper.grid.tabulate((k2) => {
      const factor = Math.exp((-k2 * width * width) / 2);
      return [factor, factor];
    });
  }

  advance(steps: number): boolean {
    this.stepper.advance(steps);
    const { grid, solute, density, concentrations } = this.stepper;
    const sizes = [grid.mean((at) => Math.abs(density[at])), solute.mean((at) => concentrations[at])];
    return isBounded(Float64Array.from(sizes));
  }

  gpuStepper(): GpuStepper {
    this.precision = 'single';
    return new GpuStepper(this.stepper.grid, alloyProgram(this.stepper, this.parameters.state.temperature));
  }

  measure(_last = false, time = 0): Measurements {
    const { grid, solute, density, concentrations } = this.stepper;
    const variance = this.variance();
    // The ramp lets the front move by less than a grid point.
    const fraction = grid.mean((at) => Math.max(0, Math.min(1, 2 * (variance[at] / SOLID_VARIANCE) - 1.5)));
    const masses = this.parameters.alloy.components.map((_, i) => [
      `mass_c${i + 1}`,
      solute.mean((at) => concentrations[at + i * solute.fieldLength]),
    ]);
    return {
      free_energy: this.stepper.freeEnergy(),
      solid_fraction: fraction,
      mean_density: grid.mean((at) => density[at]),
      ...this.front(fraction, time),
      ...Object.fromEntries(masses),
    };
  }

  review(now: Measurements, before: Measurements, warn: (message: string) => void): boolean {
    if (this.parameters.task.variation === 'exact') warnOfRisingEnergy(now, before, warn);
    if (
      Object.keys(now).some(
        (name) =>
          name.startsWith('mass_') && Math.abs(now[name] - before[name]) > MASS_ROUNDING[this.precision],
      )
    )
      warn(
        'Concentrations reached their floor of 0.0001, so the species are not conserved: see their masses. A shorter step or a larger gradient coefficient may help.',
      );
    if (now.solid_fraction === 0 && before.solid_fraction > 0) warn('The crystal has melted.');
    return false;
  }

  domain(): Domain {
    return domainOf(this.stepper.grid.size, this.stepper.grid.box);
  }

  field(name: string): FieldValues {
    const { grid, density } = this.stepper;
    if (name === 'composition') return this.colours();
    const values =
      name === 'density'
        ? density
        : name === 'order'
          ? this.variance()
          : grid.part(this.stepper.fineConcentrations(), Number(name.slice(1)) - 1);
    return grid.collect((at) => values[at]);
  }

  layer(name: string): LayerData {
    const { size, box, spacing } = this.stepper.grid;
    const values = this.field('density');
    if (name === 'isosurface') return isosurface(values, size, spacing, ATOM_LEVEL);
    return {
      points: Float32Array.from(
        findSites({ values, size, box, periodic: true }, { mean: 0, height: 2 * ATOM_LEVEL }).flat(),
      ),
    };
  }

  table(): number[][] {
    return [];
  }

  state(): Record<string, ArrayBufferView> {
    return { density: this.stepper.density, concentrations: this.stepper.concentrations, tally: this.tally };
  }

  restore(saved: SavedState): void {
    for (const [name, array] of Object.entries(this.state())) saved.readInto(name, array);
  }

  /** The first three concentrations as red, green and blue, darkened at the atoms. */
  private colours(): Float32Array {
    const { grid, density } = this.stepper;
    const fields = this.stepper.fineConcentrations();
    const colours = new Float32Array(3 * grid.points);
    for (let channel = 0; channel < Math.min(3, this.parameters.alloy.components.length); channel++) {
      const own = grid.part(fields, channel);
      const shaded = grid.collect((at) => own[at] * Math.max(0, Math.min(1, 1.5 - density[at])));
      for (let point = 0; point < grid.points; point++) colours[3 * point + channel] = shaded[point];
    }
    return colours;
  }

  private variance(): Float64Array {
    const { grid, density, work } = this.stepper;
    const [mean, square] = [grid.part(work, 0), grid.part(work, 1)];
    for (let at = 0; at < density.length; at++) square[at] = (mean[at] = density[at]) * density[at];
    for (const field of [mean, square]) {
      grid.forward(field);
      runPointwise(
        grid.heap,
        'correlate',
        grid.fieldLength,
        1,
        field.byteOffset,
        this.blur.byteOffset,
        field.byteOffset,
        1 / grid.points,
      );
      grid.inverse(field);
    }
    for (let at = 0; at < density.length; at++) square[at] -= mean[at] * mean[at];
    return square;
  }

  /** Half the thickness of a layer, or the radius of a ball, that holds the solid. Its speed is a fitted slope. */
  private front(fraction: number, time: number): Measurements {
    const { start, endTime } = this.parameters.task;
    const { box, size } = this.stepper.grid;
    const area = fraction * box[0] * box[1];
    const radius = size[2] > 1 ? Math.cbrt((3 * area * box[2]) / (4 * Math.PI)) : Math.sqrt(area / Math.PI);
    const front =
      start.type === 'slab' ? area / box[1] / 2 : start.type === 'lamellae' ? area / box[0] / 2 : radius;
    // A box that is all solid or all liquid has no front.
    if (time >= SETTLING * endTime && fraction > 0 && fraction < 0.95)
      [1, time, time * time, front, time * front].forEach((term, index) => (this.tally[index] += term));
    const [count, t, tt, x, tx] = this.tally;
    return { front, ...(count > 1 && { front_speed: (count * tx - t * x) / (count * tt - t * t) }) };
  }
}
