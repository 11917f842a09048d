import { refuse } from '@viab/ir';
import * as P from '../generated/PromelaParser.js';
import { unescape } from '../operators.js';
import { constant, type Action, type Reference } from '../program.js';
import { soleOperand, type Terms } from './terms.js';

/** Resolves a statement that has no other inside it. */
export function resolveAction(statement: P.StatementContext, terms: Terms): Action {
  if (statement instanceof P.SimpleContext) return simple(statement, terms);
  if (statement instanceof P.AssertionContext)
    return { kind: 'assert', term: terms.term(statement.expression()) };
  if (statement instanceof P.PrintTextContext) {
    const format = unescape(statement.STRING().getText().slice(1, -1));
    return { kind: 'print', format, args: terms.arguments(statement.arguments()) };
  }
  if (statement instanceof P.PrintNameContext)
    return { kind: 'print', format: '%e', args: [terms.term(statement.expression())] };
  if (statement instanceof P.SetPriorityContext) {
    const [pid, value] = statement.expression().map((expression) => terms.term(expression));
    return { kind: 'setPriority', pid, value };
  }
  return { kind: 'else' };
}

/** A statement of a `trace` or `notrace`. Only the constants in a message are compared. */
export function resolveEvent(statement: P.StatementContext, terms: Terms): Action {
  const effect = statement instanceof P.SimpleContext ? statement.effect() : null;
  const channel = (): P.ReferenceContext => variableIn((statement as P.SimpleContext).expression(), terms);
  if (effect instanceof P.ReceiveContext && effect.RECEIVE() && !effect.LESS())
    return { kind: 'event', direction: 'receive', ...terms.reception(channel(), effect.patterns()!, false) };
  if (!(effect instanceof P.SendContext && effect.BANG()))
    refuse('P015', 'an event trace can hold only plain sends and receives', terms.syntax.span(statement));
  const patterns = effect
    .arguments()
    .flatMap((list) => list.expression())
    .map((field) => (terms.asReference(field) ? {} : { match: terms.term(field) }));
  return { kind: 'event', direction: 'send', channel: terms.channel(channel()), patterns, random: false };
}

export function priorityOf(priority: P.PriorityContext | null, { syntax }: Terms): number {
  const value = Number(priority?.NUMBER().getText() ?? 1);
  return value >= 1 && value <= 255
    ? value
    : refuse('P013', 'a priority is from 1 to 255', syntax.span(priority!));
}

function variableIn(expression: P.ExpressionContext, terms: Terms): P.ReferenceContext {
  const { syntax } = terms;
  return (
    terms.asReference(expression) ??
    refuse('P013', `\`${syntax.text(expression)}\` is not a variable`, syntax.span(expression))
  );
}

/** The left side of an assignment; nothing for `_`. */
export function targetOf(expression: P.ExpressionContext, terms: Terms): Reference | undefined {
  return expression.getText() === '_' ? undefined : terms.reference(variableIn(expression, terms));
}

function asRun(expression: P.ExpressionContext, terms: Terms, target?: Reference): Action | undefined {
  const run = soleOperand(expression);
  if (!(run instanceof P.RunContext)) return undefined;
  const proctype = run.PROCTYPE_NAME().getText();
  const priority = priorityOf(run.priority(), terms);
  return { kind: 'run', proctype, args: terms.arguments(run.arguments()), priority, target };
}

export function assignment(target: Reference | undefined, value: P.ExpressionContext, terms: Terms): Action {
  return asRun(value, terms, target) ?? { kind: 'assign', target, value: terms.term(value) };
}

export function increment(target: Reference, operator: '+' | '-'): Action {
  const { span } = target;
  if (target.variable.type.kind === 'chan') refuse('P013', 'a channel is not a number', span);
  return {
    kind: 'assign',
    target,
    value: { kind: 'binary', operator, left: target, right: constant(1, span), span },
  };
}

function simple(statement: P.SimpleContext, terms: Terms): Action {
  const [left, effect] = [statement.expression(), statement.effect()];
  if (effect instanceof P.AssignmentContext)
    return assignment(targetOf(left, terms), effect.expression()!, terms);
  if (effect instanceof P.IncrementContext)
    return increment(terms.reference(variableIn(left, terms)), effect.INCREMENT() ? '+' : '-');
  if (effect instanceof P.SendContext) {
    const args = effect.arguments().flatMap((list) => terms.arguments(list));
    return { kind: 'send', channel: terms.channel(variableIn(left, terms)), args, sorted: !effect.BANG() };
  }
  if (effect instanceof P.ReceiveContext) {
    const reception = terms.reception(variableIn(left, terms), effect.patterns()!, !effect.RECEIVE());
    return { kind: 'receive', keeps: effect.LESS() !== null, ...reception };
  }
  return asRun(left, terms) ?? { kind: 'condition', term: terms.term(left) };
}
