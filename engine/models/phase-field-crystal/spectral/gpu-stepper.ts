/** Takes a spectral model's time steps on the GPU, where its fields stay. */
import { fftTables } from '../../../compute/gpu/fft';
import { tabulate, type FieldData, type Gpu, type Pass } from '../../../compute/gpu/program';
import type { SpectralGrid } from './grid';

export interface StepProgram {
  /**
   * The device's fields that carry the state, each with the solver's array. The device holds them less `offset`,
   * so that a small ripple on a large mean keeps its digits. `grid` is for a field that is not on the model's own.
   */
  state: Record<string, { values: Float64Array; offset?: number; grid?: SpectralGrid }>;
  tables: Record<string, FieldData>;
  /** One time step. */
  step: Pass[];
}

/** Steps are sent in jobs of about this length, so that a pause is prompt and no driver times out. */
const JOB_MS = 200;

export class GpuStepper {
  private loaded = false;
  private stepsPerJob = 1;

  constructor(
    private readonly grid: SpectralGrid,
    private readonly program: StepProgram,
  ) {}

  /** The solver's arrays change only at the end, so they hold the last good state if this throws. */
  async advance(gpu: Gpu, steps: number, pausePoint: () => Promise<void>): Promise<void> {
    const { state, step } = this.program;
    if (!this.loaded) await gpu.run({ write: this.initialFields() });
    this.loaded = false;
    for (let left = steps; left > 0;) {
      await pausePoint();
      const [times, start] = [Math.min(left, this.stepsPerJob), performance.now()];
      await gpu.run({ passes: step, times });
      const affordable = Math.ceil((times * JOB_MS) / (performance.now() - start));
      this.stepsPerJob = Math.min(affordable, 4 * this.stepsPerJob, 1000);
      left -= times;
    }
    for (const [name, read] of Object.entries(await gpu.run({ read: Object.keys(state) }))) {
      const { values, offset = 0, grid: { size, pitch } = this.grid } = state[name];
      for (let row = 0, index = 0; row < values.length; row += pitch)
        for (let x = 0; x < size[0]; x++) values[row + x] = offset + read[index++];
    }
    this.loaded = true;
  }

  private initialFields(): Record<string, FieldData> {
    const fields = { ...this.program.tables };
    for (const [name, { values, offset = 0, grid = this.grid }] of Object.entries(this.program.state)) {
      const { size, pitch, fieldLength } = grid;
      Object.assign(fields, fftTables(size));
      fields[name] = tabulate(
        { size, components: values.length / fieldLength },
        (x, y, z, c) => values[c * fieldLength + (z * size[1] + y) * pitch + x] - offset,
      );
    }
    return fields;
  }
}
