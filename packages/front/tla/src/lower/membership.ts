// Membership is B's own where the value and the set agree on their encoding. Elsewhere it follows the way in which
// the set is written, since a set such as `Nat \cup {None}` cannot be converted member by member.
import { build, children, type Expr, type Span } from '@viab/ir';
import { unfold, unfoldAll } from '../resolve/sites.js';
import { isPrimitive, primitive, type Term } from '../resolve/terms.js';
import { areDisjoint, isRebuilt } from '../types/convert.js';
import { partOf, type Typed } from '../types/encoding.js';
import { both, choice, either, every, negation } from '../types/logic.js';
import * as S from '../types/sorts.js';
import { bindPattern, quantify } from './binders.js';
import { define } from './calls.js';
import type { Context, Rule } from './context.js';
import { equality } from './equality.js';
import * as expect from './expect.js';
import { applyValue, domainOf, keyValue, sortedFields } from './functions.js';

const verdicts = new WeakMap<Expr, boolean>();

/** Whether the checker can test membership of this set without going through a converted one. */
export function isSymbolic(e: Expr, cx: Context): boolean {
  if (!verdicts.has(e)) {
    verdicts.set(e, true);
    const body = e.kind === 'call' ? cx.round.output.definitions.get(e.name)?.body : undefined;
    verdicts.set(
      e,
      !isRebuilt(e) && [...children(e), ...(body ? [body] : [])].every((part) => isSymbolic(part, cx)),
    );
  }
  return verdicts.get(e)!;
}

const STRUCTURED = new Set([
  '\\cup',
  '\\cap',
  '\\',
  'if',
  'set',
  'SUBSET',
  'product',
  'functionSet',
  'Seq',
  'UNION',
]);

function isStructured(set: Term, cx: Context): boolean {
  const { term } = unfoldAll(cx.site(set));
  return term.kind === 'primitive'
    ? STRUCTURED.has(term.name)
    : term.kind === 'recordSet' || (term.kind === 'binder' && term.binder === 'filter');
}

export function membership(item: Typed, set: Term, cx: Context, span = set.span): Expr {
  const { expr, element } = expect.set(set, cx);
  if (item.sort === S.NEVER) return cx.convert(item, S.BOOLEAN);
  const isDirect =
    isSymbolic(expr, cx) && (item.sort === element || item.sort.depth === 0 || !isStructured(set, cx));
  if (item.sort === element && isDirect) return build.member(item.expr, expr, span);
  if (areDisjoint(item.sort, element)) return build.boolean(false, span);
  const test = (shared: Typed, inner: Context): Typed =>
    expect.truth(
      (isDirect ? undefined : byStructure(shared, set, inner)) ??
        both([
          inner.round.converter.fits(shared, element),
          build.member(inner.convert(shared, element), expr),
        ]),
    );
  // A value that surely fits is read just once.
  const isReadOnce = isDirect && S.isWithin(item.sort, element);
  return { ...(isReadOnce ? test(item, cx) : cx.share('item', item, test)).expr, span };
}

function allIn({ expr, element }: expect.SetValue, set: Term, cx: Context): Expr {
  const { declaration, value, inner } = cx.declare('item', element, expr.span);
  return element === S.NEVER
    ? build.TRUE
    : every([declaration], build.member(value.expr, expr), membership(value, set, inner));
}

/** Whether the value has one of its shapes and passes the test for that shape. */
function onSomeShape(item: Typed, cx: Context, test: (content: Typed, shape: S.Shape) => Expr | false): Expr {
  const { encoding } = cx.round.output;
  return either(
    item.sort.shapes.flatMap((shape) => {
      const passes = test({ expr: encoding.content(item, shape), sort: S.sortOf(shape) }, shape);
      return passes ? [both([encoding.hasShape(item, shape), passes])] : [];
    }),
  );
}

function valuesIn({ expr }: Typed, shape: S.Product | S.ShapeOf<'function'>, set: Term, cx: Context): Expr {
  if (shape.kind === 'function')
    return allIn({ expr: build.op('range', [expr]), element: shape.value }, set, cx);
  return both(shape.parts.map((sort, i) => membership({ expr: partOf(expr, shape.keys, i), sort }, set, cx)));
}

function inProduct(
  item: Typed,
  keys: readonly S.Key[],
  sets: readonly Term[],
  cx: Context,
  span: Span,
): Expr {
  return onSomeShape(item, cx, (content, shape) => {
    const couldBe = shape.kind === 'function' && S.isWithin(keyValue(keys[0]).sort, shape.key);
    if (!couldBe && !(S.isProduct(shape) && String(shape.keys) === String(keys))) return false;
    return both([
      couldBe ? cx.round.converter.hasKeys(content.expr, shape, keys) : build.TRUE,
      ...keys.map((key, i) => membership(applyValue(content, keyValue(key), cx, span), sets[i], cx)),
    ]);
  });
}

