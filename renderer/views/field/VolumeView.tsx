import { useTheme } from '@mui/material';
import { useEffect, useEffectEvent, useReducer, useRef, useState, type ReactElement } from 'react';
import { formatNumber } from '../../../engine/format';
import { useSize } from '../../components/hooks';
import { Placeholder } from '../../components/Panel';
import { AXES, AXIS_NAMES } from './grid';
import { Marker, pictureSize, Stage, Triad, type GridViewProps } from './Stage';
import { VolumeScene } from './volume-scene';

/** Loaded on demand, with three.js. A drag turns the view, the wheel zooms, and a double click resets it. */
export default function VolumeView(props: GridViewProps & { slices: boolean }): ReactElement {
  const { domain, painter, smooth, magnification, layers, slices, marked, onHover, onPick } = props;
  const frame = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const pressed = useRef({ x: 0, y: 0 });
  const [scene, setScene] = useState<VolumeScene | 'unavailable'>();
  const [, redrawOverlay] = useReducer((count: number) => count + 1, 0);
  const size = useSize(frame);
  const { width, height } = pictureSize(size, painter);
  const lineColour = useTheme().palette.text.disabled;

  const handle = useEffectEvent(
    (view: VolumeScene, { type, offsetX: x, offsetY: y, buttons }: MouseEvent) => {
      if (type === 'pointerdown') pressed.current = { x, y };
      else if (type === 'pointerleave') onHover(undefined);
      else if (type === 'pointermove') onHover(buttons === 0 ? view.pick(x, y) : undefined);
      else if (Math.hypot(x - pressed.current.x, y - pressed.current.y) < 4) onPick(view.pick(x, y));
    },
  );
  useEffect(() => {
    if (!canvas.current) return undefined;
    try {
      const view = new VolumeScene(canvas.current, redrawOverlay);
      for (const type of ['pointerdown', 'pointermove', 'pointerleave', 'click'] as const)
        canvas.current.addEventListener(type, (event) => handle(view, event));
      setScene(view);
      return () => view.dispose();
    } catch {
      setScene('unavailable');
      return undefined;
    }
  }, []);

  useEffect(() => {
    if (scene instanceof VolumeScene)
      scene.show({ domain, painter, smooth, magnification, layers, slices, lineColour }, width, height);
  }, [scene, domain, painter, smooth, magnification, layers, slices, lineColour, width, height]);

  if (scene === 'unavailable')
    return (
      <Placeholder>
        The 3D view needs WebGL 2, which this graphics driver lacks. The map shows any section.
      </Placeholder>
    );
  return (
    <Stage
      label={`3D view of ${painter.title}`}
      {...{ frame, canvas, size, painter, magnification }}
      figure={props.ref}
    >
      {scene && (
        <Triad
          x={42}
          y={height - 40}
          arrows={AXES.map((axis) => [AXIS_NAMES[axis], ...scene.direction(axis)])}
        />
      )}
      {scene && marked && <Marker {...scene.locate(marked)} />}
      <text x={width - 8} y={height - 10} textAnchor="end" opacity={0.75}>
        {AXES.map((axis) => formatNumber(domain.size[axis] * domain.spacing[axis], 4)).join(' × ')}{' '}
        {domain.lengthUnit}
      </text>
    </Stage>
  );
}
