/** Runs the full-field cells one after another, each with the analytical law beside it. */
import type { Domain, FieldValues } from '../../../declaration/outputs';
import type { Position, SavedState, Solver, SolverContext, SolverState } from '../../../declaration/solver';
import { expandStages, testControl } from '../../../loading/stages';
import { cellDomain, readCoreField, sumOfVariables } from '../fft-core/fields';
import { LoadDriver, type DriverSetup, type MeanState } from '../fft-core/load-driver';
import { loadedComponent } from '../fft-core/outputs';
import { porosityOf } from '../fft-core/plan';
import * as P from '../fft-core/points/layout';
import { advancePath, peakStress, startOfPath, type PathState } from './analytical';
import { resultsOf } from './analytical-solver';
import { calibrate } from './calibration';
import { GaugeLaw, meanStress } from './gauge-law';
import { ANALYTICAL_RESULTS, locusRows, RESULTS, swellingRows } from './outputs';
import type { Parameters } from './schema';

/** The run under way, and what the finished ones gave. */
type Progress = {
  member: number;
  stepsBefore: number;
  path: PathState;
  /** Young's modulus along z and the bulk modulus; empty until they are measured. */
  moduli: number[];
  peak: number;
  analyticalPeak: number;
  rows: number[][];
  fitted: { tau0: number; q: number } | null;
};

const PEAK_COLUMN = 3;

export class PorousSolver implements Solver {
  private driver: LoadDriver;
  private law: GaugeLaw;
  private progress: Progress;
  private readonly porosities: number[];
  private readonly steps: number;

  constructor(
    private readonly parameters: Parameters,
    private readonly members: DriverSetup[],
    private readonly context: SolverContext,
  ) {
    this.porosities = members.map(porosityOf);
    this.steps = members
      .flatMap(({ loading }) => expandStages(loading))
      .reduce((sum, { steps }) => sum + steps, 0);
    [this.driver, this.law] = this.open(0);
    this.progress = { ...this.freshProgress(0), stepsBefore: 0, rows: [], fitted: null };
  }

  position(): Position {
    const step = this.progress.stepsBefore + this.driver.state.step;
    return { step, steps: this.steps, time: this.driver.state.time, finished: step === this.steps };
  }

  async step(): Promise<{ storeFields: boolean }> {
    if (this.driver.position().finished) await this.nextMember();
    const { driver, progress, context } = this;
    const { loading } = this.parameters;
    const porosity = this.porosities[progress.member];
    if (progress.moduli.length === 0) progress.moduli = await this.measureModuli();
    const path = advancePath(this.law, driver.stages, progress.path);
    await driver.step();

    const { time, strain, stress } = driver.state;
    const c = loadedComponent(loading);
    progress.path = path;
    progress.peak = Math.max(progress.peak, Math.abs(stress[c]));
    progress.analyticalPeak = Math.max(progress.analyticalPeak, Math.abs(path.stress[c]));
    context.append('comparison', [porosity, time, strain[c], stress[c], path.strain[c], path.stress[c]]);
    if (this.parameters.method.type === 'full-field')
      context.append('stress-strain', [time, ...strain, ...stress]);
    if (driver.position().finished) progress.rows.push([porosity, ...this.results()]);
    if (this.position().finished && this.parameters.method.type === 'calibration') this.fit();
    return {
      storeFields: driver.frameIsDue(Math.ceil(this.parameters.output.fieldFrames / this.members.length)),
    };
  }

  scalars(): Record<string, number> {
    const { member, moduli, fitted } = this.progress;
    const names = [...RESULTS, ...ANALYTICAL_RESULTS].map(({ name }) => name);
    return {
      ...(fitted && { fitted_tau0: fitted.tau0, fitted_q: fitted.q }),
      porosity: this.porosities[member],
      ...(moduli.length > 0 &&
        Object.fromEntries(this.results().map((value, index) => [names[index], value]))),
      iterations: this.driver.state.iterations,
      step_cuts: this.driver.state.cuts,
    };
  }

