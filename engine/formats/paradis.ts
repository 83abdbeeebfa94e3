/** ParaDiS's nodal data (`.data`, versions 4 and 5), which ExaDiS and OpenDiS also read. Lengths are in Burgers vectors. */
import type { Vector3 } from '../declaration/outputs';
import { parseNumber, quoted } from './numbers';
import { fileError, type ReadOptions } from './source-file';
import { forEachLine } from './text';

const MAX_PARADIS_NODES = 2_000_000;
/** The constraint that fixes a node. */
export const PINNED_CONSTRAINT = 7;
const MAX_ARMS = 100;

export interface ParadisData {
  low: Vector3;
  high: Vector3;
  /** x, y and z of each node, in the file's order. They may lie outside the box. */
  nodes: Float64Array;
  constraints: Int32Array;
  /** The two nodes of each segment. The file lists it from both ends, and it is kept once. */
  segments: Int32Array;
  /** Of each segment, for the sense from its first node to its second. */
  burgers: Float64Array;
  /** The glide plane of each segment; zero if the file gives none. */
  normals: Float64Array;
}

interface Arm {
  tag: string;
  line: number;
  /** The Burgers vector, then the plane's normal. */
  values: number[];
}

interface Node {
  tag: string;
  line: number;
  position: number[];
  armCount: number;
  constraint: number;
  arms: Arm[];
}

const TAGGED = /^\s*(\d+)\s*,\s*(\d+)\s(.*)$/;

/** Collects `name = numbers` and the nodes, line by line. */
class Scanner {
  readonly parameters = new Map<string, number[]>();
  readonly nodes: Node[] = [];
  inNodes = false;
  private current: number[] = [];

  constructor(private readonly path: string) {}

