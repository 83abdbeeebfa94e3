/** Yield points at equal plastic work along fixed stress directions, and Hill's criterion through them. */
import { solve, Matrix } from 'ml-matrix';
import { vonMises } from '../crystal/tensor';
import type { Model } from '../declaration/model';
import { named, TENSOR_COMPONENTS } from '../declaration/outputs';
import { refuse } from '../errors';
import { formatNumber } from '../format';
import { inner } from '../numerics/matrix';
import { interpolate } from '../numerics/search';
import { rootMeanSquare } from '../numerics/statistics';
import type { DesignOf } from './design';
import type { Findings, StudyChart } from './findings';
import { columnOf, type Member, type Method, type Subject } from './method';
import { keyOf } from './parameters';

const FLOW = 'plastic-flow';

export const hasYieldSurface = (model: Model): boolean =>
  Boolean(keyOf(model, 'load-path')) && model.outputs.series.some(({ name }) => name === FLOW);

interface Direction {
  name: string;
  /** Components 11, 22, 33, 23, 13, 12, with a von Mises value of 1. */
  stress: number[];
}

/** The first is tension along x. The lower half of the x–y plane follows by symmetry. */
function directionsOf(count: number): Direction[] {
  const biaxial = Array.from({ length: count }, (_, index): [string, number[]] => {
    const angle = (Math.PI * index) / count;
    const [x, y] = [Math.cos(angle), Math.sin(angle)].map((value) => Number(value.toFixed(12)));
    return [`x–y plane, ${formatNumber((180 * index) / count, 4)}°`, [x, y, 0, 0, 0, 0]];
  });
  const others: [string, number[]][] = [
    ['Tension at 45° to x', [0.5, 0.5, 0, 0, 0, 0.5]],
    ['Tension at 135° to x', [0.5, 0.5, 0, 0, 0, -0.5]],
    ['Shear 23', [0, 0, 0, 1, 0, 0]],
    ['Shear 13', [0, 0, 0, 0, 1, 0]],
    ['Shear 12', [0, 0, 0, 0, 0, 1]],
  ];
  return [...biaxial, ...others].map(([name, stress]) => ({
    name,
    stress: stress.map((value) => value / vonMises(stress)),
  }));
}

/** The von Mises stress, the plastic strain that works with it, and the plastic work, from the unloaded state on. */
function flowOf(
  { results }: Member,
  { stress: direction }: Direction,
): Record<'stress' | 'strain' | 'work', number[]> | undefined {
  if (!results) return undefined;
  const stress = [0, ...columnOf(results, FLOW, 'von_mises_stress_MPa')];
  const plastic = TENSOR_COMPONENTS.map((c) => [0, ...columnOf(results, FLOW, `plastic_strain_${c}`)]);
  const strain = stress.map((_, row) =>
    plastic.reduce((sum, values, c) => sum + (c < 3 ? 1 : 2) * direction[c] * values[row], 0),
  );
  let work = 0;
  return {
    stress,
    strain,
    work: stress.map(
      (value, row) => (work += row && ((value + stress[row - 1]) / 2) * (strain[row] - strain[row - 1])),
    ),
  };
}

/** What multiplies F, G, H, L, M and N. */
const hillTerms = ([s11, s22, s33, s23, s13, s12]: number[]): number[] => [
  (s22 - s33) ** 2,
  (s33 - s11) ** 2,
  (s11 - s22) ** 2,
  2 * s23 ** 2,
  2 * s13 ** 2,
  2 * s12 ** 2,
];

/** F, G, H, L, M, N by least squares, for stresses over the reference stress. Undefined unless the surface is closed. */
export function fitHill(points: number[][]): number[] | undefined {
  const terms = points.map(hillTerms);
  if (terms.length < 6 || [0, 1, 2, 3, 4, 5].some((term) => terms.every((row) => row[term] === 0)))
    return undefined;
  const hill = solve(new Matrix(terms), Matrix.ones(terms.length, 1), true).getColumn(0);
  const [f, g, h, ...shear] = hill;
  return f * g + g * h + h * f > 0 && f + g + h > 0 && shear.every((value) => value > 0) ? hill : undefined;
}

