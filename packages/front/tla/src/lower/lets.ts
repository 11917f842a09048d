import { build } from '@viab/ir';
import { unfold, unfoldAll } from '../resolve/sites.js';
import { surelyNeeded } from '../resolve/strictness.js';
import type { Operator, TermOf } from '../resolve/terms.js';
import { isUnbounded } from '../resolve/traits.js';
import type { Typed } from '../types/encoding.js';
import type { Context } from './context.js';

/**
 * TLA+'s LET is lazy and B's is strict. A value that is sure to be needed gets B's LET; any other becomes a
 * definition when it is called. Functions that are written out stay lazy, to be applied point by point.
 */
export function letIn(term: TermOf<'let'>, outer: Context): Typed {
  const { env } = unfold(outer.site(term))!;
  const isStrict = (one: object): one is Operator => {
    if (!('frame' in one) || one.frame !== term.frame) return false;
    const { parameters, body, isAlias } = one as Operator;
    if (parameters.length > 0 || isAlias) return false;
    const value = unfoldAll({ term: body!, env }).term;
    return (
      !(value.kind === 'binder' && (value.binder === 'function' || !value.bounds[0].set)) &&
      !isUnbounded({ term: body!, env })
    );
  };
  const strict = [...surelyNeeded(term.body)].filter(isStrict).sort((a, b) => a.span.start - b.span.start);
  const bind = ([operator, ...rest]: readonly Operator[], cx: Context): Typed => {
    if (!operator) return cx.lower(term.body);
    const value = cx.lower(operator.body!);
    if (value.expr.kind === 'boolean') return bind(rest, cx);
    const { declaration, value: named, inner } = cx.declare(operator.name, value.sort, operator.span);
    cx.round.instances.evaluated.set(cx.round.instances.keyOf(operator, env), {
      value: named,
      moment: cx.moment,
    });
    const { expr, sort } = bind(rest, inner);
    return { expr: build.letIn(declaration, value.expr, expr, term.span), sort };
  };
  return bind(strict, outer.with({ env }));
}

/** The value that an enclosing LET has given to the operator, in this state. */
export function letValue(
  { operator, span }: TermOf<'call'>,
  { round: { instances }, env, moment }: Context,
): Typed | undefined {
  const found = operator.frame && instances.evaluated.get(instances.keyOf(operator, env));
  return found && found.moment === moment
    ? { ...found.value, expr: { ...found.value.expr, span } }
    : undefined;
}
