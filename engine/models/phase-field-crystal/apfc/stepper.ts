import { AmplitudeOperator } from '../spectral/amplitude-operator';
import { runPointwise, type SpectralGrid } from '../spectral/grid';
import type { Stepper } from '../spectral/stepper';
import type { AmplitudeModel } from './free-energy';

/** η_j ← η_j − Δt G_j, for all the amplitudes in `fields`. */
export function applyForces(
  grid: SpectralGrid,
  model: AmplitudeModel,
  fields: Float64Array,
  timeStep: number,
): void {
  const kernel = model.lattice.name === 'bcc' ? 'bccForces' : 'triangularForces';
  runPointwise(grid.heap, kernel, grid.fieldLength, fields.byteOffset, timeStep, model.tau, model.v);
}

/** The semi-implicit step η̂_j ← (η̂_j − Δt Ĝ_j)/(1 + Δt(B₀ + Bₓ g_j²)) of equation 3.8. */
export class AmplitudeStepper implements Stepper {
  /** Re η₁, Im η₁, Re η₂ and so on. */
  readonly fields: Float64Array;
  /** The fields one step earlier, if there is momentum. */
  readonly history?: Float64Array;
  readonly operator: AmplitudeOperator;

  constructor(
    private readonly grid: SpectralGrid,
    private readonly model: AmplitudeModel,
    private readonly timeStep: number,
    private readonly momentum: number,
  ) {
    const [waves] = model.lattice.shells;
    this.fields = grid.allocate(2 * waves.length);
    if (momentum > 0) this.history = grid.allocate(2 * waves.length);
    this.operator = new AmplitudeOperator(grid, waves, model.b0, model.bx, timeStep);
  }

  advance(steps: number): void {
    const { grid, fields, history } = this;
    for (let step = 0; step < steps; step++) {
      if (history)
        runPointwise(
          grid.heap,
          'extrapolate',
          fields.length,
          fields.byteOffset,
          history.byteOffset,
          this.momentum,
        );
      applyForces(grid, this.model, fields, this.timeStep);
      this.operator.solve(fields);
    }
  }
}
