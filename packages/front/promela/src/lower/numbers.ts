// C's arithmetic in B's unbounded integers. Each number carries its range, so that it wraps only where it may have to.
import { INTEGER, build, type Expr, type OperatorName, type Span } from '@viab/ir';
import { applyBinary, type Binary } from '../operators.js';
import { INT, wrapInto, type Range } from '../types.js';
import { all, either, not } from './logic.js';
import type { Names } from './names.js';

export interface Num extends Range {
  readonly expr: Expr;
  /** For a truth value: the predicate that it is 1. */
  readonly truth?: Expr;
}

/** Integers up to this size are the quickest to compute with. */
const SMALL = 2 ** 29;

const { integer, op } = build;

export const literal = (value: number): Num => ({ expr: integer(value), min: value, max: value });

export const ranging = (expr: Expr, { min, max }: Range): Num =>
  expr.kind === 'integer' ? literal(Number(expr.value)) : { expr, min, max };

export const constantOf = ({ min, max }: Num): number | undefined => (min === max ? min : undefined);

export function fromTruth(truth: Expr): Num {
  if (truth.kind === 'boolean') return literal(Number(truth.value));
  return { expr: build.conditional(truth, integer(1), integer(0)), min: 0, max: 1, truth };
}

export const truthOf = (n: Num): Expr => n.truth ?? compare('!=', n, literal(0));

export function choose(condition: Expr, then: Num, otherwise: Num): Num {
  if (condition.kind === 'boolean') return condition.value ? then : otherwise;
  const expr = build.conditional(condition, then.expr, otherwise.expr);
  return { expr, min: Math.min(then.min, otherwise.min), max: Math.max(then.max, otherwise.max) };
}

const COMPARISONS = {
  '==': 'equal',
  '!=': 'notEqual',
  '<': 'less',
  '<=': 'lessEqual',
  '>': 'greater',
  '>=': 'greaterEqual',
} satisfies Partial<Record<Binary, OperatorName>>;

type Comparison = keyof typeof COMPARISONS;

export const isComparison = (operator: Binary): operator is Comparison =>
  Object.hasOwn(COMPARISONS, operator);

export function compare(operator: Comparison, a: Num, b: Num, span?: Span): Expr {
  const [least, most] = [Math.sign(a.min - b.max), Math.sign(a.max - b.min)];
  const outcomes = new Set(
    [-1, 0, 1].filter((sign) => sign >= least && sign <= most).map((sign) => applyBinary(operator, sign, 0)),
  );
  if (outcomes.size === 1) return build.boolean(outcomes.has(1));
  if (a.truth && constantOf(b) !== undefined) return applyBinary(operator, 1, b.min) ? a.truth : not(a.truth);
  return op(COMPARISONS[operator], [a.expr, b.expr], span);
}

/** `from <= n < from + count` */
export function within(n: Num, from: number, count: number): Expr {
  if (count === 1) return compare('==', n, literal(from));
  return all([compare('>=', n, literal(from)), compare('<', n, literal(from + count))]);
}

/** The same number, where a check has shown that it is in the range. */
export function narrowed(n: Num, { min, max }: Range): Num {
  const clamp = (value: number): number => Math.min(Math.max(value, min), max);
  const range = { min: clamp(n.min), max: clamp(n.max) };
  return range.min === range.max ? literal(range.min) : { ...n, ...range };
}

export function plus(a: Num, b: Num): Num {
  const [x, y] = [constantOf(a), constantOf(b)];
  if (x !== undefined && y !== undefined) return literal(x + y);
  if (x === 0 || y === 0) return x === 0 ? b : a;
  const expr = y !== undefined && y < 0 ? op('subtract', [a.expr, integer(-y)]) : op('add', [a.expr, b.expr]);
  return { expr, min: a.min + b.min, max: a.max + b.max };
}

export function minus(a: Num, b: Num): Num {
  if (constantOf(b) !== undefined) return plus(a, literal(0 - b.min));
  const expr = constantOf(a) === 0 ? op('negate', [b.expr]) : op('subtract', [a.expr, b.expr]);
  return { expr, min: a.min - b.max, max: a.max - b.min };
}

export function times(a: Num, b: Num): Num {
  const [x, y] = [constantOf(a), constantOf(b)];
  if (x !== undefined && y !== undefined) return literal(Math.imul(x, y));
  if (x === 1 || y === 1) return x === 1 ? b : a;
  if (a.truth && y !== undefined) return choose(a.truth, b, literal(0));
  const corners = [a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max];
  return { expr: op('multiply', [a.expr, b.expr]), min: Math.min(...corners), max: Math.max(...corners) };
}

const magnitude = ({ min, max }: Range): number => Math.max(-min, max);

export function quotient(a: Num, b: Num, span?: Span): Num {
  const expr = op('divide', [a.expr, b.expr], span);
  if (b.min < 1) return { expr, min: a.min >= 0 && b.min >= 0 ? 0 : -magnitude(a), max: magnitude(a) };
  if (b.max === 1 || (constantOf(a) !== undefined && b.min === b.max))
    return b.max === 1 ? a : literal(Math.trunc(a.min / b.min));
  return { expr, min: Math.min(0, Math.trunc(a.min / b.min)), max: Math.max(0, Math.trunc(a.max / b.min)) };
}

/** For a dividend and a divisor that are not negative. */
export function modulo(a: Num, b: Num, span?: Span): Num {
  if (a.max < b.min) return a;
  if (constantOf(a) !== undefined && b.min === b.max && b.min > 0) return literal(a.min % b.min);
  return { expr: op('modulo', [a.expr, b.expr], span), min: 0, max: Math.max(0, Math.min(a.max, b.max - 1)) };
}

