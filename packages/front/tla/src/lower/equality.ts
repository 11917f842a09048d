import { build, excerpt, type Expr, type Span } from '@viab/ir';
import { areDisjoint } from '../types/convert.js';
import type { Typed } from '../types/encoding.js';
import { negation } from '../types/logic.js';
import * as S from '../types/sorts.js';
import type { Context, Rule } from './context.js';
import * as expect from './expect.js';

export function equality(left: Typed, right: Typed, cx: Context, span: Span): Expr {
  const missing = [left, right].find(({ sort }) => sort === S.NEVER);
  if (missing) return cx.convert(missing, S.BOOLEAN);
  if (areDisjoint(left.sort, right.sort)) return build.boolean(false, span);
  const sort = S.join(left.sort, right.sort);
  return build.equal(cx.convert(left, sort), cx.convert(right, sort), span);
}

/** TLA+ does not say whether a number equals a string, and TLC stops there. A model value differs from all else. */
function areComparable(a: S.Sort, b: S.Sort): boolean {
  const family = (shape: S.Shape): string => (S.isProduct(shape) ? 'function' : shape.kind);
  if ([a, b].some((sort) => sort === S.NEVER || S.shapeIn(sort, 'model'))) return true;
  return a.shapes.some((one) => b.shapes.some((other) => family(one) === family(other)));
}

const equal: Rule = (args, cx, span) => {
  const [left, right] = args.map((arg) => cx.lower(arg));
  if (areComparable(left.sort, right.sort)) return expect.truth(equality(left, right, cx, span));
  const related = [left, right].map(({ sort }, i) => ({
    message: `\`${excerpt(args[i].span)}\` is ${S.describe(sort)} because of this`,
    span: expect.originOf(args[i], cx),
  }));
  expect.clash(`this compares ${S.describe(left.sort)} with ${S.describe(right.sort)}`, span, related, cx);
  return expect.truth(cx.convert(cx.nothing(span), S.BOOLEAN));
};

export const EQUALITY_RULES = {
  '=': equal,
  '#': (args, cx, span) => expect.truth(negation(equal(args, cx, span).expr)),
} satisfies Record<string, Rule>;
