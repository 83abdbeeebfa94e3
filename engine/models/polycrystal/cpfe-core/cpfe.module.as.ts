// The material update over patches of points, with F-bar, and the finite-element kernels that go with it.
import { get, mul, put, real, set, splat, subMul, word } from '../../../compute/simd.as';
import { deformationGradient } from '../../../fem/assembly.as';
import {
  SPACE_PATCH_STARTS,
  SPACE_VOLUMES,
  TANGENT_DILATATION,
  TANGENT_LENGTH,
  TANGENT_VOLUME_SHARE,
} from '../../../fem/layout';
import { invert3 } from '../../../numerics/sparse/matrix.as';
import {
  BODY_AVERAGED,
  BODY_DEFORMATIONS,
  BODY_FAILED,
  BODY_LAWS,
  BODY_OBSTACLES,
  BODY_PATCH_CHUNK,
  BODY_PATCHES,
  BODY_SCRATCH,
  BODY_SPACE,
  BODY_STATE_BYTES,
  EXTRAPOLATED,
  FROM_OLD,
  SCRATCH_BYTES,
  STATE_RESISTANCES,
} from './layout';
import { updatePoint } from './point.as';
import { DEFORMATION, SECOND, TEMPORARY } from './scratch.as';
import { consistentTangent, nominalStress } from './tangent.as';
import { determinant, scale, transpose } from './tensor.as';

export { assembleForces, assembleStiffness } from '../../../fem/assembly.as';
export * from '../../../numerics/sparse/sparse.as';

/**
 * With F̄ = ∛θ F and θ = J̄/J, P = θ^(−2/3) P̄, so dP = Ā : dF/∛θ + Z (d ln J̄ − F⁻ᵀ : dF) with
 * Z = θ^(−2/3) (Ā : F̄ − 2P̄)/3. `share` is the point's part of the patch's current volume.
 */
function averageTangent(work: usize, tangent: usize, f: usize, stress: usize, root: f64, share: f64): void {
  const inverse = work + SECOND;
  invert3(f, work + TEMPORARY);
  transpose(work + TEMPORARY, inverse);
  scale(inverse, share, tangent + 8 * TANGENT_VOLUME_SHARE);
  const reciprocal = 1.0 / root;
  for (let row: usize = 0; row < 9; row++) {
    const moduli = tangent + row * 72;
    let contracted: f64 = 0;
    for (let at: usize = 0; at < 9; at++) contracted += real(moduli, at) * real(f, at);
    const z = (contracted * reciprocal - 2 * real(stress, row)) / 3;
    put(tangent, row + TANGENT_DILATATION, z);
    for (let pair: usize = 0; pair < 4; pair++)
      set(moduli, pair, subMul(mul(splat(reciprocal), get(moduli, pair)), splat(z), get(inverse, pair)));
    put(moduli, 8, reciprocal * real(moduli, 8) - z * real(inverse, 8));
  }
}

function updatePatch(
  body: usize,
  work: usize,
  patch: usize,
  displacement: usize,
  old: usize,
  trial: usize,
  stresses: usize,
  tangents: usize,
  step: f64,
  start: i32,
  tolerance: f64,
): bool {
  const space = word(body, BODY_SPACE),
    volumes = word(space, SPACE_VOLUMES),
    deformations = word(body, BODY_DEFORMATIONS);
  const first = word(word(space, SPACE_PATCH_STARTS), patch),
    end = word(word(space, SPACE_PATCH_STARTS), patch + 1);
  const averaged = word(body, BODY_AVERAGED) != 0,
    obstacles = word(body, BODY_OBSTACLES);
  let initial: f64 = 0,
    current: f64 = 0;
  for (let point = first; point < end; point++) {
    deformationGradient(space, point, displacement, deformations + point * 72);
    const jacobian = determinant(deformations + point * 72);
    if (!(jacobian > 0)) return false;
    initial += real(volumes, point);
    current += real(volumes, point) * jacobian;
  }
  for (let point = first; point < end; point++) {
    const f = deformations + point * 72,
      stress = stresses + point * 72,
      state = point * word(body, BODY_STATE_BYTES);
    const jacobian = determinant(f),
      root = averaged ? Math.cbrt(current / (initial * jacobian)) : 1;
    scale(f, root, work + DEFORMATION);
    const added = obstacles ? obstacles + state + 8 * STATE_RESISTANCES : 0;
    if (
      !updatePoint(
        work,
        word(word(body, BODY_LAWS), point),
        work + DEFORMATION,
        old + state,
        trial + state,
        added,
        step,
        start,
        tolerance,
      )
    )
      return false;
    nominalStress(trial + state, stress);
    if (averaged) scale(stress, 1.0 / (root * root), stress);
    if (!tangents) continue;
    const tangent = tangents + point * TANGENT_LENGTH * 8;
    consistentTangent(trial + state, tangent);
    if (averaged) averageTangent(work, tangent, f, stress, root, (real(volumes, point) * jacobian) / current);
    else put(tangent, TANGENT_DILATATION, 0);
  }
  return true;
}

/** One time step. `tangents` is 0 if they are not wanted. */
export function updatePatches(
  chunk: usize,
  thread: usize,
  body: usize,
  displacement: usize,
  old: usize,
  trial: usize,
  stresses: usize,
  tangents: usize,
  step: f64,
  start: i32,
  tolerance: f64,
): void {
  const work = word(body, BODY_SCRATCH) + thread * SCRATCH_BYTES,
    size = word(body, BODY_PATCH_CHUNK);
  for (let patch = chunk * size; patch < min(word(body, BODY_PATCHES), (chunk + 1) * size); patch++)
    if (!updatePatch(body, work, patch, displacement, old, trial, stresses, tangents, step, start, tolerance))
      store<u32>(body, 1, 4 * BODY_FAILED);
}

/**
 * A whole history of displacements, patch by patch, which ends in the trial state. `history` holds, as words: the
 * number of steps, the displacements and the bytes of one, the stresses and the bytes of one, and a spare state.
 */
export function sweepPatches(
  chunk: usize,
  thread: usize,
  body: usize,
  history: usize,
  old: usize,
  trial: usize,
  step: f64,
  tolerance: f64,
): void {
  const work = word(body, BODY_SCRATCH) + thread * SCRATCH_BYTES,
    size = word(body, BODY_PATCH_CHUNK),
    steps = word(history, 0);
  for (let patch = chunk * size; patch < min(word(body, BODY_PATCHES), (chunk + 1) * size); patch++)
    for (let index: usize = 0, from = old; index < steps; index++) {
      const to = (steps - index) & 1 ? trial : word(history, 5);
      const displacement = word(history, 1) + index * word(history, 2),
        stresses = word(history, 3) + index * word(history, 4);
      if (
        !updatePatch(
          body,
          work,
          patch,
          displacement,
          from,
          to,
          stresses,
          0,
          step,
          index < 2 ? FROM_OLD : EXTRAPOLATED,
          tolerance,
        )
      ) {
        store<u32>(body, 1, 4 * BODY_FAILED);
        return;
      }
      from = to;
    }
}