function bitwise(operator: '&' | '|' | '^', a: Num, b: Num): Num {
  const expr = op(({ '&': 'bitAnd', '|': 'bitOr', '^': 'bitXor' } as const)[operator], [a.expr, b.expr]);
  const naturals = [a, b].filter(({ min }) => min >= 0);
  if (operator === '&' && naturals.length > 0)
    return { expr, min: 0, max: Math.min(...naturals.map(({ max }) => max)) };
  const size = 2 ** Math.ceil(Math.log2(Math.max(a.max + 1, b.max + 1, -a.min, -b.min)));
  return { expr, min: naturals.length === 2 ? 0 : -size, max: size - 1 };
}

/** TLC cannot read a literal beyond 31 bits. */
const powerOfTwo = (value: number): Expr =>
  value > INT.max ? op('power', [integer(2), integer(Math.log2(value))]) : integer(value);

/** The operations that need a definition in the machine. */
export class Arithmetic {
  constructor(private readonly names: Names) {}

  /** Sums and products are left unwrapped until their exact value matters. */
  exact(n: Num): Num {
    return this.wrap(n, INT);
  }

  wrap(n: Num, range: Range): Num {
    const { min, max } = range;
    const size = max - min + 1;
    if (n.min >= min && n.max <= max) return n;
    if (constantOf(n) !== undefined) return literal(wrapInto(range, n.min));
    if (min === 0 && size < SMALL && n.min > -SMALL) {
      const lift = Math.ceil(Math.max(0, -n.min) / size) * size;
      return modulo(plus(n, literal(lift)), literal(size));
    }
    const name = `wrap_${min < 0 ? 'signed' : 'unsigned'}${Math.log2(size)}`;
    return ranging(
      this.strict(name, [n], (value) => this.wrapped(value, range)),
      range,
    );
  }

  private wrapped(value: Expr, { min, max }: Range): Expr {
    const between = (low: number, high: number): Expr =>
      all([
        op('greaterEqual', [value, integer(Math.max(min, low))]),
        op('lessEqual', [value, integer(Math.min(max, high))]),
      ]);
    const size = powerOfTwo(max - min + 1);
    const rest = this.names.temporary('rest', INTEGER);
    const r = build.name(rest);
    const isLow = op('less', [r, min < 0 ? op('negate', [powerOfTwo(-min)]) : integer(0)]);
    const isHigh = op('greaterEqual', [r, powerOfTwo(max + 1)]);
    const adjusted = either(isLow, op('add', [r, size]), either(isHigh, op('subtract', [r, size]), r));
    const slow = build.letIn(rest, remainderOf(value, size), adjusted);
    const fits = [between(-SMALL, SMALL), ...(max > SMALL ? [between(-INT.max, INT.max)] : [])];
    return either(build.or(fits), value, slow);
  }

  /** A call of a definition that evaluates each argument once. */
  private strict(name: string, args: readonly Num[], body: (...values: Expr[]) => Expr, span?: Span): Expr {
    const define = (...parameters: Expr[]): Expr => {
      const values = parameters.map(() => this.names.temporary('n', INTEGER));
      const inner = body(...values.map((value) => build.name(value)));
      return values.reduceRight((rest, value, i) => build.letIn(value, parameters[i], rest), inner);
    };
    return this.names.call(
      name,
      name,
      args.map(({ expr }) => expr),
      define,
      span,
    );
  }

  apply(operator: Exclude<Binary, Comparison | '&&' | '||'>, left: Num, right: Num, span: Span): Num {
    if (operator === '+') return plus(left, right);
    if (operator === '-') return minus(left, right);
    const [a, b] = [this.exact(left), this.exact(right)];
    const folded = applyBinary(operator, constantOf(a), constantOf(b));
    if (folded !== undefined) return literal(folded);
    switch (operator) {
      case '*':
        return times(a, b);
      case '/':
        return quotient(a, b, span);
      case '%':
        return this.remainder(a, b, span);
      case '<<':
        return times(a, this.scale(b));
      case '>>':
        return this.shiftRight(a, this.scale(b));
      default:
        return bitwise(operator, a, b);
    }
  }

  /** C's remainder has the sign of the dividend. */
  private remainder(a: Num, b: Num, span: Span): Num {
    if (a.min >= 0 && b.min >= 0) return modulo(a, b, span);
    const limit = Math.min(magnitude(a), Math.max(0, magnitude(b) - 1));
    const expr = this.strict('remainder', [a, b], remainderOf, span);
    return { expr, min: a.min < 0 ? -limit : 0, max: limit };
  }

  /** Two to the power of a shift count, of which the processor takes five bits. */
  private scale(count: Num): Num {
    const bits = this.wrap(count, { min: 0, max: 31 });
    const expr =
      constantOf(bits) === undefined ? op('power', [integer(2), bits.expr]) : integer(2 ** bits.min);
    return { expr, min: 2 ** bits.min, max: 2 ** bits.max };
  }

  private shiftRight(a: Num, scale: Num): Num {
    if (a.min >= 0) return quotient(a, scale);
    const floor = (value: Expr, divisor: Expr): Expr => {
      const lowered = op('subtract', [op('divide', [op('add', [value, integer(1)]), divisor]), integer(1)]);
      return either(op('less', [value, integer(0)]), lowered, op('divide', [value, divisor]));
    };
    return { expr: this.strict('divide_down', [a, scale], floor), min: a.min, max: Math.max(a.max, 0) };
  }
}

function remainderOf(a: Expr, b: Expr): Expr {
  return op('subtract', [a, op('multiply', [b, op('divide', [a, b])])]);
}
