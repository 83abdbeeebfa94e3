/** What both finite-element models show, and their shared steps of planning. */
import { HEAP_CAPACITY } from '../../../compute/heap';
import { requireMemory } from '../../../compute/machine';
import { vonMises } from '../../../crystal/tensor';
import { boxDomain, type LayerData, type LayerField, type LayerOutput } from '../../../declaration/layers';
import type { Preview } from '../../../declaration/model';
import { named, type Domain } from '../../../declaration/outputs';
import { InputError, type Issue } from '../../../errors';
import { boundsOf, type Mesh } from '../../../fem/mesh';
import { formatBytes } from '../../../format';
import { STATE_RESISTANCES, STATE_SLIP } from './layout';

export const LOAD_COLUMNS = [
  named('displacement', 'Face displacement', 'µm'),
  named('force', 'Force', 'mN'),
  named('nominal_stress', 'Force over initial area', 'MPa'),
];

const GRAIN: LayerField = { ...named('grain', 'Grain'), kind: 'label' };

export function specimenLayer(shape: Mesh['shape'], more: LayerField[] = []): LayerOutput {
  const fields: LayerField[] = [
    { ...named('von_mises_stress', 'Von Mises stress', 'MPa'), kind: 'scalar' },
    { ...named('stress', 'Stress', 'MPa'), kind: 'tensor' },
    { ...named('cumulative_slip', 'Cumulative slip'), kind: 'scalar' },
    { ...named('resistance', 'Resistance of the first system', 'MPa'), kind: 'scalar' },
    { ...named('displacement', 'Displacement', 'µm'), kind: 'vector', on: 'points' },
    GRAIN,
  ];
  return {
    name: 'specimen',
    label: 'Specimen',
    shape,
    fields: [...fields, ...more],
    colourBy: 'von_mises_stress',
    displacement: 'displacement',
  };
}

/** The mean over each element's points of `count` values that start at `offset` in records of `stride`. */
export function elementMeans(
  elements: number,
  records: Float64Array,
  stride: number,
  offset = 0,
  count = 1,
): Float32Array {
  const each = records.length / stride / elements;
  return new Float32Array(count * elements).map((_, at) => {
    let sum = 0;
    for (let point = 0; point < each; point++)
      sum += records[stride * (each * Math.floor(at / count) + point) + offset + (at % count)];
    return sum / each;
  });
}

/** The fields of `specimenLayer`, from the stresses and states of the points and the displacements of the nodes. */
export function specimenFields(
  grain: Int32Array,
  stresses: Float64Array,
  states: Float64Array,
  displacement: Float64Array,
): LayerData['fields'] {
  const stress = elementMeans(grain.length, stresses, 6, 0, 6);
  const stateLength = (6 * states.length) / stresses.length;
  return {
    von_mises_stress: Float32Array.from(grain, (_, element) => vonMises(stress, 6 * element)),
    stress,
    cumulative_slip: elementMeans(grain.length, states, stateLength, STATE_SLIP),
    resistance: elementMeans(grain.length, states, stateLength, STATE_RESISTANCES),
    displacement: Float32Array.from(displacement),
    grain,
  };
}

export function domainOf(mesh: Mesh): Domain {
  const { low, high } = boundsOf(mesh);
  return boxDomain(low, high, 'µm');
}

export function previewOf(mesh: Mesh): Preview {
  const output = {
    name: 'specimen',
    label: 'Specimen',
    shape: mesh.shape,
    fields: [GRAIN],
    colourBy: 'grain',
  };
  return {
    dataset: {
      domain: domainOf(mesh),
      fields: [],
      layers: [{ output, points: mesh.nodes, cells: mesh.cells, fields: { grain: mesh.grain } }],
    },
  };
}

/** Refuses a body that does not fit in one heap, or in the machine. Returns the memory of the whole run. */
export function admitBody(heapBytes: number, path: Issue['path']): number {
  if (heapBytes > HEAP_CAPACITY)
    throw new InputError([
      {
        path,
        message: `gives a mesh that needs ${formatBytes(heapBytes)}, and the most is ${formatBytes(HEAP_CAPACITY)}`,
      },
    ]);
  requireMemory(2 * heapBytes, 'This mesh', path);
  return 2 * heapBytes;
}
