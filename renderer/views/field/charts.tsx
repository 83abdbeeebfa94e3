/** A field as Plotly charts: its distribution and its pole figures. */
import { useTheme } from '@mui/material';
import type { Data, Layout } from 'plotly.js';
import { useMemo, type ReactElement, type Ref } from 'react';
import type { Dataset } from '../../../engine/declaration/outputs';
import { colourStops } from '../../../engine/display/colour-maps';
import { poleDensity, poleFamilies, samplePoles } from '../../../engine/display/pole-figure';
import { finiteRange } from '../../../engine/display/ticks';
import { formatNumber } from '../../../engine/format';
import { Placeholder } from '../../components/Panel';
import type { Figure } from '../figure';
import { Plot, titled, type Chart } from '../plot/Plot';
import type { Painter } from './painter';

const BINS = 60;
const POLE_CELLS = 72;

export function Histogram({ painter, ref }: { painter: Painter; ref?: Ref<Figure> }): ReactElement {
  const chart = useMemo((): Chart => {
    const values = painter.numbers ?? [];
    const [low, high] = finiteRange(values);
    const width = (high - low) / BINS || 1;
    const counts = new Array<number>(BINS).fill(0);
    let [count, sum, squares] = [0, 0, 0];
    for (let cell = 0; cell < values.length; cell++) {
      const above = values[cell] - low;
      if (!Number.isFinite(above)) continue;
      counts[Math.min(Math.floor(above / width), BINS - 1)]++;
      count++;
      sum += above;
      squares += above * above;
    }
    const deviation = Math.sqrt(Math.max(squares / count - (sum / count) ** 2, 0));
    const statistics = { mean: low + sum / count, 'std. dev.': deviation, min: low, max: high };
    const text = Object.entries(statistics).map(([name, value]) => `${name} ${formatNumber(value, 4)}`);
    const x = counts.map((_, bin) => low + (high > low ? bin + 0.5 : bin) * width);
    return {
      data: [{ type: 'bar', x, y: counts.map((inBin) => (100 * inBin) / count) }],
      layout: {
        title: { text: text.join('  ·  '), font: { size: 12 } },
        margin: { l: 62, r: 18, t: 40, b: 46 },
        bargap: 0.06,
        xaxis: titled(painter.title),
        yaxis: titled('Share of cells (%)'),
      },
    };
  }, [painter]);
  return <Plot label={`Histogram of ${painter.title}`} chart={chart} ref={ref} />;
}

function poleChart({ domain, fields }: Dataset, phase: number, ink: string): Chart | undefined {
  const phaseOf = fields.find(({ output }) => output.name === 'phase')?.values;
  const families = poleFamilies(domain.phases?.[phase]?.symmetry ?? 'unknown');
  const ticks = Array.from({ length: POLE_CELLS }, (_, cell) => (2 * cell + 1) / POLE_CELLS - 1);
  const stops = colourStops('viridis');
  const layout: Partial<Layout> & Record<string, unknown> = {
    margin: { l: 8, r: 8, t: 8, b: 8 },
    dragmode: false,
    coloraxis: {
      cmin: 0,
      colorscale: stops.map((colour, index) => [index / (stops.length - 1), colour]),
      colorbar: {
        orientation: 'h',
        y: 0.02,
        len: 0.6,
        thickness: 12,
        outlinewidth: 0,
        title: { text: 'Multiples of random (equal area)', side: 'bottom', font: { size: 12 } },
      },
    },
  };
  const data: Data[] = [];
  const [shapes, annotations]: [Layout['shapes'], Layout['annotations']] = [[], []];
  for (const [index, family] of families.entries()) {
    const poles = samplePoles(fields[0].values, family, (cell) => (phaseOf?.[cell] ?? 0) === phase, 1500);
    if (poles.length === 0) return undefined;
    // A microscope's map is seen from −z with y down, and its pole figure is turned the same way.
    const seen = domain.yDown ? poles.map(([x, y, z]): (typeof poles)[0] => [x, -y, -z]) : poles;
    const density = poleDensity(seen, POLE_CELLS);
    const z = ticks.map((_, row) => Array.from(density.subarray(row * POLE_CELLS, (row + 1) * POLE_CELLS)));
    const suffix = index === 0 ? '' : String(index + 1);
    const [xref, yref] = [`x${suffix}` as 'x', `y${suffix}` as 'y'];
    const hidden = { visible: false, constrain: 'domain' };
    layout[`xaxis${suffix}`] = {
      ...hidden,
      range: [-1.1, 1.25],
      domain: [index / 3, (index + 1) / 3],
      anchor: yref,
    };
    layout[`yaxis${suffix}`] = {
      ...hidden,
      range: [-1.3, 1.55],
      domain: [0.18, 1],
      scaleanchor: xref,
      anchor: xref,
    };
    data.push({
      type: 'heatmap',
      x: ticks,
      y: ticks,
      z,
      xaxis: xref,
      yaxis: yref,
      coloraxis: 'coloraxis',
      hoverongaps: false,
      hovertemplate: '%{z:.2f}<extra></extra>',
    } as Data);
    shapes.push({
      type: 'circle',
      xref,
      yref,
      x0: -1,
      y0: -1,
      x1: 1,
      y1: 1,
      line: { color: ink, width: 2.5 },
    });
    const note = (text: string, x: number, y: number): number =>
      annotations.push({ text, x, y, xref, yref, showarrow: false });
    note(`<b>${family.label}</b>`, 0, 1.42);
    note('<i>x</i>', 1.13, 0);
    note('<i>y</i>', 0, domain.yDown ? -1.15 : 1.15);
  }
  return data.length > 0 ? { data, layout: { ...layout, shapes, annotations } } : undefined;
}

export function PoleFigures(props: { dataset: Dataset; phase: number; ref?: Ref<Figure> }): ReactElement {
  const { dataset, phase, ref } = props;
  const ink = useTheme().palette.text.secondary;
  const chart = useMemo(() => poleChart(dataset, phase, ink), [dataset, phase, ink]);
  if (!chart)
    return <Placeholder>Pole figures need a cubic or hexagonal phase that fills some cells.</Placeholder>;
  return <Plot label="Pole figures" chart={chart} ref={ref} />;
}
