// The order of conjuncts means nothing in Z, while in B each guards those after it. So a test that is always
// defined goes ahead of any that may need it: `f x = y \land x \in \dom f` is false outside the domain.
import type { Analysis } from '@viab/analysis';
import { freeNames, isOperator, mapChildren, type Expr } from '@viab/ir';

export function guardsFirst(parts: readonly Expr[], analysis: Analysis): Expr[] {
  const ordered: Expr[] = [];
  for (const part of parts) {
    const mayNeedIt = (earlier: Expr): boolean =>
      !analysis.isTotal(earlier) && [...freeNames(part)].some((name) => freeNames(earlier).has(name));
    const at = analysis.isTotal(part) ? ordered.findIndex(mayNeedIt) : -1;
    ordered.splice(at < 0 ? ordered.length : at, 0, part);
  }
  return ordered;
}

export function withGuardsFirst(e: Expr, analysis: Analysis): Expr {
  if (analysis.isTotal(e)) return e;
  const inner = mapChildren(e, (child) => withGuardsFirst(child, analysis));
  return isOperator(inner, 'and', 'or') ? { ...inner, args: guardsFirst(inner.args, analysis) } : inner;
}
