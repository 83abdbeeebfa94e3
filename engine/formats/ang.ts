/** EDAX's `.ang`: `#` header lines, then φ1, Φ, φ2 in radians, x, y, image quality, confidence index, phase, … */
import type { Phase } from '../microstructure/microstructure';
import { requireGrid, requirePhaseCount } from './limits';
import { parseNumber, quoted } from './numbers';
import { PointRows } from './point-rows';
import { mapOfScan, resolvePhases } from './scan';
import type { ClaimedGrid } from './scan-grid';
import { fileError, requireFile, type ReadOptions } from './source-file';
import { qualityMap, type SourceMap } from './source-map';
import { forEachLine } from './text';
import { describePhase, edaxSymmetry } from './vendor-phases';

interface PhaseBlock {
  id?: number;
  name?: string;
  formula?: string;
  symmetry?: string;
  lengths?: (number | undefined)[];
}

class Header {
  private readonly blocks: PhaseBlock[] = [];
  private readonly numbers = new Map<string, number | undefined>();

  constructor(private readonly path: string) {}

  add(text: string, line: number): void {
    const [, word = '', rest = ''] = /^#[\s#]*([A-Za-z_]+)[\s:]*(.*)$/.exec(text) ?? [];
    const key = word.toLowerCase();
    const value = rest.trim();
    const words = value.split(/\s+/);
    if (key === 'phase' && /^\d+$/.test(value)) this.blocks.push({ id: Number(value) });
    else if (key === 'materialname') this.blockWithout('name').name = value;
    else if (key === 'formula') this.blockWithout('formula').formula = value;
    else if (key === 'latticeconstants') this.blockWithout('lengths').lengths = words.map(parseNumber);
    else if (key === 'symmetry') {
      const symmetry = edaxSymmetry(words[0]);
      if (!symmetry) throw fileError(this.path, `${quoted(value)} is not a known symmetry code`, line);
      this.blockWithout('symmetry').symmetry = symmetry;
    } else if (/^([xy]step|ncols_(odd|even)|nrows)$/.test(key)) {
      this.numbers.set(key, parseNumber(words[0]));
      const [columns, rows] = this.grid().size;
      requireGrid(this.path, [columns || 1, rows || 1, 1], line);
    }
    requirePhaseCount(this.path, this.blocks.length, line);
  }

  /** Older files have no `Phase` lines, so a repeated key starts the next phase. */
  private blockWithout(key: keyof PhaseBlock): PhaseBlock {
    const last = this.blocks.at(-1);
    if (!last || last[key] !== undefined) this.blocks.push({});
    return this.blocks[this.blocks.length - 1];
  }

  grid(): ClaimedGrid {
    const get = (key: string): number | undefined => this.numbers.get(key);
    const columns = Math.max(get('ncols_odd') ?? 0, get('ncols_even') ?? 0) || undefined;
    return { size: [columns, get('nrows')], step: [get('xstep'), get('ystep')] };
  }

  phases(): Map<number, Phase> {
    return new Map(
      this.blocks.map(({ id, name, formula, symmetry, lengths }, index) => {
        const number = id ?? index + 1;
        return [number, describePhase(name || formula || `Phase ${number}`, symmetry, lengths)];
      }),
    );
  }
}

/** EDAX's marks of a point that is not indexed, which do not always come together, and its use of phase 0. */
export function resolveEdaxPhases(
  source: { path: string; lines?: Int32Array },
  declared: Map<number, Phase>,
  points: { euler: ArrayLike<number>; ids: Int32Array; confidence?: Float32Array; degrees?: boolean },
): { phases: Phase[]; phase: Int8Array } {
  const { euler, confidence, degrees } = points;
  const single = declared.size === 1 || (declared.size === 0 && points.ids.every((id) => id <= 0));
  const [only = 1] = declared.keys();
  const ids = single ? points.ids.map((id) => (id === 0 ? only : id)) : points.ids;
  const marked = (angle: number): boolean => !degrees && Math.abs(angle - 4 * Math.PI) < 0.01;
  return resolvePhases(source, declared, ids, (point) => {
    const phi1 = euler[3 * point];
    const Phi = euler[3 * point + 1];
    const phi2 = euler[3 * point + 2];
    if (ids[point] < 0 || (ids[point] === 0 && !declared.has(0))) return true;
    if (confidence && confidence[point] < 0) return true;
    return marked(phi1) || marked(Phi) || marked(phi2) || (phi1 === 0 && Phi === 0 && phi2 === 0);
  });
}

/** Column, field name, label and unit. */
export const EDAX_QUALITY = [
  ['IQ', 'image_quality', 'Image quality', ''],
  ['CI', 'confidence_index', 'Confidence index', ''],
  ['Fit', 'fit', 'Fit', '°'],
] as const;

const COLUMNS = { euler: [0, 1, 2], position: [3, 4], labels: [7], quality: [5, 6, 9] };

export async function readAng(path: string, options?: ReadOptions): Promise<SourceMap> {
  const header = new Header(path);
  const rows = new PointRows(path, COLUMNS, await requireFile(path));
  const readLine = (text: string, line: number): void => {
    if (text.includes('#') && /^[\s"]*#/.test(text)) header.add(text.replaceAll('"', '').trim(), line);
    // Before the data, a line of words is a title or the column headings.
    else if (rows.width > 0 || /^[\s"]*[-+.\d]/.test(text)) rows.add(text, line);
  };
  await forEachLine(path, readLine, options);

  const euler = rows.euler.values();
  const quality = rows.quality.map((column) => column.values());
  const source = { path, lines: rows.lines.values() };
  const degrees = euler.reduce((count, angle) => count + (angle > 13 ? 1 : 0), 0) > euler.length / 4;
  const points = { euler, ids: rows.labels[0].values(), confidence: quality[1], degrees };
  const map = mapOfScan({
    ...source,
    ...resolveEdaxPhases(source, header.phases(), points),
    format: 'ang',
    position: rows.position.map((column) => column.values()),
    claimed: header.grid(),
    euler,
    degrees,
    quality: EDAX_QUALITY.filter((_, i) => COLUMNS.quality[i] < rows.width).map(([, name, label, unit], i) =>
      qualityMap(name, label, quality[i], unit),
    ),
    warnings: degrees ? ['The Euler angles are far above 2π, so they were read as degrees.'] : [],
  });
  return { ...map, frame: { preset: 'edax-2', stated: false } };
}
