// Connectives that fold the constants which tests of shape leave behind. What is evaluated before a constant stays.
import { build, isOperator, isTrue, type Declaration, type Expr, type Span } from '@viab/ir';

export const isFalse = (e: Expr): boolean => e.kind === 'boolean' && !e.value;

function upTo(operands: readonly Expr[], decides: (e: Expr) => boolean): readonly Expr[] {
  const last = operands.findIndex(decides);
  return last < 0 ? operands : operands.slice(0, last + 1);
}

export const both = (operands: readonly Expr[], span?: Span): Expr =>
  build.and(upTo(operands, isFalse), span);
export const either = (operands: readonly Expr[], span?: Span): Expr =>
  build.or(upTo(operands, isTrue), span);

const OPPOSITES = { equal: 'notEqual', member: 'notMember', notEqual: 'equal', notMember: 'member' } as const;

export function negation(e: Expr, span = e.span): Expr {
  if (e.kind === 'boolean') return build.boolean(!e.value, span);
  if (isOperator(e, 'equal', 'member', 'notEqual', 'notMember'))
    return build.op(OPPOSITES[e.operator], e.args, span);
  return build.not(e, span);
}

export function choice(condition: Expr, then: Expr, otherwise: Expr, span?: Span): Expr {
  if (condition.kind === 'boolean') return condition.value ? then : otherwise;
  return build.conditional(condition, then, otherwise, span);
}

export const every = (variables: readonly Declaration[], where: Expr, body: Expr): Expr =>
  isTrue(body) ? body : build.forall(variables, where, body);
