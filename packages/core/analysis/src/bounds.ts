// Bounds on an integer variable, from the comparisons and memberships that mention it.
import { INTEGER, build, isOperator, type Declaration, type Expr } from '@viab/ir';
import { eachMove } from './generators.js';
import type { Move, Problem } from './problem.js';
import { isSurelyAtLeast } from './signs.js';
import { TYPICAL_SIZE, guessInteger, isName } from './sizes.js';

const { integer, op } = build;

type Side = 'lower' | 'upper';
const opposite = (side: Side): Side => (side === 'lower' ? 'upper' : 'lower');

/** How many other unbound variables a bound may pass through. */
const MAX_CHAIN = 4;

interface Bound {
  readonly value: Expr;
  /** The last conjunct from which it takes something that may be ill-defined; -1 for none. */
  readonly source: number;
}

/** The variable and the side for which a bound is sought. */
interface Target {
  readonly name: string;
  readonly side: Side;
}

function isSquareOf(e: Expr, name: string): boolean {
  if (!isOperator(e, 'multiply', 'power') || !isName(e.args[0], name)) return false;
  const [, other] = e.args;
  return e.operator === 'multiply' ? isName(other, name) : other.kind === 'integer' && other.value === 2n;
}

function offset(e: Expr, by: bigint): Expr {
  return e.kind === 'integer'
    ? integer(e.value + by, e.span)
    : op(by > 0n ? 'add' : 'subtract', [e, integer(by > 0n ? by : -by)]);
}

/** The conjunct as facts `low <= high`. */
function inequalities(problem: Problem, e: Expr): [Expr, Expr][] {
  if (e.kind !== 'operator' || e.args[0]?.type.kind !== 'integer') return [];
  const [a, b] = e.args;
  switch (e.operator) {
    case 'lessEqual':
      return [[a, b]];
    case 'greaterEqual':
      return [[b, a]];
    case 'less':
      return [problem.isKnown(a) ? [offset(a, 1n), b] : [a, offset(b, -1n)]];
    case 'greater':
      return [problem.isKnown(b) ? [offset(b, 1n), a] : [b, offset(a, -1n)]];
    case 'equal':
      return [
        [a, b],
        [b, a],
      ];
    case 'member':
      if (isOperator(b, 'interval'))
        return [
          [b.args[0], a],
          [a, b.args[1]],
        ];
      return isOperator(b, 'naturals', 'positives') ? [[integer(b.operator === 'naturals' ? 0 : 1), a]] : [];
    default:
      return [];
  }
}

export class Bounds {
  /** By the unbound variables that they mention. */
  private readonly facts = new Map<
    string,
    { readonly low: Expr; readonly high: Expr; readonly source: number }[]
  >();
  private readonly found = new Map<string, Bound[]>();

  constructor(private readonly problem: Problem) {
    problem.pending.forEach((conjunct, source) => {
      const facts = inequalities(problem, conjunct).map(([low, high]) => ({ low, high, source }));
      for (const { name } of facts.length > 0 ? problem.unknownsOf(conjunct) : [])
        this.facts.set(name, [...(this.facts.get(name) ?? []), ...facts]);
    });
  }

  /** Enumeration between the tightest bounds, if there is one on each side. */
  move(variable: Declaration): Move | undefined {
    const [lower, upper] = [this.tightest(variable, 'lower'), this.tightest(variable, 'upper')];
    if (!lower || !upper) return undefined;
    const [low, high] = [lower.guess ?? 0, upper.guess ?? TYPICAL_SIZE];
    const size =
      lower.guess !== undefined && upper.guess !== undefined ? Math.max(high - low + 1, 0) : TYPICAL_SIZE;
    const move = eachMove(
      this.problem,
      variable,
      op('interval', [lower.value, upper.value]),
      Math.max(lower.source, upper.source),
    );
    // Where it is no tighter, a plain membership wins, since that conjunct need not be tested again.
    return { ...move, size, cost: Math.max(size, 2) * 1.01 };
  }

