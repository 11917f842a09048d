import * as B from '@viab/ir';
import { ANY, NEVER, isProduct, type Shape, type Sort } from './sorts.js';

/** A B formula that encodes a TLA+ value of a sort. */
export interface Typed {
  readonly expr: B.Expr;
  readonly sort: Sort;
}

/** Gives each sort its B type. A sort of several shapes becomes a free type with one variant for each. */
export class Encoding {
  readonly modelValues: string;
  private readonly types = new Map<Sort, B.Type>([[NEVER, B.INTEGER]]);
  private readonly unions = new Map<Sort, B.FreeType>();

  constructor(private readonly newName: (base: string) => string) {
    this.modelValues = newName('MODEL_VALUE');
  }

  /** Each comes after those that it is built from. */
  get freeTypes(): B.FreeType[] {
    return [...this.unions.values()];
  }

  typeOf(sort: Sort): B.Type {
    if (!this.types.has(sort)) {
      if (sort.shapes.length === 1) this.types.set(sort, this.typeOfShape(sort.shapes[0]));
      else this.declareUnion(sort);
    }
    return this.types.get(sort)!;
  }

  /** The value of a sort that has this shape and this content. */
  inject(sort: Sort, shape: Shape, content: B.Expr): B.Expr {
    if (sort.shapes.length === 1) return content;
    return B.build.construct(this.unionOf(sort), this.variantOf(sort, shape), [content], content.span);
  }

  hasShape({ expr, sort }: Typed, shape: Shape): B.Expr {
    if (sort.shapes.length === 1) return B.build.TRUE;
    const variant = this.variantOf(sort, shape);
    return expr.kind === 'construct'
      ? B.build.boolean(expr.variant === variant)
      : B.build.isVariant(expr, variant);
  }

  /** Ill-defined if the value has another shape. */
  content({ expr, sort }: Typed, shape: Shape): B.Expr {
    if (sort.shapes.length === 1) return expr;
    const variant = this.variantOf(sort, shape);
    if (expr.kind === 'construct' && expr.variant === variant) return expr.args[0];
    return B.build.payload(this.unionOf(sort), expr, variant);
  }

  private unionOf(sort: Sort): B.FreeType {
    this.typeOf(sort);
    return this.unions.get(sort)!;
  }

  private variantOf(sort: Sort, shape: Shape): string {
    return this.unionOf(sort).variants[sort.shapes.indexOf(shape)].name;
  }

  private typeOfShape(shape: Shape): B.Type {
    switch (shape.kind) {
      case 'model':
        return B.givenType(this.modelValues);
      case 'boolean':
      case 'integer':
      case 'string':
        return { kind: shape.kind };
      case 'set':
        return B.setType(this.typeOf(shape.element));
      case 'function':
        return B.relationType(this.typeOf(shape.key), this.typeOf(shape.value));
      case 'tuple':
        return shape.parts.map((part) => this.typeOf(part)).reduce((left, right) => B.pairType(left, right));
      case 'record':
        return B.recordType(
          shape.parts.map((part, i) => ({ name: String(shape.keys[i]), type: this.typeOf(part) })),
        );
    }
  }

  private declareUnion(sort: Sort): void {
    const kinds = [...new Set(sort.shapes.map(({ kind }) => kind[0].toUpperCase() + kind.slice(1)))];
    const name = this.newName(
      sort === ANY ? 'Value' : kinds.length === 1 ? `Mixed${kinds[0]}` : kinds.join('Or'),
    );
    this.types.set(sort, B.freeType(name));
    const variants = sort.shapes.map((shape) => ({
      name: this.newName(variantName(shape, sort)),
      payload: this.typeOfShape(shape),
    }));
    this.unions.set(sort, { name, span: B.NOWHERE, variants });
  }
}

/** A record goes by the fields that set it apart. */
function variantName(shape: Shape, sort: Sort): string {
  if (!isProduct(shape)) return `${shape.kind}_value`;
  if (shape.kind === 'tuple') return `tuple${shape.keys.length}`;
  const others = sort.shapes.filter((other) => other !== shape && other.kind === 'record').filter(isProduct);
  const own = shape.keys.filter((key) => others.some(({ keys }) => !keys.includes(key)));
  return ['record', ...own.slice(0, 4)].join('_');
}

/** Ill-defined wherever it is reached. */
export const noValue = (type: B.Type, span: B.Span): B.Expr =>
  B.build.op('choose', [B.build.set(type, [], span)], span);

/** The same, with the verdict of a failed assertion. */
export function failedAssertion(type: B.Type, span: B.Span): B.Expr {
  const failure = B.build.op('asserted', [B.build.boolean(false, span)], span);
  return B.build.conditional(failure, noValue(type, span), noValue(type, span), span);
}

export const isNoValue = (e: B.Expr): boolean =>
  B.isOperator(e, 'choose') && e.args[0].kind === 'set' && e.args[0].args.length === 0;

export const leftOf = (pair: B.Expr): B.Expr =>
  B.isOperator(pair, 'pair') ? pair.args[0] : B.build.op('left', [pair]);
export const rightOf = (pair: B.Expr): B.Expr =>
  B.isOperator(pair, 'pair') ? pair.args[1] : B.build.op('right', [pair]);

export function partOf(product: B.Expr, keys: readonly (bigint | string)[], index: number): B.Expr {
  const key = keys[index];
  if (typeof key === 'string')
    return product.kind === 'record' ? product.args[index] : B.build.field(product, key);
  let prefix = product;
  for (let i = keys.length - 1; i > index; i--) prefix = leftOf(prefix);
  return index === 0 ? prefix : rightOf(prefix);
}

export function assemble(keys: readonly (bigint | string)[], parts: readonly B.Expr[], span: B.Span): B.Expr {
  if (typeof keys[0] !== 'string') return { ...B.build.tuple(parts), span };
  return B.build.record(
    parts.map((value, i) => ({ name: String(keys[i]), value })),
    span,
  );
}

export const keyLiteral = (key: bigint | string, span?: B.Span): B.Expr =>
  typeof key === 'string' ? B.build.string(key, span) : B.build.integer(key, span);
