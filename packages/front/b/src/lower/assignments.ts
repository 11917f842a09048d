import {
  build,
  expectType as narrow,
  refuse,
  textOf,
  type Declaration,
  type Expr,
  type Span,
  type Substitution,
} from '@viab/ir';
import type { Formula, StatementOf } from '../parse/ast.js';
import type { Entity, Local } from '../resolve/entities.js';
import { withLocals, type Scope } from '../resolve/scope.js';
import { setOf, tupleOf, type Term } from '../types/inference.js';
import { unfoldGroups, unfoldList } from './definitions.js';
import { expression, predicate, tuple } from './formulas.js';
import type { Frame } from './frame.js';
import { resolveName } from './names.js';
import { applyOperator } from './operators.js';
import type { Checked } from './statements.js';

/** `x`, `f(x)`, `r'a`, or any nesting of them. */
export interface Target {
  readonly entity: Entity;
  readonly type: Term;
  readonly span: Span;
  /** Whether it is the whole of the variable. */
  readonly whole: boolean;
  assign(value: Expr, frame: Frame, span: Span): Substitution;
}

export function checkTargets(formulas: readonly Formula[], scope: Scope): Target[] {
  return unfoldList(formulas, scope).map(([formula, inner]) => checkTarget(formula, inner));
}

function checkTarget(written: Formula, outer: Scope): Target {
  const [formula, scope] = unfoldGroups(written, outer);
  const { span } = formula;
  if (formula.kind === 'name') {
    const entity = resolveName(formula, scope);
    checkWritable(entity, scope, span);
    return {
      entity,
      type: entity.type,
      span,
      whole: true,
      assign: (value, frame, at) => build.assign(frame.declaration(entity), value, at),
    };
  }
  if (formula.kind !== 'apply' && formula.kind !== 'field')
    return refuse('B013', 'this cannot be assigned', span);
  const container = checkTarget(formula.target, scope);
  const old = expression(formula.target, scope);
  const key = formula.kind === 'apply' ? tuple(formula.args, scope, span) : undefined;
  const part =
    formula.kind === 'apply' ? applyOperator('apply', [old, key!], scope, span) : expression(formula, scope);
  const changed = (value: Expr, frame: Frame): Expr =>
    formula.kind === 'apply'
      ? build.update(old.lower(frame), key!.lower(frame), value, span)
      : withField(old.lower(frame), formula.field.text, value, span);
  return {
    ...container,
    type: part.type,
    span,
    whole: false,
    assign: (value, frame, at) => container.assign(changed(value, frame), frame, at),
  };
}

function withField(record: Expr, field: string, value: Expr, span: Span): Expr {
  const { fields } = narrow(record.type, 'record');
  return build.record(
    fields.map(({ name }) => ({ name, value: name === field ? value : build.field(record, name) })),
    span,
  );
}

function checkWritable(entity: Entity, { namespace }: Scope, span: Span): void {
  if (entity.kind === 'local' ? entity.writable : namespace.writable.has(entity)) return;
  const name = `\`${textOf(span)}\``;
  if (entity.kind === 'local')
    refuse('B013', `${name} cannot be assigned: it is a parameter or a bound name`, span);
  if (entity.kind !== 'variable') refuse('B013', `${name} cannot be assigned: it is not a variable`, span);
  const help = namespace.replaced.has(entity)
    ? `declare it again in ${namespace.machine}`
    : 'call an operation of its machine';
  refuse('B013', `${name} cannot be assigned: it is a variable of another machine`, span, help);
}

export function checkAssignment({ targets, values, span }: StatementOf<'assign'>, scope: Scope): Checked {
  const places = checkTargets(targets, scope);
  const listed =
    values.length === places.length
      ? values.map((value) => [value, scope] as const)
      : unfoldList(values, scope);
  if (listed.length !== places.length) {
    refuse(
      'B013',
      `the left side has ${places.length} item${places.length === 1 ? '' : 's'} and the right side has ${listed.length}`,
      span,
    );
  }
  const typed = listed.map(([value, inner], i) => expression(value, inner, places[i].type));
  return {
    lower: (frame) =>
      build.parallel(
        places.map((place, i) =>
          place.assign(typed[i].lower(frame), frame, places.length > 1 ? place.span : span),
        ),
        span,
      ),
  };
}

/** The locals that stand for the new values. */
function newValues(places: readonly Target[]): Local[] {
  return places.map(({ entity, type }) => ({
    kind: 'local',
    declaredAs: entity.declaredAs,
    name: `${entity.declaredAs.text}_new`,
    type,
    writable: false,
  }));
}

function choosing(
  places: readonly Target[],
  chosen: readonly Local[],
  where: (frame: Frame, chosen: Declaration[]) => Expr,
  span: Span,
): Checked {
  return {
    lower(outer) {
      const [frame, bound] = outer.bind(chosen);
      const variables = bound.map((variable, i) => ({ ...variable, span: places[i].span }));
      const assignments = places.map((place, i) => place.assign(build.name(variables[i]), frame, place.span));
      return build.any(variables, where(frame, variables), build.parallel(assignments, span), span);
    },
  };
}

export function checkBecomesMember(
  { targets, formula, span }: StatementOf<'becomesMember' | 'becomesSuch'>,
  scope: Scope,
): Checked {
  const places = checkTargets(targets, scope);
  const set = expression(formula, scope, setOf(tupleOf(places.map(({ type }) => type))));
  return choosing(
    places,
    newValues(places),
    (frame, chosen) => build.member(build.tupleOf(chosen), set.lower(frame), span),
    span,
  );
}

export function checkBecomesSuch(
  { targets, formula, span }: StatementOf<'becomesMember' | 'becomesSuch'>,
  scope: Scope,
): Checked {
  const places = checkTargets(targets, scope);
  const partial = places.find(({ whole }) => !whole);
  if (partial) refuse('B013', 'only names can stand before `: (…)`', partial.span);
  const chosen = newValues(places);
  const before = (name: string): Entity | undefined =>
    places.find(({ entity }) => entity.declaredAs.text === name)?.entity ?? unchanged(name);
  const unchanged = (name: string): Entity | undefined => {
    const entity = scope.locals.get(name)?.entity ?? scope.namespace.names.get(name);
    return entity?.kind === 'variable' ? entity : undefined;
  };
  const where = predicate(formula, { ...withLocals(scope, chosen), before, rebindsState: true });
  return choosing(places, chosen, where.lower, span);
}
