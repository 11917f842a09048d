// Constructors that keep formulas small.
import { leftOf, rightOf } from '@viab/analysis';
import {
  boundIn,
  build,
  children,
  conjuncts,
  expectType,
  isOperator,
  showType,
  type Declaration,
  type Expr,
  type Span,
} from '@viab/ir';

const keys = new WeakMap<Expr, string>();

/** The same for formulas that differ only in their spans and the names of their bound variables. */
export function keyOf(e: Expr, bound: readonly string[] = []): string {
  const cached = bound.length === 0 ? keys.get(e) : undefined;
  if (cached) return cached;
  const inside = children(e).map((child, i) =>
    keyOf(child, [...bound, ...boundIn(e, i).map(({ name }) => name)]),
  );
  const depth = e.kind === 'name' ? bound.lastIndexOf(e.name) : -1;
  const key = depth >= 0 ? `#${depth}` : `${e.kind} ${labelOf(e)}(${inside.join(',')})`;
  if (bound.length === 0) keys.set(e, key);
  return key;
}

function labelOf(e: Expr): string {
  switch (e.kind) {
    case 'integer':
    case 'boolean':
      return String(e.value);
    case 'element':
      return `${showType(e.type)} ${e.index}`;
    case 'operator':
      return e.operator;
    case 'field':
      return e.field;
    case 'binder':
      return `${e.binder} ${e.variables.map(({ type }) => showType(type))}`;
    default:
      return 'variant' in e ? e.variant : 'name' in e ? e.name : showType(e.type);
  }
}

export const isFalse = (e: Expr): boolean => e.kind === 'boolean' && !e.value;

/** Each conjunct once: schemas that are conjoined mostly include the same state. */
export function allOf(parts: readonly Expr[], span?: Span): Expr {
  const seen = new Set<string>();
  const distinct = parts.flatMap(conjuncts).filter((part) => !seen.has(keyOf(part)) && seen.add(keyOf(part)));
  return distinct.find(isFalse) ?? build.and(distinct, span);
}

export function anyOf(parts: readonly Expr[], span?: Span): Expr {
  return parts.find((part) => part.kind === 'boolean' && part.value) ?? build.or(parts, span);
}

const OPPOSITES = [
  ['equal', 'notEqual'],
  ['member', 'notMember'],
  ['less', 'greaterEqual'],
  ['greater', 'lessEqual'],
] as const;

export function negation(e: Expr, span = e.span): Expr {
  if (e.kind === 'boolean') return build.boolean(!e.value, span);
  if (e.kind !== 'operator') return build.not(e, span);
  if (e.operator === 'not') return e.args[0];
  const pair = OPPOSITES.find((operators) => isOperator(e, ...operators));
  return pair ? build.op(pair[0] === e.operator ? pair[1] : pair[0], e.args, span) : build.not(e, span);
}

export function implication(premise: Expr, conclusion: Expr, span?: Span): Expr {
  if (premise.kind === 'boolean') return premise.value ? conclusion : build.TRUE;
  if (conclusion.kind === 'boolean') return conclusion.value ? conclusion : negation(premise);
  return build.implies(premise, conclusion, span);
}

export const someOf = (variables: readonly Declaration[], where: Expr, span = where.span): Expr =>
  variables.length === 0 ? where : build.exists(variables, where, span);

export function fieldOf(record: Expr, name: string, span = record.span): Expr {
  if (record.kind !== 'record') return build.field(record, name, span);
  return record.args[expectType(record.type, 'record').fields.findIndex((field) => field.name === name)];
}

/** The items of a tuple of this length. */
export function itemsOf(tuple: Expr, length: number): Expr[] {
  return length === 1 ? [tuple] : [...itemsOf(leftOf(tuple), length - 1), rightOf(tuple)];
}

/** The operands of a record or pair, as the value has them. */
export function partsLike(pattern: Expr, value: Expr): Expr[] | undefined {
  if (isOperator(pattern, 'pair')) return itemsOf(value, 2);
  return pattern.kind === 'record'
    ? expectType(pattern.type, 'record').fields.map(({ name }) => fieldOf(value, name))
    : undefined;
}

/** Two bindings or tuples that are spelt out are compared part by part. */
export function equation(left: Expr, right: Expr, span?: Span): Expr {
  const bothSpelt =
    (left.kind === 'record' && right.kind === 'record') ||
    (isOperator(left, 'pair') && isOperator(right, 'pair'));
  if (!bothSpelt) return build.equal(left, right, span);
  return build.and(
    children(left).map((part, i) => equation(part, children(right)[i], span)),
    span,
  );
}
