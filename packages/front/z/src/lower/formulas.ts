// Expressions and predicates.
import { OPERATORS, build, elementType, instantiate, isTrue, sidesOf, someNode, type Expr } from '@viab/ir';
import type { Term, TermOf } from '../types/terms.js';
import { elementOf, known, signatureOf } from '../types/types.js';
import { overOne, typeIn, withValues, type Env } from './context.js';
import { applyConstructor, carrierOf, constructorOf } from './free.js';
import { actualsOf, globalValue } from './globals.js';
import { allOf, anyOf, equation, fieldOf, implication, itemsOf, negation, someOf } from './logic.js';
import { bindText, bindingsOf, holds, isSchemaTerm } from './schemas.js';
import { applyToolkit, bagOf, relateToolkit } from './toolkit.js';

const { op } = build;

export function value(term: Term, env: Env): Expr {
  const { span } = term;
  const of = (operand: Term): Expr => value(operand, env);
  switch (term.kind) {
    case 'number':
      return build.integer(term.value, span);
    case 'local': {
      const found = env.values.get(term.name)!;
      return found.kind === 'name' ? { ...found, span } : found;
    }
    case 'global':
      return globalValue(term, env);
    case 'carrier':
      return carrierOf(elementOf(term.type)!, env, span);
    case 'apply':
      return application(term, env);
    case 'tuple':
      return { ...build.tuple(term.items.map(of)), span };
    case 'product':
      return term.items.map(of).reduce((left, right) => op('product', [left, right], span));
    case 'power':
      return op('subsets', [of(term.operand)], span);
    case 'set':
      return build.set(elementType(typeIn(env, term.type, span)), term.items.map(of), span);
    case 'sequence':
      return build.sequence(sidesOf(typeIn(env, term.type, span)).right, term.items.map(of), span);
    case 'bag':
      return bagOf(sidesOf(typeIn(env, term.type, span)).left, term.items.map(of), env, span);
    case 'if':
      return build.conditional(truth(term.condition, env), of(term.then), of(term.else), span);
    case 'binding':
      typeIn(env, term.type, span);
      return build.record(
        [...term.fields].map(([name, field]) => ({ name, value: of(field) })),
        span,
      );
    case 'select':
      return fieldOf(of(term.operand), term.field, span);
    case 'component': {
      const whole = known(term.operand.type);
      return itemsOf(of(term.operand), whole.kind === 'product' ? whole.items.length : 1)[term.index];
    }
    case 'let':
      return localDefinitions(term, env, value);
    case 'comprehension':
    case 'mu':
    case 'lambda':
      return abstraction(term, env);
    default:
      return bindingsOf(term, env);
  }
}

function abstraction(term: TermOf<'comprehension' | 'mu' | 'lambda'>, outer: Env): Expr {
  const { span } = term;
  const { variables, where, env } = bindText(term.text, outer);
  const body = value(term.body, env);
  const collect = (item: Expr): Expr =>
    variables.length > 0
      ? build.binder('collect', variables, where, item, span)
      : build.conditional(where, build.set(item.type, [item]), build.set(item.type, []), span);
  if (term.kind === 'lambda') {
    const isPlain =
      term.text.items.every(({ kind }) => kind !== 'include') && term.text.items.length === variables.length;
    return isPlain && variables.length > 0
      ? build.lambda(variables, where, body, span)
      : collect(build.pair(value(term.argument, env), body));
  }
  if (term.kind !== 'mu') return collect(body);
  // Application is defined just where there is exactly one value.
  const key = build.integer(0, span);
  return build.apply(collect(build.pair(key, body)), key, span);
}

/** B's `LET` is strict and Z's is not, so a value that may be undefined is put in where it is used. */
function localDefinitions(term: TermOf<'let'>, outer: Env, lower: (body: Term, env: Env) => Expr): Expr {
  const mayFail = (e: Expr): boolean =>
    e.kind === 'call' ||
    e.kind === 'payload' ||
    (e.kind === 'operator' && OPERATORS[e.operator].undefinedWhen !== undefined);
  const from = (at: number, env: Env): Expr => {
    const item = term.text.items[at];
    if (item?.kind !== 'constant') return lower(term.body, env);
    const defined = value(item.value, { ...outer, taken: env.taken });
    const next = (meaning: Expr, inner: Env): Expr =>
      from(at + 1, withValues(inner, [[item.name.text, meaning]]));
    if (defined.kind === 'name' || someNode(defined, mayFail)) return next(defined, env);
    return overOne(item.name.text, defined.type, env, item.name.span, (variable, name, inner) =>
      build.letIn(variable, defined, next(name, inner), term.span),
    );
  };
  return from(0, outer);
}

