/** The paper's two applications, measured on the layers that the user sees. */
import { absolute, atLeast, relative, type Check, type Comparison } from '../../../../declaration/check';
import type { Layer } from '../../../../declaration/layers';
import type { Vector3 } from '../../../../declaration/outputs';
import { positionOf } from '../../../../fem/mesh';
import { cross, distance, dot, lengthOf, minus, normalise } from '../../../../numerics/vector3';
import { validate } from '../../../../project/validation';
import { simulate, type Simulation } from '../../../../run/simulate';
import { bodyOf, materialAt, type Body } from '../body';
import { B } from '../cases';
import { dddFem } from '../model';

async function runPreset(name: string): Promise<Simulation & { body: Body }> {
  const parameters = {
    ...dddFem.presets.find((preset) => preset.name === name)?.parameters,
    output: { cells: 0 },
  };
  const run = await simulate(dddFem, parameters, { layers: ['lines', 'surface', 'slipped'] });
  return { ...run, body: bodyOf(validate(dddFem.schema, parameters)) };
}

const pointsOf = ({ points }: Layer): Vector3[] =>
  Array.from({ length: points.length / 3 }, (_, at) => positionOf(points, at));

/** The places where the surface is torn, with the displacement's jump. */
function stepsOf(surface: Layer): { point: Vector3; height: number }[] {
  const seen = new Map<string, Vector3>();
  return pointsOf(surface).flatMap((point, at) => {
    const [here, earlier] = [positionOf(surface.fields?.displacement ?? [], at), seen.get(point.join())];
    seen.set(point.join(), here);
    return earlier && distance(here, earlier) > 1e-4 * B ? [{ point, height: distance(here, earlier) }] : [];
  });
}

async function collinearReaction(): Promise<Comparison[]> {
  const { layers, column, body } = await runPreset('collinear');
  const along = normalise([1, -1, 0]);
  const ends = pointsOf(layers.lines);
  // The stretch of the intersection that the slip has reached. Beyond it the arms have yet to meet.
  const reached = pointsOf(layers.slipped)
    .filter((point) => lengthOf(cross(point, along)) < 1e-4)
    .map((point) => dot(point, along));
  const isShared = (place: number): boolean => place > Math.min(...reached) && place < Math.max(...reached);
  const isOnIntersection = (from: Vector3, to: Vector3): boolean =>
    isShared((dot(from, along) + dot(to, along)) / 2) &&
    [from, to].every((end) => lengthOf(cross(end, along)) < 5 * B) &&
    Math.abs(dot(normalise(minus(to, from)), along)) > 0.9;
  const left = ends.filter((end, at) => at % 2 === 0 && isOnIntersection(end, ends[at + 1])).length;
  const onVoid = stepsOf(layers.surface).filter(
    ({ point, height }) =>
      Math.abs(body.inclusions[0].surface.level(point)) < 1e-4 &&
      Math.abs(height / B - 1) < 1e-4 &&
      lengthOf(cross(point, along)) > B,
  );
  const planes: Vector3[] = [
    [1, 1, 1],
    [-1, -1, 1],
  ];
  return [
    atLeast(
      'Length over which the loops have joined, nm',
      30 * B,
      Math.min(...column('regions', 'annihilated_length_nm')),
    ),
    absolute('Segments of line along the shared intersection', 0, left, 0),
    absolute(
      'Planes with a step of b on the void',
      2,
      planes.filter((normal) => onVoid.some(({ point }) => Math.abs(dot(point, normal)) < 1e-4)).length,
      0,
    ),
  ];
}

async function orowanBypass(): Promise<Comparison[]> {
  const { layers, scalars, body } = await runPreset('pillar');
  const slip = layers.slipped.fields?.slip ?? [];
  const slipped = pointsOf(layers.slipped).filter((_, at) => slip[at] > 0);
  // Nodes on the pillar's side are drawn in a little, because the layer's single precision may put them outside.
  const strays = slipped.filter(([x, y, z]) => materialAt(body, [0.999999 * x, 0.999999 * y, z]) !== 0);
  const heights = stepsOf(layers.surface).map(({ height }) => height);
  return [
    absolute('Orowan loops', 1, scalars.orowan_loops, 0),
    atLeast('Slipped nodes', 100, slipped.length),
    absolute('Of them, in the precipitate or in other grains', 0, strays.length, 0),
    relative('Step on the surface, nm, in single precision', B, Math.max(...heights), 1e-5),
  ];
}

export const mechanismChecks: Check[] = [
  { id: 'ddd-fem.13', title: 'Collinear annihilation at a void', tier: 'full', run: collinearReaction },
  { id: 'ddd-fem.14', title: 'Orowan bypass in a pillar of eight grains', tier: 'full', run: orowanBypass },
];
