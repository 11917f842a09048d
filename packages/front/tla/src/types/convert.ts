// Carries a value from the encoding of one sort to that of another. A conversion sinks into the constructors of
// its operand where it can, so that little of it is left to do at run time.
import { build, elementType, isOperator, type Expr, type Span } from '@viab/ir';
import { assemble, isNoValue, keyLiteral, leftOf, noValue, partOf, rightOf, type Typed } from './encoding.js';
import { both, choice, either, every } from './logic.js';
import type { Output } from './output.js';
import * as S from './sorts.js';

const rebuilt = new WeakSet<Expr>();

/** Whether this node goes through a set member by member, which cannot be done to an infinite one. */
export const isRebuilt = (e: Expr): boolean => rebuilt.has(e);

export function markRebuilt(e: Expr): Expr {
  rebuilt.add(e);
  return e;
}

/** The shape of a sort that takes the values of another. */
function counterpart(shape: S.Shape, sort: S.Sort): S.Shape | undefined {
  const same = sort.shapes.find((candidate) => S.outline(candidate) === S.outline(shape));
  const functions = S.shapeIn(sort, 'function');
  return (
    same ??
    (S.isProduct(shape) && functions && S.isWithin(S.keySort(shape), functions.key) ? functions : undefined)
  );
}

/** The tuples and records of a sort that a function could be. */
function productsFor(shape: S.Shape, sort: S.Sort): S.Product[] {
  if (shape.kind !== 'function') return [];
  return sort.shapes.filter(S.isProduct).filter((product) => S.isWithin(S.keySort(product), shape.key));
}

/** Whether the sorts have no value in common, going by their outermost shapes. */
export const areDisjoint = (a: S.Sort, b: S.Sort): boolean =>
  a.shapes.every((shape) => !counterpart(shape, b) && productsFor(shape, b).length === 0);

export class Converter {
  constructor(private readonly output: Output) {}

  /** Ill-defined if the value is not of the sort. */
  convert(value: Typed, to: S.Sort): Expr {
    const { expr, sort } = value;
    if (sort === to) return expr;

    const inner = (part: Expr): Expr => this.convert({ expr: part, sort }, to);
    if (expr.kind === 'if')
      return build.conditional(expr.condition, inner(expr.then), inner(expr.else), expr.span);
    if (expr.kind === 'let') return build.letIn(expr.variable, expr.value, inner(expr.body), expr.span);
    if (isNoValue(expr)) return this.missing(to, expr.span);
    if (areDisjoint(sort, to)) return this.after(expr, this.missing(to, expr.span));
    const { encoding } = this.output;
    const shapes = this.candidates(value, to);
    const write = (subject: Typed): Expr =>
      shapes.reduceRight<Expr | undefined>((rest, shape) => {
        const converted = this.convertShape(encoding.content(subject, shape), shape, to);
        return rest ? choice(encoding.hasShape(subject, shape), converted, rest) : converted;
      }, undefined) ?? this.missing(to, expr.span);
    const isLiteral = expr.kind === 'record' || expr.kind === 'construct' || isOperator(expr, 'pair');
    const [only] = shapes;
    const isTakenApart =
      only &&
      (S.isProduct(only)
        ? !to.shapes.some((shape) => S.sortOf(shape) === S.sortOf(only))
        : productsFor(only, to).length > 0);
    if (isLiteral || (shapes.length <= 1 && !isTakenApart)) return write(value);
    const written = this.output.helper(
      'convert',
      [value],
      ([subject]) => ({ expr: write(subject), sort: to }),
      `${to.id}`,
    );
    return written.expr;
  }

