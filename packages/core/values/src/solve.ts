// Finds the solutions of a predicate by trying values, and reading its conjuncts from the left.
import {
  AssertionFailed,
  IllDefined,
  Undecided,
  conjuncts,
  freeNames,
  isOperator,
  setValue,
  type Declaration,
  type Expr,
  type PairValue,
  type Span,
  type Type,
  type Value,
} from '@viab/ir';
import type { Scope } from './scope.js';
import { LIMIT, force, ifDecided, interval, itemsOf, subsets, tooLarge, type Datum } from './sets.js';

/** A type with no more values is tried in full, so that no ill-defined case is passed over. */
const SMALL_TYPE = 64;

export interface Semantics {
  datum(e: Expr, scope: Scope): Datum;
  carrier(type: Type, span: Span): Datum;
  /** How many values the type has; perhaps Infinity. */
  cardinality(type: Type): number;
}

type Candidates = readonly Value[] | undefined;

const mentions = (e: Expr, variables: readonly Declaration[]): boolean =>
  variables.some(({ name }) => freeNames(e).has(name));
const isName = (e: Expr, { name }: Declaration): boolean => e.kind === 'name' && e.name === name;
const isPattern = (e: Expr): boolean =>
  e.kind === 'name' || (isOperator(e, 'pair') && e.args.every(isPattern));

/** The part of a value that stands where the pattern has the variable. */
function partAt(pattern: Expr, variable: Declaration, value: Value): Value {
  if (!isOperator(pattern, 'pair')) return value;
  return mentions(pattern.args[0], [variable])
    ? partAt(pattern.args[0], variable, (value as PairValue).left)
    : partAt(pattern.args[1], variable, (value as PairValue).right);
}

function firstOf<T>(items: readonly T[], attempt: (item: T) => Candidates): Candidates {
  for (const item of items) {
    const found = attempt(item);
    if (found) return found;
  }
  return undefined;
}

/** Looks for a finite set that holds every value that one variable takes in a solution. */
class Bounds {
  constructor(
    private readonly semantics: Semantics,
    private readonly variable: Declaration,
    private readonly open: readonly Declaration[],
    private readonly scope: Scope,
  ) {}

  /** From `x : S`, `x = e` or `x <: S`. */
  stated(predicate: Expr): Candidates {
    if (!isOperator(predicate, 'member', 'equal', 'subset', 'properSubset')) return undefined;
    const { operator, args, span } = predicate;
    const [pattern, source] =
      operator === 'equal' && !mentions(args[0], this.open) ? args.toReversed() : args;
    if (!isPattern(pattern) || !mentions(pattern, [this.variable]) || mentions(source, this.open))
      return undefined;
    return ifDecided(() => {
      const datum = this.semantics.datum(source, this.scope);
      const values =
        operator === 'equal'
          ? [force(datum)]
          : itemsOf(operator === 'member' ? datum : subsets(datum, false, span));
      return setValue(values.map((value) => partAt(pattern, this.variable, value))).items;
    });
  }

  /** From anywhere in the conjuncts. A bound that is ill-defined is left for the reading from the left to meet. */
  implied(predicates: readonly Expr[]): Candidates {
    return (
      firstOf(predicates, (predicate) => unlessIllDefined(() => this.impliedBy(predicate))) ??
      this.between(predicates)
    );
  }

  private impliedBy(predicate: Expr): Candidates {
    if (predicate.kind === 'binder' && predicate.binder === 'exists') {
      if (!mentions(predicate, [this.variable])) return undefined;
      const inner = new Bounds(
        this.semantics,
        this.variable,
        [...this.open, ...predicate.variables],
        this.scope,
      );
      return inner.implied([predicate.where, predicate.body].flatMap(conjuncts));
    }
    const cases = isOperator(predicate, 'or')
      ? predicate.args
      : predicate.kind === 'if'
        ? [predicate.then, predicate.else]
        : undefined;
    if (!cases) return this.stated(predicate);
    const each = cases.map((branch) => this.implied(conjuncts(branch)));
    return each.every((values) => values !== undefined) ? setValue(each.flat()).items : undefined;
  }

  private between(predicates: readonly Expr[]): Candidates {
    let low: bigint | undefined;
    let high: bigint | undefined;
    const limit = (e: Expr): bigint | undefined =>
      mentions(e, this.open)
        ? undefined
        : unlessIllDefined(() => this.semantics.datum(e, this.scope) as bigint);
    for (const predicate of predicates) {
      if (isOperator(predicate, 'member') && isName(predicate.args[0], this.variable)) {
        if (isOperator(predicate.args[1], 'naturals', 'positives')) low ??= 0n;
      } else if (isOperator(predicate, 'less', 'lessEqual', 'greater', 'greaterEqual')) {
        const [smaller, larger] = predicate.operator.startsWith('less')
          ? predicate.args
          : predicate.args.toReversed();
        if (isName(smaller, this.variable)) high ??= limit(larger);
        if (isName(larger, this.variable)) low ??= limit(smaller);
      }
    }
    if (low === undefined || high === undefined) return undefined;
    return ifDecided(() => itemsOf(interval(low, high, this.variable.span)));
  }
}

function unlessIllDefined<T>(compute: () => T): T | undefined {
  try {
    return compute();
  } catch (fault) {
    if (fault instanceof IllDefined || fault instanceof AssertionFailed) return undefined;
    throw fault;
  }
}

/** The scope of each solution, once. */
export function solve(
  semantics: Semantics,
  variables: readonly Declaration[],
  where: Expr,
  outer: Scope,
): Scope[] {
  const solutions: Scope[] = [];
  let tries = 0;

  function extend(predicates: readonly Expr[], open: readonly Declaration[], scope: Scope): void {
    let passed = 0;
    for (; passed < predicates.length && !mentions(predicates[passed], open); passed++) {
      if (!semantics.datum(predicates[passed], scope)) return;
    }
    if (open.length === 0) return void solutions.push(scope);
    const rest = predicates.slice(passed);
    const [variable, values] = pick(rest, open, scope);
    if ((tries += values.length) > 10 * LIMIT) tooLarge(where.span);
    const others = open.filter((other) => other !== variable);
    for (const value of values) extend(rest, others, scope.with(variable.name, value));
  }

  function pick(
    predicates: readonly Expr[],
    open: readonly Declaration[],
    scope: Scope,
  ): [Declaration, readonly Value[]] {
    const bounds = (variable: Declaration): Bounds => new Bounds(semantics, variable, open, scope);
    const whole = ({ type, span }: Declaration, most: number): Candidates =>
      semantics.cardinality(type) <= most ? itemsOf(semantics.carrier(type, span)) : undefined;
    const ways: ((variable: Declaration) => Candidates)[] = [
      (variable) => (predicates.length > 0 ? bounds(variable).stated(predicates[0]) : undefined),
      (variable) => whole(variable, SMALL_TYPE),
      (variable) => bounds(variable).implied(predicates),
      (variable) => whole(variable, LIMIT),
    ];
    for (const way of ways) {
      for (const variable of open) {
        const values = way(variable);
        if (values) return [variable, values];
      }
    }
    throw new Undecided(
      `the reference evaluator finds no finite bound for \`${open[0].name}\``,
      open[0].span,
    );
  }

  extend(conjuncts(where), variables, outer);
  return solutions;
}
