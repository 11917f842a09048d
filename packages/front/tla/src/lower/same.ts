import { boundIn, children, sameType, type Expr } from '@viab/ir';

/** What tells a node from others of its kind, apart from its operands. */
function label(e: Expr): unknown {
  switch (e.kind) {
    case 'integer':
    case 'boolean':
    case 'string':
      return e.value;
    case 'element':
      return e.index;
    case 'operator':
      return e.operator;
    case 'field':
      return e.field;
    case 'binder':
    case 'let':
      return `${e.kind === 'binder' && e.binder} ${boundIn(e, 1).map(({ name }) => name)}`;
    default:
      return 'name' in e ? e.name : 'variant' in e ? e.variant : undefined;
  }
}

/** Equal but for spans. */
export function sameFormula(a: Expr, b: Expr): boolean {
  if (a === b) return true;
  if (a.kind !== b.kind || label(a) !== label(b)) return false;
  const [left, right] = [children(a), children(b)];
  const typeFollows = left.length > 0 && a.kind !== 'record' && a.kind !== 'struct';
  return (
    left.length === right.length &&
    left.every((child, i) => sameFormula(child, right[i])) &&
    (typeFollows || sameType(a.type, b.type))
  );
}
