import { requireMemory } from '../../../../compute/machine';
import type { Plan } from '../../../../declaration/model';
import { refuse, type Issue } from '../../../../errors';
import { positionOf } from '../../../../fem/mesh';
import { pointsAlong } from '../../ddd-core/stress-field';
import type { Front } from '../fronts';
import { contourOf, toSpace, type Loop } from '../loops';
import { outputsOf } from '../outputs';
import { previewOf } from '../sampling';
import type { TheorySettings } from '../solver-schema';
import type { Setup } from '../setup';
import { harmonicsAt, type Stack } from './layered-field';
import { mapHeights, theorySolver } from './solver';

/** Points on an ellipse come in multiples of this, so that they fall on every fifth degree of a circle. */
const FIVE_DEGREES = 72;

function lineOf(loop: Loop, region: number, { body, coreWidth }: Stack): Front {
  const { plane, burgers, outline, path } = loop;
  if (Math.hypot(plane.normal[0], plane.normal[1]) > 1e-9)
    refuse(
      path,
      'the layered theory needs loops parallel to the layers, with the normal along z. Use finite elements',
    );
  if (Math.abs(plane.origin[2]) > 0.4999 * body.size[2])
    refuse(path, 'the loop must lie below the top face and above the bottom one');
  const corners = contourOf(outline, 1e9, FIVE_DEGREES).map((point) => toSpace(plane, point));
  const extents = [0, 1].map(
    (axis) => Math.max(...corners.map((x) => x[axis])) - Math.min(...corners.map((x) => x[axis])),
  );
  if (extents.some((extent, axis) => extent > body.size[axis] * (1 + 1e-9)))
    refuse(
      path,
      `the loop overlaps its periodic images; it must fit in ${body.size[0]} × ${body.size[1]} nm`,
    );
  const spacing = Math.max(coreWidth / 2, Math.max(...extents) / 45);
  const points = contourOf(outline, spacing, FIVE_DEGREES);
  // The plane is made exactly level, so that all its points share one height.
  const level = {
    ...plane,
    first: [plane.first[0], plane.first[1], 0],
    second: [plane.second[0], plane.second[1], 0],
  };
  return { region, plane: level as Front['plane'], burgers, points, closed: true };
}

/** The harmonics that each point of the profiles needs. */
function admitProfiles({ parameters, body }: Setup, stack: Stack): number[] {
  return parameters.output.profiles.flatMap(({ from, to, points }, profile) => {
    const path = ['output', 'profiles', profile];
    if (Math.max(Math.abs(from[2]), Math.abs(to[2])) > body.size[2] / 2)
      refuse(path, `it must stay between z = ${-body.size[2] / 2} and ${body.size[2] / 2} nm`);
    const along = pointsAlong(from, to, points);
    const needs = Array.from({ length: points }, (_, point) =>
      harmonicsAt(stack, positionOf(along, point)[2]),
    );
    if (Math.max(...needs) > stack.harmonics)
      refuse(
        path,
        `this close to a loop’s plane it needs ${Math.max(...needs)} harmonics, and the solver may take ${stack.harmonics}. Allow more, widen the core or move the profile`,
      );
    return needs;
  });
}

function admitBody({ parameters: { body, inclusions, loading }, loops }: Setup): void {
  const needElements = (path: Issue['path'], what: string): never =>
    refuse(path, `the layered theory has no ${what}. Use finite elements`);
  if (body.shape !== 'box') needElements(['body', 'shape'], 'pillars');
  else if (body.periodic === 'all') needElements(['body', 'periodic'], 'periodic top and bottom');
  if (inclusions.length > 0) needElements(['inclusions'], 'inclusions');
  if (loading.kind !== 'stress' || loading.stress.some((part) => part !== 0))
    needElements(['loading'], 'applied load');
  for (const { holes, path } of loops) if (holes) needElements(path, 'loops with holes');
}

export function theoryPlan(setup: Setup, settings: TheorySettings): Plan {
  admitBody(setup);
  const { parameters, body, loops } = setup;
  const { output, dislocations } = parameters;
  const stack: Stack = { body, loops, coreWidth: dislocations.coreWidth, ...settings };
  const lines = loops.map((loop, region) => lineOf(loop, region, stack));
  const onPlanes = Math.max(...loops.map(({ plane }) => harmonicsAt(stack, plane.origin[2])));
  if (settings.forces && onPlanes > settings.harmonics)
    refuse(
      ['solver', 'harmonics'],
      `the force on so narrow a core needs ${onPlanes}. Allow more, widen the core, shrink the box or leave the forces out`,
    );
  const onMap = mapHeights(setup).map((z) => harmonicsAt(stack, z));
  const unresolved = onMap.filter((need) => need > settings.harmonics).length;
  const onLines = settings.forces ? lines.flatMap(({ points }) => points.map(() => onPlanes)) : [];
  const onPoints = [...onLines, ...admitProfiles(setup, stack)];
  const onLevels = onMap.filter((need) => need <= settings.harmonics);
  const most = [...onPoints, ...onLevels].reduce((largest, need) => Math.max(largest, need), 0);
  const modes = (needs: number[]): number => needs.reduce((sum, need) => sum + (Math.PI / 2) * need ** 2, 0);
  const memoryBytes = 5e7 + 32 * most ** 2 + 300 * output.cells ** 3 + 3200 * onPoints.length;
  requireMemory(memoryBytes, 'This series', ['solver', 'harmonics']);
  const perLoop =
    8e-6 * (body.layers.length + 0.5) * modes([most]) + 2e-6 * modes(onLevels) + 3e-8 * modes(onPoints);
  return {
    estimate: { memoryBytes, seconds: loops.length * perLoop },
    facts: [
      { label: 'Layers', value: `${body.layers.length}, periodic along x and y, with free outer faces` },
      {
        label: 'Fourier modes',
        value: `about ${Math.round(modes([most]))} for each of ${loops.length} loops`,
      },
    ],
    warnings:
      unresolved > 0
        ? [
            `${unresolved} levels of the map lie too close to a loop for ${settings.harmonics} harmonics, and are left blank.`,
          ]
        : [],
    outputs: outputsOf(setup),
    preview: () => previewOf(setup, lines),
    start: async (context) => theorySolver(setup, stack, lines, settings.forces, context),
  };
}
