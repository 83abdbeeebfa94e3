/** What stays the same through a finite-element run. */
import type { Vector3 } from '../../../../declaration/outputs';
import { Cell } from '../../../../fem/meshing/cell';
import { planeSurface, type Surface } from '../../../../fem/meshing/surfaces';
import { outerWidth, type WebShape } from '../../../../fem/meshing/web';
import { PolygonBooleans } from '../../../../numerics/polygons';
import {
  AXES,
  between,
  distance,
  dot,
  lengthOf,
  minus,
  normalise,
  scaled,
} from '../../../../numerics/vector3';
import type { Body } from '../body';
import { planeOf } from '../loops';
import type { ElementSettings } from '../solver-schema';
import type { Setup } from '../setup';
import { meetsAll, type HalfSpace } from '../slip/domain';
import { initialSlip } from '../slip/initial';
import type { Fineness, Slip, SlipSystem } from '../slip/region';

export interface Problem extends Setup, Fineness {
  settings: ElementSettings;
  coreWidth: number;
  web: WebShape;
  /** The size of the tetrahedra over their distance from a line. */
  grading: number;
  cell: Cell;
  /** Between materials, and round voids and pillars. */
  interfaces: Surface[];
  systems: SlipSystem[];
  initial: Slip[];
}

/** The spacing of a line's points, in widths of the web's outer cells. */
const SPACING = 1.25;
/** The box that is meshed round a pillar is this much wider. */
const ROUND_PILLAR = 1.15;

/** m̄ rings divide the ramp evenly. Those beyond it grow with their radius. */
function webShapeOf({ rings, outerRings, sectors }: ElementSettings, coreWidth: number): WebShape {
  const radii = Array.from({ length: rings }, (_, ring) => (coreWidth * (ring + 1)) / rings);
  const growth = 1 + Math.min(1 / rings, (2 * Math.PI) / sectors);
  for (let ring = 1; ring <= outerRings; ring++) radii.push(coreWidth * growth ** ring);
  return { radii, sectors };
}

/** The bisectors of neighbouring seeds. Each matters only where no third seed is nearer. */
function grainBoundaries(body: Body): Surface[] {
  const { grains, size } = body;
  const box = AXES.flatMap((axis, at) =>
    [-1, 1].map((sign): HalfSpace => ({
      point: scaled(axis, (sign * size[at]) / 2),
      outward: scaled(axis, sign),
      kind: 'surface',
    })),
  );
  return grains.flatMap((own, first) => {
    const bisectors = Array.from(grains.keys())
      .filter((grain) => grain !== first)
      .sort((a, b) => distance(own, grains[a]) - distance(own, grains[b]))
      .map((grain) => ({
        grain,
        point: between(own, grains[grain], 0.5),
        outward: normalise(minus(grains[grain], own)),
        kind: 'pinned' as const,
      }));
    const walls = bisectors.filter(({ point, outward }) =>
      meetsAll(body, planeOf(point, outward), [...bisectors, ...box]),
    );
    const offsets = walls.map(({ point, outward }) => dot(point, outward));
    const covers = (point: Vector3, reach: number): boolean =>
      walls.every(({ outward }, at) => dot(point, outward) - offsets[at] <= reach);
    const skirts =
      (face: number) =>
      (corners: Vector3[], tolerance: number): boolean =>
        walls.some(
          ({ grain, outward }, at) =>
            grain !== face && corners.every((corner) => dot(corner, outward) - offsets[at] > -tolerance),
        );
    return walls
      .filter(({ grain }) => grain > first)
      .map(({ grain, point, outward }) => ({
        ...planeSurface(point, outward, covers),
        skirts: skirts(grain),
      }));
  });
}

export function problemOf(setup: Setup, settings: ElementSettings): Problem {
  const { body, loops, parameters } = setup;
  const { coreWidth } = parameters.dislocations;
  const web = webShapeOf(settings, coreWidth);
  const spacing = SPACING * outerWidth(web);
  const fineness = {
    spacing,
    booleans: new PolygonBooleans(Math.max(1e-6 * spacing, 1e-10 * lengthOf(body.size))),
  };
  const grading = (2 * Math.PI) / settings.sectors;
  const widened = body.size.map((side, axis) =>
    body.pillar && axis < 2 ? ROUND_PILLAR * side : side,
  ) as Vector3;
  const { systems, slips } = initialSlip(body, loops, coreWidth, fineness);
  return {
    ...setup,
    ...fineness,
    settings,
    coreWidth,
    web,
    grading,
    cell: new Cell(widened, body.periodic, 1e-6 * grading * coreWidth),
    interfaces: [
      ...body.layers.slice(0, -1).map(({ bottom }) => planeSurface([0, 0, bottom], [0, 0, 1])),
      ...grainBoundaries(body),
      ...body.inclusions.map(({ surface }) => surface),
      ...(body.pillar ? [body.pillar] : []),
    ],
    systems,
    initial: slips,
  };
}
