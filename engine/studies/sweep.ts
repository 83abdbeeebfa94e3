/** The members of a sweep or an ensemble. */
import { named } from '../declaration/outputs';
import { refuse } from '../errors';
import type { Cell } from '../formats/csv-writer';
import type { Path } from '../project/json-schema';
import { suggest } from '../project/validation';
import type { DesignOf } from './design';
import type { Member, MemberSpec, Method, Subject } from './method';
import { distinctly, findParameter, requireInRange, seedsOf, withValues } from './parameters';
import { samplePoints } from './sampling';
import { nameOf, trends, type Point } from './trends';

const cellOf = (value: unknown): Cell =>
  typeof value === 'number' || typeof value === 'string' ? value : JSON.stringify(value);

export const SEED_COLUMN = named('seed', 'Seed');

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
  const known = [...plan.outputs.scalars, ...model.outputs.scalars].map(({ name }) => name);
  const requireResult = (name: string, at: Path): void => {
    if (name && !known.includes(name))
      refuse(at, `${model.id} has no result "${name}"; ${suggest(name, known)}`);
  };
  requireResult(result, ['result']);
  design.plots.forEach(({ x, y }, index) =>
    [x, ...y].forEach((name) => requireResult(name, ['plots', index])),
  );
  const varied = factors.map((factor, index) => {
    const at = (key: string): (string | number)[] => ['factors', index, key];
    const found = findParameter(model, parameters, factor.path, at('path'));
    if (factor.scale === 'list')
      for (const value of factor.values) requireInRange(found, value, at('values'));
    else if (![found.value ?? 0].flat().every((value) => typeof value === 'number'))
      refuse(at('path'), `${found.label} is not a number, so list its values`);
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
      values,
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
              value: `${realisations}, each with its own random seed (${seedsOf(model, parameters, design.seeds).join(', ')})`,
            },
          ]
        : []),
    ],
    members,
    findings: (all) =>
      trends(
        design,
        varied.map((found, index) => ({ ...found, ...columns[index] })),
        pointsOf(all),
      ),
  };
}