function application(term: TermOf<'apply'>, env: Env): Expr {
  const { fn, span } = term;
  const argument = value(term.argument, env);
  if (fn.kind === 'global' && fn.global.kind === 'toolkit') {
    const result = applyToolkit(fn.global.name, argument, { env, span, actuals: () => actualsOf(fn, env) });
    if (result) return result;
  }
  return applyConstructor(fn, argument, env, span) ?? applied(value(fn, env), argument, term);
}

function applied(fn: Expr, argument: Expr, { span }: Term): Expr {
  const isTotalLambda =
    fn.kind === 'binder' && fn.binder === 'lambda' && fn.variables.length === 1 && isTrue(fn.where);
  return isTotalLambda ? instantiate(fn.variables, [argument], fn.body) : build.apply(fn, argument, span);
}

export function truth(term: Term, env: Env): Expr {
  const { span } = term;
  switch (term.kind) {
    case 'truth':
      return build.boolean(term.value, span);
    case 'equal':
      return equation(value(term.left, env), value(term.right, env), span);
    case 'member':
      return membership(term, env);
    case 'let':
      return localDefinitions(term, env, truth);
    case 'forall':
    case 'exists':
    case 'unique':
      return quantified(term, env, (inner) => truth(term.body, inner));
    default:
      return connected(term as TermOf<'and'>, (operand) => truth(operand, env));
  }
}

export function connected({ kind, operands, span }: TermOf<'and'>, lower: (operand: Term) => Expr): Expr {
  const parts = operands.map(lower);
  switch (kind) {
    case 'and':
      return allOf(parts, span);
    case 'or':
      return anyOf(parts, span);
    case 'not':
      return negation(parts[0], span);
    case 'implies':
      return implication(parts[0], parts[1], span);
    case 'iff':
      return op('equivalent', parts, span);
  }
}

export function quantified(
  { kind, text, span }: TermOf<'forall'>,
  outer: Env,
  bodyIn: (env: Env) => Expr,
): Expr {
  const { variables, where, env } = bindText(text, outer);
  const body = bodyIn(env);
  if (kind === 'forall')
    return variables.length === 0
      ? implication(where, body, span)
      : build.forall(variables, where, body, span);
  const both = allOf([where, body], span);
  if (kind === 'exists' || variables.length === 0) return someOf(variables, both, span);
  return build.equal(op('card', [build.comprehension(variables, both, span)]), build.integer(1), span);
}

function membership({ left, right, span }: TermOf<'member'>, env: Env): Expr {
  if (left.kind === 'binding' && isSchemaTerm(right))
    return holds(right, new Map([...left.fields].map(([name, field]) => [name, value(field, env)])), env);
  const item = value(left, env);
  const isRange =
    right.kind === 'apply' &&
    right.fn.kind === 'global' &&
    right.fn.global.kind === 'toolkit' &&
    right.fn.global.name === '\\ran';
  const constructor = isRange ? constructorOf(right.argument) : undefined;
  return constructor
    ? build.isVariant(item, env.cx.nameOf(constructor), span)
    : memberOf(item, right, env, span);
}

export function memberOf(item: Expr, set: Term, env: Env, span: Term['span']): Expr {
  if (isSchemaTerm(set) && item.kind === 'record')
    return holds(
      set,
      new Map([...signatureOf(set.type)!.keys()].map((name) => [name, fieldOf(item, name)])),
      env,
    );
  const related =
    set.kind === 'global' && set.global.kind === 'toolkit'
      ? relateToolkit(set.global.name, item, { env, span, actuals: () => actualsOf(set, env) })
      : undefined;
  return related ?? build.member(item, value(set, env), span);
}
