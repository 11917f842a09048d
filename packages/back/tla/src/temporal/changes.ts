// A step that changes nothing is a step in B, and invisible in TLA+. These find cases where none can occur.
import { inlineLet } from '@viab/analysis';
import {
  build,
  conjuncts,
  isOperator,
  mapChildren,
  sameExpr,
  type Expr,
  type Operation,
  type Substitution,
} from '@viab/ir';
import type { Scope } from '../formulas/context.js';
import { same } from '../syntax/inspect.js';

const isLiteral = (e: Expr): boolean =>
  e.kind === 'integer' || e.kind === 'boolean' || e.kind === 'string' || e.kind === 'element';

/** Whether every step of the operation plainly changes some variable. */
export function alwaysChanges({ guard, body }: Operation, variables: ReadonlySet<string>): boolean {
  const changes = (s: Substitution, facts: readonly Expr[]): boolean => {
    if (s.kind === 'parallel') return s.parts.some((part) => changes(part, facts));
    if (s.kind === 'choice') return s.parts.every((part) => changes(part, facts));
    if (s.kind === 'if') return changes(s.then, facts) && changes(s.else, facts);
    if (s.kind === 'select') return changes(s.body, [...facts, ...conjuncts(s.guard)]);
    if (s.kind !== 'assign' || !variables.has(s.target.name)) return false;
    const { value } = s;
    const isTarget = (e: Expr): boolean => sameExpr(e, build.name(s.target));
    if (isOperator(value, 'not')) return isTarget(value.args[0]);
    if (isOperator(value, 'add', 'subtract')) {
      return isTarget(value.args[0]) && value.args[1].kind === 'integer' && value.args[1].value !== 0n;
    }
    const differs = (e: Expr): boolean =>
      isOperator(e, 'equal') && isTarget(e.args[0]) && isLiteral(e.args[1]) && !sameExpr(e.args[1], value);
    return isLiteral(value) && facts.some(differs);
  };
  return changes(body, conjuncts(guard));
}

/** The truth of a step relation where the state repeats, if it is plain. */
export function onRepeat(relation: Expr, scope: Scope): boolean | undefined {
  const { definitions } = scope.analysis;
  const unfold = (part: Expr): Expr =>
    part.kind === 'call' && !definitions.isRecursive(part.name) ? unfold(definitions.unfold(part)) : part;
  const current = (part: Expr): Expr => {
    const plain = unfold(part);
    return plain.kind === 'next' ? { ...plain, kind: 'name' } : mapChildren(plain, current);
  };
  const e = unfold(relation);
  if (e.kind === 'let') return onRepeat(inlineLet(e), scope);
  if (e.kind === 'boolean') return e.value;
  if (e.kind !== 'operator') return undefined;
  const values = (): (boolean | undefined)[] => e.args.map((arg) => onRepeat(arg, scope));
  switch (e.operator) {
    case 'equal':
    case 'notEqual':
    case 'less':
    case 'greater':
      return same(scope.formula(current(e.args[0])), scope.formula(current(e.args[1])))
        ? e.operator === 'equal'
        : undefined;
    case 'not': {
      const [value] = values();
      return value === undefined ? undefined : !value;
    }
    case 'implies':
      return onRepeat(build.or([build.not(e.args[0]), e.args[1]]), scope);
    case 'and':
    case 'or': {
      const decisive = e.operator === 'or';
      const all = values();
      return all.includes(decisive) ? decisive : all.includes(undefined) ? undefined : !decisive;
    }
    default:
      return undefined;
  }
}
