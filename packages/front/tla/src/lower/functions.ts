// Functions, and the tuples and records that TLA+ counts among them.
import { build, sameExpr, type Expr, type Span } from '@viab/ir';
import type { Term, TermOf } from '../resolve/terms.js';
import { areDisjoint } from '../types/convert.js';
import { assemble, keyLiteral, partOf, type Typed } from '../types/encoding.js';
import { both } from '../types/logic.js';
import * as S from '../types/sorts.js';
import { isSimple, type Context, type Rule } from './context.js';
import * as expect from './expect.js';

/** From this length on, a tuple of like values is taken to be a sequence. */
const SEQUENCE_LENGTH = 4;

export const keyValue = (key: S.Key, span?: Span): Typed => ({
  expr: keyLiteral(key, span),
  sort: typeof key === 'string' ? S.STRING : S.INTEGER,
});

const literalKey = ({ expr }: Typed): S.Key | undefined =>
  expr.kind === 'integer' || expr.kind === 'string' ? expr.value : undefined;

export function product(keys: readonly S.Key[], parts: readonly Typed[], span: Span): Typed {
  const expr = assemble(
    keys,
    parts.map((part) => part.expr),
    span,
  );
  return {
    expr,
    sort: S.productOf(
      keys,
      parts.map((part) => part.sort),
    ),
  };
}

export function tuple(parts: readonly Typed[], cx: Context, span: Span): Typed {
  const item = parts[0]?.sort ?? S.NEVER;
  if (
    parts.length > 1 &&
    (parts.length < SEQUENCE_LENGTH || parts.some(({ sort }) => sort !== item) || item === S.NEVER)
  ) {
    return product(S.tupleKeys(parts.length), parts, span);
  }
  const expr = build.sequence(
    cx.typeOf(item),
    parts.map((part) => part.expr),
    span,
  );
  return { expr, sort: S.functionOf(parts.length === 0 ? S.NEVER : S.INTEGER, item) };
}

/** The fields with their terms, in the order of a record's sort. */
export function sortedFields({ fields, args }: TermOf<'record' | 'recordSet'>): {
  keys: string[];
  terms: Term[];
} {
  const keys = fields.toSorted();
  return { keys, terms: keys.map((key) => args[fields.indexOf(key)]) };
}

/** Where a value has several shapes, the case analysis is written once, as a definition. */
function onShapes(
  name: string,
  args: readonly Typed[],
  cx: Context,
  write: (...args: Typed[]) => Typed,
  span: Span,
): Typed {
  if (args[0].sort.shapes.length <= 1) return write(...args);
  const { expr, sort } = cx.round.output.helper(name, args, (parameters) => write(...parameters));
  return { expr: { ...expr, span }, sort };
}

export function applyValue(fn: Typed, key: Typed, cx: Context, span: Span): Typed {
  const literal = literalKey(key);
  const accepts = (shape: S.Shape): boolean => {
    if (S.isProduct(shape) && literal !== undefined) return shape.keys.includes(literal);
    return S.isFunctional(shape) && !areDisjoint(key.sort, S.generalise(shape).key);
  };
  const write = (subject: Typed, index = key): Typed =>
    expect.byShape(subject, cx, (content, shape) => {
      if (!accepts(shape)) return undefined;
      if (S.isProduct(shape) && literal !== undefined) {
        const i = shape.keys.indexOf(literal);
        return { expr: partOf(content, shape.keys, i), sort: shape.parts[i] };
      }
      const general = expect.asFunction({ expr: content, sort: S.sortOf(shape) }, cx);
      return { expr: build.apply(general.expr, cx.convert(index, general.key)), sort: general.value };
    });
  const cases = fn.sort.shapes.filter(accepts).length;
  if (cases === 0) return cx.nothing(span);
  const [name, args] =
    literal === undefined
      ? ['apply', [fn, key]]
      : [`get_${literal}${typeof literal === 'string' ? '' : '_'}`, [fn]];
  const { expr, sort } =
    cases === 1 ? write({ ...fn, expr: { ...fn.expr, span } }) : onShapes(name, args, cx, write, span);
  return { expr: { ...expr, span }, sort };
}