  table(name: string): number[][] {
    const { analytical } = this.parameters;
    if (name === 'swelling') return swellingRows(analytical);
    if (name === 'strength-loci') return locusRows(this.law, analytical.tableRate);
    const { rows, fitted } = this.progress;
    // Until there is a fit, the last column repeats the given law's.
    const peak = (porosity: number): number =>
      peakStress(
        new GaugeLaw({ ...analytical, ...fitted }, porosity),
        this.driver.stages,
        loadedComponent(this.parameters.loading),
      );
    return rows.map((row) => [...row, peak(row[0])]);
  }

  domain(): Domain {
    return cellDomain(this.members[this.progress.member], this.driver.state.deformation);
  }

  field(name: string): FieldValues {
    const { cell } = this.driver;
    if (name === 'dislocation_density') return sumOfVariables(cell, P.LAW_IRRADIATED, P.DISLOCATIONS, 12);
    if (name === 'loop_density') return sumOfVariables(cell, P.LAW_IRRADIATED, P.FRANK_LOOPS, 4);
    return readCoreField(cell, this.members[this.progress.member].microstructure, name);
  }

  save(): SolverState {
    return { values: { driver: this.driver.state, progress: this.progress }, arrays: this.driver.cell.state };
  }

  restore(state: SavedState): void {
    const { driver, progress } = state.values as { driver: MeanState; progress: Progress };
    this.progress = progress;
    if (progress.member > 0) {
      void this.dispose();
      [this.driver, this.law] = this.open(progress.member);
    }
    this.driver.restore(driver, state);
  }

  dispose(): Promise<void> {
    return this.driver.cell.dispose();
  }

  private open(member: number): [LoadDriver, GaugeLaw] {
    return [
      new LoadDriver(this.members[member], this.context),
      new GaugeLaw(this.parameters.analytical, this.porosities[member]),
    ];
  }

  private freshProgress(member: number): Omit<Progress, 'stepsBefore' | 'rows' | 'fitted'> {
    return { member, path: startOfPath(this.driver.stages), moduli: [], peak: 0, analyticalPeak: 0 };
  }

  private async nextMember(): Promise<void> {
    const { step, iterations, cuts } = this.driver.state;
    const member = this.progress.member + 1;
    await this.dispose();
    [this.driver, this.law] = this.open(member);
    Object.assign(this.driver.state, { iterations, cuts });
    this.progress = {
      ...this.progress,
      ...this.freshProgress(member),
      stepsBefore: this.progress.stepsBefore + step,
    };
  }

  private async measureModuli(): Promise<number[]> {
    const tension = await this.driver.probe(
      testControl({ mode: 'uniaxial', axis: 'z', strainRate: 1e-4 }, 1),
    );
    const pressure = await this.driver.probe(
      testControl({ mode: 'hydrostatic', axis: 'z', strainRate: 1e-4 }, 1),
    );
    return [
      tension.stress[2] / tension.strainIncrement[2],
      meanStress(pressure.stress) / (3 * meanStress(pressure.strainIncrement)),
    ];
  }

  private results(): number[] {
    const { moduli, peak, analyticalPeak, path } = this.progress;
    const { youngsModulus, bulkModulus } = this.law;
    return [
      ...resultsOf(moduli, peak, this.driver.state.stress),
      ...resultsOf([youngsModulus, bulkModulus], analyticalPeak, path.stress),
    ];
  }

  private fit(): void {
    const { analytical, loading } = this.parameters;
    const strengths = this.progress.rows.map((row) => ({ porosity: row[0], peak: row[PEAK_COLUMN] }));
    const fitted = calibrate(analytical, strengths, this.driver.stages, loadedComponent(loading));
    if (typeof fitted === 'string') this.context.warn(`The analytical law was not calibrated: ${fitted}.`);
    else this.progress.fitted = { tau0: fitted.tau0, q: fitted.q };
  }
}
