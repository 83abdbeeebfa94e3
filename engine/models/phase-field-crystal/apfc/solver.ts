import type { ThreadPool } from '../../../compute/thread-pool';
import type { LayerData } from '../../../declaration/layers';
import type { Domain, FieldValues, Vector3 } from '../../../declaration/outputs';
import type { SavedState } from '../../../declaration/solver';
import type { Dislocation } from '../analysis/dislocations';
import { piercings } from '../analysis/windings';
import { isBounded, warnOfRisingEnergy, type Evolution, type Measurements } from '../evolution';
import { dislocationData, zoomData, zoomSamples } from '../layers';
import { dislocationRows } from '../outputs';
import { domainOf } from '../planning';
import { GpuStepper } from '../spectral/gpu-stepper';
import { KERNEL_MODULE, SpectralGrid } from '../spectral/grid';
import { Reconstruction } from '../spectral/reconstruction';
import type { WindowShape } from '../spectral/window';
import { Amplitudes } from './amplitudes';
import { ElasticReference, findCores, StrainComparison, type Section } from './comparison';
import { anharmonicEnergy, bulkAmplitude, elasticConstants, type AmplitudeModel } from './free-energy';
import { amplitudeProgram } from './gpu-step';
import type { Features } from './outputs';
import { AmplitudeStepper, applyForces } from './stepper';

/** η_j = scale φ₀ exp(i phases_j) at a point. */
export type InitialState = (point: Vector3) => { scale: number; phases: number[] };

export interface AmplitudeSetup {
  model: AmplitudeModel;
  box: Vector3;
  size: Vector3;
  /** The grid of the output fields. */
  fieldSize: Vector3;
  timeStep: number;
  momentum: number;
  tolerance: number;
  initial: InitialState;
  section?: Section;
  units?: { latticeConstant: number; shearModulus: number };
  zoom?: WindowShape & { z: number };
  features: Features;
}

const DEFECT_LEVEL = 0.8;

export class AmplitudeEvolution implements Evolution {
  readonly stepper: AmplitudeStepper;
  readonly amplitudes: Amplitudes;
  /** δF/δη_j* and the energy density, after `evaluate`. */
  readonly variation: Float64Array;
  private readonly energy: Float64Array;
  /** The amplitudes on the grid of the output fields. */
  private readonly refined: Amplitudes;
  private readonly references: ElasticReference[] = [];
  private readonly lengthScale: number;
  private patch?: Reconstruction;
  /** What has been worked out for the present state. */
  private known: { refined?: true; comparison?: StrainComparison } = {};

  constructor(
    pool: ThreadPool,
    private readonly setup: AmplitudeSetup,
  ) {
    const { model, box, size, fieldSize, section, units } = setup;
    const heap = pool.createHeap(KERNEL_MODULE);
    const grid = new SpectralGrid(heap, size, box);
    const bulk = bulkAmplitude(model);
    this.stepper = new AmplitudeStepper(grid, model, setup.timeStep, setup.momentum);
    this.amplitudes = this.refined = new Amplitudes(grid, this.stepper.fields, model.lattice, bulk);
    const { parts } = this.amplitudes;
    this.variation = grid.allocate(parts.length);
    this.energy = grid.allocate();
    if (fieldSize.some((count, axis) => count > size[axis])) {
      const finer = new SpectralGrid(heap, fieldSize, box);
      this.refined = new Amplitudes(finer, finer.allocate(parts.length), model.lattice, bulk);
    }
    if (section)
      this.references = [this.amplitudes, this.refined].map((each) => new ElasticReference(each, section));
    this.lengthScale = units ? units.latticeConstant / model.lattice.constant : 1;
    grid.forEachPoint((at, point) => {
      const { scale, phases } = setup.initial(point);
      phases.forEach((phase, j) => {
        parts[2 * j][at] = scale * bulk * Math.cos(phase);
        parts[2 * j + 1][at] = scale * bulk * Math.sin(phase);
      });
    });
    this.stepper.history?.set(this.stepper.fields);
  }

  async advance(steps: number): Promise<boolean> {
    this.known = {};
    await this.stepper.advance(steps);
    return isBounded(this.stepper.fields);
  }

  gpuStepper(): GpuStepper {
    const { grid } = this.amplitudes;
    return new GpuStepper(grid, amplitudeProgram(grid, this.setup, this.stepper));
  }

  /** The free energy, and the root mean square of its variation. */
  evaluate(): { free_energy: number; residual: number } {
    const { variation, energy, amplitudes } = this;
    const { grid, parts, fields, scratch } = amplitudes;
    const { model } = this.setup;
    variation.set(fields);
    applyForces(grid, model, variation, 1);
    for (let at = 0; at < energy.length; at++) energy[at] = anharmonicEnergy(model, parts, at);
    let squares = 0;
    parts.forEach((part, index) => {
      if (index % 2 === 0) this.stepper.operator.apply(fields, index / 2, scratch);
      const [linear, own] = [grid.part(scratch, index % 2), grid.part(variation, index)];
      for (let at = 0; at < own.length; at++) {
        energy[at] += part[at] * linear[at];
        own[at] = part[at] - own[at] + linear[at];
      }
      squares += grid.mean((at) => own[at] * own[at]);
    });
    return { free_energy: grid.mean((at) => energy[at]), residual: Math.sqrt((2 * squares) / parts.length) };
  }

  measure(last: boolean): Measurements {
    const { amplitudes } = this;
    const { grid } = amplitudes;
    let peak = 0;
    const mean = grid.mean((at) => {
      const order = amplitudes.order(at);
      peak = Math.max(peak, order);
      return order;
    });
    return {
      ...this.evaluate(),
      defect_fraction: grid.mean((at) => +(amplitudes.order(at) < DEFECT_LEVEL * peak)),
      mean_order: mean / amplitudes.bulkOrder,
      peak_order: peak,
      ...(amplitudes.lattice.dimensions === 2 && { dislocations: this.dislocations().length }),
      ...(last && this.comparison()?.summary()),
    };
  }

