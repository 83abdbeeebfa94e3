/** Gumbel's distribution, P(X < x) = exp(−exp(−(x − μ)/β)), of a maximum over realisations. */
import { refuse } from '../errors';
import { formatNumber } from '../format';
import { deviation, fitLine, mean, student95 } from '../numerics/statistics';
import { suggest } from '../project/validation';
import { named, type Quantity } from '../declaration/outputs';
import type { DesignOf } from './design';
import type { Findings } from './findings';
import type { Member, Method, Subject } from './method';
import { overlays } from './overlays';
import { realisationsOf, SEED_COLUMN } from './sweep';
import { idleSeeds } from './trends';

const EULER_GAMMA = 0.5772156649015329;
const FEWEST = 5;

/** By L-moments (Hosking, J. R. Statist. Soc. B 52, 1990), which are unbiased in small samples. */
export function fitGumbel(sample: number[]): { location: number; scale: number } {
  const sorted = sample.toSorted((a, b) => a - b);
  const scale = mean(sorted.map((value, rank) => ((2 * rank) / (sorted.length - 1) - 1) * value)) / Math.LN2;
  return { location: mean(sorted) - EULER_GAMMA * scale, scale };
}

const reducedVariate = (probability: number): number => -Math.log(-Math.log(probability));

/** The value at a reduced variate, with a 95% half-width by the jackknife. */
export function gumbelLevel(sample: number[], variate: number): { value: number; halfWidth: number } {
  const level = (values: number[]): number => {
    const { location, scale } = fitGumbel(values);
    return location + scale * variate;
  };
  const { length } = sample;
  // Leaving out blocks keeps a large ensemble quick.
  const blocks = Math.min(length, 50);
  const without = Array.from({ length: blocks }, (_, block) =>
    level(sample.filter((_, index) => index % blocks !== block)),
  );
  return {
    value: level(sample),
    halfWidth: (student95(blocks - 1) * deviation(without) * (blocks - 1)) / Math.sqrt(blocks),
  };
}

function analyse(
  { cells }: DesignOf<'extreme-values'>,
  result: Quantity,
  members: Member[],
): Partial<Findings> {
  const ensemble = { name: 'Realisations', members };
  const sample = members.flatMap(({ results }) => results?.scalars[result.name] ?? []);
  const lacking =
    members.filter(({ status }) => status === 'completed' || status === 'failed').length - sample.length;
  const warnings = [
    ...idleSeeds(ensemble),
    ...(lacking > 0
      ? [`${lacking} realisations gave no value. If they were the most severe, the fit is too low.`]
      : []),
  ];
  if (sample.length < FEWEST || !(deviation(sample) > 0)) return { warnings, charts: overlays([ensemble]) };
  const { location, scale } = fitGumbel(sample);
  const sorted = sample.toSorted((a, b) => a - b);
  // Gringorten's plotting positions.
  const variates = sorted.map((_, rank) => reducedVariate((rank + 0.56) / (sorted.length + 0.12)));
  const correlation = (fitLine(variates, sorted).slope * deviation(variates)) / deviation(sorted);
  if (correlation < 0.95)
    warnings.push(
      'The points do not follow a straight line on the Gumbel plot, so do not rely on the extrapolation.',
    );
  // The largest of k independent cells has the same scale, and its location is β ln k higher.
  const levels = [0.5, 0.9, 0.99].map((probability) => ({
    probability,
    ...gumbelLevel(sample, Math.log(cells) + reducedVariate(probability)),
  }));
  const reach = Array.from(
    { length: 12 },
    (_, step) => variates[0] + (step / 11) * (Math.max(Math.log(cells) + 0.4, ...variates) - variates[0]),
  );
  const line = reach.map((variate) => gumbelLevel(sample, variate));
  const edge = (side: number): number[] => line.map(({ value, halfWidth }) => value + side * halfWidth);
  const show = (value: number, digits = 4): string => `${formatNumber(value, digits)} ${result.unit}`.trim();
  return {
    warnings,
    facts: [
      { label: `Largest of ${sample.length} realisations`, value: show(sorted[sorted.length - 1]) },
      { label: 'Location μ, scale β', value: `${show(location)}, ${show(scale, 3)}` },
      { label: 'Correlation on the Gumbel plot', value: formatNumber(correlation, 3) },
      {
        label: `Median maximum in ${formatNumber(cells)} cells`,
        value: `${formatNumber(levels[0].value, 3)} ± ${show(levels[0].halfWidth, 2)} (95%)`,
      },
    ],
    charts: [
      {
        title: 'Gumbel plot',
        x: named('reduced_variate', 'Reduced variate, −ln(−ln P)'),
        y: result,
        traces: [
          {
            name: 'Gumbel fit, 95% interval',
            style: 'band',
            colour: 1,
            x: reach,
            y: edge(0),
            low: edge(-1),
            high: edge(1),
          },
          { name: 'Realisations', style: 'dots', colour: 0, x: variates, y: sorted },
        ],
      },
      ...overlays([ensemble]),
    ],
    tables: [
      {
        name: 'extremes',
        label: 'Extremes',
        columns: [
          named('cells', 'Cells'),
          named('probability', 'Probability of staying below'),
          named('value', result.label, result.unit),
          named('value_95', '95% half-width', result.unit),
        ],
        rows: levels.map(({ probability, value, halfWidth }) => [cells, probability, value, halfWidth]),
      },
    ],
  };
}

export function extremeValues(subject: Subject, design: DesignOf<'extreme-values'>): Method {
  const { scalars } = subject.plan.outputs;
  const result = scalars.find(({ name }) => name === design.result);
  if (!result) {
    const declared = subject.model.outputs.scalars.some(({ name }) => name === design.result);
    const hint = declared
      ? 'fatigue indicators, for one, need a load path with cycles'
      : suggest(
          design.result,
          scalars.map(({ name }) => name),
        );
    refuse(['result'], `this set-up does not give "${design.result}"; ${hint}`);
  }
  return {
    columns: [SEED_COLUMN],
    facts: [{ label: 'Maximum', value: result.label }],
    members: realisationsOf(subject, design),
    findings: (members) => analyse(design, result, members),
  };
}
