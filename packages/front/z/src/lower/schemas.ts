// A schema is lowered as the predicate that it asks of given values of its components.
import { build, conjuncts, freeNames, isOperator, joinSpans, type Declaration, type Expr } from '@viab/ir';
import { componentsOf, without } from '../types/calculus.js';
import type { Term, TermOf, Text } from '../types/terms.js';
import { signatureOf, type Signature } from '../types/types.js';
import { introduce, typeIn, withValues, type Env } from './context.js';
import { connected, memberOf, quantified, truth, value } from './formulas.js';
import { carrierOf, hasRestrictedType } from './free.js';
import { enter } from './globals.js';
import { allOf, keyOf, someOf } from './logic.js';

/** The value of each component; it may have more. */
type Components = ReadonlyMap<string, Expr>;

const CALCULUS = new Set([
  'schema',
  'rename',
  'hide',
  'and',
  'or',
  'implies',
  'iff',
  'not',
  'forall',
  'exists',
  'unique',
]);

/** Whether it is built by the schema calculus, and is not just some set of bindings. */
export function isSchemaTerm(term: Term): boolean {
  if (!signatureOf(term.type)) return false;
  return term.kind === 'global' && term.global.kind === 'definition'
    ? isSchemaTerm(term.global.body)
    : CALCULUS.has(term.kind);
}

export function holds(schema: Term, components: Components, env: Env): Expr {
  const { span } = schema;
  if (!isSchemaTerm(schema)) return build.member(recordOf(schema, components, env), value(schema, env), span);
  switch (schema.kind) {
    case 'global':
      if (schema.global.kind !== 'definition') break;
      return schema.actuals.length > 0
        ? holds(schema.global.body, components, enter(schema, env))
        : included(schema, schema.global.body, components, env);
    case 'schema':
      return satisfies(schema.text, components, env);
    case 'rename':
      return holds(
        schema.operand,
        new Map([...schema.names].map(([from, to]) => [from, components.get(to)!])),
        env,
      );
    case 'hide': {
      const hidden = without(componentsOf(schema.operand), (name) => componentsOf(schema).has(name));
      const bound = bindComponents(hidden, env, schema);
      return someOf(
        bound.variables,
        holds(schema.operand, new Map([...components, ...bound.components]), bound.env),
        span,
      );
    }
    case 'and':
      return connected(schema, (operand) => holds(operand, components, env));
    case 'or':
    case 'implies':
    case 'iff':
    case 'not':
      return typed(
        schema,
        components,
        env,
        connected(schema, (operand) => holds(operand, components, env)),
      );
    case 'forall':
    case 'exists':
    case 'unique': {
      const bound = (inner: Env): [string, Expr][] =>
        [...schema.text.signature.keys()].map((name) => [name, inner.values.get(name)!]);
      const body = (inner: Env): Expr => holds(schema.body, new Map([...components, ...bound(inner)]), inner);
      return typed(schema, components, env, quantified(schema, env, body));
    }
  }
  throw new Error(`a ${schema.kind} is no schema`);
}

const inclusions = new WeakMap<Env['taken'], Map<string, Expr>>();

/** One operation may include the same schema hundreds of times, by way of others. */
function included(use: TermOf<'global'>, body: Term, components: Components, env: Env): Expr {
  const known = inclusions.get(env.taken) ?? new Map<string, Expr>();
  inclusions.set(env.taken, known);
  const key = [
    use.global.name,
    ...[...componentsOf(use).keys()].map((name) => keyOf(components.get(name)!)),
  ].join(';');
  if (!known.has(key)) known.set(key, holds(body, components, enter(use, env)));
  return known.get(key)!;
}

/** These operators can leave a component free within its type, of which B's may be the larger. */
function typed(schema: Term, components: Components, env: Env, predicate: Expr): Expr {
  const restricted = [...componentsOf(schema)].filter(([, type]) => hasRestrictedType(type, env));
  const typings = restricted.map(([name, type]) =>
    build.member(components.get(name)!, carrierOf(type, env, schema.span)),
  );
  return allOf([...typings, predicate], schema.span);
}

export function satisfies(
  { items, predicates, signature, span }: Text,
  components: Components,
  env: Env,
): Expr {
  const declared = items.map((item) => {
    if (item.kind === 'include') return holds(item.schema, components, env);
    const component = components.get(item.name.text)!;
    if (item.kind === 'constant')
      return build.equal(component, value(item.value, env), joinSpans(item.name.span, item.value.span));
    return memberOf(component, item.set, env, joinSpans(item.name.span, item.set.span));
  });
  const inner = withValues(
    env,
    [...signature.keys()].map((name) => [name, components.get(name)!]),
  );
  return allOf([...declared, ...predicates.map((predicate) => truth(predicate, inner))], span);
}

interface Bound {
  readonly variables: Declaration[];
  readonly components: Components;
  readonly env: Env;
}

/** Variables for the components, which the returned environment keeps clear of but does not name. */
function bindComponents(signature: Signature, env: Env, { span }: Pick<Term, 'span'>): Bound {
  const names = [...signature.keys()];
  const wishes = [...signature].map(
    ([name, type]) => [name.replace('″', '_mid'), typeIn(env, type, span)] as const,
  );
  const [variables, { taken }] = introduce(wishes, env, span);
  return {
    variables,
    components: new Map(names.map((name, i) => [name, build.name(variables[i])])),
    env: { ...env, taken },
  };
}

export function bindText(text: Text, outer: Env): { variables: Declaration[]; where: Expr; env: Env } {
  const { variables, components, env } = bindComponents(text.signature, outer, text);
  return { variables, where: satisfies(text, components, env), env: withValues(env, components) };
}

function recordOf(schema: Term, components: Components, env: Env): Expr {
  typeIn(env, schema.type, schema.span);
  return build.record(
    [...componentsOf(schema).keys()].map((name) => ({ name, value: components.get(name)! })),
    schema.span,
  );
}

/** The schema as a set. */
export function bindingsOf(schema: Term, outer: Env): Expr {
  const { variables, components, env } = bindComponents(componentsOf(schema), outer, schema);
  const record = recordOf(schema, components, env);
  const where = holds(schema, components, env);
  const ranges = conjuncts(where).map((conjunct, i) => {
    if (!isOperator(conjunct, 'member')) return undefined;
    const [item, set] = conjunct.args;
    const isOwn = item.kind === 'name' && item.name === variables[i]?.name;
    return isOwn && variables.every(({ name }) => !freeNames(set).has(name)) ? set : undefined;
  });
  if (ranges.length !== variables.length || ranges.includes(undefined))
    return build.binder('collect', variables, where, record, schema.span);
  return build.struct(
    [...components.keys()].map((name, i) => ({ name, value: ranges[i]! })),
    schema.span,
  );
}
