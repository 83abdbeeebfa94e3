/** `slipline inspect`: what a microstructure file or a measured curve holds. */
import fs from 'node:fs';
import type { Command } from 'commander';
import { formatNumber } from '../../engine/format';
import type { ReadOptions } from '../../engine/formats/source-file';
import type { Inspection } from '../../engine/microstructure/inspect';
import { aligned, note, print, printJson, showStatus } from './output';

interface Report {
  json: Inspection & { curve?: object };
  rows: string[][];
}

/** On a terminal, shows how far the reading is once it has taken a second. */
export function readingProgress(): ReadOptions {
  let due = Date.now() + 1000;
  return {
    onProgress(fraction) {
      if (!process.stderr.isTTY || Date.now() < due) return;
      due = Date.now() + 250;
      showStatus(`Reading ${Math.round(100 * fraction)}%`);
    },
  };
}

async function mapReport(file: string): Promise<Report> {
  const { geometryOfPath, readMap } = await import('../../engine/formats/read-map');
  const { inspectMap } = await import('../../engine/microstructure/inspect');
  const geometry = await geometryOfPath(file);
  const { inspection, layout, indexed, phases, grainSizes } = inspectMap(
    await readMap(geometry, readingProgress()),
    geometry,
  );
  const { format, grid, spacingMicrons, points, indexedFraction, grains } = inspection;
  const largest = grainSizes.reduce((most, count) => Math.max(most, count), 0);
  const rows = [
    ['Format', format],
    ['Grid', grid ? `${grid.join(' × ')}${layout === 'hexagonal' ? ', hexagonal' : ''}` : 'none'],
    [
      'Spacing',
      spacingMicrons ? `${spacingMicrons.map((step) => formatNumber(step)).join(' × ')} µm` : 'none',
    ],
    ['Points', `${points}, of which ${indexed} indexed (${formatNumber(100 * indexedFraction, 4)}%)`],
    ...phases.map((phase, index) => [
      `Phase ${index + 1}`,
      `${phase.name} (symmetry ${phase.symmetry}): ${phase.points} points${grid ? ` in ${phase.grains} grains` : ''}`,
    ]),
  ];
  if (grid)
    rows.push([
      'Grains',
      `${grains}, of which ${grainSizes.filter((count) => count >= 10).length} have at least 10 points; the largest has ${largest}`,
    ]);
  return { json: inspection, rows };
}

async function curveReport(file: string): Promise<Report> {
  const { curveFigures, readMeasuredCurve } = await import('../../engine/formats/measured-curve');
  const { finiteRange } = await import('../../engine/display/ticks');
  const curve = await readMeasuredCurve(file, {}, readingProgress());
  const { choices, strain, stress, warnings } = curve;
  const figures = curveFigures(curve);
  const [strainRange, stressRange] = [strain, stress].map(finiteRange);
  const span = (range: number[]): string => range.map((value) => formatNumber(value)).join(' to ');
  const rows = [
    ['Format', `${choices.measure} stress–strain curve`],
    ['Points', String(strain.length)],
    ['Strain', `column ${choices.strainColumn + 1}: ${span(strainRange)}`],
    ['Stress', `column ${choices.stressColumn + 1}: ${span(stressRange)} MPa`],
    [
      'Peak',
      `${formatNumber(figures.peakStress)} MPa at a strain of ${formatNumber(figures.strainAtPeak, 4)}`,
    ],
  ];
  if (figures.slope) rows.push(['Slope', `${formatNumber(figures.slope / 1000, 3)} GPa`]);
  if (figures.proofStress) rows.push(['Proof stress', `${formatNumber(figures.proofStress, 4)} MPa at 0.2%`]);
  const asMap = {
    format: 'curve',
    grid: null,
    spacingMicrons: null,
    points: strain.length,
    phases: [],
    indexedFraction: 0,
    grains: null,
    warnings,
  };
  return { json: { ...asMap, curve: { ...choices, strainRange, stressRange, ...figures } }, rows };
}

export function addInspectCommand(program: Command): void {
  program
    .command('inspect')
    .description('describe a microstructure file or a measured curve')
    .argument('<file>', 'a map, grid, image or table, or a folder of serial sections')
    .option('--json', 'print JSON')
    .action(async (file: string, { json }: { json?: boolean }) => {
      const { detectFormat } = await import('../../engine/formats/detect');
      const isFolder = fs.existsSync(file) && fs.statSync(file).isDirectory();
      const report = await (!isFolder && (await detectFormat(file)) === 'curve' ? curveReport : mapReport)(
        file,
      );
      if (json) return printJson(report.json);
      for (const warning of report.json.warnings) note(`warning: ${warning}`);
      print(aligned(report.rows));
    });
}