  /** Whether the value is of the sort. */
  fits(value: Typed, to: S.Sort): Expr {
    if (S.isWithin(value.sort, to)) return build.TRUE;
    const { encoding } = this.output;
    const shapes = this.candidates(value, to);
    const write = (subject: Typed): Expr =>
      either(
        shapes.map((shape) =>
          both([
            encoding.hasShape(subject, shape),
            this.shapeFits(encoding.content(subject, shape), shape, to),
          ]),
        ),
      );
    if (shapes.length <= 1) return write(value);
    return this.output.helper(
      'fits',
      [value],
      ([subject]) => ({ expr: write(subject), sort: S.BOOLEAN }),
      `${to.id}`,
    ).expr;
  }

  /** Whether a function has just these keys. */
  hasKeys(fn: Expr, { key }: S.ShapeOf<'function'>, keys: readonly S.Key[]): Expr {
    const all = build.set(
      this.output.encoding.typeOf(key),
      keys.map((one) => this.key(one, key)),
    );
    return build.equal(build.op('domain', [fn]), all);
  }

  key(key: S.Key, to: S.Sort): Expr {
    return this.convert({ expr: keyLiteral(key), sort: typeof key === 'string' ? S.STRING : S.INTEGER }, to);
  }

  /** A call that has no value may end in a failed assertion, which is another verdict. */
  private after(e: Expr, result: Expr): Expr {
    return e.kind === 'call'
      ? build.letIn(this.output.variable('unused', e.type, [e]), e, result, e.span)
      : result;
  }

  private missing(sort: S.Sort, span: Span): Expr {
    return noValue(this.output.encoding.typeOf(sort), span);
  }

  private candidates(value: Typed, to: S.Sort): S.Shape[] {
    return value.sort.shapes.filter((shape) => {
      const test = this.output.encoding.hasShape(value, shape);
      return (test.kind !== 'boolean' || test.value) && !areDisjoint(S.sortOf(shape), to);
    });
  }

  private valuesAt(fn: Expr, shape: S.ShapeOf<'function'>, keys: readonly S.Key[]): Typed[] {
    return keys.map((key) => ({ expr: build.apply(fn, this.key(key, shape.key)), sort: shape.value }));
  }

  private shapeFits(e: Expr, shape: S.Shape, to: S.Sort): Expr {
    const target = counterpart(shape, to);
    const all = (set: Expr, sort: S.Sort, wanted: S.Sort): Expr => {
      const item = this.output.variable('item', elementType(set.type), [set]);
      const name = build.name(item);
      return every([item], build.member(name, set), this.fits({ expr: name, sort }, wanted));
    };
    if (shape.kind === 'set' && target?.kind === 'set') return all(e, shape.element, target.element);
    if (S.isProduct(shape) && target) {
      const wanted = (i: number): S.Sort =>
        target.kind === 'function' ? target.value : S.partsOf(target)[i];
      return both(
        shape.parts.map((sort, i) => this.fits({ expr: partOf(e, shape.keys, i), sort }, wanted(i))),
      );
    }
    if (shape.kind !== 'function') return build.TRUE;
    const options = productsFor(shape, to).map(({ keys, parts }) =>
      both([
        this.hasKeys(e, shape, keys),
        ...this.valuesAt(e, shape, keys).map((part, i) => this.fits(part, parts[i])),
      ]),
    );
    if (target?.kind === 'function') {
      const [keys, values] = [build.op('domain', [e]), build.op('range', [e])];
      options.push(both([all(keys, shape.key, target.key), all(values, shape.value, target.value)]));
    }
    return either(options);
  }

  private convertShape(e: Expr, shape: S.Shape, to: S.Sort): Expr {
    const { encoding } = this.output;
    const target = counterpart(shape, to);
    const plain = target
      ? encoding.inject(to, target, this.convertContent(e, shape, target))
      : this.missing(to, e.span);
    if (shape.kind !== 'function') return plain;
    return productsFor(shape, to).reduceRight((rest, product) => {
      const parts = this.valuesAt(e, shape, product.keys).map((part, i) =>
        this.convert(part, product.parts[i]),
      );
      const converted = encoding.inject(to, product, assemble(product.keys, parts, e.span));
      return choice(this.hasKeys(e, shape, product.keys), converted, rest);
    }, plain);
  }

