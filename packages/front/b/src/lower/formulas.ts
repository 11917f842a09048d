import { INTEGER, STRING, build, refuse, showType, type Span } from '@viab/ir';
import type { Formula, FormulaOf } from '../parse/ast.js';
import { complain, expansionTrail, expectType, type Scope } from '../resolve/scope.js';
import {
  ground,
  known,
  recordOf,
  sequenceOf,
  setOf,
  sketch,
  tupleOf,
  unknown,
  type Term,
} from '../types/inference.js';
import { checkApplication } from './applications.js';
import { checkBinder, checkLet } from './binders.js';
import { unfold } from './definitions.js';
import { expressionOf, lowerAll, predicateOf, unreachable, type Typed } from './frame.js';
import { checkName } from './names.js';
import { checkImage, checkInfix, operation } from './operators.js';

/** Resolves and types a predicate or an expression. An error is recorded, and the checking goes on. */
export function check(formula: Formula, scope: Scope): Typed {
  let inner = scope;
  const typed = scope.project.report.attempt(
    () => {
      const [unfolded, within] = unfold(formula, scope);
      inner = within;
      return checkForm(unfolded, within);
    },
    () => expansionTrail(inner),
  );
  if (!typed) return { type: unknown(), sort: 'either', span: formula.span, lower: unreachable };
  return typed.span === formula.span ? typed : { ...typed, span: formula.span };
}

export function predicate(formula: Formula, scope: Scope): Typed {
  const typed = check(formula, scope);
  if (typed.sort === 'expression') {
    complain(
      scope,
      'B021',
      'this is an expression, but a predicate is needed here',
      typed.span,
      predicateHelp(formula, typed),
    );
  } else expectType(scope, typed, { kind: 'boolean' });
  return typed;
}

function predicateHelp(formula: Formula, { type }: Typed): string | undefined {
  if (formula.kind === 'infix' && formula.operator === '<-')
    return '`<-` appends to a sequence; to compare, write `< -`';
  if (formula.kind === 'name' && /^(TRUE|FALSE)$/.test(formula.text))
    return `write b${formula.text.toLowerCase()}`;
  return known(type).kind === 'boolean' ? 'compare it: … = TRUE' : undefined;
}

export function expression(formula: Formula, scope: Scope, wanted?: Term): Typed {
  const typed = check(formula, scope);
  if (typed.sort === 'predicate') {
    complain(
      scope,
      'B021',
      'this is a predicate, but an expression is needed here',
      typed.span,
      'write bool(…) for its value',
    );
  } else if (wanted) expectType(scope, typed, wanted);
  return typed;
}

export function tuple(items: readonly Formula[], scope: Scope, span: Span): Typed {
  const parts = items.map((item) => expression(item, scope));
  if (parts.length === 1) return parts[0];
  return expressionOf(tupleOf(parts.map(({ type }) => type)), span, (frame) =>
    build.tuple(lowerAll(parts, frame)),
  );
}

function checkForm(formula: Formula, scope: Scope): Typed {
  const { span } = formula;
  switch (formula.kind) {
    case 'name':
      return checkName(formula, scope);
    case 'integer':
      return expressionOf(INTEGER, span, () => build.integer(formula.value, span));
    case 'string':
      return expressionOf(STRING, span, () => build.string(formula.value, span));
    case 'unsupported':
      return refuse('B006', `${formula.what} are not supported`, span);
    case 'group':
      return check(formula.inner, scope);
    case 'junction': {
      const operands = formula.operands.map((operand) => predicate(operand, scope));
      const join = formula.operator === '&' ? build.and : build.or;
      return predicateOf(span, (frame) => join(lowerAll(operands, frame), span));
    }
    case 'infix':
      return checkInfix(formula, scope);
    case 'negate':
      return formula.operand.kind === 'integer'
        ? checkForm({ kind: 'integer', value: -formula.operand.value, span }, scope)
        : operation('negate', [formula.operand], scope, span);
    case 'inverse':
      return operation('inverse', [formula.operand], scope, span);
    case 'tuple':
      return tuple(formula.items, scope, span);
    case 'set':
    case 'sequence':
      return checkExtension(formula as FormulaOf<'set' | 'sequence'>, scope);
    case 'apply':
      return checkApplication(formula, scope);
    case 'image':
      return checkImage(formula, scope);
    case 'field':
      return checkField(formula, scope);
    case 'rec':
    case 'struct':
      return checkRecord(formula, scope);
    case 'binder':
      return checkBinder(formula, scope);
    case 'let':
      return checkLet(formula, scope);
    case 'if':
      return checkConditional(formula, scope);
  }
}

function checkExtension({ kind, items, span }: FormulaOf<'set' | 'sequence'>, scope: Scope): Typed {
  const item = unknown();
  const parts = items.map((each) => expression(each, scope, item));
  const type = kind === 'set' ? setOf(item) : sequenceOf(item);
  return expressionOf(type, span, (frame) => build[kind](ground(item), lowerAll(parts, frame), span));
}

function checkConditional(formula: FormulaOf<'if'>, scope: Scope): Typed {
  const condition = predicate(formula.condition, scope);
  const then = check(formula.then, scope);
  const otherwise = { predicate, expression, either: check }[then.sort](formula.else, scope);
  if (then.sort !== 'predicate' && otherwise.sort !== 'predicate') expectType(scope, otherwise, then.type);
  return {
    ...(then.sort === 'either' ? otherwise : then),
    span: formula.span,
    lower: (frame) =>
      build.conditional(condition.lower(frame), then.lower(frame), otherwise.lower(frame), formula.span),
  };
}

function checkRecord({ kind, fields, span }: FormulaOf<'rec' | 'struct'>, scope: Scope): Typed {
  const parts = fields.map(({ name, value }, i) => {
    if (fields.slice(0, i).some((other) => other.name.text === name.text)) {
      refuse('B011', `the field \`${name.text}\` is given twice`, name.span);
    }
    const type = unknown();
    return { name: name.text, type, value: expression(value, scope, kind === 'rec' ? type : setOf(type)) };
  });
  return expressionOf(kind === 'rec' ? recordOf(parts) : setOf(recordOf(parts)), span, (frame) => {
    const lowered = parts.map(({ name, value }) => ({ name, value: value.lower(frame) }));
    return kind === 'rec' ? build.record(lowered, span) : build.struct(lowered, span);
  });
}

function checkField({ target, field, span }: FormulaOf<'field'>, scope: Scope): Typed {
  const record = expression(target, scope);
  const type = unknown();
  scope.project.agenda.add({
    attempt() {
      const form = known(record.type);
      if (form.kind === 'unknown') return false;
      const found = form.kind === 'record' && form.fields.find(({ name }) => name === field.text);
      if (found) expectType(scope, { type: found.type, span }, type);
      else complain(scope, 'B020', `${showType(sketch(form))} has no field \`${field.text}\``, field.span);
      return true;
    },
    force() {
      complain(scope, 'B022', 'cannot infer the type of this record', record.span);
    },
  });
  return expressionOf(type, span, (frame) => build.field(record.lower(frame), field.text, span));
}
