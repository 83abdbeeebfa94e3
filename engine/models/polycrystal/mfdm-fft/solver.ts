/** Takes every chosen variant through the load together, so that their curves grow side by side. */
import {
  TENSOR_COMPONENTS,
  type Domain,
  type FieldValues,
  type Quantity,
} from '../../../declaration/outputs';
import type { Position, SavedState, Solver, SolverContext, SolverState } from '../../../declaration/solver';
import { TENSOR_INDICES } from '../../../loading/stages';
import { cellDomain, readCoreField, sumOfVariables } from '../fft-core/fields';
import { loadedComponent } from '../fft-core/outputs';
import { LAW_OF_MODEL } from '../fft-core/points/layout';
import * as M from './layout';
import { BAUSCHINGER, MEAN_INCREMENT, PEAK_STRESS, tagged } from './outputs';
import type { Parameters } from './schema';
import { Specimen, type SpecimenSetup, type SpecimenState } from './specimen';

function interleave(components: Float64Array[], factor = 1): Float32Array {
  const out = new Float32Array(components.length * components[0].length);
  components.forEach((values, c) =>
    values.forEach((value, voxel) => (out[components.length * voxel + c] = factor * value)),
  );
  return out;
}

export class MfdmSolver implements Solver {
  private readonly specimens: Specimen[];
  /** The last, whose fields and residuals are shown. */
  private readonly shown: Specimen;
  private readonly component: number;
  /** Turns α in 1/µm into α/b in 1/m². */
  private readonly toDensity: number;

  constructor(
    private readonly parameters: Parameters,
    setups: SpecimenSetup[],
    private readonly context: SolverContext,
  ) {
    this.component = loadedComponent(parameters.loading);
    this.toDensity = 1e15 / parameters.crystal.burgers;
    const quiet = { ...context, append: (): void => undefined };
    this.specimens = setups.map(
      (setup, index) =>
        new Specimen(setup, parameters, this.component, index === setups.length - 1 ? context : quiet),
    );
    this.shown = this.specimens[setups.length - 1];
  }

  position(): Position {
    return this.shown.driver.position();
  }

  async step(): Promise<{ storeFields: boolean }> {
    const { specimens, shown, component, context } = this;
    const { step } = shown.driver.state;
    // After a stop within a step, the first few are already there.
    for (const { driver } of specimens) if (driver.state.step === step) await driver.step();
    const { time, strain, stress } = shown.driver.state;
    context.append('variants', [
      time,
      strain[component],
      ...specimens.map(({ driver }) => driver.state.stress[component]),
    ]);
    context.append('stress-strain', [time, ...strain, ...stress]);
    return { storeFields: shown.driver.frameIsDue(this.parameters.output.fieldFrames) };
  }

  scalars(): Record<string, number> {
    const each = (
      quantity: Quantity,
      value: (specimen: Specimen) => number | undefined,
    ): [string, number][] =>
      this.specimens.flatMap((specimen) => {
        const result = value(specimen);
        return result === undefined ? [] : [[tagged(specimen.setup.variant, quantity).name, result]];
      });
    const total = (key: 'iterations' | 'cuts'): number =>
      this.specimens.reduce((sum, { driver }) => sum + driver.state[key], 0);
    return {
      ...Object.fromEntries([
        ...each(PEAK_STRESS, ({ state }) => state.forwardStress),
        ...each(BAUSCHINGER, ({ bauschingerStress }) => bauschingerStress),
        ...each(MEAN_INCREMENT, ({ state }) =>
          state.increments > 0 ? state.driver.time / state.increments : undefined,
        ),
      ]),
      iterations: total('iterations'),
      step_cuts: total('cuts'),
    };
  }

  domain(): Domain {
    return cellDomain(this.shown.setup, this.shown.driver.state.deformation);
  }

  field(name: string): FieldValues {
    const { transport, driver, setup } = this.shown;
    const nye = (first: number, count: number): Float64Array[] =>
      Array.from({ length: count }, (_, c) => transport.byVoxel(M.NYE + first + c));
    if (name.startsWith('nye_row_')) return interleave(nye(3 * (Number(name.at(-1)) - 1), 3), this.toDensity);
    if (name === 'strength') return sumOfVariables(driver.cell, LAW_OF_MODEL, 0, 1);
    if (name === 'gnd_density') {
      const squares = nye(0, 9).reduce(
        (sum, values) => sum.map((value, voxel) => value + values[voxel] ** 2),
        new Float64Array(driver.cell.voxels),
      );
      return interleave([squares.map(Math.sqrt)], this.toDensity);
    }
    if (name !== 'back_stress') return readCoreField(driver.cell, setup.microstructure, name);
    const symmetric = TENSOR_INDICES.map(([i, j]) => {
      const mirrored = transport.byVoxel(M.BACK_STRESS + 3 * j + i);
      return transport.byVoxel(M.BACK_STRESS + 3 * i + j).map((value, voxel) => value + mirrored[voxel]);
    });
    return interleave(symmetric, 0.5);
  }

  save(): SolverState {
    const arrays = this.specimens.flatMap(({ arrays }, index) =>
      Object.entries(arrays).map(([name, array]) => [`${index}-${name}`, array]),
    );
    return { values: this.specimens.map(({ state }) => state), arrays: Object.fromEntries(arrays) };
  }

  restore(saved: SavedState): void {
    this.specimens.forEach((specimen, index) =>
      specimen.restore((saved.values as SpecimenState[])[index], {
        values: null,
        byteLength: (name) => saved.byteLength(`${index}-${name}`),
        readInto: (name, target) => saved.readInto(`${index}-${name}`, target),
      }),
    );
  }

  async dispose(): Promise<void> {
    await Promise.all(this.specimens.map(({ driver }) => driver.cell.dispose()));
  }

  /** The profiles, along the line through the cell's centre that has the most voxels. */
  table(): number[][] {
    const { size } = this.shown.setup.microstructure;
    const axis = size.indexOf(Math.max(...size));
    const strides = [1, size[0], size[0] * size[1]];
    const start = size.reduce(
      (sum, cells, other) => sum + (other === axis ? 0 : (cells >> 1) * strides[other]),
      0,
    );
    const line = Array.from({ length: size[axis] }, (_, index) => start + index * strides[axis]);
    const [i, j] = TENSOR_INDICES[this.component];
    const onLine = (field: number, factor = 1): number[][] =>
      this.specimens.map(({ transport }) => {
        const values = transport.byVoxel(field);
        return line.map((voxel) => factor * values[voxel]);
      });
    const stresses = this.specimens.map(({ driver, setup }) => {
      const stress = readCoreField(driver.cell, setup.microstructure, 'stress');
      return line.map((voxel) => stress[TENSOR_COMPONENTS.length * voxel + this.component] || 0);
    });
    const columns = [
      ...stresses,
      ...onLine(M.DISTORTION + 3 * i + j),
      ...onLine(M.BACK_STRESS + 3 * i + j),
      ...onLine(M.NYE, this.toDensity),
    ];
    return line.map((_, index) => [(index + 0.5) / line.length, ...columns.map((column) => column[index])]);
  }
}
