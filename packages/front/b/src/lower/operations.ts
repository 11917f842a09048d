import { build, isTrue, refuse, type Expr, type Operation, type Substitution } from '@viab/ir';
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

  // A refinement is only ever run within the precondition of its abstraction.
  const inherited = (frame: Frame): Expr[] => {
    if (!abstract) return [];
    const shared = abstract.parameters.reduce(
      (inner, each, i) => inner.with(each, frame.value(parameters[i], syntax.span)),
      frame,
    );
    return [concretePart(bodyOfOperation(abstract).precondition(shared), scope.project)];
  };
  const precondition: Lower<Expr> = (frame) =>
    build.and([...inherited(frame), ...(own ? [own.condition.lower(frame)] : [])]);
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
  return { name, span: operation.syntax.span, parameters, results, guard: build.and(guards), body };
}
