/** An isothermal section: the scan of the Gibbs triangle, the tie lines and the eutectic point. */
import type { LayerData } from '../../../declaration/layers';
import type { Domain } from '../../../declaration/outputs';
import { liquidEnergy } from './alloy';
import { SCAN_COLUMNS } from './outputs';
import type { Parameters, Task } from './schema';
import { ShellModel } from './shells';
import type { Findings, Study } from './study';
import {
  directSurface,
  eutecticOf,
  paraboloidSurface,
  scanPoints,
  SOLIDS,
  tieLine,
  type Surface,
  type Tie,
} from './tangents';

const HEIGHT = Math.sqrt(3) / 2;
const [WIDE, HIGH] = [300, 260];

/** The first component is at the lower right, the second at the top and the third at the lower left. */
const TRIANGLE: Domain = {
  kind: 'grid',
  size: [WIDE, HIGH, 1],
  spacing: [1 / WIDE, HEIGHT / HIGH, 1 / WIDE],
  lengthUnit: '',
};

const scanIndex = (i: number, j: number, divisions: number): number =>
  j * (divisions + 1) - (j * (j - 1)) / 2 + i;

/** A column of the scan, linear between its points. NaN outside the triangle, and where the scan has not yet been. */
function triangleMap(scan: number[][], column: number, divisions: number): Float32Array {
  const at = (i: number, j: number): number => scan[scanIndex(i, j, divisions)]?.[column] ?? NaN;
  return Float32Array.from({ length: WIDE * HIGH }, (_, pixel) => {
    const y = (divisions * (Math.floor(pixel / WIDE) + 0.5)) / HIGH;
    const x = (divisions * ((pixel % WIDE) + 0.5)) / WIDE - y / 2;
    if (x < 0 || x + y >= divisions) return NaN;
    const [i, j] = [Math.floor(x), Math.floor(y)];
    const [u, v] = [x - i, y - j];
    if (u + v <= 1) return (1 - u - v) * at(i, j) + u * at(i + 1, j) + v * at(i, j + 1);
    return (u + v - 1) * at(i + 1, j + 1) + (1 - v) * at(i + 1, j) + (1 - u) * at(i, j + 1);
  });
}

/** A row of the table of tie lines holds the solid's number, whether it is stable, the liquid and the solid. */
const [LIQUID, SOLID] = [2, 5];

function tieLayer(ties: number[][], stable: number): LayerData {
  const place = (row: number[], end: number): number[] => [
    row[end] + row[end + 1] / 2,
    HEIGHT * row[end + 1],
    0,
  ];
  const points = ties.flatMap((row, index) => {
    if (row[1] !== stable) return [];
    const before = ties[index - 1];
    const sides =
      before?.[0] === row[0] && before[1] === stable
        ? [LIQUID, SOLID].flatMap((end) => [...place(before, end), ...place(row, end)])
        : [];
    return [...place(row, LIQUID), ...place(row, SOLID), ...sides];
  });
  return { points: Float32Array.from(points) };
}

/** One line that runs along the liquidus, the solidus and every tie line, by going over some parts twice. */
function ladder(ties: Tie[]): number[][] {
  return ties.flatMap(({ liquid, solid }, index) =>
    (index === 0 ? [liquid] : [solid, liquid, ties[index - 1].liquid, liquid, solid]).concat(
      index === 0 ? [solid] : [],
    ),
  );
}

export function diagramStudy({ alloy, state: { temperature } }: Parameters, task: Task<'diagram'>): Study {
  const model = new ShellModel(alloy, task.shells);
  const divisions = Math.round(1 / task.scan);
  const points = scanPoints(divisions);
  const shares = Array.from({ length: task.ties }, (_, i) => (i + 0.5) / task.ties);
  const direct = SOLIDS.map((main) => directSurface(model, temperature, main));

  /** The paraboloids are fitted around the direct tangent points: the stable ones, if there are any. */
  const surfacesOf = ({ rows }: Findings): Surface[] => {
    if (task.tangents === 'direct') return direct;
    const energyAt = ([x, y]: number[]): number =>
      rows.scan[scanIndex(Math.round(x * divisions), Math.round(y * divisions), divisions)][
        SCAN_COLUMNS.indexOf('solid_energy')
      ];
    return SOLIDS.map((main) => {
      const own = rows.direct.filter(([solid]) => solid === main + 1);
      const stable = own.filter((row) => row[1] === 1);
      const centres = (stable.length > 0 ? stable : own).map((row) => row.slice(SOLID));
      return paraboloidSurface(model, energyAt, divisions, centres);
    });
  };
  const tieRow = (surfaces: Surface[], main: number, share: number): number[][] => {
    const tie = tieLine(surfaces[main], main, share);
    if (!tie) return [];
    const stable = surfaces.every((surface) => (surface(tie.liquid)?.gap ?? 0) > -1e-7);
    return [[main + 1, Number(stable), ...tie.liquid, ...tie.solid]];
  };

  const jobs: Study['jobs'] = [];
  for (let j = 0; j <= divisions; j++)
    jobs.push(({ rows }) => {
      for (const c of points.slice(scanIndex(0, j, divisions), scanIndex(0, j + 1, divisions))) {
        const [{ energy, q }, liquid] = [model.relax(temperature, c), liquidEnergy(alloy, c)];
        (rows.scan ??= []).push([...c, energy - liquid, energy, liquid, q]);
      }
    });
  for (const main of SOLIDS)
    for (const share of shares)
      jobs.push(({ rows }) => void (rows.direct ??= []).push(...tieRow(direct, main, share)));
  for (const main of SOLIDS)
    jobs.push((findings, context) => {
      const surfaces = surfacesOf(findings);
      const own =
        surfaces === direct
          ? findings.rows.direct.filter(([solid]) => solid === main + 1)
          : shares.flatMap((share) => tieRow(surfaces, main, share));
      (findings.rows.ties ??= []).push(...own);
      const stable = own.filter((row) => row[1] === 1);
      findings.scalars.stable_ties = (findings.scalars.stable_ties ?? 0) + stable.length;
      const ties = stable.map((row) => ({ liquid: row.slice(LIQUID, SOLID), solid: row.slice(SOLID) }));
      for (const c of ladder(ties)) context.append('section', [main + 1, ...c]);
      if (main === 2 && findings.scalars.stable_ties === 0)
        context.warn(
          'No liquid coexists with a solid at this temperature: the alloy is all liquid or all solid. Any tie lines are metastable.',
        );
    });
  if (task.eutectic)
    jobs.push(({ scalars }, context) => {
      const found = eutecticOf(model, task.tangents === 'paraboloid' ? divisions : undefined);
      if (!found)
        return context.warn('No temperature was found at which three solids coexist with the liquid.');
      scalars.eutectic_temperature = found.temperature;
      found.liquid.forEach((c, i) => (scalars[`eutectic_c${i + 1}`] = c));
    });
  return {
    jobs,
    domain: TRIANGLE,
    field: (name, { rows }) => triangleMap(rows.scan ?? [], SCAN_COLUMNS.indexOf(name), divisions),
    layer: (name, { rows }) => tieLayer(rows.ties ?? [], Number(name === 'stable')),
  };
}
