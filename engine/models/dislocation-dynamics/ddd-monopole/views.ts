/** The state as fields, layers and a network. */
import type { LayerData } from '../../../declaration/layers';
import type { GridDomain, Vector3 } from '../../../declaration/outputs';
import { outerFaces } from '../../../fem/bricks/surface';
import { positionOf } from '../../../fem/mesh';
import { cross, lengthOf, plus, scaled } from '../../../numerics/vector3';
import {
  burgersFamilies,
  cellCentres,
  gridOf,
  lineLayer,
  type BurgersFamilies,
} from '../ddd-core/line-layers';
import { networkOf, type Line, type Network } from '../ddd-core/network';
import { withVirtualMonopoles } from './closure';
import { runsOf, type Loop } from './loop';
import { flattened, type Rates } from './motion';
import type { Setup } from './setup';

/** The paper's limit, in m/s. */
const IMMOBILE = 20;
/** From nm/ps, and from MPa nm. */
export const TO_M_PER_S = 1e3;
const TO_N_PER_M = 1e-3;

export function familiesOf({ sources, loops }: Setup): BurgersFamilies {
  return burgersFamilies([...sources, ...loops].flatMap(({ burgers }) => burgers));
}

/** Nearly cubic cells, and an odd number of layers, so that one lies in a single loop's plane. */
export function domainOf({ box, output }: Setup): GridDomain {
  const [width, , height] = box.high.map((end, axis) => end - box.low[axis]);
  return gridOf(box, [
    output.gridPoints,
    output.gridPoints,
    Math.min(Math.round((output.gridPoints * height) / width), 256) | 1,
  ]);
}

export function sampled(setup: Setup, stressAt: (points: Float64Array) => Float64Array): Float32Array {
  const centres = cellCentres(setup.box, domainOf(setup).size);
  const cells = Array.from({ length: centres.length / 3 }, (_, cell) => cell).filter(
    (cell) => setup.body?.contains(positionOf(centres, cell)) ?? true,
  );
  const stress = stressAt(flattened(cells.map((cell) => positionOf(centres, cell))));
  const field = new Float32Array(2 * centres.length).fill(NaN);
  cells.forEach((cell, at) => field.set(stress.subarray(6 * at, 6 * at + 6), 6 * cell));
  return field;
}

/** Segments between the monopoles, and for each the loop and the monopole that it starts at or leads to. */
export function linesOf(loops: Loop[]): { network: Network; owners: number[][] } {
  const owners: number[][] = [];
  const lines = loops.flatMap((loop, number) =>
    runsOf(loop).map((run): Line => {
      const { positions, elements, gaps, burgers, plane } = loop;
      const [first, last] = [run[0], run[run.length - 1]];
      const open = gaps[last] !== null;
      for (const index of open ? [first, ...run] : run) owners.push([number, index]);
      const points = run.map((index) => positions[index]);
      const ends = [
        plus(positions[first], elements[first], -0.5),
        plus(positions[last], elements[last], 0.5),
      ];
      return { points: open ? [ends[0], ...points, ends[1]] : points, open, burgers, normal: plane.normal };
    }),
  );
  return { network: networkOf(lines), owners };
}

export function layerOf(name: string, setup: Setup, loops: Loop[], ratesOf: () => Rates[]): LayerData {
  const { sources, body, mesh } = setup;
  if (name === 'body')
    return {
      points: mesh?.nodes ?? new Float64Array(0),
      cells: Int32Array.from(mesh ? outerFaces(mesh).flatMap(({ corners }) => corners) : []),
    };
  if (name === 'sources')
    return {
      points: flattened(sources.map(({ position }) => position)),
      fields: { system: Int32Array.from(sources, ({ system }) => system) },
    };
  if (name === 'virtual')
    return {
      points: flattened(
        loops.flatMap((loop) => withVirtualMonopoles(loop, body).positions.slice(loop.positions.length)),
      ),
    };
  const rates = ratesOf();
  if (name === 'lines') {
    const { network, owners } = linesOf(loops);
    const forces = owners.map(([loop, index]): Vector3 => {
      const xi = loops[loop].elements[index];
      return scaled(
        cross(loops[loop].plane.normal, xi),
        (TO_N_PER_M * rates[loop].forces[index]) / lengthOf(xi),
      );
    });
    return lineLayer(network, familiesOf(setup), { force: flattened(forces) });
  }
  const speed = Float32Array.from(
    rates.flatMap(({ velocities }) => velocities.map((velocity) => TO_M_PER_S * lengthOf(velocity))),
  );
  return {
    points: flattened(loops.flatMap(({ positions }) => positions)),
    fields: {
      speed,
      mobile: Int32Array.from(speed, (value) => +(value >= IMMOBILE)),
      system: Int32Array.from(
        loops.flatMap(({ positions, source }) => positions.map(() => sources.at(source)?.system ?? 0)),
      ),
      element: Float32Array.from(loops.flatMap(({ elements }) => elements.flat())),
    },
  };
}
