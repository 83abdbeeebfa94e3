/** The fitted parameters, and the variables that stand for them in the search. */
import { refuse } from '../../errors';
import { formatNumber } from '../../format';
import type { DesignOf } from '../design';
import type { Subject } from '../method';
import { distinctly, findParameter, requireInRange, type Parameter } from '../parameters';
import type { Uncertainty } from './uncertainty';

export interface Unknown extends Parameter {
  value: number;
  variable(value: number): number;
  /** Within the bounds, and rounded so that a rerun asks for the very same members. */
  valueOf(variable: number): number;
}

/** A logarithm, which a range that reaches zero replaces by an inverse hyperbolic sine. */
function scaleOf(min: number, max: number): Pick<Unknown, 'variable' | 'valueOf'> {
  const unit = (max - min) / 50;
  const back = min > 0 ? Math.exp : (variable: number): number => unit * Math.sinh(variable);
  return {
    variable: min > 0 ? Math.log : (value) => Math.asinh(value / unit),
    valueOf: (variable) => Math.min(max, Math.max(min, Number(back(variable).toPrecision(10)))),
  };
}

export function unknownsOf({ model, parameters }: Subject, design: DesignOf<'calibration'>): Unknown[] {
  const found = design.parameters.map(({ path, min, max }, index) => {
    const at = (key: string): (string | number)[] => ['parameters', index, key];
    const parameter = findParameter(model, parameters, path, at('path'));
    const { label, value } = parameter;
    if (typeof value !== 'number' || parameter.whole)
      refuse(at('path'), `${label} is not a real number of the set-up, so it cannot be fitted`);
    requireInRange(parameter, min, at('min'));
    requireInRange(parameter, max, at('max'));
    if (value < min || value > max)
      refuse(
        at(value < min ? 'min' : 'max'),
        `the search starts at the set-up’s ${formatNumber(value)}, which the bounds must include`,
      );
    return { ...parameter, value, min, max, ...scaleOf(min, max) };
  });
  found.forEach(({ name, label }, index) => {
    if (found.findIndex((other) => other.name === name) < index)
      refuse(['parameters', index, 'path'], `${label} is listed twice`);
  });
  return distinctly(found).map(({ label }, index) => ({ ...found[index], label }));
}

export interface Estimate {
  unknown: Unknown;
  value: number;
  /** The 95% interval, cut to the bounds. */
  low: number;
  high: number;
  /** Why the data do not determine it, if they do not. */
  doubt?: string;
}

export function estimatesOf(
  unknowns: Unknown[],
  point: number[],
  { halfWidths, correlations }: Uncertainty,
): Estimate[] {
  return unknowns.map((unknown, index) => {
    const [low, value, high] = [-1, 0, 1].map((side) =>
      unknown.valueOf(point[index] + side * halfWidths[index]),
    );
    const span = unknown.variable(unknown.max) - unknown.variable(unknown.min);
    const partners = unknowns.filter(
      (_, other) => other !== index && Math.abs(correlations[index][other]) > 0.9,
    );
    const wide = halfWidths[index] > Math.min(Math.LN2, span / 2);
    const doubt =
      halfWidths[index] > 100 && partners.length === 0
        ? 'it has no effect on the curves'
        : wide
          ? partners.length > 0
            ? `it trades off against ${partners.map(({ label }) => label).join(', ')}`
            : 'it has too little effect on the curves'
          : [unknown.min, unknown.max].some(
                (bound) => Math.abs(unknown.variable(bound) - point[index]) < 1e-6,
              )
            ? 'it ended on a bound'
            : undefined;
    return { unknown, value, low, high, doubt };
  });
}
