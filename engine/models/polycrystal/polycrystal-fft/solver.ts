import type { Gpu } from '../../../compute/gpu/program';
import { equivalentStrain, vonMises } from '../../../crystal/tensor';
import type { Domain, FieldValues } from '../../../declaration/outputs';
import type { Position, SavedState, Solver, SolverContext, SolverState } from '../../../declaration/solver';
import type { Matrix } from '../../../numerics/matrix';
import { effectiveStiffness } from '../fft-core/effective-stiffness';
import { cellDomain, fieldStatistics, readCoreField } from '../fft-core/fields';
import { gpuStiffness, youngsModulus } from '../fft-core/gpu/homogenisation';
import { grainRows } from '../fft-core/grain-table';
import { LoadDriver, type DriverSetup, type MeanState } from '../fft-core/load-driver';
import { NotConverged } from '../fft-core/schemes/problem';
import { TensileTest, type TensileState } from '../fft-core/tensile-test';
import { Fatigue, FATIGUE_FIELDS, type FatigueConstants } from './fatigue';
import { DRIFT_FIELD, FATIGUE_SCALARS, GRAIN_FIELDS } from './outputs';

/** What is worked out besides the curve and the fields. */
export interface Extras {
  fieldFrames: number;
  fatigue?: FatigueConstants;
  stiffness: boolean;
  tensileAxis?: number;
}

type Results = { stiffness: Matrix; lastLoop: number[] };
type Saved = { driver: MeanState; tensile: TensileState | null; results: Results };

export class PolycrystalSolver implements Solver {
  private readonly driver: LoadDriver;
  private readonly tensile: TensileTest | undefined;
  private readonly fatigue: Fatigue | undefined;
  private results: Results = { stiffness: [], lastLoop: [] };

  constructor(
    private readonly setup: DriverSetup,
    private readonly extras: Extras,
    private readonly context: SolverContext,
  ) {
    const driver = (this.driver = new LoadDriver(setup, context));
    if (extras.fatigue) this.fatigue = new Fatigue(driver.cell.voxels, driver.stages, extras.fatigue);
    if (extras.tensileAxis !== undefined)
      this.tensile = new TensileTest(extras.tensileAxis, driver.stages, context.warn);
    driver.afterIncrement = () => this.tensile?.afterIncrement(driver.state);
  }

  position(): Position {
    return this.driver.position();
  }

  async step(): Promise<{ storeFields: boolean }> {
    const { driver, context } = this;
    if (driver.state.time === 0) await this.measureElasticity();
    const { stage, stepInStage } = driver.state;
    await driver.step();

    const { time, strain, stress, plasticStrain } = driver.state;
    context.append('stress-strain', [time, ...strain, ...stress]);
    const equivalents = [vonMises(stress), equivalentStrain(strain), equivalentStrain(plasticStrain)];
    context.append('plastic-flow', [time, ...equivalents, ...plasticStrain, ...stress]);
    const loop = this.fatigue?.afterStep(stage, stepInStage + 1, (name) => this.field(name));
    if (loop) {
      this.results.lastLoop = FATIGUE_FIELDS.flatMap(({ name }) => fieldStatistics(this.field(name)));
      context.append('fatigue-cycles', [loop, ...this.results.lastLoop]);
    }
    return { storeFields: driver.frameIsDue(this.extras.fieldFrames) };
  }

  scalars(): Record<string, number> {
    const { stress, strain, plasticStrain, iterations, cuts } = this.driver.state;
    return {
      ...this.tensile?.state.scalars,
      von_mises_stress: vonMises(stress),
      equivalent_strain: equivalentStrain(strain),
      equivalent_plastic_strain: equivalentStrain(plasticStrain),
      ...Object.fromEntries(
        this.results.lastLoop.map((value, index) => [FATIGUE_SCALARS[index].name, value]),
      ),
      iterations,
      step_cuts: cuts,
    };
  }

  table(name: string): number[][] {
    if (name === 'effective-stiffness')
      return this.results.stiffness.map((row, index) => [index + 1, ...row]);
    if (name !== 'grains' && this.results.lastLoop.length === 0) return [];
    const fields = name === 'grains' ? GRAIN_FIELDS : FATIGUE_FIELDS;
    const rows = grainRows(
      this.setup.microstructure,
      fields.map(
        ({ name: field }) =>
          () =>
            this.field(field, true),
      ),
    );
    return name === 'fatigue-distribution' ? distribution(rows) : rows;
  }

  domain(): Domain {
    return cellDomain(this.setup, this.driver.state.deformation);
  }

  field(name: string, lent = false): FieldValues {
    const { cell } = this.driver;
    if (cell.particles && name === DRIFT_FIELD.name) return Float32Array.from(cell.particles.offsets);
    return this.fatigue?.arrays[name]?.slice() ?? readCoreField(cell, this.setup.microstructure, name, lent);
  }

  save(): SolverState {
    const values: Saved = {
      driver: this.driver.state,
      tensile: this.tensile?.state ?? null,
      results: this.results,
    };
    return { values, arrays: { ...this.driver.cell.state, ...this.fatigue?.arrays } };
  }

  restore(state: SavedState): void {
    const { driver, tensile, results } = state.values as Saved;
    this.driver.restore(driver, state);
    this.results = results;
    if (this.tensile && tensile) this.tensile.state = tensile;
    for (const [name, array] of Object.entries(this.fatigue?.arrays ?? {})) state.readInto(name, array);
  }

  dispose(): Promise<void> {
    return this.driver.cell.dispose();
  }

  private async homogenise(gpu: Gpu): Promise<void> {
    const { driver, tensile, extras } = this;
    const stiffness = (this.results.stiffness = await gpuStiffness(gpu, this.setup, this.context.pausePoint));
    if (tensile && extras.tensileAxis !== undefined)
      tensile.state.scalars.youngs_modulus = youngsModulus(
        stiffness,
        driver.stages[0].control,
        extras.tensileAxis,
      );
  }

  private async measureElasticity(): Promise<void> {
    const { driver, tensile } = this;
    if (this.setup.settings.rigid) return;
    try {
      if (this.context.gpu) return await this.homogenise(this.context.gpu);
      tensile?.setElasticResponse(await driver.probe(driver.stages[0].control));
      if (this.extras.stiffness) this.results.stiffness = await effectiveStiffness(driver);
    } catch (error) {
      if (!(error instanceof NotConverged)) throw error;
      this.context.warn(
        `Elastic constants are left out, because their solve did not converge: ${error.message}.`,
      );
    }
  }
}

/** Each indicator's per-grain mean and maximum, sorted on its own, against the share of grains at or below it. */
function distribution(hotSpots: number[][]): number[][] {
  const columns = [4, 3, 6, 5, 8, 7].map((column) =>
    hotSpots.map((row) => row[column]).sort((a, b) => a - b),
  );
  return hotSpots.map((_, rank) => [(rank + 1) / hotSpots.length, ...columns.map((column) => column[rank])]);
}
