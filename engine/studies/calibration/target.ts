/** A measured curve as something to fit: its points, the load that repeats it, and a run's values at those points. */
import path from 'node:path';
import { named, type Quantity } from '../../declaration/outputs';
import { InputError, refuse, SolverError } from '../../errors';
import { formatNumber } from '../../format';
import { curveFigures, readMeasuredCurve, type MeasuredCurve } from '../../formats/measured-curve';
import { indexOfLargest, interpolate } from '../../numerics/search';
import type { Path } from '../../project/json-schema';
import { suggest } from '../../project/validation';
import type { CurveDesign } from '../design';
import { columnOf, type MemberResults, type Subject } from '../method';
import { keyOf } from '../parameters';
import { branchesOf, segmentsOf } from './strain-history';

export interface Line {
  x: number[];
  y: number[];
}

export interface Target {
  name: string;
  weight: number;
  axes: { x: Quantity; y: Quantity };
  /** Which part is fitted, in words. */
  extent: string;
  warnings: string[];
  measured: Line;
  fitted: Line;
  /** The case under this curve's load. */
  loaded(parameters: unknown, coarse: boolean): unknown;
  curveOf(results: MemberResults): Line;
  /** The run's values at the fitted points. */
  predict(results: MemberResults): number[];
}

const MAX_POINTS = 600;
const SERIES = 'stress-strain';

function evenly(from: number, to: number, limit: number): number[] {
  const count = Math.min(limit, to - from + 1);
  return Array.from(
    { length: count },
    (_, index) => from + Math.round((index * (to - from)) / Math.max(1, count - 1)),
  );
}

const pick = ({ x, y }: Line, rows: number[]): Line => ({
  x: rows.map((row) => x[row]),
  y: rows.map((row) => y[row]),
});

/** The rows to fit. The peak is that of the file's own measure: in an engineering curve, the start of necking. */
function extentOf(
  curve: MeasuredCurve,
  range: CurveDesign['range'],
): { first: number; last: number; words: string } {
  const whole = { first: 0, last: curve.strain.length - 1 };
  const peak = indexOfLargest(curve.stress.map(Math.abs));
  const sense = Math.sign(curve.stress[peak]);
  const branches = branchesOf([...curve.strain]);
  // A test that ends by unloading is still monotonic.
  const cyclic =
    branches.length > 2 ||
    curve.stress.some((stress) => sense * stress < -0.2 * Math.abs(curve.stress[peak]));
  if (range === 'whole' || (range === 'auto' && cyclic))
    return { ...whole, words: branches.length > 1 ? `all ${branches.length} branches` : 'the whole curve' };
  const [strain, stress] = [curve.strain, curve.stress].map((values) => values.map((value) => sense * value));
  const { proofStress } = curveFigures({ strain, stress });
  if (range === 'to-peak' || proofStress === undefined)
    return { first: 0, last: peak, words: 'the start to the peak' };
  return { first: stress.findIndex((value) => value >= proofStress), last: peak, words: 'yield to peak' };
}

function tensileTarget(
  subject: Subject,
  design: CurveDesign,
  curve: MeasuredCurve,
  at: Path,
): Omit<Target, 'name' | 'weight'> {
  const key = keyOf(subject.model, 'load-path');
  if (!key || !subject.plan.outputs.series.some(({ name }) => name === SERIES))
    refuse(
      [...at, 'output'],
      'this set-up has no load path and stress–strain curve, so name the output to compare with',
    );
  const all = { x: [...curve.trueStrain], y: [...curve.trueStress] };
  const { first, last, words } = extentOf(curve, design.range);
  const branches = branchesOf(all.x.slice(0, last + 1));
  const rows = evenly(first, branches.at(-1)?.last ?? -1, Math.max(MAX_POINTS, 20 * branches.length));
  if (rows.length < 5) refuse([...at, 'range'], `the curve has only ${rows.length} points from ${words}`);
  const component = `${'xyz'.indexOf(design.axis) + 1}`.repeat(2);
  const branchOf = rows.map((row) => branches.findIndex((branch) => row <= branch.last));
  const curveOf = (results: MemberResults): Line => ({
    x: [0, ...columnOf(results, SERIES, `strain_${component}`)],
    y: [0, ...columnOf(results, SERIES, `stress_${component}_MPa`)],
  });
  const fitted = pick(all, rows);
  return {
    axes: { x: named('strain', 'True strain'), y: named('stress_MPa', 'True stress', 'MPa') },
    extent: `${words}, at ${formatNumber(design.strainRate)}/s along ${design.axis}`,
    warnings: curve.warnings,
    measured: pick(all, evenly(0, all.x.length - 1, 4 * MAX_POINTS)),
    fitted,
    loaded: (parameters, coarse) => ({
      ...(parameters as object),
      [key]: { segments: segmentsOf(branches, { ...design, steps: design.steps / (coarse ? 2 : 1) }) },
    }),
    curveOf,
    predict(results) {
      const { x, y } = curveOf(results);
      const steps = (x.length - 1) / branches.length;
      if (!Number.isInteger(steps) || steps === 0)
        throw new SolverError('The set-up does not give one stress–strain curve with a row for each step.');
      const pieces = branches.map(({ from, to }, index) => {
        const piece = (values: number[]): number[] => values.slice(index * steps, (index + 1) * steps + 1);
        const sense = Math.sign(to - from);
        return { sense, x: piece(x).map((strain) => sense * strain), y: piece(y) };
      });
      return fitted.x.map((strain, point) => {
        const piece = pieces[branchOf[point]];
        return interpolate(piece.x, piece.y, piece.sense * strain);
      });
    },
  };
}

