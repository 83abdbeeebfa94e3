/** A field as an embedded picture, with its scale bar and its colour bar or key. */
import { encode } from 'fast-png';
import { TENSOR_COMPONENTS, type Dataset, type GridDomain } from '../../declaration/outputs';
import { colourTable } from '../../display/colour-maps';
import { colourField } from '../../display/field-colours';
import { ipfKey, type Picture } from '../../display/inverse-pole-figure';
import { measureField, measuresOf, type Measure } from '../../display/measures';
import { decimate, slice, SLICE_AXES, widestNormal } from '../../display/slices';
import { niceTicks, roundLength, type Range } from '../../display/ticks';
import { formatNumber } from '../../format';
import { legend } from './curves';
import { markup, withUnit, type Markup } from './html';

const SIDE = 240;
const WIDTH = 330;
const MAX_PIXELS = 400_000;

function pngAddress({ width, height, pixels }: Picture): string {
  const png = encode({ width, height, data: pixels, channels: 4 }, { zlib: { level: 3 } });
  return `data:image/png;base64,${Buffer.from(png).toString('base64')}`;
}

function colourBar([low, high]: Range, height: number): Markup {
  const colours = colourTable('viridis').reverse();
  const bar = {
    width: 1,
    height: 256,
    pixels: Uint8ClampedArray.from(colours.flatMap((colour) => [...colour, 255])),
  };
  const ticks = niceTicks([low, high]).map((tick) => {
    const y = high > low ? (height * (high - tick)) / (high - low) : height;
    return markup`<path d="M12,${y}h4" stroke="#566273"/><text x="19" y="${y + 4}" font-size="11">${formatNumber(tick, 7)}</text>`;
  });
  return markup`<image width="12" height="${height}" preserveAspectRatio="none" href="${pngAddress(bar)}"/>${ticks}`;
}

function orientationKeys({ phases = [] }: GridDomain): Markup {
  const keys = [...new Set(phases.map(({ symmetry }) => symmetry))].flatMap(
    (symmetry) => ipfKey(symmetry, 128) ?? [],
  );
  const drawn = keys.map((key, index) => {
    const labels = key.corners.map(
      ({ label, x, y }) =>
        markup`<text x="${x ? 70 : 0}" y="${y ? y / 2 + 11 : -4}" font-size="9" text-anchor="${x ? 'end' : 'start'}">${label}</text>`,
    );
    return markup`<g transform="translate(0,${14 + 100 * index})"><image width="64" style="image-rendering:auto" href="${pngAddress(key)}"/>${labels}</g>`;
  });
  return markup`${drawn}`;
}

/** A tensor is drawn by its largest component, which is the one that the load drives. */
function chooseMeasure({ output, values }: Dataset['fields'][number]): Measure | undefined {
  if (output.kind !== 'tensor') return output.kind === 'vector' ? measuresOf(output)[0] : undefined;
  const sizes = TENSOR_COMPONENTS.map((name) =>
    Float64Array.from(measureField(output, values, name)).reduce(
      (sum, value) => sum + (Math.abs(value) || 0),
      0,
    ),
  );
  return measuresOf(output).find(({ name }) => name === TENSOR_COMPONENTS[sizes.indexOf(Math.max(...sizes))]);
}

/** Which cells the maps show. */
export function describeSlice(domain: GridDomain): string {
  const normal = widestNormal(domain);
  const layers = domain.size[normal];
  const grid = `the undeformed ${domain.size.join(' × ')} grid`;
  return layers === 1
    ? `on ${grid}`
    : `in layer ${Math.floor(layers / 2) + 1} along ${'xyz'[normal]} of ${grid}`;
}

/** Draws the dataset's first field in the middle layer of its grid. Colours span that layer's values. */
export function mapFigure(whole: Dataset): Markup {
  const normal = widestNormal(whole.domain);
  const { dataset } = decimate(slice(whole, normal, Math.floor(whole.domain.size[normal] / 2)), MAX_PIXELS);
  const { domain } = dataset;
  const { output } = dataset.fields[0];
  const measure = chooseMeasure(dataset.fields[0]);
  const { pixels, range } = colourField(dataset, output.name, { measure: measure?.name });

  const [across, along] = SLICE_AXES[normal];
  const [extentX, extentY] = [across, along].map((axis) => domain.size[axis] * domain.spacing[axis]);
  const scale = SIDE / Math.max(extentX, extentY);
  const [width, height] = [extentX * scale, extentY * scale];
  const picture = pngAddress({ width: domain.size[across], height: domain.size[along], pixels });
  const down = domain.yDown && along === 1;
  const bar = roundLength((0.3 * SIDE) / scale);
  const foot = Math.max(height, output.kind === 'orientation' ? 170 : 100) + 18;

  const detail = output.kind === 'orientation' ? 'inverse pole figure, z' : measure?.label;
  const key = range ? colourBar(range, foot - 18) : output.kind === 'orientation' && orientationKeys(domain);
  const extremes =
    range &&
    markup`<p class="quiet">From ${formatNumber(range[0], 4)} to ${formatNumber(range[1], 4)} ${output.unit}</p>`;
  return markup`<figure><figcaption>${withUnit(output)}${detail && markup`<span class="quiet"> · ${detail}</span>`}</figcaption>
<svg viewBox="-1 -8 ${WIDTH} ${foot + 14}" role="img" aria-label="${output.label}">
<image width="${width}" height="${height}" preserveAspectRatio="none" transform="${down ? 'scale(1)' : `matrix(1 0 0 -1 0 ${height})`}" href="${picture}"/>
<rect width="${width}" height="${height}" fill="none" stroke="#8893a2"/>
<path d="M0,${height + 13}h${bar * scale}" stroke="#1c2430" stroke-width="3"/>
<text x="${bar * scale + 6}" y="${height + 17}" font-size="11">${formatNumber(bar)} ${domain.lengthUnit}</text>
<text x="${SIDE}" y="${height + 17}" font-size="11" text-anchor="end">${'xyz'[across]} → ${'xyz'[along]} ${down ? '↓' : '↑'}</text>
<g transform="translate(${SIDE + 12},0)">${key}</g>
</svg>${extremes}${output.name === 'phase' && legend(domain.phases?.map(({ name }) => name) ?? [])}</figure>`;
}
