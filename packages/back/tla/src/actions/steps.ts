// How TLC reads an action: from the left, giving primed variables their values, and branching at every `\/`.
import type { Declaration } from '@viab/ir';
import type { Scope } from '../formulas/context.js';
import { test, type Bound, type Frame } from '../formulas/frames.js';
import type { Shape } from '../formulas/shapes.js';
import { term, type Term } from '../formulas/terms.js';
import * as tla from '../syntax/tree.js';
import type { Tla } from '../syntax/tree.js';

/** In the initial predicate a variable is given its value unprimed. */
export type Phase = 'initial' | 'next';

/**
 * Whether TLC would follow each way in which the guard can hold. That repeats work, and it evaluates
 * the right side of `\/` even where the left side holds.
 */
function branches(node: Tla, scope: Scope, seen: Set<Tla>): boolean {
  if (seen.has(node)) return false;
  seen.add(node);
  const some = (operands: readonly Tla[]): boolean =>
    operands.some((operand) => branches(operand, scope, seen));
  switch (node.kind) {
    case 'junction':
      return (
        (node.operator === '\\/' && !node.operands.slice(1).every((operand) => cannotFail(operand, scope))) ||
        some(node.operands)
      );
    case 'binder':
      return true;
    case 'name': {
      const definition = scope.context.operators.get(node.identifier);
      if (!definition) return !scope.context.isVariable(node.identifier);
      // An argument is evaluated where the body uses it, which may be the right side of a disjunction.
      return some([definition.body]) || !node.operands.every((operand) => cannotFail(operand, scope));
    }
    default:
      return (
        (node.kind === 'if' || node.kind === 'case' || tla.isInfix(node, '=>')) &&
        some(node.operands.slice(1))
      );
  }
}

const TOTAL = ['=', '#', '<', '<=', '>', '>=', '\\in', '\\notin', '..', '+', '-'];

function cannotFail(node: Tla, scope: Scope): boolean {
  if (node.kind === 'name' && scope.context.operators.has(node.identifier)) {
    return node.operands.length === 0 && scope.context.isFixed(node.identifier);
  }
  const isTotal = ['junction', 'set', 'tuple', 'prime'].includes(node.kind) || tla.isInfix(node, ...TOTAL);
  return (
    (isTotal || node.operands.length === 0) && node.operands.every((operand) => cannotFail(operand, scope))
  );
}

/** A predicate as a conjunct of an action; `P = TRUE` makes TLC evaluate it as a plain formula. */
export function guard(predicate: Tla, scope: Scope): Tla {
  if (predicate.kind === 'junction' && predicate.operator === '/\\') {
    return tla.and(predicate.operands.map((operand) => guard(operand, scope)));
  }
  return branches(predicate, scope, new Set()) ? tla.infix(predicate, '=', tla.TRUE) : predicate;
}

export const guards = (frames: readonly Frame[], scope: Scope): Frame[] =>
  frames.map((frame) => (frame.kind === 'test' ? test(guard(frame.predicate, scope)) : frame));

/** `x' = value` or `x' \in value`, after which the variable reads as `x'`. */
export function give(
  variable: Declaration,
  phase: Phase,
  scope: Scope,
  shape: Shape,
  relate: (target: Tla, shape: Shape) => Tla,
): Bound<Scope> {
  const { context } = scope;
  const held = context.widen(variable.name, variable.type, shape);
  const name = tla.ref(context.global(variable.name));
  const target = phase === 'next' ? tla.prime(name) : name;
  return {
    frames: [test(relate(target, held))],
    value: scope.bind([variable.name], [phase === 'next' ? term(target, held) : undefined]),
  };
}

export const assign = (variable: Declaration, value: Term, phase: Phase, scope: Scope): Bound<Scope> =>
  give(variable, phase, scope, value.shape, (target, shape) => tla.infix(target, '=', value.as(shape)));

export function unchanged(variables: readonly Tla[]): Tla {
  if (variables.length === 0) return tla.TRUE;
  return tla.prefix('UNCHANGED', variables.length === 1 ? variables[0] : tla.tuple(variables));
}

/** Gives these variables the values that they have in the scope. */
export function settle(variables: readonly Declaration[], phase: Phase, outer: Scope): Bound<Scope> {
  const frames: Frame[] = [];
  const kept: Tla[] = [];
  let scope = outer;
  for (const variable of variables) {
    const value = outer.local(variable.name);
    const given = assign(variable, outer.lookUp(variable), phase, scope);
    if (value) frames.push(...given.frames);
    else kept.push(tla.ref(scope.context.global(variable.name)));
    scope = given.value;
  }
  return { frames: [...frames, test(unchanged(kept))], value: scope };
}
