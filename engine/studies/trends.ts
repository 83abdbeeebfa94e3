/** A sweep's results against what was varied. */
import { named, type Quantity } from '../declaration/outputs';
import { formatNumber } from '../format';
import type { Cell } from '../formats/csv-writer';
import { deviation, fitLine, mean, student95 } from '../numerics/statistics';
import type { DesignOf, Factor } from './design';
import type { Findings, StudyChart, StudyTable, Trace } from './findings';
import { scalarsOf } from './method';
import { overlays, type Group } from './overlays';
import type { Parameter } from './parameters';
import { triangleChart } from './standard-triangle';

const MAX_LINES = 24;
const LAW_COLUMNS = [
  named('result', 'Result'),
  named('parameter', 'Parameter'),
  named('at', 'At'),
  named('exponent', 'Exponent'),
  named('exponent_95', 'Its 95% half-width'),
  named('coefficient', 'Coefficient'),
];

export interface Point extends Group {
  values: unknown[];
  cells: Cell[];
}

const isPowerLaw = (factor: Factor): boolean =>
  factor.scale === 'log' || (factor.scale === 'list' && factor.powerLaw);

const allPositive = (traces: Trace[]): boolean =>
  traces.every(({ y }) => y.every((value) => Number(value) > 0));

const valuesAt = ({ members }: Group, scalar: string): number[] =>
  members.flatMap(({ results }) => results?.scalars[scalar] ?? []);

export function nameOf(columns: Quantity[], cells: Cell[]): string {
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
    named(`${name}_mean`, `${label}, mean`, unit),
    named(`${name}_deviation`, `${label}, s.d.`, unit),
  ];
  return {
    name: 'statistics',
    label: 'Statistics',
    columns: [...columns, named('completed', 'Completed'), ...scalars.flatMap(moments)],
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

/** Several results on one chart, against the first factor or against another result. */
function comparison(
  plot: DesignOf<'sweep'>['plots'][number],
  factor: Quantity | undefined,
  logX: boolean,
  points: Point[],
  scalars: Quantity[],
): StudyChart[] {
  const x = plot.x ? scalars.find(({ name }) => name === plot.x) : factor;
  const ys = plot.y.flatMap((wanted) => scalars.filter(({ name }) => name === wanted));
  if (!x || ys.length === 0) return [];
  const placed = points.map((point) =>
    plot.x ? { ...point, cells: [mean(valuesAt(point, plot.x))] } : point,
  );
  const traces = ys.map(({ name, label }, colour): Trace => ({
    name: label,
    style: 'joined',
    colour,
    ...trend(placed, 0, name),
  }));
  const title = `${ys.map(({ label }) => label).join(' and ')} against ${x.label}`;
  const logarithmic = logX && !plot.x;
  return [{ title, x, y: ys[0], logX: logarithmic, logY: logarithmic && allPositive(traces), traces }];
}

/** The chart of one result against one factor, and the power law of each of its lines. */
function against(
  design: DesignOf<'sweep'>,
  varied: Parameter[],
  points: Point[],
  index: number,
  y: Quantity,
): { charts: StudyChart[]; laws: [string, (number | null)[]][] } {
  const x = varied[index];
  if (x.miller && varied.length === 1 && points.every(({ values }) => Array.isArray(values[0]))) {
    const known = points.filter((point) => valuesAt(point, y.name).length > 0);
    return {
      charts: [
        triangleChart(
          y,
          known.map(({ values }) => values[0] as number[]),
          known.map((point) => mean(valuesAt(point, y.name))),
        ),
      ],
      laws: [],
    };
  }
  if (!points.every(({ cells }) => typeof cells[index] === 'number')) return { charts: [], laws: [] };
  const lines = linesAlong(points, varied, index, design.sampling === 'grid');
  const style = design.sampling === 'latin-hypercube' && varied.length > 1 ? 'dots' : 'joined';
  const traces = lines.slice(0, MAX_LINES).map(([name, line], colour): Trace => ({
    name: name || y.label,
    style,
    colour,
    ...trend(line, index, y.name),
  }));
  const logX = isPowerLaw(design.factors[index]) && points.every(({ cells }) => Number(cells[index]) > 0);
  return {
    charts: [
      {
        title: `${y.label} against ${x.label}`,
        x: named(x.name, x.label, x.unit),
        y,
        logX,
        logY: logX && allPositive(traces),
        traces,
      },
    ],
    laws: (logX && style === 'joined' ? lines : []).flatMap(([name, line]) => {
      const law = powerLaw(line, index, y.name);
      return law ? [[name, law]] : [];
    }),
  };
}

export function trends(design: DesignOf<'sweep'>, varied: Parameter[], points: Point[]): Partial<Findings> {
  const scalars = scalarsOf(points.flatMap(({ members }) => members));
  const columns = varied.map(({ name, label, unit }) => named(name, label, unit));
  const leading: StudyChart[] = design.plots.flatMap((plot) =>
    comparison(plot, columns[0], design.factors.slice(0, 1).some(isPowerLaw), points, scalars),
  );
  const others: StudyChart[] = [];
  const rows: StudyTable['rows'] = [];
  const facts: Findings['facts'] = [];
  for (const y of scalars) {
    const values = valuesAt(points[0], y.name);
    if (varied.length === 0 && values.length > 1)
      facts.push({
        label: y.label,
        value: `${formatNumber(mean(values), 4)} ± ${formatNumber(deviation(values), 2)} ${y.unit} (s.d.)`,
      });
    varied.forEach((x, index) => {
      const { charts, laws } = against(design, varied, points, index, y);
      (y.name === design.result ? leading : others).push(...charts);
      rows.push(...laws.map(([name, law]) => [y.name, x.name, name, ...law]));
      for (const [name, [exponent, halfWidth]] of y.name === design.result ? laws : [])
        facts.push({
          label: `Exponent of ${y.label} in ${x.label}${name && `, ${name}`}`,
          value: `${formatNumber(exponent ?? NaN, 3)}${halfWidth === null ? '' : ` ± ${formatNumber(halfWidth, 2)} (95%)`}`,
        });
    });
  }
  const charts = [...leading, ...overlays(points), ...others];
  return {
    facts,
    warnings: idleSeeds(points[0]),
    charts: charts.filter(({ title }, index) => charts.findIndex((chart) => chart.title === title) === index),
    tables: [
      ...(design.realisations > 1 ? [statisticsTable(points, columns, scalars)] : []),
      ...(rows.length > 0 ? [{ name: 'power-laws', label: 'Power laws', columns: LAW_COLUMNS, rows }] : []),
    ],
  };
}
