/** Each result against the grid, with Richardson's extrapolation where the three finest grids allow one. */
import { named } from '../declaration/outputs';
import { refuse } from '../errors';
import { formatNumber } from '../format';
import { bisect } from '../numerics/search';
import type { DesignOf } from './design';
import type { Findings, StudyChart, Trace } from './findings';
import { scalarsOf, type Member, type MemberSpec, type Method, type Subject } from './method';
import { overlays } from './overlays';
import { findParameter, withValues } from './parameters';
import { regridderOf } from './regrid';

const REFINEMENT = named('refinement', 'Points along an edge, over the set-up’s');
/** Outside these orders the grids are not in the asymptotic range, and a limit would be a guess. */
const ORDERS = [0.5, 8];

/** Solves f = f∞ + C n⁻ᵖ through three grids of n points an edge, coarsest first. */
export function richardson(
  [n1, n2, n3]: number[],
  [f1, f2, f3]: number[],
): { order: number; limit: number } | undefined {
  const mismatch = (p: number): number =>
    (n1 ** -p - n2 ** -p) / (n2 ** -p - n3 ** -p) - (f1 - f2) / (f2 - f3);
  if (!(mismatch(ORDERS[0]) < 0 && mismatch(ORDERS[1]) > 0)) return undefined;
  const order = bisect(mismatch, ORDERS[0], ORDERS[1], 50);
  return { order, limit: f3 + (f3 - f2) / ((n3 / n2) ** order - 1) };
}

function analyse(members: Member[]): Partial<Findings> {
  const charts: StudyChart[] = [];
  const facts: Findings['facts'] = [];
  const rows = scalarsOf(members).flatMap((scalar) => {
    const known = members.filter(({ results }) => results?.scalars[scalar.name] !== undefined);
    const x = known.map(({ cells }) => Number(cells[0]));
    const y = known.map(({ results }) => results?.scalars[scalar.name] ?? NaN);
    if (y.length < 2) return [];
    const [before, finest] = y.slice(-2);
    const change =
      finest === before ? 0 : (100 * (finest - before)) / Math.max(Math.abs(finest), Math.abs(before));
    const fit = y.length > 2 ? richardson(x.slice(-3), y.slice(-3)) : undefined;
    const traces: Trace[] = [{ name: scalar.label, style: 'joined', colour: 0, x, y }];
    if (fit) traces.push({ name: 'Extrapolated', style: 'dashed', colour: 1, x, y: x.map(() => fit.limit) });
    charts.push({ title: `${scalar.label} against the grid`, x: REFINEMENT, y: scalar, traces });
    facts.push({
      label: scalar.label,
      value: `${`${formatNumber(finest, 4)} ${scalar.unit}`.trim()}, ${formatNumber(change, 2)}% from the grid before`,
    });
    return [[scalar.label, scalar.unit, finest, change, fit?.order ?? null, fit?.limit ?? null]];
  });
  const columns = [
    named('result', 'Result'),
    named('unit', 'Unit'),
    named('finest', 'On the finest grid'),
    named('change_percent', 'Change from the grid before', '%'),
    named('order', 'Observed order'),
    named('extrapolated', 'Extrapolated'),
  ];
  return {
    facts,
    charts: [
      ...overlays(members.map((member) => ({ name: String(member.cells[1]), members: [member] }))),
      ...charts,
    ],
    tables: [{ name: 'convergence', label: 'Convergence', columns, rows }],
  };
}

/** The refinement of each is the one reached after rounding. */
async function gridsOf(subject: Subject, design: DesignOf<'grid-convergence'>): Promise<MemberSpec[]> {
  const { model, parameters } = subject;
  const factors = design.factors.toSorted((a, b) => a - b);
  const [counts, spacings] = (['counts', 'spacings'] as const).map((key) =>
    design[key].map((name, index) => {
      const found = findParameter(model, parameters, name, [key, index]);
      if (![found.value].flat().every((value) => typeof value === 'number'))
        refuse([key, index], `${found.label} is not a number or a vector`);
      return found as typeof found & { value: number | number[] };
    }),
  );
  if (counts.length + spacings.length === 0) {
    const regridder = await regridderOf(subject);
    if (!regridder)
      refuse(['counts'], 'choose the parameters that count the grid’s points, or that give its spacing');
    return factors.map(regridder.scaled).map(({ parameters: own, size }) => ({
      parameters: own,
      cells: [Math.max(...size) / Math.max(...regridder.size), size.join(' × ')],
    }));
  }
  const each = (value: number | number[], change: (entry: number) => number): number | number[] =>
    typeof value === 'number' ? change(value) : value.map(change);
  const longest = Math.max(0, ...counts.flatMap(({ value }) => value));
  return factors.map((wanted) => {
    const factor = longest > 0 ? Math.max(1, Math.round(wanted * longest)) / longest : wanted;
    const changes = [
      ...counts.map(({ name, value }): [string, unknown] => [
        name,
        each(value, (cells) => (cells > 1 ? Math.max(1, Math.round(factor * cells)) : cells)),
      ]),
      ...spacings.map(({ name, value }): [string, unknown] => [
        name,
        each(value, (length) => length / factor),
      ]),
    ];
    const name = [changes[0][1]]
      .flat()
      .map((value) => formatNumber(Number(value), 4))
      .join(' × ');
    return { parameters: withValues(model, parameters, changes), cells: [factor, name] };
  });
}

export async function gridConvergence(
  subject: Subject,
  design: DesignOf<'grid-convergence'>,
): Promise<Method> {
  const members = await gridsOf(subject, design);
  const names = members.map(({ cells }) => cells[1]);
  if (new Set(names).size < names.length)
    refuse(['factors'], `two of the grids are the same: ${names.join(', ')}`);
  return {
    columns: [REFINEMENT, named('grid', 'Grid')],
    facts: [{ label: 'Grids', value: names.join(', ') }],
    members,
    findings: analyse,
  };
}
