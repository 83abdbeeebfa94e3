/** Typed formulas. The text is parsed into a tree of known operations, and is never evaluated as code. */
import { InputError, type Issue } from '../errors';
import { compile, differentiate, FUNCTIONS, type Evaluator, type Operator, type Term } from './formula-terms';

export const FORMULA_HELP = `Use + - * / ^, brackets, pi, e and ${[...FUNCTIONS.keys()].join(', ')}.`;

const CONSTANTS = new Map([
  ['pi', Math.PI],
  ['π', Math.PI],
  ['e', Math.E],
]);
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|\p{L}[\p{L}\d_]*|\*\*|\S/gu;
/** What a word processor makes of the operators. */
const SPELLINGS = new Map(Object.entries({ '**': '^', '−': '-', '–': '-', '×': '*', '·': '*' }));
const MAX_DEPTH = 50;
const MAX_TOKENS = 1000;

export interface Formula {
  /** Takes the variables in their declared order. Throws `InputError` where the value is not finite. */
  at(...values: number[]): number;
  /** The same without the check. */
  unchecked: Evaluator;
  /** The exact derivative with respect to a variable. It is 0 at a kink of `abs`. */
  derivative(variable: string): Formula;
}

class Parser {
  private readonly tokens: { text: string; index: number }[];
  private next = 0;
  private depth = 0;

  constructor(
    private readonly source: string,
    private readonly variables: readonly string[],
    private readonly path: Issue['path'],
  ) {
    this.tokens = Array.from(source.matchAll(TOKEN), ({ 0: text, index }) => ({
      text: SPELLINGS.get(text) ?? text,
      index,
    }));
  }

  parse(): Term {
    if (this.tokens.length > MAX_TOKENS) this.fail('the formula is too long', MAX_TOKENS);
    const term = this.sum();
    if (this.next < this.tokens.length) this.expected('an operator such as *');
    return term;
  }

  private fail(message: string, token = this.next): never {
    const position = (this.tokens[token]?.index ?? this.source.length) + 1;
    throw new InputError([{ path: this.path, message: `at character ${position}: ${message}` }]);
  }

  private expected(what: string): never {
    const found = this.tokens[this.next];
    this.fail(`expected ${what}, but ${found ? `found "${found.text}"` : 'the formula ends'}`);
  }

  private take<T extends string>(...options: T[]): T | undefined {
    const found = options.find((option) => option === this.tokens[this.next]?.text);
    if (found) this.next++;
    return found;
  }

  private chain(operators: Operator[], operand: () => Term): Term {
    let left = operand();
    for (let operator; (operator = this.take(...operators));) left = { operator, left, right: operand() };
    return left;
  }

  private sum(): Term {
    return this.chain(['+', '-'], () => this.chain(['*', '/'], () => this.signed()));
  }

  /** A power binds tighter than a sign, and to the right: −2^2^3 is −(2^(2^3)). */
  private signed(): Term {
    if (++this.depth > MAX_DEPTH) this.fail('the formula is nested too deeply');
    const sign = this.take('+', '-');
    let term = sign ? this.signed() : this.atom();
    if (sign === '-') term = { operator: '*', left: { value: -1 }, right: term };
    if (!sign && this.take('^')) term = { operator: '^', left: term, right: this.signed() };
    this.depth--;
    return term;
  }

  private atom(): Term {
    if (this.take('(')) return this.closed(this.sum());
    const text = this.tokens[this.next]?.text ?? '';
    if (!/^(\.?\d|\p{L})/u.test(text)) this.expected('a number, a name or "("');
    const token = this.next++;
    if (/^[\d.]/.test(text)) return { value: Number(text) };
    if (this.variables.includes(text)) return { variable: this.variables.indexOf(text) };
    const value = CONSTANTS.get(text);
    if (value !== undefined) return { value };
    const arity = FUNCTIONS.get(text)?.arity;
    if (!arity) this.fail(`unknown name "${text}"; the formula may use ${this.variables.join(', ')}`, token);
    if (!this.take('(')) this.expected(`"(" after ${text}`);
    const operands = [this.sum()];
    while (this.take(',')) operands.push(this.sum());
    if (operands.length !== arity)
      this.fail(`${text} takes ${arity === 1 ? 'one value' : 'two values'}, not ${operands.length}`, token);
    return this.closed({ call: text, operands });
  }

  private closed(term: Term): Term {
    return this.take(')') ? term : this.expected('an operator or ")"');
  }
}

function formulaOf(term: Term, variables: readonly string[], path: Issue['path'], subject: string): Formula {
  const unchecked = compile(term);
  return {
    unchecked,
    at(...values) {
      const result = unchecked(values[0], values[1], values[2]);
      if (Number.isFinite(result)) return result;
      const place = variables.map((name, index) => `${name} = ${Number(values[index].toPrecision(6))}`);
      throw new InputError([{ path, message: `${subject} has no finite value at ${place.join(', ')}` }]);
    },
    derivative: (variable) =>
      formulaOf(differentiate(term, variables.indexOf(variable)), variables, path, 'its derivative'),
  };
}

/** A formula of up to three variables. Errors name the character, and `path` as the field. */
export function parseFormula(
  source: string,
  variables: readonly string[],
  path: Issue['path'] = [],
): Formula {
  return formulaOf(new Parser(source, variables, path).parse(), variables, path, 'the formula');
}