  tightest(variable: Declaration, side: Side): (Bound & { readonly guess?: number }) | undefined {
    const all = this.of(variable.name, side, []);
    const safe = all.filter((bound) => bound.source < 0);
    const guessed = (bound: Bound): number | undefined => guessInteger(this.problem.analysis, bound.value);
    const loose = safe.every((bound) => Math.abs(guessed(bound) ?? 0) > 1000);
    const bounds =
      loose && all.length > safe.length ? [...safe, all.find((bound) => bound.source >= 0)!] : safe;
    if (bounds.length === 0) return undefined;

    const literals = bounds.flatMap(({ value }) => (value.kind === 'integer' ? [value.value] : []));
    const values: Expr[] = bounds.map(({ value }) => value).filter((value) => value.kind !== 'integer');
    if (literals.length > 0)
      values.push(integer(literals.reduce((a, b) => (a < b === (side === 'upper') ? a : b))));
    const guesses = bounds.map(guessed);
    return {
      value:
        values.length === 1 ? values[0] : op(side === 'upper' ? 'min' : 'max', [build.set(INTEGER, values)]),
      source: Math.max(...bounds.map((bound) => bound.source)),
      guess: guesses.every((guess) => guess !== undefined)
        ? (side === 'upper' ? Math.min : Math.max)(...guesses)
        : undefined,
    };
  }

  private of(name: string, side: Side, chain: readonly string[]): Bound[] {
    const key = `${side} ${name}`;
    if (chain.includes(key) || chain.length > MAX_CHAIN) return [];
    const known = this.found.get(`${chain.length} ${key}`);
    if (known) return known;
    const target = { name, side };
    const bounds = (this.facts.get(name) ?? []).flatMap(({ low, high, source }) =>
      [this.isolate(target, low, high, 'upper'), this.isolate(target, high, low, 'lower')].flatMap(
        (isolated) => {
          const value = isolated?.side === side && this.limit(isolated.limit, side, [...chain, key]);
          return value ? [{ value, source: this.problem.analysis.isTotal(value) ? -1 : source }] : [];
        },
      ),
    );
    this.found.set(`${chain.length} ${key}`, bounds);
    return bounds;
  }

  /** From `limit` bounding `term` on one side, to a bound on the variable inside `term`. */
  private isolate(
    target: Target,
    term: Expr,
    limit: Expr,
    side: Side,
  ): { limit: Expr; side: Side } | undefined {
    const { name, side: wanted } = target;
    if (isName(term, name)) return { limit, side };
    // Both x and -x are at most x * x.
    if (side === 'upper' && isSquareOf(term, name))
      return { limit: wanted === 'upper' ? limit : op('negate', [limit]), side: wanted };
    const has = (e: Expr): boolean => this.problem.analysis.reads(e).has(name);
    if (term.kind !== 'operator' || !has(term)) return undefined;
    const [a, b] = term.args;
    if (term.operator === 'negate') return this.isolate(target, a, op('negate', [limit]), opposite(side));
    if (!isOperator(term, 'add', 'subtract', 'multiply')) return undefined;
    const [inner, other] = has(a) ? [a, b] : [b, a];
    switch (term.operator) {
      case 'add':
        return this.isolate(target, inner, op('subtract', [limit, other]), side);
      case 'subtract':
        return inner === a
          ? this.isolate(target, a, op('add', [limit, b]), side)
          : this.isolate(target, b, op('subtract', [a, limit]), opposite(side));
      default:
        // Truncation moves the quotient past no integer.
        if (other.kind === 'integer' && other.value > 0n)
          return this.isolate(target, inner, op('divide', [limit, other]), side);
        if (side === 'upper' && this.isPositive(other))
          return this.isolate(target, inner, op('max', [build.set(INTEGER, [limit, integer(0)])]), side);
        return undefined;
    }
  }

  private isPositive(e: Expr): boolean {
    const { analysis, settled, pending } = this.problem;
    return isSurelyAtLeast(analysis, e, 1, [...settled, ...pending]);
  }

  /** A known expression that bounds `e` on one side. */
  private limit(e: Expr, side: Side, chain: readonly string[]): Expr | undefined {
    if (this.problem.isKnown(e)) return e;
    if (e.kind === 'name') return this.of(e.name, side, chain).find((bound) => bound.source < 0)?.value;
    if (e.kind !== 'operator') return undefined;
    const [a, b] = e.args;
    const rebuild = (...sides: Side[]): Expr | undefined => {
      const args = sides.map((each, i) => this.limit(e.args[i], each, chain));
      return args.every((arg) => arg !== undefined) ? op(e.operator, args) : undefined;
    };
    const isPositive = (operand: Expr): boolean => operand.kind === 'integer' && operand.value > 0n;
    switch (e.operator) {
      case 'add':
        return rebuild(side, side);
      case 'subtract':
        return rebuild(side, opposite(side));
      case 'negate':
        return rebuild(opposite(side));
      case 'multiply':
        if (isPositive(a) || isPositive(b)) return rebuild(side, side);
        return side === 'lower' && a.kind === 'name' && isName(b, a.name) ? integer(0) : undefined;
      case 'divide':
        return isPositive(b) ? rebuild(side, side) : undefined;
      default:
        return undefined;
    }
  }
}
