import {
  INTEGER,
  OPERATORS,
  build,
  freeType,
  isTrue,
  type Expr,
  type OperatorName,
  type Span,
} from '@viab/ir';
import type { Formula, FormulaOf } from '../parse/ast.js';
import { expectType, type Scope } from '../resolve/scope.js';
import { instantiator, known, unknown, type Term } from '../types/inference.js';
import { builtInCall, variantOf } from './applications.js';
import { refuseAmbiguousClosures } from './closure.js';
import { expression, predicate } from './formulas.js';
import { expressionOf, lowerAll, predicateOf, type Typed } from './frame.js';

/** The operators of each spelling and fixity; the first of several is the usual reading. */
export function operatorsBySpelling(...fixities: string[]): Map<string, OperatorName[]> {
  const table = new Map<string, OperatorName[]>();
  for (const [name, { spelling, fixity, library }] of Object.entries(OPERATORS)) {
    if (fixities.includes(fixity) && !library)
      table.set(spelling, [...(table.get(spelling) ?? []), name as OperatorName]);
  }
  return table;
}

const INFIX = operatorsBySpelling('left', 'right').set('\\', ['difference']).set('×', ['product']);

const CONNECTIVES: readonly OperatorName[] = ['implies', 'equivalent', 'not'];

export function operation(name: OperatorName, operands: readonly Formula[], scope: Scope, span: Span): Typed {
  const checkOperand = CONNECTIVES.includes(name) ? predicate : expression;
  return applyOperator(
    name,
    operands.map((operand) => checkOperand(operand, scope)),
    scope,
    span,
  );
}

export function applyOperator(
  name: OperatorName,
  operands: readonly Typed[],
  scope: Scope,
  span: Span,
): Typed {
  const type = fit(name, operands, scope);
  const sort = OPERATORS[name].result.kind === 'boolean' ? 'predicate' : 'expression';
  return {
    type,
    sort,
    span,
    lower: (frame) => {
      const args = lowerAll(operands, frame);
      refuseAmbiguousClosures(name, args, scope);
      return simplified(name, args, span);
    },
  };
}

/** Checks the operands against the signature, and gives the result's type. */
function fit(name: OperatorName, operands: readonly Typed[], scope: Scope): Term {
  const { parameters, result } = OPERATORS[name];
  const instantiate = instantiator();
  if (!CONNECTIVES.includes(name)) {
    operands.forEach((operand, i) => {
      if (operand.sort !== 'predicate') expectType(scope, operand, instantiate(parameters[i]));
    });
  }
  return instantiate(result);
}

/** `bool(P) = TRUE` is P. */
function simplified(name: OperatorName, args: readonly Expr[], span: Span): Expr {
  const [left, right] = args;
  const wasPredicate = (): boolean =>
    left.kind === 'binder' ||
    left.kind === 'isVariant' ||
    (left.kind === 'operator' && OPERATORS[left.operator].result.kind === 'boolean');
  return name === 'equal' && isTrue(right) && wasPredicate() ? left : build.op(name, args, span);
}

/** Chooses among operators of one spelling, as soon as an operand or the result tells them apart. */
export function overloaded(
  names: readonly OperatorName[],
  formulas: readonly Formula[],
  scope: Scope,
  span: Span,
): Typed {
  if (names.length === 1) return operation(names[0], formulas, scope, span);
  const operands = formulas.map((formula) => expression(formula, scope));
  const results = names.map((name) => OPERATORS[name].result);
  const type = results.every(({ kind }) => kind === 'integer') ? INTEGER : unknown();
  let chosen = names[0];
  const force = (): void => expectType(scope, { type: fit(chosen, operands, scope), span }, type);
  scope.project.agenda.add({
    force,
    attempt() {
      const evidence = [...operands.map((operand) => operand.type), ...(type === INTEGER ? [] : [type])];
      const form = evidence.map(known).find(({ kind }) => kind !== 'unknown');
      if (!form) return false;
      chosen = names.find((name) => OPERATORS[name].parameters[0].kind === form.kind) ?? chosen;
      force();
      return true;
    },
  });
  return expressionOf(type, span, (frame) => build.op(chosen, lowerAll(operands, frame), span));
}

export function checkInfix({ operator, left, right, span }: FormulaOf<'infix'>, scope: Scope): Typed {
  const ranged = operator === ':' ? builtInCall('ran', right, scope) : undefined;
  const variant = ranged?.args.length === 1 && variantOf(ranged.args[0], ranged.scope);
  if (!variant) return overloaded(INFIX.get(operator)!, [left, right], scope, span);
  const value = expression(left, scope, freeType(variant.of.name));
  return predicateOf(span, (frame) => build.isVariant(value.lower(frame), variant.name, span));
}

/** `closure(r)[S]` is built without the identity, which is infinite on integers. */
export function checkImage({ target, set, span }: FormulaOf<'image'>, scope: Scope): Typed {
  const closure = builtInCall('closure', target, scope);
  if (closure?.args.length !== 1) return operation('image', [target, set], scope, span);
  const steps = operation('transitiveClosure', closure.args, closure.scope, target.span);
  const start = expression(set, scope);
  return applyOperator('union', [start, applyOperator('image', [steps, start], scope, span)], scope, span);
}
