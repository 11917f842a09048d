// CHOOSE takes the first candidate in TLC's order. That is B's order too, except that TLC sorts strings and field
// names by where it first met them. Values with those are sorted by a key.
import { NOWHERE, build, elementType, type Expr, type Span } from '@viab/ir';
import { leftOf, partOf, rightOf, type Typed } from '../types/encoding.js';
import { choice } from '../types/logic.js';
import * as S from '../types/sorts.js';
import type { Context } from './context.js';
import type { SetValue } from './expect.js';

export function first({ expr, element }: SetValue, cx: Context, span: Span): Typed {
  if (new Order(cx).isNatural(element)) return { expr: build.op('choose', [expr], span), sort: element };
  const chosen = cx.round.output.helper(
    'choose_first',
    [{ expr, sort: S.setOf(element) }],
    ([candidates]) => {
      const order = new Order(cx);
      const keyed = order.map(candidates.expr, (item) =>
        build.pair(order.key({ expr: item, sort: element }), item),
      );
      return { expr: build.op('right', [build.op('choose', [keyed], NOWHERE)]), sort: element };
    },
  );
  return { ...chosen, expr: { ...chosen.expr, span } };
}

class Order {
  constructor(private readonly cx: Context) {}

  isNatural(sort: S.Sort): boolean {
    if (sort === S.ANY) return true;
    return (
      isAscending(this.shapeOrder(sort)) &&
      sort.shapes.every((shape) => {
        if (shape.kind === 'string')
          return this.strings().every((text, i, all) => i === 0 || all[i - 1] < text);
        return (
          (!S.isProduct(shape) || isAscending(this.partOrder(shape))) &&
          S.partsOf(shape).every((part) => this.isNatural(part))
        );
      })
    );
  }

  map(set: Expr, change: (item: Expr) => Expr): Expr {
    const item = this.cx.round.output.variable('item', elementType(set.type), [set]);
    return build.binder('collect', [item], build.member(build.name(item), set), change(build.name(item)));
  }

  key(value: Typed): Expr {
    const { shapes } = value.sort;
    if (this.isNatural(value.sort)) return value.expr;
    if (shapes.length > 1) return this.mixedKey(value);
    // A key is no TLA+ value, so its sort is of no account.
    return this.cx.round.output.helper('order_key', [value], ([{ expr }]) => ({
      expr: this.shapeKey(expr, shapes[0]),
      sort: S.NEVER,
    })).expr;
  }

  private mixedKey(value: Typed): Expr {
    const { shapes } = value.sort;
    // One set for each shape, of which only the value's own is not empty; the last shape decides first.
    const { encoding } = this.cx.round.output;
    const slots = this.shapeOrder(value.sort).map((i) => {
      const key = this.key({ expr: encoding.content(value, shapes[i]), sort: S.sortOf(shapes[i]) });
      return choice(encoding.hasShape(value, shapes[i]), build.set(key.type, [key]), build.set(key.type, []));
    });
    return build.tuple(slots.reverse());
  }

  private shapeKey(e: Expr, shape: S.Shape): Expr {
    const key = (expr: Expr, sort: S.Sort): Expr => this.key({ expr, sort });
    switch (shape.kind) {
      case 'string':
        return build.pair(this.position(e), e);
      case 'set':
        return this.map(e, (item) => key(item, shape.element));
      case 'function':
        return this.map(e, (entry) =>
          build.pair(key(leftOf(entry), shape.key), key(rightOf(entry), shape.value)),
        );
      case 'tuple':
      case 'record':
        return build.tuple(this.partOrder(shape).map((i) => key(partOf(e, shape.keys, i), shape.parts[i])));
      default:
        return e;
    }
  }

  /** Strings that are put together at run time come last. */
  private position(text: Expr): Expr {
    const { output } = this.cx.round;
    const strings = this.strings();
    const table = output.helper('string_order', [], () => {
      const pairs = strings.map((one, i) => build.pair(build.string(one), build.integer(i)));
      return { expr: build.set(pairs[0].type, pairs), sort: S.functionOf(S.STRING, S.INTEGER) };
    }).expr;
    return choice(
      build.member(text, build.op('domain', [table])),
      build.apply(table, text),
      build.integer(strings.length),
    );
  }

  private rank(key: S.Key): number {
    return typeof key === 'bigint'
      ? Number(key)
      : (this.cx.round.known.wordOrder.get(key) ?? Number.MAX_SAFE_INTEGER);
  }

  private strings(): string[] {
    return [...this.cx.round.known.strings].sort((a, b) => this.rank(a) - this.rank(b));
  }

  private partOrder({ keys }: S.Product): number[] {
    return keys.map((_, i) => i).sort((a, b) => this.rank(keys[a]) - this.rank(keys[b]));
  }

  private shapeOrder({ shapes }: S.Sort): number[] {
    const ranks = (shape: S.Product): number[] => this.partOrder(shape).map((i) => this.rank(shape.keys[i]));
    const compare = (a: S.Shape, b: S.Shape): number => {
      if (a.kind !== 'record' || b.kind !== 'record' || a.keys.length !== b.keys.length) return 0;
      return (
        ranks(a)
          .map((rank, i) => rank - ranks(b)[i])
          .find((difference) => difference !== 0) ?? 0
      );
    };
    return shapes.map((_, i) => i).sort((a, b) => compare(shapes[a], shapes[b]) || a - b);
  }
}

const isAscending = (indices: readonly number[]): boolean => indices.every((index, i) => index === i);
