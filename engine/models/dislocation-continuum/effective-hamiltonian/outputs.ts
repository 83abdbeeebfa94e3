import {
  named,
  namesOf,
  scalarField,
  type Outputs,
  type Quantity,
  type SeriesOutput,
} from '../../../declaration/outputs';
import { axesOf, plateauLines } from './axes';
import { isGame, schema, type GameProblem, type Parameters, type SweptProblem } from './schema';

const iterations = named('iterations', 'Newton iterations');
const residual = named('residual', 'Residual |F|²');
const constant = named('effective_hamiltonian', 'Effective Hamiltonian H̄');

function numbered(name: string, label: string, count: number): Quantity[] {
  if (count === 1) return [named(name, label)];
  return Array.from({ length: count }, (_, index) =>
    named(`${name}_${index + 1}`, `${label}${'₁₂₃₄'[index]}`),
  );
}

function history(constants: Quantity[]): SeriesOutput {
  return {
    name: 'newton',
    label: 'Newton’s method',
    columns: [iterations, residual, ...constants],
    plots: [
      { title: 'Residual', x: iterations.name, y: [residual.name], logY: true },
      { title: 'Ergodic constant', x: iterations.name, y: namesOf(constants) },
    ],
  };
}

function sweep({ grid, study, solver }: Parameters, problem: SweptProblem): Outputs {
  const axes = axesOf(problem, grid.dimensions);
  const [along, across] = [axes.along, axes.across].map(({ name, label }) => named(name, label));
  const pinning = problem.kind === 'dislocations';
  const value = pinning ? { ...constant, label: 'Mean slip rate H̄' } : constant;
  const isMap = axes.across.values.length > 1;
  const points: SeriesOutput = {
    name: 'points',
    label: 'Every point',
    columns: [along, across, value, iterations, residual, named('converged', 'Converged')],
    plots: [{ title: 'Iterations', x: along.name, y: [iterations.name] }],
  };
  const tally = [
    named('mean_iterations', 'Mean iterations of a point'),
    named('unconverged', 'Points that did not converge'),
  ];
  const bounds =
    solver.discount > 0 ? [named('lower_bound', 'Least −δu'), named('upper_bound', 'Greatest −δu')] : [];
  const correctors = numbered('corrector', 'Corrector u', problem.kind === 'coupled' ? 2 : 1).map(
    scalarField,
  );
  if (axes.along.values.length === 1)
    return {
      scalars: [value, ...bounds, iterations, residual],
      series: [history([value]), points],
      tables: [],
      fields: correctors,
    };

  const edges =
    study.kind === 'sweep' &&
    study.plateauEdges &&
    solver.discount === 0 &&
    plateauLines(problem, axes).length > 0;
  const edge = named('pinning_stress', 'Stress (unpinning)');
  const threshold: SeriesOutput = {
    name: 'pinning',
    label: 'Pinning and flow stress against density',
    columns: [
      across,
      edge,
      named('flow_stress', 'Stress (flow)'),
      named('uncertainty', 'Uncertainty of both'),
    ],
    plots: [{ title: 'Pinning and flow stress', x: across.name, y: ['flow_stress', edge.name] }],
  };
  const plateau = pinning
    ? [named('least_flow_stress', 'Least flow stress'), named('greatest_flow_stress', 'Greatest flow stress')]
    : [
        named('plateau', 'H̄ on the plateau'),
        named('plateau_from', 'Lower edge of the plateau'),
        named('plateau_to', 'Upper edge of the plateau'),
      ];
  const title = pinning ? 'Flow rule' : 'Effective Hamiltonian';
  return {
    scalars: [...(edges ? plateau : []), ...tally, named('points', 'Points solved')],
    series: [
      {
        name: 'curves',
        label: title,
        columns: [along, { ...across, label: axes.across.symbol }, value],
        plots: [{ title, x: along.name, y: [value.name], ...(isMap && { by: across.name }) }],
      },
      ...(edges && pinning ? [threshold] : []),
      points,
    ],
    tables: [],
    layers: isMap
      ? [{ name: 'contours', label: 'Contours of H̄', shape: 'line', fields: [scalarField(value)] }]
      : [],
    fields: isMap ? [value, iterations].map(scalarField) : correctors,
  };
}

function game(problem: GameProblem): Outputs {
  const count = problem.kind === 'game' ? 1 : problem.populations;
  const constants = numbered('ergodic_constant', 'Ergodic constant Λ', count);
  const diffusion = named('diffusion', 'Diffusion ν');
  return {
    scalars: [...constants, diffusion, iterations, residual, named('least_density', 'Least density')],
    series: [
      history(constants),
      {
        name: 'continuation',
        label: 'Continuation in the diffusion',
        columns: [diffusion, ...constants],
        plots: [
          {
            title: 'Ergodic constant against diffusion',
            x: diffusion.name,
            y: namesOf(constants),
            logX: true,
          },
        ],
      },
    ],
    tables: [],
    fields: [
      ...(count > 1 ? [{ ...named('majority', 'Largest population'), kind: 'label' } as const] : []),
      ...[...numbered('density', 'Density m', count), ...numbered('corrector', 'Corrector u', count)].map(
        scalarField,
      ),
    ],
  };
}

const spacing = named('spacing', 'Spacing h');
const error = named('error', 'Change of H̄ when h halves');
const order = named('order', 'Observed order');
const convergence: Outputs = {
  scalars: [order, error, constant],
  series: [
    {
      name: 'convergence',
      label: 'Error against resolution',
      columns: [spacing, constant, error],
      plots: [{ title: 'Error', x: spacing.name, y: [error.name], logX: true, logY: true }],
    },
    {
      name: 'orders',
      label: 'Observed order',
      columns: [spacing, order],
      plots: [{ title: 'Observed order', x: spacing.name, y: [order.name], logX: true }],
    },
  ],
  tables: [],
  fields: [],
};

export function outputsOf(parameters: Parameters): Outputs {
  const { study, problem } = parameters;
  if (study.kind === 'convergence') return convergence;
  return isGame(problem) ? game(problem) : sweep(parameters, problem);
}

const typical = [
  {},
  { problem: { kind: 'power' } },
  { problem: { kind: 'game' } },
  { study: { kind: 'convergence' } },
].map((input) => outputsOf(schema.parse(input)));
const distinct = <T extends { name: string }>(all: T[]): T[] =>
  all.filter(({ name }, index) => all.findIndex((other) => other.name === name) === index);

export const outputs: Outputs = {
  scalars: distinct(typical.flatMap((each) => each.scalars)),
  series: distinct(typical.flatMap((each) => each.series)),
  tables: [],
  fields: distinct(typical.flatMap((each) => each.fields)),
};
