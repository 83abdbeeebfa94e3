import type { Plan } from '../../../declaration/model';
import { InputError } from '../../../errors';
import { couplingOf, meshSpace } from '../../../fem/space';
import { eliminate } from '../../../numerics/sparse/dissection';
import { BLOCK_BYTES } from '../../../numerics/sparse/layout';
import { boundaryOf } from '../cpfe-core/boundary';
import { admitBody, previewOf } from '../cpfe-core/outputs';
import { inTetrahedra, loadSpecimen } from '../cpfe-core/specimen';
import { declareOutputs } from './outputs';
import type { Parameters } from './schema';
import { historyOf } from './simulation';
import { coursesOf, WaveletSolver } from './solver';

/** A node marks each condition by one bit. */
const MAX_CONDITIONS = 31;
const BYTES_PER_ELEMENT = 4000;
const SECONDS_PER_ELEMENT_INCREMENT = 5e-5;
/** Of an enriched mesh, whose fringes have elements without functions. */
const ELEMENTS_PER_UNKNOWN = 3;
/** F-bar patches couple more nodes than single elements do. */
const PATCH_FILL = 2;

export async function plan(parameters: Parameters): Promise<Plan> {
  const { enrichment, conditions, materials, geometry } = parameters;
  const specimen = inTetrahedra(await loadSpecimen(geometry, materials));
  const { mesh } = specimen;
  const boundary = boundaryOf(mesh, conditions);
  if (boundary.conditions.length > MAX_CONDITIONS)
    throw new InputError([
      {
        path: ['conditions'],
        message: `may hold or load at most ${MAX_CONDITIONS} components of faces in all`,
      },
    ]);
  const study = enrichment.mode === 'study';
  if (study && enrichment.scales === 0)
    throw new InputError([{ path: ['enrichment', 'scales'], message: 'must be at least 1 in a study' }]);

  const elements = mesh.grain.length;
  const finest = elements * 8 ** enrichment.scales;
  const adapted = Math.min(finest, Math.max(elements, ELEMENTS_PER_UNKNOWN * enrichment.mostUnknowns));
  const largest = enrichment.mode === 'adaptive' ? adapted : finest;
  const path =
    largest === elements ? ['geometry'] : ['enrichment', largest === finest ? 'scales' : 'mostUnknowns'];
  admitBody(BYTES_PER_ELEMENT * largest, path);
  const space = meshSpace(mesh);
  const coarse = eliminate(couplingOf(space, false), space.positions);
  const factorBlocks =
    PATCH_FILL * coarse.blocks * (enrichment.basis === 'nodal' ? 1 : (largest / elements) ** (4 / 3));
  const memoryBytes = admitBody(
    BYTES_PER_ELEMENT * largest + BLOCK_BYTES * factorBlocks,
    enrichment.basis === 'nodal' ? path : ['enrichment', 'basis'],
  );
  const work = coursesOf(enrichment).reduce(
    (sum, { scale, tolerance }) => sum + (tolerance ? (elements + adapted) / 2 : elements * 8 ** scale),
    0,
  );
  const increments = historyOf(parameters).times.length - 1;
  return {
    estimate: {
      memoryBytes,
      seconds: increments * (SECONDS_PER_ELEMENT_INCREMENT * work + 2e-7 * coarse.products),
    },
    facts: [
      {
        label: 'Starting mesh',
        value: `${elements} tetrahedra, ${mesh.nodes.length / 3} nodes, ${mesh.grainCount} grains`,
      },
      { label: 'Uniform mesh of the finest scale', value: `${finest} tetrahedra` },
      { label: 'Increments', value: `${increments}` },
    ],
    warnings: specimen.warnings,
    outputs: declareOutputs(boundary.conditions[0].axis, study),
    preview: () => previewOf(mesh),
    start: async (context) => new WaveletSolver(parameters, specimen, boundary, context),
  };
}
