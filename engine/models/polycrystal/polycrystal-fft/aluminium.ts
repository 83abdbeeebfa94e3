import type { Material } from '../../../crystal/material';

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
