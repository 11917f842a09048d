import {
  build,
  excerpt,
  isOperator,
  refuse,
  warning,
  type Declaration,
  type Expr,
  type Span,
} from '@viab/ir';
import { isPrimitive, type Bound, type Operator, type TermOf } from '../resolve/terms.js';
import type { Typed } from '../types/encoding.js';
import { both } from '../types/logic.js';
import * as S from '../types/sorts.js';
import type { Context } from './context.js';
import * as expect from './expect.js';
import { applyValue, keyValue } from './functions.js';
import { first } from './order.js';

interface Quantified {
  readonly variables: Declaration[];
  readonly where: Expr;
  /** For each bound, the member of its set. */
  readonly items: Typed[];
  readonly inner: Context;
}

/** Makes the locals of a bound stand for a value, or for its parts. */
export function bindPattern({ locals, isTuple }: Bound, value: Typed, cx: Context): Context {
  const part = (i: number): Typed =>
    isTuple ? applyValue(value, keyValue(BigInt(i + 1)), cx, locals[i].span) : value;
  return locals.reduce((inner, local, i) => inner.bind(local, part(i)), cx);
}

/** With `splitTuples`, `<<x, y>> \in S` declares both names where B's pairs allow it. */
export function quantify(bounds: readonly Bound[], outer: Context, splitTuples = true): Quantified {
  const variables: Declaration[] = [];
  const conditions: Expr[] = [];
  let inner = outer;
  const declare = (name: string, sort: S.Sort, span: Span): Typed => {
    const declared = inner.declare(name, sort, span);
    variables.push(declared.declaration);
    inner = declared.inner;
    return declared.value;
  };
  const items = bounds.map((bound) => {
    const { locals, isTuple } = bound;
    const names = locals.map(({ name }) => name);
    if (!bound.set) {
      const help = `give it a set, as in \`${names[0]} \\in S\``;
      refuse(
        'T032',
        `cannot enumerate \`${names.join(', ')}\`: it ranges over all values`,
        locals[0].span,
        help,
      );
    }
    const { expr, element } = expect.set(bound.set, inner);
    const [shape, another] = element.shapes;
    const splits =
      splitTuples && isTuple && !another && shape?.kind === 'tuple' && shape.parts.length === locals.length;
    const item = splits
      ? {
          expr: build.tuple(locals.map(({ name, span }, i) => declare(name, shape.parts[i], span).expr)),
          sort: element,
        }
      : declare(names.join('_'), element, locals[0].span);
    conditions.push(build.member(item.expr, expr));
    inner = bindPattern(bound, item, inner);
    return item;
  });
  return { variables, where: build.and(conditions), items, inner: inner.guarded };
}

export function binder(term: TermOf<'binder'>, cx: Context): Typed {
  const { span } = term;
  const { variables, where, items, inner } = quantify(
    term.bounds,
    cx,
    term.binder !== 'function' || term.bounds.length === 1,
  );
  switch (term.binder) {
    case 'forall':
      return expect.truth(build.forall(variables, where, expect.predicate(term.body, inner), span));
    case 'exists':
      return expect.truth(build.exists(variables, both([where, expect.predicate(term.body, inner)]), span));
    case 'filter':
    case 'choose': {
      const test = both([where, expect.predicate(term.body, inner)]);
      const expr =
        test === where && isOperator(where, 'member')
          ? where.args[1]
          : build.comprehension(variables, test, span);
      const found = { expr, element: items[0].sort };
      return term.binder === 'filter' ? expect.setValue(found) : first(found, cx, span);
    }
    case 'image': {
      const { expr, sort } = inner.lower(term.body);
      return expect.setValue({ expr: build.binder('collect', variables, where, expr, span), element: sort });
    }
    case 'function': {
      const { expr, sort } = inner.lower(term.body);
      const key =
        items.length === 1
          ? items[0].sort
          : S.productOf(
              S.tupleKeys(items.length),
              items.map((item) => item.sort),
            );
      return { expr: build.lambda(variables, where, expr, span), sort: S.functionOf(key, sort) };
    }
  }
}

export function modelValue(name: string, cx: Context, span: Span): Typed {
  const { modelValues } = cx.round.known;
  if (!modelValues.includes(name)) modelValues.push(name);
  return {
    expr: build.element(cx.round.output.encoding.modelValues, modelValues.indexOf(name), span),
    sort: S.MODEL,
  };
}

/** `None == CHOOSE v : v \notin S` asks for a value that is like no other, which is what a model value is. */
export function chosenAnew({ name, body, parameters, span }: Operator, cx: Context): Typed | undefined {
  if (body?.kind !== 'binder' || body.binder !== 'choose' || body.bounds[0].set || parameters.length > 0)
    return undefined;
  const test = body.body;
  if (
    !isPrimitive(test, '\\notin') ||
    test.args[0].kind !== 'local' ||
    test.args[0].local !== body.bounds[0].locals[0]
  ) {
    return undefined;
  }
  const own = name.slice(name.lastIndexOf('!') + 1);
  const help = `TLC needs \`CONSTANT ${own} = ${own}\` in the configuration for this`;
  cx.round.report(
    warning('T033', `\`${excerpt(body.span)}\` is taken to be the model value ${own}`, span, help),
  );
  return modelValue(own, cx, span);
}
