import { Box, useTheme, type Theme } from '@mui/material';
import type { Data, Layout, LayoutAxis } from 'plotly.js';
import { useEffect, useImperativeHandle, useRef, type MouseEvent, type ReactElement, type Ref } from 'react';
import { useLoaded, useSize } from '../../components/hooks';
import { FONT } from '../../shell/theme';
import type { Figure } from '../figure';

export const loadPlotly = async (): Promise<typeof import('plotly.js')> =>
  (await import('plotly.js-strict-dist-min')).default;

/** Told apart with any common colour-vision deficiency, on light and dark backgrounds. */
export const LINE_COLOURS = ['#2f7de1', '#e06c1b', '#14a27b', '#c760a2', '#c9a100', '#4fb5dd', '#8a8f99'];

/** Plotly reads markup and links in its labels; users' names must stay text. */
export const plain = (text: string): string => text.replace(/[&<>%]/g, (mark) => `&#${mark.charCodeAt(0)};`);

export const titled = (text: string): Partial<LayoutAxis> => ({
  title: { text: plain(text), standoff: 8, font: { size: 12.5 } },
});

function themed(layout: Partial<Layout>, { palette }: Theme): Partial<Layout> {
  const axis: Partial<LayoutAxis> = {
    automargin: true,
    gridcolor: palette.action.hover,
    zerolinecolor: palette.divider,
    linecolor: palette.text.disabled,
    showline: true,
    ticks: 'outside',
    tickcolor: palette.text.disabled,
    ticklen: 4,
    exponentformat: 'power',
    minexponent: 4,
  };
  const axes = Object.entries(layout).filter(([key]) => /^[xy]axis\d*$/.test(key));
  return {
    paper_bgcolor: palette.background.paper,
    plot_bgcolor: palette.background.paper,
    font: { family: FONT, size: 11.5, color: palette.text.primary },
    colorway: LINE_COLOURS,
    margin: { l: 62, r: 18, t: 16, b: 46 },
    legend: { orientation: 'h', x: 0, y: 1, yanchor: 'bottom' },
    ...layout,
    ...Object.fromEntries(axes.map(([key, own]) => [key, { ...axis, ...(own as Partial<LayoutAxis>) }])),
  };
}

/** Pixels. Under this height a legend above the plot would leave it too little room. */
const LOW = 230;
const CHARACTER_WIDTH = 6.4;

/** Breaks a title in two at the space nearest to its middle, if it is longer than `room`. */
function wrapped(text: string, room: number): string {
  if (CHARACTER_WIDTH * text.length <= room) return text;
  const offCentre = (at: number): number => Math.abs(at - text.length / 2);
  const [at] = Array.from(text.matchAll(/ /g), ({ index }) => index).sort(
    (a, b) => offCentre(a) - offCentre(b),
  );
  return at ? `${text.slice(0, at)}<br>${text.slice(at + 1)}` : text;
}

/** Keeps the legend and the vertical title of a low plot within its frame. */
function fitted({ data, layout }: Chart, height: number): Partial<Layout> {
  const { yaxis } = layout;
  const text = yaxis?.title?.text;
  return {
    ...layout,
    ...(text && { yaxis: { ...yaxis, title: { ...yaxis.title, text: wrapped(text, height - 40) } } }),
    ...(height < LOW && data.length > 2 && { legend: { font: { size: 11 }, tracegroupgap: 0 } }),
    // Pointing at a line still names it.
    ...(height < 260 && data.length > 6 && { showlegend: false }),
  };
}

export interface Chart {
  data: Data[];
  layout: Partial<Layout>;
}

interface Props {
  label: string;
  /** Memoise it: the plot is redrawn whenever it changes. */
  chart: Chart;
  ref?: Ref<Figure>;
  /** While it is given, a click reports the point under it instead of zooming. */
  onPick?(point: [number, number]): void;
}

/** The data under the pointer, from the drawn axes' ranges; `undefined` outside them. */
function pointAt(surface: HTMLElement, { clientX, clientY }: MouseEvent): [number, number] | undefined {
  const area = surface.querySelector('.nsewdrag')?.getBoundingClientRect();
  const { xaxis, yaxis } = (surface as HTMLElement & { layout: Layout }).layout;
  if (!area) return undefined;
  const shares = [(clientX - area.left) / area.width, (area.bottom - clientY) / area.height];
  if (shares.some((share) => share < 0 || share > 1)) return undefined;
  const [x, y] = [xaxis, yaxis].map(({ range = [], type }, axis) => {
    const value = Number(range[0]) + shares[axis] * (Number(range[1]) - Number(range[0]));
    return type === 'log' ? 10 ** value : value;
  });
  return [x, y];
}

/** A Plotly chart that fills its parent. Drag zooms, and a double click resets. */
export function Plot({ label, chart, ref, onPick }: Props): ReactElement {
  const frame = useRef<HTMLDivElement>(null);
  const surface = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(frame);
  const theme = useTheme();
  const { value: plotly, error } = useLoaded(loadPlotly);

  useEffect(() => {
    if (!plotly || !surface.current || width < 10 || height < 10) return;
    const layout = { ...themed(fitted(chart, height), theme), width, height };
    void plotly.react(surface.current, chart.data, layout, { displayModeBar: false, showTips: false });
  }, [plotly, chart, theme, width, height]);

  useEffect(() => {
    const element = surface.current;
    return () => void (element && plotly?.purge(element));
  }, [plotly]);

  useImperativeHandle(ref, () => ({
    async toSvg() {
      if (!plotly || !surface.current) throw new Error('The plot has not been drawn yet.');
      const url = await plotly.toImage(surface.current, { format: 'svg', width, height });
      return decodeURIComponent(url.slice(url.indexOf(',') + 1));
    },
  }));

  return (
    <Box
      ref={frame}
      role="figure"
      aria-label={label}
      sx={{ flex: 1, minHeight: 0, position: 'relative', overflow: 'hidden' }}
    >
      {error}
      <div ref={surface} style={{ position: 'absolute' }} />
      {onPick && (
        <Box
          data-testid="picker"
          sx={{ position: 'absolute', inset: 0, cursor: 'crosshair' }}
          onClick={(event) => {
            const point = surface.current && pointAt(surface.current, event);
            if (point) onPick(point);
          }}
        />
      )}
    </Box>
  );
}
