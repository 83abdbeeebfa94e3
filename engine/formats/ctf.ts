/** Oxford's Channel text file: a header, a phase table, column headings, then points with angles in degrees. */
import { DEGREE, fromBunge, inverse } from '../crystal/orientation';
import type { Phase } from '../microstructure/microstructure';
import { requireGrid, requirePhaseCount } from './limits';
import { parseNumber } from './numbers';
import { PointRows } from './point-rows';
import { mapOfScan, resolvePhases } from './scan';
import { fileError, requireFile, type ReadOptions } from './source-file';
import { qualityMap, type SourceMap } from './source-map';
import { forEachLine } from './text';
import { describePhase, oxfordSymmetry } from './vendor-phases';

/** Column, field name, label and unit. */
export const OXFORD_QUALITY = [
  ['bc', 'band_contrast', 'Band contrast', ''],
  ['bs', 'band_slope', 'Band slope', ''],
  ['mad', 'mean_angular_deviation', 'Mean angular deviation', '°'],
] as const;

const PHASE_ROW = /^([^;\s]+;[^;\s]+;[^;\s]+)\s+[^;\s]+;[^;\s]+;[^;\s]+[\t ](.*)$/;

class Header {
  readonly phases = new Map<number, Phase>();
  readonly numbers = new Map<string, number | undefined>();
  headings?: string[];
  /** The angles refer to the scanned surface already, not to the sample's primary axes. */
  surfaceAngles = false;

  constructor(private readonly path: string) {}

  add(raw: string, line: number): void {
    const text = raw.replaceAll('"', '').trim();
    const words = text.toLowerCase().split(/[\s;]+|,(?!\d)/);
    const phaseRow = PHASE_ROW.exec(text);
    if (phaseRow) this.addPhase(phaseRow[1], phaseRow[2], line);
    else if (words.includes('euler1') && words.includes('phase')) this.close(words, line);
    else if (text.startsWith('Euler angles refer')) this.surfaceAngles = text.includes('CS1');
    else if (/^([xyz](cells|step)|acqe[123]|phases)$/.test(words[0])) {
      this.numbers.set(words[0], parseNumber(words[1] ?? ''));
      const [nx, ny, nz] = this.along('cells');
      requireGrid(this.path, [nx || 1, ny || 1, nz || 1], line);
    }
  }

  along(suffix: 'cells' | 'step'): (number | undefined)[] {
    return [...'xyz'].map((axis) => this.numbers.get(axis + suffix));
  }

  private addPhase(lengths: string, rest: string, line: number): void {
    const [name, laue, spaceGroup] = rest.includes('\t')
      ? rest.split('\t')
      : (/^(.*?)\s+(\d+)(?:\s+(\d+))?(?:\s|$)/.exec(rest)?.slice(1) ?? []);
    const symmetry = oxfordSymmetry(Number(laue));
    if (!symmetry) throw fileError(this.path, 'the phase has no Laue group from 1 to 11', line);
    const id = this.phases.size + 1;
    requirePhaseCount(this.path, id, line);
    const constants = lengths.split(';').map(parseNumber);
    this.phases.set(id, describePhase(name.trim() || `Phase ${id}`, symmetry, constants, Number(spaceGroup)));
  }

  private close(headings: string[], line: number): void {
    const absent = ['x', 'y', 'euler2', 'euler3'].filter((name) => !headings.includes(name));
    if (absent.length > 0) throw fileError(this.path, `the columns lack ${absent.join(' and ')}`, line);
    const count = this.numbers.get('phases') ?? this.phases.size;
    if (count !== this.phases.size)
      throw fileError(this.path, `the header announces ${count} phases but lists ${this.phases.size}`, line);
    this.headings = headings;
  }
}

function rowsUnder(path: string, headings: string[], fileBytes: number): PointRows {
  const columns = (names: string[]): number[] =>
    names.map((name) => headings.indexOf(name)).filter((index) => index >= 0);
  return new PointRows(
    path,
    {
      euler: columns(['euler1', 'euler2', 'euler3']),
      position: columns(['x', 'y', 'z']),
      labels: columns(['phase']),
      quality: columns(OXFORD_QUALITY.map(([column]) => column)),
    },
    fileBytes,
  );
}

export async function readCtf(path: string, options?: ReadOptions): Promise<SourceMap> {
  const header = new Header(path);
  const fileBytes = await requireFile(path);
  let rows: PointRows | undefined;
  const readLine = (text: string, line: number): void => {
    if (rows) return rows.add(text, line);
    header.add(text, line);
    rows = header.headings && rowsUnder(path, header.headings, fileBytes);
  };
  const { lines } = await forEachLine(path, readLine, options);
  const { headings } = header;
  if (!rows || !headings)
    throw fileError(
      path,
      'ends before the headings "Phase X Y … Euler1": it is truncated or no .ctf file',
      lines,
    );

  const ids = rows.labels[0].values();
  const source = { path, lines: rows.lines.values() };
  const claimed = { size: header.along('cells'), step: header.along('step') };
  const position = rows.position.map((column) => column.values());
  const [nx = 0, ny = 0, nz = 1] = claimed.size;
  // Some volumes have no Z column: their sections follow each other.
  if (position.length === 2 && nz > 1 && nx * ny > 0)
    position.push(position[0].map((_, point) => Math.floor(point / (nx * ny)) * (claimed.step[2] || 1)));
  const quality = rows.quality;
  const map = mapOfScan({
    ...source,
    ...resolvePhases(source, header.phases, ids, (point) => ids[point] === 0),
    format: 'ctf',
    position,
    claimed,
    euler: rows.euler.values(),
    degrees: true,
    xAlongAStar: true,
    quality: OXFORD_QUALITY.filter(([column]) => headings.includes(column)).map(([, name, label, unit], i) =>
      qualityMap(name, label, quality[i].values(), unit),
    ),
    warnings: [],
  });
  map.frame = { preset: 'oxford', stated: false };
  const [a, b, c] = [1, 2, 3].map((index) => header.numbers.get(`acqe${index}`) || 0);
  if ((a || b || c) && !header.surfaceAngles) {
    map.toSurface = inverse(fromBunge(a * DEGREE, b * DEGREE, c * DEGREE));
    map.warnings.push(
      `The scanned surface is turned by AcqE = ${a}°, ${b}°, ${c}° from the sample axes of the angles. ` +
        'Every reference frame but "aligned" takes this turn out first.',
    );
  }
  return map;
}
