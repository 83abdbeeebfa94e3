/** A field as an embedded picture, with its scale bar and its colour bar or key. */
import { encode } from 'fast-png';
import { TENSOR_COMPONENTS, type Dataset, type GridDomain } from '../../declaration/outputs';
import { colourTable, type ColourMapName } from '../../display/colour-maps';
import { colourField } from '../../display/field-colours';
import { ipfKey, type Picture } from '../../display/inverse-pole-figure';
import { measureField, measuresOf, type Measure } from '../../display/measures';
import { decimate, slice, SLICE_AXES, widestNormal } from '../../display/slices';
import { niceTicks, roundLength, type Range } from '../../display/ticks';
import { withUnit } from '../../display/titles';
import { formatNumber } from '../../format';
import { curveFigure, legend } from './curves';
import { markup, type Markup } from './html';

const SIDE = 240;
const WIDTH = 330;
const MAX_PIXELS = 400_000;

function pngAddress({ width, height, pixels }: Picture): string {
  const png = encode({ width, height, data: pixels, channels: 4 }, { zlib: { level: 3 } });
  return `data:image/png;base64,${Buffer.from(png).toString('base64')}`;
}

export function colourBar([low, high]: Range, height: number, map: ColourMapName = 'viridis'): Markup {
  const colours = colourTable(map).reverse();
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

/** The dataset's first field in the middle layer of its grid. Colours span that layer's values. */
export function mapPicture(
  whole: Dataset,
  width: number,
  height: number,
): { image: Markup; title: string; detail?: string; range?: Range } {
  const normal = widestNormal(whole.domain);
  const { dataset } = decimate(slice(whole, normal, Math.floor(whole.domain.size[normal] / 2)), MAX_PIXELS);
  const { size, yDown } = dataset.domain;
  const { output } = dataset.fields[0];
  const measure = chooseMeasure(dataset.fields[0]);
  const { pixels, range } = colourField(dataset, output.name, { measure: measure?.name });
  const [across, along] = SLICE_AXES[normal];
  const picture = pngAddress({ width: size[across], height: size[along], pixels });
  const flip = yDown && along === 1 ? 'scale(1)' : `matrix(1 0 0 -1 0 ${height})`;
  const detail = output.kind === 'orientation' ? 'inverse pole figure, z' : measure?.label;
  return {
    image: markup`<image width="${width}" height="${height}" preserveAspectRatio="none" transform="${flip}" href="${picture}"/>`,
    title: withUnit(output) + (detail ? ` · ${detail}` : ''),
    detail,
    range,
  };
}

/** The field of a 1D grid is a curve. */
function profileFigure({ domain, fields: [field] }: Dataset): Markup {
  const { size, spacing, origin, lengthUnit } = domain;
  const axis = size.indexOf(Math.max(...size));
  const measure = chooseMeasure(field);
  const { name, label } = field.output;
  const rows = Array.from(measureField(field.output, field.values, measure?.name), (value, cell) => [
    (origin?.[axis] ?? 0) + (cell + 0.5) * spacing[axis],
    value,
  ]);
  const columns = [{ name: '', label: 'xyz'[axis], unit: lengthUnit }, field.output];
  const plot = { title: measure ? `${label} · ${measure.label}` : label, x: '', y: [name] };
  return markup`${curveFigure({ name, label, columns, plots: [] }, plot, rows, 'line')}`;
}

/** What the axes of a map over parameters span. */
function parameterRanges({ axes = ['', ''], origin = [0, 0, 0], size, spacing }: GridDomain): Markup {
  const [x, y] = axes.map((name, axis) => {
    const ends = [0.5, size[axis] - 0.5].map((cell) =>
      formatNumber(Number((origin[axis] + cell * spacing[axis]).toFixed(10))),
    );
    return `${name} from ${ends.join(' to ')}`;
  });
  return markup`<p class="quiet">x: ${x}. y: ${y}.</p>`;
}

export function isLine({ size }: GridDomain): boolean {
  return size.filter((count) => count > 1).length === 1;
}

export function mapFigure(dataset: Dataset): Markup {
  const { domain } = dataset;
  const { output } = dataset.fields[0];
  if (isLine(domain) && measuresOf(output).length > 0) return profileFigure(dataset);
  const [across, along] = SLICE_AXES[widestNormal(domain)];
  const [extentX, extentY] = [across, along].map((axis) => domain.size[axis] * domain.spacing[axis]);
  const scale = SIDE / Math.max(extentX, extentY);
  const [width, height] = [extentX * scale, extentY * scale];
  const { image, detail, range } = mapPicture(dataset, width, height);
  const down = domain.yDown && along === 1;
  const bar = roundLength((0.3 * SIDE) / scale);
  const foot = Math.max(height, output.kind === 'orientation' ? 170 : 100) + 18;

  const key = range ? colourBar(range, foot - 18) : output.kind === 'orientation' && orientationKeys(domain);
  const extremes =
    range &&
    markup`<p class="quiet">From ${formatNumber(range[0], 4)} to ${formatNumber(range[1], 4)} ${output.unit}</p>`;
  return markup`<figure><figcaption>${withUnit(output)}${detail && markup`<span class="quiet"> · ${detail}</span>`}</figcaption>
<svg viewBox="-1 -8 ${WIDTH} ${foot + 14}" role="img" aria-label="${output.label}">
${image}
<rect width="${width}" height="${height}" fill="none" stroke="#8893a2"/>
<path d="M0,${height + 13}h${bar * scale}" stroke="#1c2430" stroke-width="3"/>
<text x="${bar * scale + 6}" y="${height + 17}" font-size="11">${formatNumber(bar)} ${domain.lengthUnit}</text>
<text x="${SIDE}" y="${height + 17}" font-size="11" text-anchor="end">${'xyz'[across]} → ${'xyz'[along]} ${down ? '↓' : '↑'}</text>
<g transform="translate(${SIDE + 12},0)">${key}</g>
</svg>${extremes}${domain.axes && parameterRanges(domain)}${output.name === 'phase' && legend(domain.phases?.map(({ name }) => name) ?? [])}</figure>`;
}
