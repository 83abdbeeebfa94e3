/**
 * Irradiated single crystals pulled along [001] and [111].
 *
 * Equal slip on all the active systems solves the equations, but is unstable: a misalignment of 10⁻⁷ degrees
 * lowers the stress at 10% by 8% to 22%. Three of the six reference values lie beyond the point where their
 * own rounding broke the symmetry, so no solver can reproduce them. They are checked to lie between the symmetric
 * and a misaligned crystal, and the symmetric branch is checked against the equations reduced by hand.
 */
import { atLeast, atMost, relative, type Comparison } from '../../../declaration/check';
import { bogackiShampine } from '../../../numerics/runge-kutta';
import { simulate } from '../../../run/simulate';
import { porousPolycrystal } from './model';
import { TENSION } from './schema';

const PERCENTS = [1, 3, 10];

interface Crystal {
  axis: string;
  /** Bunge's Φ and φ2 in degrees. */
  angles: [number, number];
  reference: number[];
  /** How many of the reference values precede the instability. */
  stable: number;
  modulus: number;
  schmid: number;
  /** Two systems slip on each of these planes. */
  planes: number;
  /** Σ a over the active systems: self, coplanar, collinear, two glissile, one Lomer, and for [001] two Hirth. */
  interaction: number;
}

const CRYSTALS: Crystal[] = [
  {
    axis: '[001]',
    angles: [0, 0],
    reference: [714.3, 733.9, 740.9],
    stable: 2,
    modulus: (63_000 * 471) / 335,
    schmid: 1 / Math.sqrt(6),
    planes: 4,
    interaction: 1.409,
  },
  {
    axis: '[111]',
    angles: [(Math.acos(1 / Math.sqrt(3)) * 180) / Math.PI, 45],
    reference: [1089.1, 1079.4, 1066.9],
    stable: 1,
    modulus: (315_000 * 471) / 576,
    schmid: Math.sqrt(6) / 9,
    planes: 3,
    interaction: 1.269,
  },
];

/** Four equations: the stress, and the slip, dislocations and loops that the active systems share. */
function symmetricBranch({ modulus, schmid, planes, interaction }: Crystal, percent: number): number {
  const [virgin, virginLoops, active] = [1.03e-11, 4.9e-6, 2 * planes];
  const rate = ([stress, slip, density, loops]: number[]): number[] => {
    const allLoops = planes * loops + (4 - planes) * virginLoops;
    const forest = interaction * density + (1.929 - interaction) * virgin;
    const threshold =
      58 + 61.2 * Math.exp(-slip / 0.5) + 65_500 * (Math.sqrt(forest) + 0.57 * Math.sqrt(allLoops));
    const slipRate = (Math.max(0, schmid * stress - threshold) / 10) ** 15;
    const storage =
      (Math.sqrt((active - 1) * density + (12 - active) * virgin) + Math.sqrt(2.5e-7 * allLoops)) / 42.8;
    return [
      modulus * (TENSION.strainRate - active * schmid * slipRate),
      slipRate,
      (storage - 10.4 * density) * slipRate,
      -5.548e8 * (loops - 3.234e-6) * 4 * density * slipRate,
    ];
  };
  const settings = { tolerance: 1e-6, floors: [1, 1e-6, virgin, virginLoops], step: 0.01 };
  return bogackiShampine(rate, [0, 0, virgin, virginLoops], percent / 100 / TENSION.strainRate, settings)
    .y[0];
}

async function solve({ angles }: Crystal, misalignment: number): Promise<number[]> {
  const run = await simulate(porousPolycrystal, {
    geometry: {
      source: 'single-crystal',
      euler: [0, angles[0] + misalignment, angles[1] + (misalignment && (angles[0] ? misalignment : 20))],
    },
    loading: { segments: [{ ...TENSION, strain: 0.1, steps: 200 }] },
    solver: { tolerance: 1e-5 },
  });
  return PERCENTS.map((percent) => run.column('stress-strain', 'stress_33_MPa')[20 * percent - 1]);
}

export async function checkSingleCrystals(): Promise<Comparison[]> {
  const comparisons: Comparison[] = [];
  for (const crystal of CRYSTALS) {
    const [aligned, misaligned] = [await solve(crystal, 0), await solve(crystal, 1e-3)];
    PERCENTS.forEach((percent, i) => {
      const [where, reference] = [`${crystal.axis} at ${percent}%`, crystal.reference[i]];
      if (i < crystal.stable) comparisons.push(relative(`${where}, MPa`, reference, aligned[i], 3e-3));
      else
        comparisons.push(
          atLeast(`${where}, aligned, against the unstable reference, MPa`, reference, aligned[i]),
          atMost(`${where}, misaligned by 0.001°, against the same, MPa`, reference, misaligned[i]),
        );
      comparisons.push(
        relative(
          `${where}, against the reduced equations, MPa`,
          symmetricBranch(crystal, percent),
          aligned[i],
          3e-3,
        ),
      );
    });
  }
  return comparisons;
}
