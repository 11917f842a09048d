import { children, labelOf, showType, type Expr } from '@viab/ir';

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
        String(labelOf(e)),
        children(e).map((child) => this.of(child)),
      ]);
      number = this.ofText.get(text) ?? this.ofText.size;
      this.ofText.set(text, number);
      this.ofNode.set(e, number);
    }
    return number;
  }
}
