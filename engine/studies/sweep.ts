/** Sweeps and ensembles: the members, and their results against what was varied. */
import type { Quantity } from '../declaration/outputs';
import { refuse } from '../errors';
import { formatNumber } from '../format';
import type { Cell } from '../formats/csv-writer';
import { deviation, fitLine, mean, student95 } from '../numerics/statistics';
import type { DesignOf, Factor } from './design';
import { column, type Findings, type StudyChart, type StudyTable, type Trace } from './findings';
import { scalarsOf, type Member, type MemberSpec, type Method, type Subject } from './method';
import { overlays, type Group } from './overlays';
import { distinctly, findParameter, requireInRange, seedsOf, withValues } from './parameters';
import { samplePoints } from './sampling';

interface Point extends Group {
  cells: Cell[];
}

const cellOf = (value: unknown): Cell =>
  typeof value === 'number' || typeof value === 'string' ? value : JSON.stringify(value);
const isPowerLaw = (factor: Factor): boolean =>
  factor.scale === 'log' || (factor.scale === 'list' && factor.powerLaw);

const valuesAt = ({ members }: Group, scalar: string): number[] =>
  members.flatMap(({ results }) => results?.scalars[scalar] ?? []);

function nameOf(columns: Quantity[], cells: Cell[]): string {
  const parts = cells.map((cell, index) => {
    const value = `${typeof cell === 'number' ? formatNumber(cell, 4) : cell} ${columns[index].unit}`.trim();
    return `${columns[index].label} ${value}`;
  });
  return parts.join(', ') || 'Realisations';
}

/** The points that lie on one line along a factor: in a grid, those that agree in the others. */
function linesAlong(
  points: Point[],
  columns: Quantity[],
  factor: number,
  grid: boolean,
): [string, Point[]][] {
  const lines = new Map<string, Point[]>();
  for (const point of points) {
    const name =
      grid && columns.length > 1
        ? nameOf(columns.toSpliced(factor, 1), point.cells.toSpliced(factor, 1))
        : '';
    lines.set(name, [...(lines.get(name) ?? []), point]);
  }
  return [...lines].map(([name, line]) => [
    name,
    line.sort((a, b) => Number(a.cells[factor]) - Number(b.cells[factor])),
  ]);
}

function trend(points: Point[], factor: number, scalar: string): Pick<Trace, 'x' | 'y' | 'low' | 'high'> {
  const known = points.filter((point) => valuesAt(point, scalar).length > 0);
  const samples = known.map((point) => valuesAt(point, scalar));
  const edge = (side: number): number[] =>
    samples.map((values) => mean(values) + side * (deviation(values) || 0));
  const scattered = samples.some(({ length }) => length > 1);
  return {
    x: known.map(({ cells }) => Number(cells[factor])),
    y: edge(0),
    ...(scattered && { low: edge(-1), high: edge(1) }),
  };
}

/** y = A xᵖ through every realisation, if x and y each keep their sign. */
function powerLaw(points: Point[], factor: number, scalar: string): (number | null)[] | undefined {
  const pairs = points.flatMap((point) =>
    valuesAt(point, scalar).map((y) => [Number(point.cells[factor]), y]),
  );
  if (new Set(pairs.map(([x]) => x)).size < 2 || !pairs.every(([x, y]) => x > 0 && y * pairs[0][1] > 0))
    return undefined;
  const [x, y] = [0, 1].map((axis) => pairs.map((pair) => Math.log(Math.abs(pair[axis]))));
  const { slope, intercept, slopeError } = fitLine(x, y);
  const halfWidth = pairs.length > 2 ? student95(pairs.length - 2) * slopeError : null;
  return [slope, halfWidth, Math.sign(pairs[0][1]) * Math.exp(intercept)];
}

function statisticsTable(points: Point[], columns: Quantity[], scalars: Quantity[]): StudyTable {
  const moments = ({ name, label, unit }: Quantity): Quantity[] => [
    column(`${name}_mean`, `${label}, mean`, unit),
    column(`${name}_deviation`, `${label}, s.d.`, unit),
  ];
  return {
    name: 'statistics',
    label: 'Statistics',
    columns: [...columns, column('completed', 'Completed'), ...scalars.flatMap(moments)],
    rows: points.map((point) => [
      ...point.cells,
      point.members.filter(({ results }) => results).length,
      ...scalars
        .flatMap(({ name }) => [mean(valuesAt(point, name)), deviation(valuesAt(point, name))])
        .map((value) => (Number.isNaN(value) ? null : value)),
    ]),
  };
}

/** Realisations that agree in everything have seeds that the set-up does not use. */
export function idleSeeds({ members }: Group): string[] {
  const outcomes = members.flatMap(({ results }) => (results ? JSON.stringify(results.scalars) : []));
  return outcomes.length > 1 && new Set(outcomes).size === 1
    ? ['The realisations gave identical results, so the seed has no effect on this set-up.']
    : [];
}

