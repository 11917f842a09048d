import { build, refuse, type Declaration, type Expr, type Span, type Substitution } from '@viab/ir';
import type { StatementOf } from '../parse/ast.js';
import type { OperationEntity } from '../resolve/entities.js';
import { expectType, suggestion, throughArguments, type Scope } from '../resolve/scope.js';
import { checkTargets, type Target } from './assignments.js';
import { assignmentsIn, surelyAssigns } from './flow.js';
import { expression } from './formulas.js';
import { lowerAll, type Frame } from './frame.js';
import { bodyOfOperation } from './operations.js';
import type { Checked } from './statements.js';

export function checkOperationCall(statement: StatementOf<'call'>, outer: Scope): Checked {
  const { span } = statement;
  const [callee, scope] = throughArguments(statement.callee, outer);
  const [name] = throughArguments(callee.kind === 'apply' ? callee.target : callee, scope);
  if (name.kind !== 'name') return refuse('B002', 'this is not a substitution; is `:=` missing?', span);
  const { operation, seen } =
    scope.namespace.callable.get(name.text) ?? refuseUncallable(name.text, name.span, scope);
  const args = callee.kind === 'apply' ? callee.args : [];
  const places = checkTargets(statement.targets, outer);
  const { parameters, results } = operation;
  if (args.length !== parameters.length || places.length !== results.length) {
    refuse('B015', `this call does not fit \`${signatureOf(operation)}\``, span);
  }
  const values = args.map((argument, i) => expression(argument, scope, parameters[i].type));
  places.forEach((place, i) => expectType(scope, place, results[i].type));

  const sharesVariables = operation.instance.machine.name.text === scope.namespace.machine;
  const direct = places.every(
    ({ entity, whole }, i) =>
      whole &&
      (entity.kind === 'local' || !sharesVariables) &&
      places.findIndex((other) => other.entity === entity) === i,
  );

  return {
    lower(frame) {
      if (frame.calls.includes(operation))
        refuse('B015', `the operation \`${name.text}\` calls itself`, span);
      if (seen && changesState(operation, frame)) {
        const help = 'include its machine, or call only operations that assign no variable';
        refuse('B015', `\`${name.text}\` changes the state of a machine that is only seen`, span, help);
      }
      const expand = (inPlace: boolean): Substitution =>
        expandCall(operation, lowerAll(values, frame), places, inPlace, frame, span);
      const call = expand(direct);
      // A result that the callee leaves unassigned must not pass for the target's old value.
      return !direct || places.every(({ entity }) => surelyAssigns(call, frame.declaration(entity).name))
        ? call
        : expand(false);
    },
  };
}

export function signatureOf({ syntax }: OperationEntity): string {
  const [parameters, results] = [syntax.parameters, syntax.results].map((names) =>
    names.map(({ text }) => text).join(', '),
  );
  return `${results && `${results} <-- `}${syntax.name.text}${parameters && `(${parameters})`}`;
}

function refuseUncallable(name: string, span: Span, { namespace, locals }: Scope): never {
  if (namespace.offered.has(name)) {
    const help = 'move it to an included machine, to LOCAL_OPERATIONS or to DEFINITIONS';
    refuse('B015', `\`${name}\` is an operation of this machine, which cannot call its own`, span, help);
  }
  const help =
    namespace.names.has(name) || locals.has(name)
      ? 'is `:=` missing?'
      : suggestion(name, namespace.callable.keys());
  return refuse('B010', `there is no operation or definition \`${name}\``, span, help);
}

function changesState(operation: OperationEntity, caller: Frame): boolean {
  const [frame] = caller.calling(operation).bind([...operation.parameters, ...operation.results]);
  return [...assignmentsIn(bodyOfOperation(operation).lower(frame)).keys()].some((name) =>
    frame.isGlobal(name),
  );
}

const LITERALS: readonly Expr['kind'][] = ['integer', 'boolean', 'string', 'element'];

/** Arguments are passed by value. With `direct`, the callee assigns the targets in place of its results. */
function expandCall(
  operation: OperationEntity,
  args: readonly Expr[],
  places: readonly Target[],
  direct: boolean,
  caller: Frame,
  span: Span,
): Substitution {
  let frame = caller.calling(operation);
  const passed: [Declaration, Expr][] = [];
  operation.parameters.forEach((parameter, i) => {
    const value = args[i];
    if (LITERALS.includes(value.kind) || caller.isFixed(value)) {
      frame = frame.with(parameter, value);
      return;
    }
    const [inner, [declaration]] = frame.bind([parameter]);
    frame = inner;
    passed.push([declaration, value]);
  });

  let body: Substitution;
  if (direct) {
    operation.results.forEach(
      (result, i) => (frame = frame.with(result, build.name(caller.declaration(places[i].entity)))),
    );
    body = bodyOfOperation(operation).lower(frame);
  } else {
    const [inner, results] = frame.bind(operation.results);
    const copies = places.map((place, i) =>
      place.assign(build.name(results[i], place.span), inner, place.span),
    );
    body = build.locals(
      results,
      build.sequential([bodyOfOperation(operation).lower(inner), build.parallel(copies, span)], span),
      span,
    );
  }
  if (passed.length === 0) return body;
  const where = build.and(
    passed.map(([parameter, value]) => build.equal(build.name(parameter), value, value.span)),
  );
  return build.any(
    passed.map(([parameter]) => parameter),
    where,
    body,
    span,
  );
}
