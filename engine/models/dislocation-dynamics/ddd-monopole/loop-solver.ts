/** One loop under a shear stress, in an infinite solid or a free cube (section 3.1). An increment is one of time. */
import type { Vector3 } from '../../../declaration/outputs';
import type { SolverContext } from '../../../declaration/solver';
import { pointsAlong } from '../ddd-core/stress-field';
import { integralOver, slippedPolygon } from './closure';
import type { Loop } from './loop';
import { flattened } from './motion';
import type { Setup } from './setup';
import { MonopoleSolver } from './solver';

const PATH_POINTS = 51;

export class LoopSolver extends MonopoleSolver {
  /** Of the first loop. */
  private readonly tables: Record<string, number[][]>;

  constructor(
    setup: Setup,
    private readonly duration: number,
    context: SolverContext,
  ) {
    super(setup, context, duration > 0 ? setup.output.records : 1);
    const { ring, loops, selfStresses, box } = setup;
    const imageAt = (points: Float64Array): number[] =>
      Array.from(
        this.dynamics.outsideStress(points).filter((_, at) => at % 6 === 4),
        (stress) => stress - setup.shearStress,
      );
    const outwards = (to: number): Vector3[] => [
      [to, 0, 0],
      [0, to, 0],
    ];
    const [centre, edge, screw] = imageAt(flattened([[0, 0, 0], ...outwards(ring.radius)]));
    const paths = outwards(box.high[0]).map((end) => imageAt(pointsAlong([0, 0, 0], end, PATH_POINTS)));
    this.tables = {
      ring: imageAt(flattened(loops[0].positions)).map((image, at) => [
        (360 * at) / ring.monopoles,
        selfStresses[at],
        image,
      ]),
      image_path: paths[0].map((stress, at) => [
        (box.high[0] * at) / (PATH_POINTS - 1),
        stress,
        paths[1][at],
      ]),
    };
    this.progress.scalars = {
      applied_stress: setup.shearStress,
      image_stress_centre: centre,
      image_stress_edge: edge,
      image_stress_screw: screw,
    };
  }

  protected async increment(): Promise<void> {
    const { dynamics, progress, context } = this;
    const { steps } = this.position();
    const until = (this.duration * (progress.step + 1)) / steps;
    if (!progress.row) this.record();
    while (dynamics.state.time < until) {
      await context.pausePoint();
      dynamics.advance(until);
    }
    if (until > 0) this.record();
    progress.finished = ++progress.step === steps;
  }

  private record(): void {
    const {
      body,
      loops: [first],
      box,
    } = this.setup;
    const { time, loops, cuts } = this.dynamics.state;
    const areaOf = (loop: Loop): number => integralOver(slippedPolygon(loop, body), loop.plane.normal);
    const ratio =
      loops.reduce((sum, loop) => sum + areaOf(loop), cuts.length * (2 * box.high[0]) ** 2) / areaOf(first);
    const extents = [0, 1].map((axis) => {
      const places = loops.flatMap(({ positions }) => positions.map((x) => x[axis]));
      return places.length > 0 ? Math.max(...places) - Math.min(...places) : 0;
    });
    this.progress.scalars.area_ratio = ratio;
    this.context.append('growth', (this.progress.row = [time, ratio, ...extents]));
    this.context.commitRows?.();
  }

  table(name: string): number[][] {
    return this.tables[name];
  }
}