/** The yield stress ratios R11, R22, R33, R12, R13, R23 of Abaqus. */
const ratiosOf = ([f, g, h, l, m, n]: number[]): number[] =>
  [g + h, f + h, f + g, n / 1.5, m / 1.5, l / 1.5].map((value) => value ** -0.5);

function abaqusCard(hill: number[], hardening: number[][], plasticStrain: number): string {
  const line = (values: number[]): string => values.map((value) => value.toPrecision(6)).join(', ');
  return [
    `** Hill 1948 plasticity from Slipline, in MPa. Yield is at ${plasticStrain} plastic strain in tension along x.`,
    '** Axes 1, 2, 3 are x, y, z. The curve ends where the simulation did. Add *ELASTIC and an *ORIENTATION.',
    '*PLASTIC',
    ...hardening.map(line),
    '*POTENTIAL',
    line(ratiosOf(hill)),
    '',
  ].join('\n');
}

function locus(points: number[][], hill: number[] | undefined, reference: number): StudyChart {
  const inPlane = points.filter((stress) => stress.slice(2).every((value) => value === 0));
  const mirrored = [...inPlane, ...inPlane.map((stress) => stress.map((value) => -value))];
  const ellipse = (coefficients: number[]): { x: number[]; y: number[] } => {
    const around = Array.from({ length: 181 }, (_, step) => [
      Math.cos((Math.PI * step) / 90),
      Math.sin((Math.PI * step) / 90),
      0,
      0,
      0,
      0,
    ]);
    const along = (axis: number): number[] =>
      around.map((stress) => (reference * stress[axis]) / Math.sqrt(inner(coefficients, hillTerms(stress))));
    return { x: along(0), y: along(1) };
  };
  return {
    title: 'Yield locus in the x–y plane',
    x: named('stress_11_MPa', 'Stress 11', 'MPa'),
    y: named('stress_22_MPa', 'Stress 22', 'MPa'),
    equalAxes: true,
    traces: [
      { name: 'Von Mises', style: 'dashed', colour: 6, ...ellipse([0.5, 0.5, 0.5, 1.5, 1.5, 1.5]) },
      ...(hill ? [{ name: 'Hill 48', style: 'line' as const, colour: 1, ...ellipse(hill) }] : []),
      {
        name: 'Polycrystal, mirrored through zero',
        style: 'dots',
        colour: 0,
        x: mirrored.map(([x]) => x),
        y: mirrored.map(([, y]) => y),
      },
    ],
  };
}

