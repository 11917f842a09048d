// A function that axioms such as `\forall s: \seq X @ f (\langle x \rangle \cat s) = …` describe, as a definition.
// Each instance of an axiom is true, so any way of matching an argument against a clause gives the right value.
import {
  build,
  children,
  conjuncts,
  freeNames,
  isOperator,
  isTrue,
  substitute,
  type Declaration,
  type Expr,
  type Type,
} from '@viab/ir';
import { allOf, partsLike, someOf } from './logic.js';

const { equal, integer, op } = build;

export interface Clause {
  readonly variables: readonly Declaration[];
  readonly guard: Expr;
  /** One for each application, as the function may be curried. */
  readonly patterns: readonly Expr[];
  readonly value: Expr;
}

/** The arguments of `name a b …`. */
export function argumentsOf(e: Expr, name: string): Expr[] | undefined {
  if (e.kind === 'name') return e.name === name ? [] : undefined;
  return isOperator(e, 'apply') ? argumentsOf(e.args[0], name)?.concat(e.args[1]) : undefined;
}

/** What the axiom says in each of its cases, with the variables and conditions of the case. */
export function casesOf(
  e: Expr,
  variables: readonly Declaration[] = [],
  guard = build.TRUE,
): { variables: readonly Declaration[]; guard: Expr; claim: Expr }[] {
  if (e.kind === 'binder' && e.binder === 'forall')
    return casesOf(e.body, [...variables, ...e.variables], allOf([guard, e.where]));
  if (isOperator(e, 'and')) return e.args.flatMap((part) => casesOf(part, variables, guard));
  if (isOperator(e, 'implies')) return casesOf(e.args[1], variables, allOf([guard, e.args[0]]));
  return [{ variables, guard, claim: e }];
}

export function clausesOf(axiom: Expr, name: string): Clause[] {
  return casesOf(axiom).flatMap(({ variables, guard, claim }) => {
    for (const [left, value] of isOperator(claim, 'equal') ? [claim.args, claim.args.toReversed()] : []) {
      const patterns = argumentsOf(left, name);
      if (!patterns?.length || patterns.some((pattern) => freeNames(pattern).has(name))) continue;
      // A law such as `f(a, b) = f(b, a)` gets no nearer to a value.
      const isLaw = isTrueOfAll(guard) && patterns.every(isPlain) && argumentsOf(value, name)?.every(isPlain);
      if (!isLaw) return [{ variables, guard, patterns, value }];
    }
    return [];
  });
}

const isPlain = (e: Expr): boolean => e.kind === 'name' || (isOperator(e, 'pair') && e.args.every(isPlain));
const isTrueOfAll = (guard: Expr): boolean =>
  conjuncts(guard).every((e) => isOperator(e, 'member') && e.args[0].kind === 'name');

/** The value of the first clause that applies to the arguments; ill-defined if none does. */
export function bodyOf(
  clauses: readonly Clause[],
  args: readonly Expr[],
  undefinedValue: Expr,
  isInhabited: (set: Expr) => boolean,
): Expr {
  return clauses.reduceRight((otherwise, clause) => {
    const matcher = new Matcher(clause.variables);
    clause.patterns.forEach((pattern, i) => matcher.match(pattern, args[i]));
    const put = (e: Expr): Expr => substitute(e, matcher.values);
    const value = put(clause.value);
    const open = clause.variables.filter(({ name }) => !matcher.values.has(name));
    // A variable that is only declared, and belongs to another clause of the axiom, needs no value.
    const isIdle = ({ name }: Declaration): boolean =>
      ![value, ...matcher.tests].some((e) => freeNames(e).has(name)) &&
      conjuncts(clause.guard).every(
        (e) =>
          !freeNames(e).has(name) ||
          (isOperator(e, 'member') &&
            e.args[0].kind === 'name' &&
            !freeNames(e.args[1]).has(name) &&
            isInhabited(e.args[1])),
      );
    const [idle, needed] = [open.filter(isIdle), open.filter((variable) => !isIdle(variable))];
    const guards = conjuncts(clause.guard).filter((e) => !idle.some(({ name }) => freeNames(e).has(name)));
    const where = allOf([...matcher.tests, ...guards].map(put));
    const result =
      needed.length === 0 ? value : op('choose', [build.binder('collect', needed, where, value)]);
    return isTrue(where)
      ? result
      : build.conditional(someOf(needed, where), result, otherwise, clause.value.span);
  }, undefinedValue);
}

class Matcher {
  readonly values = new Map<string, Expr>();
  readonly tests: Expr[] = [];

  constructor(private readonly variables: readonly Declaration[]) {}

  private isOpen(e: Expr): boolean {
    return this.variables.some(({ name }) => !this.values.has(name) && freeNames(e).has(name));
  }

  match(pattern: Expr, value: Expr): void {
    if (pattern.kind === 'name' && this.isOpen(pattern)) {
      this.values.set(pattern.name, value);
      return;
    }
    const taken = this.isOpen(pattern) ? this.apart(pattern, value) : undefined;
    this.tests.push(taken?.test ?? equal(value, pattern));
    taken?.parts.forEach((part, i) => this.match(children(pattern)[i], part));
  }

  /** Values for the pattern's operands that make it equal to the value, and when there are such. */
  private apart(pattern: Expr, value: Expr): { test: Expr; parts: Expr[] } | undefined {
    const plain = partsLike(pattern, value);
    if (plain) return { test: build.TRUE, parts: plain };
    const sized = (operator: 'equal' | 'greater', n: number): Expr =>
      op(operator, [op('card', [value]), integer(n)]);
    const typeOf = (i: number): Type => children(pattern)[i].type;
    if (pattern.kind === 'construct') {
      const payload: Expr = {
        kind: 'payload',
        variant: pattern.variant,
        value,
        type: typeOf(0),
        span: pattern.span,
      };
      return { test: build.isVariant(value, pattern.variant), parts: [payload] };
    }
    if (pattern.kind === 'sequence')
      return {
        test: sized('equal', pattern.args.length),
        parts: pattern.args.map((_, i) => build.apply(value, integer(i + 1))),
      };
    if (pattern.kind === 'set' && pattern.args.length === 1)
      return { test: sized('equal', 1), parts: [op('choose', [value])] };
    if (pattern.kind !== 'operator') return undefined;
    const [a, b] = pattern.args;
    switch (pattern.operator) {
      case 'prepend':
        return { test: sized('greater', 0), parts: [op('first', [value]), op('tail', [value])] };
      case 'append':
        return { test: sized('greater', 0), parts: [op('front', [value]), op('last', [value])] };
      case 'concatenate':
        if (a.kind !== 'name' || b.kind !== 'name') return undefined;
        return { test: sized('greater', 1), parts: [op('take', [value, integer(1)]), op('tail', [value])] };
      case 'add':
        if (!this.isOpen(b)) return { test: build.TRUE, parts: [op('subtract', [value, b]), b] };
        return this.isOpen(a) ? undefined : { test: build.TRUE, parts: [a, op('subtract', [value, a])] };
      case 'union': {
        const least = op('choose', [value]);
        const one = build.set(least.type, [least]);
        const parts = [one, op('difference', [value, one])];
        const isSingle = (e: Expr): boolean => e.kind === 'set' && e.args.length === 1;
        return {
          test: sized('greater', isSingle(a) || isSingle(b) ? 0 : 1),
          parts: isSingle(b) ? parts.toReversed() : parts,
        };
      }
      default:
        return undefined;
    }
  }
}
