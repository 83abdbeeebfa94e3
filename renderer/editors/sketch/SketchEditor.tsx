import DeleteOutlined from '@mui/icons-material/DeleteOutlined';
import { Box, ToggleButton, ToggleButtonGroup, Typography, useTheme } from '@mui/material';
import {
  useRef,
  useState,
  type KeyboardEvent,
  type MouseEvent,
  type PointerEvent,
  type ReactElement,
  type ReactNode,
  type WheelEvent,
} from 'react';
import type { Json } from '../../../engine/declaration/solver';
import { Action } from '../../components/Action';
import { useSize } from '../../components/hooks';
import { Panel } from '../../components/Panel';
import { sentence, useForm } from '../../forms/context';
import { asArray, startsWith, withValue, type Path } from '../../forms/schema';
import { outlineOf, placed, polygonOf, type Handle, type Outline } from './handles';
import { ShapeMark } from './ShapeMark';
import { valueAt, type Box as Bounds, type Drawing, type Point, type Shape } from './shapes';
import { Axes, boundsOf, MARGIN, viewportOf } from './viewport';

/** Pixels. */
const [SLOP, CLOSE, REACH] = [3, 9, 26];

/** A gesture changes the set-up once, when it ends, so that one undo takes it back. */
interface Drag {
  /** As it is drawn meanwhile. */
  shape: Shape;
  from: Point;
  moved: boolean;
  valueAt(point: Point): Json;
  finish(value: Json, moved: boolean): void;
}

interface Props {
  drawing: Drawing;
  parameters: Json;
  /** Goes before the tools. */
  lead?: ReactNode;
}

