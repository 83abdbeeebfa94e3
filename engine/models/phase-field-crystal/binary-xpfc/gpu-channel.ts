/** Takes a channel's steps on the GPU. The barostat stays on the CPU, which reads three sums for each column and step. */
import { fftTables } from '../../../compute/gpu/fft';
import { tabulate, type Gpu, type Pass } from '../../../compute/gpu/program';
import type { Vector3 } from '../../../declaration/outputs';
import type { Channel, Move } from './channel';
import { diffusion, evaluation, type Cell } from './gpu-step';

export class GpuChannel {
  private readonly size: Vector3;
  /** How much the barostat has raised the densities since `load`. In single precision its small moves would be lost. */
  private scale = 1;
  private queued: Pass[] = [];

  constructor(
    private readonly gpu: Gpu,
    private readonly channel: Channel,
  ) {
    this.size = [...channel.size, 1];
  }

  async load(): Promise<void> {
    const { size, channel } = this;
    const { densities, penalty, fft } = channel;
    const write = {
      ...fftTables(size),
      atoms: tabulate(
        { size, components: 2 },
        (x, y, _, c) => densities[c * fft.fieldLength + y * fft.pitch + x],
      ),
      penalties: tabulate({ size: [size[0], 1, 1], components: 1 }, (x) => penalty[x]),
    };
    await this.gpu.run({ write, passes: evaluation(channel.alloy, this.cell()) });
  }

  /** As the channel's own, but the device works only at the next `evaluate`. */
  advance(target: number, move: Move): number {
    const { channel } = this;
    const stride = channel.strideOf(target, move);
    this.queued = diffusion(channel.alloy, this.cell(), stride.step, move.longWaves);
    this.scale *= Math.exp(-stride.z);
    channel.reshape(stride, move);
    return stride.step;
  }

  async evaluate(temperature: number): Promise<void> {
    const { channel, size } = this;
    channel.temperature = temperature;
    const passes = [...this.queued.splice(0), ...evaluation(channel.alloy, this.cell())];
    const { sums } = await this.gpu.run({ passes, read: ['sums'] });
    channel.takeSums(
      [0, 1, 2].map((c) => sums.subarray(c * size[0], (c + 1) * size[0]).reduce((a, b) => a + b)),
    );
  }

  /** Hands the densities back, to be measured in double precision. */
  async unload(): Promise<void> {
    const { channel, size, scale } = this;
    const { atoms } = await this.gpu.run({ read: ['atoms'] });
    for (let row = 0; row < 2 * size[1]; row++)
      for (let x = 0; x < size[0]; x++)
        channel.densities[row * channel.fft.pitch + x] = scale * atoms[row * size[0] + x];
    channel.evaluate(channel.temperature);
  }

  private cell(): Cell {
    const { spacing, temperature } = this.channel;
    return { size: this.size, spacing, scale: this.scale, temperature };
  }
}
