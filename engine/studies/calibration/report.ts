/** What a calibration shows while it searches, and at its end. */
import { named } from '../../declaration/outputs';
import { formatNumber } from '../../format';
import { rootMeanSquare } from '../../numerics/statistics';
import type { Fact, Findings, StudyChart, StudyTable, Trace } from '../findings';
import { misfitOf } from './levenberg';
import type { Fit } from './search';
import type { Target } from './target';
import type { Estimate, Unknown } from './unknowns';

const MISFIT = named('misfit_percent', 'RMS misfit', '%');
const ITERATION = named('improvement', 'Improvement');
/** Above this the model does not describe the curve, whatever the intervals say. */
const POOR_FIT_PERCENT = 3;

export interface CurveMisfit {
  target: Target;
  /** Model less measurement, at the fitted points. */
  differences: number[];
  /** The RMS difference over the RMS measurement. */
  percent: number;
}

export function curveMisfits(targets: Target[], { members }: Fit): CurveMisfit[] {
  return targets.flatMap((target, index) => {
    const { results } = members[index];
    const differences = results
      ? target.predict(results).map((value, point) => value - target.fitted.y[point])
      : [];
    return {
      target,
      differences,
      percent: (100 * rootMeanSquare(differences)) / rootMeanSquare(target.fitted.y),
    };
  });
}

function curveChart(target: Target, index: number, history: Fit[]): StudyChart {
  const simulated = (fit: Fit | undefined, look: Pick<Trace, 'name' | 'style' | 'colour'>): Trace[] => {
    const results = fit?.members[index].results;
    return results ? [{ ...look, ...target.curveOf(results) }] : [];
  };
  return {
    title: `Fit to ${target.name}`,
    ...target.axes,
    traces: [
      { name: 'Measured', style: 'faint', colour: 0, ...target.measured },
      { name: 'Measured, fitted part', style: 'dots', colour: 0, ...target.fitted },
      ...simulated(history[0], { name: 'Start', style: 'dashed', colour: 6 }),
      ...simulated(history.at(-1), {
        name: `Best fit, ${history.at(-1)?.grid.name}`,
        style: 'line',
        colour: 1,
      }),
    ],
  };
}

/** The curves as they were read, before any run. */
export function measuredChart(targets: Target[]): StudyChart {
  const alike = targets.filter(({ axes }) => JSON.stringify(axes) === JSON.stringify(targets[0].axes));
  return {
    title: 'Measured curves',
    ...targets[0].axes,
    traces: alike.flatMap(({ name, measured, fitted }, colour): Trace[] => [
      { name, style: 'faint', colour, ...measured },
      { name: `${name}, fitted part`, style: 'dots', colour, ...fitted },
    ]),
  };
}

function historyChart(history: Fit[]): StudyChart {
  const traces = [...new Set(history.map(({ grid }) => grid))].map((grid, colour): Trace => {
    const own = history.filter((fit) => fit.grid === grid);
    return {
      name: grid.name,
      style: 'joined',
      colour,
      x: own.map((fit) => history.indexOf(fit)),
      y: own.map(({ residuals }) => 100 * misfitOf(residuals)),
    };
  });
  return { title: 'Misfit', x: ITERATION, y: MISFIT, logY: true, traces };
}

export function progress(
  unknowns: Unknown[],
  targets: Target[],
  history: Fit[],
): Pick<Findings, 'facts' | 'charts' | 'tables'> {
  const best = history.at(-1);
  const misfits = best ? curveMisfits(targets, best) : [];
  const valuesOf = ({ point }: Fit): number[] => unknowns.map(({ valueOf }, index) => valueOf(point[index]));
  const differences = misfits.map(({ target, differences: y }): StudyChart => ({
    title: `Residual of ${target.name}`,
    x: target.axes.x,
    y: { ...target.axes.y, label: 'Model less measurement' },
    traces: [{ name: target.name, style: 'dots', colour: 0, x: target.fitted.x, y }],
  }));
  return {
    facts: [
      ...misfits.map(({ target, differences: y, percent }) => ({
        label: targets.length > 1 ? `RMS misfit, ${target.name}` : 'RMS misfit',
        value: `${formatNumber(percent, 2)}% (${`${formatNumber(rootMeanSquare(y), 2)} ${target.axes.y.unit}`.trim()})`,
      })),
      ...(best
        ? valuesOf(best).map((value, index) => ({
            label: unknowns[index].label,
            value: `${formatNumber(value, 4)} ${unknowns[index].unit}`,
          }))
        : []),
    ],
    charts: [
      ...targets.map((target, index) => curveChart(target, index, history)),
      historyChart(history),
      ...differences,
    ],
    tables: [
      {
        name: 'history',
        label: 'History',
        columns: [
          ITERATION,
          named('grid', 'Grid'),
          MISFIT,
          ...unknowns.map(({ name, label, unit }) => named(name, label, unit)),
        ],
        rows: history.map((fit, index) => [
          index,
          fit.grid.name,
          100 * misfitOf(fit.residuals),
          ...valuesOf(fit),
        ]),
      },
    ],
  };
}

export function estimateFact({ unknown, value, low, high, doubt }: Estimate): Fact {
  const interval = doubt ? 'not determined' : `95%: ${formatNumber(low, 4)} to ${formatNumber(high, 4)}`;
  return {
    label: unknown.label,
    value: `${`${formatNumber(value, 4)} ${unknown.unit}`.trim()} (${interval})`,
  };
}

export function estimateTable(estimates: Estimate[]): StudyTable {
  const labels = {
    parameter: 'Parameter',
    path: 'Key',
    unit: 'Unit',
    start: 'Start',
    value: 'Fitted',
    low_95: '95% from',
    high_95: '95% to',
    doubt: 'Not determined because',
  };
  return {
    name: 'parameters',
    label: 'Parameters',
    columns: Object.entries(labels).map(([name, label]) => named(name, label)),
    rows: estimates.map(({ unknown, value, low, high, doubt }) => [
      unknown.label,
      unknown.name,
      unknown.unit,
      unknown.value,
      value,
      low,
      high,
      doubt ?? '',
    ]),
  };
}

export function doubts(estimates: Estimate[], misfits: CurveMisfit[], converged: boolean): string[] {
  return [
    ...(converged
      ? []
      : [
          'The search ended before it had settled, so a better fit may exist. Start again from these values.',
        ]),
    ...misfits
      .filter(({ percent }) => percent > POOR_FIT_PERCENT)
      .map(
        ({ target, percent }) =>
          `The best fit misses ${target.name} by ${formatNumber(percent, 2)}%. Fit more parameters, or choose another law.`,
      ),
    ...estimates
      .filter(({ doubt }) => doubt)
      .map(({ unknown, doubt }) => `The data do not determine ${unknown.label}: ${doubt}.`),
  ];
}
