// The order of conjuncts means nothing in Z, while in B each guards those after it. So a test that is always
// defined goes ahead of any that may need it: `f x = y \land x \in \dom f` is false outside the domain.
import type { Analysis } from '@viab/analysis';
import { freeNames, isOperator, mapChildren, type Declaration, type Expr } from '@viab/ir';

/** A test of one of the `sought` variables stays after the equation that gives it its value. */
export function guardsFirst(
  parts: readonly Expr[],
  analysis: Analysis,
  sought: readonly Declaration[] = [],
): Expr[] {
  const ordered: Expr[] = [];
  for (const part of parts) {
    const mayNeedIt = (earlier: Expr): boolean =>
      !analysis.isTotal(earlier) && [...freeNames(part)].some((name) => freeNames(earlier).has(name));
    const feedsIt = (earlier: Expr): boolean =>
      isOperator(earlier, 'equal') &&
      sought.some(
        ({ name }) =>
          earlier.args[0].kind === 'name' && earlier.args[0].name === name && freeNames(part).has(name),
      );
    const floor = ordered.findLastIndex(feedsIt);
    const at = analysis.isTotal(part)
      ? ordered.findIndex((earlier, i) => i > floor && mayNeedIt(earlier))
      : -1;
    ordered.splice(at < 0 ? ordered.length : at, 0, part);
  }
  return ordered;
}

export function withGuardsFirst(e: Expr, analysis: Analysis, sought: readonly Declaration[] = []): Expr {
  if (analysis.isTotal(e)) return e;
  const inner = mapChildren(e, (child) => withGuardsFirst(child, analysis));
  return isOperator(inner, 'and', 'or')
    ? { ...inner, args: guardsFirst(inner.args, analysis, sought) }
    : inner;
}
