/** The fluid on one grid: its state, its time step, and what is measured on it. */
import type { ThreadPool } from '../../../compute/thread-pool';
import type { LayerData } from '../../../declaration/layers';
import type { GridDomain } from '../../../declaration/outputs';
import { Spectra, type Box } from './box';
import { countAtoms, latticeAngle } from './crystal';
import { FlowStepper } from './flow-stepper';
import { freeEnergyOf, type FreeEnergy } from './free-energy';
import { GradientStepper } from './gradient-stepper';
import { initialState } from './initial';
import type { Parameters } from './schema';
import type { FluidState, Outcome, Stepper } from './stepper';

const ARROWS_ACROSS = 24;

/** One grid with its time step. */
export interface Resolution {
  box: Box;
  step: number;
  steps: number;
  /** Rows of the history. */
  rows: number;
}

export function domainOf({ nx, ny, spacing }: Box): GridDomain {
  const origin = -spacing / 2;
  return {
    kind: 'grid',
    size: [nx, ny, 1],
    spacing: [spacing, spacing, spacing],
    origin: [origin, origin, origin],
    lengthUnit: '',
  };
}

export class Fluid {
  readonly state: FluidState;
  readonly stepper: Stepper;
  private readonly spectra: Spectra;
  private readonly energy: FreeEnergy;

  constructor(
    pool: ThreadPool,
    private readonly parameters: Parameters,
    readonly resolution: Resolution,
  ) {
    const { box, step } = resolution;
    const { fluid, solver } = parameters;
    const heap = pool.createHeap('freezing');
    const { density, velocity } = initialState(parameters, box);
    this.state = {
      density: heap.float64(density),
      velocity: heap.float64(velocity),
      earlier: heap.float64(velocity),
    };
    this.spectra = new Spectra(heap, box);
    this.energy = freeEnergyOf(parameters.energy, this.spectra);
    const meanDensity = this.state.density.reduce((a, b) => a + b) / this.state.density.length;
    // Rounding in μ′ is amplified by its fourth differences, and again by the step.
    const potentialError = 4 * Number.EPSILON * (this.energy.nonlocal ? 50 : 10 + 64 / box.spacing ** 4);
    const roundOff =
      potentialError *
      (1 + step / box.spacing + (fluid.dynamics === 'gradient' ? (4 * step) / box.spacing ** 2 : 0));
    const setup = {
      step,
      meanDensity,
      roundOff,
      viscosity: fluid.viscosity,
      tolerance: solver.tolerance,
      solver: solver.method,
    };
    this.stepper =
      fluid.dynamics === 'flow'
        ? new FlowStepper(pool, heap, this.spectra, this.energy, setup)
        : new GradientStepper(pool, this.spectra, this.energy, setup);
  }

  /** The step that follows `done` others. */
  advance(done: number): Outcome | undefined {
    const { walls } = this.parameters.box;
    const moving = walls.type === 'walls' && (done + 0.5) * this.resolution.step > walls.start;
    return this.stepper.advance(this.state, moving ? [walls.bottomSpeed, walls.topSpeed] : [0, 0]);
  }

  /** In the order of `MEASURES`. */
  measure(previousAngle: number): number[] {
    const { density, velocity } = this.state;
    const { box } = this.resolution;
    const cells = density.length;
    let [sum, kinetic, lowest, highest] = [0, 0, Infinity, -Infinity];
    for (let cell = 0; cell < cells; cell++) {
      sum += density[cell];
      kinetic += (box.spacing ** 2 * density[cell] * (velocity[cell] ** 2 + velocity[cells + cell] ** 2)) / 2;
      lowest = Math.min(lowest, density[cell]);
      highest = Math.max(highest, density[cell]);
    }
    const deviation = density.map((rho) => rho - sum / cells);
    const spread = Math.sqrt(deviation.reduce((total, value) => total + value * value, 0) / cells);
    const atoms = countAtoms(box, density, sum / cells, highest);
    const angle =
      atoms > 2
        ? latticeAngle(this.spectra, deviation, this.energy.waveNumber, previousAngle)
        : previousAngle;
    const { ideal, excess } = this.energy.parts(density);
    return [
      kinetic + ideal + excess,
      kinetic,
      atoms,
      angle,
      box.spacing ** 2 * sum,
      ideal + excess,
      ideal,
      excess,
      lowest,
      highest,
      spread,
    ];
  }

  /** The velocity of every `stride`th cell, with three components. */
  arrows(
    stride = Math.ceil(this.resolution.box.nx / ARROWS_ACROSS),
  ): Required<Pick<LayerData, 'points' | 'fields'>> {
    const { nx, ny, spacing } = this.resolution.box;
    const { velocity } = this.state;
    const count = Math.ceil(nx / stride) * Math.ceil(ny / stride);
    const [points, vectors] = [new Float32Array(3 * count), new Float32Array(3 * count)];
    for (let j = 0, at = 0; j < ny; j += stride) {
      for (let i = 0; i < nx; i += stride, at += 3) {
        points[at] = i * spacing;
        points[at + 1] = j * spacing;
        vectors[at] = velocity[j * nx + i];
        vectors[at + 1] = velocity[(ny + j) * nx + i];
      }
    }
    return { points, fields: { velocity: vectors } };
  }
}
