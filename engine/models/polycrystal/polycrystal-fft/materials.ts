import { materialSchema, type Material } from '../../../crystal/material';

export const PAPER_ALUMINIUM: Material = {
  kind: 'crystal',
  name: 'Aluminium (Wen and Zabaras)',
  source: 'Wen and Zabaras, preprint for Int. J. Plasticity (2012).',
  lattice: 'fcc',
  elasticity: { symmetry: 'cubic', c11: 110_000, c12: 59_000, c44: 26_000 },
  plasticity: {
    law: 'voce',
    families: [
      {
        family: 'fcc-octahedral',
        referenceRate: 1,
        exponent: 10,
        tau0: 47,
        tau1: 86,
        theta0: 550,
        theta1: 16,
      },
    ],
    interaction: { type: 'planes', self: 1, coplanar: 1, other: 1 },
  },
};

/** Weighted by volume: 53% γ′ and 47% γ. */
const mixed = (precipitate: number, matrix: number): number => Math.round(0.53 * precipitate + 0.47 * matrix);

export const IN100: Material = materialSchema.parse({
  kind: 'crystal',
  name: 'IN100 at 650 °C (illustrative)',
  source:
    'The law and the precipitates are from Wen and Zabaras (2012), who give no constants. All others are ' +
    'illustrative: recalled from the literature on IN100 and not checked against it.',
  elasticity: {
    symmetry: 'cubic',
    c11: mixed(135_000, 158_860),
    c12: mixed(59_210, 73_910),
    c44: mixed(81_515, 130_150),
  },
  plasticity: { law: 'superalloy' },
});
