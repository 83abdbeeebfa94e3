/** Oxford's Channel 5 project: `.cpr` describes the map, and `.crc` holds one unpadded little-endian record a point. */
import { readdir } from 'node:fs/promises';
import { join, parse } from 'node:path';
import type { Phase } from '../microstructure/microstructure';
import { OXFORD_QUALITY } from './ctf';
import { requireGrid, requirePhaseCount } from './limits';
import { parseNumber } from './numbers';
import { mapOfScan, rasterPositions, resolvePhases } from './scan';
import { fileError, readChunks, requireFile, type ReadOptions } from './source-file';
import { qualityMap, type SourceMap } from './source-map';
import { readText } from './text';
import { describePhase, oxfordSymmetry } from './vendor-phases';

/** By field code: the quantity and its bytes. Four bytes are a float. */
const FIELDS: Record<number, [string, number] | undefined> = {
  1: ['x', 4],
  2: ['y', 4],
  3: ['euler1', 4],
  4: ['euler2', 4],
  5: ['euler3', 4],
  6: ['mad', 4],
  7: ['bc', 1],
  8: ['bs', 1],
  9: ['', 1],
  10: ['', 1],
  11: ['', 1],
  12: ['', 4],
};

async function partner(path: string, extension: string): Promise<string> {
  const { dir, name, ext } = parse(path);
  if (ext.toLowerCase() === extension) return path;
  const found = (await readdir(dir || '.')).find(
    (entry) => entry.toLowerCase() === name.toLowerCase() + extension,
  );
  if (!found) throw fileError(path, `needs ${name}${extension} beside it: the two files make one map`);
  return join(dir, found);
}

class Project {
  private readonly entries = new Map<string, { value: string; line: number }>();

  constructor(
    readonly path: string,
    text: string,
  ) {
    let section = '';
    text.split('\n').forEach((row, index) => {
      section = /^\s*\[(.*)\]\s*$/.exec(row)?.[1] ?? section;
      const [key, ...rest] = row.split('=');
      if (rest.length > 0)
        this.entries.set(`${section}.${key.trim()}`.toLowerCase(), {
          value: rest.join('=').trim(),
          line: index + 1,
        });
    });
  }

  text(key: string): string | undefined {
    return this.entries.get(key.toLowerCase())?.value;
  }

  line(key: string): number | undefined {
    return this.entries.get(key.toLowerCase())?.line;
  }

  optional(key: string): number | undefined {
    return parseNumber(this.text(key) ?? '');
  }

  number(key: string): number {
    const value = this.optional(key);
    if (value === undefined || !Number.isFinite(value))
      throw fileError(this.path, `${key} is missing or not a number`, this.line(key));
    return value;
  }
}

function phasesOf(project: Project): Map<number, Phase> {
  const count = project.number('Phases.Count');
  requirePhaseCount(project.path, count, project.line('Phases.Count'));
  const phases = new Map<number, Phase>();
  for (let id = 1; id <= count; id++) {
    const key = (name: string): string => `Phase${id}.${name}`;
    const symmetry = oxfordSymmetry(project.number(key('LaueGroup')));
    const lengths = [...'abc'].map((axis) => project.optional(key(axis)));
    phases.set(
      id,
      describePhase(
        project.text(key('StructureName')) || `Phase ${id}`,
        symmetry,
        lengths,
        project.optional(key('SpaceGroup')),
      ),
    );
  }
  return phases;
}

interface RecordLayout {
  fields: { name: string; offset: number; bytes: number }[];
  length: number;
}

function recordLayout(project: Project): RecordLayout {
  const layout: RecordLayout = { fields: [{ name: 'phase', offset: 0, bytes: 1 }], length: 1 };
  for (let index = 1; index <= project.number('Fields.Count'); index++) {
    const key = `Fields.Field${index}`;
    const field = FIELDS[project.number(key)];
    if (!field)
      throw fileError(project.path, `the field code ${project.number(key)} is unknown`, project.line(key));
    const [name, bytes] = field;
    if (name) layout.fields.push({ name, offset: layout.length, bytes });
    layout.length += bytes;
  }
  // Each X-ray window adds a count.
  layout.length += 4 * (project.optional('EDX Windows.Count') ?? 0);
  return layout;
}

async function readRecords(
  path: string,
  { fields, length }: RecordLayout,
  points: number,
  options: ReadOptions,
): Promise<Map<string, Float32Array>> {
  const columns = fields.map(() => new Float32Array(points));
  let point = 0;
  let held = Buffer.alloc(0);
  for await (const chunk of readChunks(path, options)) {
    const bytes = Buffer.concat([held, chunk]);
    let at = 0;
    for (; at + length <= bytes.length; at += length, point++)
      for (let i = 0; i < fields.length; i++)
        columns[i][point] =
          fields[i].bytes === 4 ? bytes.readFloatLE(at + fields[i].offset) : bytes[at + fields[i].offset];
    held = bytes.subarray(at);
  }
  return new Map(fields.map(({ name }, i) => [name, columns[i]]));
}

export async function readCpr(given: string, options: ReadOptions): Promise<SourceMap> {
  const [headerPath, path] = [await partner(given, '.cpr'), await partner(given, '.crc')];
  const project = new Project(headerPath, await readText(headerPath));
  const layout = recordLayout(project);
  const located = layout.fields.some(({ name }) => name === 'x');
  const [nx, ny] = ['Job.xCells', 'Job.yCells'].map((key) =>
    located ? project.optional(key) : project.number(key),
  );
  const bytes = await requireFile(path);
  const points = requireGrid(
    headerPath,
    nx && ny ? [nx, ny, 1] : [Math.ceil(bytes / layout.length), 1, 1],
    project.line('Job.xCells'),
  );
  if (bytes !== points * layout.length)
    throw fileError(
      path,
      `has ${bytes} bytes, but ${points} points of ${layout.length} bytes need ${points * layout.length}: it is truncated or belongs to another .cpr file`,
    );

  const columns = await readRecords(path, layout, points, options);
  const column = (name: string): Float32Array => {
    const values = columns.get(name);
    if (!values) throw fileError(headerPath, `the fields lack ${name}`, project.line('Fields.Count'));
    return values;
  };
  const ids = column('phase');
  const angles = ['euler1', 'euler2', 'euler3'].map(column);
  const surface = [1, 2, 3].map((index) => project.optional(`Acquisition Surface.Euler${index}`) ?? 0);
  const map = mapOfScan({
    path,
    ...resolvePhases({ path }, phasesOf(project), ids, (point) => ids[point] === 0),
    format: 'cpr',
    position: located
      ? [column('x'), column('y')]
      : rasterPositions(nx ?? 1, ny ?? 1, project.number('Job.GridDistX'), project.number('Job.GridDistY')),
    euler: new Float32Array(3 * points).map((_, at) => angles[at % 3][Math.floor(at / 3)]),
    degrees: false,
    xAlongAStar: true,
    quality: OXFORD_QUALITY.filter(([key]) => columns.has(key)).map(([key, name, label, unit]) =>
      qualityMap(name, label, column(key), unit),
    ),
    warnings: surface.some(Boolean)
      ? [
          `The scanned surface is turned by ${surface.join('°, ')}° from the sample's primary axes. The angles were taken as referring to the surface.`,
        ]
      : [],
  });
  return { ...map, frame: { preset: 'oxford', stated: false } };
}
