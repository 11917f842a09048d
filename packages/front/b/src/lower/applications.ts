import { isWholeType } from '@viab/analysis';
import { build, freeType, isOperator, type Expr, type Span } from '@viab/ir';
import type { Formula, FormulaOf } from '../parse/ast.js';
import type { Variant } from '../resolve/entities.js';
import { entityNamed, expectType, throughArguments, type Scope } from '../resolve/scope.js';
import { ground } from '../types/inference.js';
import { builtInFunction } from './built-ins.js';
import { checkCall, unfoldGroups } from './definitions.js';
import { expression, tuple } from './formulas.js';
import { expressionOf, type Typed } from './frame.js';
import { construct, isBuiltIn } from './names.js';
import { applyOperator } from './operators.js';

/** `f(x)`, where f is a built-in, a called definition, a constructor, a constructor's inverse or a relation. */
export function checkApplication({ target, args, span }: FormulaOf<'apply'>, scope: Scope): Typed {
  const [head, headScope] = throughArguments(target, scope);
  if (head.kind === 'name') {
    const builtIn = isBuiltIn(head, headScope) && builtInFunction(head.text);
    const called = builtIn ? builtIn(args, scope, span) : checkCall(head, args, scope, span);
    if (called) return called;
  }

  const argument = tuple(args, scope, span);
  const built = variantOf(target, scope);
  if (built) {
    expectType(scope, argument, built.payload!);
    return expressionOf(freeType(built.of.name), span, (frame) =>
      construct(built, [argument.lower(frame)], span),
    );
  }
  const opened = head.kind === 'inverse' && variantOf(head.operand, headScope);
  if (opened) return checkPayload(opened, argument, scope, span);

  const applied = applyOperator('apply', [expression(target, scope), argument], scope, span);
  const projects = builtInCall('prj1', target, scope) ?? builtInCall('prj2', target, scope);
  return projects ? { ...applied, lower: (frame) => projectedDirectly(applied.lower(frame)) } : applied;
}

function checkPayload(variant: Variant, argument: Typed, scope: Scope, span: Span): Typed {
  expectType(scope, argument, freeType(variant.of.name));
  return expressionOf(variant.payload!, span, (frame) => ({
    kind: 'payload',
    variant: variant.name,
    value: argument.lower(frame),
    type: ground(variant.payload!),
    span,
  }));
}

/** `prj1(S, T)(p)` is just a component when S and T are whole types. */
function projectedDirectly(application: Expr): Expr {
  if (!isOperator(application, 'apply')) return application;
  const [projection, pair] = application.args;
  if (projection.kind !== 'binder' || !isOperator(projection.body, 'left', 'right')) return application;
  const { where, body } = projection;
  return isOperator(where, 'member') && isWholeType(where.args[1])
    ? build.op(body.operator, [pair], application.span)
    : application;
}

/** The constructor with a payload that the formula names. */
export function variantOf(formula: Formula, scope: Scope): Variant | undefined {
  const [name, inner] = throughArguments(formula, scope);
  const entity = name.kind === 'name' && !isBuiltIn(name, inner) ? entityNamed(name, inner) : undefined;
  return entity?.kind === 'variant' && entity.payload ? entity : undefined;
}

/** The arguments, if the formula is a call of this built-in. */
export function builtInCall(
  name: string,
  formula: Formula,
  outer: Scope,
): { args: readonly Formula[]; scope: Scope } | undefined {
  const [call, scope] = unfoldGroups(formula, outer);
  if (call.kind !== 'apply' || call.target.kind !== 'name' || call.target.text !== name) return undefined;
  return isBuiltIn(call.target, scope) ? { args: call.args, scope } : undefined;
}
