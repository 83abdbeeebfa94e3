import { z } from 'zod';
import {
  choice,
  describe,
  flag,
  group,
  integer,
  list,
  quantity,
  text,
  variants,
  wholeNumber,
  bounded,
} from '../../../declaration/fields';
import { FORMULA_HELP } from '../../../numerics/formula';
import { SHELLS } from '../lattice';

type Pair = z.ZodTuple<[z.ZodNumber, z.ZodNumber], null>;

function site(label: string, help?: string): Pair {
  const index = wholeNumber({ min: -150, max: 150 });
  return describe(z.tuple([index, index]), { label, help, components: ['m', 'n'] });
}

const factor = (label: string, min: number, max: number): z.ZodDefault<z.ZodNumber> =>
  quantity({ label, unit: '× host', min, max }).default(1);

const substitute = group(
  { label: 'Substituted atom', help: 'Its bonds have the host’s constants times these factors.' },
  {
    site: site('Site').default([0, -2]),
    depth: factor('Well depth', 0.05, 20),
    decay: factor('Decay rate', 0.5, 2),
    distance: factor('Bond length', 0.7, 1.3),
  },
);

const lattice = variants({ label: 'Lattice', wizardStep: 'geometry' }, 'kind', [
  group(
    { label: 'Triangular, in a plane' },
    {
      kind: z.literal('triangular'),
      vacancies: list(
        {
          label: 'Removed atoms',
          help: 'Site (m, n) lies at a₀ (m + n/2, n√3/2). The default is a microcrack of eight vacancies.',
          provenance: 'project choice',
        },
        site('Site').default([0, 0]),
        { min: 0, max: 1000 },
      ).default([
        [-2, 0],
        [-1, 0],
        [0, 0],
        [1, 0],
        [2, 0],
        [-2, 1],
        [-1, 1],
        [0, 1],
      ]),
      substitutes: list({ label: 'Substituted atoms' }, substitute, { min: 0, max: 1000 }).default([]),
      gauge: group(
        { label: 'Gap', help: 'The distance between these two atoms is reported.' },
        { from: site('From').default([-1, 2]), to: site('To').default([0, -1]) },
      ).prefault({}),
    },
  ),
  group(
    { label: 'Chain of springs' },
    {
      kind: z.literal('chain'),
      first: quantity({ label: 'First-neighbour spring', symbol: 'k₁', min: 1e-3, max: 1e3 }).default(1),
      ratio: quantity({
        label: 'Second-neighbour spring over the first',
        symbol: 'k₂/k₁',
        above: -0.25,
        max: 10,
        help: 'At −0.25 the chain loses its stiffness k₁ + 4k₂.',
      }).default(-0.1),
    },
  ),
]);

const domain = group(
  { label: 'Regions', wizardStep: 'geometry' },
  {
    atomisticRadius: quantity({
      label: 'Atomistic radius',
      symbol: 'rₐ',
      unit: 'a₀',
      min: 2,
      max: 30,
    }).default(7),
    outer: variants({ label: 'Surrounding crystal' }, 'kind', [
      group({ label: 'Infinite' }, { kind: z.literal('infinite') }),
      group(
        { label: 'Bounded' },
        {
          kind: z.literal('bounded'),
          radius: quantity({ label: 'Outer radius', symbol: 'r', unit: 'a₀', min: 4, max: 150 }).default(20),
        },
      ),
    ]).prefault({ kind: 'infinite' }),
  },
);

const potential = group(
  {
    label: 'Morse potential',
    wizardStep: 'material',
    help: 'Of the triangular lattice; the chain has its own springs. The defaults are the paper’s, and model no real metal.',
  },
  {
    units: choice(
      { label: 'Units', help: 'Of these constants, of forces and their tolerance, and of the results.' },
      { reduced: 'Reduced', 'ev-angstrom': 'eV and Å' },
    ).default('reduced'),
    depth: quantity({ label: 'Well depth', symbol: 'D', min: 1e-3, max: 100 }).default(1),
    decay: quantity({ label: 'Decay rate', symbol: 'a', min: 0.1, max: 50 }).default(4.4),
    distance: quantity({ label: 'Bond length of a pair', symbol: 'r₀', min: 0.1, max: 10 }).default(1),
    shells: integer({
      label: 'Cut-off, in neighbour shells',
      min: 1,
      max: SHELLS.length,
      help: 'Six shells are 42 neighbours, out to √12 a₀. They are listed once, in the perfect lattice.',
    }).default(6),
    atoms: choice(
      { label: 'Atomistic model' },
      {
        nonlinear: 'Nonlinear',
        linearised: 'Linearised about the undisplaced sites',
        harmonic: 'The continuum’s nearest-neighbour springs',
      },
    ).default('nonlinear'),
  },
);

