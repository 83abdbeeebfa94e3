import type { ThreadPool } from '../../../compute/thread-pool';
import type { LayerData } from '../../../declaration/layers';
import type { Domain, FieldValues, Vector3 } from '../../../declaration/outputs';
import type { SavedState } from '../../../declaration/solver';
import type { Evolution, Measurements } from '../evolution';
import { dislocationData } from '../layers';
import { dislocationRows } from '../outputs';
import { domainOf } from '../planning';
import type { WindowShape } from '../spectral/window';
import { boxOf, cut, dislocations, integrals, modulusGap, sampleField } from './analysis';
import { Film, type FilmSetup } from './film';
import { borderData, meshData, patchData } from './layers';

export interface AdaptiveSetup {
  film: FilmSetup;
  compared?: FilmSetup;
  /** The grid of the output fields. */
  fieldSize: Vector3;
  cutsThrough: number[];
  zoom?: WindowShape;
}

/**
 * Equation 15 without its factor β for regridding: the node steps of an explicit PFC solver at spacing π/4 and time
 * step 0.008, over those taken here, each of which counts sixfold.
 */
export function nodeSpeedUp(film: Film): number {
  const [width, height] = boxOf(film);
  return (
    ((width * height) / (Math.PI / 4) ** 2 / film.meanNodes) * (film.setup.equation.timeStep / 0.008 / 6)
  );
}

export class AdaptiveEvolution implements Evolution {
  readonly film: Film;
  private readonly compared?: Film;

  constructor(
    pool: ThreadPool,
    private readonly setup: AdaptiveSetup,
  ) {
    this.film = new Film(pool, setup.film);
    this.compared = setup.compared && new Film(pool, setup.compared);
  }

  advance(steps: number): boolean {
    return this.film.advance(steps) && (this.compared?.advance(steps) ?? true);
  }

  measure(): Measurements {
    const { film, compared } = this;
    const coarser = film.setup.size.map((count, axis) => Math.min(count, this.setup.fieldSize[axis]));
    return {
      ...integrals(film),
      nodes: film.mesh.count,
      dislocations: dislocations(film).length,
      mean_nodes: film.meanNodes,
      node_speed_up: nodeSpeedUp(film),
      ...(compared && { modulus_gap: modulusGap(film, compared, coarser) }),
    };
  }

  domain(): Domain {
    return domainOf(this.setup.fieldSize, boxOf(this.film));
  }

  field(name: string): FieldValues {
    const values = sampleField(this.film, name, this.setup.fieldSize);
    return name === 'region' ? Int32Array.from(values) : values;
  }

  layer(name: string): LayerData {
    const { film, setup } = this;
    if (name === 'zoom' && setup.zoom) return patchData(film, setup.zoom);
    if (name.endsWith('mesh')) return meshData(film, name === 'finest_mesh');
    return name === 'polar_border' ? borderData(film) : dislocationData(dislocations(film));
  }

  table(name: string): number[][] {
    if (name === 'dislocations') return dislocationRows(dislocations(this.film));
    const axis = name === 'cut-x' ? 0 : 1;
    const offset = this.setup.cutsThrough[1 - axis];
    const twin = this.compared && cut(this.compared, axis, offset);
    return cut(this.film, axis, offset).map((row, index) => [...row, ...(twin?.[index].slice(1) ?? [])]);
  }

  state(): Record<string, ArrayBufferView> {
    return { ...this.film.state(''), ...this.compared?.state('compared-') };
  }

  restore(state: SavedState): void {
    this.film.restore(state, '');
    this.compared?.restore(state, 'compared-');
  }
}