/** Outside the domain nothing changes, and the new value is not evaluated. */
function replaceAt(fn: Typed, key: Typed, value: Typed, cx: Context, span: Span): Typed {
  const literal = literalKey(key);
  const write = (subject: Typed, replacement: Typed, index = key): Typed =>
    expect.byShape(subject, cx, (content, shape) => {
      const whole = { expr: content, sort: S.sortOf(shape) };
      if (!S.isFunctional(shape)) return undefined;
      if (S.isProduct(shape) && literal !== undefined) {
        if (!shape.keys.includes(literal)) return whole;
        const part = (sort: S.Sort, i: number): Typed =>
          shape.keys[i] === literal ? replacement : { expr: partOf(content, shape.keys, i), sort };
        return product(shape.keys, shape.parts.map(part), content.span);
      }
      const general = S.generalise(shape);
      if (areDisjoint(index.sort, general.key)) return whole;
      const range = S.join(general.value, replacement.sort);
      const sort = S.functionOf(general.key, range);
      const [before, at] = [cx.convert(whole, sort), cx.convert(index, general.key)];
      const isInside = both([
        cx.round.converter.fits(index, general.key),
        build.member(at, build.op('domain', [before])),
      ]);
      const after = build.update(before, at, cx.convert(replacement, range));
      const application = build.apply(before, at);
      const wasApplied = cx.applied.some((earlier) => sameExpr(earlier, application));
      return {
        expr: wasApplied && fn.sort.shapes.length === 1 ? after : build.conditional(isInside, after, before),
        sort,
      };
    });
  const [name, args] =
    literal === undefined
      ? ['update', [fn, value, key]]
      : [`set_${literal}${typeof literal === 'string' ? '' : '_'}`, [fn, value]];
  return onShapes(name, args, cx, write, span);
}

export function except(term: TermOf<'except'>, outer: Context): Typed {
  const { span } = term;
  return term.updates.reduce(
    (base, { path, old, value }) => {
      const descend = (given: Typed, depth: number, around: Context): Typed => {
        if (depth === path.length) return around.bind(old, given).guarded.lower(value);
        return around.share('old', given, (fn, named) => {
          const at = (key: Typed, cx: Context): Typed =>
            replaceAt(fn, key, descend(applyValue(fn, key, cx, span), depth + 1, cx), cx, span);
          const key = named.lower(path[depth]);
          return key.expr.kind === 'call' && key.expr.args.every(isSimple)
            ? at(key, named)
            : named.share('key', key, at);
        });
      };
      return descend(base, 0, outer);
    },
    expect.functional(term.base, outer),
  );
}

export function domainOf(fn: Typed, cx: Context, span: Span): Typed {
  const write = (subject: Typed): Typed =>
    expect.byShape(subject, cx, (content, shape) => {
      if (!S.isFunctional(shape)) return undefined;
      const { key } = S.generalise(shape);
      const keys = (all: readonly S.Key[]): Expr =>
        build.set(
          cx.typeOf(key),
          all.map((one) => keyLiteral(one)),
        );
      return expect.setValue({
        expr: S.isProduct(shape) ? keys(shape.keys) : build.op('domain', [content]),
        element: key,
      });
    });
  const isMixed = fn.sort.shapes.length > 1 && fn.sort.shapes.some(S.isProduct);
  return isMixed ? onShapes('domain', [fn], cx, write, span) : write(fn);
}

export const FUNCTION_RULES = {
  tuple: (args, cx, span) =>
    tuple(
      args.map((arg) => cx.lower(arg)),
      cx,
      span,
    ),
  Range([fn], cx, span) {
    const { expr, value } = expect.asFunction(expect.functional(fn, cx), cx);
    return expect.setValue({ expr: build.op('range', [expr], span), element: value });
  },
  ':>'(args, cx, span) {
    const [key, value] = args.map((arg) => cx.lower(arg));
    const entry = build.pair(key.expr, value.expr);
    return { expr: build.set(entry.type, [entry], span), sort: S.functionOf(key.sort, value.sort) };
  },
  '@@'(args, cx, span) {
    const [left, right] = args.map((arg) => expect.functional(arg, cx));
    const [a, b] = [left, right].map(({ sort }) =>
      sort.shapes.length === 1 ? S.shapeIn(sort, 'record') : undefined,
    );
    if (a && b) {
      const keys = [...new Set([...a.keys, ...b.keys])].sort();
      return cx.share('left', left, (first, inner) =>
        inner.share('right', right, (second) =>
          product(
            keys,
            keys.map((key) => applyValue(a.keys.includes(key) ? first : second, keyValue(key), cx, span)),
            span,
          ),
        ),
      );
    }
    const sides = [left, right].map((side) => expect.asFunction(side, cx));
    const sort = S.joinAll(sides.map(({ key, value }) => S.functionOf(key, value)));
    return { expr: build.op('override', [cx.convert(right, sort), cx.convert(left, sort)], span), sort };
  },
} satisfies Record<string, Rule>;
