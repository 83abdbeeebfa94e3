import { Box, useTheme } from '@mui/material';
import {
  useImperativeHandle,
  useRef,
  type ReactElement,
  type ReactNode,
  type Ref,
  type RefObject,
} from 'react';
import type { GridDomain, Vector3 } from '../../../engine/declaration/outputs';
import type { Size } from '../../components/hooks';
import { FONT } from '../../shell/theme';
import type { Figure } from '../figure';
import { layerLegends, type ShownLayer } from './layers';
import { Legends, legendsWidth } from './Legend';
import type { LegendContent, Painter } from './painter';

/** What the map and the 3D view have in common. */
export interface GridViewProps {
  domain: GridDomain;
  /** Absent when only layers are drawn. */
  painter?: Painter;
  overlays: ShownLayer[];
  smooth: boolean;
  /** Of the mean deformation; 0 draws the initial shape. */
  magnification: number;
  /** The layer shown along each axis. */
  layers: Vector3;
  marked?: Vector3;
  /** `overlay` says what a layer holds under the pointer. */
  onHover(voxel?: Vector3, overlay?: string): void;
  onPick(voxel?: Vector3): void;
  ref?: Ref<Figure>;
}

type Contents = Pick<GridViewProps, 'painter' | 'overlays' | 'magnification'>;

const legendsOf = ({ painter, overlays }: Contents): LegendContent[] => [
  ...(painter ? [painter.legend] : []),
  ...layerLegends(overlays),
];

export const titleOf = ({ painter, overlays }: Contents): string =>
  painter?.title ?? overlays.map(({ layer }) => layer.output.label).join(', ');

/** The part of a stage that the legend leaves to the picture. */
export function pictureSize({ width, height }: Size, contents: Contents): Size {
  return {
    width: Math.max(width - legendsWidth(legendsOf(contents), height), 1),
    height: Math.max(height, 1),
  };
}

interface Props {
  label: string;
  frame: RefObject<HTMLDivElement | null>;
  canvas: RefObject<HTMLCanvasElement | null>;
  size: Size;
  contents: Contents;
  figure?: Ref<Figure>;
  /** SVG drawn over the canvas. */
  children: ReactNode;
}

/** A canvas under an SVG layer of legend and annotations. Together they export as one figure. */
export function Stage({ label, frame, canvas, size, contents, figure, children }: Props): ReactElement {
  const { palette } = useTheme();
  const overlay = useRef<SVGSVGElement>(null);
  const picture = pictureSize(size, contents);
  const magnification = [contents, ...contents.overlays]
    .map((part) => part.magnification)
    .find((factor) => factor !== 0 && factor !== 1);
  useImperativeHandle(figure, () => ({
    async toSvg() {
      if (!overlay.current || !canvas.current) throw new Error('The view has not been drawn yet.');
      const under =
        `<rect width="100%" height="100%" fill="${palette.background.paper}"/>` +
        `<image width="${picture.width}" height="${picture.height}" href="${canvas.current.toDataURL()}"/>`;
      return new XMLSerializer().serializeToString(overlay.current).replace('>', `>${under}`);
    },
  }));
  return (
    <Box
      ref={frame}
      role="figure"
      aria-label={label}
      sx={{ flex: 1, minHeight: 0, position: 'relative', overflow: 'hidden' }}
    >
      <canvas
        ref={canvas}
        tabIndex={0}
        aria-label={label}
        style={{ position: 'absolute', cursor: 'crosshair', outlineOffset: -2, ...picture }}
      />
      <svg
        ref={overlay}
        {...size}
        fontFamily={FONT}
        fontSize={11.5}
        fill={palette.text.primary}
        color={palette.text.primary}
        style={{ position: 'absolute', pointerEvents: 'none' }}
      >
        <svg {...picture}>{children}</svg>
        {magnification && (
          <text x={12} y={14} opacity={0.75}>
            shape × {magnification}
          </text>
        )}
        <g transform={`translate(${picture.width} 0)`}>
          <Legends legends={legendsOf(contents)} height={size.height} />
        </g>
      </svg>
    </Box>
  );
}

export function Marker({ x, y }: { x: number; y: number }): ReactElement {
  return (
    <g fill="none" data-testid="marker">
      <circle cx={x} cy={y} r={7} stroke="#000" strokeWidth={4} />
      <circle cx={x} cy={y} r={7} stroke="#fff" strokeWidth={2} />
    </g>
  );
}

/** Named arrows from one point. Their directions are on the screen, with y down. */
export function Triad(props: { x: number; y: number; arrows: [string, number, number][] }): ReactElement {
  return (
    <g transform={`translate(${props.x} ${props.y})`} textAnchor="middle">
      {props.arrows.map(([name, dx, dy]) => (
        <g key={name}>
          <path
            d="M0 0H19m-4 -3l4 3l-4 3"
            transform={`matrix(${dx} ${dy} ${-dy} ${dx} 0 0)`}
            stroke="currentColor"
            fill="none"
          />
          <text x={29 * dx} y={29 * dy + 3} fontStyle="italic">
            {name}
          </text>
        </g>
      ))}
    </g>
  );
}