function analyse(design: DesignOf<'sweep'>, columns: Quantity[], points: Point[]): Partial<Findings> {
  const scalars = scalarsOf(points.flatMap(({ members }) => members));
  const leading = scalars.filter(({ name }) => name === design.result);
  const charts: StudyChart[] = [];
  const laws: StudyTable['rows'] = [];
  const facts: Findings['facts'] = [];
  for (const y of [...leading, ...scalars.filter((scalar) => !leading.includes(scalar))]) {
    const values = valuesAt(points[0], y.name);
    const show = (value: number, digits: number): string => formatNumber(value, digits);
    if (columns.length === 0 && values.length > 1)
      facts.push({
        label: y.label,
        value: `${show(mean(values), 4)} ± ${show(deviation(values), 2)} ${y.unit} (s.d.)`,
      });
    design.factors.forEach((factor, index) => {
      if (!points.every(({ cells }) => typeof cells[index] === 'number')) return;
      const lines = linesAlong(points, columns, index, design.sampling === 'grid');
      const style = design.sampling === 'latin-hypercube' && columns.length > 1 ? 'dots' : 'joined';
      const traces = lines.slice(0, 24).map(([name, line], colour): Trace => ({
        name: name || y.label,
        style,
        colour,
        ...trend(line, index, y.name),
      }));
      const logX = isPowerLaw(factor) && points.every(({ cells }) => Number(cells[index]) > 0);
      const logY = logX && traces.every((trace) => trace.y.every((value) => Number(value) > 0));
      const x = columns[index];
      charts.push({ title: `${y.label} against ${x.label}`, x, y, logX, logY, traces });
      for (const [name, line] of logX && style === 'joined' ? lines : []) {
        const law = powerLaw(line, index, y.name);
        if (law) laws.push([y.name, x.name, name, ...law]);
        if (law && leading.includes(y))
          facts.push({
            label: `Exponent of ${y.label} in ${x.label}${name && `, ${name}`}`,
            value: `${show(law[0] ?? NaN, 3)}${law[1] === null ? '' : ` ± ${show(law[1], 2)} (95%)`}`,
          });
      }
    });
  }
  const lawColumns = [
    column('result', 'Result'),
    column('parameter', 'Parameter'),
    column('at', 'At'),
    column('exponent', 'Exponent'),
    column('exponent_95', 'Its 95% half-width'),
    column('coefficient', 'Coefficient'),
  ];
  const curves = overlays(points);
  return {
    facts,
    warnings: idleSeeds(points[0]),
    charts:
      leading.length > 0 ? [...charts.slice(0, 1), ...curves, ...charts.slice(1)] : [...curves, ...charts],
    tables: [
      ...(design.realisations > 1 ? [statisticsTable(points, columns, scalars)] : []),
      ...(laws.length > 0
        ? [{ name: 'power-laws', label: 'Power laws', columns: lawColumns, rows: laws }]
        : []),
    ],
  };
}

export const SEED_COLUMN = column('seed', 'Seed');

/** One member for each seed, from `seed` on. */
export function realisationsOf(
  { model, parameters }: Pick<Subject, 'model' | 'parameters'>,
  { realisations, seed, seeds }: Pick<DesignOf<'sweep'>, 'realisations' | 'seed' | 'seeds'>,
  base = parameters,
): MemberSpec[] {
  const names = seedsOf(model, base, seeds);
  return Array.from({ length: realisations }, (_, index) => ({
    parameters: withValues(
      model,
      parameters,
      names.map((name) => [name, seed + index]),
    ),
    cells: [seed + index],
  }));
}

export function sweep({ model, parameters, plan }: Subject, design: DesignOf<'sweep'>): Method {
  const { factors, realisations, result } = design;
  if (factors.length === 0 && realisations === 1)
    refuse(['factors'], 'choose a parameter to vary, or more than one realisation');
  if (result && ![...plan.outputs.scalars, ...model.outputs.scalars].some(({ name }) => name === result))
    refuse(['result'], `${model.id} has no result "${result}"`);
  const varied = factors.map((factor, index) => {
    const at = (key: string): (string | number)[] => ['factors', index, key];
    const found = findParameter(model, parameters, factor.path, at('path'));
    if (factor.scale === 'list')
      for (const value of factor.values) requireInRange(found, value, at('values'));
    else if (found.value !== undefined && typeof found.value !== 'number')
      refuse(at('path'), `${found.label} is not one number, so list its values`);
    else for (const end of ['from', 'to'] as const) requireInRange(found, factor[end], at(end));
    return found;
  });
  varied.forEach(({ name, label }, index) => {
    if (varied.findIndex((other) => other.name === name) < index)
      refuse(['factors', index, 'path'], `${label} is varied twice`);
  });
  const columns = distinctly(varied);
  const rows = samplePoints(
    design,
    varied.map(({ whole }) => whole),
  );
  const members = rows.flatMap((values): MemberSpec[] => {
    const point = withValues(
      model,
      parameters,
      varied.map(({ name }, index) => [name, values[index]]),
    );
    const cells = values.map(cellOf);
    if (realisations === 1) return [{ parameters: point, cells }];
    return realisationsOf({ model, parameters: point }, design, parameters).map((own) => ({
      ...own,
      cells: [...cells, ...own.cells],
    }));
  });
  const pointsOf = (all: Member[]): Point[] =>
    rows.map((values, index) => ({
      cells: values.map(cellOf),
      name: nameOf(columns, values.map(cellOf)),
      members: all.slice(index * realisations, (index + 1) * realisations),
    }));
  return {
    columns: realisations > 1 ? [...columns, SEED_COLUMN] : columns,
    facts: [
      ...(columns.length > 0
        ? [
            {
              label: 'Varies',
              value: `${columns.map(({ label }) => label).join(', ')}: ${rows.length} points`,
            },
          ]
        : []),
      ...(realisations > 1
        ? [
            {
              label: 'Realisations',
              value: `${realisations}, by ${seedsOf(model, parameters, design.seeds).join(', ')}`,
            },
          ]
        : []),
    ],
    members,
    findings: (all) => analyse(design, columns, pointsOf(all)),
  };
}
