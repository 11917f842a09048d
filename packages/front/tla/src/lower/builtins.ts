// Users have not seen the text of the built-in modules, so what goes wrong in there is shown at their own call.
import { NOWHERE, Refusal, mapChildren, type Diagnostic, type Expr, type Span } from '@viab/ir';
import { isBuiltIn } from '../resolve/library.js';
import type { Round } from './round.js';

export function atCall<T>(span: Span, round: Round, translate: () => T): T {
  const relocate = (diagnostic: Diagnostic): Diagnostic => {
    if (!diagnostic.span || !isBuiltIn(diagnostic.span)) return diagnostic;
    return { ...diagnostic, span, related: diagnostic.related?.filter((place) => !isBuiltIn(place.span)) };
  };
  try {
    const result = translate();
    round.rewriteReports(relocate);
    return result;
  } catch (cause) {
    throw cause instanceof Refusal ? new Refusal(cause.diagnostics.map(relocate)) : cause;
  }
}

/** The checker reports a failure that has no place at the call of the definition. */
export function withoutBuiltInSpans(e: Expr): Expr {
  const inner = mapChildren(e, withoutBuiltInSpans);
  return isBuiltIn(e.span) ? { ...inner, span: NOWHERE } : inner;
}
