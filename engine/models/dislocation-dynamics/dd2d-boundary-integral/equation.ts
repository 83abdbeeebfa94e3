/**
 * The integral equation (7), (I − M₃ + iQ₁) Φ = H g, on one mesh. In the terms of multipole.ts, with c = n* /n:
 * M₃Φ = F − F* + c W* for a = Φ dτ/2πi and b = a*; and H g = c (g/2 + W*) for a = 0 and b = −g* dτ/2πi.
 * Boundary values are the real and the imaginary part at each Gauss point.
 */
import { PANEL_POINTS, RESULT_DOUBLES, SOURCE_DOUBLES } from './layout';
import type { Multipole, PointSet, Sum, Targets } from './multipole';
import { GAUSS, type Panel } from './panels';
import type { Polygon } from './polygon';

export class BoundaryEquation {
  readonly points: number;
  /** The quadrature weight ds of each point. */
  readonly weights: Float64Array;
  /** dτ/2πi and c at each point. */
  private readonly elements: Float64Array;
  private readonly turns: Float64Array;
  private readonly targets: Targets;
  private readonly layer: PointSet;
  private readonly results: Float64Array;
  /** M₃ vanishes between points of one straight edge. */
  private acrossEdges: Sum | undefined;

  constructor(
    private readonly multipole: Multipole,
    private readonly polygon: Polygon,
    readonly panels: Panel[],
  ) {
    const { heap } = multipole;
    this.points = PANEL_POINTS * panels.length;
    this.targets = multipole.panelTargets(panels);
    this.layer = multipole.layer(panels, this.targets);
    this.results = multipole.results(this.targets);
    this.weights = heap.float64(this.points);
    this.elements = heap.float64(2 * this.points);
    this.turns = heap.float64(2 * this.points);
    panels.forEach(({ edge: { cos, sin }, from, to }, index) => {
      for (let j = 0, point = PANEL_POINTS * index; j < PANEL_POINTS; j++, point++) {
        const weight = (GAUSS.weights[j] * (to - from)) / 2;
        this.weights[point] = weight;
        this.elements[2 * point] = (weight * sin) / (2 * Math.PI);
        this.elements[2 * point + 1] = (-weight * cos) / (2 * Math.PI);
        this.turns[2 * point] = sin * sin - cos * cos;
        this.turns[2 * point + 1] = 2 * sin * cos;
      }
    });
  }

  /** H g */
  rightHandSide(g: Float64Array): Float64Array {
    const { results, turns } = this;
    this.layerOf(undefined, g);
    this.multipole.sum(this.layer, this.targets)(results.fill(0));
    const image = new Float64Array(g.length);
    for (let at = 0; at < g.length; at += 2) {
      const re = g[at] / 2 + results[2 * at + 2],
        im = g[at + 1] / 2 - results[2 * at + 3];
      image[at] = turns[at] * re - turns[at + 1] * im;
      image[at + 1] = turns[at] * im + turns[at + 1] * re;
    }
    return image;
  }

  /** image = (I − M₃ + iQ₁) Φ */
  apply(phi: Float64Array, image: Float64Array): void {
    const { results, turns } = this;
    this.layerOf(phi);
    this.acrossEdges ??= this.multipole.sum(this.layer, this.targets, { acrossEdges: true });
    this.acrossEdges(results.fill(0));
    const rotation = this.rotationOfLayer();
    for (let point = 0, at = 0; point < this.points; point++, at += 2) {
      const result = RESULT_DOUBLES * point;
      const re = results[result + 2],
        im = -results[result + 3];
      image[at] = phi[at] - (turns[at] * re - turns[at + 1] * im);
      image[at + 1] =
        phi[at + 1] - (turns[at] * im + turns[at + 1] * re) - 2 * results[result + 1] + rotation;
    }
  }

  /** The boundary as sources. With both Φ and g, its F and W are the image field (5)–(6). It lasts until the next call. */
  layerOf(phi?: Float64Array, g?: Float64Array): PointSet {
    const { elements } = this;
    const { records } = this.layer;
    for (let at = 0, to = 0; at < elements.length; at += 2, to += SOURCE_DOUBLES) {
      const x = elements[at],
        y = elements[at + 1];
      const re = phi ? phi[at] * x - phi[at + 1] * y : 0,
        im = phi ? phi[at] * y + phi[at + 1] * x : 0;
      records[to + 2] = re;
      records[to + 3] = im;
      records[to + 4] = g ? re - (g[at] * x + g[at + 1] * y) : re;
      records[to + 5] = g ? -im - (g[at] * y - g[at + 1] * x) : -im;
    }
    this.multipole.expandLayer(this.layer);
    return this.layer;
  }

  /** Eq. (10): Q₁Φ = −Re ∫ Φ τ* dτ/2A, with τ measured from the middle of the polygon. */
  private rotationOfLayer(): number {
    const { low, high, area } = this.polygon;
    const { records } = this.layer;
    const [x, y] = [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2];
    let sum = 0;
    for (let at = 0; at < records.length; at += SOURCE_DOUBLES)
      sum += records[at + 3] * (records[at] - x) - records[at + 2] * (records[at + 1] - y);
    return (Math.PI * sum) / area;
  }
}
