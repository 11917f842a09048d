// Free types. A constructor of B takes every value of a type, where Z's takes only those of a set.
import { build, elementType, showType, BOOLEAN, type Expr, type Span } from '@viab/ir';
import type { Global, GlobalOf, Term } from '../types/terms.js';
import { elementOf, instantiateType, known, someType, type ZType } from '../types/types.js';
import { overOne, typeIn, type Context, type Env } from './context.js';
import { value } from './formulas.js';
import { implication } from './logic.js';

const { op } = build;

/** Whether the set is plainly all of its type in B. */
function isWhole(set: Term, open: readonly Global[]): boolean {
  const whole = (part: Term): boolean => isWhole(part, open);
  if (set.kind === 'power') return whole(set.operand);
  if (set.kind === 'product') return set.items.every(whole);
  if (set.kind !== 'global') return false;
  const { global, actuals } = set;
  if (global.kind === 'toolkit')
    return ['\\num', '\\arithmos', '_ \\rel _'].includes(global.name) && actuals.every(whole);
  if (global.kind === 'definition') return actuals.length === 0 && whole(global.body);
  return global.kind === 'given' || (global.kind === 'free' && !isRestricted(global, open));
}

function isRestricted(global: Global, open: readonly Global[] = []): boolean {
  if (global.kind !== 'free' || open.includes(global)) return false;
  return global.branches.some(({ domain }) => domain && !isWhole(domain, [...open, global]));
}

export function hasRestrictedType(type: ZType, env: Env): boolean {
  return someType(
    instantiateType(type, env.types),
    (part) => part.kind === 'given' && isRestricted(part.declared()),
  );
}

function isRecursive(global: Global): boolean {
  const reached = new Set([global]);
  for (const each of reached) {
    for (const { domain } of each.kind === 'free' ? each.branches : []) {
      if (
        domain &&
        someType(
          domain.type,
          (part) => part.kind === 'given' && reached.add(part.declared()) && part.declared() === global,
        )
      )
        return true;
    }
  }
  return false;
}

/** All that Z counts as of the type. */
export function carrierOf(type: ZType, env: Env, span: Span): Expr {
  const t = known(type);
  const of = (part: ZType): Expr => carrierOf(part, env, span);
  switch (t.kind) {
    case 'formal':
      return env.sets.get(t.name)!;
    case 'given':
      return { ...typeValue(t.declared(), env.cx), span };
    case 'power':
      return op('subsets', [of(t.element)], span);
    case 'product':
      return t.items.map(of).reduce((left, right) => op('product', [left, right], span));
    case 'binding':
      typeIn(env, t, span);
      return build.struct(
        [...t.signature].map(([name, part]) => ({ name, value: of(part) })),
        span,
      );
    default:
      return build.carrier(typeIn(env, t, span), span);
  }
}

/** The set that a given set's or free type's name stands for. */
export function typeValue(global: Global, cx: Context): Expr {
  const { span } = global;
  const type = cx.type(elementOf(global.type)!, span);
  if (global.kind !== 'free' || !isRestricted(global)) return build.carrier(type, span);
  if (cx.values.has(global)) return cx.values.get(global)!;

  const name = cx.globalName(`${showType(type)}_set`);
  const call: Expr = { ...build.carrier(type, span), kind: 'call', name, args: [] };
  cx.values.set(global, call);
  cx.define(name, [], isRecursive(global) ? byTest(global, cx) : byConstruction(global, cx.top), span);
  return call;
}

/** The values that the constructors make from these domains. */
function byConstruction(global: GlobalOf<'free'>, env: Env): Expr {
  const free = env.cx.freeType(global);
  const make = (branch: Global, ...args: Expr[]): Expr =>
    build.construct(free, env.cx.nameOf(branch), args, branch.span);
  const constants = global.branches.filter(({ domain }) => !domain).map((branch) => make(branch));
  const images = global.branches.flatMap((branch) => {
    if (!branch.domain) return [];
    const domain = value(branch.domain, env);
    return overOne('x', elementType(domain.type), env, branch.span, (x, item) =>
      build.binder('collect', [x], build.member(item, domain), make(branch, item), branch.span),
    );
  });
  const listed = constants.length > 0 ? [build.set(constants[0].type, constants)] : [];
  return [...listed, ...images].reduce((left, right) => op('union', [left, right], global.span));
}

/** A recursive type cannot be listed, so its set is the values that pass a recursive test. */
function byTest(global: GlobalOf<'free'>, cx: Context): Expr {
  const { span } = global;
  const free = cx.freeType(global);
  const name = cx.globalName(`is_${free.name}`);
  return overOne('t', cx.type(elementOf(global.type)!, span), cx.top, span, (t, item, env) => {
    const set = build.comprehension([t], { kind: 'call', name, args: [item], type: BOOLEAN, span }, span);
    const named = cx.values.get(global)!;
    cx.values.set(global, set);
    const tests = global.branches.flatMap((branch) => {
      if (!branch.domain) return [];
      const variant = cx.nameOf(branch);
      return implication(
        build.isVariant(item, variant),
        build.member(build.payload(free, item, variant), value(branch.domain, env)),
      );
    });
    cx.values.set(global, named);
    cx.define(name, [t], build.and(tests, span), span);
    return set;
  });
}

export function branchValue(branch: GlobalOf<'branch'>, env: Env, span: Span): Expr {
  const { cx } = env;
  const type = cx.type(elementOf(branch.of.type)!, span);
  if (type.kind === 'given') return build.element(type.name, branch.of.branches.indexOf(branch), span);
  const make = (...args: Expr[]): Expr =>
    build.construct(cx.freeType(branch.of), cx.nameOf(branch), args, span);
  if (!branch.domain) return make();
  const domain = value(branch.domain, { ...cx.top, taken: env.taken });
  return overOne('x', elementType(domain.type), env, span, (x, item) =>
    build.lambda([x], build.member(item, domain), make(item), span),
  );
}

export function constructorOf(term: Term): GlobalOf<'branch'> | undefined {
  return term.kind === 'global' && term.global.kind === 'branch' && term.global.domain
    ? term.global
    : undefined;
}

/** `c x` and `c\inv x`, where `c` is a constructor. */
export function applyConstructor(fn: Term, argument: Expr, { cx }: Env, span: Span): Expr | undefined {
  const constructor = constructorOf(fn);
  if (constructor)
    return build.construct(cx.freeType(constructor.of), cx.nameOf(constructor), [argument], span);
  const isInverse =
    fn.kind === 'apply' &&
    fn.fn.kind === 'global' &&
    fn.fn.global.kind === 'toolkit' &&
    fn.fn.global.name === '_ \\inv';
  const inverted = isInverse ? constructorOf(fn.argument) : undefined;
  return inverted && build.payload(cx.freeType(inverted.of), argument, cx.nameOf(inverted), span);
}
