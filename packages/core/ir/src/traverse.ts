import type { Expr, ExprOf } from './expressions.js';
import type { OperatorName } from './operators.js';
import type { Substitution } from './substitutions.js';
import { sameType } from './types.js';

/** The operands, in order of evaluation. */
export function children(e: Expr): readonly Expr[] {
  switch (e.kind) {
    case 'field':
      return [e.record];
    case 'isVariant':
    case 'payload':
      return [e.value];
    case 'if':
      return [e.condition, e.then, e.else];
    case 'let':
      return [e.value, e.body];
    case 'binder':
      return [e.where, e.body];
    default:
      return 'args' in e ? e.args : [];
  }
}

/** The same node over other operands; the very same object if none changed. It does not look at scopes. */
export function mapChildren(e: Expr, change: (child: Expr, index: number) => Expr): Expr {
  const before = children(e);
  const after = before.map(change);
  if (after.every((child, i) => child === before[i])) return e;
  switch (e.kind) {
    case 'field':
      return { ...e, record: after[0] };
    case 'isVariant':
    case 'payload':
      return { ...e, value: after[0] };
    case 'if':
      return { ...e, condition: after[0], then: after[1], else: after[2] };
    case 'let':
      return { ...e, value: after[0], body: after[1] };
    case 'binder':
      return { ...e, where: after[0], body: after[1] };
    default:
      return 'args' in e ? { ...e, args: after } : e;
  }
}

/** Whether the node or any below it passes the test; calls are not followed. */
export function someNode(e: Expr, test: (node: Expr) => boolean): boolean {
  return test(e) || children(e).some((child) => someNode(child, test));
}

export function isOperator<O extends OperatorName>(
  e: Expr,
  ...operators: O[]
): e is ExprOf<'operator'> & { readonly operator: O } {
  return e.kind === 'operator' && (operators as OperatorName[]).includes(e.operator);
}

/** Whether the formulas are the same but for their spans. */
export function sameExpr(a: Expr, b: Expr): boolean {
  if (a === b) return true;
  const [left, right] = [children(a), children(b)];
  if (
    a.kind !== b.kind ||
    left.length !== right.length ||
    labelOf(a) !== labelOf(b) ||
    !sameType(a.type, b.type)
  )
    return false;
  return left.every((child, i) => sameExpr(child, right[i]));
}

/** What tells a node from others of its kind, apart from its type and operands. */
export function labelOf(e: Expr): unknown {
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
    case 'let':
      return e.variable.name;
    case 'binder':
      return JSON.stringify([e.binder, e.variables.map(({ name, type }) => [name, type])]);
    default:
      return 'variant' in e ? e.variant : 'name' in e ? e.name : undefined;
  }
}

export const isTrue = (e: Expr): boolean => e.kind === 'boolean' && e.value;

export function conjuncts(e: Expr): readonly Expr[] {
  return isOperator(e, 'and') ? e.args.flatMap(conjuncts) : isTrue(e) ? [] : [e];
}

/** The substitutions directly inside one. */
export function partsOf(s: Substitution): readonly Substitution[] {
  return 'parts' in s ? s.parts : s.kind === 'if' ? [s.then, s.else] : 'body' in s ? [s.body] : [];
}

/** The formulas directly inside a substitution. */
export function formulasOf(s: Substitution): readonly Expr[] {
  switch (s.kind) {
    case 'assign':
      return [s.value];
    case 'if':
    case 'assert':
      return [s.condition];
    case 'select':
      return [s.guard];
    case 'any':
      return [s.where];
    case 'while':
      return s.variant ? [s.condition, s.invariant, s.variant] : [s.condition, s.invariant];
    default:
      return [];
  }
}

/** The same substitution over other direct formulas and parts. It does not look at scopes. */
export function mapSubstitution(
  s: Substitution,
  formula: (e: Expr) => Expr,
  part: (inner: Substitution) => Substitution,
): Substitution {
  switch (s.kind) {
    case 'skip':
      return s;
    case 'assign':
      return { ...s, value: formula(s.value) };
    case 'parallel':
    case 'sequential':
    case 'choice':
      return { ...s, parts: s.parts.map((inner) => part(inner)) };
    case 'if':
      return { ...s, condition: formula(s.condition), then: part(s.then), else: part(s.else) };
    case 'select':
      return { ...s, guard: formula(s.guard), body: part(s.body) };
    case 'any':
      return { ...s, where: formula(s.where), body: part(s.body) };
    case 'var':
      return { ...s, body: part(s.body) };
    case 'assert':
      return { ...s, condition: formula(s.condition), body: part(s.body) };
    case 'while':
      return {
        ...s,
        condition: formula(s.condition),
        body: part(s.body),
        invariant: formula(s.invariant),
        variant: s.variant && formula(s.variant),
      };
  }
}
