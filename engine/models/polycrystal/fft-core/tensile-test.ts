/** What a uniaxial test at the start of the load says of the material. */
import { isDeepStrictEqual } from 'node:util';
import type { Quantity } from '../../../declaration/outputs';
import type { Stage } from '../../../loading/stages';
import type { MeanState } from './load-driver';
import type { Equilibrium } from './schemes/problem';

export const TENSILE_SCALARS: Quantity[] = [
  { name: 'youngs_modulus', label: "Young's modulus", unit: 'MPa' },
  { name: 'proof_stress', label: '0.2% proof stress', unit: 'MPa' },
  { name: 'lankford_coefficient', label: 'Lankford coefficient', unit: '' },
];

const PROOF_STRAIN = 0.002;

/** The axis that the first stage strains while the other normal stresses are zero and nothing is sheared. */
export function tensileAxis([{ control }]: Stage[]): number | undefined {
  if (control.kind !== 'components') return undefined;
  const { rate, stress } = control;
  const axis = [0, 1, 2].find((i) => rate[i][i]);
  const unloaded = (i: number, j: number): boolean =>
    i === j ? i === axis || stress[i][i] === 0 : !rate[i][j] && !stress[i][j];
  return [0, 1, 2].every((i) => [0, 1, 2].every((j) => unloaded(i, j))) ? axis : undefined;
}

export type TensileState = {
  scalars: Record<string, number>;
  /** At the last increment: the strain beyond the elastic line, and the stress, both as magnitudes. */
  offset: number;
  stress: number;
};

export class TensileTest {
  state: TensileState = { scalars: {}, offset: 0, stress: 0 };
  /** The stages, from the first, that pull in the same way. */
  private readonly monotonic: number;

  constructor(
    private readonly axis: number,
    stages: Stage[],
    private readonly warn: (message: string) => void,
  ) {
    const change = stages.findIndex(({ control }) => !isDeepStrictEqual(control, stages[0].control));
    this.monotonic = change < 0 ? stages.length : change;
  }

  setElasticResponse({ stress, strainIncrement }: Equilibrium): void {
    this.state.scalars.youngs_modulus = stress[this.axis] / strainIncrement[this.axis];
  }

  afterIncrement({ stage, stress, strain, plasticStrain }: MeanState): void {
    if (stage >= this.monotonic) return;
    const { axis, state } = this;
    if (state.scalars.youngs_modulus) this.findProofStress(Math.abs(strain[axis]), Math.abs(stress[axis]));
    // Width over thickness, where the thickness is along z, or along y when z is pulled.
    const [width, thickness] = [0, 1, 2]
      .filter((other) => other !== axis)
      .map((other) => plasticStrain[other]);
    if (Math.abs(plasticStrain[axis]) >= PROOF_STRAIN && Math.abs(thickness) > 1e-3 * Math.abs(width))
      state.scalars.lankford_coefficient = width / thickness;
    else delete state.scalars.lankford_coefficient;
  }

  private findProofStress(strain: number, stress: number): void {
    const { state } = this;
    const offset = strain - stress / state.scalars.youngs_modulus;
    if (state.offset >= PROOF_STRAIN) return;
    if (offset >= PROOF_STRAIN) {
      const share = (PROOF_STRAIN - state.offset) / (offset - state.offset);
      // The curve bends sharply at yield, so a chord from before it would give far too low a value.
      if (state.offset >= PROOF_STRAIN / 4)
        state.scalars.proof_stress = state.stress + share * (stress - state.stress);
      else
        this.warn(
          'No proof stress is given, because the steps are too large. Use steps of 0.1% strain or less.',
        );
    }
    Object.assign(state, { offset, stress });
  }
}
