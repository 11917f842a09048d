import { build, refuse, type Expr, type OperatorName } from '@viab/ir';
import type { Term } from '../resolve/terms.js';
import type { Typed } from '../types/encoding.js';
import * as S from '../types/sorts.js';
import type { Context, Rule } from './context.js';
import * as expect from './expect.js';

const { op } = build;

const isText = ({ sort }: Typed): boolean => S.shapeIn(sort, 'string') !== undefined;
const canBeSequence = ({ sort }: Typed): boolean =>
  sort.shapes.some(({ kind }) => kind === 'function' || kind === 'tuple');

function sequence(term: Term, cx: Context): { expr: Expr; item: S.Sort } {
  const value = cx.lower(term);
  if (isText(value) && !canBeSequence(value)) {
    refuse(
      'T031',
      'a string cannot be taken apart',
      term.span,
      'of the operators on sequences, strings have `\\o` and `Len`',
    );
  }
  return expect.sequence(term, cx, value);
}

const unary =
  (operator: OperatorName, result: (item: S.Sort) => S.Sort): Rule =>
  ([arg], cx, span) => {
    const { expr, item } = sequence(arg, cx);
    return { expr: op(operator, [expr], span), sort: result(item) };
  };

/** TLC takes strings for sequences; which of the two the first operand is may show only at run time. */
function onTextOrSequence(
  first: Typed,
  cx: Context,
  text: (value: Expr, cx: Context) => Typed,
  other: (value: Typed, cx: Context) => Typed,
): Typed {
  if (!isText(first)) return other(first, cx);
  if (!canBeSequence(first)) return text(cx.convert(first, S.STRING), cx);
  return cx.share('operand', first, (value, { guarded }) => {
    const test = cx.round.converter.fits(value, S.STRING);
    return expect.conditional(test, text(cx.convert(value, S.STRING), guarded), other(value, guarded), cx);
  });
}

export const SEQUENCE_RULES = {
  Head: unary('first', (item) => item),
  Last: unary('last', (item) => item),
  Tail: unary('tail', S.sequenceOf),
  Reverse: unary('reverse', S.sequenceOf),
  Len: ([arg], cx, span) =>
    onTextOrSequence(
      cx.lower(arg),
      cx,
      (text) => expect.number(op('stringSize', [text], span)),
      (value, inner) => expect.number(op('size', [expect.sequence(arg, inner, value).expr], span)),
    ),
  Append([front, last], cx, span) {
    const { expr, item } = sequence(front, cx);
    const added = cx.lower(last);
    const joined = S.join(item, added.sort);
    const sort = S.sequenceOf(joined);
    return {
      expr: op(
        'append',
        [cx.convert({ expr, sort: S.sequenceOf(item) }, sort), cx.convert(added, joined)],
        span,
      ),
      sort,
    };
  },
  '\\o'(args, cx, span) {
    const [left, right] = args.map((arg) => cx.lower(arg));
    return onTextOrSequence(
      left,
      cx,
      (text) => ({
        expr: op('stringConcatenate', [text, cx.convert(right, S.STRING)], span),
        sort: S.STRING,
      }),
      (value, inner) => {
        const sides = [value, right].map((side, i) => expect.sequence(args[i], inner, side));
        const sort = S.sequenceOf(S.joinAll(sides.map(({ item }) => item)));
        const converted = sides.map(({ expr, item }) => cx.convert({ expr, sort: S.sequenceOf(item) }, sort));
        return { expr: op('concatenate', converted, span), sort };
      },
    );
  },
  SubSeq([whole, first, last], outer, span) {
    return outer.share('from', expect.number(expect.integer(first, outer)), (from, named) =>
      named.share('to', expect.number(expect.integer(last, named)), (to, cx) => {
        const { expr, item } = sequence(whole, cx);
        const front = op('take', [expr, to.expr], span);
        const isFromStart = from.expr.kind === 'integer' && from.expr.value === 1n;
        const part = isFromStart
          ? front
          : op('drop', [front, op('subtract', [from.expr, build.integer(1)])], span);
        const isEmpty = op('greater', [from.expr, to.expr]);
        return {
          expr: build.conditional(isEmpty, build.sequence(cx.typeOf(item), []), part, span),
          sort: S.sequenceOf(item),
        };
      }),
    );
  },
} satisfies Record<string, Rule>;
