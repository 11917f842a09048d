// A function that is written out is applied without building it, as TLC does. That is what gives a recursive
// function its meaning, and it lets a function have an infinite domain, or be ill-defined where it is not used.
import { excerpt, type Span } from '@viab/ir';
import { sitesOf, unfoldAll } from '../resolve/sites.js';
import {
  isPrimitive,
  localTerm,
  primitive,
  type Bound,
  type Operator,
  type Term,
  type TermOf,
} from '../resolve/terms.js';
import { STATE, callsItself, isUnbounded, traitsOf } from '../resolve/traits.js';
import type { Typed } from '../types/encoding.js';
import { describe } from '../types/sorts.js';
import { call, define } from './calls.js';
import type { Context, Rule } from './context.js';
import * as expect from './expect.js';
import { applyValue, domainOf } from './functions.js';
import { throughInfinite } from './infinite.js';

type Constructor = TermOf<'binder'>;

const isConstructor = (term: Term): term is Constructor =>
  term.kind === 'binder' && term.binder === 'function';

const localsOf = (levels: readonly Constructor[]): Bound['locals'] =>
  levels.flatMap(({ bounds }) => bounds.flatMap(({ locals }) => locals));

/** The body of the innermost function, where the locals are in the domains. */
function checkedBody(levels: readonly Constructor[], span: Span): Term {
  const tests = levels.flatMap(({ bounds }) =>
    bounds.map(({ locals, isTuple, set }) => {
      const item = isTuple
        ? primitive(
            'tuple',
            locals.map((local) => localTerm(local)),
            span,
          )
        : localTerm(locals[0]);
      return primitive('\\in', [item, set!], span);
    }),
  );
  return primitive(
    'if',
    [primitive('and', tests, span), levels.at(-1)!.body, primitive('undefined', [], span)],
    span,
  );
}

/** The values of a constructor's locals at a key. */
function argumentsFor({ bounds }: Constructor, key: Term): Term[] {
  const split = (whole: Term, count: number): readonly Term[] => {
    if (isPrimitive(whole, 'tuple') && whole.args.length === count) return whole.args;
    const index = (i: number): Term => ({ kind: 'literal', value: BigInt(i + 1), span: whole.span });
    return Array.from({ length: count }, (_, i) => primitive('apply', [whole, index(i)], whole.span));
  };
  const items = bounds.length === 1 ? [key] : split(key, bounds.length);
  return bounds.flatMap(({ locals, isTuple }, i) => (isTuple ? split(items[i], locals.length) : [items[i]]));
}

const pointwiseForms = new WeakMap<Operator, Operator[]>();

/** `f[x \in S] == e` as an operator of `x`. */
function pointwise(operator: Operator, levels: readonly Constructor[]): Operator {
  const forms = pointwiseForms.get(operator) ?? pointwiseForms.set(operator, []).get(operator)!;
  const { name, span, frame } = operator;
  return (forms[levels.length] ??= {
    name: `${name}_at`,
    span,
    frame,
    parameters: localsOf(levels),
    body: checkedBody(levels, levels[0].span),
    isRecursive: callsItself(operator),
  });
}

/** A function definition as a whole. */
export function wholeFunction({ operator, span }: TermOf<'call'>, cx: Context): Typed {
  const whole = operator.body as Constructor;
  const args = localsOf([whole]).map((local) => localTerm(local));
  const byPoints: Term = {
    ...whole,
    body: { kind: 'call', operator: pointwise(operator, [whole]), args, span: whole.span },
  };
  return define(
    { operator, args: [], body: (_, inner) => inner.lower(callsItself(operator) ? byPoints : whole) },
    cx,
    span,
  );
}

/** Under a condition it is usual to ask for a field that only some records have. */
function requireField({ sort }: Typed, record: Term, key: Term, cx: Context): void {
  if (cx.isGuarded || key.kind !== 'literal' || typeof key.value !== 'string' || sort.shapes.length === 0)
    return;
  const field = key.value;
  if (!sort.shapes.every((shape) => shape.kind === 'record' && !shape.keys.includes(field))) return;
  const related = [{ message: `it is ${describe(sort)} because of this`, span: expect.originOf(record, cx) }];
  expect.clash(`\`${excerpt(record.span)}\` has no field \`${field}\``, key.span, related, cx);
}

/** `spans` has the span of the application up to each key. */
function application(fn: Term, keys: readonly Term[], spans: readonly Span[], cx: Context): Typed {
  if (isPrimitive(fn, 'apply'))
    return application(fn.args[0], [fn.args[1], ...keys], [fn.span, ...spans], cx);
  const [span] = spans;
  const rest = (value: Typed, from: number): Typed =>
    keys.slice(from).reduce((inner, key, i) => applyValue(inner, cx.lower(key), cx, spans[from + i]), value);
  const deeper = throughInfinite(cx.site(fn), sitesOf(keys, cx.env));
  if (deeper) return cx.lowerSite(deeper);
  const site = unfoldAll(
    cx.site(fn),
    (one) => cx.isFree(one) || (one.kind === 'call' && !one.operator.isAlias),
  );
  const { term } = site;

  if (isConstructor(term)) {
    const env = site.env.bindAll(
      localsOf([term]),
      argumentsFor(term, keys[0]).map((arg) => cx.site(arg)),
    );
    return rest(cx.lowerSite({ term: checkedBody([term], span), env }), 1);
  }
  if (
    term.kind !== 'call' ||
    term.args.length > 0 ||
    !isConstructor(term.operator.body!) ||
    cx.isFree(term)
  ) {
    const value = expect.functional(fn, cx);
    requireField(value, fn, keys[0], cx);
    return rest(value, 0);
  }
  const { operator } = term;
  if (!operator.isFunction && !(traitsOf(site) & STATE) && !isUnbounded(site)) return rest(cx.lower(fn), 0);
  const levels = [operator.body as Constructor];
  for (let { body } = levels[0]; levels.length < keys.length && isConstructor(body); body = body.body)
    levels.push(body);
  const form = pointwise(operator, levels);
  const args = levels.flatMap((level, i) => argumentsFor(level, keys[i]));
  const env = site.env.bindAll(
    form.parameters,
    args.map((arg) => cx.site(arg)),
  );
  const passed = form.parameters.map((local) => localTerm(local));
  return rest(call({ kind: 'call', operator: form, args: passed, span }, cx.with({ env })), levels.length);
}

export const POINTWISE_RULES = {
  apply: ([fn, key], cx, span) => application(fn, [key], [span], cx),
  DOMAIN([fn], cx, span) {
    const { term, env } = cx.unfoldAll(cx.site(fn));
    const isNamed = term.kind === 'call' && term.operator.isFunction;
    const written = isNamed ? { term: term.operator.body!, env: env.enter(term.operator) } : { term, env };
    if (!isConstructor(written.term)) return domainOf(expect.functional(fn, cx), cx, span);
    const sets = written.term.bounds.map(({ set }) => set!);
    return cx.lowerSite({ ...written, term: sets.length === 1 ? sets[0] : primitive('product', sets, span) });
  },
} satisfies Record<string, Rule>;