  visit(text: string, line: number): void {
    const content = text.replace(/#.*/, '').trim();
    if (content === '') return;
    if (this.inNodes) return this.nodeLine(content, line);
    const [, name, rest = content] = /^([A-Za-z]\w*)\s*=(.*)$/.exec(content) ?? [];
    if (name === 'nodalData') this.inNodes = true;
    if (name) this.parameters.set(name, (this.current = []));
    // A box's bounds are all that is needed of the lists, and a decomposition can be long.
    for (const word of rest.split(/[\s[\]]+/))
      if (word && this.current.length < 4) this.current.push(parseNumber(word) ?? NaN);
  }

  private numbers(text: string, line: number): number[] {
    return text
      .trim()
      .split(/\s+/)
      .map((word) => {
        const value = parseNumber(word);
        if (value !== undefined && Number.isFinite(value)) return value;
        throw fileError(this.path, `expected a number, but found ${quoted(word)}`, line);
      });
  }

  private nodeLine(content: string, line: number): void {
    const node = this.nodes.at(-1);
    const arm = node?.arms.at(-1);
    if (arm?.values.length === 3) {
      const normal = /^\d+\s*,\s*\d+(\s+\S+){3}/.test(content) ? [] : this.numbers(content, line);
      if (normal.length !== 3)
        throw fileError(this.path, `expected the glide plane of the arm on line ${arm.line}`, line);
      return void arm.values.push(...normal);
    }
    const [, domain, index, rest] = TAGGED.exec(content) ?? [];
    if (!rest)
      throw fileError(this.path, `expected a node's tag such as 0,12, but found ${quoted(content)}`, line);
    const tag = `${Number(domain)},${Number(index)}`;
    const values = this.numbers(rest, line);
    if (node && node.arms.length < node.armCount) {
      if (values.length !== 3 && values.length !== 6)
        throw fileError(this.path, `expected ${node.armCount} arms after node ${node.tag}`, line);
      return void node.arms.push({ tag, line, values });
    }
    const [armCount, constraint] = values.slice(3);
    if (values.length !== 5 || !Number.isInteger(armCount) || armCount < 0 || armCount > MAX_ARMS)
      throw fileError(this.path, 'expected a node: its tag, x, y, z, number of arms and constraint', line);
    if (this.nodes.length >= MAX_PARADIS_NODES)
      throw fileError(this.path, `has more than ${MAX_PARADIS_NODES} nodes, which is the limit`, line);
    this.nodes.push({ tag, line, position: values.slice(0, 3), armCount, constraint, arms: [] });
  }
}

function boxOf(path: string, parameters: Map<string, number[]>): Pick<ParadisData, 'low' | 'high'> {
  const [low, high] = ['minCoordinates', 'maxCoordinates'].map((name) => {
    const corner = parameters.get(name);
    if (corner?.length === 3 && corner.every(Number.isFinite)) return corner as Vector3;
    throw fileError(path, `needs three numbers as ${name}`);
  });
  if (low.some((start, axis) => start >= high[axis]))
    throw fileError(path, 'maxCoordinates must exceed minCoordinates along every axis');
  return { low, high };
}

/** Matches each arm with its return. Two nodes may be joined twice, so an arm is used once. */
function segmentsOf(path: string, nodes: Node[]): Pick<ParadisData, 'segments' | 'burgers' | 'normals'> {
  const numbers = new Map<string, number>();
  nodes.forEach(({ tag, line }, index) => {
    if (numbers.has(tag)) throw fileError(path, `node ${tag} is listed twice`, line);
    numbers.set(tag, index);
  });
  const [segments, burgers, normals]: number[][] = [[], [], []];
  const matched = new Set<Arm>();
  nodes.forEach((node, from) => {
    for (const arm of node.arms) {
      if (matched.has(arm)) continue;
      const to = numbers.get(arm.tag);
      const fault = (cause: string): Error =>
        fileError(path, `node ${node.tag} has an arm ${cause}`, arm.line);
      if (to === undefined) throw fault(`to ${arm.tag}, which is not in the file`);
      if (to === from) throw fault('to itself');
      const b = arm.values.slice(0, 3);
      const returns = nodes[to].arms.filter((other) => other.tag === node.tag && !matched.has(other));
      const back = returns.find(
        ({ values }) => Math.hypot(...b.map((part, axis) => part + values[axis])) <= 1e-4 * Math.hypot(...b),
      );
      if (returns.length === 0) throw fault(`to ${arm.tag}, which has none back`);
      if (!back) throw fault(`to ${arm.tag}, whose arm back does not have the opposite Burgers vector`);
      matched.add(arm).add(back);
      segments.push(from, to);
      burgers.push(...b);
      normals.push(...arm.values.slice(3));
    }
  });
  return {
    segments: Int32Array.from(segments),
    burgers: Float64Array.from(burgers),
    normals: Float64Array.from(normals),
  };
}

export async function readParadis(path: string, options?: ReadOptions): Promise<ParadisData> {
  const scanner = new Scanner(path);
  const { lines } = await forEachLine(path, (text, line) => scanner.visit(text, line), options);
  const { parameters, nodes } = scanner;
  if (!scanner.inNodes)
    throw fileError(path, 'is not a ParaDiS data file of version 4 or later: it has no "nodalData ="');
  const parts = parameters.get('numFileSegments')?.[0] ?? 1;
  const promised = parameters.get('nodeCount')?.[0] ?? nodes.length;
  const last = nodes.at(-1);
  if (last && last.arms.filter(({ values }) => values.length === 6).length < last.armCount)
    throw fileError(path, `ends within node ${last.tag}`, lines);
  if (promised !== nodes.length)
    throw fileError(
      path,
      `has ${nodes.length} nodes, but its nodeCount is ${promised}${parts > 1 ? `. It is one of ${parts} parts: join them into one file` : ''}`,
    );
  return {
    ...boxOf(path, parameters),
    nodes: Float64Array.from(nodes.flatMap(({ position }) => position)),
    constraints: Int32Array.from(nodes, ({ constraint }) => constraint),
    ...segmentsOf(path, nodes),
  };
}
