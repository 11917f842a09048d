import { children, showType, type Expr } from '@viab/ir';

/** Numbers formulas so that those which differ only in their places get one number. */
export class ExprNumbers {
  private readonly ofNode = new WeakMap<Expr, number>();
  private readonly ofText = new Map<string, number>();

  of(e: Expr): number {
    let number = this.ofNode.get(e);
    if (number === undefined) {
      const text = JSON.stringify([
        e.kind,
        showType(e.type),
        detail(e),
        children(e).map((child) => this.of(child)),
      ]);
      number = this.ofText.get(text) ?? this.ofText.size;
      this.ofText.set(text, number);
      this.ofNode.set(e, number);
    }
    return number;
  }
}

function detail(e: Expr): unknown {
  switch (e.kind) {
    case 'integer':
    case 'boolean':
    case 'string':
      return String(e.value);
    case 'element':
      return e.index;
    case 'operator':
      return e.operator;
    case 'field':
      return e.field;
    case 'let':
      return e.variable.name;
    case 'binder':
      return [e.binder, e.variables.map(({ name, type }) => [name, showType(type)])];
    default:
      return 'name' in e ? e.name : 'variant' in e ? e.variant : undefined;
  }
}
