import {
  useEffect,
  useEffectEvent,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
  type ReactElement,
} from 'react';
import type { GridDomain, Vector3 } from '../../../engine/declaration/outputs';
import { traceLayer, type Projection } from '../../../engine/display/layer-paths';
import { SLICE_AXES, type Axis } from '../../../engine/display/slices';
import { roundLength } from '../../../engine/display/ticks';
import { formatNumber } from '../../../engine/format';
import { useSize, type Size } from '../../components/hooks';
import { AXIS_NAMES, canvasOf, cellMatrix, contains } from './grid';
import { probeLayers } from './layers';
import { AXIS_GUTTER, MapAxes } from './MapAxes';
import { Marker, pictureSize, Stage, titleOf, Triad, type GridViewProps } from './Stage';

const MARGIN = 14;
/** Under the map, for the axes and the scale bar. */
const FOOTER = 48;
const MAX_ZOOM = 2000;
const WHOLE = { zoom: 1, x: 0, y: 0 };
const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** From a section's voxel coordinates to the screen, at one scale for both axes. */
function fit(
  domain: GridDomain,
  normal: Axis,
  magnification: number,
  down: number,
  area: Size,
): [DOMMatrix, number] {
  const [u, v] = SLICE_AXES[normal];
  const cell = cellMatrix(domain, magnification);
  const shape = new DOMMatrix([cell[u][u], down * cell[v][u], cell[u][v], down * cell[v][v], 0, 0]);
  const [nu, nv] = [domain.size[u], domain.size[v]];
  if (domain.axes) {
    const side = Math.max(Math.min(area.width - MARGIN - AXIS_GUTTER, area.height - MARGIN - FOOTER), 1);
    const corner = [
      (area.width + AXIS_GUTTER - MARGIN - side) / 2,
      (area.height + MARGIN - FOOTER + side) / 2,
    ];
    return [new DOMMatrix([side / nu, 0, 0, -side / nv, ...corner]), side / (nu * domain.spacing[u])];
  }
  const scale = Math.min(
    Math.max(area.width - 2 * MARGIN, 1) / (Math.abs(shape.a) * nu + Math.abs(shape.c) * nv),
    Math.max(area.height - MARGIN - FOOTER, 1) / (Math.abs(shape.b) * nu + Math.abs(shape.d) * nv),
  );
  const centre = new DOMMatrix().translate(area.width / 2, (area.height + MARGIN - FOOTER) / 2);
  return [
    centre
      .scale(scale)
      .multiply(shape)
      .translate(-nu / 2, -nv / 2),
    scale,
  ];
}

