// Operands as the operators need them. A value that only may be of the needed shape is tested at run time.
import { error, excerpt, type Expr, type Span } from '@viab/ir';
import { isBuiltIn } from '../resolve/library.js';
import { unfoldAll } from '../resolve/sites.js';
import type { Term } from '../resolve/terms.js';
import type { Typed } from '../types/encoding.js';
import { choice } from '../types/logic.js';
import * as S from '../types/sorts.js';
import type { Context } from './context.js';

export interface SetValue {
  readonly expr: Expr;
  readonly element: S.Sort;
}

interface FunctionValue {
  readonly expr: Expr;
  readonly key: S.Sort;
  readonly value: S.Sort;
}

export const truth = (expr: Expr): Typed => ({ expr, sort: S.BOOLEAN });
export const number = (expr: Expr): Typed => ({ expr, sort: S.INTEGER });
export const setValue = ({ expr, element }: SetValue): Typed => ({ expr, sort: S.setOf(element) });

/** Where the value of a term comes from. */
export function originOf(term: Term, cx: Context): Span {
  const origin = unfoldAll(cx.site(term)).term;
  return (origin.kind === 'variable' && cx.round.known.origins.get(origin.variable)) || origin.span;
}

/**
 * Two places disagree. Where evaluation is certain that is an error; elsewhere the place may be dead, as it is for
 * the branches that an operator has for other arguments, and it fails only if it is reached.
 */
export function clash(
  message: string,
  span: Span,
  related: { message: string; span: Span }[],
  cx: Context,
): void {
  if (isBuiltIn(span) && cx.isGuarded) return;
  const help = cx.isGuarded ? 'the check fails if this is evaluated' : undefined;
  cx.round.report({
    ...error('T030', message, span, help),
    severity: cx.isGuarded ? 'warning' : 'error',
    related,
  });
}

/** Notes a clash if the value can never be what is needed. A model value is often a placeholder, so it passes. */
function need(
  value: Typed,
  term: Term,
  wanted: string,
  fits: (shape: S.Shape) => boolean,
  cx: Context,
): void {
  const { sort } = value;
  if (sort === S.NEVER || sort.shapes.some(fits) || (cx.isGuarded && S.shapeIn(sort, 'model'))) return;
  const related = [{ message: `it is ${S.describe(sort)} because of this`, span: originOf(term, cx) }];
  clash(`\`${excerpt(term.span)}\` is ${S.describe(sort)}, but ${wanted} is needed`, term.span, related, cx);
}

function scalar(term: Term, sort: S.Sort, cx: Context): Expr {
  const value = cx.lower(term);
  need(value, term, S.describe(sort), ({ kind }) => kind === sort.shapes[0].kind, cx);
  return cx.convert(value, sort);
}

export const predicate = (term: Term, cx: Context): Expr => scalar(term, S.BOOLEAN, cx);
export const integer = (term: Term, cx: Context): Expr => scalar(term, S.INTEGER, cx);

export function asSet(value: Typed, cx: Context): SetValue {
  const element = S.shapeIn(value.sort, 'set')?.element ?? S.NEVER;
  return { expr: cx.convert(value, S.setOf(element)), element };
}

export function set(term: Term, cx: Context): SetValue {
  const value = cx.lower(term);
  need(value, term, 'a set', ({ kind }) => kind === 'set', cx);
  return asSet(value, cx);
}

export function asFunction(given: Typed, cx: Context): FunctionValue {
  const shapes = given.sort.shapes.filter(S.isFunctional).map(S.generalise);
  const [key, value] = [
    S.joinAll(shapes.map((shape) => shape.key)),
    S.joinAll(shapes.map((shape) => shape.value)),
  ];
  return { expr: cx.convert(given, S.functionOf(key, value)), key, value };
}

/** A function, a tuple or a record, as it is. */
export function functional(term: Term, cx: Context): Typed {
  const value = cx.lower(term);
  need(value, term, 'a function, a tuple or a record', S.isFunctional, cx);
  return value;
}

/** Its encoding has integer keys; whether they are 1..n is for the B operator to test. */
function asSequence(given: Typed, cx: Context): { expr: Expr; item: S.Sort } {
  const shapes = given.sort.shapes.filter(S.isFunctional).filter(({ kind }) => kind !== 'record');
  const item = S.joinAll(shapes.map((shape) => S.generalise(shape).value));
  return { expr: cx.convert(given, S.sequenceOf(item)), item };
}

export function sequence(term: Term, cx: Context, value = cx.lower(term)): { expr: Expr; item: S.Sort } {
  need(value, term, 'a sequence', ({ kind }) => kind === 'function' || kind === 'tuple', cx);
  return asSequence(value, cx);
}

/** Goes by the shape of a value, which is read several times. It is ill-defined on shapes that `rule` leaves out. */
export function byShape(
  value: Typed,
  cx: Context,
  rule: (content: Expr, shape: S.Shape) => Typed | undefined,
): Typed {
  const { encoding } = cx.round.output;
  const cases = value.sort.shapes.flatMap((shape) => {
    const result = rule(encoding.content(value, shape), shape);
    return result ? [{ shape, result }] : [];
  });
  if (cases.length === 0) return cx.nothing(value.expr.span);
  const sort = S.joinAll(cases.map(({ result }) => result.sort));
  const isTotal = cases.length === value.sort.shapes.length;
  const otherwise = isTotal || cases.length === 1 ? cases.pop()!.result : cx.nothing(value.expr.span);
  const expr = cases.reduceRight(
    (rest, { shape, result }) => choice(encoding.hasShape(value, shape), cx.convert(result, sort), rest),
    cx.convert(otherwise, sort),
  );
  return { expr, sort };
}

export function conditional(condition: Expr, then: Typed, otherwise: Typed, cx: Context, span?: Span): Typed {
  const sort = S.join(then.sort, otherwise.sort);
  return { expr: choice(condition, cx.convert(then, sort), cx.convert(otherwise, sort), span), sort };
}
