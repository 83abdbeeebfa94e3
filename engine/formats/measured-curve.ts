/** A measured stress–strain curve from a table, with a choice of columns, units and measure. */
import { fileError, type ReadOptions } from './source-file';
import { readTable, type Table } from './table';

export const STRAIN_UNITS = { fraction: 1, percent: 0.01, microstrain: 1e-6 };
/** In MPa. */
export const STRESS_UNITS = {
  Pa: 1e-6,
  kPa: 1e-3,
  MPa: 1,
  GPa: 1e3,
  psi: 6.894757293168e-3,
  ksi: 6.894757293168,
};

export interface CurveChoices {
  /** From 0. */
  strainColumn: number;
  stressColumn: number;
  strainUnit: keyof typeof STRAIN_UNITS;
  stressUnit: keyof typeof STRESS_UNITS;
  measure: 'engineering' | 'true';
}

export interface MeasuredCurve {
  /** One for each column, to choose from. */
  headings: string[];
  /** Those given, and for the rest what the headings suggest. */
  choices: CurveChoices;
  /** In the file's own measure, as a fraction and in MPa. */
  strain: Float64Array;
  stress: Float64Array;
  /** Converted at constant volume, which holds up to necking. */
  trueStrain: Float64Array;
  trueStress: Float64Array;
  warnings: string[];
}

const STRAIN = /strain|dehnung|d[eé]formation|^eps|^e(_|\b)|ε/i;
const STRESS = /stress|spannung|contrainte|^sig|^s(_|\b)|σ/i;

function chooseColumns(
  path: string,
  { headings, columns }: Table,
  given: Partial<CurveChoices>,
  warnings: string[],
): [number, number] {
  const find = (pattern: RegExp, chosen: number | undefined): number | undefined => {
    if (chosen !== undefined && !columns[chosen]) throw fileError(path, `has no column ${chosen + 1}`);
    const fitting = headings.flatMap((heading, index) =>
      pattern.test(heading) && !/rate/i.test(heading) ? [index] : [],
    );
    if (chosen === undefined && fitting.length > 1)
      warnings.push(`Several columns fit; "${headings[fitting[0]]}" was taken.`);
    return chosen ?? fitting[0];
  };
  const [strain, stress] = [find(STRAIN, given.strainColumn), find(STRESS, given.stressColumn)];
  if (strain !== undefined && stress !== undefined) return [strain, stress];
  if (columns.length > 2 || headings.some((heading) => /force|load|kraft|displacement|time/i.test(heading)))
    throw fileError(
      path,
      `choose its strain and stress columns from: ${headings.map((heading, index) => heading || `column ${index + 1}`).join(', ')}`,
    );
  const strainColumn = strain ?? 1 - (stress ?? 1);
  warnings.push(
    `The headings do not name both columns, so column ${strainColumn + 1} was taken as strain and the other as stress.`,
  );
  return [strainColumn, 1 - strainColumn];
}

const largest = (values: Float64Array): number =>
  values.reduce((most, value) => (Math.abs(value) > most ? Math.abs(value) : most), 0);

function strainUnitOf(heading: string, values: Float64Array, warnings: string[]): CurveChoices['strainUnit'] {
  if (/%|percent|pct/i.test(heading)) return 'percent';
  if (/micro|(?<![a-z])[µμu](m\/m|ε|e\b|strain)/i.test(heading)) return 'microstrain';
  if (largest(values) <= 2 || /mm\/mm|in\/in|m\/m/.test(heading)) return 'fraction';
  const unit = largest(values) > 200 ? 'microstrain' : 'percent';
  warnings.push(`The strain has no unit and exceeds 2, so it was taken as ${unit}.`);
  return unit;
}

function stressUnitOf(heading: string, values: Float64Array, warnings: string[]): CurveChoices['stressUnit'] {
  const units = Object.keys(STRESS_UNITS) as CurveChoices['stressUnit'][];
  const named = /N\/mm/.test(heading)
    ? 'MPa'
    : units.find((unit) => new RegExp(`(^|[^a-z])${unit}($|[^a-z])`, 'i').test(heading));
  const unit = named ?? (largest(values) > 1e6 ? 'Pa' : 'MPa');
  if (!named) warnings.push(`The stress has no unit, so it was taken as ${unit}.`);
  return unit;
}

