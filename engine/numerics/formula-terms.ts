/** The tree of a parsed formula: its evaluation and its derivative. */

export type Operator = '+' | '-' | '*' | '/' | '^';
export type Term =
  | { value: number }
  | { variable: number }
  | { operator: Operator; left: Term; right: Term }
  | { call: string; operands: Term[] };

export type Evaluator = (x: number, y: number, z: number) => number;

const [ZERO, HALF, ONE, TWO] = [0, 0.5, 1, 2].map((value): Term => ({ value }));
const is = (term: Term, value: number): boolean => 'value' in term && term.value === value;
const call = (name: string, ...operands: Term[]): Term => ({ call: name, operands });
const plus = (left: Term, right: Term): Term =>
  is(left, 0) ? right : is(right, 0) ? left : { operator: '+', left, right };
const minus = (left: Term, right: Term): Term => (is(right, 0) ? left : { operator: '-', left, right });
const over = (left: Term, right: Term): Term => (is(left, 0) ? ZERO : { operator: '/', left, right });
const power = (left: Term, right: Term): Term => ({ operator: '^', left, right });
const square = (term: Term): Term => power(term, TWO);
const negated = (term: Term): Term => minus(ZERO, term);

function times(left: Term, right: Term): Term {
  if (is(left, 0) || is(right, 0)) return ZERO;
  return is(left, 1) ? right : is(right, 1) ? left : { operator: '*', left, right };
}

interface KnownFunction {
  arity: 1 | 2;
  value(a: number, b: number): number;
  /** The partial derivative for each operand. */
  slopes(a: Term, b: Term): Term[];
}

function unary(value: (a: number) => number, slope: (a: Term) => Term): KnownFunction {
  return { arity: 1, value, slopes: (a) => [slope(a)] };
}

/** 1 where a > b, 0 where a < b. */
const exceeds = (a: Term, b: Term): Term => times(HALF, plus(ONE, call('sign', minus(a, b))));
const arcsineSlope = (a: Term): Term => over(ONE, call('sqrt', minus(ONE, square(a))));
const sech = (a: number): number => 1 / Math.cosh(a);

export const FUNCTIONS: ReadonlyMap<string, KnownFunction> = new Map(
  Object.entries<KnownFunction>({
    sin: unary(Math.sin, (a) => call('cos', a)),
    cos: unary(Math.cos, (a) => negated(call('sin', a))),
    tan: unary(Math.tan, (a) => over(ONE, square(call('cos', a)))),
    asin: unary(Math.asin, arcsineSlope),
    acos: unary(Math.acos, (a) => negated(arcsineSlope(a))),
    atan: unary(Math.atan, (a) => over(ONE, plus(ONE, square(a)))),
    sinh: unary(Math.sinh, (a) => call('cosh', a)),
    cosh: unary(Math.cosh, (a) => call('sinh', a)),
    tanh: unary(Math.tanh, (a) => square(call('sech', a))),
    sech: unary(sech, (a) => negated(times(call('sech', a), call('tanh', a)))),
    exp: unary(Math.exp, (a) => call('exp', a)),
    log: unary(Math.log, (a) => over(ONE, a)),
    sqrt: unary(Math.sqrt, (a) => over(HALF, call('sqrt', a))),
    abs: unary(Math.abs, (a) => call('sign', a)),
    sign: unary(Math.sign, () => ZERO),
    floor: unary(Math.floor, () => ZERO),
    min: { arity: 2, value: Math.min, slopes: (a, b) => [exceeds(b, a), exceeds(a, b)] },
    max: { arity: 2, value: Math.max, slopes: (a, b) => [exceeds(a, b), exceeds(b, a)] },
    atan2: {
      arity: 2,
      value: Math.atan2,
      slopes: (a, b) => [b, negated(a)].map((term) => over(term, plus(square(a), square(b)))),
    },
  }),
);

function known(name: string): KnownFunction {
  const found = FUNCTIONS.get(name);
  if (!found) throw new Error(`There is no function ${name}.`);
  return found;
}

export function differentiate(term: Term, variable: number): Term {
  if ('value' in term) return ZERO;
  if ('variable' in term) return term.variable === variable ? ONE : ZERO;
  if ('call' in term) {
    const slopes = known(term.call).slopes(term.operands[0], term.operands[1]);
    return term.operands
      .map((operand, at) => times(slopes[at], differentiate(operand, variable)))
      .reduce(plus);
  }
  const { operator, left, right } = term;
  const [dLeft, dRight] = [left, right].map((side) => differentiate(side, variable));
  switch (operator) {
    case '+':
      return plus(dLeft, dRight);
    case '-':
      return minus(dLeft, dRight);
    case '*':
      return plus(times(dLeft, right), times(left, dRight));
    case '/':
      return minus(over(dLeft, right), over(times(left, dRight), square(right)));
    case '^': {
      const lowered = 'value' in right ? { value: right.value - 1 } : minus(right, ONE);
      const byBase = times(times(right, power(left, lowered)), dLeft);
      return plus(byBase, times(times(term, call('log', left)), dRight));
    }
  }
}

export function compile(term: Term): Evaluator {
  if ('value' in term) {
    const { value } = term;
    return () => value;
  }
  if ('variable' in term)
    return term.variable === 0 ? (x) => x : term.variable === 1 ? (_x, y) => y : (_x, _y, z) => z;
  if ('call' in term) {
    const { value, arity } = known(term.call);
    const [a, b] = term.operands.map(compile);
    return arity === 1 ? (x, y, z) => value(a(x, y, z), 0) : (x, y, z) => value(a(x, y, z), b(x, y, z));
  }
  const [a, b] = [term.left, term.right].map(compile);
  switch (term.operator) {
    case '+':
      return (x, y, z) => a(x, y, z) + b(x, y, z);
    case '-':
      return (x, y, z) => a(x, y, z) - b(x, y, z);
    case '*':
      return (x, y, z) => a(x, y, z) * b(x, y, z);
    case '/':
      return (x, y, z) => a(x, y, z) / b(x, y, z);
    case '^':
      if (is(term.right, 1)) return a;
      return is(term.right, 2) ? (x, y, z) => a(x, y, z) ** 2 : (x, y, z) => a(x, y, z) ** b(x, y, z);
  }
}
