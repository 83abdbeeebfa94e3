import type { Data, LayoutAxis } from 'plotly.js';
import { finiteRange, niceTicks } from '../../engine/display/ticks';
import { withUnit } from '../../engine/display/titles';
import { formatNumber } from '../../engine/format';
import type { Cell } from '../../engine/formats/csv-writer';
import type { StudyChart, Trace } from '../../engine/studies/findings';
import { LINE_COLOURS, plain, titled, type Chart } from '../views/plot/Plot';

function dataOf({ name, style, colour, x, y, low, high, shade, names }: Trace, shadeTitle: string): Data[] {
  const color = LINE_COLOURS[colour % LINE_COLOURS.length] ?? LINE_COLOURS[0];
  const common = {
    type: 'scatter',
    name: plain(name),
    legendgroup: String(colour),
    hoverlabel: { namelength: -1 },
  } as const;
  const line = { ...common, x, y, mode: 'lines', line: { color, width: 2 } } as const;
  if (shade) {
    const colorbar = {
      title: { text: plain(shadeTitle), side: 'right', font: { size: 12.5 } },
      thickness: 12,
      outlinewidth: 0,
    } as const;
    return [
      {
        ...line,
        mode: 'markers',
        text: shade.map((value, point) => plain(`${names?.[point] ?? ''} ${formatNumber(value ?? NaN)}`)),
        hoverinfo: 'text',
        marker: { color: shade as number[], colorscale: 'Viridis', colorbar, size: 20 },
      },
    ];
  }
  if (style === 'faint') return [{ ...line, line: { color, width: 1 }, opacity: 0.45, showlegend: false }];
  if (style === 'dashed') return [{ ...line, line: { color, width: 1.5, dash: 'dash' } }];
  if (style === 'line' || !(style === 'dots' || style === 'joined' || (low && high))) return [line];
  if (style === 'band') {
    const outline = { x: [...x, ...x.toReversed()], y: [...(high ?? []), ...(low ?? []).toReversed()] };
    return [
      {
        ...common,
        ...outline,
        mode: 'none',
        fill: 'toself',
        fillcolor: `${color}38`,
        showlegend: false,
        hoverinfo: 'skip',
      },
      line,
    ];
  }
  const from = (edge: Trace['y']): number[] =>
    edge.map((value, point) => Math.abs(Number(value) - Number(y[point])));
  const bars = low &&
    high && {
      error_y: {
        type: 'data',
        symmetric: false,
        array: from(high),
        arrayminus: from(low),
        color,
        thickness: 1.2,
      } as const,
    };
  return [
    {
      ...line,
      mode: style === 'dots' ? 'markers' : 'lines+markers',
      marker: { color, size: x.length > 60 ? 3.5 : 7 },
      ...bars,
    },
  ];
}

/** Plotly crowds a logarithmic axis with minor labels. This one has round values, 1–2–5, or decades, by its span. */
function logarithmic(values: Trace['x']): Partial<LayoutAxis> {
  const [low, high] = finiteRange(values.map((value) => (value && value > 0 ? value : NaN)));
  if (high > 30 * low) return { type: 'log', minorloglabels: 'none' } as Partial<LayoutAxis>;
  const decade = 10 ** Math.floor(Math.log10(low));
  const tickvals =
    high < 5 * low ? niceTicks([low, high], 4) : [1, 2, 5, 10, 20, 50, 100, 200].map((step) => step * decade);
  return { type: 'log', tickvals, ticktext: tickvals.map((value) => formatNumber(value)) };
}

export function studyChart({
  title,
  x,
  y,
  shade,
  logX,
  logY,
  equalAxes,
  corners,
  traces,
}: StudyChart): Chart {
  const named = traces.filter(({ style }) => style !== 'faint').length;
  const axis = (quantity: StudyChart['x'], along: 'x' | 'y', log?: boolean): Partial<LayoutAxis> => ({
    ...titled(withUnit(quantity)),
    ...(log && logarithmic(traces.flatMap((trace) => trace[along]))),
    visible: !corners,
  });
  return {
    data: traces.flatMap((trace) => dataOf(trace, shade ? withUnit(shade) : '')),
    layout: {
      uirevision: title,
      showlegend: !corners && (named > 1 ? named <= 12 : traces.some(({ low }) => low)),
      xaxis: axis(x, 'x', logX),
      yaxis: { ...axis(y, 'y', logY), ...(equalAxes && { scaleanchor: 'x' }) },
      annotations: corners?.map(({ label, ...at }) => ({
        text: plain(label),
        ...at,
        showarrow: false,
        yshift: at.y > 0 ? 21 : -21,
      })),
    },
  };
}

export function rowsOfChart({ x, y, shade, traces }: StudyChart): Cell[][] {
  const rows = traces.flatMap((trace) =>
    trace.x.map((value, point) =>
      [
        trace.name,
        value,
        trace.y[point],
        trace.low?.[point],
        trace.high?.[point],
        ...(shade ? [trace.shade?.[point]] : []),
      ].map((cell) => cell ?? ''),
    ),
  );
  return [['curve', x.name, y.name, 'low', 'high', ...(shade ? [shade.name] : [])], ...rows];
}