function measureOf(path: string, headings: string[], warnings: string[]): CurveChoices['measure'] {
  const isTrue = headings.map((heading) => /true|cauchy|wahr|log|hencky/i.test(heading));
  const isEngineering = headings.some((heading) => /eng|nominal|techn/i.test(heading));
  if (isTrue.includes(true) && isEngineering)
    throw fileError(
      path,
      `"${headings.join('" and "')}" mix true and engineering measures; choose columns of one`,
    );
  if (isTrue.includes(true)) return 'true';
  if (!isEngineering)
    warnings.push(
      'The headings do not say whether the curve is true or engineering, so it was taken as engineering.',
    );
  return 'engineering';
}

export async function readMeasuredCurve(
  path: string,
  given: Partial<CurveChoices> = {},
  options?: ReadOptions,
): Promise<MeasuredCurve> {
  const table = await readTable(path, options);
  const { headings, columns, lines } = table;
  const warnings: string[] = [];
  const [strainColumn, stressColumn] = chooseColumns(path, table, given, warnings);
  const complete = (_: number, row: number): boolean =>
    Number.isFinite(columns[strainColumn][row] + columns[stressColumn][row]);
  const [strains, stresses] = [strainColumn, stressColumn].map((column) => columns[column].filter(complete));
  if (strains.length < 2) throw fileError(path, 'has fewer than two rows with both a strain and a stress');
  if (strains.length < lines.length)
    warnings.push(
      `${lines.length - strains.length} rows lack a value and were skipped, the first on line ${lines.find((line, row) => !complete(line, row))}.`,
    );

  const choices: CurveChoices = {
    strainColumn,
    stressColumn,
    strainUnit: given.strainUnit ?? strainUnitOf(headings[strainColumn], strains, warnings),
    stressUnit: given.stressUnit ?? stressUnitOf(headings[stressColumn], stresses, warnings),
    measure: given.measure ?? measureOf(path, [headings[strainColumn], headings[stressColumn]], warnings),
  };
  const strain = strains.map((value) => value * STRAIN_UNITS[choices.strainUnit]);
  const stress = stresses.map((value) => value * STRESS_UNITS[choices.stressUnit]);
  if (choices.measure === 'true')
    return { headings, choices, strain, stress, trueStrain: strain, trueStress: stress, warnings };
  const impossible = strain.findIndex((value) => value <= -1);
  if (impossible >= 0)
    throw fileError(
      path,
      `an engineering strain of ${strain[impossible]} is impossible; is the unit percent?`,
      lines.filter(complete)[impossible],
    );
  return {
    headings,
    choices,
    strain,
    stress,
    trueStrain: strain.map(Math.log1p),
    trueStress: stress.map((value, row) => value * (1 + strain[row])),
    warnings,
  };
}

export interface CurveFigures {
  peakStress: number;
  strainAtPeak: number;
  /** The least-squares slope of the rising points between 20% and 60% of the peak, in MPa. */
  slope?: number;
  /** Where that line, moved by 0.2% strain, meets the curve. */
  proofStress?: number;
}

export function curveFigures({ strain, stress }: Pick<MeasuredCurve, 'strain' | 'stress'>): CurveFigures {
  const peak = stress.reduce((best, value, row) => (value > stress[best] ? row : best), 0);
  const figures = { peakStress: stress[peak], strainAtPeak: strain[peak] };
  // Only the first loading counts, so the points end where the stress first nears its peak.
  const end = stress.findIndex((value) => value > 0.8 * stress[peak]);
  const rows = [...stress.subarray(0, Math.max(end, 0)).keys()].filter(
    (row) => stress[row] >= 0.2 * stress[peak] && stress[row] <= 0.6 * stress[peak],
  );
  const mean = (of: (row: number) => number): number =>
    rows.reduce((sum, row) => sum + of(row), 0) / rows.length;
  const [x, y] = [mean((row) => strain[row]), mean((row) => stress[row])];
  const slope = mean((row) => (strain[row] - x) * (stress[row] - y)) / mean((row) => (strain[row] - x) ** 2);
  if (!(slope > 0 && slope < Infinity)) return figures;
  const above = (row: number): number => stress[row] - (y + slope * (strain[row] - x - 0.002));
  const past = stress.findIndex((_, row) => row > rows[rows.length - 1] && above(row) <= 0);
  if (past < 0) return { ...figures, slope };
  const share = above(past - 1) / (above(past - 1) - above(past));
  return { ...figures, slope, proofStress: stress[past - 1] + share * (stress[past] - stress[past - 1]) };
}
