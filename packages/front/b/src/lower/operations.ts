import {
  build,
  conjuncts,
  excerpt,
  freeNames,
  isOperator,
  isTrue,
  refuse,
  type Expr,
  type Operation,
  type Substitution,
} from '@viab/ir';
import type { Statement } from '../parse/ast.js';
import type { Entity, Local, OperationEntity } from '../resolve/entities.js';
import { expectType, withLocals, type Scope } from '../resolve/scope.js';
import { noteDeclared } from './binders.js';
import { signatureOf } from './calls.js';
import type { Frame, Lower } from './frame.js';
import { concretePart } from './gluing.js';
import { checkStatement, type Checked } from './statements.js';

interface Body {
  /** As it runs when called: its precondition must hold. */
  readonly lower: Lower<Substitution>;
  /** Those of the operation that it refines, then its own. */
  readonly precondition: Lower<Expr>;
  readonly rest: Lower<Substitution>;
}

const BODIES = new WeakMap<OperationEntity, Body>();

export const bodyOfOperation = (operation: OperationEntity): Body => BODIES.get(operation)!;

/** Checks an operation's body or an initialisation, keeping the first values that its loop invariants name. */
export function checkWhole(statement: Statement, scope: Scope): Checked {
  const saved = new Map<Entity, Local>();
  const atStart = (name: string): Entity | undefined => {
    const variable = scope.namespace.names.get(name);
    if (variable?.kind !== 'variable') return undefined;
    if (!variable.live) return variable;
    if (!saved.has(variable))
      saved.set(variable, { ...variable, kind: 'local', name: `${name}_old`, writable: false });
    return saved.get(variable);
  };
  const saving = ({ lower }: Checked): Checked => ({
    lower(outer) {
      const [frame, copies] = outer.bind([...saved.values()]);
      const where = [...saved.keys()].map((variable, i) =>
        build.equal(build.name(copies[i]), frame.value(variable, copies[i].span)),
      );
      return build.any(copies, build.and(where), lower(frame), statement.span);
    },
  });
  const checked = checkStatement(statement, { ...scope, atStart });
  if (saved.size === 0) return checked;
  const { precondition } = checked;
  return {
    ...saving(checked),
    precondition: precondition && { ...precondition, body: saving(precondition.body) },
  };
}

export function checkOperation(operation: OperationEntity, outer: Scope): void {
  const { syntax, parameters, results } = operation;
  const locals = [...parameters, ...results];
  noteDeclared(locals, outer);
  const abstract = outer.project.report.attempt(() => matchAbstract(operation, outer));
  const scope = withLocals(operation.specifiesLocal ? withImportedState(outer) : outer, locals);
  const checked = checkWhole(syntax.body, scope);
  const own = checked.precondition;

  const warnOfLoss = (conjunct: Expr, name: string): void => {
    if (own || !scope.namespace.live) return;
    const message = `\`${syntax.name.text}\` runs without its precondition \`${excerpt(conjunct.span)}\`, since \`${name}\` is a variable of the abstraction`;
    scope.project.report.warn(
      'B067',
      message,
      syntax.name.span,
      'give it a PRE in the variables of the refinement',
    );
  };
  // A refinement is only ever run within the precondition of its abstraction.
  const inherited = (frame: Frame): Expr[] => {
    if (!abstract) return [];
    const shared = [...abstract.parameters, ...abstract.results].reduce(
      (inner, each, i) => inner.with(each, frame.value(locals[i], syntax.span)),
      frame,
    );
    return [concretePart(bodyOfOperation(abstract).precondition(shared), scope.project, warnOfLoss)];
  };
  const precondition: Lower<Expr> = (frame) =>
    build.and([
      ...inherited(frame),
      ...(own ? [withoutResultTyping(own.condition.lower(frame), results, frame)] : []),
    ]);
  const rest = (own?.body ?? checked).lower;
  BODIES.set(operation, {
    precondition,
    rest,
    lower(frame) {
      const condition = precondition(frame);
      return isTrue(condition)
        ? rest(frame)
        : { kind: 'assert', role: 'precondition', condition, body: rest(frame), span: syntax.body.span };
    },
  });
}

/** Older machines give a result its type in the precondition, where it has no value yet. */
function withoutResultTyping(precondition: Expr, results: readonly Local[], frame: Frame): Expr {
  const names = results.map((result) => frame.declaration(result).name);
  const types = (e: Expr): boolean =>
    isOperator(e, 'member', 'subset') && e.args[0].kind === 'name' && names.includes(e.args[0].name);
  const parts = conjuncts(precondition);
  return parts.some(types)
    ? build.and(
        parts.filter((part) => !types(part)),
        precondition.span,
      )
    : precondition;
}

/** An operation has the signature of the one that it implements. */
function matchAbstract(operation: OperationEntity, scope: Scope): OperationEntity | undefined {
  const { abstract, syntax } = operation;
  if (!abstract) return undefined;
  if (
    abstract.parameters.length !== operation.parameters.length ||
    abstract.results.length !== operation.results.length
  ) {
    refuse('B015', `this does not fit \`${signatureOf(abstract)}\`, which it implements`, syntax.name.span);
  }
  const theirs = [...abstract.parameters, ...abstract.results];
  [...operation.parameters, ...operation.results].forEach(({ type, declaredAs }, i) =>
    expectType(scope, { type, span: declaredAs.span }, theirs[i].type),
  );
  return abstract;
}

function withImportedState(scope: Scope): Scope {
  const writable = new Set(
    [...scope.namespace.names.values()].filter((entity) => entity.kind === 'variable' && entity.live),
  );
  return { ...scope, namespace: { ...scope.namespace, writable } };
}

/** The outermost precondition is a guard, and so are the SELECTs directly inside it. */
export function lowerOperation(name: string, operation: OperationEntity, outer: Frame): Operation {
  const [guarded, parameters] = outer.calling(operation).bind(operation.parameters);
  const [frame, results] = guarded.bind(operation.results);
  const { precondition, rest } = bodyOfOperation(operation);
  const guards = [precondition(frame)];
  let body = rest(frame);
  for (; body.kind === 'select'; body = body.body) guards.push(body.guard);
  const stated = build.and(guards);
  const loose = parameters.filter(
    (each) => each.type.kind !== 'given' && each.type.kind !== 'boolean' && !freeNames(stated).has(each.name),
  );
  const implied = loose.length > 0 ? enabling(body) : build.TRUE;
  const guard = loose.some((each) => freeNames(implied).has(each.name))
    ? build.and([stated, implied])
    : stated;
  return { name, span: operation.syntax.span, parameters, results, guard, body };
}

/** Holds wherever the substitution is not blocked. It bounds a parameter that only an inner guard speaks of. */
function enabling(s: Substitution): Expr {
  switch (s.kind) {
    case 'select':
      return build.and([s.guard, enabling(s.body)]);
    case 'any':
      return build.exists(s.variables, build.and([s.where, enabling(s.body)]));
    case 'choice': {
      const parts = s.parts.map(enabling);
      return parts.some(isTrue) ? build.TRUE : build.or(parts);
    }
    case 'parallel':
      return build.and(s.parts.map(enabling));
    case 'sequential':
      return enabling(s.parts[0]);
    case 'var':
      return enabling(s.body);
    case 'if': {
      const [then, otherwise] = [enabling(s.then), enabling(s.else)];
      return isTrue(then) && isTrue(otherwise) ? then : build.conditional(s.condition, then, otherwise);
    }
    default:
      return build.TRUE;
  }
}
