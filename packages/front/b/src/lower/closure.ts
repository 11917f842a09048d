import { build, showType, sidesOf, someNode, type Expr, type OperatorName, type Span } from '@viab/ir';
import type { Scope } from '../resolve/scope.js';

const INFINITE_CLOSURES = new WeakSet<Expr>();

/** ProB's `closure(r)`, from `closure1(r)`: it adds the identity on the whole type. */
export function reflexiveClosure(transitive: Expr, span: Span): Expr {
  const { left } = sidesOf(transitive.type);
  const closure = build.op(
    'union',
    [build.op('identity', [build.carrier(left, span)], span), transitive],
    span,
  );
  if (/\b(INTEGER|STRING)\b/.test(showType(left))) INFINITE_CLOSURES.add(closure);
  return closure;
}

/**
 * Whoever counts an infinite closure, or equates it with a finite relation, means TLC4B's, whose identity is on
 * `dom(r) \/ ran(r)`. Either reading would give a verdict that the other tool contradicts.
 */
export function refuseAmbiguousClosures(
  operator: OperatorName,
  args: readonly Expr[],
  { project }: Scope,
): void {
  if (operator !== 'card' && operator !== 'equal') return;
  const mayBeInfinite = (e: Expr): boolean =>
    e.kind === 'name' || someNode(e, ({ kind }) => kind === 'carrier');
  args.forEach((arg, i) => {
    if (!INFINITE_CLOSURES.has(arg) || (operator === 'equal' && mayBeInfinite(args[1 - i]))) return;
    const message =
      'this closure is infinite in ProB, which adds the identity on the whole type, and finite in TLC4B';
    project.report.error(
      'B023',
      message,
      arg.span,
      'write closure1(r) \\/ id(S) for the set S that you mean',
    );
  });
}
