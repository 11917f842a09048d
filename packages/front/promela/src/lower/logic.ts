// Constructors that decide what can be decided at once, so that cases which cannot arise leave no code behind.
import {
  build,
  isOperator,
  isTrue,
  type Expr,
  type OperatorName,
  type Span,
  type Substitution,
} from '@viab/ir';

export const isFalse = (e: Expr): boolean => e.kind === 'boolean' && !e.value;

export const all = (parts: readonly Expr[]): Expr => (parts.some(isFalse) ? build.FALSE : build.and(parts));
export const some = (parts: readonly Expr[]): Expr => (parts.some(isTrue) ? build.TRUE : build.or(parts));

const OPPOSITES: readonly (readonly [OperatorName, OperatorName])[] = [
  ['equal', 'notEqual'],
  ['less', 'greaterEqual'],
  ['greater', 'lessEqual'],
  ['member', 'notMember'],
];

export function not(e: Expr): Expr {
  if (e.kind === 'boolean') return build.boolean(!e.value);
  if (e.kind !== 'operator') return build.not(e);
  if (isOperator(e, 'not')) return e.args[0];
  const { operator } = e;
  const opposite = OPPOSITES.find((pair) => pair.includes(operator))?.find((name) => name !== operator);
  return opposite ? { ...e, operator: opposite } : build.not(e);
}

export function implies(premise: Expr, conclusion: Expr): Expr {
  const isPlain = premise.kind === 'boolean' || conclusion.kind === 'boolean';
  return isPlain ? some([not(premise), conclusion]) : build.implies(premise, conclusion);
}

export function either(condition: Expr, then: Expr, otherwise: Expr): Expr {
  if (condition.kind === 'boolean') return condition.value ? then : otherwise;
  if (isFalse(otherwise) || isTrue(then))
    return isFalse(otherwise) ? all([condition, then]) : some([condition, otherwise]);
  return isFalse(then) ? all([not(condition), otherwise]) : build.conditional(condition, then, otherwise);
}

export function branch(condition: Expr, then: Substitution, otherwise = build.skip()): Substitution {
  if (condition.kind === 'boolean') return condition.value ? then : otherwise;
  if (then.kind === 'skip' && otherwise.kind === 'skip') return then;
  return then.kind === 'skip'
    ? build.ifThen(not(condition), otherwise)
    : build.ifThen(condition, then, otherwise);
}

/** The outcome of the first case that applies, where one is known to. */
export function firstOf<C extends { readonly when: Expr }, T>(
  cases: readonly C[],
  outcome: (of: C) => T,
  combine: (condition: Expr, then: T, otherwise: T) => T,
): T {
  const last = outcome(cases.at(-1)!);
  return cases
    .slice(0, -1)
    .reduceRight((otherwise, each) => combine(each.when, outcome(each), otherwise), last);
}

/** A condition that Spin tests as it runs, such as that an index is in range. */
export interface Check {
  readonly condition: Expr;
  /** Absent for a divisor: B's own division then reports it, as ill-defined. */
  readonly message?: string;
  readonly span: Span;
}

export const passes = (checks: readonly Check[]): Expr => all(checks.map(({ condition }) => condition));

/** Unlike the model's own assertions these cannot be switched off, as nothing sensible follows a failure. */
export function checked(checks: readonly Check[], body = build.skip()): Substitution {
  return checks
    .filter(({ condition }) => !isTrue(condition))
    .reduceRight((inner, { condition, message, span }): Substitution => {
      const byZero = build.op('divide', [build.integer(1), build.integer(0)], span);
      const tested = message ? condition : some([condition, build.equal(byZero, build.integer(0))]);
      return {
        kind: 'assert',
        role: 'precondition',
        condition: { ...tested, span },
        message,
        body: inner,
        span,
      };
    }, body);
}

export const failure = (message: string, span: Span): Substitution =>
  checked([{ condition: build.FALSE, message, span }]);
