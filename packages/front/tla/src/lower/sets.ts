import { build, type Expr, type OperatorName, type Span } from '@viab/ir';
import { unfoldAliases } from '../resolve/sites.js';
import type { Term, TermOf } from '../resolve/terms.js';
import { isUnbounded } from '../resolve/traits.js';
import { markRebuilt } from '../types/convert.js';
import type { Typed } from '../types/encoding.js';
import { both, negation } from '../types/logic.js';
import * as S from '../types/sorts.js';
import { quantify } from './binders.js';
import type { Context, Rule } from './context.js';
import * as expect from './expect.js';
import { isSymbolic, membership } from './membership.js';

const { setValue } = expect;

const constant =
  (make: (cx: Context, span: Span) => Expr, element: S.Sort): Rule =>
  (_, cx, span) =>
    setValue({ expr: make(cx, span), element });

const carrier = (element: S.Sort): Rule =>
  constant((cx, span) => build.carrier(cx.typeOf(element), span), element);

const overOne =
  (operator: OperatorName, element: (inner: S.Sort) => S.Sort): Rule =>
  ([arg], cx, span) => {
    const inner = expect.set(arg, cx);
    return setValue({ expr: build.op(operator, [inner.expr], span), element: element(inner.element) });
  };

const extreme =
  (operator: 'min' | 'max'): Rule =>
  ([arg], cx, span) =>
    expect.number(build.op(operator, [cx.convert(setValue(expect.set(arg, cx)), S.setOf(S.INTEGER))], span));

/** The set of tuples or records whose parts range over the sets. */
export function productSet(keys: readonly S.Key[], terms: readonly Term[], cx: Context, span: Span): Typed {
  const sets = terms.map((term) => expect.set(term, cx));
  const expr =
    typeof keys[0] === 'string'
      ? build.struct(
          sets.map((set, i) => ({ name: String(keys[i]), value: set.expr })),
          span,
        )
      : sets.map((set) => set.expr).reduce((left, right) => build.op('product', [left, right]));
  return setValue({
    expr,
    element: S.productOf(
      keys,
      sets.map((set) => set.element),
    ),
  });
}

/** The members of one set that are, or are not, in another. */
function restrict(
  operator: 'intersection' | 'difference',
  kept: Term,
  other: Term,
  cx: Context,
  span: Span,
): Typed {
  const { expr, element } = expect.set(kept, cx);
  const right = expect.set(other, cx);
  if (S.isWithin(right.element, element)) {
    const converted = cx.convert(setValue(right), S.setOf(element));
    if (isSymbolic(converted, cx) || !isUnbounded(cx.site(other))) {
      return setValue({ expr: build.op(operator, [expr, converted], span), element });
    }
  }
  const { declaration, value, inner } = cx.declare('item', element, span);
  const test = membership(value, other, inner);
  const where = both([build.member(value.expr, expr), operator === 'difference' ? negation(test) : test]);
  return setValue({ expr: build.comprehension([declaration], where, span), element });
}

export const SET_RULES = {
  BOOLEAN: carrier(S.BOOLEAN),
  STRING: carrier(S.STRING),
  Int: carrier(S.INTEGER),
  Nat: constant((_, span) => build.op('naturals', [], span), S.INTEGER),
  '..': (args, cx, span) =>
    setValue({
      expr: build.op(
        'interval',
        args.map((arg) => expect.integer(arg, cx)),
        span,
      ),
      element: S.INTEGER,
    }),
  set(args, cx, span) {
    const items = args.map((arg) => cx.lower(arg));
    const element = S.joinAll(items.map(({ sort }) => sort));
    return setValue({
      expr: build.set(
        cx.typeOf(element),
        items.map((item) => cx.convert(item, element)),
        span,
      ),
      element,
    });
  },
  '\\cup'(args, cx, span) {
    const sets = args.map((arg) => setValue(expect.set(arg, cx)));
    const sort = S.joinAll(sets.map((set) => set.sort));
    return {
      expr: build.op(
        'union',
        sets.map((set) => cx.convert(set, sort)),
        span,
      ),
      sort,
    };
  },
  '\\cap'(args, cx, span) {
    const [kept, other] = isUnbounded(cx.site(args[0])) ? args.toReversed() : args;
    return restrict('intersection', kept, other, cx, span);
  },
  '\\': ([kept, other], cx, span) => restrict('difference', kept, other, cx, span),
  SUBSET: overOne('subsets', S.setOf),
  Seq: overOne('sequences', S.sequenceOf),
  UNION([arg], cx, span) {
    const site = unfoldAliases(cx.site(arg));
    const mark = (expr: Expr): Expr => (isUnbounded(site) ? markRebuilt(expr) : expr);
    if (site.term.kind === 'binder' && site.term.binder === 'image') {
      const { variables, where, inner } = quantify(site.term.bounds, cx.at(site));
      const { expr, element } = expect.set(site.term.body, inner);
      return setValue({ expr: mark(build.binder('union', variables, where, expr, span)), element });
    }
    const sets = expect.set(arg, cx);
    const element = S.shapeIn(sets.element, 'set')?.element ?? S.NEVER;
    const all = cx.convert(setValue(sets), S.setOf(S.setOf(element)));
    return setValue({ expr: mark(build.op('unionOf', [all], span)), element });
  },
  product: (args, cx, span) => productSet(S.tupleKeys(args.length), args, cx, span),
  functionSet(args, cx, span) {
    const [keys, values] = args.map((arg) => expect.set(arg, cx));
    const expr = build.op('totalFunctions', [keys.expr, values.expr], span);
    return setValue({ expr, element: S.functionOf(keys.element, values.element) });
  },
  Permutations([arg], cx, span) {
    const { expr, element } = expect.set(arg, cx);
    return setValue({
      expr: build.op('totalBijections', [expr, expr], span),
      element: S.functionOf(element, element),
    });
  },
  Cardinality: ([arg], cx, span) => expect.number(build.op('card', [expect.set(arg, cx).expr], span)),
  IsFiniteSet([arg], cx, span) {
    const { expr } = expect.set(arg, cx);
    if (!isUnbounded(cx.site(arg))) return expect.truth(build.boolean(true, span));
    return expect.truth(build.member(expr, build.op('finiteSubsets', [expr]), span));
  },
  Min: extreme('min'),
  Max: extreme('max'),
  MapThenSumSet([operator, set], cx, span) {
    const { parameters, body } = operator as TermOf<'lambda'>;
    const { variables, where, inner } = quantify([{ locals: parameters, isTuple: false, set }], cx);
    return expect.number(build.binder('sum', variables, where, expect.integer(body, inner), span));
  },
} satisfies Record<string, Rule>;
