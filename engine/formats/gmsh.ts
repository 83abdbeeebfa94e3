/** Gmsh's text formats 2.2 and 4.1, with Neper's node sets and orientations. */
import { readDescriptor } from './neper';
import type { RawMesh } from './source-mesh';
import type { WordScanner } from './word-scanner';

/** The dimension and the number of nodes of each type of element, up to second order. */
// prettier-ignore
const TYPES: Record<number, number[]> = {
  15: [0, 1], 1: [1, 2], 8: [1, 3], 2: [2, 3], 9: [2, 6], 3: [2, 4], 16: [2, 8], 10: [2, 9],
  4: [3, 4], 11: [3, 10], 5: [3, 8], 17: [3, 20], 12: [3, 27],
};

class GmshReader {
  private readonly raw: RawMesh = {
    format: '',
    nodes: new Map(),
    elements: [],
    faces: new Map(),
    warnings: [],
  };
  private blocks = false;
  private swapped = true;
  /** By "dimension tag": the name and the nodes of a physical group, and the groups of an entity. */
  private readonly names = new Map<string, string>();
  private readonly members = new Map<string, number[]>();
  private readonly groups = new Map<string, number[]>();

  constructor(private readonly words: WordScanner) {}

  read(): RawMesh {
    const { words, raw } = this;
    const sections: Record<string, () => void> = {
      $MeshFormat: () => this.readFormat(),
      // Neper 4.10 swapped the words "active" and "passive", with version 2.3 of its meshes.
      $MeshVersion: () => (this.swapped = parseFloat(words.word()) < 2.3),
      $PhysicalNames: () =>
        this.each('names', () =>
          this.names.set(
            this.numbers(2, 'a name').join(' '),
            (words.restOfLine() ?? '').replace(/^"|"$/g, ''),
          ),
        ),
      $Entities: () => this.readEntities(),
      $Nodes: () => this.readNodes(),
      $Elements: () => this.readElements(),
      $NSets: () => this.each('node sets', () => raw.faces.set(words.word(), this.counted('a node set'))),
      $ElsetOrientations: () => this.readOrientations(),
    };
    if (words.peek() !== '$MeshFormat') throw words.unexpected(words.word(), '"$MeshFormat"');
    for (let section = words.word(); section && section !== '\x1a'; section = words.word()) {
      if (!section.startsWith('$')) throw words.unexpected(section, 'the start of a section');
      const end = `$End${section.slice(1)}`;
      if (section in sections) sections[section]();
      else while (![end, ''].includes(words.peek())) words.word();
      if (section === '$ElementOrientations')
        raw.warnings.push('The orientations of single elements are not read, only those of grains.');
      words.expect(end);
    }
    for (const [key, nodes] of this.members) {
      const name = this.names.get(key) ?? `${['point', 'curve', 'surface'][+key[0]]}${key.slice(2)}`;
      if (!raw.faces.has(name)) raw.faces.set(name, nodes);
    }
    return raw;
  }

  private numbers(count: number, what: string): number[] {
    return Array.from(this.words.numbers(count, what));
  }

  private counted(what: string): number[] {
    return this.numbers(this.words.count(`the size of ${what}`), what);
  }

  private each(what: string, read: () => unknown, count = this.words.count(`the number of ${what}`)): void {
    for (let index = 0; index < count; index++) read();
  }

  private readFormat(): void {
    const { words } = this;
    const version = words.word();
    if (!/^(2(\.\d)?|4\.1)$/.test(version))
      throw words.error(`is in Gmsh's format ${version}. Save it as 2.2 or 4.1`);
    if (words.count('the file type') !== 0) throw words.error('is a binary Gmsh file. Save it as ASCII');
    words.word();
    this.blocks = version === '4.1';
    this.raw.format = `Gmsh ${version}`;
  }

  private readEntities(): void {
    this.numbers(4, 'the numbers of entities').forEach((count, dimension) =>
      this.each(
        'entities',
        () => {
          const [tag] = this.numbers(dimension === 0 ? 4 : 7, 'an entity');
          this.groups.set(`${dimension} ${tag}`, this.counted('its physical groups').map(Math.abs));
          if (dimension > 0) this.counted('its boundary');
        },
        count,
      ),
    );
  }

  private readNodes(): void {
    const { nodes } = this.raw;
    if (!this.blocks)
      return this.each('nodes', () =>
        nodes.set(this.words.count('a node’s number'), this.numbers(3, 'a node')),
      );
    this.each(
      'blocks',
      () => {
        const [dimension, , parametric] = this.numbers(3, 'a block of nodes');
        for (const id of this.counted('a block of nodes'))
          nodes.set(id, this.numbers(3 + (parametric ? dimension : 0), 'a node').slice(0, 3));
      },
      this.numbers(4, 'the header of the nodes')[0],
    );
  }

  private readElements(): void {
    const { words } = this;
    if (!this.blocks)
      return this.each('elements', () => {
        const [id, type] = this.numbers(2, 'an element');
        const [physical, entity = 0] = this.counted('an element’s tags');
        this.readElement(id, type, physical ? [physical] : [], entity);
      });
    this.each(
      'blocks',
      () => {
        const [dimension, entity, type] = this.numbers(3, 'a block of elements');
        this.each('elements', () =>
          this.readElement(
            words.count('an element’s number'),
            type,
            this.groups.get(`${dimension} ${entity}`) ?? [],
            entity,
          ),
        );
      },
      this.numbers(4, 'the header of the elements')[0],
    );
  }

  private readElement(id: number, type: number, groups: number[], entity: number): void {
    if (!TYPES[type])
      throw this.words.error(
        `element ${id} has type ${type}. Only tetrahedra and bricks of first or second order can be used`,
      );
    const [dimension, count] = TYPES[type];
    const nodes = this.numbers(count, `element ${id}`);
    if (dimension === 3)
      this.raw.elements.push({
        id,
        nodes,
        shape: type === 4 || type === 11 ? 'tetrahedron' : 'hexahedron',
        grain: groups[0] ?? entity,
      });
    else
      for (const key of groups.map((group) => `${dimension} ${group}`)) {
        if (!this.members.has(key)) this.members.set(key, []);
        this.members.get(key)?.push(...nodes);
      }
  }

  private readOrientations(): void {
    const { words } = this;
    const count = words.count('the number of orientations');
    const { width, toQuaternion } = readDescriptor(words, this.swapped);
    const orientations = (this.raw.orientations = new Map());
    this.each(
      'orientations',
      () =>
        orientations.set(
          words.count('a grain’s number'),
          toQuaternion(this.numbers(width, 'an orientation')),
        ),
      count,
    );
  }
}

export function readGmsh(words: WordScanner): RawMesh {
  return new GmshReader(words).read();
}