/** The shapes of a wizard step, to be placed, dragged and deleted beside their form. */
export function SketchEditor({ drawing, parameters, lead }: Props): ReactElement {
  const { shapes, tools, box } = drawing;
  const { set, issues } = useForm();
  const { palette } = useTheme();
  const frame = useRef<HTMLDivElement>(null);
  const [toolIndex, setToolIndex] = useState(-1);
  const [selection, select] = useState<{ key: string; corner?: number }>();
  const [drag, setDrag] = useState<Drag>();
  const [corners, setCorners] = useState<Point[]>([]);
  const [pointer, setPointer] = useState<Point>();
  const [zoomed, setZoomed] = useState<Bounds>();
  const whole = boundsOf(drawing);
  const view = viewportOf(zoomed ?? whole, useSize(frame));
  const tool = tools[toolIndex]?.full ? undefined : tools[toolIndex];
  const outline = (shape: Shape): Outline | undefined => outlineOf(shape, view.snap, REACH / view.scale);
  const near = (a: Point, b: Point, pixels: number): boolean =>
    Math.hypot(a[0] - b[0], a[1] - b[1]) * view.scale < pixels;

  const under = ({ clientX, clientY }: MouseEvent): Point => {
    const { left = 0, top = 0 } = frame.current?.getBoundingClientRect() ?? {};
    return view.toPlane([clientX - left, clientY - top]);
  };
  const inBox = (point: Point): Point =>
    point.map((part, axis) =>
      Math.max(box?.low[axis] ?? -Infinity, Math.min(box?.high[axis] ?? Infinity, view.snap(part))),
    ) as Point;
  const chooseTool = (index: number): void => {
    setToolIndex(index);
    setCorners([]);
  };
  const make = (value: Json): void => {
    if (!tool) return;
    set(tool.path, withValue(tool.entry, tool.shape.path, value));
    select({ key: [...tool.path, ...tool.shape.path].join() });
    if (tool.shape.sketch.shape === 'polygon') chooseTool(-1);
  };
  const closePolygon = (): void => {
    if (tool && corners.length >= Math.max(tool.shape.schema.minItems ?? 0, 3))
      make(polygonOf(tool.shape, corners));
  };

  const grab = (event: PointerEvent, shape: Shape, own: Outline, handle?: Handle): void => {
    if (event.button !== 0 || (tool && (!handle || tool.shape.sketch.shape === 'polygon'))) return;
    event.stopPropagation();
    frame.current?.setPointerCapture(event.pointerId);
    const from = under(event);
    const free = handle?.kind === 'size' || handle?.kind === 'angle';
    const adds = handle?.kind === 'edge';
    const moveTo = (point: Point): Json =>
      handle
        ? handle.moveTo(free ? point : inBox(point))
        : own.shift([point[0] - from[0], point[1] - from[1]]);
    select({ key: shape.path.join(), corner: handle?.index });
    setDrag({
      shape: adds ? { ...shape, value: moveTo(handle.at) } : shape,
      from,
      moved: false,
      valueAt: moveTo,
      finish: (value, moved) => (moved || adds) && set(shape.path, value),
    });
  };
  const press = (event: PointerEvent): void => {
    if (event.button !== 0) return;
    const from = under(event);
    const point = inBox(from);
    if (!tool) return select(undefined);
    if (tool.shape.sketch.shape === 'polygon') {
      // On the first corner or, as in a double click, on the last.
      const closes = [corners.at(0), corners.at(-1)].some((corner) => corner && near(corner, point, CLOSE));
      return closes ? closePolygon() : setCorners([...corners, point]);
    }
    frame.current?.setPointerCapture(event.pointerId);
    const shape = {
      ...tool.shape,
      path: [...tool.path, ...tool.shape.path],
      value: placed(tool.shape.sketch, tool.shape.value, point),
    };
    const [centre, second = centre] = outline(shape)?.handles ?? [];
    setDrag({
      shape,
      from,
      moved: false,
      valueAt: (to) => second?.moveTo(second === centre ? inBox(to) : to) ?? shape.value,
      finish: make,
    });
  };
  const move = (event: PointerEvent): void => {
    const point = under(event);
    setPointer(inBox(point));
    if (drag && (drag.moved || !near(point, drag.from, SLOP)))
      setDrag({ ...drag, moved: true, shape: { ...drag.shape, value: drag.valueAt(point) } });
  };
  const release = (): void => {
    drag?.finish(drag.shape.value, drag.moved);
    setDrag(undefined);
  };
  const zoom = (event: WheelEvent): void => {
    const { low, high } = zoomed ?? whole;
    const share = (high[0] - low[0]) / (whole.high[0] - whole.low[0]);
    const factor = Math.max(1e-3, Math.min(share * 1.0015 ** event.deltaY, 10)) / share;
    const fixed = under(event);
    const scaled = (point: Point): Point =>
      point.map((part, axis) => fixed[axis] + factor * (part - fixed[axis])) as Point;
    setZoomed(box && share * factor >= 1 ? undefined : { low: scaled(low), high: scaled(high) });
  };

  const selected = shapes.find(({ path }) => path.join() === selection?.key);
  const doomed = ((): Path | undefined => {
    if (!selected || selection?.corner === undefined) return selected?.entry;
    const spare = asArray(selected.value).length > Math.max(selected.schema.minItems ?? 0, 3);
    return spare ? [...selected.path, selection.corner] : undefined;
  })();
  const remove = (): void => {
    if (!doomed) return;
    const list = doomed.slice(0, -1);
    set(
      list,
      asArray(valueAt(parameters, list)).filter((_, index) => index !== doomed.at(-1)),
    );
    select(undefined);
  };
  const key = ({ key: name }: KeyboardEvent): void => {
    if (name === 'Enter') closePolygon();
    else if (name === 'Escape') {
      setDrag(undefined);
      chooseTool(-1);
    } else if (name === 'Delete' || name === 'Backspace') {
      if (corners.length > 0) setCorners(corners.slice(0, -1));
      else remove();
    }
  };

  const drawn = [
    ...shapes.filter(({ path }) => path.join() !== drag?.shape.path.join()),
    ...(drag ? [drag.shape] : []),
  ];
  const marks = (handles: boolean): ReactNode =>
    drawn.map((shape) => {
      const own = outline(shape);
      const faulty = issues.some(({ path }) => startsWith(path, shape.path));
      const id = shape.path.join();
      return (
        own && (
          <ShapeMark
            key={id}
            {...{ view, handles }}
            label={shape.label}
            outline={own}
            colour={faulty ? palette.error.main : palette.primary.main}
            selected={id === selection?.key}
            corner={selection?.corner}
            onPress={(event, handle) => grab(event, shape, own, handle)}
          />
        )
      );
    });
  const hint = !tool
    ? 'Drag a shape or its handles. Delete removes it. Scroll to zoom.'
    : tool.shape.sketch.shape === 'polygon'
      ? 'Click each corner, then the first again. Esc cancels.'
      : `Click to place it${tool.shape.sketch.shape === 'point' ? '' : ', or drag out its size'}. Esc ends.`;
  // Its place in the form may be far down a long list.
  const fault = issues.find(({ path }) => drawing.shapes.some((shape) => startsWith(path, shape.path)));
  const header = (
    <>
      {lead}
      <ToggleButtonGroup
        exclusive
        color="primary"
        aria-label="Tool"
        value={tool ? toolIndex : -1}
        onChange={(_, index: number | null) => chooseTool(index ?? -1)}
        sx={{ flexWrap: 'wrap' }}
      >
        {[{ label: 'Select', full: false }, ...tools].map(({ label, full }, index) => (
          <ToggleButton key={index} value={index - 1} disabled={full}>
            {label}
          </ToggleButton>
        ))}
      </ToggleButtonGroup>
    </>
  );
  const actions = (
    <Action label="Delete the selection" disabled={!doomed} onClick={remove}>
      <DeleteOutlined />
    </Action>
  );
  const [[left, bottom], [right, top]] = [box?.low ?? [0, 0], box?.high ?? [0, 0]].map((corner) =>
    view.toScreen(corner as Point),
  );
  const area = {
    x: MARGIN.left,
    y: MARGIN.top,
    width: Math.max(view.width - MARGIN.left - MARGIN.right, 0),
    height: Math.max(view.height - MARGIN.top - MARGIN.bottom, 0),
  };
  return (
    <Panel label="Sketch" {...{ header, actions }} sx={{ flex: 1, position: 'relative' }}>
      <Box
        ref={frame}
        role="figure"
        aria-label="Sketch"
        tabIndex={0}
        onPointerDown={press}
        onPointerMove={move}
        onPointerUp={release}
        onPointerCancel={() => setDrag(undefined)}
        onPointerLeave={() => setPointer(undefined)}
        onWheel={zoom}
        onKeyDown={key}
        sx={{
          flex: 1,
          minHeight: 0,
          position: 'relative',
          outlineOffset: -2,
          userSelect: 'none',
          touchAction: 'none',
          cursor: tool ? 'crosshair' : undefined,
        }}
      >
        <svg width={view.width} height={view.height} fontSize={11.5} style={{ position: 'absolute' }}>
          <Axes view={view} box={box} />
          <svg {...area} viewBox={Object.values(area).join(' ')}>
            {box && (
              <rect
                data-testid="box"
                x={left}
                y={top}
                width={right - left}
                height={bottom - top}
                fill="currentColor"
                fillOpacity={0.04}
                stroke="currentColor"
              />
            )}
            {marks(false)}
            {marks(true)}
            {corners.length > 0 && (
              <g stroke={palette.primary.main} strokeWidth={1.5} fill="none" pointerEvents="none">
                <polyline points={[...corners, ...(pointer ? [pointer] : [])].map(view.toScreen).join(' ')} />
                <circle cx={view.toScreen(corners[0])[0]} cy={view.toScreen(corners[0])[1]} r={6} />
              </g>
            )}
          </svg>
        </svg>
      </Box>
      {fault && (
        <Typography
          variant="caption"
          color="error"
          sx={{
            position: 'absolute',
            inset: 'auto 0 0',
            px: 1.5,
            py: 0.5,
            bgcolor: 'background.paper',
            pointerEvents: 'none',
          }}
        >
          {sentence(fault.message)}
        </Typography>
      )}
      <Box sx={{ display: 'flex', gap: 1, px: 1.5, py: 0.5, flexShrink: 0 }}>
        <Typography variant="caption" color="textSecondary" noWrap sx={{ flex: 1 }}>
          {selected && !tool && <b>{selected.label}. </b>}
          {hint}
        </Typography>
        <Typography variant="caption" noWrap>
          {pointer?.join(', ')}
        </Typography>
      </Box>
    </Panel>
  );
}
