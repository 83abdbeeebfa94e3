import { stepFactors, type DensityModel } from '../density-model';
import { runPointwise, type SpectralGrid } from './grid';
import type { Stepper } from './stepper';

/** The semi-implicit Fourier step of a conserved density: one transform each way. */
export class DensityStepper implements Stepper {
  readonly fields: Float64Array;
  private readonly spectrum: Float64Array;
  private readonly factors: Float64Array;

  constructor(
    private readonly grid: SpectralGrid,
    private readonly model: DensityModel,
    timeStep: number,
  ) {
    this.fields = grid.allocate();
    this.spectrum = grid.allocate();
    this.factors = grid.tabulate((k2) => stepFactors(model, timeStep, k2));
  }

  advance(steps: number): void {
    const { grid, fields, spectrum, factors } = this;
    const { heap, fieldLength, points } = grid;
    const addresses = [spectrum.byteOffset, fields.byteOffset, factors.byteOffset];
    grid.forward(fields, spectrum);
    for (let step = 0; step < steps; step++) {
      runPointwise(heap, 'cubic', fieldLength, fields.byteOffset, -this.model.delta / 2, 1 / 3);
      grid.forward(fields);
      runPointwise(heap, 'semiImplicit', fieldLength, ...addresses, 1 / points);
      grid.inverse(fields);
    }
  }
}
