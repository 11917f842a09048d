import { build, freeType, refuse, type Expr, type Span } from '@viab/ir';
import type { Name } from '../parse/ast.js';
import type { Entity, Variable, Variant } from '../resolve/entities.js';
import { inLibrary } from '../resolve/library.js';
import {
  definitionNamed,
  entityNamed,
  numberedElement,
  refuseUnknown,
  type Scope,
} from '../resolve/scope.js';
import { ground } from '../types/inference.js';
import { BUILT_IN_CONSTANTS, builtInFunction, everywhere, refuseIfReal } from './built-ins.js';
import { checkCall } from './definitions.js';
import { expressionOf, type Frame, type Typed } from './frame.js';

/** A declaration hides the built-in of its spelling, unless it stands in back quotes and the use does not. */
export function isBuiltIn(name: Name, scope: Scope): boolean {
  if (name.quoted || !(BUILT_IN_CONSTANTS.has(name.text) || builtInFunction(name.text))) return false;
  const declared = definitionNamed(name, scope)?.name ?? entityNamed(name, scope)?.declaredAs;
  return !declared || Boolean(declared.quoted);
}

export function checkName(name: Name, scope: Scope): Typed {
  const { text, span } = name;
  if (isBuiltIn(name, scope)) {
    return (
      BUILT_IN_CONSTANTS.get(text)?.(span) ??
      refuse('B014', `\`${text}\` needs an argument: ${text}(…)`, span)
    );
  }
  const called = checkCall(name, [], scope, span);
  if (called) return called;
  const entity = resolveName(name, scope);
  if (entity.kind === 'variable') checkReadable(entity, name, scope);
  if (entity.kind === 'constant' && !inLibrary(span)) entity.named = true;
  const after =
    entity.kind === 'variable' && (name.moment ?? (scope.reads === 'step' ? 'after' : 'before')) === 'after';
  return expressionOf(entity.type, span, (frame) =>
    after ? build.next(frame.declaration(entity), span) : valueOf(entity, frame, span),
  );
}

export function resolveName(name: Name, scope: Scope): Entity {
  const { text, span, moment } = name;
  const earlier = moment === 'before' && scope.before?.(text);
  if (earlier) return earlier;
  const entity = entityNamed(name, scope) ?? numberedElement(name, scope);
  if (!entity) refuseIfReal(text, span);
  if (!entity && scope.namespace.callable.has(text)) {
    refuse(
      'B006',
      `the operation \`${text}\` cannot be called in a formula`,
      span,
      `call it first: VAR r IN r <-- ${text}…; … END`,
    );
  }
  if (!entity) return refuseUnknown(name, scope);
  const twoStates = scope.reads === 'step' || (moment === 'after' && scope.inDefinition);
  if (moment && !(twoStates && entity.kind === 'variable')) {
    const help = '`x$0` is the old value of x in `x : (P)` and in a loop invariant';
    refuse('B012', `\`${text}$${moment === 'before' ? 0 : 1}\` has no meaning here`, span, help);
  }
  return entity;
}

function checkReadable(variable: Variable, { text, span }: Name, { reads, namespace }: Scope): void {
  if (reads === 'nothing')
    refuse('B012', `the variable \`${text}\` cannot be read here: only constants can`, span);
  if (reads !== 'gluing' && namespace.replaced.has(variable)) {
    const help = `declare it again in ${namespace.machine} to keep it`;
    refuse(
      'B012',
      `\`${text}\` is a variable of the abstraction; only invariants and assertions can name it`,
      span,
      help,
    );
  }
}

export const construct = (variant: Variant, args: readonly Expr[], span: Span): Expr => ({
  kind: 'construct',
  variant: variant.name,
  args,
  type: freeType(variant.of.name),
  span,
});

function valueOf(entity: Entity, frame: Frame, span: Span): Expr {
  switch (entity.kind) {
    case 'set':
      return { kind: 'carrier', type: ground(entity.type), span };
    case 'freeType':
      return { ...(entity.members ?? { kind: 'carrier', type: ground(entity.type) }), span };
    case 'element':
      return build.element(entity.set.name, entity.index, span);
    case 'variant':
      return entity.payload
        ? everywhere(ground(entity.payload), frame, span, (x) => construct(entity, [x], span))
        : construct(entity, [], span);

    default:
      return frame.value(entity, span);
  }
}
