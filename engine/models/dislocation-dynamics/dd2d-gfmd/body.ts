/** A periodic layer with dislocations under an indenter: their fields in an infinite medium, plus the image field. */
import type { Heap } from '../../../compute/heap';
import { ThreadPool } from '../../../compute/thread-pool';
import type { LayerData } from '../../../declaration/layers';
import type { Domain } from '../../../declaration/outputs';
import { positionsOf, shearOn, type Configuration, type Crystal } from '../dd2d-core/crystal';
import type { Body, Equilibrium } from '../dd2d-core/solver';
import { cellsWithin, layerPoints, mapDomain } from '../dd2d-core/views';
import { condensedMethod } from './condensed';
import { solveContact, type Contact, type ContactSetup } from './contact';
import { sparseMethod } from './elements';
import { greenMethod } from './green';
import { PeriodicField } from './periodic';
import { BOTTOM, meanOf, rowOf, TOP, type BodyField, type ImageMethod, type Slab } from './slab';
import { Spectra } from './spectra';

export interface Setup extends ContactSetup {
  crystal: Crystal;
}

export function domainOf({ slab: { period, height }, parameters }: ContactSetup): Domain {
  return mapDomain([0, 0], [period, height], parameters.output.mapCells);
}

function methodOf(heap: Heap, { slab, conditions, parameters: { solver } }: Setup): ImageMethod {
  if (solver.method === 'elements') return sparseMethod(heap, slab, conditions.held);
  return (solver.method === 'green' ? greenMethod : condensedMethod)(heap, slab, solver.tolerance);
}

/** The indenter's lower surface, where there is one. */
export function indenterLayer(
  { slab: { period, height, nodes }, gap }: ContactSetup,
  depth: number,
): LayerData {
  const ends: number[] = [];
  for (let node = 0; node + 1 < nodes; node++)
    if (Number.isFinite(gap[node] + gap[node + 1]))
      for (const end of [node, node + 1]) ends.push((end * period) / nodes, height + gap[end] - depth);
  return { points: layerPoints(ends) };
}

function surfaceLayer({ period, height, nodes }: Slab, { displacement }: Contact): LayerData {
  const [ux, uy] = [0, 1].map((axis) => rowOf(displacement, TOP, axis));
  const each = Array.from({ length: nodes + 1 }, (_, node) => node);
  return {
    points: layerPoints(each.flatMap((node) => [(node * period) / nodes, height])),
    cells: Int32Array.from({ length: 2 * nodes }, (_, at) => (at + 1) >> 1),
    fields: {
      displacement: Float32Array.from(each.flatMap((node) => [ux[node % nodes], uy[node % nodes], 0])),
    },
  };
}

export class LayerBody implements Body {
  readonly domain: Domain;
  private readonly pool: ThreadPool;
  private readonly heap: Heap;
  private readonly method: ImageMethod;
  private readonly filter: Spectra;
  private readonly free: () => void;

  constructor(
    private readonly setup: Setup,
    threads: number,
  ) {
    this.domain = domainOf(setup);
    this.pool = new ThreadPool(threads);
    this.heap = this.pool.createHeap('gfmd');
    this.method = methodOf(this.heap, setup);
    this.filter = new Spectra(this.heap, setup.slab.nodes, 4);
    this.free = this.heap.scope();
  }

  readonly contains = (): boolean => true;

  /** `memory` holds the image field on the faces, and then the anchors of the nodes that stick. */
  solve(configuration: Configuration, load: number, memory: Float64Array): Equilibrium {
    const { slab, crystal } = this.setup;
    const { nodes, poissonRatio } = slab;
    this.free();
    const last = memory.length > 0 ? memory : new Float64Array(5 * nodes).fill(NaN, 4 * nodes);
    const own = new PeriodicField(this.heap, slab, configuration);
    const contact = solveContact(
      this.setup,
      this.method,
      own.onFaces(),
      load,
      last.subarray(0, 4 * nodes),
      last.subarray(4 * nodes),
    );
    const image = this.method.bodyField(contact.image);

    // Far down, a half-space is strained along y alone.
    const [farShear, farNormal] = contact.farStress;
    const far = [
      farNormal / (2 * (1 - poissonRatio)),
      (farNormal * (1 - 2 * poissonRatio)) / (2 * (1 - poissonRatio)),
      farShear,
    ];
    const stressAt = (xy: Float64Array, core: number): Float64Array => {
      const [stresses, added] = [own.stressAt(xy, core), image.stressAt(xy)];
      for (let at = 0; at < stresses.length; at++) stresses[at] += added[at] + far[at % 3];
      return stresses;
    };
    const objects = [...configuration.dislocations, ...crystal.sources];
    const next = new Float64Array(5 * nodes);
    next.set(contact.image);
    next.set(contact.anchors, 4 * nodes);
    return {
      shear: shearOn(objects, stressAt(positionsOf(objects), 0)),
      measures: this.measuresOf(contact),
      memory: next,
      stressAt,
      layer: (name) =>
        name === 'indenter' ? indenterLayer(this.setup, contact.depth) : surfaceLayer(slab, contact),
      table: (name) => this.faceRows(contact, name === 'top' ? TOP : BOTTOM),
      field: () => this.displacementField(image),
    };
  }

  dispose(): Promise<void> {
    return this.pool.dispose();
  }

  private measuresOf({
    pressure,
    touching,
    depth,
    displacement,
    traction,
    iterations,
  }: Contact): Record<string, number> {
    const { parameters, slab } = this.setup;
    const { indenter } = parameters;
    const fraction = touching.reduce((sum, touches) => sum + touches, 0) / slab.nodes;
    const share = indenter.kind === 'flat' ? indenter.width / slab.period : fraction;
    const nominal = meanOf(pressure);
    return {
      depth_nm: 1000 * depth,
      contact_pressure_MPa: share > 0 ? nominal / share : 0,
      nominal_pressure_MPa: nominal,
      peak_pressure_MPa: pressure.reduce((most, value) => Math.max(most, value)),
      contact_fraction: fraction,
      mean_displacement_x_nm: 1000 * meanOf(rowOf(displacement, TOP, 0)),
      mean_displacement_y_nm: 1000 * meanOf(rowOf(displacement, TOP, 1)),
      mean_traction_x_MPa: meanOf(rowOf(traction, TOP, 0)),
      mean_traction_y_MPa: meanOf(rowOf(traction, TOP, 1)),
      iterations,
    };
  }

  private faceRows({ displacement, traction }: Contact, face: number): number[][] {
    const { period, nodes } = this.setup.slab;
    const columns = [displacement.map((u) => 1000 * u), this.filter.sincFiltered(traction), traction].flatMap(
      (values) => [rowOf(values, face, 0), rowOf(values, face, 1)],
    );
    return Array.from({ length: nodes }, (_, node) => [
      (node * period) / nodes,
      ...columns.map((column) => column[node]),
    ]);
  }

  /** Only without dislocations, when the image field is the whole. */
  private displacementField(image: BodyField): Float32Array {
    const plane = image.displacementAt(cellsWithin(this.domain, this.contains).xy);
    return Float32Array.from(layerPoints(plane), (u) => 1000 * u);
  }
}
