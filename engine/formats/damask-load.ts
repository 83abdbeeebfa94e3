/** DAMASK's load file for its grid solver. `x` marks a component that the other tensor prescribes. Units are SI. */
import { loadPathSchema, type Components, type LoadPath, type Segment } from '../loading/load-path';
import { readText } from './text';
import { parseYaml, type YamlValue } from './yaml-file';

export interface DamaskLoad {
  loading: LoadPath;
  /** How many steps `f_out` stores. */
  fieldFrames: number;
  /** The largest change of a prescribed component of F; infinite if a stress drives the deformation. */
  largestStrain: number;
}

type Mixed = Extract<Segment, { type: 'mixed' }>;
type Entry = number | null;

const MAX_UNEQUAL_STEPS = 10_000;

function tensor(entry: (i: number, j: number) => Entry): Components {
  return [0, 1, 2].map((i) => [0, 1, 2].map((j) => entry(i, j))) as Components;
}

function componentsOf(value: YamlValue): Components {
  const items = value.items();
  const flat = items.every((item) => item.isList() && item.items().length === 3)
    ? items.flatMap((row) => row.items())
    : items;
  if (flat.length !== 9) throw value.error('must be 3 × 3');
  return tensor((i, j) => (flat[3 * i + j].text() === 'x' ? null : flat[3 * i + j].number()));
}

function oneOf(mechanical: YamlValue, keys: string[]): [string, YamlValue] | undefined {
  const given = mechanical.entries().filter(([key]) => keys.includes(key));
  if (given.length > 1) throw given[1][1].error(`cannot be given together with ${given[0][0]}`);
  return given[0];
}

/** The mean F and P where the load alone fixes them; `null` where they depend on the material. */
interface State {
  F: Components;
  P: Components;
}

function known(value: Entry, source: YamlValue, symbol: string, i: number, j: number): number {
  if (value !== null) return value;
  throw source.error(
    `is not supported here: it needs ${symbol}${i + 1}${j + 1} at the start of the step, which the step before left free`,
  );
}

function segmentOf(mechanical: YamlValue, duration: number, steps: number, { F, P }: State): Mixed {
  mechanical.allowOnly(['L', 'dot_F', 'F_dot', 'F', 'P', 'dot_P', 'P_dot', 'R']);
  const rotation = mechanical.optional('R');
  if (rotation && rotation.numbers(4)[3] % 360 !== 0) throw rotation.error('a rotated load is not supported');
  const deformation = oneOf(mechanical, ['L', 'dot_F', 'F_dot', 'F']);
  if (!deformation) throw mechanical.error('needs one of L, dot_F and F');
  const [kind, source] = deformation;
  const given = componentsOf(source);
  const rate = tensor((i, j) => {
    const value = given[i][j];
    return value === null || kind !== 'F' ? value : (value - known(F[i][j], source, 'F', i, j)) / duration;
  });

  const [stressKind, stressSource] = oneOf(mechanical, ['P', 'dot_P', 'P_dot']) ?? [];
  const pascals = stressSource && componentsOf(stressSource);
  const stress = tensor((i, j) => {
    const value = pascals?.[i][j] ?? null;
    if (value === null || !stressSource) return null;
    return stressKind === 'P'
      ? value / 1e6
      : known(P[i][j], stressSource, 'P', i, j) + (duration * value) / 1e6;
  });
  if (kind === 'L' && stress.flat().some(Boolean))
    throw source.error('L together with a non-zero P is not supported; give dot_F instead');
  return { type: 'mixed', measure: kind === 'L' ? 'true' : 'nominal', rate, stress, duration, steps };
}

/** F after a segment. Under L it is followed only where L is diagonal, so that each row grows by itself. */
function advance(F: Components, { measure, rate, duration }: Mixed): Components {
  const diagonal = rate.every((row, i) => row.every((value, j) => i === j || value === 0));
  return tensor((i, j) => {
    const [start, value] = [F[i][j], rate[i][measure === 'nominal' ? j : i]];
    if (measure === 'true' && diagonal && start === 0) return 0;
    if (start === null || value === null) return null;
    if (measure === 'nominal') return start + value * duration;
    return diagonal ? start * Math.exp(value * duration) : null;
  });
}

/** Steps that grow by the factor `r`, each as a segment of its own. */
function geometricSteps(segment: Mixed, ratio: YamlValue, { P }: State): Mixed[] {
  const r = ratio.number();
  const { steps, duration, stress } = segment;
  if (Math.abs(r - 1) < 1e-9) return [segment];
  if (r <= 0) throw ratio.error('must be positive');
  if (steps > MAX_UNEQUAL_STEPS) throw ratio.error(`is supported for at most ${MAX_UNEQUAL_STEPS} steps`);
  const reached = (step: number): number => (r ** step - 1) / (r ** steps - 1);
  return Array.from({ length: steps }, (_, step) => ({
    ...segment,
    steps: 1,
    duration: duration * (reached(step + 1) - reached(step)),
    stress: tensor((i, j) => {
      const end = stress[i][j];
      return end === null ? null : end + (known(P[i][j], ratio, 'P', i, j) - end) * (1 - reached(step + 1));
    }),
  }));
}

function validated(step: YamlValue, segments: Mixed[]): LoadPath {
  const { data, error } = loadPathSchema.safeParse({ segments });
  if (error) throw step.error(`${String(error.issues[0].path.at(-1))} ${error.issues[0].message}`);
  return data;
}

function storedSteps(step: YamlValue, steps: number): number {
  const every = step.optional('f_out');
  if (!every) return steps;
  if (every.text() === 'none') return 0;
  if (every.number() < 1) throw every.error('must be at least 1');
  return Math.floor(steps / every.number());
}

export async function readDamaskLoad(path: string): Promise<DamaskLoad> {
  const root = parseYaml(path, await readText(path));
  const list = root.get('loadstep');
  root.allowOnly(['solver', 'loadstep']);
  root.optional('solver')?.allowOnly(['mechanical'], 'is not supported: only mechanics is solved');
  let state: State = { F: tensor((i, j) => (i === j ? 1 : 0)), P: tensor(() => 0) };
  const segments: Mixed[] = [];
  const strain = Array<number>(9).fill(0);
  let largestStrain = 0;
  let frames = 0;
  for (const step of list.items()) {
    step.allowOnly([
      'boundary_conditions',
      'boundary_condition',
      'discretization',
      'f_out',
      'f_restart',
      'estimate_rate',
    ]);
    const conditions = step.optional('boundary_condition') ?? step.get('boundary_conditions');
    conditions.allowOnly(['mechanical'], 'is not supported: only mechanics is solved');
    const discretization = step.get('discretization');
    discretization.allowOnly(['t', 'N', 'r']);
    const [duration, steps] = ['t', 'N'].map((key) => discretization.get(key).number());
    if (duration <= 0) throw discretization.get('t').error('must be positive');
    const segment = segmentOf(conditions.get('mechanical'), duration, steps, state);
    validated(step, [segment]);
    const ratio = discretization.optional('r');
    segments.push(...(ratio ? geometricSteps(segment, ratio, state) : [segment]));

    state = { F: advance(state.F, segment), P: segment.stress };
    segment.rate.flat().forEach((rate, index) => (strain[index] += (rate ?? 0) * duration));
    largestStrain = Math.max(
      largestStrain,
      ...strain.map(Math.abs),
      segment.stress.flat().some(Boolean) ? Infinity : 0,
    );
    frames += storedSteps(step, steps);
  }
  return {
    loading: validated(list, segments),
    fieldFrames: Math.min(Math.max(frames, 1), 10_000),
    largestStrain,
  };
}
