/** `slipline inspect`: what a microstructure file or a measured curve holds. */
import fs from 'node:fs';
import type { Command } from 'commander';
import { formatNumber } from '../../engine/format';
import type { ReadOptions } from '../../engine/formats/source-file';
import type { Inspection } from '../../engine/microstructure/inspect';
import { aligned, note, print, printJson, showStatus } from './output';

export interface Report {
  json: Inspection & { curve?: object; mesh?: object; network?: object };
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

async function meshReport(file: string): Promise<Report> {
  const { readMesh } = await import('../../engine/formats/read-mesh');
  const { boundsOf } = await import('../../engine/fem/mesh');
  const { format, mesh, nodeCount, orientations, defect, warnings } = await readMesh(file);
  if (defect) warnings.push(`It cannot be simulated as it is: ${defect}.`);
  if (!orientations) warnings.push('The file has no orientations.');
  const { low, high } = boundsOf(mesh);
  const size = high.map((end, axis) => end - low[axis]);
  const faces = [...mesh.faces.keys()];
  const [elements, grains] = [mesh.grain.length, mesh.grainCount];
  const rows = [
    ['Format', format],
    ['Nodes', `${nodeCount}, of which ${mesh.nodes.length / 3} are corners of solid elements`],
    ['Elements', `${elements} ${mesh.shape === 'tetrahedron' ? 'tetrahedra' : 'bricks'}`],
    ['Size', size.map((length) => formatNumber(length)).join(' × ')],
    ['Grains', String(grains)],
    [
      'Named faces',
      `${faces.slice(0, 12).join(', ') || 'none'}${faces.length > 12 ? `, and ${faces.length - 12} more` : ''}`,
    ],
  ];
  const asMap = {
    format: format === 'Abaqus' ? 'inp' : 'msh',
    grid: null,
    spacingMicrons: null,
    points: nodeCount,
    phases: [{ name: 'Grains' }],
    indexedFraction: 1,
    grains,
    warnings,
  };
  return { json: { ...asMap, mesh: { shape: mesh.shape, elements, size, faces } }, rows };
}

export function addInspectCommand(program: Command): void {
  program
    .command('inspect')
    .description('describe a microstructure file, a mesh, a dislocation network or a measured curve')
    .argument('<file>', 'a map, grid, mesh, network, image or table, or a folder of serial sections')
    .option('--json', 'print JSON')
    .action(async (file: string, { json }: { json?: boolean }) => {
      const { detectFormat, extensionOf } = await import('../../engine/formats/detect');
      const isFolder = fs.existsSync(file) && fs.statSync(file).isDirectory();
      const { isMeshFile } = await import('../../engine/formats/read-mesh');
      const describe = isFolder
        ? mapReport
        : extensionOf(file) === 'data'
          ? (await import('./network')).networkReport
          : isMeshFile(file)
            ? meshReport
            : (await detectFormat(file)) === 'curve'
              ? curveReport
              : mapReport;
      const report = await describe(file);
      if (json) return printJson(report.json);
      for (const warning of report.json.warnings) note(`warning: ${warning}`);
      print(aligned(report.rows));
    });
}
