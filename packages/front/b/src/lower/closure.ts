import {
  build,
  children,
  showType,
  sidesOf,
  someNode,
  type Expr,
  type OperatorName,
  type Span,
} from '@viab/ir';
import type { Scope } from '../resolve/scope.js';

/** The closures on infinite types, each with its reading on the relation's own domain and range. */
const FINITE_READINGS = new WeakMap<Expr, Expr>();

/** ProB's `closure(r)`, from `closure1(r)`: it adds the identity on the whole type. */
export function reflexiveClosure(transitive: Expr, span: Span): Expr {
  const over = (set: Expr): Expr => build.op('union', [build.op('identity', [set], span), transitive], span);
  const { left } = sidesOf(transitive.type);
  const closure = over(build.carrier(left, span));
  if (/\b(INTEGER|STRING)\b/.test(showType(left))) {
    const sides = (['domain', 'range'] as const).map((side) => build.op(side, children(transitive), span));
    FINITE_READINGS.set(closure, over(build.op('union', sides, span)));
  }
  return closure;
}

/**
 * To count such a closure, or to equate it with a finite relation, makes sense only as TLC4B reads it, with the
 * identity on `dom(r) \/ ran(r)`.
 */
export function withFiniteClosures(
  operator: OperatorName,
  args: readonly Expr[],
  { project }: Scope,
): readonly Expr[] {
  if (operator !== 'card' && operator !== 'equal') return args;
  const mayBeInfinite = (e: Expr): boolean =>
    e.kind === 'name' || someNode(e, ({ kind }) => kind === 'carrier');
  return args.map((arg, i) => {
    const finite = FINITE_READINGS.get(arg);
    if (!finite || (operator === 'equal' && mayBeInfinite(args[1 - i]))) return arg;
    const message =
      "ProB's closure is infinite here, so this one is taken on the relation's domain and range";
    project.report.warn('B066', message, arg.span, 'to be plain, write closure1(r) \\/ id(S)');
    return finite;
  });
}
