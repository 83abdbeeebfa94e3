/** A wire in torsion. An increment is one of plastic strain, and a row is written whenever the image field is up to date. */
import { DEGREE } from '../../../crystal/orientation';
import type { SolverContext } from '../../../declaration/solver';
import { formatNumber } from '../../../format';
import { unresolvedLength } from './closure';
import { isOpen, lengthInBody } from './loop';
import type { Torsion, Wire } from './schema';
import type { Setup } from './setup';
import { MonopoleSolver } from './solver';

const PLASTIC_STRAIN = 3;
const TORQUE = 4;
/** In percent of the line in the wire. */
const TOLERABLE_UNRESOLVED = 25;

export class WireSolver extends MonopoleSolver {
  /** Percent of surface strain for a radian of twist, and I_p. */
  private readonly strainPerTwist: number;
  private readonly polarMoment: number;

  constructor(
    setup: Setup,
    private readonly wire: Wire,
    private readonly torsion: Torsion,
    context: SolverContext,
  ) {
    super(setup, context, setup.output.records);
    this.strainPerTwist = 100 / (2 * wire.aspect);
    this.polarMoment = (Math.PI * wire.diameter ** 4) / 32;
    this.progress.scalars = {
      sources: setup.sources.length,
      strain_rate: 1e10 * this.strainPerTwist * setup.twistRate,
    };
  }

  protected async increment(): Promise<void> {
    const { dynamics, progress, context, torsion } = this;
    const { records } = this.setup.output;
    const end = torsion.maxStrain / (this.strainPerTwist * this.setup.twistRate);
    if (!progress.row) this.record();
    for (;;) {
      await context.pausePoint();
      const current = dynamics.advance(end);
      const reached = Math.floor((records * this.strainOf(dynamics.slipMoment())) / torsion.plasticStrain);
      const finished = reached >= records || dynamics.state.time >= end;
      if (finished && !current) dynamics.solveImage();
      if (current || finished) this.record();
      if (reached <= progress.step && !finished) continue;
      Object.assign(progress, { step: finished ? records : reached, finished });
      if (finished) this.warnOfLimits();
      return;
    }
  }

  /** (19) in percent, from a moment of slip. */
  private strainOf(moment: number): number {
    return (this.strainPerTwist * moment) / this.polarMoment;
  }

  private record(): void {
    const { dynamics, progress, setup, torsion } = this;
    const { time, loops, sweptMoment, emitted } = dynamics.state;
    const { scalars } = progress;
    const [strain, plastic] = [this.strainPerTwist * dynamics.twist, this.strainOf(dynamics.slipMoment())];
    const elastic = dynamics.elasticTorque / this.wire.diameter ** 3;
    const torque = elastic + dynamics.image.torque / this.wire.diameter ** 3;
    const reciprocal = elastic - ((Math.PI / 16) * setup.moduli.shearModulus * plastic) / 100;
    const sum = (of: (loop: (typeof loops)[number]) => number): number =>
      loops.reduce((total, loop) => total + of(loop), 0);
    const [length, unresolved] = [
      sum(lengthInBody),
      sum((loop) => (setup.body ? unresolvedLength(loop, setup.body) : 0)),
    ];
    const density = (1e18 * (length + unresolved)) / (setup.body?.volume ?? NaN);
    const counts = [loops.length, loops.filter(isOpen).length, sum(({ positions }) => positions.length)];
    const row = [
      time,
      dynamics.twist / DEGREE,
      strain,
      plastic,
      torque,
      reciprocal,
      this.strainOf(sweptMoment),
      density,
      ...counts,
    ];

    const before = progress.row ?? row;
    if (plastic >= torsion.plasticStrain) {
      const share = (torsion.plasticStrain - before[PLASTIC_STRAIN]) / (plastic - before[PLASTIC_STRAIN]);
      // The first loop alone may pass the target, and the elastic line before it says nothing of the torque there.
      scalars.flow_torque = before[0] > 0 ? before[TORQUE] + share * (torque - before[TORQUE]) : torque;
    }
    if (loops.length > 0) scalars.yield_torque ??= torque;
    Object.assign(scalars, {
      plastic_strain: plastic,
      density,
      loops_emitted: emitted.reduce((total, count) => total + count, 0),
      unresolved_length: unresolved > 0 ? (100 * unresolved) / (length + unresolved) : 0,
    });
    this.context.append('torsion', (progress.row = row));
    this.context.commitRows?.();
  }

  private warnOfLimits(): void {
    const { flow_torque: flow, unresolved_length: unresolved } = this.progress.scalars;
    if (flow === undefined && this.setup.sources.length > 0)
      this.context.warn(
        `The plastic strain did not reach ${this.torsion.plasticStrain}% within a total surface strain of ${this.torsion.maxStrain}%. A source stays silent while one of its lines rests where the next loop would be.`,
      );
    if (unresolved > TOLERABLE_UNRESOLVED)
      this.context.warn(
        `${formatNumber(unresolved, 2)}% of the line lies between the last monopoles and the surface, where it feels no force. Use more monopoles in a loop.`,
      );
  }

  table(): number[][] {
    return this.setup.sources.map(({ position, system }, source) => [
      ...position,
      system,
      this.dynamics.state.emitted[source],
    ]);
  }
}
