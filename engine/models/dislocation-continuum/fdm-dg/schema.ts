import { z } from 'zod';
import { choice, file, group, integer, list, quantity, text, variants } from '../../../declaration/fields';
import { TABLE_EXTENSIONS } from '../../../formats/number-table';
import { FORMULA_HELP } from '../../../numerics/formula';

export const TIME_UNIT = 'b/Vₛ';
const MAX_DEGREE = 12;

const wall = group(
  { label: 'Wall' },
  {
    position: quantity({ label: 'Position', unit: 'b' }).default(0),
    content: quantity({
      label: 'Burgers content',
      unit: 'φ̄',
      min: -100,
      max: 100,
      help: 'Negative for a wall of the opposite sign.',
    }).default(1),
    width: quantity({
      label: 'Width',
      min: 0.01,
      max: 1000,
      help: 'Relative to that of a wall at rest.',
    }).default(1),
  },
);

const initial = variants({ label: 'Initial density', wizardStep: 'geometry' }, 'kind', [
  group(
    { label: 'Walls' },
    { kind: z.literal('walls'), walls: list({ label: 'Walls' }, wall, { max: 100 }).prefault([{}]) },
  ),
  group(
    { label: 'Formula' },
    {
      kind: z.literal('formula'),
      density: text({
        label: 'Density',
        symbol: 'α(x)',
        help: `Of x, in Burgers vectors. ${FORMULA_HELP}`,
      }).default('0.025 * sech(x)^2'),
    },
  ),
  group(
    { label: 'Table' },
    {
      kind: z.literal('table'),
      file: file({
        label: 'Table of position and density',
        extensions: TABLE_EXTENSIONS,
        help: 'Two columns, joined by straight lines. The density is 0 beyond them.',
      }),
    },
  ),
]);

const ramp = {
  strain: quantity({ label: 'Final shear strain', symbol: 'g_f', min: -10, max: 10 }).default(0.01),
  time: quantity({ label: 'Time of the ramp', symbol: 'T', unit: TIME_UNIT, min: 1e-6, max: 1e9 }).default(
    100,
  ),
};

const loading = variants({ label: 'Strain history', wizardStep: 'loading' }, 'kind', [
  group({ label: 'Ramp' }, { kind: z.literal('ramp'), ...ramp }),
  group(
    { label: 'Ramp and hold' },
    {
      kind: z.literal('ramp-and-hold'),
      ...ramp,
      hold: quantity({ label: 'Time of the hold', unit: TIME_UNIT, min: 0, max: 1e9 }).default(300),
    },
  ),
  group(
    { label: 'Table' },
    {
      kind: z.literal('table'),
      file: file({
        label: 'Table of time and strain',
        extensions: TABLE_EXTENSIONS,
        help: `Two columns, joined by straight lines. The time is in ${TIME_UNIT} and starts at 0.`,
      }),
    },
  ),
]);

const study = variants({ label: 'Study', wizardStep: 'loading' }, 'kind', [
  group({ label: 'One run' }, { kind: z.literal('single') }),
  group(
    {
      label: 'Convergence study',
      help: 'Each degree up to the solver’s, and finite differences, on meshes that halve from the given one.',
    },
    {
      kind: z.literal('convergence'),
      meshes: integer({ label: 'Meshes', min: 2, max: 8 }).default(3),
      referenceDegree: integer({ label: 'Degree of the reference', min: 1, max: MAX_DEGREE }).default(4),
      referenceHalvings: integer({ label: 'Further halvings for the reference', min: 1, max: 5 }).default(1),
    },
  ),
]);

export const schema = z.strictObject({
  mesh: group(
    { label: 'Mesh', wizardStep: 'geometry' },
    {
      halfLength: quantity({ label: 'Half-length', symbol: 'L', unit: 'b', min: 0.01, max: 1e6 }).default(50),
      size: quantity({ label: 'Element size', symbol: 'h', unit: 'b', min: 1e-6 }).default(0.025),
      grading: quantity({
        label: 'Grading',
        min: 1,
        max: 1000,
        help: 'How many times larger than h the elements at the ends are. 1 is a uniform mesh.',
      }).default(1),
    },
  ).prefault({}),
  initial: initial.prefault({ kind: 'walls' }),
  material: group(
    {
      label: 'Material',
      wizardStep: 'material',
      help: 'The paper’s aluminium. b, μ and the density only set the units.',
    },
    {
      wellSpacing: quantity({ label: 'Spacing of the wells', symbol: 'φ̄', min: 1e-6, max: 10 }).default(0.05),
      coreModulus: quantity({ label: 'Core modulus', symbol: 'ε', min: 1e-6, max: 1e6 }).default(0.25),
      drag: quantity({ label: 'Drag', symbol: 'B', min: 1e-9, max: 1e9 }).default(1),
      burgersVector: quantity({
        label: 'Burgers vector',
        symbol: 'b',
        unit: 'm',
        min: 1e-11,
        max: 1e-7,
      }).default(4.05e-10),
      shearModulus: quantity({ label: 'Shear modulus', symbol: 'μ', unit: 'MPa', min: 1, max: 1e7 }).default(
        23_000,
      ),
      massDensity: quantity({ label: 'Mass density', unit: 'kg/m³', min: 10, max: 1e5 }).default(2700),
    },
  ).prefault({}),
  loading: loading.prefault({ kind: 'ramp-and-hold' }),
  study: study.prefault({ kind: 'single' }),
  solver: group(
    { label: 'Solver', wizardStep: 'solver' },
    {
      scheme: choice(
        {
          label: 'Scheme',
          help: 'RK4 is for smooth solutions. IMEX takes far longer steps, and is of first order in time.',
        },
        {
          imex: 'Discontinuous Galerkin, IMEX',
          rk4: 'Discontinuous Galerkin, RK4',
          'finite-difference': 'Upwind finite differences',
        },
      ).default('imex'),
      degree: integer({ label: 'Polynomial degree', symbol: 'p', min: 1, max: MAX_DEGREE }).default(1),
      step: quantity({
        label: 'Time step',
        symbol: 'Δt',
        unit: TIME_UNIT,
        min: 0,
        help: '0 chooses a stable one. A convergence study always chooses its own.',
      }).default(0),
    },
  ).prefault({}),
  output: group(
    { label: 'Output', wizardStep: 'solver' },
    {
      rows: integer({ label: 'Rows of the curves', min: 1, max: 100_000 }).default(200),
      fieldFrames: integer({ label: 'Stored profiles', min: 1, max: 10_000 }).default(10),
    },
  ).prefault({}),
});

export type Parameters = z.output<typeof schema>;
