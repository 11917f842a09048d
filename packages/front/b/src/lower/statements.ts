import { isWholeType } from '@viab/analysis';
import {
  INTEGER,
  build,
  conjuncts,
  isOperator,
  refuse,
  type Expr,
  type Span,
  type Substitution,
} from '@viab/ir';
import type { Formula, Statement, StatementOf } from '../parse/ast.js';
import { expansionTrail, throughArguments, type Scope } from '../resolve/scope.js';
import { setOf } from '../types/inference.js';
import { checkAssignment, checkBecomesMember, checkBecomesSuch } from './assignments.js';
import { declareLocals } from './binders.js';
import { checkOperationCall } from './calls.js';
import { expansionOf } from './definitions.js';
import { expression, predicate } from './formulas.js';
import { lowerAll, unreachable, type Frame, type Lower, type Typed } from './frame.js';
import { gluingPredicate } from './gluing.js';

export interface Checked {
  readonly lower: Lower<Substitution>;
  /** Of a PRE, which is a guard where it is outermost in an operation. */
  readonly precondition?: { readonly condition: Typed; readonly body: Checked };
}

/** Resolves and types a substitution. An error is recorded, and the checking goes on. */
export function checkStatement(statement: Statement, scope: Scope): Checked {
  const checked = scope.project.report.attempt(
    () => checkForm(statement, scope),
    () => expansionTrail(scope),
  );
  return checked ?? { lower: unreachable };
}

function checkForm(statement: Statement, scope: Scope): Checked {
  const { span } = statement;
  switch (statement.kind) {
    case 'skip':
      return { lower: () => build.skip(span) };
    case 'sequential':
    case 'parallel':
    case 'choice': {
      const parts = statement.parts.map((part) => checkStatement(part, scope));
      return { lower: (frame) => build[statement.kind](lowerAll(parts, frame), span) };
    }
    case 'pre':
    case 'assert':
      return checkAssertion(statement, scope);
    case 'if':
    case 'select':
      return checkBranches(statement, scope, (condition) => predicate(condition, scope).lower);
    case 'case':
      return checkCase(statement, scope);
    case 'any':
    case 'var':
      return checkLocals(statement, scope);
    case 'while':
      return checkLoop(statement, scope);
    case 'assign':
      return checkAssignment(statement, scope);
    case 'becomesMember':
      return checkBecomesMember(statement, scope);
    case 'becomesSuch':
      return checkBecomesSuch(statement, scope);
    case 'call':
      return checkCall(statement, scope);
  }
}

function checkAssertion(statement: StatementOf<'pre' | 'assert'>, scope: Scope): Checked {
  const isPre = statement.kind === 'pre';
  const condition = (isPre ? predicate : gluingPredicate)(statement.condition, scope);
  const body = checkStatement(statement.body, scope);
  return {
    precondition: isPre ? { condition, body } : undefined,
    lower: (frame) => ({
      kind: 'assert',
      role: isPre ? 'precondition' : 'assertion',
      ...(statement.message !== undefined && { message: statement.message }),
      condition: condition.lower(frame),
      body: body.lower(frame),
      span: statement.span,
    }),
  };
}

function checkBranches(
  statement: StatementOf<'if' | 'select' | 'case'>,
  scope: Scope,
  conditionOf: (condition: Formula) => Lower<Expr>,
): Checked {
  const { span } = statement;
  const branches = statement.branches.map(({ condition, body }) => ({
    condition: conditionOf(condition),
    body: checkStatement(body, scope),
  }));
  const otherwise = statement.else && checkStatement(statement.else, scope);
  const lower = (frame: Frame): Substitution => {
    const lowered = branches.map(({ condition, body }) => [condition(frame), body.lower(frame)] as const);
    const last = otherwise?.lower(frame);
    if (statement.kind === 'select') return selection(lowered, last, span);
    return lowered.reduceRight(
      (rest, [condition, body]) => build.ifThen(condition, body, rest, span),
      last ?? build.skip(span),
    );
  };
  return { lower };
}

/** The ELSE of a SELECT is taken when no guard holds. */
function selection(
  branches: readonly (readonly [Expr, Substitution])[],
  otherwise: Substitution | undefined,
  span: Span,
): Substitution {
  const parts = branches.map(([guard, body]) => build.select(guard, body, span));
  if (otherwise)
    parts.push(build.select(build.and(branches.map(([guard]) => build.not(guard))), otherwise, span));
  return build.choice(parts, span);
}

function checkCase(statement: StatementOf<'case'>, scope: Scope): Checked {
  const subject = expression(statement.subject, scope);
  return checkBranches(statement, scope, (condition) => {
    const labels = expression(condition, scope, setOf(subject.type));
    return (frame) => {
      const [value, set] = [subject.lower(frame), labels.lower(frame)];
      const single = set.kind === 'set' && set.args.length === 1;
      return single ? build.equal(value, set.args[0], set.span) : build.member(value, set, set.span);
    };
  });
}

function checkLocals(statement: StatementOf<'any' | 'var'>, outer: Scope): Checked {
  const [scope, variables] = declareLocals(statement.variables, outer, statement.kind === 'var');
  const where = statement.kind === 'any' ? predicate(statement.where, scope) : undefined;
  const body = checkStatement(statement.body, scope);
  return {
    lower(frame) {
      const [inner, declarations] = frame.bind(variables);
      return where
        ? build.any(declarations, where.lower(inner), body.lower(inner), statement.span)
        : build.locals(declarations, body.lower(inner), statement.span);
    },
  };
}

function checkLoop(statement: StatementOf<'while'>, scope: Scope): Checked {
  const { span } = statement;
  const condition = predicate(statement.condition, scope);
  const body = checkStatement(statement.body, scope);
  const invariant =
    statement.invariant && gluingPredicate(statement.invariant, { ...scope, before: scope.atStart });
  const variant = statement.variant && expression(statement.variant, scope, INTEGER);
  return {
    lower: (frame) => ({
      kind: 'while',
      condition: condition.lower(frame),
      body: body.lower(frame),
      invariant: withoutTyping(invariant?.lower(frame) ?? build.boolean(true, span)),
      variant: variant?.lower(frame),
      span,
    }),
  };
}

/** A loop invariant often gives a type to a local that only the body assigns. */
function withoutTyping(invariant: Expr): Expr {
  const types = (e: Expr): boolean =>
    isOperator(e, 'member') && e.args[0].kind === 'name' && isWholeType(e.args[1]);
  return build.and(
    conjuncts(invariant).filter((part) => !types(part)),
    invariant.span,
  );
}

function checkCall(statement: StatementOf<'call'>, outer: Scope): Checked {
  const [callee, scope] = throughArguments(statement.callee, outer);
  const [definition, inner] = (statement.targets.length === 0 && expansionOf(callee, scope)) || [];
  if (!definition) return checkOperationCall(statement, outer);
  const body = definition.statement();
  if (!body)
    refuse(
      'B021',
      `\`${definition.name.text}\` is a formula, but a substitution is needed here`,
      statement.span,
    );
  return checkStatement(body, inner!);
}
