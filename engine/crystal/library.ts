/** The built-in materials, at room temperature. Free of Node; user-materials.ts stores the user's own. */
import type { Material, Plasticity } from './material';
import type { SlipFamilyName } from './slip-systems';

export interface LibraryEntry {
  id: string;
  material: Material;
  /** Phase names that mean this material: lower case, with words in any order. */
  names: string[];
}

const RATE = { referenceRate: 0.001, exponent: 20 };
const TABULATED = "as tabulated by DAMASK's example configurations";
const CALIBRATE =
  'Slip resistances depend on alloy, grain size and treatment: fit them to a test of your material.';
const NO_TWINNING =
  'Twinning is not modelled, so there is no tension–compression asymmetry and loads along c are too hard.';

function fccVoce(tau0: number, tau1: number, theta0: number, theta1: number): Plasticity {
  return {
    law: 'voce',
    families: [{ family: 'fcc-octahedral', ...RATE, tau0, tau1, theta0, theta1 }],
    interaction: { type: 'planes', self: 1, coplanar: 1, other: 1 },
  };
}

function saturating(
  { h0, a, latent }: { h0: number; a: number; latent: number },
  resistances: [family: SlipFamilyName, xi0: number, xiInf: number][],
): Plasticity {
  return {
    law: 'phenopowerlaw',
    families: resistances.map(([family, xi0, xiInf]) => ({ family, ...RATE, xi0, xiInf, h0, a })),
    interaction: { type: 'planes', self: 1, coplanar: 1, other: latent },
  };
}

export const LIBRARY: readonly LibraryEntry[] = [
  {
    id: 'aluminium',
    names: ['aluminium', 'aluminum', 'al'],
    material: {
      kind: 'crystal',
      name: 'Aluminium',
      source: `Stiffness: Kamm and Alers, J. Appl. Phys. 35 (1964), and Gerlich and Fisher, J. Phys. Chem. Solids 30 (1969), ${TABULATED}. The slip and hardening constants are illustrative, for a soft alloy. ${CALIBRATE}`,
      lattice: 'fcc',
      elasticity: { symmetry: 'cubic', c11: 106_900, c12: 60_500, c44: 28_400 },
      plasticity: saturating({ h0: 75, a: 2.25, latent: 1.4 }, [['fcc-octahedral', 31, 63]]),
    },
  },
  {
    id: 'copper',
    names: ['copper', 'cu'],
    material: {
      kind: 'crystal',
      name: 'Copper',
      source: `Stiffness: Overton and Gaffney, Phys. Rev. 98 (1955), and Chang and Himmel, J. Appl. Phys. 37 (1966), ${TABULATED}. The slip and hardening constants are illustrative, for annealed copper. ${CALIBRATE}`,
      lattice: 'fcc',
      elasticity: { symmetry: 'cubic', c11: 168_900, c12: 121_800, c44: 75_800 },
      plasticity: fccVoce(18, 85, 200, 10),
    },
  },
  {
    id: 'nickel',
    names: ['nickel', 'ni'],
    material: {
      kind: 'crystal',
      name: 'Nickel',
      source: `Stiffness: Alers, J. Phys. Chem. Solids 13 (1960), ${TABULATED}. The slip and hardening constants are illustrative, for annealed nickel. ${CALIBRATE}`,
      lattice: 'fcc',
      elasticity: { symmetry: 'cubic', c11: 251_000, c12: 150_000, c44: 123_700 },
      plasticity: fccVoce(45, 140, 330, 25),
    },
  },
  {
    id: 'austenitic-steel',
    names: [
      'austenite',
      'austenitic',
      'gamma iron',
      'gamma fe',
      'iron fcc',
      'fe fcc',
      'steel fcc',
      '304',
      '304l',
      '316',
      '316l',
    ],
    material: {
      kind: 'crystal',
      name: 'Austenitic steel',
      source: `Stiffness of X5CrNi18-10 (304): Ledbetter, Phys. Status Solidi A 85 (1984), ${TABULATED}. The slip and hardening constants are illustrative, for the annealed steel. Twinning and martensite are not modelled. ${CALIBRATE}`,
      lattice: 'fcc',
      elasticity: { symmetry: 'cubic', c11: 204_600, c12: 137_700, c44: 126_200 },
      plasticity: fccVoce(85, 120, 300, 90),
    },
  },
  {
    id: 'ferritic-steel',
    names: ['ferrite', 'ferritic', 'alpha iron', 'alpha fe', 'iron bcc', 'fe bcc', 'steel bcc'],
    material: {
      kind: 'crystal',
      name: 'Ferritic steel',
      source: `Stiffness of iron: Dever, J. Appl. Phys. 43 (1972). Slip and hardening of the ferrite in a dual-phase steel: Tasan et al., Acta Mater. 81 (2014). Both ${TABULATED}. Latent hardening is simplified to 1 on the same plane and 1.4 on others. ${CALIBRATE}`,
      lattice: 'bcc',
      elasticity: { symmetry: 'cubic', c11: 232_200, c12: 136_400, c44: 117_000 },
      plasticity: saturating({ h0: 1000, a: 2.25, latent: 1.4 }, [
        ['bcc-110', 95, 222],
        ['bcc-112', 96, 412],
      ]),
    },
  },
  {
    id: 'titanium',
    names: ['titanium', 'ti'],
    material: {
      kind: 'crystal',
      name: 'Titanium',
      source: `Stiffness: Fisher and Renken, Phys. Rev. 135 (1964). Initial slip resistances: Wang et al., Acta Mater. 132 (2017). Both ${TABULATED}. The axial ratio is recalled; the rate and hardening constants are illustrative, for commercially pure titanium. ${NO_TWINNING} ${CALIBRATE}`,
      lattice: 'hcp',
      cOverA: 1.587,
      elasticity: {
        symmetry: 'hexagonal',
        c11: 162_500,
        c12: 91_800,
        c13: 68_900,
        c33: 180_600,
        c44: 46_800,
      },
      plasticity: saturating({ h0: 500, a: 2, latent: 1 }, [
        ['hcp-basal', 127, 280],
        ['hcp-prismatic', 96, 230],
        ['hcp-pyramidal-1', 240, 450],
      ]),
    },
  },
  {
    id: 'magnesium',
    names: ['magnesium', 'mg'],
    material: {
      kind: 'crystal',
      name: 'Magnesium',
      source: `Stiffness: Slutsky and Garland, Phys. Rev. 107 (1957). Slip and hardening: Wang et al., Acta Mater. 80 (2014), without their twin systems. Both ${TABULATED}. The axial ratio is recalled. ${NO_TWINNING} ${CALIBRATE}`,
      lattice: 'hcp',
      cOverA: 1.624,
      elasticity: { symmetry: 'hexagonal', c11: 59_500, c12: 25_600, c13: 21_500, c33: 61_700, c44: 16_500 },
      plasticity: saturating({ h0: 500, a: 2.25, latent: 1 }, [
        ['hcp-basal', 10, 40],
        ['hcp-prismatic', 55, 135],
        ['hcp-pyramidal-a', 60, 150],
        ['hcp-pyramidal-2', 60, 150],
      ]),
    },
  },
];
