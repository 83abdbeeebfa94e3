import type { Model } from '../declaration/model';
import { flexibleBoundary } from './atomistic/flexible-boundary/model';
import { anisotropicFmm } from './dislocation-dynamics/anisotropic-fmm/model';
import { dddMonopole } from './dislocation-dynamics/ddd-monopole/model';
import { effectiveHamiltonian } from './dislocation-continuum/effective-hamiltonian/model';
import { dd2dBoundaryIntegral } from './dislocation-dynamics/dd2d-boundary-integral/model';
import { dd2dGfmd } from './dislocation-dynamics/dd2d-gfmd/model';
import { fdmDg } from './dislocation-continuum/fdm-dg/model';
import { levelSet } from './dislocation-continuum/level-set/model';
import { weertman } from './dislocation-continuum/weertman/model';
import { binaryXpfc } from './phase-field-crystal/binary-xpfc/model';
import { hydrodynamicFreezing } from './phase-field-crystal/hydrodynamic-freezing/model';
import { mfdmFft } from './polycrystal/mfdm-fft/model';
import { pfc } from './phase-field-crystal/pfc/model';
import { ternaryPfc } from './phase-field-crystal/ternary-pfc/model';
import { apfc } from './phase-field-crystal/apfc/model';
import { hybridPfc } from './phase-field-crystal/hybrid-pfc/model';
import { adaptiveAmplitude } from './phase-field-crystal/adaptive-amplitude/model';
import { polycrystalFft } from './polycrystal/polycrystal-fft/model';
import { porousPolycrystal } from './polycrystal/porous-polycrystal/model';
import { vectorDensityCdd } from './dislocation-continuum/vector-density-cdd/model';
import { stochasticPlasticity } from './polycrystal/stochastic-plasticity/model';
import { cyclicWatmus } from './polycrystal/cyclic-watmus/model';
import { waveletCpfe } from './polycrystal/wavelet-cpfe/model';
import { dddFem } from './dislocation-dynamics/ddd-fem/model';

/** Every model, in the gallery's order. */
// prettier-ignore
export const MODELS: readonly Model[] = [
  polycrystalFft,
  mfdmFft,
  porousPolycrystal,
  waveletCpfe,
  cyclicWatmus,
  stochasticPlasticity,
  dddFem,
  anisotropicFmm,
  dd2dBoundaryIntegral,
  dd2dGfmd,
  dddMonopole,
  weertman,
  fdmDg,
  levelSet,
  effectiveHamiltonian,
  pfc,
  apfc,
  hybridPfc,
  adaptiveAmplitude,
  binaryXpfc,
  ternaryPfc,
  hydrodynamicFreezing,
  vectorDensityCdd,
  flexibleBoundary,
];