/** A section of the grid. The wheel zooms, a drag pans, a double click resets, and arrow keys move the probe. */
export function MapView(props: GridViewProps & { normal: Axis }): ReactElement {
  const { domain, painter, overlays, smooth, magnification, layers, normal, marked, onHover, onPick } = props;
  const frame = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const dragged = useRef(0);
  const [view, setView] = useState(WHOLE);
  const size = useSize(frame);
  const { width, height } = pictureSize(size, props);
  const [u, v] = SLICE_AXES[normal];
  const [columns, rows] = [domain.size[u], domain.size[v]];
  const layer = layers[normal];
  const down = domain.yDown ? 1 : -1;

  const section = useMemo(
    () => painter && canvasOf(painter.section(normal, layer)),
    [painter, normal, layer],
  );
  const [toScreen, pixelsPerLength] = useMemo(() => {
    const [whole, scale] = fit(domain, normal, magnification, down, { width, height });
    return [new DOMMatrix().translate(view.x, view.y).scale(view.zoom).multiply(whole), scale * view.zoom];
  }, [domain, normal, magnification, down, width, height, view]);
  const projection = useMemo((): Projection => {
    const { origin = [0, 0, 0], spacing } = domain;
    const { a, b, c, d, e, f } = toScreen;
    // The viewer of a section normal to y stands at −y, and that of a microscope's map at −z.
    const towards = normal === 1 ? down : -down;
    const project: Projection['project'] = (...point) => {
      const [across, up] = [(point[u] - origin[u]) / spacing[u], (point[v] - origin[v]) / spacing[v]];
      return [a * across + c * up + e, b * across + d * up + f, towards * point[normal]];
    };
    return { project, pixelsPerLength, width, height };
  }, [domain, normal, u, v, down, toScreen, pixelsPerLength, width, height]);

  // Before the browser paints, or a new legend would stand beside the last frame's picture.
  useLayoutEffect(() => {
    const context = canvas.current?.getContext('2d');
    if (!context) return;
    const density = Math.max(devicePixelRatio, 2);
    Object.assign(context.canvas, { width: width * density, height: height * density });
    context.scale(density, density);
    context.rect(0, 0, width, height - FOOTER + 2);
    context.clip();
    context.save();
    context.setTransform(new DOMMatrix().scale(density).multiply(toScreen));
    context.imageSmoothingEnabled = smooth;
    context.fillStyle = 'rgba(128,136,150,0.1)';
    context.fillRect(0, 0, columns, rows);
    if (section) context.drawImage(section, 0, 0);
    context.restore();
    Object.assign(context, { lineCap: 'round', lineJoin: 'round' });
    for (const overlay of overlays)
      traceLayer(overlay, projection, {
        begin: () => new Path2D(),
        fill: (path, fillStyle) => Object.assign(context, { fillStyle }).fill(path),
        stroke: (path, strokeStyle, lineWidth) =>
          Object.assign(context, { strokeStyle, lineWidth }).stroke(path),
      });
  }, [section, overlays, projection, toScreen, smooth, columns, rows, width, height]);

  const voxelOf = (across: number, up: number): Vector3 | undefined => {
    const voxel = Object.assign([0, 0, 0], { [normal]: layer, [u]: across, [v]: up }) as Vector3;
    return painter && contains(domain.size, voxel) ? voxel : undefined;
  };
  const under = ({ offsetX, offsetY }: MouseEvent): Vector3 | undefined => {
    const { x, y } = toScreen.inverse().transformPoint({ x: offsetX, y: offsetY });
    return voxelOf(Math.floor(x), Math.floor(y));
  };
  const handle = useEffectEvent((event: Event) => {
    if (event instanceof KeyboardEvent) {
      if (event.key === 'Escape') onPick(undefined);
      const arrow = ARROWS[event.key];
      const from = marked ?? domain.size.map((count) => count >> 1);
      if (arrow) onPick(voxelOf(from[u] + arrow[0], from[v] + down * arrow[1]) ?? marked);
    } else if (event instanceof WheelEvent) {
      const zoom = Math.min(Math.max(view.zoom * 1.0015 ** -event.deltaY, 1), MAX_ZOOM);
      const about = (pointer: number, shift: number): number =>
        pointer - ((pointer - shift) * zoom) / view.zoom;
      setView(
        zoom === 1 ? WHOLE : { zoom, x: about(event.offsetX, view.x), y: about(event.offsetY, view.y) },
      );
    } else if (event instanceof MouseEvent) {
      if (event.type === 'dblclick') setView(WHOLE);
      else if (event.type === 'pointerdown') dragged.current = 0;
      else if (event.type === 'pointerleave') onHover(undefined);
      else if (event.type === 'click' && dragged.current < 4) onPick(under(event));
      else if (event.buttons !== 1)
        onHover(under(event), probeLayers(overlays, projection, event.offsetX, event.offsetY));
      else {
        dragged.current += Math.hypot(event.movementX, event.movementY);
        if (view.zoom > 1) setView({ ...view, x: view.x + event.movementX, y: view.y + event.movementY });
      }
    }
  });
  useEffect(() => {
    const listening = new AbortController();
    for (const type of [
      'keydown',
      'wheel',
      'click',
      'dblclick',
      'pointerdown',
      'pointermove',
      'pointerleave',
    ])
      canvas.current?.addEventListener(type, (event) => handle(event), {
        signal: listening.signal,
        passive: true,
      });
    return () => listening.abort();
  }, []);

  const barLength = roundLength(width / 4 / pixelsPerLength);
  const bar = barLength * pixelsPerLength;
  const corners = [0, rows].flatMap((y) => [0, columns].map((x) => toScreen.transformPoint({ x, y })));
  const bottom = Math.min(Math.max(...corners.map(({ y }) => y)), height - FOOTER);
  const left = Math.max(Math.min(...corners.map(({ x }) => x), width / 2 - 110), MARGIN);
  const right = Math.min(Math.max(...corners.map(({ x }) => x), width / 2 + 110), width - MARGIN);
  const mark =
    marked?.[normal] === layer && toScreen.transformPoint({ x: marked[u] + 0.5, y: marked[v] + 0.5 });
  return (
    <Stage
      label={`Map of ${titleOf(props)}`}
      {...{ frame, canvas, size }}
      contents={props}
      figure={props.ref}
    >
      {domain.axes ? (
        <MapAxes {...{ domain, toScreen }} limit={{ x: width, y: height - FOOTER }} />
      ) : (
        <>
          <Triad
            x={left + 4}
            y={bottom + (down > 0 ? 11 : 42)}
            arrows={[
              [AXIS_NAMES[u], 1, 0],
              [AXIS_NAMES[v], 0, down],
            ]}
          />
          <rect x={right - bar} y={bottom + 12} width={bar} height={4} />
          <text x={right - bar / 2} y={bottom + 31} textAnchor="middle">
            {formatNumber(barLength)} {domain.lengthUnit}
          </text>
        </>
      )}
      {mark && <Marker x={mark.x} y={mark.y} />}
    </Stage>
  );
}