function outputTarget(
  { plan }: Subject,
  { series, ...names }: NonNullable<CurveDesign['output']>,
  curve: MeasuredCurve,
  at: Path,
): Omit<Target, 'name' | 'weight'> {
  const outputs = [...plan.outputs.series, ...plan.outputs.tables];
  const output = outputs.find(({ name }) => name === series);
  if (!output)
    refuse(
      [...at, 'output', 'series'],
      `there is no output "${series}"; ${suggest(
        series,
        outputs.map(({ name }) => name),
      )}`,
    );
  const [x, y] = (['x', 'y'] as const).map(
    (axis) =>
      output.columns.find(({ name }) => name === names[axis]) ??
      refuse(
        [...at, 'output', axis],
        `there is no column "${names[axis]}"; ${suggest(
          names[axis],
          output.columns.map(({ name }) => name),
        )}`,
      ),
  );
  const fitted = pick(
    { x: [...curve.strain], y: [...curve.stress] },
    evenly(0, curve.strain.length - 1, MAX_POINTS),
  );
  const fromOrigin = output.plots.some(
    (plot) => plot.fromOrigin && plot.x === x.name && plot.y.includes(y.name),
  );
  const curveOf = (results: MemberResults): Line => {
    const [xs, ys] = [x, y].map(({ name }) => [
      ...(fromOrigin ? [0] : []),
      ...columnOf(results, series, name),
    ]);
    return { x: xs, y: ys };
  };
  return {
    axes: { x, y },
    extent: `${y.label} against ${x.label}, under the set-up’s own load`,
    warnings: [],
    measured: fitted,
    fitted,
    loaded: (parameters) => parameters,
    curveOf,
    predict(results) {
      const line = curveOf(results);
      const sense = Math.sign(line.x[line.x.length - 1] - line.x[0]);
      const along = line.x.map((value) => sense * value);
      if (!sense || along.some((value, row) => value < along[row - 1]))
        throw new SolverError(
          `${x.label} does not rise or fall steadily in ${series}, so the curves cannot be compared.`,
        );
      const margin = 0.01 * (along[along.length - 1] - along[0]);
      const outside = fitted.x.find(
        (value) => sense * value < along[0] - margin || sense * value > along[along.length - 1] + margin,
      );
      if (outside !== undefined)
        throw new SolverError(
          `The run does not reach the measured point at ${x.label} ${formatNumber(outside)}.`,
        );
      return fitted.x.map((value) => interpolate(along, line.y, sense * value));
    },
  };
}

const AS_THEY_STAND = { strainUnit: 'fraction', stressUnit: 'MPa', measure: 'true' } as const;

export async function readTarget(subject: Subject, design: CurveDesign, at: Path): Promise<Target> {
  const { file, choices, output, weight } = design;
  const name = path.basename(file);
  const curve = await readMeasuredCurve(
    file,
    output ? { strainColumn: 0, stressColumn: 1, ...choices, ...AS_THEY_STAND } : choices,
  ).catch((error: unknown) => {
    if (error instanceof InputError) refuse([...at, 'file'], error.message);
    throw error;
  });
  const target = output
    ? outputTarget(subject, output, curve, at)
    : tensileTarget(subject, design, curve, at);
  if (target.fitted.y.every((value) => value === 0)) refuse([...at, 'file'], `${name} is zero throughout`);
  return { ...target, name, weight, warnings: target.warnings.map((warning) => `${name}: ${warning}`) };
}