  private convertContent(e: Expr, from: S.Shape, to: S.Shape): Expr {
    if (S.sortOf(from) === S.sortOf(to)) return e;
    if (from.kind === 'set' && to.kind === 'set') return this.convertSet(e, from.element, to.element);
    if (from.kind === 'function' && to.kind === 'function') return this.convertFunction(e, from, to);
    const { keys, parts } = from as S.Product;
    const part = (i: number, wanted: S.Sort): Expr =>
      this.convert({ expr: partOf(e, keys, i), sort: parts[i] }, wanted);
    if (to.kind !== 'function')
      return assemble(
        keys,
        S.partsOf(to).map((wanted, i) => part(i, wanted)),
        e.span,
      );
    const values = keys.map((_, i) => part(i, to.value));
    if (to.key === S.INTEGER) return build.sequence(values[0].type, values, e.span);
    const pairs = keys.map((key, i) => build.pair(this.key(key, to.key), values[i]));
    return build.set(pairs[0].type, pairs, e.span);
  }

  private convertSet(e: Expr, from: S.Sort, to: S.Sort): Expr {
    const type = this.output.encoding.typeOf(to);
    if (from === S.NEVER) return build.set(type, [], e.span);
    const item = (expr: Expr): Expr => this.convert({ expr, sort: from }, to);
    const whole = (expr: Expr): Expr => this.convert({ expr, sort: S.setOf(from) }, S.setOf(to));
    if (e.kind === 'set') return build.set(type, e.args.map(item), e.span);
    if (isOperator(e, 'union')) return build.op('union', e.args.map(whole), e.span);
    if (e.kind === 'binder' && (e.binder === 'collect' || e.binder === 'union')) {
      const body = e.binder === 'collect' ? item(e.body) : whole(e.body);
      return markRebuilt(build.binder(e.binder, e.variables, e.where, body, e.span));
    }
    const member = this.output.variable('item', elementType(e.type), [e]);
    const name = build.name(member, e.span);
    return markRebuilt(build.binder('collect', [member], build.member(name, e), item(name), e.span));
  }

  private convertFunction(e: Expr, from: S.ShapeOf<'function'>, to: S.ShapeOf<'function'>): Expr {
    const { encoding } = this.output;
    const type = elementType(encoding.typeOf(S.sortOf(to)));
    const valueType = encoding.typeOf(to.value);
    if (from.key === S.NEVER)
      return to.key === S.INTEGER ? build.sequence(valueType, [], e.span) : build.set(type, [], e.span);
    const value = (expr: Expr): Expr => this.convert({ expr, sort: from.value }, to.value);
    const entry = (key: Expr, image: Expr): Expr =>
      build.pair(this.convert({ expr: key, sort: from.key }, to.key), value(image));
    const whole = (expr: Expr): Expr => this.convert({ expr, sort: S.sortOf(from) }, S.sortOf(to));
    if (e.kind === 'set')
      return build.set(
        type,
        e.args.map((pair) => entry(leftOf(pair), rightOf(pair))),
        e.span,
      );
    if (isOperator(e, 'override')) return build.op('override', e.args.map(whole), e.span);
    if (from.key === to.key) {
      if (e.kind === 'sequence') return build.sequence(valueType, e.args.map(value), e.span);
      if (e.kind === 'binder' && e.binder === 'lambda')
        return build.lambda(e.variables, e.where, value(e.body), e.span);
      if (isOperator(e, 'concatenate')) return build.op('concatenate', e.args.map(whole), e.span);
      if (isOperator(e, 'append')) return build.op('append', [whole(e.args[0]), value(e.args[1])], e.span);
    }
    const member = this.output.variable('entry', elementType(e.type), [e]);
    const name = build.name(member, e.span);
    return build.binder(
      'collect',
      [member],
      build.member(name, e),
      entry(leftOf(name), rightOf(name)),
      e.span,
    );
  }
}