const slope = (label: string): z.ZodDefault<z.ZodNumber> =>
  quantity({ label, min: -0.1, max: 0.1 }).default(0);
const formula = (label: string): z.ZodDefault<z.ZodString> =>
  text({ label, unit: 'a₀', help: `Of x and y, in lattice constants. ${FORMULA_HELP}` }).default('0');
const component = bounded({ min: -1e3, max: 1e3 });

const loading = group(
  { label: 'Loading', wizardStep: 'loading' },
  {
    remote: variants({ label: 'Outer displacement' }, 'kind', [
      group(
        { label: 'Uniform strain' },
        {
          kind: z.literal('strain'),
          xx: slope('∂uₓ/∂x'),
          xy: slope('∂uₓ/∂y'),
          yx: slope('∂uᵧ/∂x'),
          yy: slope('∂uᵧ/∂y'),
        },
      ),
      group({ label: 'Continuum field of the point forces' }, { kind: z.literal('continuum-green') }),
      group(
        { label: 'Formula (bounded crystal)' },
        { kind: z.literal('formula'), x: formula('Along x'), y: formula('Along y') },
      ),
    ]).prefault({ kind: 'strain' }),
    forces: list(
      { label: 'Point forces', help: 'On atoms, or on sites of the continuum.' },
      group(
        { label: 'Point force' },
        {
          site: site('Site').default([0, -1]),
          force: describe(z.tuple([component, component]), {
            label: 'Force',
            components: ['x', 'y'],
          }).default([1, 0]),
        },
      ),
      { min: 0, max: 200 },
    ).default([]),
  },
);

export const METHODS = {
  sinc: 'Sinc',
  'static-relaxation': 'SincRelax (optimal static α)',
  'dynamic-frozen': 'SincDynRelax1 (frozen Hessian)',
  'dynamic-updated': 'SincDynRelax2 (updated Hessian)',
  schwarz: 'Alternating Schwarz',
};
export type Method = keyof typeof METHODS;

const solver = group(
  { label: 'Solver', wizardStep: 'solver' },
  {
    method: choice({ label: 'Method' }, METHODS).default('dynamic-frozen'),
    start: choice({ label: 'Initial guess' }, { harmonic: 'The harmonic solution', zero: 'Zero' }).default(
      'harmonic',
    ),
    tolerance: quantity({
      label: 'Force tolerance',
      min: 1e-14,
      max: 0.1,
      help: 'On the 2-norms of the forces on the atoms and on the interface.',
    }).default(1e-7),
    staged: flag({
      label: 'Staged tolerances',
      help: 'Relaxes the atoms only as far as the interface force warrants, which saves force evaluations.',
    }).default(true),
    maxIterations: integer({ label: 'Most iterations', min: 1, max: 1e5, advanced: true }).default(2000),
  },
);

const comparison = group(
  { label: 'Comparisons', wizardStep: 'solver' },
  {
    variants: flag({ label: 'Also run the other Sinclair variants' }).default(false),
    schwarz: flag({ label: 'Also run alternating Schwarz (bounded crystal)' }).default(false),
    clampedRadii: list(
      { label: 'Clamped discs', help: 'Atoms alone, with the rim held at the outer displacement.' },
      quantity({ label: 'Radius', unit: 'a₀', min: 2, max: 150 }).default(20),
      { min: 0, max: 20 },
    ).default([]),
  },
);

const output = group(
  { label: 'Output', wizardStep: 'solver' },
  {
    farFieldRadius: quantity({
      label: 'Far field up to',
      unit: 'a₀',
      min: 0,
      max: 150,
      help: 'Also stores the continuum’s displacement out to this radius, or to the outer boundary. 0 stores none.',
    }).default(0),
  },
);

export const schema = z.strictObject({
  domain: domain.prefault({}),
  lattice: lattice.prefault({ kind: 'triangular' }),
  potential: potential.prefault({}),
  loading: loading.prefault({}),
  solver: solver.prefault({}),
  comparison: comparison.prefault({}),
  output: output.prefault({}),
});

export type Parameters = z.output<typeof schema>;
export type Input = z.input<typeof schema>;
