import { useTheme } from '@mui/material';
import { useEffect, useEffectEvent, useReducer, useRef, useState, type ReactElement } from 'react';
import type { Axis } from '../../../engine/display/slices';
import { formatNumber } from '../../../engine/format';
import { useSize } from '../../components/hooks';
import { Placeholder } from '../../components/Panel';
import { AXES, AXIS_NAMES } from './grid';
import { probeLayers } from './layers';
import { Marker, pictureSize, Stage, titleOf, Triad, type GridViewProps } from './Stage';
import { VolumeScene } from './volume-scene';

/** Loaded on demand, with three.js. A drag turns the view, the wheel zooms, and a double click resets it. */
export default function VolumeView(props: GridViewProps & { slices?: Axis[] }): ReactElement {
  const { domain, painter, overlays, smooth, magnification, layers, slices, marked, onHover, onPick } = props;
  const frame = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const pressed = useRef({ x: 0, y: 0 });
  const [scene, setScene] = useState<VolumeScene | 'unavailable'>();
  const [, redrawOverlay] = useReducer((count: number) => count + 1, 0);
  const size = useSize(frame);
  const { width, height } = pictureSize(size, props);
  const lineColour = useTheme().palette.text.disabled;

  const handle = useEffectEvent(
    (view: VolumeScene, { type, offsetX: x, offsetY: y, buttons }: MouseEvent) => {
      if (type === 'pointerdown') pressed.current = { x, y };
      else if (type === 'pointerleave') onHover(undefined);
      else if (type === 'pointermove' && buttons !== 0) onHover(undefined);
      else if (type === 'pointermove')
        onHover(view.pick(x, y), probeLayers(overlays, view.projection(), x, y));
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
      scene.show(
        { domain, painter, overlays, smooth, magnification, layers, slices, lineColour },
        width,
        height,
      );
  }, [scene, domain, painter, overlays, smooth, magnification, layers, slices, lineColour, width, height]);

  if (scene === 'unavailable')
    return (
      <Placeholder>
        The 3D view needs WebGL 2, which this graphics driver lacks. The map shows any section.
      </Placeholder>
    );
  return (
    <Stage
      label={`3D view of ${titleOf(props)}`}
      {...{ frame, canvas, size }}
      contents={props}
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