  review(now: Measurements, before: Measurements, warn: (message: string) => void): boolean {
    const { momentum, tolerance, section } = this.setup;
    if (momentum === 0) warnOfRisingEnergy(now, before, warn);
    if (section && now.mean_order < 0.5)
      warn('Most of the crystal has melted, so the comparison with elasticity does not hold.');
    return now.residual < tolerance;
  }

  /** In 3D, the points at which the lines pierce the grid's planes normal to each axis. */
  dislocations(): Dislocation[] {
    const { grid, lattice } = this.amplitudes;
    const axes = [0, 1, 2].filter((axis) => grid.size.every((count, other) => other === axis || count > 1));
    return (lattice.dimensions === 2 ? [2] : axes).flatMap((axis) =>
      Array.from({ length: grid.size[axis] }, (_, layer) => this.piercings(axis, layer)).flat(),
    );
  }

  piercings(axis: number, layer: number): Dislocation[] {
    const { grid, fields, lattice, bulkOrder } = this.amplitudes;
    return piercings(grid, fields, lattice, { axis, layer, floor: 0.01 * bulkOrder });
  }

  domain(): Domain {
    const { fieldSize, box, units } = this.setup;
    return domainOf(fieldSize, box, { length: this.lengthScale, unit: units ? 'nm' : '' });
  }

  field(name: string): FieldValues {
    const shown = this.shown();
    const { grid } = shown;
    switch (name) {
      case 'order':
        return grid.collect((at) => shown.order(at));
      case 'defect': {
        const order = grid.collect((at) => shown.order(at));
        const level = DEFECT_LEVEL * order.reduce((a, b) => Math.max(a, b));
        return new Int32Array(order.length).map((_, at) => (order[at] < level ? 0 : -1));
      }
      case 'density':
        return shown.density();
      case 'orientation':
        return shown.rotation();
      case 'strain':
        return shown.strain();
      case 'stress':
        return this.stress(shown.strain());
      case 'classical_strain':
        return this.references[1].strain(findCores(this.amplitudes, this.setup.section as Section));
      case 'free_energy_density': {
        this.evaluate();
        const values =
          shown === this.amplitudes ? this.energy : this.refine(this.energy, grid.part(shown.scratch, 0));
        return grid.collect((at) => values[at]);
      }
      default: {
        const [, j, part] = name.split('_');
        const values = shown.parts[2 * Number(j) - (part === 're' ? 2 : 1)];
        return grid.collect((at) => values[at]);
      }
    }
  }

  layer(name: string): LayerData {
    const { zoom } = this.setup;
    if (name !== 'zoom' || !zoom) return dislocationData(this.dislocations(), this.lengthScale);
    const { grid, parts, waves } = this.amplitudes;
    const { size, spacing, pitch } = grid;
    const layer = Math.round(zoom.z / spacing[2]) % size[2];
    const [samples, z] = [zoomSamples(zoom), layer * spacing[2]];
    const planes = parts.map((part) => ({ values: part.subarray(layer * pitch * size[1]), pitch }));
    this.patch ??= new Reconstruction(
      grid.heap,
      { size: [size[0], size[1]], spacing: [spacing[0], spacing[1]], parts: planes, waves, z },
      samples,
    );
    const density = this.patch.update();
    return zoomData(samples, (i, j) => density.values[i + density.pitch * j], z, this.lengthScale);
  }

  table(name: string): number[][] {
    const comparison = this.comparison();
    if (name === 'dislocations' || !comparison)
      return dislocationRows(this.dislocations(), this.amplitudes.lattice.dimensions, this.lengthScale);
    const rows = name === 'decay' ? comparison.decay() : comparison.cut(name === 'glide-cut');
    return rows.map(([distance, ...strains]) => [this.lengthScale * distance, ...strains]);
  }

  state(): Record<string, ArrayBufferView> {
    const { fields, history } = this.stepper;
    return { amplitudes: fields, ...(history && { previous: history }) };
  }

  restore(state: SavedState): void {
    this.known = {};
    for (const [name, array] of Object.entries(this.state())) state.readInto(name, array);
  }

  private comparison(): StrainComparison | undefined {
    const { section } = this.setup;
    return (
      section &&
      (this.known.comparison ??= new StrainComparison(this.amplitudes, section, this.references[0]))
    );
  }

  private refine(source: Float64Array, target: Float64Array): Float64Array {
    const { grid, scratch } = this.amplitudes;
    grid.interpolate(source, grid.part(scratch, 0), this.refined.grid, target);
    return target;
  }

  private shown(): Amplitudes {
    const { amplitudes, refined } = this;
    if (refined !== amplitudes && !this.known.refined)
      amplitudes.parts.forEach((part, index) => this.refine(part, refined.parts[index]));
    this.known.refined = true;
    return refined;
  }

  /** Hooke's law with the lattice's own constants, in place. A plane lattice has no stress along z. */
  private stress(values: Float32Array): Float32Array {
    const { lattice } = this.amplitudes;
    const [c11, c12, c44] = elasticConstants(lattice).map(
      (value) => value * (this.setup.units?.shearModulus ?? 1),
    );
    for (let at = 0; at < values.length; at += 6) {
      const trace = values[at] + values[at + 1] + values[at + 2];
      for (let c = 0; c < lattice.dimensions; c++)
        values[at + c] = c12 * trace + (c11 - c12) * values[at + c];
      for (let c = 3; c < 6; c++) values[at + c] *= 2 * c44;
    }
    return values;
  }
}
