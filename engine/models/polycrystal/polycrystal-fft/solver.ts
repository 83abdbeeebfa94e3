import { equivalentStrain, vonMises } from '../../../crystal/tensor';
import type { Domain, FieldValues } from '../../../declaration/outputs';
import type { Position, SavedState, Solver, SolverContext, SolverState } from '../../../declaration/solver';
import { domainOf } from '../../../microstructure/microstructure';
import { readCoreField } from '../fft-core/fields';
import { grainRows } from '../fft-core/grain-table';
import { LoadDriver, type DriverSetup } from '../fft-core/load-driver';
import { GRAIN_FIELDS } from './outputs';

export class PolycrystalSolver implements Solver {
  private readonly driver: LoadDriver;

  constructor(
    private readonly setup: DriverSetup,
    private readonly fieldFrames: number,
    private readonly context: SolverContext,
  ) {
    this.driver = new LoadDriver(setup, context);
  }

  position(): Position {
    return this.driver.position();
  }

  async step(): Promise<{ storeFields: boolean }> {
    await this.driver.step();
    const { time, strain, stress, plasticStrain } = this.driver.state;
    this.context.append('stress-strain', [time, ...strain, ...stress]);
    const equivalents = [vonMises(stress), equivalentStrain(strain), equivalentStrain(plasticStrain)];
    this.context.append('plastic-flow', [time, ...equivalents, ...plasticStrain, ...stress]);
    const { step, steps } = this.position();
    const frameOf = (done: number): number => Math.floor((done * this.fieldFrames) / steps);
    return { storeFields: frameOf(step) > frameOf(step - 1) };
  }

  scalars(): Record<string, number> {
    const { stress, strain, plasticStrain, iterations, cuts } = this.driver.state;
    return {
      von_mises_stress: vonMises(stress),
      equivalent_strain: equivalentStrain(strain),
      equivalent_plastic_strain: equivalentStrain(plasticStrain),
      iterations,
      step_cuts: cuts,
    };
  }

  table(): number[][] {
    return grainRows(
      this.setup.microstructure,
      GRAIN_FIELDS.map(({ name }) => this.field(name)),
    );
  }

  domain(): Domain {
    return { ...domainOf(this.setup.microstructure), deformation: this.driver.state.deformation.flat() };
  }

  field(name: string): FieldValues {
    return readCoreField(this.driver.cell, this.setup.microstructure, name);
  }

  save(): SolverState {
    return this.driver.save();
  }

  restore(state: SavedState): void {
    this.driver.restore(state);
  }

  dispose(): Promise<void> {
    return this.driver.cell.dispose();
  }
}
