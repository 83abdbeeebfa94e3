/** One state of the lines: mesh, validate, solve, integrate. */
import type { Heap } from '../../../../compute/heap';
import type { Work } from '../../../../declaration/work';
import { SolverError } from '../../../../errors';
import { MeshError } from '../../../../fem/meshing/cell';
import { generateMesh, type Meshed } from '../../../../fem/meshing/mesher';
import { TooManyPoints } from '../../../../fem/meshing/seeding';
import { validateMesh } from '../../../../fem/meshing/validate';
import type { Face, Faces } from '../../../../fem/mixed/mesh';
import { ElasticSolid, type Equilibrium } from '../../../../fem/mixed/solid';
import { StressSampler } from '../../../../fem/mixed/stress-sampler';
import { dot } from '../../../../numerics/vector3';
import type { StressField } from '../../ddd-core/stress-field';
import type { Slip } from '../slip/region';
import { cutsOf, type Cuts } from './cuts';
import { domainIntegrals } from './domain-integral';
import { jumpOf, type Jump } from './jump';
import { addWorkOfLoads, loadedFaces, nodalLoads, supportsOf } from './loading';
import { meshRequest, MOST_NODES } from './meshing';
import { withForces, type LoadedArc } from './mobility';
import type { Problem } from './problem';
import { slippedFaces, validateSlip } from './slipped-faces';

/** A mesh that has passed validation. */
interface Discretised extends Meshed, Jump {
  faces: Faces;
  /** For each cut. */
  slipped: Face[][];
}

export interface Analysis extends Discretised, Equilibrium {
  cuts: Cuts;
  arcs: LoadedArc[];
  sampler: StressSampler;
  field: StressField;
  /** The meshes that were thrown away first. */
  rejected: number;
}

/** Each has other random points. */
const MESH_TRIES = 4;

function discretise(
  problem: Problem,
  cuts: Cuts,
  heap: Heap,
  seed: number,
): Discretised & { solid: ElasticSolid } {
  const meshed = generateMesh(meshRequest(problem, cuts, seed));
  if (meshed.on.length > MOST_NODES) throw new TooManyPoints();
  const solid = new ElasticSolid(
    heap,
    meshed.mesh,
    problem.body.materials.map(({ moduli }) => moduli),
  );
  const faces = validateMesh(meshed, problem.cell, solid);
  const jump = jumpOf(problem, cuts, meshed, solid.uses);
  const slipped = cuts.cuts.map((cut, at) => slippedFaces(problem, cut, jump.shares[at], meshed, solid.uses));
  validateSlip(problem, cuts, slipped, meshed);
  return { ...meshed, ...jump, faces, slipped, solid };
}

/** Roughly. In a large loaded body it is a tiny part of the whole, and an error that the whole would not notice could swamp it. */
function lineEnergy({ body, systems, spacing }: Problem, { segments }: Cuts): number {
  const slip = Math.min(...systems.map(({ burgers }) => dot(burgers, burgers)));
  return body.materials[0].shear * slip * spacing * Math.max(segments.length, 1);
}

function* solve(
  problem: Problem,
  cuts: Cuts,
  { solid, ...discretised }: ReturnType<typeof discretise>,
): Work<Omit<Analysis, 'rejected'>> {
  const { mesh, on, offsets, faces } = discretised;
  const loaded = loadedFaces(problem, discretised, faces.open);
  const equilibrium = yield* solid.solve(
    offsets,
    nodalLoads(loaded, on.length),
    supportsOf(problem, discretised),
    problem.settings.tolerance,
    lineEnergy(problem, cuts),
  );
  addWorkOfLoads(problem, discretised, loaded, equilibrium);
  const sums = domainIntegrals(problem, cuts, discretised, equilibrium.configurationalForces);
  const integrated = cuts.arcs.flatMap((own, region) =>
    own.flatMap((arc) => {
      const integrals = sums.get(arc);
      return integrals ? [{ ...arc, region, integrals }] : [];
    }),
  );
  const arcs = withForces(problem, integrated);
  if (!arcs.every(({ forces }) => forces.every(Number.isFinite)))
    throw new SolverError('The force on a line is not finite.');
  const sampler = new StressSampler(
    mesh,
    solid.uses,
    new Set([...faces.open, ...faces.interfaces].flatMap(({ nodes }) => nodes)),
    equilibrium.states,
  );
  const field: StressField = {
    core: { kind: 'ramp', width: problem.coreWidth },
    stress: (points) => sampler.stress(points),
  };
  return { ...discretised, ...equilibrium, cuts, arcs, sampler, field };
}

/** Throws `SolverError` if no valid mesh is found. The result depends only on the arguments, and holds nothing of the heap. */
export function* analyse(problem: Problem, slips: Slip[], heap: Heap, step: number): Work<Analysis> {
  const cuts = cutsOf(problem, slips);
  for (let rejected = 0; ; rejected++) {
    const release = heap.scope();
    try {
      const discretised = discretise(
        problem,
        cuts,
        heap,
        1 + 7919 * (MESH_TRIES * step + rejected) + problem.settings.meshSeed,
      );
      yield;
      return { ...(yield* solve(problem, cuts, discretised)), rejected };
    } catch (error) {
      if (error instanceof TooManyPoints)
        throw new SolverError(
          `The mesh needs more than ${MOST_NODES} nodes. Use a wider core or fewer sectors.`,
        );
      if (!(error instanceof MeshError)) throw error;
      if (rejected + 1 === MESH_TRIES)
        throw new SolverError(`No valid mesh was found in ${MESH_TRIES} tries: ${error.message}.`);
    } finally {
      release();
    }
    yield;
  }
}