function byStructure(item: Typed, set: Term, cx: Context): Expr | undefined {
  const { span } = set;
  const within = (term: Term, inner = cx): Expr => membership(item, term, inner);
  if (cx.isFree(set)) return undefined;
  const unfolded = unfold(cx.site(set));
  if (unfolded && set.kind === 'call' && set.args.length === 0 && !set.operator.isAlias) {
    const { operator } = set;
    const args = [{ name: 'item', span, value: item }];
    const body = ([value]: readonly Typed[], inner: Context): Typed =>
      expect.truth(membership(value, operator.body!, inner));
    return define({ operator, name: `in_${operator.name}`, args, body }, cx, span).expr;
  }
  if (unfolded) return within(unfolded.term, cx.at(unfolded));
  if (set.kind === 'recordSet') {
    const { keys, terms } = sortedFields(set);
    return inProduct(item, keys, terms, cx, span);
  }
  if (set.kind === 'binder' && set.binder === 'filter') {
    const [bound] = set.bounds;
    return both([within(bound.set!), expect.predicate(set.body, bindPattern(bound, item, cx).guarded)]);
  }
  if (set.kind !== 'primitive') return undefined;
  const [a, b] = set.args;
  switch (set.name) {
    case '\\cup':
      return either([within(a), within(b)]);
    case '\\cap':
      return both([within(a), within(b)]);
    case '\\':
      return both([within(a), negation(within(b))]);
    case 'if':
      return choice(expect.predicate(a, cx), within(b, cx.guarded), within(set.args[2], cx.guarded));
    case 'set':
      return either(set.args.map((arg) => equality(item, cx.lower(arg), cx, span)));
    case 'SUBSET':
      return onSomeShape(
        item,
        cx,
        (content, { kind }) => kind === 'set' && allIn(expect.asSet(content, cx), a, cx),
      );
    case 'product':
      return inProduct(item, S.tupleKeys(set.args.length), set.args, cx, span);
    case 'functionSet':
      return onSomeShape(item, cx, (content, shape) => {
        if (!S.isFunctional(shape)) return false;
        return both([
          equality(domainOf(content, cx, span), cx.lower(a), cx, span),
          valuesIn(content, shape, b, cx),
        ]);
      });
    case 'Seq':
      return onSomeShape(item, cx, (content, shape) => {
        if (shape.kind !== 'function') return shape.kind === 'tuple' && valuesIn(content, shape, a, cx);
        const positions = build.op('interval', [build.integer(1), build.op('card', [content.expr])]);
        const isSequence = equality(
          domainOf(content, cx, span),
          { expr: positions, sort: S.setOf(S.INTEGER) },
          cx,
          span,
        );
        return both([isSequence, valuesIn(content, shape, a, cx)]);
      });
    case 'UNION':
      return inUnion(item, a, cx);
    default:
      return undefined;
  }
}

function inUnion(item: Typed, sets: Term, cx: Context): Expr | undefined {
  const unfolded = unfold(cx.site(sets));
  if (unfolded) return inUnion(item, unfolded.term, cx.at(unfolded));
  if (isPrimitive(sets, 'set')) return either(sets.args.map((set) => membership(item, set, cx)));
  if (sets.kind !== 'binder' || sets.binder !== 'image') return undefined;
  const { variables, where, inner } = quantify(sets.bounds, cx);
  return build.exists(variables, both([where, membership(item, sets.body, inner)]), sets.span);
}

export const MEMBERSHIP_RULES = {
  '\\in': ([item, set], cx, span) => expect.truth(membership(cx.lower(item), set, cx, span)),
  '\\notin': ([item, set], cx, span) => expect.truth(negation(membership(cx.lower(item), set, cx, span))),
  '\\subseteq'([small, large], cx, span) {
    if (isPrimitive(small, 'SUBSET') && isPrimitive(large, 'SUBSET'))
      return cx.lower(primitive('\\subseteq', [...small.args, ...large.args], span));
    const [left, right] = [expect.set(small, cx), expect.set(large, cx)];
    const isDirect =
      left.element === S.NEVER || (left.element === right.element && isSymbolic(right.expr, cx));
    if (!isDirect) return expect.truth({ ...allIn(left, large, cx), span });
    return expect.truth(
      build.op('subset', [cx.convert(expect.setValue(left), S.setOf(right.element)), right.expr], span),
    );
  },
} satisfies Record<string, Rule>;
