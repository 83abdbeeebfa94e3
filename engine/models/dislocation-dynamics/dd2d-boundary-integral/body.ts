/** A loaded polygon with dislocations: their fields in an infinite medium, plus the image field. */
import { ThreadPool } from '../../../compute/thread-pool';
import type { Domain } from '../../../declaration/outputs';
import {
  positionsOf,
  shearOn,
  type Configuration,
  type Crystal,
  type Dislocation,
  type Elastic,
} from '../dd2d-core/crystal';
import type { Body, Equilibrium } from '../dd2d-core/solver';
import { mapDomain } from '../dd2d-core/views';
import { BaseGrid, MOST_FACTORED_POINTS } from './base-grid';
import { conjugateStrain, outlineLayer, outlineRows, slopesOf, type Boundary } from './displacement';
import { solveImage, type ImageField, type ImageProblem } from './image';
import { PANEL_POINTS } from './layout';
import { Multipole, type PointSet } from './multipole';
import { baseMesh } from './panels';
import { contains, type Polygon } from './polygon';
import type { Parameters } from './schema';

export interface Setup {
  parameters: Parameters;
  polygon: Polygon;
  crystal: Crystal;
  rules: Elastic;
  /** Whether there will be enough solutions to repay the preconditioner. */
  moving: boolean;
}

const NONE = new Float64Array(0);

export function dislocationSources(
  multipole: Multipole,
  dislocations: Dislocation[],
  { lineStress }: Elastic,
): PointSet {
  const moments = new Float64Array(2 * dislocations.length);
  dislocations.forEach(({ plane, strength }, index) => {
    moments[2 * index] = lineStress * strength * plane.cos;
    moments[2 * index + 1] = lineStress * strength * plane.sin;
  });
  return multipole.dislocations(positionsOf(dislocations), moments);
}

export class PolygonBody implements Body {
  readonly domain: Domain;
  private readonly pool: ThreadPool;
  private readonly problem: ImageProblem;
  /** The solution for a unit load without dislocations, which is only scaled while there are none. */
  private readonly elastic: {
    image: ImageField;
    slopes: Float64Array;
    shear: Float64Array;
    compliance: number;
  };
  private readonly free: () => void;

  constructor(
    private readonly setup: Setup,
    threads: number,
  ) {
    const { polygon, rules, parameters, moving } = setup;
    const { solver, output } = parameters;
    this.domain = mapDomain(polygon.low, polygon.high, output.mapCells);
    this.pool = new ThreadPool(threads);
    const multipole = new Multipole(
      this.pool.createHeap('boundary-integral'),
      solver.sumTolerance,
      solver.sums === 'direct',
    );
    const grid = new BaseGrid(multipole, baseMesh(polygon, solver.divisions, solver.tolerance));
    if (solver.precondition && moving && PANEL_POINTS * grid.panels.length <= MOST_FACTORED_POINTS)
      grid.factor(polygon);
    const refinement = solver.adaptive ? solver.refinementTolerance : Infinity;
    this.problem = {
      multipole,
      polygon,
      grid,
      refinement,
      floor: rules.lineStress / polygon.size,
      tolerance: solver.tolerance,
    };

    const image = solveImage(
      { ...this.problem, floor: 1 },
      dislocationSources(multipole, [], rules),
      1,
      NONE,
    );
    const slopes = slopesOf(image, 1, rules);
    const compliance = conjugateStrain({ polygon, elastic: rules, panels: image.panels, slopes, steps: [] });
    this.elastic = { image, slopes, compliance, shear: this.resolve([], [image.layer]) };
    this.free = multipole.heap.scope();
  }

  readonly contains = (x: number, y: number): boolean => contains(this.setup.polygon, x, y);

  solve({ dislocations, steps }: Configuration, load: number, memory: Float64Array): Equilibrium {
    const { polygon, rules, parameters } = this.setup;
    const { multipole } = this.problem;
    const stress = load * parameters.loading.stress;
    this.free();
    const own = dislocations.length > 0 && dislocationSources(multipole, dislocations, rules);
    const image = own ? solveImage(this.problem, own, stress, memory) : this.elastic.image;
    const sources = own ? [own, image.layer] : [image.layer];
    const scaled = (values: Float64Array): Float64Array =>
      own ? values : values.map((value) => stress * value);
    const slopes = own ? slopesOf(image, stress, rules) : scaled(this.elastic.slopes);
    const boundary: Boundary = { polygon, elastic: rules, panels: image.panels, slopes, steps };
    return {
      shear: own ? this.resolve(dislocations, sources) : scaled(this.elastic.shear),
      measures: {
        ...this.gauges(stress, conjugateStrain(boundary), dislocations),
        boundary_points: PANEL_POINTS * image.panels.length,
        iterations: image.iterations,
      },
      memory: own ? image.smoothPart : NONE,
      stressAt: (xy, core) => scaled(multipole.stressAt(sources, xy, core)),
      layer: () => outlineLayer(outlineRows(boundary)),
      table: () => outlineRows(boundary),
    };
  }

  dispose(): Promise<void> {
    return this.pool.dispose();
  }

  private resolve(dislocations: Dislocation[], sources: PointSet[]): Float64Array {
    const objects = [...dislocations, ...this.setup.crystal.sources];
    return shearOn(objects, this.problem.multipole.stressAt(sources, positionsOf(objects)));
  }

  /** In bending, the work of the end loads is that of the moment on half the difference of the end slopes. */
  private gauges(stress: number, strain: number, dislocations: Dislocation[]): Record<string, number> {
    const { specimen, defects } = this.setup.parameters;
    const plastic = strain - stress * this.elastic.compliance;
    let [netX, netY, total] = [0, 0, 0];
    for (const { plane, strength } of dislocations) {
      netX += strength * plane.cos;
      netY += strength * plane.sin;
      total += Math.abs(strength);
    }
    const common = { stress_MPa: stress, necessary_fraction: total > 0 ? Math.hypot(netX, netY) / total : 0 };
    if (specimen.kind !== 'bar' || specimen.load !== 'bending')
      return { ...common, strain, plastic_strain: plastic };
    const w = specimen.width / 2;
    const curvature = (3 * plastic) / w;
    return {
      ...common,
      moment: (2 / 3) * stress * w ** 2,
      moment_ratio: stress / defects.sourceStrength,
      rotation: (3 * strain * specimen.length) / (2 * w),
      plastic_curvature: curvature,
      curvature_density: Math.abs(curvature) / this.setup.rules.burgers,
    };
  }
}
