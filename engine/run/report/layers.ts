/** Layers as inline SVG: over the first field in a plane, and seen obliquely in a solid. */
import type { Layer } from '../../declaration/layers';
import type { Dataset, GridDomain, Vector3 } from '../../declaration/outputs';
import { cssColour } from '../../display/colour-maps';
import { drawLayer, type DrawnLayer } from '../../display/layer-colours';
import { traceLayer, type Path, type Projection } from '../../display/layer-paths';
import { measuresOf } from '../../display/measures';
import { isSolid, SLICE_AXES, widestNormal } from '../../display/slices';
import { roundLength } from '../../display/ticks';
import { withUnit } from '../../display/titles';
import { formatNumber } from '../../format';
import { legend } from './curves';
import { markup, type Markup } from './html';
import { colourBar, mapPicture } from './maps';

const SIDE = 420;
const BAR_ROOM = 92;
/** More would make a page of many megabytes. */
const MAX_PIECES = 40_000;

class SvgPath implements Path {
  text = '';

  moveTo(x: number, y: number): void {
    this.text += `M${x.toFixed(1)},${y.toFixed(1)}`;
  }

  lineTo(x: number, y: number): void {
    this.text += `L${x.toFixed(1)},${y.toFixed(1)}`;
  }

  closePath(): void {
    this.text += 'z';
  }

  /** Always a whole circle, from its rightmost point. */
  arc(_x: number, _y: number, radius: number): void {
    const r = radius.toFixed(1);
    this.text += `a${r},${r} 0 1 0 0,.01`;
  }
}

function cornersOf({ size, spacing, origin = [0, 0, 0] }: GridDomain): Vector3[] {
  return Array.from(
    { length: 8 },
    (_, corner) =>
      origin.map((low, axis) => low + ((corner >> axis) & 1) * size[axis] * spacing[axis]) as Vector3,
  );
}

/** Rows that give across, down and towards the viewer. */
function viewRows(domain: GridDomain): number[][] {
  if (isSolid(domain))
    return [
      [-0.579, 0.815, 0],
      [0.397, 0.282, -0.873],
      [0.712, 0.506, 0.487],
    ];
  const normal = widestNormal(domain);
  const unit = (axis: number, sign: number): number[] =>
    [0, 1, 2].map((other) => (other === axis ? sign : 0));
  const [across, along] = SLICE_AXES[normal];
  return [unit(across, 1), unit(along, domain.yDown ? 1 : -1), unit(normal, 1)];
}

function projectionOf(domain: GridDomain): Projection {
  const rows = viewRows(domain);
  const turn = (x: number, y: number, z: number): number[] => rows.map(([a, b, c]) => a * x + b * y + c * z);
  const corners = cornersOf(domain).map((corner) => turn(...corner));
  const [left, top] = [0, 1].map((axis) => Math.min(...corners.map((corner) => corner[axis])));
  const [right, bottom] = [0, 1].map((axis) => Math.max(...corners.map((corner) => corner[axis])));
  const scale = SIDE / Math.max(right - left, bottom - top);
  return {
    pixelsPerLength: scale,
    width: scale * (right - left),
    height: scale * (bottom - top),
    project(x, y, z) {
      const [across, down, depth] = turn(x, y, z);
      return [scale * (across - left), scale * (down - top), depth];
    },
  };
}

function paths(drawn: DrawnLayer, view: Projection): Markup[] {
  const parts: Markup[] = [];
  traceLayer(drawn, view, {
    begin: () => new SvgPath(),
    fill: ({ text }, colour) => parts.push(markup`<path d="${text}" fill="${colour}"/>`),
    stroke: ({ text }, colour, width) =>
      parts.push(markup`<path d="${text}" stroke="${colour}" stroke-width="${width}"/>`),
  });
  return parts;
}

function outline(domain: GridDomain, { project }: Projection): Markup {
  const corners = cornersOf(domain).map((corner) =>
    project(...corner)
      .slice(0, 2)
      .map(Math.round)
      .join(),
  );
  const edges = corners.flatMap((from, at) =>
    [1, 2, 4].filter((bit) => !(at & bit)).map((bit) => `M${from}L${corners[at | bit]}`),
  );
  return markup`<path d="${edges.join('')}" stroke="#8893a2"/>`;
}

function keyOf({ layer, field, plain }: DrawnLayer): Markup {
  const { label } = layer.output;
  if (!field)
    return markup`<div class="legend"><span><i style="background:${cssColour(plain)}"></i>${label}</span></div>`;
  return field.names
    ? legend(field.names.map((name) => `${label}: ${name}`))
    : markup`<p class="quiet">${label} by ${field.label}</p>`;
}

/** `under` holds the field to draw beneath the layers of a plane. */
export function layerFigure(domain: GridDomain, layers: Layer[], under?: Dataset): Markup {
  const view = projectionOf(domain);
  const ground = under && !isSolid(domain) ? mapPicture(under, view.width, view.height) : undefined;
  const map = ground ? ('inferno' as const) : ('viridis' as const);
  const all = layers
    .map((layer, place) => drawLayer(layer, place, domain, { field: layer.output.colourBy, map }))
    .filter(({ layer }) => !layer.output.hidden || layers.length === 1);
  const drawn = all.filter(({ corners, size }) => corners.length / size <= MAX_PIECES);
  const bars = [
    ...(ground?.range ? [{ title: ground.title, bar: colourBar(ground.range, 200) }] : []),
    ...drawn.flatMap(({ layer, field, range }) => {
      if (!field || !range) return [];
      const measure = field.kind === 'scalar' ? '' : ` · ${measuresOf(field)[0].label}`;
      return [
        { title: `${layer.output.label}: ${withUnit(field)}${measure}`, bar: colourBar(range, 200, map) },
      ];
    }),
  ];
  const length = roundLength((0.3 * SIDE) / view.pixelsPerLength);
  const [bar, foot] = [length * view.pixelsPerLength, view.height + 16];
  const width = SIDE + 30 + BAR_ROOM * bars.length;
  return markup`<figure style="max-width:${Math.round(1.25 * width)}px"><figcaption>${drawn.map(({ layer }) => layer.output.label).join(', ')}</figcaption>
<svg viewBox="-12 -12 ${width} ${Math.max(foot, 240) + 24}" role="img" aria-label="Layers">${ground?.image}
<g fill="none" stroke-linejoin="round" stroke-linecap="round">${outline(domain, view)}${drawn.map((layer) => paths(layer, view))}</g>
<path d="M0,${foot}h${bar}" stroke="#1c2430" stroke-width="3"/><text x="${bar + 6}" y="${foot + 4}" font-size="11">${formatNumber(length)} ${domain.lengthUnit}</text>
${bars.map(({ title, bar: picture }, at) => markup`<g transform="translate(${SIDE + 34 + BAR_ROOM * at},20)">${picture}<text transform="translate(-6,100) rotate(-90)" text-anchor="middle" font-size="11">${title}</text></g>`)}
</svg>${drawn.filter(({ range }) => !range).map(keyOf)}
${all.filter((layer) => !drawn.includes(layer)).map(({ layer }) => markup`<p class="quiet">${layer.output.label}: too many to draw here. See the app, or fields-${layer.output.name}.pvd.</p>`)}</figure>`;
}
