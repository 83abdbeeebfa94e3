import { Box, Slider, Typography } from '@mui/material';
import { lazy, Suspense, useMemo, useState, type ReactElement, type Ref } from 'react';
import type { GridDomain, Vector3 } from '../../../engine/declaration/outputs';
import { isSolid, widestNormal, type Axis } from '../../../engine/display/slices';
import { formatNumber } from '../../../engine/format';
import { Choice } from '../../components/Choice';
import type { Figure } from '../figure';
import type { Display } from './DisplayOptions';
import { AXES, axisName, centreOf, contains } from './grid';
import type { ShownLayer } from './layers';
import { MapView } from './MapView';
import type { Painter } from './painter';

const VolumeView = lazy(() => import('./VolumeView'));

interface Props {
  mode: 'map' | 'inside' | 'block' | 'slices';
  domain: GridDomain;
  painter?: Painter;
  overlays: ShownLayer[];
  display: Display;
  /** The pinned voxel. The grid is cut through it at first. */
  picked?: Vector3;
  onPick(voxel?: Vector3): void;
  /** Above 1 when only every so many voxels are shown. */
  stride: number;
  ref?: Ref<Figure>;
}

/** A grid as a map or in 3D, with the sliders that cut it and the value probe. */
export function GridView(props: Props): ReactElement {
  const { mode, domain, painter, overlays, display, picked, onPick, stride, ref } = props;
  const { size, lengthUnit } = domain;
  // Cuts are kept as fractions of the grid, which hold when a thinned live field gives way to the full one.
  const fractionOf = (layer: number, axis: number): number => (layer + 0.5) / size[axis];
  const [cuts, setCuts] = useState(picked?.map(fractionOf));
  const [chosenNormal, setNormal] = useState<Axis>();
  const [hovered, setHovered] = useState<Vector3>();
  const [overlay, setOverlay] = useState<string>();
  const solid = isSolid(domain);
  const normal = solid
    ? (chosenNormal ?? (mode === 'inside' ? widestNormal(domain) : 2))
    : widestNormal(domain);
  const single = mode === 'map' || mode === 'inside';
  const slices = useMemo(
    () => (mode === 'inside' ? [normal] : mode === 'slices' ? AXES : undefined),
    [mode, normal],
  );
  const initial = mode === 'block' ? 1 : 0.5;
  const [i, j, k] = size.map((count, axis) =>
    Math.min(Math.floor((cuts?.[axis] ?? initial) * count), count - 1),
  );
  const layers = useMemo((): Vector3 => [i, j, k], [i, j, k]);
  const cut = (axis: Axis, layer: number): void =>
    setCuts(AXES.map((other) => fractionOf(other === axis ? layer : layers[other], other)));

  const marked = painter && picked && contains(size, picked) ? picked : undefined;
  const probed = hovered && contains(size, hovered) ? hovered : marked;
  const { smooth } = display;
  const magnification = domain.deformation ? display.magnification : 0;
  const view = {
    domain,
    painter,
    overlays,
    smooth,
    magnification,
    layers,
    marked,
    onHover(voxel?: Vector3, text?: string): void {
      setHovered(voxel);
      setOverlay(text);
    },
    onPick,
    ref,
  };
  const place = (voxel: Vector3): string => {
    const axes = AXES.filter((axis) => size[axis] > 1);
    const lengths = axes.map(
      (axis) => `${axisName(domain, axis)} ${formatNumber(centreOf(domain, axis, voxel[axis]), 4)}`,
    );
    return `voxel ${voxel.map((index) => index * stride).join(', ')}${axes.length > 0 ? ` (${lengths.join(', ')} ${lengthUnit})` : ''}`;
  };
  return (
    <>
      <Suspense fallback={<Box sx={{ flex: 1 }} />}>
        {mode === 'map' ? <MapView {...view} normal={normal} /> : <VolumeView {...view} slices={slices} />}
      </Suspense>
      {solid && (painter || mode === 'map') && (
        <Box sx={{ display: 'flex', alignItems: 'center', gap: 1.5, px: 1.5, height: 32, flexShrink: 0 }}>
          {single && (
            <Choice
              label="Section normal"
              prefix="Normal"
              value={String(normal)}
              options={AXES.map((axis) => ({ value: String(axis), label: axisName(domain, axis) }))}
              onChange={(axis) => setNormal(Number(axis) as Axis)}
            />
          )}
          {(!painter ? [] : single ? [normal] : AXES).map((axis) => (
            <Box key={axis} sx={{ display: 'flex', alignItems: 'center', gap: 1, flex: 1, pr: 0.5 }}>
              <Typography variant="caption" noWrap sx={{ flex: '0 0 36px' }}>
                <i>{axisName(domain, axis)}</i> {layers[axis] * stride}
              </Typography>
              <Slider
                aria-label={`Layer along ${axisName(domain, axis)}`}
                max={size[axis] - 1}
                value={layers[axis]}
                onChange={(_, layer) => cut(axis, layer)}
              />
            </Box>
          ))}
        </Box>
      )}
      <Typography
        data-testid="probe"
        variant="caption"
        color="textSecondary"
        noWrap
        sx={{ px: 1.5, py: 0.5, flexShrink: 0 }}
      >
        {overlay ? (
          <Box component="b" sx={{ color: 'text.primary' }}>
            {overlay}
          </Box>
        ) : probed && painter ? (
          <>
            <Box component="b" sx={{ color: 'text.primary' }}>
              {painter.describe(probed)}
            </Box>{' '}
            at {place(probed)}
          </>
        ) : solid && mode === 'map' && overlays.length > 0 ? (
          `Layers are seen along ${axisName(domain, normal)}, at every depth.`
        ) : stride > 1 ? (
          `A preview that shows one voxel in ${stride} along each axis.`
        ) : (
          `Point to read a value${painter ? ', and click to pin it' : ''}. Drag to ${mode === 'map' ? 'pan' : 'turn'}, scroll to zoom.`
        )}
      </Typography>
    </>
  );
}