function analyse(
  { plasticStrain }: DesignOf<'yield-surface'>,
  directions: Direction[],
  members: Member[],
): Partial<Findings> {
  const flows = members.map((member, index) => flowOf(member, directions[index]));
  const [tension] = flows;
  if (!tension) return {};
  const tooShort = 'did not reach yield. Raise the equivalent strain of each test.';
  if (Math.max(...tension.strain) < plasticStrain) return { warnings: [`Tension along x ${tooShort}`] };
  const work = interpolate(tension.strain, tension.work, plasticStrain);
  const reference = interpolate(tension.work, tension.stress, work);
  const yields = flows.map((flow) =>
    flow && Math.max(...flow.work) >= work ? interpolate(flow.work, flow.stress, work) : undefined,
  );
  const reached = directions.flatMap(({ name, stress }, index) => {
    const size = yields[index];
    return size === undefined ? [] : [{ name, size, stress: stress.map((value) => size * value) }];
  });
  const short = directions.filter((_, index) => flows[index] && yields[index] === undefined);
  const finished = members.every(({ status }) => status === 'completed' || status === 'failed');
  const scaled = reached.map(({ stress }) => stress.map((value) => value / reference));
  const hill = finished ? fitHill(scaled) : undefined;
  const misfits = scaled.map((stress) => (hill ? 100 * (inner(hill, hillTerms(stress)) ** -0.5 - 1) : NaN));
  const worst = Math.max(...misfits.map(Math.abs));
  const list = (values: number[]): string => values.map((value) => formatNumber(value, 4)).join(', ');
  const hardening = tension.strain.flatMap((strain, row) =>
    strain > plasticStrain ? [[tension.stress[row], strain - plasticStrain]] : [],
  );
  const [f, g, h, , , n] = hill ?? [];
  return {
    facts: [
      { label: 'Yield stress along x', value: `${formatNumber(reference, 4)} MPa` },
      ...(hill
        ? [
            { label: 'F, G, H', value: list(hill.slice(0, 3)) },
            { label: 'L, M, N', value: list(hill.slice(3)) },
            { label: 'R11, R22, R33', value: list(ratiosOf(hill).slice(0, 3)) },
            { label: 'R12, R13, R23', value: list(ratiosOf(hill).slice(3)) },
            {
              label: 'r-values that the fit implies at 0°, 45°, 90°',
              value: list([h / g, n / (f + g) - 0.5, h / f]),
            },
            {
              label: 'Misfit in stress',
              value: `${formatNumber(rootMeanSquare(misfits), 2)}% RMS, ${formatNumber(worst, 2)}% at most`,
            },
          ]
        : []),
    ],
    warnings: [
      ...(short.length > 0 ? [`${short.map(({ name }) => name).join('; ')} ${tooShort}`] : []),
      ...(finished && !hill
        ? ['The yield points do not determine a closed Hill surface, so there is no card.']
        : []),
      ...(worst > 5
        ? [
            `Hill’s criterion misses a yield point by ${formatNumber(worst, 2)}%. It assumes orthotropy about x, y and z and a quadratic surface.`,
          ]
        : []),
    ],
    charts: [
      locus(
        reached.map(({ stress }) => stress),
        hill,
        reference,
      ),
    ],
    tables: [
      {
        name: 'yield-points',
        label: 'Yield points',
        columns: [
          named('direction', 'Direction'),
          ...TENSOR_COMPONENTS.map((c) => named(`stress_${c}_MPa`, `Stress ${c}`, 'MPa')),
          named('von_mises_stress_MPa', 'Von Mises stress', 'MPa'),
          named('hill_misfit_percent', 'Hill’s excess', '%'),
        ],
        rows: reached.map(({ name, stress, size }, index) => [
          name,
          ...stress,
          size,
          hill ? misfits[index] : null,
        ]),
      },
    ],
    files: hill
      ? [
          {
            name: 'hill48.inp',
            label: 'Hill 48 card for Abaqus',
            text: abaqusCard(hill, [[reference, 0], ...hardening], plasticStrain),
          },
        ]
      : [],
  };
}

export function yieldSurface({ model, parameters }: Subject, design: DesignOf<'yield-surface'>): Method {
  const key = keyOf(model, 'load-path');
  if (!key || !hasYieldSurface(model))
    refuse(['kind'], `${model.id} gives no mean plastic strain, which a yield surface needs`);
  const { strain, strainRate: rate, steps } = design;
  if (strain <= design.plasticStrain) refuse(['strain'], 'must exceed the plastic strain at yield');
  const directions = directionsOf(design.directions);
  return {
    columns: [named('direction', 'Direction')],
    facts: [
      { label: 'Load', value: `${directions.length} stress directions, in place of the set-up’s load path` },
    ],
    members: directions.map(({ name, stress: direction }) => ({
      cells: [name],
      parameters: {
        ...(parameters as object),
        [key]: { segments: [{ type: 'stress-direction', direction, rate, duration: strain / rate, steps }] },
      },
    })),
    findings: (members) => analyse(design, directions, members),
  };
}
