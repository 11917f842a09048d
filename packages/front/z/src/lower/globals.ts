// The values of global names. A generic one is specialised for each use.
import { build, conjuncts, freeNames, refuse, showType, type Expr } from '@viab/ir';
import { quoted } from '../parse/names.js';
import type { Axioms, GlobalOf, TermOf } from '../types/terms.js';
import { elementOf, instantiateType } from '../types/types.js';
import { typeIn, type Context, type Env } from './context.js';
import { value } from './formulas.js';
import { branchValue, carrierOf, typeValue } from './free.js';
import { keyOf } from './logic.js';
import { satisfies } from './schemas.js';
import { toolkitValue } from './toolkit.js';

export const actualsOf = ({ actuals }: TermOf<'global'>, env: Env): Expr[] =>
  actuals.map((actual) => value(actual, env));

/** The environment of the global's own text, in this use of it. */
export function enter(use: TermOf<'global'>, env: Env, actuals = actualsOf(use, env)): Env {
  const { formals } = use.global;
  const sets = new Map(formals.map((formal, i) => [formal, actuals[i]]));
  const types = new Map(
    formals.map((formal, i) => [formal, instantiateType(elementOf(use.actuals[i].type)!, env.types)]),
  );
  return { ...env, values: sets, sets, types };
}

export function globalValue(use: TermOf<'global'>, env: Env): Expr {
  const { global, span } = use;
  if (global.name === '\\prozignore _' && use.actuals.length === 1)
    return carrierOf(elementOf(use.type)!, env, span);
  switch (global.kind) {
    case 'toolkit':
      return toolkitValue(global.name, { env, span, actuals: () => actualsOf(use, env) });
    case 'given':
    case 'free':
      return { ...typeValue(global, env.cx), span };
    case 'branch':
      return branchValue(global, env, span);
    case 'constant':
      return { ...constantValue(use, global, env), span };
    case 'definition':
      return global.formals.length > 0
        ? value(global.body, enter(use, env))
        : { ...abbreviation(global, env.cx), span };
  }
}

function abbreviation(global: GlobalOf<'definition'>, cx: Context): Expr {
  if (!cx.values.has(global))
    cx.values.set(
      global,
      build.call(cx.define(cx.nameOf(global), [], value(global.body, cx.top), global.span), []),
    );
  return cx.values.get(global)!;
}

function constantValue(use: TermOf<'global'>, global: GlobalOf<'constant'>, env: Env): Expr {
  const { cx } = env;
  const isFixed = (e: Expr): boolean =>
    [...freeNames(e)].every((name) => cx.constants.some(({ declaration }) => declaration.name === name));
  const actuals = actualsOf(use, env).map((actual, i) => {
    if (isFixed(actual)) return actual;
    const message = `a generic parameter of ${quoted(global.name)} depends on a variable`;
    return refuse(
      'Z040',
      message,
      use.actuals[i].span,
      'give it a constant set, or define the name with `==`',
    );
  });
  return assume(global.axioms, { ...enter(use, env, actuals), taken: new Set() }).get(global.name)!;
}

/** Adds the paragraph's constants and axioms to the model, once for each list of actuals. */
export function assume(axioms: Axioms, env: Env): ReadonlyMap<string, Expr> {
  const { cx } = env;
  const instances = cx.instances.get(axioms) ?? new Map<string, ReadonlyMap<string, Expr>>();
  cx.instances.set(axioms, instances);
  const key = [...env.sets.values()].map((set) => `${keyOf(set)}: ${showType(set.type)}`).join(';');
  if (!instances.has(key)) {
    const constants = [...axioms.text.signature].map(([name, type]) => {
      const global = cx.globalCalled(name);
      const own = instances.size === 0 ? cx.nameOf(global) : cx.globalName(name);
      const declaration = build.declare(own, typeIn(env, type, global.span), global.span);
      return {
        declaration,
        name: instances.size === 0 ? name : own,
        type: instantiateType(type, env.types),
        component: name,
      };
    });
    const components = new Map(
      constants.map(({ component, declaration }) => [component, build.name(declaration)]),
    );
    instances.set(key, components);
    cx.constants.push(...constants);
    cx.assumptions.push(...conjuncts(satisfies(axioms.text, components, env)));
  }
  return instances.get(key)!;
}
