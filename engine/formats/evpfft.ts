/** The text grid of EVPFFT and VPFFT: φ1, Φ, φ2 in degrees, three indices from 1, grain and phase. No header. */
import { PointRows } from './point-rows';
import { mapOfScan, resolvePhases } from './scan';
import { fileError, requireFile, type ReadOptions } from './source-file';
import type { SourceMap } from './source-map';
import { forEachLine } from './text';

export async function readEvpfft(path: string, options?: ReadOptions): Promise<SourceMap> {
  const rows = new PointRows(
    path,
    { euler: [0, 1, 2], position: [3, 4, 5], labels: [6, 7], quality: [] },
    await requireFile(path),
  );
  const readLine = (text: string, line: number): void => {
    if (rows.width > 0 || /^[\s"]*[-+.\d]/.test(text)) rows.add(text, line);
  };
  await forEachLine(path, readLine, options);
  const source = { path, lines: rows.lines.values() };
  const [grainIds, phaseIds] = rows.labels.map((column) => column.values());
  const map = mapOfScan({
    ...source,
    ...resolvePhases(source, new Map(), phaseIds, () => false),
    format: 'evpfft',
    position: rows.position.map((column) => column.values()),
    euler: rows.euler.values(),
    degrees: true,
    grainIds,
    quality: [],
    warnings: [],
  });
  if (map.layout.kind !== 'square' || map.points !== map.phase.length)
    throw fileError(path, 'the indices do not fill a grid: rows are missing or damaged', source.lines.at(-1));
  return { ...map, spacing: undefined, unitStated: false, yDown: false };
}
