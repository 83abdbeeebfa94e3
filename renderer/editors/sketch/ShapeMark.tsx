import type { PointerEvent, ReactElement } from 'react';
import type { Handle, Outline } from './handles';
import type { Viewport } from './viewport';

const HINTS: Record<Handle['kind'], string> = {
  centre: 'Move',
  size: 'Resize',
  angle: 'Turn',
  corner: 'Move the corner',
  edge: 'Add a corner',
};

interface Props {
  label: string;
  outline: Outline;
  view: Viewport;
  colour: string;
  /** Only its handles are drawn. They are a pass of their own, so that no shape covers another's. */
  handles: boolean;
  selected: boolean;
  corner?: number;
  onPress(event: PointerEvent, handle?: Handle): void;
}

export function ShapeMark({
  label,
  outline,
  view,
  colour,
  handles,
  selected,
  corner,
  onPress,
}: Props): ReactElement {
  const centre = outline.handles.find(({ kind }) => kind === 'centre');
  const turn = outline.handles.find(({ kind }) => kind === 'angle');
  if (!handles)
    return (
      <g
        stroke={colour}
        strokeWidth={selected ? 2.2 : 1.4}
        cursor="move"
        onPointerDown={(event) => onPress(event)}
      >
        <title>{label}</title>
        <polygon
          points={outline.corners.map(view.toScreen).join(' ')}
          fill={colour}
          fillOpacity={selected ? 0.24 : 0.12}
        />
        {centre && turn && <polyline points={[centre.at, turn.at].map(view.toScreen).join(' ')} />}
      </g>
    );
  const shown = outline.handles.filter(({ kind }) => selected || kind === 'centre' || kind === 'corner');
  return (
    <g role="group" aria-label={label} stroke={colour} strokeWidth={1.5} cursor="pointer">
      {shown.map((handle) => {
        const { kind, index } = handle;
        const [x, y] = view.toScreen(handle.at);
        const filled = kind === 'centre' || (selected && kind === 'corner' && index === corner);
        const half = kind === 'edge' ? 3 : 4.5;
        return (
          <g
            key={`${kind} ${index}`}
            transform={`translate(${x} ${y})`}
            data-handle={kind}
            onPointerDown={(event) => onPress(event, handle)}
          >
            <title>{`${label}: ${HINTS[kind]}`}</title>
            <circle r={9} fill="transparent" stroke="none" />
            <rect
              x={-half}
              y={-half}
              width={2 * half}
              height={2 * half}
              rx={kind === 'size' || kind === 'corner' ? 0 : half}
              fill={filled ? colour : '#fff'}
            />
            {kind === 'corner' && index !== undefined && (
              <text x={7} y={-7} fontSize={11} fill={colour} stroke="none" pointerEvents="none">
                {index + 1}
              </text>
            )}
          </g>
        );
      })}
    </g>
  );
}
