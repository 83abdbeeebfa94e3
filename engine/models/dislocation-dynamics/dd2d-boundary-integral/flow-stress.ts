import type { FinishedRun, FlowStress } from '../../../declaration/links';
import { InputError } from '../../../errors';
import { formatNumber } from '../../../format';
import type { Parameters } from './schema';

/** The first that the run has reached is used. */
const PROOF_STRAINS = [0.002, 0.001, 0.0005, 0.0002];

/** The proof stress of a bar in tension along y, resolved on its most stressed slip system. */
export function flowStress({ parameters, column }: FinishedRun<Parameters>): FlowStress {
  const { specimen, material, loading, defects } = parameters;
  if (specimen.kind !== 'bar' || specimen.load !== 'tension')
    throw new InputError('Only a bar in tension has a uniform stress to hand on.');
  const [stress, plastic] = ['stress_MPa', 'plastic_strain'].map((name) =>
    column('response', name).map(Math.abs),
  );
  const proof = PROOF_STRAINS.find((strain) => plastic.some((reached) => reached >= strain));
  if (!proof)
    throw new InputError('The bar has not reached 0.02% plastic strain. Raise the final load stress.');
  const row = plastic.findIndex((reached) => reached >= proof);
  const [before, strainBefore] = row > 0 ? [stress[row - 1], plastic[row - 1]] : [0, 0];
  const level = before + ((proof - strainBefore) / (plastic[row] - strainBefore)) * (stress[row] - before);
  const schmid = Math.max(
    ...material.slipAngles.map((angle) => Math.abs(Math.sin((angle * Math.PI) / 90)) / 2),
  );
  return {
    resolved: schmid * level,
    assumptions: [
      `The flow stress is the load of ${formatNumber(level, 3)} MPa at ${formatNumber(100 * proof)}% plastic strain, resolved with a Schmid factor of ${formatNumber(schmid, 3)}.`,
      `It is that of straight edge dislocations in a bar ${specimen.width} µm wide, with sources of ${defects.sourceStrength} MPa, loaded at an elastic strain rate of ${formatNumber(loading.rate)}/s.`,
    ],
  };
}
